/* A *group* is a set of roads that are connected, whichever way they run. It is an *island* if it
 * has no network of its own, and within some distance there is no such network and no longer group.
 */
#ifndef RB_ISLANDS_H
#define RB_ISLANDS_H

#include "travel/snapping/index.h"

/* `in_network` is per vertex. Returns for each vertex the first vertex of its island, or RB_NONE.
 */
uint32_t *rb_find_islands(const rb_segment_index *index, const bool *in_network, double distance);

#endif
