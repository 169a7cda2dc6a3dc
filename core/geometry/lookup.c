#include "geometry/lookup.h"

typedef struct tree_query {
  rb_job *job;
  const rb_tree *tree;
  const double *position;
  double limit2; /* nodes farther than this are skipped; a visitor may lower it */
  void (*visit)(struct tree_query *query, const rb_node *leaf, const double *gap2);
  size_t count, most;
  void *found;
} tree_query;

RB_NOINLINE static void visit_leaf(tree_query *query, const rb_node *leaf) {
  double gap2[RB_LEAF];
  rb_tree_leaf_gaps(query->tree, leaf, query->position, gap2);
  query->visit(query, leaf, gap2);
  rb_spend(query->job, 10 + leaf->count * (query->tree->space.dims + 2) / 4);
}

/* Visits the leaves within the limit, nearer children first. */
static void visit_leaves(tree_query *query, size_t node) {
  const rb_tree *tree = query->tree;
  const rb_node *run = &tree->nodes[node];
  if (!run->children) {
    visit_leaf(query, run);
    return;
  }
  double least2[2] = {rb_tree_least_gap2(tree, run->children, query->position),
                      rb_tree_least_gap2(tree, run->children + 1, query->position)};
  size_t side = least2[1] < least2[0];
  for (int turn = 0; turn < 2 && rb_spend(query->job, 3 * tree->space.dims); turn++) {
    if (least2[side] <= query->limit2) {
      visit_leaves(query, run->children + side);
    }
    side = 1 - side;
  }
}

static size_t run_query(tree_query query) {
  if (rb_ok(query.job) && query.tree->count > 0) {
    visit_leaves(&query, 0);
  }
  return query.count;
}

static void list_within(tree_query *query, const rb_node *leaf, const double *gap2) {
  uint32_t *found = query->found;
  size_t count = query->count;
  double limit2 = query->limit2;
  for (uint32_t i = 0, first = leaf->first, end = leaf->count; i < end; i++) {
    found[count] = first + i;
    count += gap2[i] <= limit2;
  }
  query->count = count;
}

size_t rb_points_within(rb_job *job, const rb_tree *tree, const double *position, double gap2,
                        uint32_t *found) {
  return run_query((tree_query){.job = job,
                                .tree = tree,
                                .position = position,
                                .limit2 = gap2,
                                .visit = list_within,
                                .found = found});
}

static void keep_nearest(tree_query *query, const rb_node *leaf, const double *gap2) {
  rb_neighbor *found = query->found;
  for (uint32_t i = 0; i < leaf->count; i++) {
    if (gap2[i] >= query->limit2) {
      continue;
    }
    if (query->count < query->most) {
      query->count++;
    }
    size_t rank = query->count - 1;
    for (; rank > 0 && found[rank - 1].gap2 > gap2[i]; rank--) {
      found[rank] = found[rank - 1];
    }
    found[rank] = (rb_neighbor){.point = leaf->first + i, .gap2 = gap2[i]};
    rb_spend(query->job, 12);
    if (query->count == query->most) {
      query->limit2 = found[query->most - 1].gap2;
    }
  }
}

size_t rb_nearest_points(rb_job *job, const rb_tree *tree, const double *position, double gap2,
                         size_t most, rb_neighbor *found) {
  return run_query((tree_query){.job = job,
                                .tree = tree,
                                .position = position,
                                .limit2 = gap2,
                                .visit = keep_nearest,
                                .count = 0,
                                .most = most,
                                .found = found});
}

static void keep_first_row(tree_query *query, const rb_node *leaf, const double *gap2) {
  size_t *row = query->found;
  for (size_t i = 0; i < leaf->count; i++) {
    if (gap2[i] <= query->limit2) {
      *row = rb_min_size(*row, query->tree->rows[leaf->first + i]);
    }
  }
}

size_t rb_row_at(rb_job *job, const rb_tree *tree, const double *position, double gap2) {
  size_t row = SIZE_MAX;
  run_query((tree_query){.job = job,
                         .tree = tree,
                         .position = position,
                         .limit2 = gap2,
                         .visit = keep_first_row,
                         .found = &row});
  return row;
}
