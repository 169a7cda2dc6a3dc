/* redblue_median, against every plan of small questions and, where loads are limited, every
 * assignment. */
#include "base/assert.h"
#include "exhaustive.h"
#include "sabotage.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

enum {
  SITES = 10,
  POINTS = 24,
  ORIGINS = SITES + MOST_FIXED,
  CENTERS = 6 + MOST_FIXED,
  LOADED_POINTS = 6
};

typedef struct outcome {
  double missed, sum;
} outcome;

/* It must not be moved. */
typedef struct median_case {
  question asked;
  redblue_trips trips;
  bool has_loads;
  double loads[ORIGINS], rooms[ORIGINS];
  uint32_t served_by[POINTS];
  double costs[ORIGINS][POINTS];
  int colors[ORIGINS]; /* -1 for a site that is not used */
  outcome best;
} median_case;

static double weight_in(const median_case *made, size_t point) {
  return made->asked.weights ? made->asked.weights[point] : 1;
}

static bool is_in_reach(const median_case *made, double cost) {
  return cost < INFINITY && (made->trips.max_reach < 0 || cost <= made->trips.max_reach);
}

static void make_case(uint64_t seed, travel_kind kind, bool has_loads, median_case *made) {
  *made = (median_case){small_question(seed * TRAVEL_KINDS + kind, kind), REDBLUE_TRIPS_INIT,
                        .has_loads = has_loads};
  question *asked = &made->asked;
  size_t all_points = asked->points.points.count;
  size_t all_sites = asked->sites.points.count;
  for (size_t origin = 0; origin < all_sites + asked->fixed.points.count; origin++) {
    question_costs(asked, origin, made->costs[origin]);
    made->loads[origin] = test_between(&seed, 0, 9) == 0
                              ? INFINITY
                              : test_between(&seed, 0, 8) * (asked->weights ? 1.5 : 0.5);
  }
  for (size_t i = 0; has_loads && i < all_points; i++) {
    asked->weights = asked->weights ? asked->weights : calloc(POINTS, sizeof *asked->weights);
    asked->weights[i] = i >= LOADED_POINTS ? 0 : seed % 2 ? test_between(&seed, 1, 4) : 1;
  }
  asked->leave_out = 0;
  asked->trips = &made->trips;
  made->trips.max_reach = seed % 3 == 0 ? asked->max_reach + 0.25 : -1;
  made->trips.served_by = made->served_by;
  made->trips.site_loads = has_loads ? made->loads : NULL;
  made->trips.fixed_loads = has_loads ? made->loads + all_sites : NULL;
  asked->p = has_loads && asked->p > 2 ? 1 : asked->p;
  asked->q = has_loads && asked->q > 1 ? 1 : asked->q;
}

static void assign_from(median_case *made, size_t point, outcome so_far) {
  size_t count = made->asked.points.points.count;
  if (so_far.missed > made->best.missed ||
      (so_far.missed == made->best.missed && so_far.sum >= made->best.sum)) {
    return;
  }
  if (point == count) {
    made->best = so_far;
    return;
  }
  double weight = weight_in(made, point);
  double nearest = INFINITY;
  for (size_t origin = 0; origin < ORIGINS; origin++) {
    double cost = made->costs[origin][point];
    bool may_serve = made->colors[origin] >= 0 && is_in_reach(made, cost);
    if (may_serve && made->has_loads && weight > 0 && made->rooms[origin] >= weight) {
      made->rooms[origin] -= weight;
      assign_from(made, point + 1, (outcome){so_far.missed, so_far.sum + weight * cost});
      made->rooms[origin] += weight;
    }
    nearest = may_serve && !made->has_loads ? fmin(nearest, cost) : nearest;
  }
  assign_from(made, point + 1,
              isinf(nearest) ? (outcome){so_far.missed + weight, so_far.sum}
                             : (outcome){so_far.missed, so_far.sum + weight * nearest});
}

static bool keeps_alpha_at(const median_case *made, size_t site, int color) {
  const question *asked = &made->asked;
  size_t sites = asked->sites.points.count;
  for (size_t other = 0; other < ORIGINS; other++) {
    const sample *set = other < sites ? &asked->sites : &asked->fixed;
    size_t index = other < sites ? other : other - sites;
    if (made->colors[other] == !color &&
        sample_distance_to(&asked->sites.points, site,
                           (double[]){set->axes[0][index], set->axes[1][index]}) < asked->alpha) {
      return false;
    }
  }
  return true;
}

