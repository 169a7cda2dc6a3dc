#include "median/listing.h"

#include <float.h>

/* The nearest center of a half of them that lacks the nearest of all is the second nearest, or
 * farther. The halves go by a few bits of the centers' numbers. */
bool rb_find_served(const rb_problem *problem, const rb_solution *solution, rb_served *served) {
  enum { BITS = 3 };
  const rb_travel *travel = &problem->travel;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  *served = (rb_served){rb_alloc(job, count, sizeof(uint32_t)),
                        rb_alloc(job, count, sizeof(double)), rb_alloc(job, count, sizeof(double))};
  uint64_t mark = rb_mark(job);
  rb_origins all = rb_origins_of(problem, solution);
  uint32_t *half = rb_alloc(job, all.count, sizeof *half);
  rb_nearest_origins(travel, &all, served->owners, served->first);
  for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
    served->second[point] = INFINITY;
  }
  for (uint32_t turn = 0; turn < 2 * BITS && all.count > 1U << turn / 2 && rb_ok(job); turn++) {
    rb_list chosen = {half, 0};
    for (uint32_t c = 0; c < all.count; c++) {
      half[chosen.count] = c;
      chosen.count += (c >> turn / 2 & 1) == turn % 2;
    }
    rb_origins some = rb_some_origins(travel, &all, chosen);
    rb_nearest_origins(travel, &some, NULL, travel->costs);
    for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
      bool has_owner = (served->owners[point] >> turn / 2 & 1) == turn % 2;
      served->second[point] =
          rb_min(served->second[point], has_owner ? INFINITY : travel->costs[point]);
    }
  }
  rb_to_distances(travel, served->first, count);
  rb_to_distances(travel, served->second, count);
  rb_free_since(job, mark);
  return rb_ok(job);
}

bool rb_travel_from(const rb_problem *problem, const rb_origins *origins, rb_travel *travel) {
  rb_job *job = problem->job;
  *travel = problem->travel;
  rb_locations *sites = &travel->ends[RB_SITES];
  if (!travel->roads) {
    return rb_ok(job) &&
           rb_locations_at(job, travel->space.dims, origins->positions, origins->count, sites) &&
           rb_travel_begin(travel);
  }
  return rb_locations_begin(job, &travel->space, origins->count, NULL, origins->nodes,
                            travel->roads->node_count, sites) &&
         rb_travel_begin(travel);
}

static bool transpose_trips(rb_job *job, const rb_distance_lists *from, size_t count,
                            rb_distance_lists *to) {
  if (rb_ok(job) && rb_transpose(job, &from->lists, count, &to->lists)) {
    to->distances = rb_transpose_values(job, &from->lists, from->distances, &to->lists);
  }
  return rb_ok(job);
}

/* Searches from each location of one end, for the trips within the limits of their points. */
static void find_trips(const rb_travel *travel, rb_end from, const double *limits, double largest,
                       rb_distance_lists *instance) {
  rb_job *job = travel->job;
  const rb_locations *sites = &travel->ends[RB_SITES];
  size_t count = travel->ends[from].count;
  uint32_t *numbers = rb_alloc(job, sites->count, sizeof *numbers);
  for (uint32_t site = 0; site < sites->count && rb_spend(job, 1); site++) {
    numbers[sites->ids[site]] = site;
  }
  rb_lists_begin(job, count, 0, &instance->lists);
  instance->distances = NULL;
  for (size_t i = 0, end = 0, room = 0; i < count && rb_ok(job); i++) {
    size_t found = from == RB_POINTS ? rb_near(travel, from, (uint32_t)i, RB_SITES, limits[i])
                                     : rb_near(travel, from, numbers[i], RB_POINTS, largest);
    if (end + found >= room) {
      room = 2 * end + found + 1;
      instance->lists.items = rb_resize(job, instance->lists.items, room, sizeof(uint32_t));
      instance->distances = rb_resize(job, instance->distances, room, sizeof(double));
    }
    if (end + found >= UINT32_MAX / 2) {
      rb_fail(job, REDBLUE_TOO_LARGE, "too many sites are within reach of each point");
    }
    for (size_t j = 0; j < found && rb_spend(job, 3); j++) {
      instance->lists.items[end] =
          from == RB_POINTS ? sites->ids[travel->found[j]] : travel->found[j];
      instance->distances[end] = travel->costs[j];
      end += from == RB_POINTS || travel->costs[j] <= limits[travel->found[j]];
    }
    instance->lists.starts[++instance->lists.count] = (uint32_t)end;
  }
  rb_to_distances(travel, instance->distances, rb_ok(job) ? rb_item_count(&instance->lists) : 0);
}

