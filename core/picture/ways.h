/* The ways from the centers to their points, each in its center's tint. */
#ifndef RB_WAYS_H
#define RB_WAYS_H

#include "picture/marks.h"
#include "picture/strokes.h"
#include "travel/snapping/layer.h"

/* Who serves whom. With both colors, that is one color's part. */
typedef struct rb_ways {
  const redblue_points *points;
  const redblue_centers *centers;
  const uint32_t *served_by; /* per point, or REDBLUE_UNREACHED */
  const uint8_t *tints;      /* per center */
  const rb_dots *dots;
  size_t most_spots;
  redblue_service *service; /* receives the paths */
} rb_ways;

/* Along the lines, and dashed where a place is far off them. */
void rb_sketch_ways_on_layer(rb_sketch *sketch, const rb_ways *ways, const rb_layer *layer);

/* Along a network's arcs, straight between those of their nodes that have a point. */
void rb_sketch_ways_on_network(rb_sketch *sketch, const rb_ways *ways,
                               const redblue_network *network);

/* A straight line to each dot, or if they are too many, to an even share of them. */
void rb_sketch_straight_ways(rb_sketch *sketch, const rb_ways *ways);

#endif
