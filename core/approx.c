/* redblue_approx: the least radius. */
#include "anywhere/anywhere.h"
#include "base/quantile.h"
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

static void plan_least_radius(const rb_problem *whole, redblue_plan *plan,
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
  if (!problem || !rb_solve_as_asked(problem, &found) ||
      !rb_place_centers(found.problem, &found.best, plan)) {
    return;
  }
  bool is_proven = rb_is_proven(&found);
  if (isinf(rb_measure_centers(whole, -1, NULL, plan, coverage))) {
    check_all_reached(
        whole, travel->costs, is_proven ? REDBLUE_IMPOSSIBLE : REDBLUE_NOT_FOUND,
        is_proven
            ? "no plan is possible: so few centers cannot reach all the points, and the best misses"
            : "no plan was found that reaches all the points, and the best misses",
        coverage);
  }
  plan->lower_bound = is_proven ? plan->radius : rb_distance_of_cost(travel, found.bound.cost);
}

/* With no sites and no extras, the solver in anywhere/ is all that it
 * takes. */
static bool is_plain(const rb_request *request) {
  const redblue_extras *extras = &request->extras;
  return !request->options.sites && !extras->weights && extras->leave_out == 0 &&
         !extras->network && !extras->both_colors;
}

static void count_as_covered(const redblue_plan *plan, redblue_coverage *coverage) {
  for (size_t c = 0; c < plan->count; c++) {
    coverage->covered += (double)plan->centers[c].served;
    if (coverage->served_weight) {
      coverage->served_weight[c] = (double)plan->centers[c].served;
    }
  }
}

redblue_status redblue_approx_with(redblue_context *context, const redblue_problem *problem,
                                   const redblue_options *options, const redblue_extras *extras,
                                   redblue_plan *plan, redblue_coverage *coverage) {
  rb_job job = rb_job_begin(context);
  rb_request request;
  redblue_coverage served;
  *plan = (redblue_plan){0};
  if (rb_request_begin(&job, RB_LEAST_RADIUS, problem, options, extras, &request) &&
      rb_read_coverage(&job, coverage, &served)) {
    const rb_problem *whole = is_plain(&request) ? NULL : rb_problem_of(&request);
    if (whole) {
      plan_least_radius(whole, plan, &served);
    } else if (is_plain(&request) && rb_solve_anywhere(&job, problem, &request.options, plan)) {
      count_as_covered(plan, &served);
    }
    rb_write_sized(coverage, &served);
  }
  return rb_plan_end(&job, plan);
}

redblue_status redblue_approx(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, redblue_plan *plan) {
  return redblue_approx_with(context, problem, options, NULL, plan, NULL);
}
