#include "frontier.h"

#include "survey.h"

static void refresh_parent(const rb_frontier *frontier, size_t node) {
  const double *children = frontier->most2 + frontier->tree->nodes[node].children;
  frontier->most2[node] = rb_max(children[0], children[1]);
}

bool rb_frontier_begin(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                       rb_frontier *frontier) {
  *frontier = (rb_frontier){.job = job, .tree = tree};
  frontier->gap2 = rb_alloc(job, tree->count, sizeof *frontier->gap2);
  frontier->most2 = rb_alloc(job, tree->node_count, sizeof *frontier->most2);
  rb_tree sorted = *tree;
  sorted.rows = NULL;
  if (count > 0) {
    rb_survey_each(job, &sorted, centers, count, NULL, frontier->gap2);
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

/* Brings a node's points within their gap to a center or, if retire2 is 0 or more, zeroes those
 * within that of the position. */
static void lower_gaps(const rb_frontier *frontier, size_t node, const double *position,
                       double retire2) {
  const rb_tree *tree = frontier->tree;
  const rb_node *run = &tree->nodes[node];
  double least2 = rb_tree_least_gap2(tree, node, position);
  if (retire2 < 0 ? least2 >= frontier->most2[node]
                  : least2 > retire2 || frontier->most2[node] == 0) {
    return;
  }
  if (run->children) {
    lower_gaps(frontier, run->children, position, retire2);
    lower_gaps(frontier, run->children + 1, position, retire2);
    refresh_parent(frontier, node);
  } else if (rb_spend(frontier->job, 40 + run->count * (tree->space.dims + 2) / 8)) {
    double fresh2[RB_LEAF];
    rb_tree_leaf_gaps(tree, run, position, fresh2);
    for (size_t i = 0; retire2 >= 0 && i < run->count; i++) {
      fresh2[i] = fresh2[i] <= retire2 ? 0 : INFINITY;
    }
    frontier->most2[node] = rb_lower_gaps(fresh2, run->count, frontier->gap2 + run->first);
  }
}

void rb_frontier_add(rb_frontier *frontier, const double *center) {
  lower_gaps(frontier, 0, center, -1);
}

void rb_frontier_retire(rb_frontier *frontier, const double *position, double gap2) {
  lower_gaps(frontier, 0, position, gap2);
}
