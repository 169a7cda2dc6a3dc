/* The question that the assignment engine answers. It knows no coordinates, only indexes:
 *
 *   Pick a few sites and a color for each, with no red in conflict with a blue, so that the points'
 *   weighted distances from their picks add up to the least.
 *
 * An instance lists only the short assignments, so it is far smaller than a matrix. swap.h looks
 * for such picks and dual.h bounds their sum.
 *
 * Where loads are limited, a point need not go to its nearest pick. Then transport.h shares the
 * points among given centers, in parts if need be, and relocate.h looks for the picks for which
 * that is cheapest. ejection.h keeps the points whole, and enumerate.h settles a tiny instance. */
#ifndef RB_INSTANCE_H
#define RB_INSTANCE_H

#include "base/distances.h"
#include "base/vector.h"
#include "engines/covering/covering.h"

typedef struct rb_median_instance {
  size_t site_count;           /* that may be picked */
  size_t origin_count;         /* those, and after them the fixed centers */
  rb_distance_lists sites_of;  /* per point, of origins */
  rb_distance_lists points_of; /* per origin */
  const double *weights;       /* per point: whole numbers above 0, with a total below 2^53 */
  double *beyond;      /* per point, the least distance of an origin that is not listed; INFINITY if
                          none may serve it */
  double longest;      /* of the distances */
  const double *loads; /* the most weight for each origin, or NULL */
  rb_limits limits;
} rb_median_instance;

/* Penalties are multiples of the longest distance, or of 1 where every distance is 0. */
static inline double rb_unit_of_penalty(const rb_median_instance *instance) {
  return instance->longest > 0 ? instance->longest : 1;
}

static inline size_t rb_count_points(const rb_median_instance *instance) {
  return instance->sites_of.lists.count;
}

static inline size_t rb_count_fixed(const rb_median_instance *instance) {
  return instance->origin_count - instance->site_count;
}

/* The *centers* are the picks, and after them the fixed ones. This is the origin of one. */
static inline uint32_t rb_origin_of_center(const rb_median_instance *instance,
                                           const rb_picks *picks, size_t center) {
  return center < picks->count ? picks->items[center].site
                               : (uint32_t)(instance->site_count + center - picks->count);
}

/* What picks come to. */
typedef struct rb_tally {
  double missed; /* weight */
  double sum;    /* of the weighted distances of the rest */
} rb_tally;

#define RB_WORST_TALLY ((rb_tally){.missed = INFINITY, .sum = INFINITY})

/* By more than rounding. */
static inline bool rb_tallies_less(rb_tally one, rb_tally other) {
  const double rounding = 1e-12;
  return one.missed < other.missed ||
         (one.missed == other.missed && one.sum < other.sum * (1 - rounding));
}

#endif
