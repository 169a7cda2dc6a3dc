/* The question that the covering engine answers. It knows no coordinates, only indexes:
 *
 *   Pick a few sites and a color for each, with no red in conflict with a blue, so that the points
 *   which no picked site covers weigh no more than the slack.
 *
 * With a slack of 0 that is set cover, and otherwise maximal covering. tabu.h and anneal.h look for
 * such picks, lagrangian.h proves that there are none, and branch.h does both where the instance is
 * small enough. */
#ifndef RB_COVERING_H
#define RB_COVERING_H

#include "engines/covering/conflicts.h"

/* A set of colors has a bit for each. */
enum { RB_RED_BIT = 1, RB_BLUE_BIT = 2, RB_EITHER_COLOR = 3 };

static inline uint8_t rb_bit_of_color(size_t color) {
  return (uint8_t)(1U << color);
}

static inline bool rb_colors_include(unsigned colors, size_t color) {
  return colors >> color & 1;
}

/* What may be picked. Without conflicts colors do not matter, and every pick is called red. */
typedef struct rb_limits {
  size_t most;             /* picks in all */
  size_t quota[2];         /* picks of each color */
  rb_conflicts *conflicts; /* or NULL */
  const uint8_t *colors;   /* per site id, the colors that it may take */
  bool needs_each_color;   /* a pick of each color is required, even one that covers nothing */
  bool is_layered;         /* each site has one color, and all the sites of a point have the same */
} rb_limits;

typedef struct rb_pick {
  uint32_t site; /* an id */
  uint32_t color;
} rb_pick;

typedef struct rb_picks {
  size_t count;
  rb_pick *items; /* with room for the limit */
} rb_picks;

/* An instance numbers its points and sites from 0, and remembers their *ids*: the numbers that they
 * had before any were dropped. Weights are whole numbers with a total below 2^53, so that sums of
 * them are exact. */
typedef struct rb_covering {
  rb_lists sites_of;              /* per point, the sites that cover it */
  rb_lists points_of;             /* per site, the points that it covers, in rising order */
  uint32_t *point_ids, *site_ids; /* both rise */
  double *weights;                /* per point, above 0 */
  uint8_t *colors;                /* per site, those that it may still take */
  double lost;  /* the weight of the points that were dropped because no site covers them */
  double slack; /* what may go uncovered, `lost` included */
  rb_limits limits;

  /* As a rule NULL. Else a point stands for many, and this has the part of it that each of its
   * sites covers, laid out as the items of sites_of. Such an instance is only for the bound of
   * lagrangian.h and relaxation.h: it cannot be searched or restricted. */
  const double *parts;
} rb_covering;

static inline size_t rb_point_count(const rb_covering *covering) {
  return covering->sites_of.count;
}

static inline size_t rb_site_count(const rb_covering *covering) {
  return covering->points_of.count;
}

/* Whether a point is too heavy to leave uncovered. */
static inline bool rb_must_cover(const rb_covering *covering, size_t point) {
  return covering->lost + covering->weights[point] > covering->slack;
}

/* The limits with the colors merged: whatever is impossible within these is within the others. */
static inline rb_limits rb_without_colors(rb_limits limits) {
  return (rb_limits){.most = limits.most, .quota = {limits.most, 0}};
}

/* The same limits with a lower total. */
static inline rb_limits rb_limited_to(rb_limits limits, size_t most) {
  limits.most = most;
  limits.quota[0] = limits.conflicts ? limits.quota[0] : most;
  return limits;
}

void rb_copy_picks(rb_picks *to, const rb_picks *from);

/* RB_NONE if the site has been dropped. */
uint32_t rb_site_with_id(const rb_covering *covering, uint32_t id);

/* Makes an instance from each point's sites, in any order. A point's id is its place in the lists,
 * and one of weight 0 is dropped. NULL weights are all 1. */
bool rb_covering_begin(rb_job *job, const rb_lists *sites_of, size_t site_count,
                       const double *weights, double slack, rb_limits limits,
                       rb_covering *covering);

/* Copies an instance without the points that are `done` and the sites that have no color left. Any
 * site that then covers nothing is dropped too, and any point that then has no site is lost. */
bool rb_restrict(rb_job *job, const rb_covering *from, const bool *done, rb_covering *to);

/* Adds points of weight 1, given by the ids of their sites. The points' own ids count up from
 * `first_id`, which is above all the others. False if one has no site in the instance, which is
 * then of no more use. */
bool rb_add_points(rb_job *job, rb_covering *covering, const rb_lists *site_ids_of,
                   uint32_t first_id);

void rb_covering_free(rb_job *job, rb_covering *covering);

#endif
