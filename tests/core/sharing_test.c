/* Points of equal weight shared out among fixed centers. A sharing that serves all it can is the
 * shortest if and only if no cycle of moves shortens it, which is checked without any flow. */
#include "base/assert.h"
#include "sample.h"
#include "test.h"

#include <math.h>

enum { SHARED_POINTS = 300, MOST_SHARERS = 24, NOBODY = MOST_SHARERS, SPARE_ROOM, MOVE_NODES };

/* The least that it costs to pass one point from a center to another. */
typedef struct moves {
  double costs[MOVE_NODES][MOVE_NODES];
} moves;

/* Floyd and Warshall's algorithm. Each move has been given a margin for rounding. */
static bool has_gaining_cycle(moves *all) {
  for (size_t via = 0; via < MOVE_NODES; via++) {
    for (size_t from = 0; from < MOVE_NODES; from++) {
      for (size_t to = 0; to < MOVE_NODES; to++) {
        all->costs[from][to] =
            fmin(all->costs[from][to], all->costs[from][via] + all->costs[via][to]);
      }
      if (all->costs[from][from] < 0) {
        return true;
      }
    }
  }
  return false;
}

/* To be unserved costs more than any chain of moves. */
static double trip_cost(const redblue_points *points, const redblue_plan *plan, double reach,
                        size_t point, size_t center) {
  double distance = center < plan->count
                        ? sample_distance_to(points, point, plan->centers[center].coords)
                        : INFINITY;
  return center == NOBODY ? 1000 : reach < 0 || distance <= reach ? distance : INFINITY;
}

static void check_is_shortest(const redblue_points *points, const redblue_plan *plan,
                              const redblue_trips *trips) {
  moves all;
  for (size_t from = 0; from < MOVE_NODES; from++) {
    bool has_room = from == NOBODY || (from < plan->count && (double)plan->centers[from].served <
                                                                 trips->fixed_loads[from]);
    CHECK(from >= plan->count || (double)plan->centers[from].served <= trips->fixed_loads[from]);
    for (size_t to = 0; to < MOVE_NODES; to++) {
      all.costs[from][to] = from == SPARE_ROOM || (to == SPARE_ROOM && has_room) ? 0 : INFINITY;
    }
  }
  for (size_t i = 0; i < points->count; i++) {
    size_t from = trips->served_by[i] == REDBLUE_UNREACHED ? NOBODY : trips->served_by[i];
    double now = trip_cost(points, plan, trips->max_reach, i, from);
    for (size_t to = 0; to <= NOBODY; to++) {
      all.costs[from][to] =
          fmin(all.costs[from][to], trip_cost(points, plan, trips->max_reach, i, to) - now + 1e-9);
    }
  }
  CHECK(!has_gaining_cycle(&all));
}

/* Shrinks a sample into two specks, far apart. */
static void split_into_specks(const sample *spread) {
  for (size_t i = 0; i < spread->points.count; i++) {
    spread->axes[0][i] = spread->axes[0][i] * 1e-6 + (i % 2 ? 1 : 0);
    spread->axes[1][i] *= 1e-6;
  }
}

/* The centers may huddle in a corner, have too little room, have it far away, or reach only some
 * points. */
static void check_sharing(uint64_t seed) {
  static const redblue_color colors[MOST_SHARERS];
  test_note("seed %llu", (unsigned long long)seed);
  bool has_specks = seed % 3 == 0;
  double spread = seed % 2 ? 1 : 0.1;
  redblue_trips trips = REDBLUE_TRIPS_INIT;
  trips.max_reach = seed % 5 == 0 ? 0.5 : -1;
  int count = test_between(&seed, 2, MOST_SHARERS);
  sample points = sample_uniform(&seed, SHARED_POINTS, 2);
  sample places = sample_uniform(&seed, (size_t)count, 2);
  double loads[MOST_SHARERS] = {0};
  uint32_t served_by[SHARED_POINTS];
  for (int c = 0; c < count; c++) {
    places.axes[0][c] *= spread;
    places.axes[1][c] *= spread;
    loads[c] = test_between(&seed, 0, 2 * SHARED_POINTS / count + 2);
  }
  if (has_specks) {
    split_into_specks(&points);
    split_into_specks(&places);
  }
  trips.fixed_loads = loads;
  trips.served_by = served_by;
  redblue_problem problem = {.points = points.points};
  redblue_options options = {.effort = 1, .fixed = &(redblue_centers){places.points, colors}};
  redblue_context context = {0};
  redblue_plan plan;
  if (CHECK(redblue_median(&context, &problem, &options, NULL, &trips, &plan, NULL) ==
            REDBLUE_OK)) {
    check_is_shortest(&points.points, &plan, &trips);
  }
  redblue_plan_free(&context, &plan);
  sample_free(&points);
  sample_free(&places);
}

TEST(equal_weights_are_shared_out_exactly) {
  for (uint64_t seed = 0; seed < 30; seed++) {
    check_sharing(seed);
  }
}

TEST(equal_weights_are_shared_out_exactly_from_short_lists) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  rb_dev->all_large = true;
  for (uint64_t seed = 0; seed < 30; seed++) {
    check_sharing(seed);
  }
  rb_dev->all_large = false;
}

static bool has_gone_on_too_long(void *polls) {
  return ++*(int *)polls > 200;
}

/* A flow must not pass a heavy point along in slivers the size of the light ones. */
TEST(weights_of_very_different_sizes_are_shared_out_promptly) {
  enum { POINTS = 40, CENTERS = 5 };
  static const redblue_color colors[CENTERS];
  for (uint64_t round = 0, seed = 0; round < 3000; round++) {
    sample points = sample_uniform(&seed, POINTS, 2);
    sample places = sample_uniform(&seed, CENTERS, 2);
    double weights[POINTS];
    double total = 0;
    for (size_t i = 0; i < POINTS; i++) {
      total += weights[i] = ldexp(1, test_between(&seed, 0, 44));
    }
    redblue_extras extras = REDBLUE_EXTRAS_INIT;
    extras.weights = weights;
    redblue_trips trips = REDBLUE_TRIPS_INIT;
    trips.max_load = floor(total / test_between(&seed, CENTERS, 2 * CENTERS));
    redblue_problem problem = {.points = points.points};
    redblue_options options = {.fixed = &(redblue_centers){places.points, colors}};
    int polls = 0;
    redblue_context context = {.cancelled = has_gone_on_too_long, .user = &polls};
    redblue_plan plan;
    CHECK(redblue_median(&context, &problem, &options, &extras, &trips, &plan, NULL) == REDBLUE_OK);
    redblue_plan_free(&context, &plan);
    sample_free(&points);
    sample_free(&places);
  }
}
