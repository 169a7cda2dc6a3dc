/* A choice among sites: the points, the sites, the costs between them and the rules. The drivers in
 * this folder turn one into instances for the covering engine. A large one is solved by way of
 * smaller ones, made from some of its points or sites. */
#ifndef RB_SITING_H
#define RB_SITING_H

#include "covering/covering.h"
#include "travel/travel.h"

typedef struct rb_siting {
  rb_job *job;
  rb_travel travel;

  /* Weights are whole numbers above 0, and so are the sums here. */
  double *weights; /* per point; NULL if each is 1 */
  double total;
  double slack; /* the weight that may go unserved */
  double grain; /* every sum of weights is a multiple of this */

  rb_origins fixed;
  const redblue_color *fixed_colors;
  double *fixed_costs; /* per point, from the nearest fixed center; NULL if there is none */

  unsigned colors;  /* those that have centers to place */
  double apart2;    /* the least squared gap from a new center to one of the other color */
  rb_limits limits; /* every site may take some color */
  rb_conflicts conflicts;
} rb_siting;

static inline size_t rb_points_in(const rb_siting *siting) {
  return siting->travel.ends[RB_POINTS].count;
}

static inline size_t rb_sites_in(const rb_siting *siting) {
  return siting->travel.ends[RB_SITES].count;
}

static inline double rb_weight_of(const rb_siting *siting, size_t point) {
  return siting->weights ? siting->weights[point] : 1;
}

/* The same problem with other sites, less those that the fixed centers leave no color. Their ids
 * stay those of `sites`. NULL on failure, as for the two below. */
rb_siting *rb_with_sites(const rb_siting *siting, rb_locations sites);

/* The same problem with some of its sites. */
rb_siting *rb_among_sites(const rb_siting *siting, const uint32_t *chosen, size_t count);

/* The same problem with some of its points. `weights` are by the old numbers, or NULL for 1. */
rb_siting *rb_among_points(const rb_siting *siting, const uint32_t *chosen, size_t count,
                           const double *weights);

/* Room for as many picks as the limits allow, and none yet. */
rb_picks rb_new_picks(const rb_siting *siting);

/* Renumbers picks from a problem's sites to those of one that was made from it, which must have
 * them all, and back. The two may have the same sites. */
void rb_picks_into(const rb_siting *siting, const rb_siting *smaller, const rb_picks *from,
                   rb_picks *to);
void rb_picks_out_of(const rb_siting *siting, const rb_siting *smaller, const rb_picks *from,
                     rb_picks *to);

/* The picks, and after them the fixed centers. */
rb_origins rb_origins_of(const rb_siting *siting, const rb_picks *picks);

/* Each point's cost from the nearest pick or fixed center, in the travel's scratch. */
const double *rb_costs_of(const rb_siting *siting, const rb_picks *picks);

/* The least cost within which those serve all but the slack. */
double rb_radius_of(const rb_siting *siting, const rb_picks *picks);

#endif
