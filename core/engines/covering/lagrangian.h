/* The Lagrangian bound on the weight that any picks must miss.
 *
 * Give each point a multiplier from 0 up to its weight, and call the sum of the multipliers of a
 * site's points its *score*. Any picks cover points worth at most the sum of their scores, which is
 * at most the sum of the highest scores that the limits allow. What is left of the total of the
 * multipliers is uncovered, and weighs at least that much. So does what the instance has *lost*:
 * the points that no site covers. A point that outweighs the slack must be covered, and may have
 * any multiplier, since picks that leave it out do not count.
 *
 * For example, take three points of weight 1, a site for each pair of them, and one pick. With
 * multipliers of 1 the total is 3 and the highest score is 2, so a weight of 1 is missed.
 *
 * So all multipliers prove something, however they were found. relaxation.h looks for good ones. */
#ifndef RB_LAGRANGIAN_H
#define RB_LAGRANGIAN_H

#include "engines/covering/covering.h"

#include <math.h>

typedef struct rb_lagrangian {
  double *multipliers; /* per point */
  double *scores;      /* per site */
  double cutoff;       /* the least of the highest scores */
  /* The bound, rounding included: picks that cover every point that must be covered still miss this
   * much. It refutes the instance if it exceeds the slack. */
  double missed;
} rb_lagrangian;

/* Starts with multipliers of 0, which prove nothing. */
bool rb_lagrangian_begin(rb_job *job, const rb_covering *covering, rb_lagrangian *lagrangian);

static inline double rb_multiplier_cap(const rb_covering *covering, size_t point) {
  return rb_must_cover(covering, point) ? INFINITY : covering->weights[point];
}

/* Where a point stands for many, a site scores only the part of it that it covers. Else NULL. */
static inline const double *rb_parts_of(const rb_covering *covering, size_t point) {
  return covering->parts ? covering->parts + covering->sites_of.starts[point] : NULL;
}

/* Works out the scores from the multipliers. */
void rb_score_sites(rb_job *job, const rb_covering *covering, rb_lagrangian *lagrangian);

/* Works out what the multipliers and their scores prove. */
void rb_evaluate_multipliers(rb_job *job, const rb_covering *covering, rb_lagrangian *lagrangian);

/* The share by which the cutoff is lowered, so that rounding in a score rules out no site. */
#define RB_CUTOFF_MARGIN 1e-9

/* The bound for picks that include a site. That takes the place of the least of the highest scores,
 * so the bound rises by what its own score falls short: its reduced cost. */
static inline double rb_missed_with(const rb_lagrangian *lagrangian, size_t site) {
  double shortfall = lagrangian->cutoff * (1 - RB_CUTOFF_MARGIN) - lagrangian->scores[site];
  return lagrangian->missed + (shortfall > 0 ? shortfall : 0);
}

#endif