double rb_rough_cost(const rb_problem *problem, double distance) {
  return distance < INFINITY && !problem->travel.roads
             ? rb_square(rb_gap_of(&problem->travel.space, distance))
             : distance;
}

bool rb_list_assignments(const rb_problem *problem, const rb_origins *origins, size_t site_count,
                         const double *distances, double stretch, rb_median_instance *instance) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  double *weights = rb_alloc(job, count, sizeof *weights);
  double *limits = rb_alloc(job, count, sizeof *limits);
  *instance = (rb_median_instance){site_count, .weights = weights,
                                   .beyond = rb_alloc(job, count, sizeof(double)),
                                   .limits = problem->limits};
  double largest = 0;
  for (size_t point = 0; point < count && rb_spend(job, 30); point++) {
    double cost = rb_rough_cost(problem, distances ? stretch * distances[point] : INFINITY);
    weights[point] = rb_weight_of(problem, point);
    limits[point] = cost < problem->reach ? cost : rb_min(problem->reach, DBL_MAX);
    instance->beyond[point] =
        cost < problem->reach ? rb_distance_of_cost(&problem->travel, cost) : INFINITY;
    largest = rb_max(largest, limits[point]);
  }
  rb_travel travel;
  if (!rb_ok(job) || !rb_travel_from(problem, origins, &travel)) {
    return false;
  }
  /* By road a search costs the same however little it finds, and those from the sites go the
   * farthest. */
  if (travel.roads && origins->count < count / 4) {
    find_trips(&travel, RB_SITES, limits, largest, &instance->points_of);
    transpose_trips(job, &instance->points_of, count, &instance->sites_of);
    rb_lists_free(job, &instance->points_of.lists);
    rb_free(job, instance->points_of.distances);
  } else {
    find_trips(&travel, RB_POINTS, limits, largest, &instance->sites_of);
  }
  transpose_trips(job, &instance->sites_of, origins->count, &instance->points_of);
  const double *listed = rb_ok(job) ? instance->sites_of.distances : NULL;
  for (size_t i = 0; listed && i < rb_item_count(&instance->sites_of.lists) && rb_spend(job, 1);
       i++) {
    instance->longest = rb_max(instance->longest, listed[i]);
  }
  return rb_ok(job);
}

void rb_find_cheaper_origins(const rb_problem *problem, const rb_origins *origins,
                             const double *surcharges, const double *paid, double *farthest) {
  rb_job *job = problem->job;
  double most = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 2); point++) {
    farthest[point] = isinf(paid[point]) ? INFINITY : 0;
    most = isinf(paid[point]) ? most : rb_max(most, paid[point]);
  }
  rb_travel travel;
  bool can_search = rb_ok(job) && rb_travel_from(problem, origins, &travel);
  for (uint32_t site = 0; can_search && site < origins->count && rb_ok(job); site++) {
    double surcharge = surcharges[travel.ends[RB_SITES].ids[site]];
    double limit = rb_min(rb_rough_cost(problem, rb_max(most - surcharge, 0)), problem->reach);
    size_t found = rb_near(&travel, RB_SITES, site, RB_POINTS, limit);
    rb_to_distances(&travel, travel.costs, found);
    for (size_t i = 0; i < found && rb_spend(job, 2); i++) {
      uint32_t point = travel.found[i];
      if (travel.costs[i] + surcharge < paid[point]) {
        farthest[point] = rb_max(farthest[point], travel.costs[i]);
      }
    }
  }
}
