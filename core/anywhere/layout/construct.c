#include "anywhere/layout/construct.h"

#include "anywhere/layout/best.h"
#include "anywhere/layout/coloring.h"
#include "anywhere/layout/seat.h"
#include "anywhere/layout/spares.h"

/* Whether centers may stand on any point, so that a prefix of the traversal is a plan. */
static bool is_unconstrained(const rb_instance *instance) {
  return !instance->options->fixed;
}

static size_t prefix_length(const rb_instance *instance, const rb_traversal *traversal) {
  return rb_min_size(traversal->count, instance->movable);
}

/* The first t + 1 points are as far from each other, and from the fixed centers, as the first t
 * leave any point. Below half that, each needs a new center of its own. */
static double half_spacing(const rb_instance *instance, const rb_traversal *traversal, size_t t) {
  return rb_distance_of(&instance->space, traversal->gap2[t]) / 2;
}

static bool complete_and_record(rb_solver *solver, double *layout) {
  return rb_deploy_spares(solver, &solver->instance->points, RB_BOTH_COLORS, layout) &&
         rb_offer_layout(solver, layout);
}

/* Lays out the longest prefix that is colorable at the relaxed alpha. If one more point cannot be
 * colored, then two points nearer than that have centers of different colors, or two share a
 * center: a bound that the prefix's radius is within the ratio of. */
static void lay_out_relaxed(rb_solver *solver, const rb_traversal *traversal, double *layout) {
  const rb_instance *instance = solver->instance;
  rb_separation relaxed = rb_separation_of(instance, RB_RELAXED_SHARE * solver->separation.alpha);
  size_t most = prefix_length(instance, traversal);
  size_t length = rb_color_prefix(instance, relaxed.least2, traversal->positions, most, layout);
  if (length < most && rb_ok(instance->job)) {
    double shortfall = solver->separation.alpha * (1 - RB_RELAXED_SHARE);
    rb_raise_bound(solver, rb_min(half_spacing(instance, traversal, length), shortfall / 2));
  }
}

static void construct_from_prefixes(rb_solver *solver, const rb_traversal *traversal,
                                    double *layout) {
  size_t most = prefix_length(solver->instance, traversal);
  size_t length = rb_color_prefix(solver->instance, solver->separation.least2, traversal->positions,
                                  most, layout);
  complete_and_record(solver, layout);
  if (length < most) {
    lay_out_relaxed(solver, traversal, layout); /* for its bound */
  }
}

bool rb_construct(rb_solver *solver, const rb_traversal *traversal) {
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  if (rb_on_globe(&instance->space) && isinf(solver->separation.least2)) {
    return rb_fail(job, REDBLUE_IMPOSSIBLE,
                   "no plan is possible: alpha is more than half the way around the globe");
  }
  rb_raise_bound(solver, half_spacing(instance, traversal, prefix_length(instance, traversal)));
  uint64_t mark = rb_mark(job);
  double *layout = rb_layout_new(instance, NULL);
  if (layout && is_unconstrained(instance)) {
    construct_from_prefixes(solver, traversal, layout);
  } else if (layout) {
    complete_and_record(solver, layout);
  }
  /* Greed may have left no room for one color: then reserve it first. */
  if (isinf(solver->best.gap2)) {
    layout = rb_layout_new(instance, NULL);
    if (layout && rb_seat_first_pair(solver, layout) && !complete_and_record(solver, layout)) {
      rb_fail(job, REDBLUE_NOT_FOUND, "no plan was found: alpha is too large to keep");
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}

bool rb_construct_relaxed(rb_solver *solver, const rb_traversal *traversal) {
  const rb_instance *instance = solver->instance;
  double *layout = rb_layout_new(instance, NULL);
  if (layout) {
    lay_out_relaxed(solver, traversal, layout);
    solver->separation = rb_separation_of(instance, RB_RELAXED_SHARE * solver->separation.alpha);
    complete_and_record(solver, layout);
  }
  rb_free(instance->job, layout);
  return rb_ok(instance->job);
}

bool rb_misses_ratio(const rb_solver *solver) {
  const rb_instance *instance = solver->instance;
  return is_unconstrained(instance) && !instance->options->strict &&
         !rb_on_globe(&instance->space) &&
         rb_best_radius(solver) > RB_RATIO * solver->best.plan->lower_bound;
}
