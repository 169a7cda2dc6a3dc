/* `road_graph` or `cost_table`, read as the core's network.
 *
 * The places are read first, and have numbered their own nodes. A road graph adds the rest. In a
 * table of costs the points and the sites are numbered apart, so that costs cannot chain, and a row
 * with any other id is passed over. */
#ifndef RBX_NETWORK_H
#define RBX_NETWORK_H

#include "places.h"
#include "rows.h"

/* `sites` and `centers` may be NULL. If the roads are lines and `junctions` is given, those
 * become the sites. The network is in scratch memory, and uses the places' arrays
 * of nodes, which it may renumber. Returns NULL on failure, or if the call has neither argument. */
const redblue_network *rbx_read_network(rbx_call *call, const rbx_places *points,
                                        const rbx_places *sites, const rbx_places *centers,
                                        redblue_points *junctions);

/* INFINITY where there is no way. */
double rbx_read_cost(const rbx_rows *rows, int column, rbx_value value, bool by_road);

#endif
