/* The cost of serving a point from a site: by straight line, or along a network. Nothing above this
 * needs to know which.
 *
 * The cost of a straight line is its squared gap, so that comparing costs is exact. Costs therefore
 * do not add or scale as lengths do: use rb_cost_plus and rb_cost_times. */
#ifndef RB_TRAVEL_H
#define RB_TRAVEL_H

#include "travel/locations.h"
#include "travel/roads.h"

typedef enum rb_end { RB_POINTS, RB_SITES } rb_end;

typedef struct rb_travel {
  rb_job *job;
  rb_space space;  /* all zeros if nothing has coordinates */
  rb_roads *roads; /* NULL for straight lines */
  rb_locations ends[2];
  /* Scratch: what rb_near has found, with room for either end; and one position. */
  uint32_t *found;
  double *costs;
  double *position;
} rb_travel;

/* Where some centers stand: by node on a network, and otherwise by position. */
typedef struct rb_origins {
  size_t count;
  double *positions;
  const uint32_t *nodes;
} rb_origins;

rb_origins rb_some_origins(const rb_travel *travel, const rb_origins *origins, rb_list chosen);

/* Allocates the scratch, once the ends are set. */
bool rb_travel_begin(rb_travel *travel);

/* Finds the locations of one end that are within a cost of a point or a site, and returns how many
 * there are. Travel runs from a site and to a point. The costs from a point may be off by
 * rb_travel_blur, as a share. */
size_t rb_near(const rb_travel *travel, rb_end from, uint32_t index, rb_end to, double limit);

/* The same for what the last search of the roads has reached. */
size_t rb_locations_reached(const rb_travel *travel, rb_end to);

static inline double rb_travel_blur(const rb_travel *travel) {
  return travel->roads ? travel->roads->blur : 0;
}

/* Finds the points within a cost of one origin, but not their costs, and returns how many there
 * are. */
size_t rb_near_origin(const rb_travel *travel, const rb_origins *origins, size_t index,
                      double limit);

/* Writes each point's least cost from an origin, or INFINITY, and if `owners` is given, the
 * earliest origin with that cost, or RB_NONE. */
bool rb_nearest_origins(const rb_travel *travel, const rb_origins *origins, uint32_t *owners,
                        double *costs);

/* Writes each point's cost from the origin that it is given, or INFINITY if that is RB_NONE. */
bool rb_costs_from_owners(const rb_travel *travel, const rb_origins *origins,
                          const uint32_t *owners, double *costs);

/* Finds each origin's farthest point, if its cost is above `beyond`, and some points that none can
 * reach. Returns how many it has written, at most 2 * origins->count + 1. */
size_t rb_farthest_points(const rb_travel *travel, const rb_origins *origins, double beyond,
                          rb_ranked *farthest);

/* A cost that is no less than that of one trip after the other, rounding included. It is INFINITY
 * just if one of them is. */
double rb_cost_plus(const rb_travel *travel, double cost, double other);

/* The cost of a trip so many times as long. */
static inline double rb_cost_times(const rb_travel *travel, double cost, double factor) {
  return cost * (travel->roads ? factor : factor * factor);
}

/* A cost in the caller's unit, and the largest cost that is within a distance. */
double rb_distance_of_cost(const rb_travel *travel, double cost);
double rb_cost_of_distance(const rb_travel *travel, double distance);

/* Many costs in place, the same to within their last digit or two. */
void rb_to_distances(const rb_travel *travel, double *costs, size_t count);

#endif
