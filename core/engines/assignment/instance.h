/* The question that the median engine answers. It knows no coordinates, only indexes:
 *
 *   Pick a few sites and a color for each, with no red in conflict with a blue, so that the points'
 *   weighted distances from their picks add up to the least.
 *
 * An instance lists only the short assignments, so it is far smaller than a matrix. swap.h looks
 * for such picks and dual.h bounds their sum. Where loads are limited, flow.h and pack.h also say
 * which pick serves each point. */
#ifndef RB_INSTANCE_H
#define RB_INSTANCE_H

#include "base/vector.h"
#include "engines/covering/covering.h"

/* Lists with a distance for each item. */
typedef struct rb_distance_lists {
  rb_lists lists;
  double *distances;
} rb_distance_lists;

typedef struct rb_distance_list {
  const uint32_t *items;
  const double *distances;
  size_t count;
} rb_distance_list;

static inline rb_distance_list rb_distances_at(const rb_distance_lists *instance, size_t index) {
  rb_list list = rb_list_at(&instance->lists, index);
  return (rb_distance_list){list.items, instance->distances + instance->lists.starts[index],
                            list.count};
}

typedef struct rb_median_instance {
  size_t site_count;           /* that may be picked. The fixed centers are numbered after them. */
  rb_distance_lists sites_of;  /* per point */
  rb_distance_lists points_of; /* per site or fixed center */
  const double *weights;       /* per point: whole numbers above 0, with a total below 2^53 */
  double *beyond; /* per point, the least distance of a site that is not listed; INFINITY if none
                     may serve it */
  double longest; /* of the distances */
  const double *loads; /* the most weight for each site or fixed center, or NULL */
  rb_limits limits;
} rb_median_instance;

static inline size_t rb_count_points(const rb_median_instance *instance) {
  return instance->sites_of.lists.count;
}

static inline size_t rb_count_origins(const rb_median_instance *instance) {
  return instance->points_of.lists.count;
}

/* What picks come to. */
typedef struct rb_tally {
  double missed; /* weight */
  double sum;    /* of the weighted distances of the rest */
} rb_tally;

static inline bool rb_tallies_less(rb_tally one, rb_tally other) {
  return one.missed < other.missed ||
         (one.missed == other.missed && one.sum < other.sum * (1 - 1e-12));
}

#endif
