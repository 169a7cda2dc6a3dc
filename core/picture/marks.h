/* A dot for each point and a mark for each center, thinned out where there are too many. */
#ifndef RB_MARKS_H
#define RB_MARKS_H

#include "picture/sketch.h"

/* Point i takes the color colors[nearest[i]]. */
void rb_sketch_dots(rb_sketch *sketch, const redblue_points *points, const uint32_t *nearest,
                    const redblue_color *colors);

/* `places` holds the coordinates of the plan's centers. */
void rb_sketch_marks(rb_sketch *sketch, const redblue_points *places, const redblue_plan *plan);

#endif
