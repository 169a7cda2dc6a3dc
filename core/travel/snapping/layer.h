/* A layer of lines, made ready for places to join: cut wherever its lines meet, with its scraps
 * marked, and indexed. It depends on the lines alone. */
#ifndef RB_LAYER_H
#define RB_LAYER_H

#include "travel/snapping/nearest.h"

/* Its parts point at each other, so it must not move. */
typedef struct rb_layer {
  rb_segments segments;
  rb_segment_index index;
  rb_access access;
} rb_layer;

/* The lines must have been checked, and must outlive the layer. */
bool rb_layer_begin(rb_job *job, const rb_space *space, const redblue_lines *lines,
                    rb_layer *layer);

/* The coordinates of the junctions that a place could join. Their memory is in two blocks: the
 * axes, and the first axis. */
redblue_points rb_open_junctions(const rb_layer *layer);

#endif
