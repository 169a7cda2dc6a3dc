#include "median/loads/given.h"

#include <float.h>

/* The largest limit must be so many times the doubt in a sum of weights. */
#define LEAST_DOUBTS_IN_LOAD 100.0

/* `own` has a limit for each site or fixed center, or is NULL. */
static double given_load(const redblue_trips *trips, const double *own, size_t index) {
  if (own) {
    return own[index];
  }
  return trips->max_load >= 0 ? trips->max_load : INFINITY;
}

/* How far off a sum of the problem's weights may be. */
static double doubt_in_sums(const rb_problem *problem) {
  return problem->weight_error > 0 ? 2 * (double)rb_points_in(problem) + 2 : 0;
}

static double scaled_load(const rb_problem *problem, double load, rb_rounding_side side) {
  if (!(load >= 0)) {
    rb_fail(problem->job, REDBLUE_INVALID, "a load must be 0 or more");
  }
  double margin = side == RB_ALL_THAT_FITS ? doubt_in_sums(problem) : -doubt_in_sums(problem);
  double scaled = rb_clamp(ldexp(load, problem->weight_exponent) + margin, 0, problem->total);
  return scaled - fmod(scaled, problem->weight_step);
}

const rb_loads *rb_loads_as_given(const rb_problem *problem, const redblue_trips *trips,
                                  rb_rounding_side side) {
  rb_job *job = problem->job;
  const rb_locations *sites = &problem->travel.ends[RB_SITES];
  size_t count = sites->count + problem->fixed.count;
  rb_loads *loads = rb_alloc(job, 1, sizeof *loads);
  double *values = rb_alloc(job, count, sizeof *values);
  double anywhere = given_load(trips, NULL, 0);
  double largest = problem->is_anywhere && problem->limits.most > 0 ? anywhere : 0;
  for (size_t i = 0; i < count && rb_spend(job, 40); i++) {
    double load = i < sites->count ? given_load(trips, trips->site_loads, sites->ids[i])
                                   : given_load(trips, trips->fixed_loads, i - sites->count);
    values[i] = scaled_load(problem, load, side);
    largest = rb_max(largest, load);
  }
  if (largest > 0 &&
      ldexp(largest, problem->weight_exponent) < LEAST_DOUBTS_IN_LOAD * doubt_in_sums(problem)) {
    rb_fail(job, REDBLUE_INVALID,
            "max_load is lost in the rounding of weights with so large a total: leave out the "
            "points that outweigh every limit");
  }
  if (!rb_ok(job)) {
    return NULL;
  }
  *loads = (rb_loads){.of_sites = problem->is_anywhere ? NULL : values,
                      .of_fixed = values + sites->count,
                      .anywhere = scaled_load(problem, anywhere, side)};
  return loads;
}

typedef struct load_sum {
  double weight;
  bool has_rounded;
} load_sum;

bool rb_surely_fits(const rb_problem *whole, const redblue_trips *trips, const redblue_plan *plan,
                    const uint32_t *owners) {
  const double *weights = whole->request->extras.weights;
  size_t count = rb_points_in(whole);
  load_sum *sums = rb_alloc_zeros(whole->job, plan->count, sizeof *sums);
  for (size_t point = 0; weights && point < count && rb_spend(whole->job, 4); point++) {
    if (owners[point] != RB_NONE) {
      load_sum *sum = &sums[owners[point]];
      double weight = weights[whole->travel.ends[RB_POINTS].ids[point]];
      double before = sum->weight;
      sum->weight += weight;
      sum->has_rounded |= sum->weight - before != weight || sum->weight - weight != before;
    }
  }
  const double *site_loads = whole->is_anywhere ? NULL : trips->site_loads;
  bool fits = true;
  for (size_t c = 0; c < plan->count && rb_spend(whole->job, 2); c++) {
    const redblue_center *center = &plan->centers[c];
    double load = given_load(trips, center->fixed ? trips->fixed_loads : site_loads, center->site);
    double rounding = sums[c].has_rounded ? DBL_EPSILON * (double)count : 0;
    fits &= sums[c].weight * (1 + rounding) <= load;
  }
  return fits;
}
