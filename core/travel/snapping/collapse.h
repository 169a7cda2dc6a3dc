/* From segments and joints to a network. Only forks, dead ends and joints become nodes, and each
 * run of segments between two of those becomes an arc each way that is open. A place that is off
 * its line is a node too, with an arc to its joint and one back. */
#ifndef RB_COLLAPSE_H
#define RB_COLLAPSE_H

#include "travel/snapping/nearest.h"

/* Writes the network's nodes and arcs, and the node of each joint's place. */
bool rb_collapse(const rb_segments *segments, const rb_joint *joints, size_t count, uint32_t *nodes,
                 redblue_network *network);

#endif
