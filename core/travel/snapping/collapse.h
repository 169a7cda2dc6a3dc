/* From segments and joints to a network. Only forks, dead ends and joints become nodes, and each
 * run of segments between two of those becomes an arc each way that is open. A place that is off
 * its line is a node too, with an arc to its joint and one back. */
#ifndef RB_COLLAPSE_H
#define RB_COLLAPSE_H

#include "travel/snapping/nearest.h"

/* Where a node is on the lines. */
typedef struct rb_node_spot {
  uint32_t segment; /* RB_NONE for a place that is off them */
  double share;
} rb_node_spot;

/* Writes the network's nodes and arcs, and the node of each joint's place. If `spots` is not NULL,
 * every vertex is a node, and it receives an array with the spot of each node. */
bool rb_collapse(const rb_segments *segments, const rb_joint *joints, size_t count, uint32_t *nodes,
                 redblue_network *network, rb_node_spot **spots);

#endif
