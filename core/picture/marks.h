/* A dot for each point and a mark for each center, thinned out where there are too many. */
#ifndef RB_MARKS_H
#define RB_MARKS_H

#include "picture/sketch.h"

/* The dots of the points that are served: a run of the picture's spots, and the point of each. */
typedef struct rb_dots {
  redblue_path path;
  uint32_t *points;
} rb_dots;

/* Point i takes the color colors[nearest[i]]. If that index is REDBLUE_UNREACHED, it goes in the
 * service's path instead. */
rb_dots rb_sketch_dots(rb_sketch *sketch, const redblue_points *points, const uint32_t *nearest,
                       const redblue_color *colors, redblue_service *service);

/* `places` holds the coordinates of the plan's centers. */
void rb_sketch_marks(rb_sketch *sketch, const redblue_points *places, const redblue_plan *plan);

#endif
