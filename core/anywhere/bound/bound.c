#include "anywhere/bound/bound.h"

#include "geometry/ball.h"

/* A computed bound is lowered by this share: far more than rounding can have added to it, and far
 * less than RB_OPTIMAL_WITHIN, so that it can still prove a plan optimal. */
#define BOUND_PRECISION 1e-12

void rb_bound_by_ball(const rb_working_set *working) {
  rb_anywhere *anywhere = working->anywhere;
  if (anywhere->total > 1) {
    return;
  }
  uint32_t *members = rb_alloc(anywhere->job, working->count, sizeof *members);
  double *shares = rb_alloc(anywhere->job, working->count, sizeof *shares);
  double *center = rb_position_new(anywhere);
  if (rb_ok(anywhere->job)) {
    for (uint32_t i = 0; i < working->count; i++) {
      members[i] = i;
    }
    double gap2 = rb_smallest_ball(anywhere->job, anywhere->space, working->positions, members,
                                   working->count, BOUND_PRECISION, shares, center);
    rb_prove_radius(anywhere, rb_distance_of(anywhere->space, gap2 * (1 - BOUND_PRECISION)));
  }
  rb_free(anywhere->job, members);
  rb_free(anywhere->job, shares);
  rb_free(anywhere->job, center);
}

void rb_bound_by_fixed(const rb_working_set *working) {
  rb_anywhere *anywhere = working->anywhere;
  uint64_t mark = rb_mark(anywhere->job);
  const double *gaps2[2];
  gaps2[REDBLUE_RED] = rb_gaps_to_fixed(anywhere, &working->tree, RB_RED_BIT);
  gaps2[REDBLUE_BLUE] = rb_gaps_to_fixed(anywhere, &working->tree, RB_BLUE_BIT);
  double bound = 0;
  for (size_t i = 0; gaps2[0] && gaps2[1] && i < working->count && rb_spend(anywhere->job, 40);
       i++) {
    double nearest = INFINITY;
    for (size_t color = 0; color < 2; color++) {
      double to_fixed = rb_distance_of(anywhere->space, gaps2[color][i]);
      /* The margin is for the rounding of a difference that may be far smaller than alpha. */
      double to_new = anywhere->problem->separation.alpha * (1 - BOUND_PRECISION) - to_fixed;
      /* With no fixed center of a color, its gap is infinite but an arc would not be. */
      if (!isinf(gaps2[color][i])) {
        nearest = rb_min(nearest, to_fixed);
      }
      if (rb_quota(anywhere, !color) > 0) {
        nearest = rb_min(nearest, to_new);
      }
    }
    bound = rb_max(bound, nearest);
  }
  rb_prove_radius(anywhere, bound);
  rb_free_since(anywhere->job, mark);
}
