#include "travel/travel.h"

#include "base/trig.h"
#include "geometry/lookup.h"
#include "geometry/survey.h"

#include <float.h>

bool rb_travel_begin(rb_travel *travel) {
  size_t room = rb_max_size(travel->ends[RB_POINTS].count, travel->ends[RB_SITES].count) + 1;
  travel->found = rb_alloc(travel->job, room, sizeof *travel->found);
  travel->costs = rb_alloc(travel->job, room, sizeof *travel->costs);
  travel->position = rb_alloc(travel->job, travel->space.dims, sizeof *travel->position);
  return rb_ok(travel->job);
}

rb_origins rb_some_origins(const rb_travel *travel, const rb_origins *origins, rb_list chosen) {
  size_t dims = travel->space.dims;
  double *positions =
      origins->positions ? rb_alloc(travel->job, chosen.count, dims * sizeof *positions) : NULL;
  uint32_t *nodes = origins->nodes ? rb_alloc(travel->job, chosen.count, sizeof *nodes) : NULL;
  for (size_t i = 0; i < chosen.count && rb_spend(travel->job, 2 + dims); i++) {
    if (positions) {
      rb_copy(positions + i * dims, origins->positions + chosen.items[i] * dims, dims);
    }
    if (nodes) {
      nodes[i] = origins->nodes[chosen.items[i]];
    }
  }
  return (rb_origins){
      .count = rb_ok(travel->job) ? chosen.count : 0, .positions = positions, .nodes = nodes};
}

size_t rb_locations_reached(const rb_travel *travel, rb_end to) {
  const rb_roads *roads = travel->roads;
  size_t count = 0;
  for (size_t i = 0, end; (end = rb_batch_end(travel->job, i, roads->reached_count)) > i;) {
    size_t before = count;
    size_t node_count = end - i;
    for (; i < end; i++) {
      rb_list here = rb_list_at(&travel->ends[to].at_node, roads->reached[i]);
      double cost = roads->costs[roads->reached[i]];
      for (size_t j = 0; j < here.count; j++) {
        travel->found[count] = here.items[j];
        travel->costs[count++] = cost;
      }
    }
    rb_spend(travel->job, 4 * node_count + 2 * (count - before));
  }
  return rb_ok(travel->job) ? count : 0;
}

static size_t near_by_road(const rb_travel *travel, rb_end from, const uint32_t *node, rb_end to,
                           double limit) {
  if (from == RB_SITES) {
    rb_search_forward(travel->roads, node, 1, limit);
  } else {
    rb_search_backward(travel->roads, *node, limit);
  }
  return rb_locations_reached(travel, to);
}

size_t rb_near(const rb_travel *travel, rb_end from, uint32_t index, rb_end to, double limit) {
  if (travel->ends[to].count == 0 || !rb_ok(travel->job)) {
    return 0;
  }
  if (travel->roads) {
    return near_by_road(travel, from, &travel->ends[from].nodes[index], to, limit);
  }
  const rb_tree *tree = &travel->ends[to].tree;
  rb_tree_position(&travel->ends[from].tree, index, travel->position);
  size_t count = rb_points_within(travel->job, tree, travel->position, limit, travel->found);
  /* The axes are added in the same order as everywhere else, so the costs agree to the bit. */
  for (size_t a = 0; a < tree->space.dims; a++) {
    const double *axis = tree->axes[a];
    double from_here = travel->position[a];
    for (size_t i = 0, end; (end = rb_batch_end(travel->job, i, count)) > i;) {
      for (; i < end; i++) {
        travel->costs[i] =
            (a ? travel->costs[i] : 0) + rb_square(axis[travel->found[i]] - from_here);
      }
    }
  }
  return rb_ok(travel->job) ? count : 0;
}

size_t rb_near_origin(const rb_travel *travel, const rb_origins *origins, size_t index,
                      double limit) {
  if (!rb_ok(travel->job)) {
    return 0;
  }
  return travel->roads ? near_by_road(travel, RB_SITES, &origins->nodes[index], RB_POINTS, limit)
                       : rb_points_within(travel->job, &travel->ends[RB_POINTS].tree,
                                          origins->positions + index * travel->space.dims, limit,
                                          travel->found);
}

bool rb_nearest_origins(const rb_travel *travel, const rb_origins *origins, uint32_t *owners,
                        double *costs) {
  const rb_locations *points = &travel->ends[RB_POINTS];
  const rb_roads *roads = travel->roads;
  if (!rb_ok(travel->job) || points->count == 0) {
    return rb_ok(travel->job);
  }
  if (roads) {
    rb_search_forward(travel->roads, origins->nodes, origins->count, DBL_MAX);
  } else if (origins->count > 0) {
    return rb_survey_each(travel->job, &points->tree, origins->positions, origins->count, owners,
                          costs);
  }
  for (size_t point = 0; point < points->count && rb_spend(travel->job, 3); point++) {
    costs[point] = roads ? roads->costs[points->nodes[point]] : INFINITY;
    if (owners) {
      owners[point] =
          roads && costs[point] < INFINITY ? roads->owners[points->nodes[point]] : RB_NONE;
    }
  }
  return rb_ok(travel->job);
}

