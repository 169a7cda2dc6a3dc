/* redblue_approx: the least radius. */
#include "anywhere/layout/construct.h"
#include "base/quantile.h"
#include "paper/bicriteria.h"
#include "plan/check.h"
#include "plan/plan.h"
#include "problem/report.h"

#include "solve/solve.h"

#include <float.h>

/* Fails the job if the points with an infinite cost weigh more than the slack. */
static bool check_all_reached(const rb_problem *whole, const double *costs, redblue_status status,
                              const char *cause, redblue_coverage *coverage) {
  rb_job *job = whole->job;
  size_t count = rb_points_in(whole);
  if (!rb_ok(job) || rb_weight_above(job, costs, whole->weights, count, DBL_MAX) <= whole->slack) {
    return rb_ok(job);
  }
  /* On a network the points are in the caller's order. */
  for (size_t point = count; point-- > 0 && rb_spend(job, 1);) {
    if (isinf(costs[point]) && rb_weight_of(whole, point) > 0) {
      coverage->unreached++;
      coverage->first_unreached = point;
    }
  }
  return rb_fail(job, status, "%s points row %lu, or %lu more", cause,
                 (unsigned long)coverage->first_unreached + 1,
                 (unsigned long)coverage->unreached - 1);
}

static void plan_least_radius(const rb_problem *whole, int effort, redblue_plan *plan,
                              redblue_coverage *coverage) {
  const rb_travel *travel = &whole->travel;
  bool has_choice = whole->limits.most > 0;
  if (travel->roads && (rb_sites_in(whole) > 0 || !has_choice) &&
      !check_all_reached(whole, rb_costs_with_all_sites(whole), REDBLUE_IMPOSSIBLE,
                         "no plan is possible: no center can reach", coverage)) {
    return;
  }
  const rb_problem *problem = rb_some_points(whole, NULL, whole->slack);
  rb_incumbent found;
  if (!problem || !rb_solve(problem, rb_terms_at(effort), &found) ||
      !rb_place_centers(found.problem, &found.best, plan)) {
    return;
  }
  bool is_proven = rb_is_proven(&found);
  if (!rb_measure_centers(whole, -1, NULL, plan, coverage)) {
    check_all_reached(
        whole, travel->costs, is_proven ? REDBLUE_IMPOSSIBLE : REDBLUE_NOT_FOUND,
        is_proven
            ? "no plan is possible: so few centers cannot reach all the points, and the best misses"
            : "no plan was found that reaches all the points, and the best misses",
        coverage);
  }
  plan->lower_bound = is_proven ? plan->radius : rb_distance_of_cost(travel, found.bound.cost);
}

static bool misses_ratio(const rb_problem *whole, const redblue_plan *plan) {
  return rb_ok(whole->job) && plan->radius > RB_RATIO * plan->lower_bound;
}

/* A plain question in the plane is promised the ratio. If the plan with the full alpha misses that,
 * even after a search, it gets the construction for a share of alpha, which cannot. */
static void keep_the_ratio(const rb_problem *whole, redblue_plan *plan,
                           redblue_coverage *coverage) {
  if (misses_ratio(whole, plan) && whole->request->options.effort == 0) {
    plan_least_radius(whole, 1, plan, coverage);
  }
  if (misses_ratio(whole, plan)) {
    double bound = plan->lower_bound;
    rb_problem relaxed = *whole;
    relaxed.separation = rb_separation_of(whole, RB_RELAXED_SHARE * whole->separation.alpha);
    plan_least_radius(&relaxed, 0, plan, coverage);
    plan->lower_bound = bound;
  }
}

/* The paper's centers, with the bound of our construction. */
static void plan_by_paper(const rb_problem *whole, redblue_plan *plan, redblue_coverage *coverage) {
  const redblue_problem *given = whole->request->given;
  rb_incumbent ours;
  if (rb_plan_begin(whole->job, given, NULL, plan) &&
      rb_paper_approx(whole->job, given, &whole->travel.space, plan) &&
      rb_solve(whole, rb_terms_at(0), &ours)) {
    plan->lower_bound = rb_distance_of_cost(&whole->travel, ours.bound.cost);
    rb_measure_centers(whole, -1, NULL, plan, coverage);
  }
  if (rb_ok(whole->job) && plan->separation >= given->alpha) {
    rb_plan_clamp_bound(given, plan->radius, plan);
  }
}

redblue_status redblue_approx_with(redblue_context *context, const redblue_problem *problem,
                                   const redblue_options *options, const redblue_extras *extras,
                                   redblue_plan *plan, redblue_coverage *coverage) {
  rb_job job = rb_job_begin(context);
  rb_request request;
  redblue_coverage served;
  *plan = (redblue_plan){0};
  if (!rb_request_begin(&job, RB_LEAST_RADIUS, problem, options, extras, &request) ||
      !rb_read_coverage(&job, coverage, &served)) {
    return rb_plan_end(&job, plan);
  }
  const rb_problem *whole = rb_problem_of(&request);
  if (whole && problem->method == REDBLUE_PAPER) {
    plan_by_paper(whole, plan, &served);
  } else if (whole) {
    plan_least_radius(whole, request.options.effort, plan, &served);
    if (rb_is_plain(&request) && !rb_on_globe(&whole->travel.space)) {
      keep_the_ratio(whole, plan, &served);
    }
  }
  rb_write_sized(coverage, &served);
  return rb_plan_end(&job, plan);
}

redblue_status redblue_approx(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, redblue_plan *plan) {
  return redblue_approx_with(context, problem, options, NULL, plan, NULL);
}
