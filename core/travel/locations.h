/* A set of points or sites, indexed by position, by node or by both. Those with positions are
 * numbered in the order of their tree, so that neighbors have nearby numbers. */
#ifndef RB_LOCATIONS_H
#define RB_LOCATIONS_H

#include "base/lists.h"
#include "geometry/tree.h"

typedef struct rb_locations {
  size_t count;
  uint32_t *ids;    /* the number of each in the set that this one was made from */
  rb_tree tree;     /* all zeros if they have no positions */
  uint32_t *nodes;  /* NULL if there is no network */
  rb_lists at_node; /* the locations at each node */
} rb_locations;

/* `places` is NULL if they have no coordinates, and `nodes` if there is no network. */
bool rb_locations_begin(rb_job *job, const rb_space *space, size_t count,
                        const redblue_points *places, const uint32_t *nodes, size_t node_count,
                        rb_locations *locations);

/* The locations chosen[0], chosen[1], ... of a set. */
bool rb_locations_among(rb_job *job, const rb_locations *all, const uint32_t *chosen, size_t count,
                        rb_locations *locations);

/* Locations at positions, which are given one after the other. */
bool rb_locations_at(rb_job *job, size_t dims, const double *positions, size_t count,
                     rb_locations *locations);

/* Gives them nodes, which are listed by id. NULL is none. */
bool rb_index_nodes(rb_job *job, const uint32_t *nodes, size_t node_count, rb_locations *locations);

#endif
