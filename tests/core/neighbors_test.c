/* The indexes behind the search and the bound, each against all the pairs of points. */
#include "anywhere/bound/disks.h"
#include "anywhere/layout/buckets.h"
#include "anywhere/layout/traversal.h"
#include "geometry/spanning.h"
#include "sample.h"
#include "test.h"
#include "unsolved.h"

#include <math.h>

enum { MOST = 400, PRICED = 40 };

/* All the points as members, and a slot for each. */
static bool index_points(const sample *set, unsolved *made) {
  return unsolved_begin((redblue_problem){set->points, .p = (int)set->points.count}, NULL, made);
}

static double gap2_between(const unsolved *made, size_t one, size_t other) {
  return rb_gap2(rb_member(&made->all, one), rb_member(&made->all, other), made->anywhere.dims);
}

static void finish(unsolved *made, sample *set) {
  unsolved_end(made);
  sample_free(set);
}

static size_t count_within(const double *layout, size_t dims, const double *place, double range) {
  size_t count = 0;
  for (size_t slot = 0; slot < MOST; slot++) {
    count += rb_gap2(place, layout + slot * dims, dims) <= range * range;
  }
  return count;
}

TEST(buckets_find_the_centers_in_range_while_they_move) {
  for (uint64_t round = 0; round < 12; round++) {
    uint64_t seed = round;
    sample set = round % 6 == 5 ? sample_globe(&seed, MOST, 180, 60, 30)
                                : sample_integers(&seed, MOST, (int)(round % 6) + 1, 30);
    unsolved made;
    REQUIRE(index_points(&set, &made));
    size_t dims = made.anywhere.dims;
    double *layout = rb_layout_new(&made.anywhere, made.all.positions);
    double range = rb_gap_of(made.anywhere.space, round % 6 == 5 ? 300 : round < 6 ? 3 : 12);
    rb_buckets buckets;
    REQUIRE(rb_buckets_begin(&made.anywhere, layout, range, &buckets));
    for (size_t step = 0; step < 200; step++) {
      size_t slot = (size_t)test_between(&seed, 0, MOST - 1);
      const double *place = rb_member(&made.all, (size_t)test_between(&seed, 0, MOST - 1));
      rb_buckets_leave(&buckets, slot);
      rb_copy(layout + slot * dims, place, dims);
      if (step % 5 == 0) {
        rb_dismiss(&made.anywhere, layout, slot);
      }
      rb_buckets_enter(&buckets, slot);
      uint32_t found[MOST];
      CHECK(rb_centers_in_range(&buckets, place, found) ==
            count_within(layout, dims, place, range));
    }
    finish(&made, &set);
  }
}

/* The sum of the edges' gaps, by Prim's algorithm. */
static double least_spanning_length(const unsolved *made) {
  double gap2[MOST];
  bool joined[MOST] = {false};
  double length = 0;
  for (size_t done = 0, newest = 0; done + 1 < MOST; done++) {
    joined[newest] = true;
    size_t next = 0;
    for (size_t i = 0; i < MOST; i++) {
      gap2[i] = fmin(done ? gap2[i] : INFINITY, gap2_between(made, newest, i));
      next = !joined[i] && (joined[next] || gap2[i] < gap2[next]) ? i : next;
    }
    length += sqrt(gap2[next]);
    newest = next;
  }
  return length;
}

TEST(the_spanning_tree_is_a_shortest_one_despite_ties_and_twins) {
  for (uint64_t round = 0; round < 8; round++) {
    uint64_t seed = round;
    sample set = sample_integers(&seed, MOST, (int)(round % 4) + 1, round < 4 ? 12 : 300);
    unsolved made;
    rb_edge edges[MOST];
    REQUIRE(index_points(&set, &made) && rb_span_points(&made.job, &made.all.tree, edges));
    double length = 0;
    for (size_t i = 0; i + 1 < MOST; i++) {
      length += sqrt(gap2_between(&made, edges[i].ends[0], edges[i].ends[1]));
    }
    CHECK_NEAR(length / least_spanning_length(&made), 1, 1e-12);
    finish(&made, &set);
  }
}