/* Without loads, spare centers stand on others of their color, or with an alpha of 0 of either. */
static void pick_from(median_case *made, size_t site, int reds, int blues) {
  const question *asked = &made->asked;
  if (site == asked->sites.points.count) {
    bool has_each = (reds > 0) == (asked->p > 0) && (blues > 0) == (asked->q > 0);
    if (made->has_loads ? reds == asked->p && blues == asked->q
                        : has_each || (asked->alpha == 0 && reds + blues > 0)) {
      assign_from(made, 0, (outcome){0, 0});
    }
    return;
  }
  pick_from(made, site + 1, reds, blues);
  for (int color = 0; color < 2; color++) {
    if ((color ? blues < asked->q : reds < asked->p) && keeps_alpha_at(made, site, color)) {
      made->colors[site] = color;
      pick_from(made, site + 1, reds + !color, blues + color);
      made->colors[site] = -1;
    }
  }
}

static void find_best(median_case *made) {
  size_t sites = made->asked.sites.points.count;
  for (size_t origin = 0; origin < ORIGINS; origin++) {
    bool is_fixed = origin >= sites && origin < sites + made->asked.fixed.points.count;
    made->colors[origin] = is_fixed ? (int)made->asked.colors[origin - sites] : -1;
    made->rooms[origin] = made->loads[origin];
  }
  made->best = (outcome){INFINITY, INFINITY};
  pick_from(made, 0, 0, 0);
}

static size_t origin_of(const median_case *made, const redblue_center *center) {
  return center->site + (center->fixed ? made->asked.sites.points.count : 0);
}

static double cost_in_plan(const median_case *made, const redblue_center *center, size_t point) {
  return made->asked.is_anywhere
             ? sample_distance_to(&made->asked.points.points, point, center->coords)
             : made->costs[origin_of(made, center)][point];
}

/* Recomputes what one center serves, and returns its part of the sum. */
static double check_median_center(const median_case *made, const redblue_plan *plan, size_t c,
                                  double served_weight) {
  const question *asked = &made->asked;
  const redblue_center *center = &plan->centers[c];
  double sum = 0;
  double reach = 0;
  size_t served = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    double cost = cost_in_plan(made, center, i);
    uint32_t owner = made->served_by[i];
    CHECK(made->has_loads ||
          (owner == REDBLUE_UNREACHED
               ? !is_in_reach(made, cost * (1 + 1e-9))
               : cost_in_plan(made, &plan->centers[owner], i) <= cost * (1 + 1e-9) + 1e-9));
    served += owner == c;
    served_weight -= owner == c ? weight_in(made, i) : 0;
    sum += owner == c ? weight_in(made, i) * cost : 0;
    reach = fmax(reach, owner == c ? cost : 0);
  }
  CHECK(served == center->served && served_weight == 0 && fabs(center->reach - reach) < 1e-9 &&
        is_in_reach(made, center->reach));
  for (const redblue_center *other = plan->centers;
       other < plan->centers + plan->count && !center->fixed; other++) {
    CHECK(other->color == center->color ||
          sample_distance(&asked->points.points, center->coords, other->coords) >=
              asked->alpha * (1 - 1e-12));
    CHECK(other == center || !made->has_loads || asked->is_anywhere || other->fixed ||
          other->site != center->site);
  }
  return sum;
}

/* Returns whether it is as good as the best on the sites. */
static bool check_median(median_case *made) {
  const question *asked = &made->asked;
  double served_weight[CENTERS];
  redblue_coverage coverage = REDBLUE_COVERAGE_INIT;
  redblue_context context = {0};
  redblue_plan plan;
  coverage.served_weight = served_weight;
  find_best(made);
  redblue_status status = question_call(asked, &context, &plan, &coverage);
  bool is_best = isinf(made->best.sum);
  CHECK(status == REDBLUE_OK || (is_best && !asked->is_anywhere && status >= REDBLUE_IMPOSSIBLE));
  if (status == REDBLUE_OK) {
    double sum = 0;
    for (size_t c = 0; c < plan.count; c++) {
      sum += check_median_center(made, &plan, c, served_weight[c]);
      CHECK(!made->has_loads ||
            served_weight[c] <= (plan.centers[c].site == REDBLUE_NO_SITE
                                     ? made->trips.max_load
                                     : made->loads[origin_of(made, &plan.centers[c])]));
    }
    CHECK(plan.count == (size_t)(asked->p + asked->q) + asked->fixed.points.count);
    CHECK(coverage.covered > 0 ? fabs(made->trips.mean_distance - sum / coverage.covered) < 1e-9
                               : isnan(made->trips.mean_distance));
    CHECK(coverage.uncovered > 0 || asked->is_anywhere
              ? isnan(made->trips.mean_bound)
              : made->trips.mean_bound <= made->best.sum / coverage.covered * (1 + 2e-9) + 1e-12);
    is_best = coverage.uncovered < made->best.missed || (coverage.uncovered == made->best.missed &&
                                                         sum <= made->best.sum * (1 + 1e-6) + 1e-9);
  }
  redblue_plan_free(&context, &plan);
  question_free(&made->asked);
  return is_best;
}

