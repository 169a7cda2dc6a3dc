/* redblue_line on great circles. The oracle works on the equator, so tests tilt its input. */
#include "line_check.h"
#include "line_oracle.h"
#include "sample.h"
#include "test.h"

#include <math.h>

#define KM_PER_DEGREE (REDBLUE_EARTH_RADIUS / 1000 * 3.14159265358979323846 / 180)
#define ROUNDING_KM 1e-10

static const double equator[] = {0, 0, 90, 0};

static sample on_globe(size_t count, const double *rows) {
  sample set = sample_new(count, 2, rows);
  set.points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  return set;
}

/* Turns the globe about the axis through (0, 0), and then about the poles. */
static void tilt(double *lon, double *lat, double roll, double turn) {
  const double radian = acos(-1) / 180;
  double x = cos(*lat * radian) * cos(*lon * radian);
  double y = cos(*lat * radian) * sin(*lon * radian);
  double z = sin(*lat * radian);
  double rolled_y = y * cos(roll * radian) - z * sin(roll * radian);
  double rolled_z = y * sin(roll * radian) + z * cos(roll * radian);
  *lon = remainder(atan2(rolled_y, x) / radian + turn, 360);
  *lat = atan2(rolled_z, hypot(x, rolled_y)) / radian;
}

/* Solves a random problem of whole degrees, with longitudes over `spread` and alpha up to
 * `most_alpha`. */
static void check_random_circle(uint64_t seed, int spread, int most_alpha) {
  test_note("seed %d", (int)seed);
  sample set = on_globe((size_t)test_between(&seed, 1, 9), NULL);
  int start = test_between(&seed, -180, 180);
  int height = test_between(&seed, 0, spread / 10);
  for (size_t i = 0; i < set.points.count; i++) {
    set.axes[0][i] = remainder(start + test_between(&seed, 0, spread), 360);
    set.axes[1][i] = test_between(&seed, -height, height);
  }
  int p = test_between(&seed, 1, 3);
  int q = test_between(&seed, p == 1, 3);
  double alpha = (test_between(&seed, 0, most_alpha - 1) + 0.3) * KM_PER_DEGREE;
  redblue_problem problem = {set.points, p, q, alpha, REDBLUE_FAST};
  double optimum = oracle_line_radius(&problem);
  double line[] = {0, 0, test_between(&seed, 1, 179), 0};
  double roll = 15 * test_between(&seed, 0, 23);
  double turn = test_between(&seed, 0, 359);
  tilt(&line[0], &line[1], roll, turn);
  tilt(&line[2], &line[3], roll, turn);
  for (size_t i = 0; i < set.points.count; i++) {
    tilt(&set.axes[0][i], &set.axes[1][i], roll, turn);
  }
  /* The oracle's arccosine cannot tell radii below 10 cm from 0. */
  double radius = line_radius(&problem, line, ROUNDING_KM);
  CHECK(fabs(radius - optimum) <= 1e-9 * optimum + (radius < 1e-8 ? 1e-3 : 0));
  sample_free(&set);
}

TEST(line_matches_brute_force_on_any_great_circle) {
  for (uint64_t seed = 0; seed < 1000; seed++) {
    check_random_circle(seed, 100, seed % 2 ? 60 : 180);
  }
}

TEST(line_matches_brute_force_all_the_way_round) {
  for (uint64_t seed = 0; seed < 2500; seed++) {
    check_random_circle(seed, 360, seed % 2 ? 90 : 180);
  }
}

/* At a quarter of the way round, where the search may start, all spans have one width. */
TEST(line_keeps_the_taller_of_two_points_on_one_meridian) {
  sample set = on_globe(5, (double[]){-105, 15, 135, 60, 135, 0, -105, -60, 135, 15});
  redblue_problem problem = {set.points, 1, 1, 155 * KM_PER_DEGREE, REDBLUE_FAST};
  CHECK_NEAR(line_radius(&problem, equator, ROUNDING_KM), oracle_line_radius(&problem), 1e-9);
  sample_free(&set);
}

TEST(line_serves_a_ring_of_points_with_no_gap) {
  sample set = on_globe(3600, NULL);
  for (size_t i = 0; i < set.points.count; i++) {
    set.axes[0][i] = (double)i / 10;
  }
  redblue_problem problem = {set.points, 4, 5, 1000, REDBLUE_FAST};
  CHECK_NEAR(line_radius(&problem, equator, ROUNDING_KM), 19.95 * KM_PER_DEGREE, 1e-12);
  sample_free(&set);
}

