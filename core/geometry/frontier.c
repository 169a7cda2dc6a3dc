#include "geometry/frontier.h"

#include "geometry/survey.h"

enum { LEAST_DIMS_WITH_BACKLOG = 8 };

static void refresh_parent(const rb_frontier *frontier, size_t node) {
  const double *children = frontier->most2 + frontier->tree->nodes[node].children;
  frontier->most2[node] = rb_max(children[0], children[1]);
}

bool rb_frontier_begin(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                       rb_frontier *frontier) {
  *frontier = (rb_frontier){.job = job, .tree = tree};
  frontier->gap2 = rb_alloc(job, tree->count, sizeof *frontier->gap2);
  frontier->most2 = rb_alloc(job, tree->node_count, sizeof *frontier->most2);
  if (tree->space.dims >= LEAST_DIMS_WITH_BACKLOG) {
    frontier->backlog = rb_alloc(job, RB_BACKLOG, tree->space.dims * sizeof *frontier->backlog);
    frontier->owed = rb_alloc_zeros(job, tree->node_count, sizeof *frontier->owed);
  }
  if (count > 0) {
    rb_survey_gaps(job, tree, centers, count, frontier->gap2);
  }
  double unserved[RB_LEAF];
  for (size_t i = 0; i < RB_LEAF; i++) {
    unserved[i] = INFINITY;
  }
  for (size_t node = tree->node_count; node-- > 0 && rb_spend(job, RB_LEAF / 4);) {
    const rb_node *run = &tree->nodes[node];
    if (run->children) {
      refresh_parent(frontier, node);
      continue;
    }
    if (count == 0) {
      memcpy(frontier->gap2 + run->first, unserved, run->count * sizeof *unserved);
    }
    frontier->most2[node] = rb_lower_gaps(unserved, run->count, frontier->gap2 + run->first);
  }
  return rb_ok(job);
}

size_t rb_frontier_farthest(const rb_frontier *frontier) {
  const rb_node *run = frontier->tree->nodes;
  double most2 = rb_frontier_gap2(frontier);
  while (run->children) {
    run = &frontier->tree->nodes[run->children + (frontier->most2[run->children] < most2)];
  }
  size_t point = run->first;
  while (frontier->gap2[point] < most2) {
    point++;
  }
  return point;
}

/* Lowers the gaps in a leaf to those from a position. With `retire2` of 0 or more, it instead
 * clears the gaps of the points within that squared gap. */
RB_NOINLINE static void lower_leaf(const rb_frontier *frontier, size_t node, const double *position,
                                   double retire2) {
  const rb_node *leaf = &frontier->tree->nodes[node];
  if (!rb_spend(frontier->job, 40 + leaf->count * (frontier->tree->space.dims + 2) / 8)) {
    return;
  }
  double gap2[RB_LEAF];
  rb_tree_leaf_gaps(frontier->tree, leaf, position, gap2);
  for (size_t i = 0; retire2 >= 0 && i < leaf->count; i++) {
    gap2[i] = gap2[i] <= retire2 ? 0 : INFINITY;
  }
  frontier->most2[node] = rb_lower_gaps(gap2, leaf->count, frontier->gap2 + leaf->first);
}

static void add_to_node(const rb_frontier *frontier, size_t node, const double *center) {
  const rb_node *run = &frontier->tree->nodes[node];
  if (rb_tree_least_gap2(frontier->tree, node, center) >= frontier->most2[node]) {
    return;
  }
  if (run->children) {
    add_to_node(frontier, run->children, center);
    add_to_node(frontier, run->children + 1, center);
    refresh_parent(frontier, node);
  } else if (frontier->backlog) {
    frontier->owed[node] |= (uint64_t)1 << frontier->backlog_count;
    rb_spend(frontier->job, 2 * frontier->tree->space.dims);
  } else {
    lower_leaf(frontier, node, center, -1);
  }
}

/* Brings up to date the leaves below a node: all of them, or the first with the largest gap.
 * Returns whether any was behind. */
static bool catch_up(const rb_frontier *frontier, size_t node, bool all) {
  size_t children = frontier->tree->nodes[node].children;
  if (children) {
    size_t side = frontier->most2[children] < frontier->most2[children + 1];
    bool behind = catch_up(frontier, children + side, all);
    behind |= all && catch_up(frontier, children + !side, all);
    refresh_parent(frontier, node);
    return behind;
  }
  uint64_t owed = frontier->owed[node];
  frontier->owed[node] = 0;
  for (size_t i = 0; i < RB_BACKLOG && owed >> i; i++) {
    if (owed >> i & 1) {
      lower_leaf(frontier, node, frontier->backlog + i * frontier->tree->space.dims, -1);
    }
  }
  return owed != 0;
}

static void make_farthest_exact(const rb_frontier *frontier) {
  for (bool behind = frontier->backlog != NULL; behind && rb_ok(frontier->job);) {
    behind = catch_up(frontier, 0, false);
  }
}

void rb_frontier_add(rb_frontier *frontier, const double *center) {
  size_t dims = frontier->tree->space.dims;
  if (frontier->backlog_count == RB_BACKLOG) {
    catch_up(frontier, 0, true);
    frontier->backlog_count = 0;
  }
  add_to_node(frontier, 0, center);
  if (frontier->backlog) {
    rb_copy(frontier->backlog + frontier->backlog_count++ * dims, center, dims);
    make_farthest_exact(frontier);
  }
}

static void retire_in_node(const rb_frontier *frontier, size_t node, const double *position,
                           double within2) {
  const rb_node *run = &frontier->tree->nodes[node];
  if (frontier->most2[node] == 0 || rb_tree_least_gap2(frontier->tree, node, position) > within2) {
    return;
  }
  if (run->children) {
    retire_in_node(frontier, run->children, position, within2);
    retire_in_node(frontier, run->children + 1, position, within2);
    refresh_parent(frontier, node);
  } else {
    lower_leaf(frontier, node, position, within2);
  }
}

void rb_frontier_retire(rb_frontier *frontier, const double *position, double gap2) {
  retire_in_node(frontier, 0, position, gap2);
  make_farthest_exact(frontier);
}