/* Returns how many of a thousand are worse than the best on the sites. */
static size_t count_worse(bool has_loads, bool is_anywhere, uint64_t count) {
  const char *factor = getenv("PROOF_SEEDS");
  size_t worse = 0;
  count *= factor ? strtoull(factor, NULL, 10) : 1;
  for (uint64_t seed = 0; seed < count; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    median_case made;
    make_case(seed, (travel_kind)(seed % (is_anywhere ? BY_ROAD : TRAVEL_KINDS)), has_loads, &made);
    made.asked.is_anywhere = is_anywhere;
    made.trips.max_load = is_anywhere && has_loads ? 3 : -1;
    for (size_t site = 0; is_anywhere && site < made.asked.sites.points.count; site++) {
      made.loads[site] = 3;
    }
    bool counts = made.asked.effort > 0 && !(rb_dev && rb_dev->all_large);
    worse += !check_median(&made) && counts;
  }
  test_note("%zu of %llu are worse", worse, (unsigned long long)count);
  return count > 0 ? 1000 * worse / count : 0;
}

TEST(the_least_average_on_sites_is_found_and_truly_bounded) {
  CHECK(count_worse(false, false, 1600) == 0);
}

TEST(the_least_average_with_loads_is_found_and_truly_bounded) {
  CHECK(count_worse(true, false, 600) <= 5);
}

TEST(the_least_average_anywhere_is_seldom_above_that_on_any_sites) {
  CHECK(count_worse(false, true, 160) <= 20);
  CHECK(count_worse(true, true, 60) <= 50);
}

TEST(the_bounds_on_the_average_of_large_inputs_hold_on_small_ones) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  rb_dev->all_large = true;
  count_worse(false, false, 160);
  count_worse(true, false, 60);
  count_worse(false, true, 30);
  rb_dev->all_large = false;
}

/* Ten tenths add up to more than 1, though not in floating point. */
TEST(a_load_is_never_exceeded_by_a_rounding) {
  const struct {
    double weight, load;
    size_t fit;
  } cases[] = {{0.1, 1, 9},   {0.1, 0.1, 1},  {0.25, 1, 4},
               {0.1, 0.3, 2}, {0.3, 0.61, 2}, {1e-300, 3.5e-300, 3}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    uint64_t seed = i;
    redblue_trips trips = REDBLUE_TRIPS_INIT;
    question asked = {sample_uniform(&seed, 12, 2), sample_uniform(&seed, 3, 2), .p = 1,
                      .effort = 1, .trips = &trips};
    question_add_weights(&asked, &seed, 1);
    for (size_t point = 0; point < 12; point++) {
      asked.weights[point] = cases[i].weight;
    }
    trips.max_load = cases[i].load;
    redblue_context context = {0};
    redblue_plan plan;
    test_note("case %zu", i);
    CHECK(question_call(&asked, &context, &plan, NULL) == REDBLUE_OK &&
          plan.centers[0].served == cases[i].fit);
    redblue_plan_free(&context, &plan);
    question_free(&asked);
  }
}

TEST(the_least_average_can_be_stopped_anywhere_without_a_leak) {
  for (uint64_t seed = 0; seed < 32; seed++) {
    median_case made;
    make_case(seed, (travel_kind)(seed % TRAVEL_KINDS), seed & 4, &made);
    made.asked.is_anywhere = seed % TRAVEL_KINDS < BY_ROAD && seed & 8;
    if (rb_dev) {
      rb_dev->all_large = seed & 16;
    }
    check_stops_cleanly((solver_call){.asked = &made.asked}, 10);
    question_free(&made.asked);
  }
  if (rb_dev) {
    rb_dev->all_large = false;
  }
}
