/* The lower bound from the inside. A call never tries to prove more than its own best radius, so
 * with a good plan in hand a false proof cannot show. Here the bounds get only the construction. */
#include "anywhere/bound/bound.h"
#include "anywhere/bound/fractional.h"
#include "anywhere/bound/packing.h"
#include "anywhere/layout/construct.h"
#include "approx_check.h"
#include "plan/plan.h"
#include "test.h"
#include "unsolved.h"

#include <math.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static double bound_without_search(const redblue_problem *problem, const redblue_centers *fixed) {
  unsolved made;
  rb_anywhere *anywhere = &made.anywhere;
  rb_traversal traversal;
  rb_packing packing;
  double bound = NAN;
  if (unsolved_begin(*problem, fixed, &made) && rb_farthest_first(anywhere, 0, 0, &traversal) &&
      rb_construct(anywhere, &traversal) && rb_packing_begin(&made.all, &packing)) {
    anywhere->deadline = rb_deadline_in(&made.job, 200000);
    rb_bound_by_fixed(&made.all);
    rb_bound_by_ball(&made.all);
    rb_bound_by_witnesses(&packing);
    anywhere->deadline = rb_deadline_in(&made.job, 2000000);
    rb_bound_by_fractions(&made.all, &packing.witnesses);
    bound = rb_proven_radius(anywhere);
  }
  unsolved_end(&made);
  return bound;
}

/* Two pairs of points need a new center each. The points between them are near enough to chain them
 * into one color, but fixed centers serve those, and they need not keep alpha from each other. */
TEST(no_chain_of_one_color_runs_through_what_fixed_centers_serve) {
  sample points = sample_new(6, 1, (double[]){-1, 1, 4, 6, 9, 11});
  sample stores = sample_new(2, 1, (double[]){4, 6});
  redblue_centers fixed = {stores.points, alternating_colors(REDBLUE_RED)};
  redblue_problem problem = {points.points, 1, 1, 6, REDBLUE_FAST};
  CHECK_NEAR(bound_without_search(&problem, &fixed), 1, 1e-9);
  CHECK_NEAR(solve_and_check(&problem, &(redblue_options){1, .fixed = &fixed}).radius, 1, 1e-9);
  sample_free(&points);
  sample_free(&stores);
}

/* With points all the way between them the two ends do share a color, so one center serves both. */
TEST(a_chain_of_points_proves_that_only_one_color_can_serve) {
  sample points = sample_new(11, 1, (double[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
  CHECK_NEAR(bound_without_search(&(redblue_problem){points.points, 1, 1, 20, REDBLUE_FAST}, NULL),
             5, 1e-9);
  sample_free(&points);
}

/* Of a pentagon's corners only two can be witnesses once a disk spans a side. Until it spans a
 * diagonal each corner can have a multiplier of a half, and those add up to more than two centers.
 */
TEST(multipliers_prove_what_witnesses_cannot) {
  sample corners = sample_new(5, 2, NULL);
  for (int i = 0; i < 5; i++) {
    corners.axes[0][i] = cos(acos(-1) * 0.4 * i);
    corners.axes[1][i] = sin(acos(-1) * 0.4 * i);
  }
  double bound =
      bound_without_search(&(redblue_problem){corners.points, 2, 0, 0, REDBLUE_FAST}, NULL);
  CHECK(bound > 0.85 && bound <= sin(acos(-1) * 0.4));
  sample_free(&corners);
}

TEST(no_bound_passes_a_plan_that_the_search_finds) {
  for (uint64_t round = 0; round < 300; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int dims = test_between(&seed, 1, 2);
    sample points = sample_integers(&seed, (size_t)test_between(&seed, 4, 12), dims, 30);
    sample stores = sample_integers(&seed, (size_t)test_between(&seed, 0, 3), dims, 30);
    redblue_centers fixed = {stores.points, alternating_colors(REDBLUE_RED)};
    redblue_problem problem = {points.points, .p = test_between(&seed, 1, 2)};
    problem.q = test_between(&seed, 0, 2);
    problem.alpha = test_between(&seed, 0, 20);
    outcome plan = solve_and_check(&problem, &(redblue_options){1, .fixed = &fixed});
    rb_dev->all_large = round % 2; /* which leaves disks out of the list that is priced */
    CHECK(at_most(bound_without_search(&problem, &fixed), plan.radius));
    rb_dev->all_large = false;
    sample_free(&points);
    sample_free(&stores);
  }
}

/* Clamps a bound to a radius of 1. */
static double clamped(double bound) {
  redblue_plan plan = {.lower_bound = bound};
  rb_plan_clamp_bound(&(redblue_problem){.alpha = 3}, 1, &plan);
  return plan.lower_bound;
}

enum { ABORTED = 42 };

static void exit_as_aborted(int number) {
  (void)number;
  _exit(ABORTED);
}

TEST(a_bound_is_clamped_within_rounding_and_fails_an_assert_beyond) {
  CHECK(clamped(0.5) == 0.5 && clamped(1 + 1e-15) == 1);
  pid_t child = fork();
  if (child == 0) {
    close(STDERR_FILENO);
    (void)signal(SIGABRT, exit_as_aborted);
    clamped(1 + 1e-9);
    _exit(0);
  }
  int status = 0;
  REQUIRE(child > 0 && waitpid(child, &status, 0) == child);
  CHECK(WIFEXITED(status) && WEXITSTATUS(status) == ABORTED);
}
