/* redblue_approx with sites and fixed centers, against trying every plan. */
#include "approx_check.h"
#include "test.h"

#include <math.h>
#include <string.h>

enum { MOST_CENTERS = 8 };

typedef struct trial_plan {
  const redblue_problem *problem;
  const redblue_points *sites;
  double coords[MOST_CENTERS][3];
  redblue_color colors[MOST_CENTERS];
} trial_plan;

static void stand_on(trial_plan *plan, size_t center, const redblue_points *places, size_t index) {
  for (int a = 0; a < places->dims; a++) {
    plan->coords[center][a] = places->axes[a][index];
  }
}

static double radius_of(const trial_plan *plan, size_t count) {
  double radius = 0;
  for (size_t i = 0; i < plan->problem->points.count; i++) {
    double least = INFINITY;
    for (size_t c = 0; c < count; c++) {
      least = fmin(least, sample_distance_to(&plan->problem->points, i, plan->coords[c]));
    }
    radius = fmax(radius, least);
  }
  return radius;
}

/* The best radius with the first `count` centers as they are; INFINITY if alpha cannot be kept. */
static double best_completion(trial_plan *plan, size_t count, int reds, int blues) {
  if (reds + blues == 0) {
    return radius_of(plan, count);
  }
  double best = INFINITY;
  plan->colors[count] = reds > 0 ? REDBLUE_RED : REDBLUE_BLUE;
  for (size_t site = 0; site < plan->sites->count; site++) {
    stand_on(plan, count, plan->sites, site);
    bool legal = true;
    for (size_t c = 0; c < count; c++) {
      double distance = sample_distance_to(plan->sites, site, plan->coords[c]);
      legal &=
          plan->colors[c] == plan->colors[count] || distance >= plan->problem->alpha * (1 - 1e-14);
    }
    if (legal) {
      best = fmin(best, best_completion(plan, count + 1, reds - (reds > 0), blues - (reds == 0)));
    }
  }
  return best;
}

static double optimum_on(const redblue_points *sites, const redblue_problem *problem,
                         const redblue_centers *fixed) {
  trial_plan plan = {.problem = problem, .sites = sites};
  for (size_t c = 0; c < fixed->places.count; c++) {
    stand_on(&plan, c, &fixed->places, c);
    plan.colors[c] = fixed->colors[c];
  }
  return best_completion(&plan, fixed->places.count, problem->p, problem->q);
}

typedef struct site_case {
  sample points, sites, stores;
  redblue_problem problem;
  redblue_centers fixed;
} site_case;

static sample random_places(uint64_t *seed, int least, int most, uint64_t kind) {
  size_t count = (size_t)test_between(seed, least, most);
  return kind == 0 ? sample_globe(seed, count, 180, 60, 0.15)
                   : sample_integers(seed, count, (int)kind, 20);
}

static site_case random_case(uint64_t seed) {
  uint64_t kind = seed % 4; /* the globe, or that many dimensions */
  site_case test = {.points = random_places(&seed, 1, 12, kind)};
  test.sites = random_places(&seed, 1, 7, kind);
  test.stores = random_places(&seed, 0, test_between(&seed, 0, 3), kind);
  int p = test_between(&seed, 0, 2);
  int q = test_between(&seed, p == 0 && test.stores.points.count == 0, 2);
  test.problem =
      (redblue_problem){test.points.points, p, q, test_between(&seed, 0, 18), REDBLUE_FAST};
  test.fixed = (redblue_centers){
      test.stores.points, alternating_colors(test_random(&seed) % 2 ? REDBLUE_RED : REDBLUE_BLUE)};
  return test;
}

static void free_case(site_case *test) {
  sample_free(&test->points);
  sample_free(&test->sites);
  sample_free(&test->stores);
}

TEST(sites_bracket_the_optimum_and_refuse_only_the_impossible) {
  int solved = 0;
  int optimal = 0;
  int impossible = 0;
  for (uint64_t round = 0; round < 1500; round++) {
    test_note("seed %d", (int)round);
    site_case test = random_case(round);
    double optimum = optimum_on(&test.sites.points, &test.problem, &test.fixed);
    for (int effort = 0; effort < 2; effort++) {
      redblue_options options = {effort, false, &test.sites.points, &test.fixed};
      outcome plan = solve_and_check(&test.problem, &options);
      CHECK(plan.status == (isinf(optimum) ? REDBLUE_IMPOSSIBLE : REDBLUE_OK));
      CHECK(isinf(optimum) ||
            (at_most(plan.lower_bound, optimum) && at_most(optimum, plan.radius)));
      optimal += effort == 1 && !isinf(optimum) && at_most(plan.radius, optimum);
    }
    *(isinf(optimum) ? &impossible : &solved) += 1;
    free_case(&test);
  }
  CHECK(impossible > 100 && solved > 500 && optimal >= solved * 99 / 100);
}

