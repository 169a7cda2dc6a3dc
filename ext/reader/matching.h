/* Whether the places of a call are those that its network names. A name that is written in two ways
 * would drop a site or cut a road without a word, so each likely case of that is an error. */
#ifndef RBX_MATCHING_H
#define RBX_MATCHING_H

#include "places.h"

/* The names at one end of a network's rows. They continue the numbering that the places began. */
typedef struct rbx_listing {
  rbx_nodes *names;
  size_t of_places; /* how many of the names are theirs */
  bool *is_listed;  /* for each of those, whether a row has it */
  rbx_shown example;
} rbx_listing;

bool rbx_begin_listing(rbx_nodes *names, rbx_listing *listing);

/* The number of a name in a row. It is RBX_NO_NODE if the call fails. */
static inline uint32_t rbx_list_name(rbx_listing *listing, rbx_value name) {
  uint32_t node = rbx_add_node(listing->names, name);
  if (node < listing->of_places) {
    listing->is_listed[node] = true;
  }
  return node;
}

/* Every place must be on the roads, but a table of costs need only know one. `places` may be NULL.
 */
void rbx_match_places(const rbx_listing *listing, const rbx_places *places);

/* Fails if two nodes are lookalikes and no roads lead from one to the other, either way. */
void rbx_match_road_ends(const rbx_nodes *nodes, const redblue_arc *arcs, size_t arc_count);

#endif
