/* Draws many short strokes, such as roads, within a limit on spots. Where they are too many, the
 * vertices in each square of a grid become one, on ever coarser grids. */
#ifndef RB_STROKES_H
#define RB_STROKES_H

#include "base/lists.h"
#include "picture/sketch.h"

/* A stroke runs to each vertex from the one before it. */
typedef struct rb_vertex {
  redblue_spot spot;
  uint32_t before; /* or RB_NONE */
  uint32_t pen;    /* the path that the stroke goes in */
} rb_vertex;

/* `paths` has an empty one for each pen. */
void rb_sketch_strokes(rb_sketch *sketch, const rb_vertex *vertices, size_t count,
                       size_t most_spots, redblue_path *paths, size_t pens);

/* Whether a stroke is beside the frame, or on the world's map, goes the wrong way round. */
bool rb_is_out_of_sight(const rb_view *view, redblue_spot a, redblue_spot b);

#endif