/* Centers that may stand anywhere can stand on the sites, so those plans test the bound. */
TEST(fixed_centers_without_sites_keep_alpha_and_a_true_bound) {
  for (uint64_t round = 0; round < 400; round++) {
    test_note("seed %d", (int)round);
    site_case test = random_case(round);
    double upper = fmin(optimum_on(&test.sites.points, &test.problem, &test.fixed),
                        optimum_on(&test.points.points, &test.problem, &test.fixed));
    outcome built = solve_and_check(&test.problem, &(redblue_options){0, .fixed = &test.fixed});
    outcome plan = solve_and_check(&test.problem, &(redblue_options){1, .fixed = &test.fixed});
    CHECK(built.status == REDBLUE_OK && plan.status == REDBLUE_OK && plan.radius <= built.radius);
    CHECK(at_most(built.lower_bound, fmin(upper, plan.radius)) && at_most(plan.lower_bound, upper));
    free_case(&test);
  }
}

TEST(fixed_centers_alone_are_scored_even_when_too_close) {
  sample points = sample_new(3, 2, (double[]){0, 3, 4, 0, 10, 0});
  sample stores = sample_new(2, 2, (double[]){0, 0, 3, 0});
  redblue_problem problem = {points.points, 0, 0, 100, REDBLUE_FAST};
  redblue_centers fixed = {stores.points, alternating_colors(REDBLUE_RED)};
  outcome plan = solve_and_check(&problem, &(redblue_options){1, .fixed = &fixed});
  CHECK(plan.radius == 7 && plan.lower_bound == 7 && plan.separation == 3);
  sample_free(&points);
  sample_free(&stores);
}

TEST(the_bound_knows_the_ground_that_fixed_centers_forbid) {
  sample point = sample_new(1, 2, (double[]){3, 4});
  sample store = sample_new(1, 2, (double[]){0, 0});
  redblue_options options = {
      1, .fixed = &(redblue_centers){store.points, alternating_colors(REDBLUE_RED)}};
  outcome plan =
      solve_and_check(&(redblue_problem){point.points, 0, 3, 30, REDBLUE_FAST}, &options);
  CHECK(plan.radius == 5 && plan.lower_bound == 5);
  plan = solve_and_check(&(redblue_problem){point.points, 0, 3, 7, REDBLUE_FAST}, &options);
  CHECK_NEAR(plan.radius, 2, 1e-9);
  CHECK_NEAR(plan.lower_bound, 2, 1e-9);
  sample_free(&point);
  sample_free(&store);
}

TEST(far_more_centers_than_sites_do_no_harm) {
  sample set = sample_new(21, 1, NULL);
  for (int i = 0; i < 21; i++) {
    set.axes[0][i] = 1 << i;
  }
  redblue_problem problem = {set.points, 700, 600, 1000, REDBLUE_FAST};
  outcome plan = solve_and_check(&problem, &(redblue_options){1, .sites = &set.points});
  CHECK(plan.radius == 0 && plan.idle == 1300 - 21);
  sample_free(&set);
}

/* A center that stayed put must keep its last digit, or adding a spare would look like a loss. */
TEST(a_spare_is_used_on_the_globe_whatever_the_rounding) {
  sample points = sample_new(
      8, 2, (double[]){179, -1, -180, 2, 180, 0, 178.5, -1, 178.5, -1, 181, -2, 181, -2, 181, 1});
  sample stores = sample_new(3, 2, (double[]){181, 1, 181, -2, 179, -1});
  points.points.globe_radius = stores.points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  redblue_centers fixed = {stores.points, alternating_colors(REDBLUE_RED)};
  redblue_problem problem = {points.points, 3, 0, 400, REDBLUE_FAST};
  redblue_context context = {0};
  redblue_plan plan;
  CHECK(redblue_approx(&context, &problem, &(redblue_options){1, .fixed = &fixed}, &plan) ==
        REDBLUE_OK);
  bool on_the_northern_point = false;
  for (size_t c = 0; c < plan.count; c++) {
    on_the_northern_point |= sample_distance_to(&points.points, 1, plan.centers[c].coords) < 1e-6;
  }
  CHECK(on_the_northern_point);
  redblue_plan_free(&context, &plan);
  sample_free(&points);
  sample_free(&stores);
}

TEST(impossible_plans_say_why) {
  sample sites = sample_new(2, 2, (double[]){0, 0, 3, 4});
  sample store = sample_new(1, 2, (double[]){1, 1});
  redblue_centers fixed = {store.points, alternating_colors(REDBLUE_BLUE)};
  redblue_problem problem = {sites.points, 1, 1, 5, REDBLUE_FAST};
  CHECK(solve_and_check(&problem, &(redblue_options){.sites = &sites.points}).separation == 5);
  outcome plan = solve_and_check(&problem, &(redblue_options){0, false, &sites.points, &fixed});
  CHECK(strstr(plan.message, "no site for a red center is alpha from every fixed blue one"));
  problem.alpha = nextafter(5, 6);
  plan = solve_and_check(&problem, &(redblue_options){.sites = &sites.points});
  CHECK(plan.status == REDBLUE_IMPOSSIBLE && strstr(plan.message, "no two sites are alpha apart"));
  plan = solve_and_check(&problem, &(redblue_options){.sites = &(redblue_points){0}});
  CHECK(plan.status == REDBLUE_IMPOSSIBLE && strstr(plan.message, "sites has no rows"));
  sample_free(&sites);
  sample_free(&store);
}
