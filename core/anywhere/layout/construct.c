#include "anywhere/layout/construct.h"

#include "anywhere/layout/coloring.h"
#include "anywhere/layout/seat.h"
#include "anywhere/layout/spares.h"

/* Whether centers may stand on any point, so that a prefix of the traversal is a plan. */
static bool is_unconstrained(const rb_anywhere *anywhere) {
  return anywhere->total == anywhere->movable;
}

static size_t prefix_length(const rb_anywhere *anywhere, const rb_traversal *traversal) {
  return rb_min_size(traversal->count, anywhere->movable);
}

/* The radius below which each of the first t + 1 points needs a new center of its own. It is half
 * the covering radius of the first t, since they are at least that covering radius from each other
 * and from the fixed centers. */
static double half_spacing(const rb_anywhere *anywhere, const rb_traversal *traversal, size_t t) {
  return rb_distance_of(anywhere->space, traversal->gap2[t]) / 2;
}

static bool complete_and_offer(rb_anywhere *anywhere, double *layout) {
  return rb_deploy_spares(anywhere, anywhere->points, RB_EITHER_COLOR, layout) &&
         rb_offer_layout(anywhere, layout, INFINITY);
}

/* Proves the bound on which the ratio rests. Take the longest prefix that is colorable at the
 * relaxed alpha. If one more point cannot be colored, then in any plan two of those points share a
 * center, or two that are nearer than the relaxed alpha have centers of different colors. */
static void prove_by_relaxed_prefix(rb_anywhere *anywhere, const rb_traversal *traversal,
                                    double *layout) {
  rb_separation relaxed =
      rb_separation_of(anywhere->problem, RB_RELAXED_SHARE * anywhere->problem->separation.alpha);
  size_t most = prefix_length(anywhere, traversal);
  size_t length = rb_color_prefix(anywhere, relaxed.least2, traversal->positions, most, layout);
  if (length < most && rb_ok(anywhere->job)) {
    double shortfall = anywhere->problem->separation.alpha * (1 - RB_RELAXED_SHARE);
    rb_prove_radius(anywhere, rb_min(half_spacing(anywhere, traversal, length), shortfall / 2));
  }
}

static void construct_from_prefixes(rb_anywhere *anywhere, const rb_traversal *traversal,
                                    double *layout) {
  size_t most = prefix_length(anywhere, traversal);
  size_t length = rb_color_prefix(anywhere, anywhere->problem->separation.least2,
                                  traversal->positions, most, layout);
  complete_and_offer(anywhere, layout);
  if (length < most) {
    prove_by_relaxed_prefix(anywhere, traversal, layout);
  }
}

bool rb_construct(rb_anywhere *anywhere, const rb_traversal *traversal) {
  rb_job *job = anywhere->job;
  if (rb_on_globe(anywhere->space) && isinf(anywhere->problem->separation.least2)) {
    return rb_fail(job, REDBLUE_IMPOSSIBLE,
                   "no plan is possible: alpha is more than half the way around the globe");
  }
  rb_prove_radius(anywhere, half_spacing(anywhere, traversal, prefix_length(anywhere, traversal)));
  uint64_t mark = rb_mark(job);
  double *layout = rb_layout_new(anywhere, NULL);
  if (layout && is_unconstrained(anywhere)) {
    construct_from_prefixes(anywhere, traversal, layout);
  } else if (layout) {
    complete_and_offer(anywhere, layout);
  }
  /* Greed may have left no room for one color: then reserve it first. */
  if (isinf(rb_best_gap2(anywhere))) {
    layout = rb_layout_new(anywhere, NULL);
    if (layout && rb_seat_first_pair(anywhere, layout) && !complete_and_offer(anywhere, layout)) {
      rb_fail(job, REDBLUE_NOT_FOUND, "no plan was found: alpha is too large to keep");
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
