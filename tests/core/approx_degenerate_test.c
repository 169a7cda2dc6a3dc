/* redblue_approx on each degenerate input, at effort 0 and with the search. */
#include "approx_check.h"
#include "test.h"

#include <math.h>
#include <string.h>

#define EARTH_KM (REDBLUE_EARTH_RADIUS / 1000)

/* Solves at efforts 0 and 1, checks that both keep alpha, and returns the second. */
static outcome solve_rows(const double *rows, size_t count, double globe, int p, int q,
                          double alpha) {
  sample set = sample_new(count, 2, rows);
  set.points.globe_radius = globe;
  redblue_problem problem = {set.points, p, q, alpha, REDBLUE_FAST};
  outcome plan = {0};
  for (int effort = 0; effort < 2; effort++) {
    plan = solve_and_check(&problem, &(redblue_options){.effort = effort});
    CHECK(plan.status != REDBLUE_OK || plan.separation >= alpha);
  }
  sample_free(&set);
  return plan;
}

static const double square[] = {0, 0, 6, 0, 0, 8, 6, 8};

TEST(approx_of_no_points_has_no_centers) {
  redblue_context context = {0};
  redblue_plan plan;
  redblue_problem problem = {{.dims = 2}, 2, 2, 1, REDBLUE_FAST};
  CHECK(redblue_approx(&context, &problem, NULL, &plan) == REDBLUE_OK && plan.count == 0);
}

TEST(approx_of_one_point_parks_the_other_color_at_alpha) {
  outcome plan = solve_rows((double[]){3, 4}, 1, 0, 2, 2, 10);
  CHECK(plan.radius == 0 && plan.idle == 3);
  CHECK_NEAR(plan.separation, 10, 1e-9);
  plan = solve_rows((double[]){2.351234567891234, 48.85987654321987}, 1, EARTH_KM, 1, 1, 10);
  CHECK(plan.radius == 0);
  CHECK_NEAR(plan.separation, 10, 1e-9);
}

TEST(approx_of_equal_points_has_radius_zero) {
  static double rows[2 * 500];
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
    rows[i] = 7;
  }
  outcome plan = solve_rows(rows, 500, 0, 3, 2, 1);
  CHECK(plan.radius == 0 && plan.idle == 4);
}

TEST(approx_with_more_centers_than_points_stands_on_them) {
  outcome plan = solve_rows(square, 4, 0, 3, 3, 8);
  CHECK(plan.radius == 0 && plan.idle == 2);
}

TEST(approx_with_one_color_or_no_alpha_is_plain_k_center) {
  CHECK_NEAR(solve_rows(square, 4, 0, 0, 2, 100).radius, 3, 1e-12);
  CHECK(isinf(solve_rows(square, 4, 0, 2, 0, 100).separation));
  CHECK_NEAR(solve_rows((double[]){0, 0, 1e-200, 0}, 2, 0, 1, 0, 1e150).radius, 5e-201, 1e-12);
  CHECK_NEAR(solve_rows(square, 4, 0, 1, 1, 0).radius, 3, 1e-12);
  outcome plan = solve_rows((double[]){0, 0, 8, 0, 4, 8}, 3, 0, 1, 0, 0);
  CHECK_NEAR(plan.radius, 5, 1e-9);
  CHECK_NEAR(plan.lower_bound, 5, 1e-9);
}

TEST(approx_pushes_centers_off_the_points_to_keep_alpha) {
  CHECK_NEAR(solve_rows((double[]){0, 0, 8, 0}, 2, 0, 1, 1, 10).radius, 1, 1e-6);
  CHECK(solve_rows((double[]){0, 0, 6, 8}, 2, 0, 1, 1, 10).radius == 0);
}

TEST(approx_with_alpha_far_beyond_the_data_uses_the_larger_color) {
  const double alphas[] = {1e3, 1e20, 1e150, 1e300, 1.7e308};
  for (size_t i = 0; i < sizeof alphas / sizeof *alphas; i++) {
    test_note("alpha %g", alphas[i]);
    outcome plan = solve_rows(square, 4, 0, 1, 2, alphas[i]);
    CHECK(plan.status == REDBLUE_OK && plan.idle == 1);
    CHECK_NEAR(plan.radius, 3, 1e-9);
    CHECK_NEAR(plan.lower_bound, 3, 1e-9);
  }
}

