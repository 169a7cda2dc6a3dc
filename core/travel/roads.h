/* Shortest paths in a network, by Dijkstra's algorithm.
 *
 * The cost of a path is the sum of its arcs, added up from the center toward the point. A search
 * from the point adds them in the opposite order and may round differently. Its costs are therefore
 * off by up to `blur`, as a share, but it finds exactly the nodes that are within its limit. */
#ifndef RB_ROADS_H
#define RB_ROADS_H

#include "base/lists.h"

typedef enum rb_heading { RB_FORWARD, RB_BACKWARD } rb_heading;

typedef struct rb_roads {
  rb_job *job;
  size_t node_count;
  rb_lists arcs[2];     /* by heading, the nodes that each node leads to */
  double *arc_costs[2]; /* laid out as the items of those lists */
  bool *is_bend;        /* per node: it is no junction, so a search passes straight through */
  bool has_paths;       /* whether a path can have two arcs, which in a table of costs none has */
  bool is_whole;        /* every cost is a whole number, and every sum of them exact */
  double blur;

  /* What the last search found. */
  uint32_t *reached;
  size_t reached_count;
  double *costs;       /* per node; INFINITY if it was not reached */
  uint32_t *owners;    /* per reached node, the earliest of the nearest sources */
  uint32_t *came_from; /* NULL, or room for the node before each; a source has RB_NONE */

  rb_heap queue;
  size_t queue_room;
} rb_roads;

/* Checks the network's arcs, and indexes them forward and, if asked, backward. */
bool rb_roads_begin(rb_job *job, const redblue_network *network, bool backward, rb_roads *roads);

/* Checks the nodes of some places, called `name` in errors. */
bool rb_check_nodes(rb_job *job, const redblue_network *network, const char *name,
                    const uint32_t *nodes, size_t count);

/* Finds the nodes that can be reached from some sources at no more than a cost. */
void rb_search_forward(rb_roads *roads, const uint32_t *sources, size_t count, double limit);

/* The same from one source, but it passes no node where the cost and a surcharge come to more than
 * that node's ceiling. `ceilings` may be NULL. */
void rb_search_below(rb_roads *roads, uint32_t source, double limit, const double *ceilings,
                     double surcharge);

/* Writes for each node the highest cost from which some target can still be reached within its own
 * ceiling, raised by a share. */
void rb_spread_ceilings(rb_roads *roads, rb_list targets, const double *of_targets, double margin,
                        double *of_nodes);

/* A cost that no shortest path is above. */
double rb_longest_way(const rb_roads *roads);

typedef struct rb_owned_targets {
  rb_list nodes;
  const uint32_t *owners; /* the source of each, or RB_NONE; NULL for the nearest */

  /* NULL, or is called after each search with the targets whose costs that has settled. */
  void (*on_found)(void *context, rb_list targets);
  void *context;
} rb_owned_targets;

/* Writes the cost to each target from the source that owns it, or INFINITY if it has none or no way
 * from there. */
bool rb_search_to_owned(rb_roads *roads, const uint32_t *sources, size_t count,
                        rb_owned_targets targets, double *costs);

/* Finds the nodes from which one can be reached at no more than a cost. */
void rb_search_backward(rb_roads *roads, uint32_t target, double limit);

#endif
