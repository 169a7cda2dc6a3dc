/* The roads under a plan. A network has no coordinates, so only an arc that has a point at each end
 * can be drawn. A few of those would be a false map, so it is nearly all of the arcs or none. */
#ifndef RB_STREETS_H
#define RB_STREETS_H

#include "picture/sketch.h"

/* The network must have been checked. For each node, the first point there, or RB_NONE. */
const uint32_t *rb_points_at_nodes(rb_job *job, size_t point_count, const redblue_network *network);

void rb_sketch_streets(rb_sketch *sketch, const redblue_points *points,
                       const redblue_network *network, redblue_path *streets);

/* Draws lines, or where they are too many, what is left once nearby vertices are merged. */
void rb_sketch_lines(rb_sketch *sketch, const redblue_lines *lines, redblue_path *streets);

#endif
