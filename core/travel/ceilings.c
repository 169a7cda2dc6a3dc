#include "travel/ceilings.h"

#include <float.h>

/* Boxes and nodes let in so much more than they need, lest rounding lose a point. */
#define CEILING_ROUNDING 1e-9

/* In a table of costs every search is one step, and there is nothing to cut short. */
static size_t count_nodes(const rb_travel *travel) {
  if (travel->roads) {
    return travel->roads->has_paths ? travel->roads->node_count : 0;
  }
  return travel->ends[RB_POINTS].tree.node_count;
}

bool rb_ceilings_begin(const rb_travel *travel, double reach, rb_ceilings *ceilings) {
  *ceilings = (rb_ceilings){.travel = travel, .reach = reach};
  if (count_nodes(travel) > 0) {
    ceilings->of_nodes = rb_alloc(travel->job, count_nodes(travel), sizeof *ceilings->of_nodes);
  }
  return rb_ok(travel->job);
}

/* Children come after their parents, so going backward meets them first. */
static void set_ceilings_of_boxes(const rb_ceilings *ceilings) {
  const rb_tree *tree = &ceilings->travel->ends[RB_POINTS].tree;
  for (size_t node = tree->node_count; node-- > 0 && rb_spend(ceilings->travel->job, 40);) {
    rb_node run = tree->nodes[node];
    const double *below =
        run.children ? ceilings->of_nodes + run.children : ceilings->of_points + run.first;
    size_t count = run.children ? 2 : run.count;
    double highest = -1;
    for (size_t i = 0; i < count; i++) {
      highest = rb_max(highest, below[i]);
    }
    ceilings->of_nodes[node] = highest;
  }
}

void rb_set_ceilings(rb_ceilings *ceilings, const double *of_points) {
  const rb_travel *travel = ceilings->travel;
  const rb_locations *points = &travel->ends[RB_POINTS];
  ceilings->of_points = of_points;
  if (!ceilings->of_nodes || !rb_ok(travel->job)) {
    return;
  }
  if (travel->roads) {
    rb_spread_ceilings(travel->roads, (rb_list){.items = points->nodes, .count = points->count},
                       of_points, CEILING_ROUNDING, ceilings->of_nodes);
  } else {
    set_ceilings_of_boxes(ceilings);
  }
}

/* ---- In straight lines ---------------------------------------------------------------------- */

typedef struct ceiling_search {
  const rb_ceilings *ceilings;
  const rb_tree *tree;
  const double *position;
  double surcharge;
  double gap_per_distance; /* at most: on the globe a chord is shorter than its arc */
  size_t count;
} ceiling_search;

static inline bool may_be_below(const ceiling_search *search, double gap2, double ceiling) {
  double gap = (ceiling * (1 + CEILING_ROUNDING) - search->surcharge) * search->gap_per_distance;
  return (gap >= 0) & (gap2 <= gap * gap) & (gap2 <= search->ceilings->reach);
}

/* The hot loop: it writes every point, and counts only those that it wants. */
RB_NOINLINE static void search_leaf(ceiling_search *search, const rb_node *leaf) {
  const rb_travel *travel = search->ceilings->travel;
  const double *of_points = search->ceilings->of_points + leaf->first;
  double gap2[RB_LEAF];
  rb_tree_leaf_gaps(search->tree, leaf, search->position, gap2);
  ceiling_search local = *search;
  for (uint32_t i = 0; i < leaf->count; i++) {
    travel->found[local.count] = leaf->first + i;
    travel->costs[local.count] = gap2[i];
    local.count += may_be_below(&local, gap2[i], of_points[i]);
  }
  search->count = local.count;
  rb_spend(travel->job, 10 + leaf->count * (search->tree->space.dims + 6) / 4);
}

static void search_below_box(ceiling_search *search, size_t node) {
  const rb_tree *tree = search->tree;
  double least2 = rb_tree_least_gap2(tree, node, search->position);
  if (!rb_spend(search->ceilings->travel->job, 4 + 2 * tree->space.dims) ||
      !may_be_below(search, least2, search->ceilings->of_nodes[node])) {
    return;
  }
  const rb_node *run = &tree->nodes[node];
  if (run->children) {
    search_below_box(search, run->children);
    search_below_box(search, run->children + 1);
  } else {
    search_leaf(search, run);
  }
}

static size_t search_boxes(const rb_ceilings *ceilings, const double *position, double surcharge) {
  const rb_travel *travel = ceilings->travel;
  const rb_space *space = &travel->space;
  ceiling_search search = {.ceilings = ceilings,
                           .tree = &travel->ends[RB_POINTS].tree,
                           .position = position,
                           .surcharge = surcharge,
                           .gap_per_distance =
                               rb_on_globe(space) ? 1 / space->globe_radius : space->scale};
  search_below_box(&search, 0);
  rb_to_distances(travel, travel->costs, search.count);
  return search.count;
}

/* ---- Either way ----------------------------------------------------------------------------- */

rb_distance_list rb_points_below_ceilings(const rb_ceilings *ceilings, const rb_origins *origins,
                                          size_t index, double surcharge) {
  const rb_travel *travel = ceilings->travel;
  rb_distance_list list = {.items = travel->found, .distances = travel->costs};
  if (!rb_ok(travel->job) || travel->ends[RB_POINTS].count == 0) {
    return list;
  }
  size_t count = 0;
  if (travel->roads) {
    rb_search_below(travel->roads, origins->nodes[index], ceilings->reach, ceilings->of_nodes,
                    surcharge);
    count = rb_locations_reached(travel, RB_POINTS);
  } else {
    count = search_boxes(ceilings, origins->positions + index * travel->space.dims, surcharge);
  }
  for (size_t i = 0, end; (end = rb_batch_end(travel->job, i, count)) > i;) {
    for (; i < end; i++) {
      uint32_t point = travel->found[i];
      double distance = travel->costs[i];
      travel->found[list.count] = point;
      travel->costs[list.count] = distance;
      list.count += distance + surcharge <= ceilings->of_points[point];
    }
  }
  return list;
}
