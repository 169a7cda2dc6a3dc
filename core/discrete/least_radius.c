#include "discrete/least_radius.h"

#include "base/assert.h"
#include "base/quantile.h"
#include "discrete/report.h"
#include "discrete/serve_all.h"
#include "discrete/serve_most.h"
#include "plan/plan.h"

#include <float.h>

/* Fails the job if the points with an infinite cost weigh more than the slack. */
static bool check_all_reached(const rb_siting *whole, const double *costs, redblue_status status,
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

/* Fills in the draft, and returns a bound on the radius as a distance. */
static double draft_least_radius(rb_draft *draft) {
  const rb_siting *siting = draft->siting;
  int effort = draft->request->options->effort;
  if (siting->slack > 0) {
    return rb_distance_of_cost(&siting->travel, rb_serve_most(draft, effort));
  }
  if (!rb_is_anywhere(draft)) {
    return rb_distance_of_cost(&siting->travel,
                               rb_serve_all(draft->request, siting, &draft->picks));
  }
  rb_offer_full_service(draft, NULL, rb_points_in(siting), siting->limits.most, effort);
  return draft->planned_bound;
}

void rb_plan_least_radius(const rb_request *request, redblue_plan *plan) {
  const rb_siting *whole = request->whole;
  redblue_coverage *coverage = request->coverage;
  bool has_sites_to_reach_by = rb_sites_in(whole) > 0 || whole->limits.most == 0;
  if (whole->travel.roads && has_sites_to_reach_by &&
      !check_all_reached(whole, rb_costs_with_all_sites(whole), REDBLUE_IMPOSSIBLE,
                         "no plan is possible: no center can reach", coverage)) {
    return;
  }
  rb_siting *siting = rb_some_points(whole, NULL);
  rb_draft draft;
  if (!siting || !rb_draft_begin(request, siting, INFINITY, &draft)) {
    return;
  }
  rb_set_slack(siting, whole->slack);
  bool has_choice = siting->limits.most > 0;
  double bound = has_choice ? draft_least_radius(&draft) : 0;
  if (has_choice && draft.picks.count == 0) {
    rb_fail(request->job, REDBLUE_NOT_FOUND, "no plan was found: alpha is too large to keep");
  }
  if (!rb_place_centers(request, &draft.picks, draft.coords, plan)) {
    return;
  }
  if (isinf(rb_measure_centers(request, -1, plan))) {
    check_all_reached(
        whole, whole->travel.costs, isinf(bound) ? REDBLUE_IMPOSSIBLE : REDBLUE_NOT_FOUND,
        isinf(bound)
            ? "no plan is possible: so few centers cannot reach all the points, and the best misses"
            : "no plan was found that reaches all the points, and the best misses",
        coverage);
  }
  plan->lower_bound = has_choice ? bound : plan->radius;
  if (rb_ok(request->job) && rb_is_anywhere(&draft)) {
    rb_plan_clamp_bound(request->problem, plan->radius, plan);
  }
  RB_ASSERT(plan->lower_bound <= plan->radius || !rb_ok(request->job));
}
