#include "plan/assign.h"

#include "geometry/survey.h"
#include "plan/check.h"
#include "travel/roads.h"

/* A center may stand past the limit on coordinates only if it serves no point. */
static void check_far_centers_are_idle(rb_job *job, const redblue_points *centers,
                                       const uint32_t *nearest, size_t count) {
  for (size_t i = 0; i < count && rb_spend(job, (uint64_t)centers->dims); i++) {
    for (int a = 0; a < centers->dims; a++) {
      if (fabs(centers->axes[a][nearest[i]]) > REDBLUE_MAX_COORDINATE) {
        rb_fail(job, REDBLUE_INVALID, "centers: one that serves points is past the limit of 1e150");
      }
    }
  }
}

bool rb_assign(rb_job *job, const redblue_points *points, const redblue_points *centers,
               uint32_t *nearest, double *distance) {
  double largest = 0;
  if (!rb_check_points(job, "points", points, points, &largest) ||
      !rb_check_centers(job, centers, points, &largest) || points->count == 0) {
    return rb_ok(job);
  }
  if (centers->count == 0) {
    return rb_fail(job, REDBLUE_INVALID, "centers has no rows, so no point has a nearest one");
  }
  rb_space space = rb_space_of(points, rb_min(largest, REDBLUE_MAX_COORDINATE));
  const double *positions = rb_positions_of(job, &space, centers);
  rb_slice slice = {.first = 0};
  while (rb_next_slice(job, &space, points, centers->count, true, &slice)) {
    double *gap2 = distance + slice.first; /* turned into distances in place */
    rb_survey_each(job, &slice.tree, positions, centers->count, nearest + slice.first, gap2);
    for (size_t i = 0; i < slice.tree.count && rb_spend(job, 8); i++) {
      gap2[i] = rb_distance_of(&space, gap2[i]);
    }
  }
  if (largest > REDBLUE_MAX_COORDINATE) {
    check_far_centers_are_idle(job, centers, nearest, points->count);
  }
  return rb_ok(job);
}

/* Reads and checks the caller's network, and makes it ready for searches. */
static bool begin_given_roads(rb_job *job, const redblue_network *given, size_t point_count,
                              size_t center_count, redblue_network *network, rb_roads *roads) {
  return rb_read_network(job, given, network) &&
         rb_check_nodes(job, network, "points", network->point_nodes, point_count) &&
         rb_check_nodes(job, network, "centers", network->center_nodes, center_count) &&
         rb_roads_begin(job, network, false, roads);
}

bool rb_assign_by_network(rb_job *job, const redblue_network *given, size_t point_count,
                          size_t center_count, uint32_t *nearest, double *cost) {
  redblue_network network;
  rb_roads roads;
  if (!begin_given_roads(job, given, point_count, center_count, &network, &roads)) {
    return false;
  }
  if (center_count == 0 && point_count > 0) {
    rb_fail(job, REDBLUE_INVALID, "centers has no rows, so no point has a nearest one");
  }
  rb_search_forward(&roads, network.center_nodes, center_count, INFINITY);
  for (size_t point = 0; point < point_count && rb_spend(job, 3); point++) {
    uint32_t node = network.point_nodes[point];
    cost[point] = roads.costs[node];
    nearest[point] = isinf(cost[point]) ? REDBLUE_UNREACHED : roads.owners[node];
  }
  return rb_ok(job);
}

static bool measure_by_network(rb_job *job, const redblue_network *given, size_t point_count,
                               size_t center_count, const uint32_t *owners, double *cost) {
  redblue_network network;
  rb_roads roads;
  if (!begin_given_roads(job, given, point_count, center_count, &network, &roads)) {
    return false;
  }
  rb_owned_targets points = {.nodes = {.items = network.point_nodes, .count = point_count},
                             .owners = owners};
  return rb_search_to_owned(&roads, network.center_nodes, center_count, points, cost);
}

bool rb_measure_given(rb_job *job, const redblue_points *points, const redblue_points *centers,
                      const redblue_network *given, const uint32_t *owners, double *distance) {
  if (!rb_check_served_by(job, owners, points->count, centers->count)) {
    return false;
  }
  if (given) {
    return measure_by_network(job, given, points->count, centers->count, owners, distance);
  }
  double largest = 0;
  if (!rb_check_points(job, "points", points, points, &largest) ||
      !rb_check_centers(job, centers, points, &largest) || points->count == 0) {
    return rb_ok(job);
  }
  rb_space space = rb_space_of(points, rb_min(largest, REDBLUE_MAX_COORDINATE));
  const double *from = rb_positions_of(job, &space, centers);
  const double *to = rb_positions_of(job, &space, points);
  for (size_t point = 0; point < points->count && rb_spend(job, 20 + space.dims); point++) {
    distance[point] = INFINITY;
    if (owners[point] != REDBLUE_UNREACHED) {
      double gap2 = rb_gap2(to + point * space.dims, from + owners[point] * space.dims, space.dims);
      distance[point] = rb_distance_of(&space, gap2);
    }
  }
  return rb_ok(job);
}
