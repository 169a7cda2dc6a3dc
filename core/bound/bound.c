#include "bound/bound.h"

#include "geometry/ball.h"
#include "geometry/frontier.h"
#include "layout/incumbent.h"
#include "layout/place.h"

/* A computed bound is lowered by this share: far more than rounding can have added to it, and far
 * less than RB_OPTIMAL_WITHIN, so that it can still prove a plan optimal. */
#define BOUND_PRECISION 1e-12

/* Points tried beyond one per center. Each gives a true bound, so the limit only saves time. */
enum { EXTRA_SITE_TRIALS = 256 };

/* Opens the nearest site of the farthest point again and again. That soon meets the point that is
 * worst off, if it is so badly off as to matter. */
bool rb_bound_by_sites(rb_solver *solver) {
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  uint64_t mark = rb_mark(job);
  const double *fixed_only = rb_layout_new(instance, NULL);
  double *point = rb_alloc(job, instance->dims, sizeof *point);
  double *site = rb_alloc(job, instance->dims, sizeof *site);
  rb_frontier frontier;
  rb_frontier_begin(job, &instance->points, solver->best.layout, instance->total, &frontier);
  double worst2 = 0;
  for (size_t left = instance->movable + EXTRA_SITE_TRIALS;
       left > 0 && rb_ok(job) && rb_frontier_gap2(&frontier) > worst2; left--) {
    double gap2 = rb_frontier_gap2(&frontier);
    rb_tree_position(&instance->points, rb_frontier_farthest(&frontier), point);
    for (size_t color = 0; color < 2; color++) {
      if (rb_find_place(solver, fixed_only, color, point, sqrt(gap2), site) < INFINITY) {
        gap2 = rb_min(gap2, rb_gap2(point, site, instance->dims));
        rb_frontier_add(&frontier, site);
      }
    }
    worst2 = rb_max(worst2, gap2);
  }
  rb_raise_bound(solver, rb_distance_of(&instance->space, worst2));
  rb_free_since(job, mark);
  return rb_ok(job);
}

void rb_bound_by_ball(const rb_working_set *working) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  if (instance->total > 1) {
    return;
  }
  uint32_t *members = rb_alloc(instance->job, working->count, sizeof *members);
  double *shares = rb_alloc(instance->job, working->count, sizeof *shares);
  double *center = rb_position_new(instance);
  if (rb_ok(instance->job)) {
    for (uint32_t i = 0; i < working->count; i++) {
      members[i] = i;
    }
    double gap2 = rb_smallest_ball(instance->job, &instance->space, working->positions, members,
                                   working->count, BOUND_PRECISION, shares, center);
    rb_raise_bound(solver, rb_distance_of(&instance->space, gap2 * (1 - BOUND_PRECISION)));
  }
  rb_free(instance->job, members);
  rb_free(instance->job, shares);
  rb_free(instance->job, center);
}

void rb_bound_by_fixed(const rb_working_set *working) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  uint64_t mark = rb_mark(instance->job);
  const double *gaps2[] = {rb_gaps_to_fixed(instance, &working->tree, 1U << REDBLUE_RED),
                           rb_gaps_to_fixed(instance, &working->tree, 1U << REDBLUE_BLUE)};
  for (size_t i = 0; gaps2[0] && gaps2[1] && i < working->count && rb_spend(instance->job, 40);
       i++) {
    double nearest = INFINITY;
    for (size_t color = 0; color < 2; color++) {
      double to_fixed = rb_distance_of(&instance->space, gaps2[color][i]);
      /* The margin is for the rounding of a difference that may be far smaller than alpha. */
      double to_new = solver->separation.alpha * (1 - BOUND_PRECISION) - to_fixed;
      /* With no fixed center of a color, its gap is infinite but an arc would not be. */
      nearest = rb_min(nearest, isinf(gaps2[color][i]) ? INFINITY : to_fixed);
      nearest = rb_min(nearest, rb_quota(instance, !color) > 0 ? to_new : INFINITY);
    }
    rb_raise_bound(solver, nearest);
  }
  rb_free_since(instance->job, mark);
}