/* In many dimensions the leaves take in centers late, and there are more centers than they can owe.
 */
TEST(the_traversal_takes_the_farthest_point_in_many_dimensions) {
  uint64_t seed = 1;
  sample set = sample_uniform(&seed, MOST, 12);
  unsolved made;
  rb_traversal traversal;
  REQUIRE(index_points(&set, &made) && rb_farthest_first(&made.anywhere, 0, 0, &traversal));
  CHECK(traversal.count == MOST);
  double gap2[MOST];
  for (size_t t = 0; t < traversal.count; t++) {
    double most2 = 0;
    for (size_t i = 0; i < MOST; i++) {
      gap2[i] = fmin(t ? gap2[i] : INFINITY,
                     rb_gap2(rb_member(&made.all, i), traversal.positions + t * 12, 12));
      most2 = fmax(most2, gap2[i]);
    }
    CHECK(traversal.gap2[t + 1] == most2);
  }
  finish(&made, &set);
}

/* The center of a circle of squared radius gap2 through two members, on the left of the way from
 * one to the other. False if they are too far apart, or at one place. */
static bool center_through(const unsolved *made, size_t one, size_t other, double gap2,
                           double *center) {
  const double *u = rb_member(&made->all, one);
  const double *v = rb_member(&made->all, other);
  double apart2 = gap2_between(made, one, other);
  if (made->anywhere.dims == 2) {
    double aside = sqrt(gap2 / apart2 - 0.25);
    center[0] = (u[0] + v[0]) / 2 - aside * (v[1] - u[1]);
    center[1] = (u[1] + v[1]) / 2 + aside * (v[0] - u[0]);
    return isfinite(aside);
  }
  double middle2 = 1 - apart2 / 4;
  double along = (1 - gap2 / 2) / middle2;
  double aside = sqrt((1 - along * along * middle2) / (apart2 * middle2));
  for (size_t a = 0; a < 3; a++) {
    center[a] = along * (u[a] + v[a]) / 2 +
                aside * (u[(a + 1) % 3] * v[(a + 2) % 3] - u[(a + 2) % 3] * v[(a + 1) % 3]);
  }
  return isfinite(aside);
}

/* The dearest disk has two members on its rim, or one in its middle. */
static double dearest_disk(const unsolved *made, double gap, const double *multipliers) {
  size_t dims = made->anywhere.dims;
  double dearest = 0;
  for (size_t pair = 0; pair < (size_t)PRICED * PRICED; pair++) {
    size_t one = pair / PRICED;
    double center[3];
    if (!center_through(made, one, pair % PRICED, gap * gap, center)) {
      rb_copy(center, rb_member(&made->all, one), dims);
    }
    double total = 0;
    for (size_t i = 0; i < PRICED; i++) {
      bool inside = rb_gap2(center, rb_member(&made->all, i), dims) <= gap * gap * (1 + 1e-9);
      total += inside ? multipliers[i] : 0;
    }
    dearest = fmax(dearest, total);
  }
  return dearest;
}

/* Whole coordinates and radii put many points on one rim, and some at one place. */
TEST(capped_multipliers_leave_no_disk_above_one) {
  for (uint64_t round = 0; round < 60; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    bool globe = round % 3 == 0;
    sample set = globe ? sample_globe(&seed, PRICED, 180, round % 2 ? 80 : 0, 10)
                       : sample_integers(&seed, PRICED, 2, 12);
    unsolved made;
    REQUIRE(index_points(&set, &made));
    double gap = rb_gap_of(made.anywhere.space, test_between(&seed, 1, 10) * (globe ? 80 : 0.5));
    double multipliers[PRICED];
    for (size_t i = 0; i < PRICED; i++) {
      multipliers[i] = i % 7 ? 1.5 * test_uniform(&seed) : 0;
    }
    REQUIRE(rb_has_disks(&made.anywhere, gap) && rb_cap_multipliers(&made.all, gap, multipliers));
    double dearest = dearest_disk(&made, gap, multipliers);
    CHECK(dearest <= 1 + RB_MULTIPLIER_ROUNDING && dearest > 0.9);
    finish(&made, &set);
  }
}
