/* Plans with hundreds of centers, and on points dense enough to be a solid area. The solver is
 * deterministic, so these pass or fail for good. A ratio to the bound guards the search and the
 * bound at once. */
#include "anywhere/search/lattice.h"
#include "approx_check.h"
#include "test.h"
#include "unsolved.h"

#include <math.h>

/* Towns of very different sizes in a square, each thinning out from its middle. */
static sample towns_in_square(uint64_t seed, size_t count, double side) {
  enum { TOWNS = 60 };
  sample towns = sample_uniform(&seed, TOWNS, 3);
  sample set = sample_new(count, 2, NULL);
  for (size_t i = 0; i < count; i++) {
    size_t town = (size_t)test_between(&seed, 0, TOWNS - 1);
    double size = 0.01 + 0.15 * towns.axes[2][town] * towns.axes[2][town];
    for (int a = 0; a < 2; a++) {
      double offset = test_uniform(&seed);
      offset -= test_uniform(&seed);
      set.axes[a][i] = side * (towns.axes[a][town] + size * offset);
    }
  }
  sample_free(&towns);
  return set;
}

static void check_ratio(const redblue_problem *problem, const redblue_centers *fixed, double most) {
  outcome plan = solve_and_check(problem, &(redblue_options){1, .fixed = fixed});
  test_note("radius %g and bound %g", plan.radius, plan.lower_bound);
  CHECK(plan.radius <= most * plan.lower_bound);
}

TEST(many_centers_among_uneven_points_get_near_the_bound) {
  sample set = towns_in_square(1, 12000, 1);
  check_ratio(&(redblue_problem){set.points, 200, 200, 0.03, REDBLUE_FAST}, NULL, 1.09);
  sample_free(&set);
}

TEST(many_centers_around_fixed_ones_on_the_globe_get_near_the_bound) {
  sample set = towns_in_square(2, 6000, 40);
  set.points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  redblue_centers fixed = {set.points, alternating_colors(REDBLUE_RED)};
  fixed.places.count = 30;
  check_ratio(&(redblue_problem){set.points, 150, 100, 100, REDBLUE_FAST}, &fixed, 1.065);
  sample_free(&set);
}

/* Only one color can serve, and the bound has to see that along chains of thousands of points. */
TEST(many_centers_under_a_wide_alpha_get_near_the_bound) {
  uint64_t seed = 3;
  sample set = sample_uniform(&seed, 7000, 2);
  check_ratio(&(redblue_problem){set.points, 200, 200, 0.115, REDBLUE_FAST}, NULL, 1.17);
  sample_free(&set);
}

/* The vertices of an icosahedron and the middles of its faces cover the sphere at 22.69 degrees. */
TEST(the_whole_globe_gets_the_icosahedral_covering) {
  enum { COUNT = 130000 };
  sample set = sample_new(COUNT, 2, NULL);
  set.points.globe_radius = 90 / acos(0); /* distances are degrees */
  for (size_t i = 0; i < COUNT; i++) {
    set.axes[0][i] = fmod((double)i * 137.50776405, 360);
    set.axes[1][i] = asin((2.0 * (double)i + 1) / COUNT - 1) * set.points.globe_radius;
  }
  CHECK(solve_and_check(&(redblue_problem){set.points, 16, 16, 0, REDBLUE_FAST},
                        &(redblue_options){.effort = 1})
            .radius <= 22.7);
  sample_free(&set);
}

/* The covering gap that a lattice of `count` centers leaves on the points, as a distance. */
static double radius_of_lattice(const sample *set, int count, double widest) {
  unsolved made;
  double radius = INFINITY;
  if (unsolved_begin((redblue_problem){set->points, .p = count}, NULL, &made)) {
    const rb_space *space = made.anywhere.space;
    double *layout = rb_layout_new(&made.anywhere, NULL);
    if (rb_lay_lattice(&made.all, rb_gap_of(space, widest), 0, layout) < INFINITY) {
      radius = rb_distance_of(space, rb_working_measure(&made.all, layout));
    }
  }
  unsolved_end(&made);
  return radius;
}

/* The limits are those of the thinnest lattices with no edge: 0.6204 / k^(1/2) for a unit of area,
 * and 0.7044 / k^(1/3) for a unit of volume. */
TEST(a_lattice_comes_near_the_thinnest_covering) {
  uint64_t seed = 4;
  sample square = sample_uniform(&seed, 20000, 2);
  CHECK(radius_of_lattice(&square, 400, 0.04) <= 1.05 * 0.6204 / 20);
  CHECK(isinf(radius_of_lattice(&square, 400, 0.03)));
  sample cube = sample_uniform(&seed, 20000, 3);
  CHECK(radius_of_lattice(&cube, 1000, 0.09) <= 1.12 * 0.07044);
  /* Ten degrees square, where a degree of longitude is half as long as at the equator. */
  sample patch = sample_globe(&seed, 20000, 170, 60, 5);
  CHECK(radius_of_lattice(&patch, 400, 30) <= 1.06 * 0.6204 / 20 * 1112 * sqrt(0.5));
  sample_free(&square);
  sample_free(&cube);
  sample_free(&patch);
}
