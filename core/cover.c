/* redblue_cover: sets aside the points that need no new center or that none can serve, and covers
 * the rest. */
#include "discrete/cover.h"

#include "base/assert.h"
#include "discrete/report.h"
#include "plan/plan.h"

/* As a share of what is covered: about the most that a sum of ten million weights rounds by. */
#define NEGLIGIBLE_GAIN 1e-9

/* The problem of the points that only a new center can serve. Writes the weight of those that
 * nothing can serve. */
static rb_siting *points_to_cover(const rb_request *request, double limit, double *unreachable) {
  const rb_siting *whole = request->whole;
  size_t count = rb_points_in(whole);
  bool is_anywhere = !request->options->sites && whole->limits.most > 0;
  const double *costs = is_anywhere ? NULL : rb_costs_with_all_sites(whole);
  bool *is_wanted = rb_alloc(request->job, count, sizeof *is_wanted);
  *unreachable = 0;
  for (size_t point = 0; point < count && rb_spend(request->job, 2); point++) {
    bool is_reachable = !costs || costs[point] <= limit;
    is_wanted[point] = is_reachable && !(whole->fixed_costs && whole->fixed_costs[point] <= limit);
    *unreachable += is_reachable ? 0 : rb_weight_of(whole, point);
  }
  rb_siting *siting = rb_ok(request->job) ? rb_some_points(whole, is_wanted) : NULL;
  rb_free(request->job, is_wanted);
  if (siting) {
    rb_set_slack(siting, whole->slack - *unreachable);
  }
  return siting;
}

/* How much more than `covered` a plan might cover, in the caller's weights. The search saw those
 * rounded, so even a plan that it has proven best may not be. */
static double most_to_gain(const rb_draft *draft, double least_missed, double covered) {
  const rb_request *request = draft->request;
  double gap = draft->best.missed - least_missed;
  RB_ASSERT(gap >= 0 || !rb_ok(request->job));
  double gain = ldexp(gap + 2 * request->weight_error, -request->weight_exponent);
  bool is_best = draft->best.missed == 0 || (gap == 0 && gain <= NEGLIGIBLE_GAIN * covered);
  return is_best ? 0 : gain;
}

static void plan_cover(const rb_request *request, double max_reach, redblue_plan *plan) {
  redblue_coverage *coverage = request->coverage;
  const rb_siting *whole = request->whole;
  double limit = rb_cost_of_distance(&whole->travel, max_reach);
  double unreachable = 0;
  const rb_siting *siting = points_to_cover(request, limit, &unreachable);
  rb_draft draft;
  if (!siting || !rb_draft_begin(request, siting, limit, &draft)) {
    return;
  }
  rb_cover_bounds bounds = rb_cover_within_reach(&draft, request->options->effort);
  if (!rb_place_centers(request, &draft.picks, draft.coords, plan)) {
    return;
  }
  rb_measure_centers(request, limit, plan);
  coverage->covered_bound =
      coverage->covered + most_to_gain(&draft, bounds.missed, coverage->covered);
  if (draft.best.missed + unreachable <= whole->slack) {
    coverage->centers_bound = bounds.count;
  }
}

redblue_status redblue_cover(redblue_context *context, const redblue_problem *problem,
                             double max_reach, const redblue_options *options,
                             const redblue_extras *extras, redblue_plan *plan,
                             redblue_coverage *coverage) {
  rb_job job = rb_job_begin(context);
  rb_request request = {&job, problem, options, .plan_anywhere = redblue_approx, .is_cover = true};
  *plan = (redblue_plan){0};
  if (!(max_reach >= 0 && max_reach < INFINITY)) {
    rb_fail(&job, REDBLUE_INVALID, "max_reach must be finite and 0 or more");
  } else if (rb_request_begin(&request, extras, coverage) && rb_index_request(&request)) {
    plan_cover(&request, max_reach, plan);
  }
  return rb_plan_end(&job, plan);
}
