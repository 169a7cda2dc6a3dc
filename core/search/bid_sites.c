#include "search/bid.h"

/* Pays every stake for the first `count` positions of a one-leaf tree, and takes the best bid. */
static void bid_on_leaf(rb_bidding *bidding, const rb_tree *places, size_t count,
                        double *restrict table) {
  for (size_t account = 0; account < bidding->account_count; account++) {
    for (size_t i = 0; i < count; i++) {
      table[account * count + i] = bidding->accounts[account];
    }
  }
  rb_node leaf = {0, (uint32_t)count, 0};
  uint64_t work = 8 + count * (places->space.dims + 2) / 8;
  for (size_t s = 0; s < bidding->stake_count && rb_spend(bidding->solver->instance->job, work);
       s++) {
    rb_stake stake = bidding->stakes[s];
    double gap2[RB_LEAF];
    rb_tree_leaf_gaps(places, &leaf, stake.position, gap2);
    rb_add_within(gap2, count, stake.reach2, stake.amount, table + stake.account * count);
  }
  for (size_t i = 0; i < count; i++) {
    if (rb_take_bid(bidding, table + i, count)) {
      rb_tree_position(places, i, bidding->place);
    }
  }
  rb_spend(bidding->solver->instance->job, count * bidding->account_count);
}

void rb_bid_on_sites(rb_bidding *bidding) {
  rb_solver *solver = bidding->solver;
  const rb_instance *instance = solver->instance;
  const rb_tree *sites = &instance->sites;
  size_t dims = instance->dims;
  size_t doubles = (dims + bidding->account_count) * RB_LEAF;
  double *table =
      rb_bid_scratch(bidding, doubles * sizeof *table + sites->count * sizeof(uint32_t));
  if (!table) {
    return;
  }
  uint32_t *near = (uint32_t *)(table + doubles);
  size_t found = rb_points_within(instance->job, sites, bidding->point, bidding->target2, near);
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
    axes[a] = table + (bidding->account_count + a) * RB_LEAF;
    for (size_t i = 0; i < count; i++) {
      axes[a][i] = sites->axes[a][near[i]];
    }
  }
  bid_on_leaf(bidding, &(rb_tree){.space = sites->space, .axes = axes}, count, table);
  rb_free(instance->job, axes);
}
