/* redblue_median: the least average distance. */
#include "median/loads/given.h"
#include "median/loads/loads.h"
#include "plan/check.h"
#include "plan/plan.h"
#include "problem/report.h"
#include "solve/solve.h"

#include <float.h>

/* The travel's scratch has each point's center and cost. */
static void report_trips(const rb_problem *whole, const redblue_coverage *coverage,
                         redblue_trips *trips) {
  const rb_travel *travel = &whole->travel;
  const uint32_t *rows = travel->ends[RB_POINTS].ids;
  const double *weights = whole->request->extras.weights;
  int exponent = 0;
  (void)frexp(coverage->covered, &exponent);
  double scale = ldexp(1, (int)rb_min(-exponent, DBL_MAX_EXP - 1)); /* keeps the sum finite */
  double sum = 0;
  for (size_t point = 0; point < rb_points_in(whole) && rb_spend(whole->job, 12); point++) {
    bool is_served = travel->costs[point] <= whole->reach;
    if (is_served) {
      double weight = weights ? weights[rows[point]] : 1;
      sum += scale * weight * rb_distance_of_cost(travel, travel->costs[point]);
    }
    if (trips->served_by) {
      trips->served_by[rows[point]] = is_served ? travel->found[point] : REDBLUE_UNREACHED;
    }
  }
  trips->mean_distance = coverage->covered > 0 ? sum / (scale * coverage->covered) : NAN;
}

static bool limits_loads(const redblue_trips *trips) {
  return trips->max_load >= 0 || trips->site_loads || trips->fixed_loads;
}

static bool solve_and_place(const rb_problem *problem, rb_incumbent *found, redblue_plan *plan) {
  return rb_solve_as_asked(problem, found) && rb_place_centers(found->problem, &found->best, plan);
}

static bool place_for_loads(const rb_problem *problem, const redblue_trips *trips,
                            rb_rounding_side side, rb_incumbent *found, redblue_plan *plan) {
  const rb_loads *loads = rb_loads_as_given(problem, trips, side);
  const rb_problem *loaded = loads ? rb_with_loads(problem, loads) : NULL;
  return loaded && solve_and_place(loaded, found, plan);
}

/* Returns each point's center, or NULL on failure. A load that ties with its limit may be over it
 * by a rounding. The search is then made again with a margin, but keeps its first bound. */
static const uint32_t *place_with_loads(const rb_problem *whole, const rb_problem *problem,
                                        const redblue_trips *trips, rb_incumbent *found,
                                        redblue_plan *plan) {
  if (!place_for_loads(problem, trips, RB_ALL_THAT_FITS, found, plan)) {
    return NULL;
  }
  const uint32_t *owners = rb_owners_in_plan(whole, found->problem, &found->best, plan);
  if (!owners || rb_surely_fits(whole, trips, plan, owners)) {
    return owners;
  }
  double bound = found->bound.cost;
  if (!place_for_loads(problem, trips, RB_ONLY_WHAT_FITS, found, plan)) {
    return NULL;
  }
  found->bound.cost = bound;
  found->has_no_better = false;
  return rb_owners_in_plan(whole, found->problem, &found->best, plan);
}

/* The search saw the weights rounded. */
static double mean_bound_of(const rb_incumbent *found, double mean_distance) {
  const double harmless_distortion = 1e-10;
  const rb_problem *problem = found->problem;
  if (rb_is_proven(found) && problem->weight_distortion < harmless_distortion) {
    return mean_distance;
  }
  double bound = found->bound.cost / problem->total * (1 - 2 * problem->weight_distortion);
  return rb_clamp(bound, 0, mean_distance);
}

static void plan_median(const rb_problem *whole, redblue_trips *trips, redblue_plan *plan,
                        redblue_coverage *coverage) {
  const rb_problem *problem = rb_some_points(whole, NULL, 0);
  const uint32_t *owners = NULL;
  rb_incumbent found;
  bool is_placed = false;
  if (problem && limits_loads(trips)) {
    owners = place_with_loads(whole, problem, trips, &found, plan);
    is_placed = owners != NULL;
  } else if (problem) {
    is_placed = solve_and_place(problem, &found, plan);
  }
  if (!is_placed || !rb_ok(whole->job)) {
    return;
  }
  rb_measure_centers(whole, whole->reach, owners, plan, coverage);
  report_trips(whole, coverage, trips);
  if (coverage->uncovered == 0 && (!whole->is_anywhere || whole->limits.most == 0)) {
    trips->mean_bound = mean_bound_of(&found, trips->mean_distance);
  }
}

redblue_status redblue_median(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, const redblue_extras *extras,
                              redblue_trips *trips, redblue_plan *plan,
                              redblue_coverage *coverage) {
  rb_job job = rb_job_begin(context);
  rb_request request;
  redblue_coverage served;
  redblue_trips known = REDBLUE_TRIPS_INIT;
  *plan = (redblue_plan){0};
  if (!rb_request_begin(&job, RB_MEDIAN, problem, options, extras, &request) ||
      !rb_read_coverage(&job, coverage, &served) ||
      !rb_read_sized(&job, "trips", trips, RB_END_OF(redblue_trips, mean_bound), &known)) {
    return rb_plan_end(&job, plan);
  }
  if (isnan(known.max_reach) || isnan(known.max_load) || request.extras.leave_out != 0) {
    rb_fail(&job, REDBLUE_INVALID,
            "redblue_median needs numbers for max_reach and max_load, and takes no leave_out");
  }
  known.mean_distance = known.mean_bound = NAN;
  rb_problem *whole = rb_ok(&job) ? rb_problem_of(&request) : NULL;
  if (whole) {
    if (known.max_reach >= 0 && known.max_reach < INFINITY) {
      whole->reach = rb_min(rb_cost_of_distance(&whole->travel, known.max_reach), DBL_MAX);
    }
    plan_median(whole, &known, plan, &served);
  }
  rb_write_sized(coverage, &served);
  rb_write_sized(trips, &known);
  return rb_plan_end(&job, plan);
}
