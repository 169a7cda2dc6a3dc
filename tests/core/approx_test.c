/* Properties of redblue_approx with centers anywhere, on seeded random inputs. */
#include "approx_check.h"
#include "line_oracle.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static redblue_problem random_problem(uint64_t *seed, const sample *set, int most_alpha) {
  int p = test_between(seed, 0, 4);
  int q = test_between(seed, p == 0, 4);
  return (redblue_problem){set->points, p, q, test_between(seed, 0, most_alpha), REDBLUE_FAST};
}

TEST(construction_brackets_the_optimum_in_one_dimension) {
  int relaxed = 0;
  for (uint64_t round = 0; round < 4000; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 1, 9), 1, 60);
    redblue_problem problem = random_problem(&seed, &set, 40);
    double optimum = oracle_line_radius(&problem);
    outcome plan = solve_and_check(&problem, &(redblue_options){.strict = round % 4 == 0});
    CHECK(plan.status == REDBLUE_OK && at_most(plan.lower_bound, optimum));
    CHECK(plan.separation < problem.alpha || at_most(optimum, plan.radius));
    relaxed += plan.separation < problem.alpha;
    sample_free(&set);
  }
  CHECK(relaxed <= 4);
}

/* An empty set of fixed centers keeps the call from handing one dimension to the line solver. */
TEST(search_brackets_and_nears_the_optimum_in_one_dimension) {
  enum { ROUNDS = 300 };
  int optimal = 0;
  for (uint64_t round = 0; round < ROUNDS; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 1, 10), 1, 60);
    redblue_problem problem = random_problem(&seed, &set, 40);
    double optimum = oracle_line_radius(&problem);
    outcome plan = solve_and_check(
        &problem, &(redblue_options){1, .fixed = &(redblue_centers){.colors = NULL}});
    CHECK(plan.status == REDBLUE_OK);
    CHECK(at_most(plan.lower_bound, optimum) && at_most(optimum, plan.radius));
    optimal += plan.radius <= optimum * 1.0001;
    CHECK_NEAR(solve_and_check(&problem, &(redblue_options){.effort = 1}).radius, optimum, 1e-9);
    sample_free(&set);
  }
  CHECK(optimal >= ROUNDS * 98 / 100);
}

enum { MOST_POINTS = 8 };

static double reach_from(const sample *set, unsigned subset, double x, double y) {
  double reach = 0;
  for (size_t i = 0; i < set->points.count; i++) {
    reach = subset >> i & 1 ? fmax(reach, hypot(set->axes[0][i] - x, set->axes[1][i] - y)) : reach;
  }
  return reach;
}

/* The smallest circle around a subset is that of a diameter or of a triangle. */
static double smallest_circle(const sample *set, unsigned subset) {
  const double *x = set->axes[0];
  const double *y = set->axes[1];
  double least = INFINITY;
  for (size_t i = 0; i < set->points.count; i++) {
    for (size_t j = 0; j <= i; j++) {
      double u[] = {x[j] - x[i], y[j] - y[i]};
      least = fmin(least, reach_from(set, subset, x[i] + u[0] / 2, y[i] + u[1] / 2));
      for (size_t l = 0; l < j; l++) {
        double v[] = {x[l] - x[i], y[l] - y[i]};
        double uu = u[0] * u[0] + u[1] * u[1];
        double vv = v[0] * v[0] + v[1] * v[1];
        double area = 2 * (u[0] * v[1] - u[1] * v[0]);
        if (area != 0) {
          least = fmin(least, reach_from(set, subset, x[i] + (v[1] * uu - u[1] * vv) / area,
                                         y[i] + (u[0] * vv - v[0] * uu) / area));
        }
      }
    }
  }
  return least;
}

/* The plain k-center optimum, over every way to share out the points. */
static double best_partition(const double *circles, unsigned left, int centers) {
  double best = circles[left];
  for (unsigned part = left; centers > 1 && part > 0; part = (part - 1) & left) {
    best = fmin(best, fmax(circles[part], best_partition(circles, left & ~part, centers - 1)));
  }
  return best;
}