TEST(approx_is_at_home_at_any_shift_and_scale) {
  const double changes[][2] = {{1e9, 1}, {0, 1e100}, {0, 1e-100}, {0, 1e149}, {0, 1e-300}};
  for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
    double scale = changes[i][1];
    double rows[8];
    for (size_t j = 0; j < 8; j++) {
      rows[j] = changes[i][0] + square[j] * scale;
    }
    test_note("shift %g, scale %g", changes[i][0], scale);
    /* The centers stand 1 outside the short sides. */
    CHECK_NEAR(solve_rows(rows, 4, 0, 1, 1, 10 * scale).radius, sqrt(10) * scale, 1e-5);
  }
}

/* The points are a hair under alpha apart, and no double lies where the optimum would. */
TEST(approx_keeps_its_ratio_when_the_optimum_is_below_the_last_digit) {
  for (int dims = 1; dims <= 2; dims++) {
    sample set = sample_new(2, dims, NULL);
    set.axes[0][0] = 100.4;
    set.axes[0][1] = 100.7;
    redblue_problem problem = {set.points, 1, 1, 0.3, REDBLUE_FAST};
    CHECK(solve_and_check(&problem, &(redblue_options){.effort = 1}).radius < 1e-12);
    CHECK(solve_and_check(&problem, &(redblue_options){1, true, NULL, NULL}).radius < 1e-12);
    sample_free(&set);
  }
}

TEST(approx_spans_the_date_line_and_the_poles) {
  double degree = EARTH_KM * acos(-1) / 180;
  CHECK_NEAR(solve_rows((double[]){179, 0, -179, 0}, 2, EARTH_KM, 1, 0, 0).radius, degree, 1e-9);
  CHECK_NEAR(solve_rows((double[]){359, 0, 1, 0}, 2, EARTH_KM, 1, 0, 0).radius, degree, 1e-9);
  const double ring[] = {0, 89, 120, 89, -120, 89};
  CHECK_NEAR(solve_rows(ring, 3, EARTH_KM, 1, 1, 5000).radius, degree, 1e-9);
  CHECK(solve_rows((double[]){10, 90, -50, 90, 0, -90}, 3, EARTH_KM, 1, 1, 20000).radius == 0);
}

TEST(approx_keeps_alpha_up_to_half_the_globe_and_refuses_more) {
  const double cities[] = {2, 48, -74, 40, 151, -33, 18, -34};
  double half = EARTH_KM * acos(-1);
  CHECK(solve_rows(cities, 4, EARTH_KM, 2, 2, 19000).status == REDBLUE_OK);
  CHECK(solve_rows(cities, 4, EARTH_KM, 2, 2, half).status == REDBLUE_OK);
  outcome plan = solve_rows(cities, 4, EARTH_KM, 2, 2, half * 1.000001);
  CHECK(plan.status == REDBLUE_IMPOSSIBLE && strstr(plan.message, "alpha"));
  CHECK(solve_rows(cities, 4, EARTH_KM, 2, 0, 2 * half).status == REDBLUE_OK);
}

TEST(approx_names_the_argument_that_is_wrong) {
  CHECK(strstr(solve_rows(square, 4, 0, -1, 2, 1).message, "p must"));
  CHECK(strstr(solve_rows(square, 4, 0, 0, 0, 1).message, "p + q must be at least 1"));
  CHECK(strstr(solve_rows(square, 4, 0, 9000, 1001, 1).message, "p + q must be at most 10000"));
  CHECK(strstr(solve_rows(square, 4, 0, 1, 1, NAN).message, "alpha must"));
  CHECK(strstr(solve_rows((double[]){0, 0, 1, NAN}, 2, 0, 1, 1, 1).message, "points row 2"));
}
