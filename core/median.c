/* redblue_median: the least average distance. */
#include "median/with_loads.h"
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
  double scale = ldexp(1, (int)rb_min(-exponent, 1000)); /* keeps the sum finite */
  double sum = 0;
  for (size_t point = 0; point < rb_points_in(whole) && rb_spend(whole->job, 12); point++) {
    bool is_served = travel->costs[point] <= whole->reach;
    sum += is_served ? scale * (weights ? weights[rows[point]] : 1) *
                           rb_distance_of_cost(travel, travel->costs[point])
                     : 0;
    if (trips->served_by) {
      trips->served_by[rows[point]] = is_served ? travel->found[point] : REDBLUE_UNREACHED;
    }
  }
  trips->mean_distance = coverage->covered > 0 ? sum / (scale * coverage->covered) : NAN;
}

/* ---- Loads ---------------------------------------------------------------------------------- */

static bool limits_loads(const redblue_trips *trips) {
  return trips->max_load >= 0 || trips->site_loads || trips->fixed_loads;
}

static double given_load(const redblue_trips *trips, const double *own, size_t index) {
  return own ? own[index] : trips->max_load >= 0 ? trips->max_load : INFINITY;
}

/* How far off a sum of the problem's weights may be. */
static double doubt_in_sums(const rb_problem *problem) {
  return problem->weight_error > 0 ? 2 * (double)rb_points_in(problem) + 2 : 0;
}

/* In the problem's weights. Where those were rounded, a `side` of 1 lets in whatever truly fits,
 * and -1 only that. */
static double scaled_load(const rb_problem *problem, double load, double side) {
  double doubt = doubt_in_sums(problem);
  if (!(load >= 0)) {
    rb_fail(problem->job, REDBLUE_INVALID, "a load must be 0 or more");
  }
  double scaled = rb_clamp(ldexp(load, problem->weight_exponent) + side * doubt, 0, problem->total);
  return scaled - fmod(scaled, problem->weight_step);
}

static rb_loads scaled_loads(const rb_problem *problem, const redblue_trips *trips, double side) {
  const rb_locations *sites = &problem->travel.ends[RB_SITES];
  double *values = rb_alloc(problem->job, sites->count + problem->fixed.count, sizeof *values);
  double largest =
      problem->is_anywhere && problem->limits.most > 0 ? given_load(trips, NULL, 0) : 0;
  for (size_t i = 0; i < sites->count + problem->fixed.count && rb_spend(problem->job, 40); i++) {
    double load = i < sites->count ? given_load(trips, trips->site_loads, sites->ids[i])
                                   : given_load(trips, trips->fixed_loads, i - sites->count);
    values[i] = scaled_load(problem, load, side);
    largest = rb_max(largest, load);
  }
  if (largest > 0 && ldexp(largest, problem->weight_exponent) < 100 * doubt_in_sums(problem)) {
    rb_fail(problem->job, REDBLUE_INVALID,
            "max_load is lost in the rounding of weights with so large a total: leave out the "
            "points that outweigh every limit");
  }
  return (rb_loads){problem->is_anywhere ? NULL : values, values ? values + sites->count : NULL,
                    scaled_load(problem, given_load(trips, NULL, 0), side)};
}

/* Whether the caller's weights are within the loads, in whatever order they are added up. */
static bool surely_fits(const rb_problem *whole, const redblue_trips *trips,
                        const redblue_plan *plan, const uint32_t *owners) {
  const double *weights = whole->request->extras.weights;
  double *sums = rb_alloc_zeros(whole->job, plan->count,
                                2 * sizeof *sums); /* and how many additions have rounded */
  for (size_t point = 0; weights && point < rb_points_in(whole) && rb_spend(whole->job, 4);
       point++) {
    double weight = weights[whole->travel.ends[RB_POINTS].ids[point]];
    if (owners[point] != RB_NONE) {
      double *sum = &sums[2 * (size_t)owners[point]];
      double before = *sum;
      *sum += weight;
      sum[1] += *sum - before != weight || *sum - weight != before;
    }
  }
  bool fits = true;
  for (size_t c = 0; c < plan->count && rb_spend(whole->job, 2); c++) {
    const redblue_center *center = &plan->centers[c];
    double load = given_load(trips,
                             center->fixed        ? trips->fixed_loads
                             : whole->is_anywhere ? NULL
                                                  : trips->site_loads,
                             center->site);
    fits &=
        sums[2 * c] * (1 + (sums[2 * c + 1] > 0 ? DBL_EPSILON * (double)rb_points_in(whole) : 0)) <=
        load;
  }
  return fits;
}

/* Returns each point's center. A load that ties with its limit may be over it by a rounding. The
 * search is then made again with a margin, but keeps its first bound. */
static const uint32_t *place_with_loads(const rb_problem *whole, const rb_problem *problem,
                                        const redblue_trips *trips, rb_incumbent *found,
                                        redblue_plan *plan) {
  const uint32_t *owners = NULL;
  double bound = 0;
  for (int side = 1; side >= -1 && (!owners || !surely_fits(whole, trips, plan, owners));
       side -= 2) {
    rb_loads loads = scaled_loads(problem, trips, side);
    const rb_problem *loaded = rb_ok(whole->job) ? rb_with_loads(problem, &loads) : NULL;
    if (!loaded || !rb_solve_as_asked(loaded, found) ||
        !rb_place_centers(found->problem, &found->best, plan)) {
      return NULL;
    }
    bound = found->bound.cost = side > 0 ? found->bound.cost : bound;
    owners = rb_owners_in_plan(whole, found->problem, &found->best, plan);
  }
  return owners;
}

/* ---- The call ------------------------------------------------------------------------------- */

static void plan_median(const rb_problem *whole, redblue_trips *trips, redblue_plan *plan,
                        redblue_coverage *coverage) {
  const rb_problem *problem = rb_some_points(whole, NULL, 0);
  const uint32_t *owners = NULL;
  rb_incumbent found;
  if (!problem ||
      (limits_loads(trips) ? !(owners = place_with_loads(whole, problem, trips, &found, plan))
                           : !rb_solve_as_asked(problem, &found) ||
                                 !rb_place_centers(found.problem, &found.best, plan))) {
    return;
  }
  rb_measure_centers(whole, whole->reach, owners, plan, coverage);
  report_trips(whole, coverage, trips);
  if (coverage->uncovered == 0 && whole->request->options.sites) {
    /* The search saw the weights rounded. */
    double bound = found.bound.cost / problem->total * (1 - 2 * problem->weight_distortion);
    bool is_proven = rb_is_proven(&found) && problem->weight_distortion < 1e-10;
    trips->mean_bound = is_proven ? trips->mean_distance : rb_clamp(bound, 0, trips->mean_distance);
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
