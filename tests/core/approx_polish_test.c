/* The first and the last steps of the search, which the radius of a typical plan does not show. */
#include "approx_check.h"
#include "base/lbfgs.h"
#include "test.h"

#include <math.h>

/* A border costs more than the few blues are worth, so the reds alone do as well as anything. */
TEST(a_wide_alpha_is_no_worse_than_the_larger_color_alone) {
  uint64_t seed = 2;
  sample set = sample_uniform(&seed, 100, 2);
  redblue_options options = {.effort = 1};
  outcome alone = solve_and_check(&(redblue_problem){set.points, 12, 0, 0, REDBLUE_FAST}, &options);
  outcome both =
      solve_and_check(&(redblue_problem){set.points, 12, 3, 0.8, REDBLUE_FAST}, &options);
  CHECK(both.radius <= alone.radius * 1.02);
  sample_free(&set);
}

/* Two centers stand alpha apart on the x-axis. Each has two points at a distance of 1, one on
 * either side of the axis and both toward the other center. Only moving closer would help. */
TEST(centers_that_alpha_pushes_apart_are_exact_to_many_digits) {
  uint64_t seed = 1;
  for (int round = 0; round < 6; round++) {
    sample set = sample_new(4, 2, NULL);
    for (int i = 0; i < 4; i++) {
      double angle = 0.5 + test_uniform(&seed);
      set.axes[0][i] = i < 2 ? cos(angle) : 6 - cos(angle);
      set.axes[1][i] = i % 2 ? sin(angle) : -sin(angle);
    }
    redblue_problem problem = {set.points, 1, 1, 6, REDBLUE_FAST};
    CHECK_NEAR(solve_and_check(&problem, &(redblue_options){.effort = 1}).radius, 1, 1e-8);
    sample_free(&set);
  }
}

/* Two points far off decide the radius. The other center has a disk of radius 1 to serve, with only
 * four points on its rim. */
TEST(a_center_with_slack_stands_in_the_middle_of_all_its_points) {
  enum { IN_DISK = 2000 };
  uint64_t seed = 1;
  sample set = sample_uniform(&seed, IN_DISK + 2, 2);
  for (size_t i = 0; i < IN_DISK; i++) {
    double angle = 7 * set.axes[0][i];
    double length = i % 500 == 0 ? 1 : 0.999 * sqrt(set.axes[1][i]);
    angle = i % 500 == 0 ? acos(0) * (double)i / 500 + 0.3 : angle;
    set.axes[0][i] = length * cos(angle);
    set.axes[1][i] = length * sin(angle);
  }
  set.axes[0][IN_DISK] = 100;
  set.axes[0][IN_DISK + 1] = 110;
  redblue_context context = {0};
  redblue_plan plan;
  if (CHECK(redblue_approx(&context, &(redblue_problem){set.points, 2, 0, 0, REDBLUE_FAST}, NULL,
                           &plan) == REDBLUE_OK)) {
    CHECK_NEAR(fmin(plan.centers[0].reach, plan.centers[1].reach), 1, 1e-9);
  }
  redblue_plan_free(&context, &plan);
  sample_free(&set);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the minimiser fixes the signature */
static double rosenbrock(void *user, double *x, double *gradient) {
  (void)user;
  double off_valley = x[1] - x[0] * x[0];
  gradient[0] = -2 * (1 - x[0]) - 400 * x[0] * off_valley;
  gradient[1] = 200 * off_valley;
  return (1 - x[0]) * (1 - x[0]) + 100 * off_valley * off_valley;
}

/* Steepest descent takes thousands of steps along this valley. */
TEST(lbfgs_follows_a_narrow_valley_in_few_steps) {
  redblue_context context = {0};
  rb_job job = rb_job_begin(&context);
  double x[] = {0, 0};
  rb_lbfgs lbfgs = {2, rosenbrock, .first_step = 1e-3, .most_steps = 60, .deadline = UINT64_MAX};
  CHECK(rb_lbfgs_minimize(&job, &lbfgs, x) < 1e-12);
  CHECK(rb_job_end(&job) == REDBLUE_OK);
}
