#include "sample.h"
#include "test.h"

#include <math.h>

/* Compares with all n x k distances. Whole coordinates make ties exact. */
static void check_assignment(const sample *points, const sample *centers, bool exact_ties) {
  enum { MOST = 3000 };
  static uint32_t nearest[MOST];
  static double distance[MOST];
  redblue_context context = {0};
  REQUIRE(points->points.count <= MOST);
  REQUIRE(redblue_assign(&context, &points->points, &centers->points, nearest, distance) ==
          REDBLUE_OK);
  for (size_t i = 0; i < points->points.count; i++) {
    double point[40] = {0};
    for (int a = 0; a < points->points.dims; a++) {
      point[a] = points->axes[a][i];
    }
    double least = INFINITY;
    size_t first = 0;
    for (size_t c = 0; c < centers->points.count; c++) {
      double length = sample_distance_to(&centers->points, c, point);
      if (length < least * (1 - 1e-13)) {
        least = length;
        first = c;
      }
    }
    CHECK(fabs(distance[i] - least) <= 1e-12 * least + 1e-14 * points->points.globe_radius);
    CHECK(!exact_ties || nearest[i] == first);
  }
}

TEST(assign_matches_all_distances_and_breaks_ties_by_order) {
  for (uint64_t round = 0; round < 60; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int dims = test_between(&seed, 1, 5);
    int span = round % 3 ? 40 : 2;
    sample points = sample_integers(&seed, (size_t)test_between(&seed, 1, 1500), dims, span);
    sample centers = sample_integers(&seed, (size_t)test_between(&seed, 1, 60), dims, span);
    check_assignment(&points, &centers, true);
    sample_free(&points);
    sample_free(&centers);
  }
}

/* There centers are screened in single precision. The cases have exact ties, centers that differ by
 * less than a float can tell, a point far from the rest, and a center too far out to square. */
TEST(assign_is_exact_in_many_dimensions) {
  for (uint64_t round = 0; round < 16; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int dims = test_between(&seed, 8, 40);
    int span = round % 4 ? 1000 : 2;
    sample points = sample_integers(&seed, 500, dims, span);
    sample centers = sample_integers(&seed, 71, dims, span);
    for (int a = 0; a < dims; a++) {
      centers.axes[a][3] = centers.axes[a][2];
      for (size_t c = 10; round % 4 == 1 && c < 14; c++) {
        centers.axes[a][c] = centers.axes[a][c + 20] + 1e-5 * test_uniform(&seed);
      }
    }
    points.axes[1][7] = round % 4 == 2 ? 1e5 : 0;
    centers.axes[0][0] = round % 4 == 3 ? 1e100 : 0;
    check_assignment(&points, &centers, true);
    sample_free(&points);
    sample_free(&centers);
  }
}

TEST(assign_measures_great_circles_everywhere) {
  const double places[][3] = {{0, 0, 180}, {180, 10, 3}, {30, 89, 4}, {-70, -90, 1}, {2, 48, 1e-4}};
  for (uint64_t i = 0; i < sizeof places / sizeof *places; i++) {
    uint64_t seed = i;
    sample points = sample_globe(&seed, 2000, places[i][0], places[i][1], places[i][2]);
    sample centers = sample_globe(&seed, 30, places[i][0], places[i][1], places[i][2]);
    check_assignment(&points, &centers, false);
    sample_free(&points);
    sample_free(&centers);
  }
}

TEST(assign_handles_points_that_midpoints_never_split_evenly) {
  uint64_t seed = 1;
  sample points = sample_uniform(&seed, 3000, 2);
  sample centers = sample_uniform(&seed, 40, 2);
  for (size_t i = 0; i < 3000; i++) {
    points.axes[0][i] = ldexp(points.axes[0][i], -(int)(i / 5));
    points.axes[1][i] = ldexp(points.axes[1][i], -(int)(i / 5));
    centers.axes[0][i / 75] = points.axes[1][i];
    centers.axes[1][i / 75] = points.axes[0][i];
  }
  check_assignment(&points, &centers, false);
  sample_free(&points);
  sample_free(&centers);
}

TEST(antipodes_are_half_a_circumference_apart) {
  sample point = sample_new(1, 2, (double[]){10.5, 20.25});
  sample center = sample_new(1, 2, (double[]){-169.5, -20.25});
  point.points.globe_radius = center.points.globe_radius = 1;
  redblue_context context = {0};
  uint32_t nearest = 1;
  double distance = 0;
  CHECK(redblue_assign(&context, &point.points, &center.points, &nearest, &distance) == REDBLUE_OK);
  CHECK_NEAR(distance, acos(-1), 1e-15);
  sample_free(&point);
  sample_free(&center);
}
