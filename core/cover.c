/* redblue_cover: sets aside the points that need no new center or that none can serve, and covers
 * the rest. */
#include "plan/check.h"
#include "plan/plan.h"
#include "problem/report.h"
#include "solve/solve.h"

/* As a share of what is covered: about the most that a sum of ten million weights rounds by. */
#define NEGLIGIBLE_GAIN 1e-9

/* How much more than `covered` a plan might cover, in the caller's weights. The search saw those
 * rounded, so even a plan that it has proven best may not be. */
static double most_to_gain(const rb_incumbent *found, double covered) {
  const rb_problem *problem = found->problem;
  double gap = found->reached.missed - found->bound.missed;
  RB_ASSERT(gap >= 0 || !rb_ok(problem->job));
  double gain = ldexp(gap + 2 * problem->weight_error, -problem->weight_exponent);
  bool is_best = found->reached.missed == 0 || (gap == 0 && gain <= NEGLIGIBLE_GAIN * covered);
  return is_best ? 0 : gain;
}

static void plan_cover(const rb_problem *whole, redblue_plan *plan, redblue_coverage *coverage) {
  double unreachable = 0;
  const rb_problem *problem = rb_points_to_cover(whole, &unreachable);
  rb_incumbent found;
  if (!problem || !rb_solve_as_asked(problem, &found) ||
      !rb_place_centers(found.problem, &found.best, plan)) {
    return;
  }
  rb_measure_centers(whole, whole->reach, NULL, plan, coverage);
  coverage->covered_bound = coverage->covered + most_to_gain(&found, coverage->covered);
  if (found.reached.missed + unreachable <= whole->slack) {
    coverage->centers_bound = (size_t)found.bound.count;
  }
}

redblue_status redblue_cover(redblue_context *context, const redblue_problem *problem,
                             double max_reach, const redblue_options *options,
                             const redblue_extras *extras, redblue_plan *plan,
                             redblue_coverage *coverage) {
  rb_job job = rb_job_begin(context);
  rb_request request;
  redblue_coverage served;
  *plan = (redblue_plan){0};
  if (!(max_reach >= 0 && max_reach < INFINITY)) {
    rb_fail(&job, REDBLUE_INVALID, "max_reach must be finite and 0 or more");
  } else if (rb_request_begin(&job, RB_COVER, problem, options, extras, &request) &&
             rb_read_coverage(&job, coverage, &served)) {
    rb_problem *whole = rb_problem_of(&request);
    if (whole) {
      whole->reach = rb_cost_of_distance(&whole->travel, max_reach);
      plan_cover(whole, plan, &served);
    }
    rb_write_sized(coverage, &served);
  }
  return rb_plan_end(&job, plan);
}
