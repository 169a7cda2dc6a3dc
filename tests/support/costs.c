#include "costs.h"

#include <math.h>
#include <stdlib.h>

/* Bellman and Ford's algorithm, sweeping the arcs up and down in turn. */
static void costs_from_node(const question *asked, size_t from, double *costs) {
  double *at = cleared(asked->node_count, sizeof *at);
  for (size_t node = 0; node < asked->node_count; node++) {
    at[node] = node == from ? 0 : INFINITY;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < 2 * asked->arc_count; i++) {
      redblue_arc arc = asked->arcs[i < asked->arc_count ? i : 2 * asked->arc_count - 1 - i];
      if (at[arc.from] + arc.cost < at[arc.to]) {
        at[arc.to] = at[arc.from] + arc.cost;
        changed = !asked->is_table;
      }
    }
  }
  for (size_t i = 0; i < asked->points.points.count; i++) {
    costs[i] = at[asked->nodes[i]];
  }
  free(at);
}

static void costs_from_place(const question *asked, const double *coords, double *costs) {
  for (size_t i = 0; i < asked->points.points.count; i++) {
    costs[i] = sample_distance_to(&asked->points.points, i, coords);
  }
}

/* For the caller to free. */
static double *coords_of_origin(const question *asked, size_t origin) {
  size_t sites = asked->sites.points.count;
  const sample *set = origin < sites ? &asked->sites : &asked->fixed;
  double *coords = cleared((size_t)set->points.dims, sizeof *coords);
  for (int a = 0; a < set->points.dims; a++) {
    coords[a] = set->axes[a][origin < sites ? origin : origin - sites];
  }
  return coords;
}

void question_costs(const question *asked, size_t origin, double *costs) {
  if (asked->node_count > 0) {
    costs_from_node(asked, asked->nodes[asked->points.points.count + origin], costs);
    return;
  }
  double *coords = coords_of_origin(asked, origin);
  costs_from_place(asked, coords, costs);
  free(coords);
}

size_t question_origin_of(const question *asked, const redblue_center *center) {
  if (center->fixed) {
    return asked->sites.points.count + center->site;
  }
  return center->site == REDBLUE_NO_SITE ? 0 : center->site;
}

void question_costs_from(const question *asked, const redblue_center *center, double *costs) {
  if (asked->node_count > 0) {
    question_costs(asked, question_origin_of(asked, center), costs);
  } else {
    costs_from_place(asked, center->coords, costs);
  }
}

double question_distance(const question *asked, size_t one, size_t other) {
  double *from = coords_of_origin(asked, one);
  double *to = coords_of_origin(asked, other);
  double distance = sample_distance(&asked->points.points, from, to);
  free(from);
  free(to);
  return distance;
}

double question_missed(const question *asked, const double *costs, double limit) {
  double missed = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    missed += costs[i] <= limit ? 0 : question_weight(asked, i);
  }
  return missed;
}

bool question_allows(const question *asked, double missed) {
  double total = 0;
  for (size_t i = 0; asked->leave_out > 0 && i < asked->points.points.count; i++) {
    total += question_weight(asked, i);
  }
  return missed <= asked->leave_out * total * (1 + 1e-12);
}

double question_radius(const question *asked, const double *costs) {
  double least = INFINITY;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    if (costs[i] < least && question_allows(asked, question_missed(asked, costs, costs[i]))) {
      least = costs[i];
    }
  }
  return least;
}