TEST(search_finds_the_k_center_optimum_of_small_planar_sets) {
  for (uint64_t round = 0; round < 150; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 4, MOST_POINTS), 2, 30);
    unsigned all = (1U << set.points.count) - 1;
    double circles[1 << MOST_POINTS] = {0};
    for (unsigned subset = 1; subset <= all; subset++) {
      circles[subset] = smallest_circle(&set, subset);
    }
    redblue_problem problem = {set.points, 1, test_between(&seed, 0, 2), 0, REDBLUE_FAST};
    double optimum = best_partition(circles, all, 1 + problem.q);
    outcome plan = solve_and_check(&problem, &(redblue_options){.effort = 1});
    CHECK(at_most(plan.lower_bound, optimum));
    CHECK_NEAR(plan.radius, optimum, 1e-6);
    sample_free(&set);
  }
}

/* Every plan with the full alpha tests every bound, so the runs at different efforts check each
 * other. */
static void check_efforts(const redblue_problem *problem, bool strict, int most_effort) {
  outcome before = {0};
  for (int effort = 0; effort <= most_effort; effort++) {
    outcome plan = solve_and_check(problem, &(redblue_options){.effort = effort, .strict = strict});
    REQUIRE(plan.status == REDBLUE_OK);
    if (effort > 0 && before.separation >= problem->alpha) {
      CHECK(plan.separation >= problem->alpha && plan.radius <= before.radius);
    }
    CHECK(plan.separation < problem->alpha || at_most(before.lower_bound, plan.radius));
    before = plan;
  }
}

TEST(more_effort_is_never_worse_in_any_dimension) {
  for (uint64_t round = 0; round < 120; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int dims = test_between(&seed, 2, round % 3 ? 3 : 9);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 1, 20), dims, 20);
    redblue_problem problem = random_problem(&seed, &set, 30);
    check_efforts(&problem, round % 2, 3);
    sample_free(&set);
  }
}

/* Decimals make the line solver's optimum and an equally good construction differ by rounding. */
TEST(more_effort_is_never_worse_on_decimals_in_one_dimension) {
  sample set = sample_new(
      6, 1, (double[]){2.8000000000000003, 1.3, 5.7, 6, 3.3000000000000003, 2.3000000000000003});
  check_efforts(&(redblue_problem){set.points, 3, 0, 0, REDBLUE_FAST}, false, 1);
  sample_free(&set);
  set = sample_new(3, 1, (double[]){1000000000.1, 1e9, 1000000000.2});
  check_efforts(&(redblue_problem){set.points, 1, 1, 0.30000000000000004, REDBLUE_FAST}, true, 1);
  sample_free(&set);
}

TEST(more_effort_is_never_worse_on_the_globe) {
  const double places[][3] = {{0, 0, 180}, {180, 10, 5}, {30, 88, 4}, {-70, -90, 1}, {2, 48, 1e-3}};
  for (uint64_t round = 0; round < 60; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    const double *place = places[round % 5];
    sample set =
        sample_globe(&seed, (size_t)test_between(&seed, 1, 25), place[0], place[1], place[2]);
    redblue_problem problem = random_problem(&seed, &set, 110);
    problem.alpha *= place[2];
    check_efforts(&problem, false, 2);
    sample_free(&set);
  }
}

/* Tight rings far apart: the optimum is a ring's radius, with a center in the middle of each. */
TEST(search_finds_planted_clusters_among_many_points) {
  enum { RINGS = 12, EACH = 500 };
  sample set = sample_new((size_t)RINGS * EACH, 2, NULL);
  for (int i = 0; i < RINGS * EACH; i++) {
    int ring = i % RINGS;
    int row = ring / 4;
    int place = i / RINGS;
    set.axes[0][i] = 10 * (ring % 4) + cos(place * 2 * acos(-1) / EACH);
    set.axes[1][i] = 10 * row + sin(place * 2 * acos(-1) / EACH);
  }
  redblue_problem problem = {set.points, 7, 5, 9.5, REDBLUE_FAST};
  outcome plan = solve_and_check(&problem, &(redblue_options){.effort = 1});
  CHECK_NEAR(plan.radius, 1, 1e-6);
  CHECK(plan.separation >= 9.5 && plan.idle == 0);
  sample_free(&set);
}

