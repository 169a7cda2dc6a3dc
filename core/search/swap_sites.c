#include "search/swap_sites.h"

/* Adds up the terms for the first `count` positions of a one-leaf tree, and scores them. */
static void score_leaf(rb_swap *swap, const rb_tree *places, size_t count, double *restrict table) {
  for (size_t sum = 0; sum < swap->sum_count; sum++) {
    for (size_t i = 0; i < count; i++) {
      table[sum * count + i] = swap->sums[sum];
    }
  }
  rb_node leaf = {0, (uint32_t)count, 0};
  uint64_t work = 8 + count * (places->space.dims + 2) / 8;
  for (size_t s = 0; s < swap->term_count && rb_spend(swap->solver->instance->job, work); s++) {
    rb_term term = swap->terms[s];
    double gap2[RB_LEAF];
    rb_tree_leaf_gaps(places, &leaf, term.position, gap2);
    rb_add_within(gap2, count, term.reach2, term.amount, table + term.sum * count);
  }
  for (size_t i = 0; i < count; i++) {
    if (rb_score_place(swap, table + i, count)) {
      rb_tree_position(places, i, swap->place);
    }
  }
  rb_spend(swap->solver->instance->job, count * swap->sum_count);
}

void rb_best_swap_on_sites(rb_swap *swap) {
  rb_solver *solver = swap->solver;
  const rb_instance *instance = solver->instance;
  const rb_tree *sites = &instance->sites;
  size_t dims = instance->dims;
  size_t doubles = (dims + swap->sum_count) * RB_LEAF;
  double *table = rb_swap_scratch(swap, doubles * sizeof *table + sites->count * sizeof(uint32_t));
  if (!table) {
    return;
  }
  uint32_t *near = (uint32_t *)(table + doubles);
  size_t found = rb_points_within(instance->job, sites, swap->point, swap->target2, near);
  /* In random order, so that ties fall anywhere; and where there are many, only a sample. */
  size_t count = rb_min_size(found, RB_LEAF / 2);
  for (size_t i = 0; i < count; i++) {
    size_t other = i + rb_random_below(solver, found - i);
    uint32_t site = near[other];
    near[other] = near[i];
    near[i] = site;
  }
  double **axes = rb_alloc(instance->job, dims, sizeof *axes);
  if (!axes) {
    return;
  }
  for (size_t a = 0; a < dims; a++) {
    axes[a] = table + (swap->sum_count + a) * RB_LEAF;
    for (size_t i = 0; i < count; i++) {
      axes[a][i] = sites->axes[a][near[i]];
    }
  }
  score_leaf(swap, &(rb_tree){.space = sites->space, .axes = axes}, count, table);
  rb_free(instance->job, axes);
}