TEST(line_crosses_the_date_line_and_the_poles) {
  sample set = on_globe(2, (double[]){179, 0, -179, 0});
  redblue_problem problem = {set.points, 1, 0, 0, REDBLUE_FAST};
  CHECK_NEAR(line_radius(&problem, equator, ROUNDING_KM), KM_PER_DEGREE, 1e-12);
  sample_free(&set);
  set = on_globe(3, (double[]){20, 88, -160, 88, 77, 90});
  problem.points = set.points;
  CHECK_NEAR(line_radius(&problem, (double[]){20, 0, 0, 90}, ROUNDING_KM), 2 * KM_PER_DEGREE,
             1e-12);
  problem = (redblue_problem){set.points, 2, 2, 500, REDBLUE_FAST};
  CHECK_NEAR(line_radius(&problem, equator, ROUNDING_KM), 90 * KM_PER_DEGREE, 1e-12);
  sample_free(&set);
}

TEST(line_serves_a_pole_of_the_circle_among_other_points) {
  for (uint64_t round = 0; round < 300; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_globe(&seed, 20, 0, 45, 180);
    set.axes[1][0] = 90;
    redblue_problem problem = {set.points, 1, test_between(&seed, 1, 2), 500, REDBLUE_FAST};
    CHECK_NEAR(line_radius(&problem, equator, ROUNDING_KM), 90 * KM_PER_DEGREE, 1e-12);
    sample_free(&set);
  }
}

TEST(line_stands_exactly_on_points_of_the_circle) {
  sample set = on_globe(4, (double[]){11.3, 47.1, 11.3, -3.7, -168.7, 62.9, 11.3, 47.1});
  redblue_problem problem = {set.points, 2, 2, 100, REDBLUE_FAST};
  CHECK(line_radius(&problem, (double[]){11.3, 0, 11.3, 1}, 0) == 0);
  sample_free(&set);
}

TEST(line_keeps_half_the_circumference_and_refuses_more) {
  sample set = on_globe(3, (double[]){10, 1, 12, 0, 14, -1});
  redblue_problem problem = {set.points, 1, 0, 1e9, REDBLUE_FAST};
  double alone = line_radius(&problem, equator, ROUNDING_KM);
  problem = (redblue_problem){set.points, 2, 2, set.points.globe_radius * acos(-1), REDBLUE_FAST};
  CHECK_NEAR(line_radius(&problem, equator, ROUNDING_KM), alone, 1e-12);
  problem.alpha += 0.001;
  check_line_refusal(&problem, equator, REDBLUE_IMPOSSIBLE, "alpha cannot be kept");
  sample_free(&set);
}

/* A spare would fit between the two blues, but only with every gap exactly alpha. */
TEST(line_adds_no_spare_that_leaves_the_circle_no_slack) {
  sample set = on_globe(6, (double[]){15, 0, 15, 15, -45, -15, 150, -15, -165, 0, -45, 90});
  redblue_problem problem = {set.points, 3, 2, set.points.globe_radius * acos(0), REDBLUE_FAST};
  CHECK(line_radius(&problem, (double[]){75, -75, -75, -45}, ROUNDING_KM) > 0);
  sample_free(&set);
}

TEST(line_refuses_what_names_no_great_circle) {
  sample set = on_globe(3, (double[]){0, 0, 120, 0, -120, 0});
  redblue_problem problem = {set.points, 1, 0, 0, REDBLUE_FAST};
  check_line_refusal(&problem, NULL, REDBLUE_INVALID, "line is required");
  check_line_refusal(&problem, (double[]){-180, 5, 180, 5}, REDBLUE_INVALID, "distinct");
  check_line_refusal(&problem, (double[]){10, 90, 20, 90}, REDBLUE_INVALID, "distinct");
  check_line_refusal(&problem, (double[]){10.1, 20, -169.9, -20}, REDBLUE_INVALID, "antipodal");
  check_line_refusal(&problem, (double[]){0, 0, 10, 91}, REDBLUE_INVALID, "out of range");
  check_line_refusal(&problem, equator, REDBLUE_NOT_FOUND, "spread too far");
  sample_free(&set);
}