/* Whether a center of a color could stand on a point that has no center on it yet. */
static bool could_help(const redblue_problem *problem, const redblue_plan *plan,
                       redblue_color color, size_t point) {
  for (size_t c = 0; c < plan->count; c++) {
    double distance = sample_distance_to(&problem->points, point, plan->centers[c].coords);
    if (distance == 0 ||
        (plan->centers[c].color != color && distance < problem->alpha * 1.000001)) {
      return false;
    }
  }
  return true;
}

TEST(a_center_is_idle_only_if_it_cannot_help) {
  int idle = 0;
  for (uint64_t round = 0; round < 400; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 2, 16), 2, 30);
    redblue_problem problem = random_problem(&seed, &set, 40);
    redblue_context context = {0};
    redblue_plan plan;
    CHECK(redblue_approx(&context, &problem, &(redblue_options){.effort = (int)round % 2}, &plan) ==
          REDBLUE_OK);
    for (size_t c = 0; c < plan.count; c++) {
      idle += plan.centers[c].served == 0;
      for (size_t i = 0; plan.centers[c].served == 0 && i < set.points.count; i++) {
        CHECK(!could_help(&problem, &plan, plan.centers[c].color, i));
      }
    }
    redblue_plan_free(&context, &plan);
    sample_free(&set);
  }
  CHECK(idle > 100);
}

/* Fills fresh memory with the byte that `user` points to. */
static void *allocate_dirty(void *user, size_t size) {
  void *memory = malloc(size);
  return memory ? memset(memory, *(unsigned char *)user, size) : NULL;
}

static void check_same_plans(const redblue_plan *one, const redblue_plan *other) {
  REQUIRE(one->count > 0 && one->count == other->count);
  CHECK(one->radius == other->radius && one->separation == other->separation);
  CHECK(one->lower_bound == other->lower_bound);
  for (size_t c = 0; c < one->count; c++) {
    const redblue_center *a = &one->centers[c];
    const redblue_center *b = &other->centers[c];
    CHECK(a->color == b->color && a->site == b->site && a->served == b->served);
    for (int axis = 0; axis < one->dims; axis++) {
      CHECK(a->coords[axis] == b->coords[axis]);
    }
  }
}

TEST(the_same_input_gives_the_same_plan_whatever_memory_held_before) {
  uint64_t seed = 3;
  sample set = sample_uniform(&seed, 60, 2);
  redblue_problem problem = {set.points, 3, 2, 0.5, REDBLUE_FAST};
  redblue_centers fixed = {set.points, alternating_colors(REDBLUE_RED)};
  fixed.places.count = 1;
  const redblue_options kinds[] = {{.effort = 1}, {1, .sites = &set.points}, {1, .fixed = &fixed}};
  unsigned char bytes[] = {0, 0xff};
  redblue_context contexts[] = {{allocate_dirty, .user = &bytes[0]},
                                {allocate_dirty, .user = &bytes[1]}};
  for (size_t kind = 0; kind < 3; kind++) {
    redblue_plan plans[2];
    for (size_t run = 0; run < 2; run++) {
      CHECK(redblue_approx(&contexts[run], &problem, &kinds[kind], &plans[run]) == REDBLUE_OK);
    }
    check_same_plans(&plans[0], &plans[1]);
    redblue_plan_free(&contexts[0], &plans[0]);
    redblue_plan_free(&contexts[1], &plans[1]);
  }
  sample_free(&set);
}
