/* How good the plans of redblue_approx are, on inputs too large for brute force. The solver is
 * deterministic, so these pass or fail for good. */
#include "approx_check.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- One state's airports ------------------------------------------------------------------- */

enum { MOST_AIRPORTS = 256 };

/* `on_sites` is the optimum with the airports as sites, proven with the HiGHS mixed-integer solver.
 * `anywhere` is the best known without sites, from a search at effort 6. */
static const struct {
  const char *state;
  int p, q;
  double alpha, on_sites, anywhere; /* in km */
} airport_cases[] = {{"OH", 3, 3, 180, 97.811152, 87.225},  {"OH", 5, 2, 150, 83.957060, 71.616},
                     {"GA", 4, 4, 160, 93.326063, 78.439},  {"NY", 3, 2, 250, 128.014351, 115.211},
                     {"FL", 5, 4, 200, 106.377663, 90.412}, {"MN", 4, 3, 240, 133.700713, 111.714},
                     {"OK", 4, 4, 200, 106.129070, 93.108}, {"IL", 3, 3, 220, 116.340793, 99.755}};

enum { AIRPORT_CASES = sizeof airport_cases / sizeof *airport_cases };

/* A row ends with the state, the country, the latitude and the longitude. */
static sample airports_of(const char *state) {
  sample set = sample_new(MOST_AIRPORTS, 2, NULL);
  set.points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  set.points.count = 0;
  char key[16];
  (void)snprintf(key, sizeof key, ",%s,USA,", state);
  FILE *file = fopen("sql/airports.csv", "r");
  for (char row[256]; file && set.points.count < MOST_AIRPORTS && fgets(row, sizeof row, file);) {
    char *at = strstr(row, key);
    if (at) {
      set.axes[1][set.points.count] = strtod(at + strlen(key), &at);
      set.axes[0][set.points.count++] = strtod(at + 1, NULL);
    }
  }
  CHECK(file && fclose(file) == 0 && set.points.count > 50);
  return set;
}

static outcome plan_airports(size_t i, bool as_sites) {
  test_note("%s with p = %d", airport_cases[i].state, airport_cases[i].p);
  sample set = airports_of(airport_cases[i].state);
  redblue_problem problem = {set.points, airport_cases[i].p, airport_cases[i].q,
                             airport_cases[i].alpha, REDBLUE_FAST};
  outcome plan =
      solve_and_check(&problem, &(redblue_options){1, .sites = as_sites ? &set.points : NULL});
  sample_free(&set);
  return plan;
}

TEST(airports_as_sites_get_the_proven_optimum) {
  for (size_t i = 0; i < AIRPORT_CASES; i++) {
    outcome plan = plan_airports(i, true);
    CHECK_NEAR(plan.radius, airport_cases[i].on_sites, 1e-7);
    CHECK(plan.lower_bound <= airport_cases[i].on_sites * (1 + 1e-7));
    CHECK(plan.lower_bound >= airport_cases[i].on_sites * 0.78);
  }
}

TEST(airports_from_anywhere_get_near_the_best_known) {
  double ratios = 0;
  for (size_t i = 0; i < AIRPORT_CASES; i++) {
    outcome plan = plan_airports(i, false);
    CHECK(plan.radius <= airport_cases[i].anywhere * 1.01);
    CHECK(plan.lower_bound <= airport_cases[i].anywhere);
    ratios += airport_cases[i].anywhere / plan.lower_bound;
  }
  CHECK(ratios / AIRPORT_CASES <= 1.07);
}

/* ---- Planted plans -------------------------------------------------------------------------- */

/* `each` points on the rim of each of p + q balls of radius 1, in a cube. Their centers are random
 * but keep alpha, so the optimum is at most 1. The balls overlap, which hides them. */
static sample planted_balls(uint64_t seed, int dims, const redblue_problem *shape, size_t each,
                            double side) {
  size_t balls = (size_t)shape->p + (size_t)shape->q;
  sample centers = sample_new(balls, dims, NULL);
  sample set = sample_new(balls * each, dims, NULL);
  for (size_t ball = 0; ball < balls; ball++) {
    double center[3];
    for (bool legal = false; !legal;) {
      for (int a = 0; a < dims; a++) {
        center[a] = centers.axes[a][ball] = side * test_uniform(&seed);
      }
      legal = true;
      for (size_t other = 0; other < ball; other++) {
        bool rivals = other < (size_t)shape->p && ball >= (size_t)shape->p;
        legal &= sample_distance_to(&centers.points, other, center) > (rivals ? shape->alpha : 1.2);
      }
    }
    for (size_t i = ball * each; i < (ball + 1) * each; i++) {
      double way[3];
      double length = 0;
      for (int a = 0; a < dims; a++) {
        way[a] = test_uniform(&seed) - test_uniform(&seed);
        length += way[a] * way[a];
      }
      for (int a = 0; a < dims; a++) {
        set.axes[a][i] = center[a] + way[a] / sqrt(length);
      }
    }
  }
  sample_free(&centers);
  return set;
}

static outcome plan_planted(int dims, int per_color, double alpha, size_t each, double side) {
  test_note("%d centers of each color in %d dimensions", per_color, dims);
  redblue_problem problem = {.p = per_color, .q = per_color, .alpha = alpha};
  sample set = planted_balls(1, dims, &problem, each, side);
  problem.points = set.points;
  outcome plan = solve_and_check(&problem, &(redblue_options){.effort = 1});
  CHECK(plan.separation >= alpha && at_most(plan.lower_bound, 1));
  sample_free(&set);
  return plan;
}

TEST(planted_plans_are_found_where_alpha_binds) {
  outcome plan = plan_planted(2, 8, 2.5, 6, 8);
  CHECK(plan.radius <= 1.001 && plan.lower_bound >= 0.98);
  plan = plan_planted(3, 8, 1.5, 8, 4);
  CHECK(plan.radius <= 1.01 && plan.lower_bound >= 0.97);
}

/* With a few points to each of many centers, the problem is one of set cover. Swaps without point
 * weighting end about 10% above the bound here. */
TEST(many_centers_among_sparse_points_get_near_the_bound) {
  outcome plan = plan_planted(2, 50, 0, 6, 20);
  CHECK(plan.radius <= 1.05 * plan.lower_bound);
}

/* ---- Effort --------------------------------------------------------------------------------- */

static bool count_poll(void *user) {
  ++*(double *)user;
  return false;
}

/* Returns the radius, and counts the polls, which come at even steps of work. */
static double radius_at_effort(const redblue_problem *problem, int effort, void *polls) {
  redblue_context context = {.cancelled = count_poll, .user = polls};
  redblue_plan plan;
  CHECK(redblue_approx(&context, problem, &(redblue_options){.effort = effort}, &plan) ==
        REDBLUE_OK);
  double radius = plan.radius;
  redblue_plan_free(&context, &plan);
  return radius;
}

/* In so many dimensions no bound is met, so the search takes all the work that it may. */
TEST(two_efforts_more_take_four_times_the_work_and_find_better_plans) {
  int improved = 0;
  for (uint64_t round = 0; round < 3; round++) {
    uint64_t seed = round;
    sample set = sample_uniform(&seed, 50, 12);
    redblue_problem problem = {set.points, 4, 4, 1.1, REDBLUE_FAST};
    double polls[2] = {0};
    improved += radius_at_effort(&problem, 3, &polls[1]) < radius_at_effort(&problem, 1, &polls[0]);
    CHECK_NEAR(polls[1], 4 * polls[0], 0.15);
    sample_free(&set);
  }
  CHECK(improved > 0);
}
