/* What a site is worth at given multipliers.
 *
 * A point *gains* by a site that is nearer than its multiplier. The site's *score* is the sum of
 * those gains, by weight. If its load is limited it takes only the points that gain the most, the
 * last of them in part: a fractional knapsack. No choice of whole points scores more. */
#ifndef RB_KNAPSACK_H
#define RB_KNAPSACK_H

#include "base/distances.h"

typedef struct rb_gain {
  double gain, weight;
} rb_gain;

typedef struct rb_knapsack {
  rb_job *job;
  rb_gain *gains; /* scratch */
} rb_knapsack;

typedef struct rb_site_score {
  double score;
  double surcharge; /* the gain of the point that fits only in part; 0 if all fit */
} rb_site_score;

bool rb_knapsack_begin(rb_job *job, size_t point_count, rb_knapsack *knapsack);

/* `load` may be INFINITY. */
rb_site_score rb_score_site(const rb_knapsack *knapsack, rb_distance_list points,
                            const double *weights, const double *multipliers, double load);

/* Lowers the multipliers of a site's points until it scores only so much, or as near to that as the
 * gains above its surcharge allow. Their weighted sum falls by as much as the score. */
void rb_lower_multipliers(rb_job *job, rb_distance_list points, rb_site_score site, double load,
                          double wanted, double *multipliers);

#endif