bool rb_costs_from_owners(const rb_travel *travel, const rb_origins *origins,
                          const uint32_t *owners, double *costs) {
  const rb_locations *points = &travel->ends[RB_POINTS];
  size_t dims = travel->space.dims;
  if (travel->roads) {
    rb_owned_targets targets = {.nodes = {.items = points->nodes, .count = points->count},
                                .owners = owners};
    return rb_search_to_owned(travel->roads, origins->nodes, origins->count, targets, costs);
  }
  for (size_t point = 0; point < points->count && rb_spend(travel->job, 2 + dims); point++) {
    rb_tree_position(&points->tree, point, travel->position);
    costs[point] = owners[point] == RB_NONE
                       ? INFINITY
                       : rb_gap2(travel->position, origins->positions + owners[point] * dims, dims);
  }
  return rb_ok(travel->job);
}

static size_t farthest_in_line(const rb_travel *travel, const rb_origins *origins, double beyond,
                               rb_ranked *farthest) {
  rb_service *services = rb_alloc(travel->job, origins->count, sizeof *services);
  size_t count = 0;
  if (services && rb_survey(travel->job, &travel->ends[RB_POINTS].tree, origins->positions,
                            origins->count, beyond, services)) {
    for (size_t c = 0; c < origins->count; c++) {
      if (services[c].served > 0) {
        farthest[count++] =
            (rb_ranked){.key = services[c].reach2, .index = (uint32_t)services[c].farthest};
      }
    }
  }
  rb_free(travel->job, services);
  return count;
}

size_t rb_farthest_points(const rb_travel *travel, const rb_origins *origins, double beyond,
                          rb_ranked *farthest) {
  size_t point_count = travel->ends[RB_POINTS].count;
  if (!travel->roads && origins->count > 0 && point_count > 0) {
    return farthest_in_line(travel, origins, beyond, farthest);
  }
  size_t room = 2 * origins->count + 1;
  for (size_t i = 0; i < room; i++) {
    farthest[i] = (rb_ranked){.key = beyond, .index = RB_NONE};
  }
  rb_nearest_origins(travel, origins, travel->found, travel->costs);
  for (uint32_t point = 0; point < point_count && rb_spend(travel->job, 2); point++) {
    size_t at = travel->found[point];
    if (at == RB_NONE) { /* such points are dealt into the second half by their numbers */
      at = origins->count + (size_t)((uint64_t)point * (origins->count + 1) / point_count);
    }
    if (travel->costs[point] > farthest[at].key) {
      farthest[at] = (rb_ranked){.key = travel->costs[point], .index = point};
    }
  }
  size_t count = 0;
  for (size_t i = 0; i < room; i++) {
    if (farthest[i].index != RB_NONE) {
      farthest[count++] = farthest[i];
    }
  }
  return count;
}

/* More than any rounding in a sum of gaps or along a path, as a share. */
static double cost_rounding(const rb_travel *travel) {
  return 1e-12 + 4 * rb_travel_blur(travel);
}

double rb_cost_plus(const rb_travel *travel, double cost, double other) {
  double sum = travel->roads ? cost + other : rb_square(sqrt(cost) + sqrt(other));
  if (isinf(cost) || isinf(other)) {
    return INFINITY;
  }
  return other == 0 ? cost : rb_min(sum * (1 + cost_rounding(travel)), DBL_MAX);
}

double rb_distance_of_cost(const rb_travel *travel, double cost) {
  return travel->roads || isinf(cost) ? cost : rb_distance_of(&travel->space, cost);
}

double rb_cost_of_distance(const rb_travel *travel, double distance) {
  return travel->roads ? distance
                       : nextafter(rb_least_gap2(&travel->space, nextafter(distance, INFINITY)), 0);
}

static bool are_short_chords(const double *costs, size_t count) {
  bool are_short = true;
  for (size_t i = 0; i < count; i++) {
    are_short &= costs[i] <= RB_SHORT_CHORD;
  }
  return are_short;
}

static void batch_to_distances(const rb_travel *travel, double *costs, size_t count) {
  const rb_space *space = &travel->space;
  if (!rb_on_globe(space)) {
    for (size_t i = 0; i < count; i++) {
      costs[i] = sqrt(costs[i]) * (1 / space->scale);
    }
  } else if (are_short_chords(costs, count)) {
    rb_angles_of_chords(costs, count, RB_SHORT_CHORD);
    for (size_t i = 0; i < count; i++) {
      costs[i] *= space->globe_radius;
    }
  } else {
    for (size_t i = 0; i < count; i++) {
      costs[i] = rb_distance_of_cost(travel, costs[i]);
    }
  }
  rb_spend(travel->job, (rb_on_globe(space) ? 3 : 1) * count);
}

void rb_to_distances(const rb_travel *travel, double *costs, size_t count) {
  if (travel->roads) {
    return;
  }
  for (size_t first = 0, end; (end = rb_batch_end(travel->job, first, count)) > first;
       first = end) {
    batch_to_distances(travel, costs + first, end - first);
  }
}
