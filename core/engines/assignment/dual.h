/* The Lagrangian bound on the sum of any picks that serve every point.
 *
 * Give each point a *multiplier*: a distance that it is willing to travel. A site's *score* is what
 * it would save the points that are nearer to it than that, as knapsack.h has it. Any picks save at
 * most the sum of their scores. So their sum is at least that of the weighted multipliers, less the
 * highest scores that the limits allow. Colors are ignored.
 *
 * All multipliers prove something. Good ones come from a primal-dual method, as in
 * engines/covering/relaxation.h. Each site has a *share*, by which it is picked, and which rises
 * while its score is above the going rate. A point's multiplier rises while the shares of the sites
 * that save it add up to less than 1. */
#ifndef RB_DUAL_H
#define RB_DUAL_H

#include "engines/assignment/instance.h"
#include "engines/assignment/knapsack.h"

typedef struct rb_dual {
  double *multipliers; /* per point, the best so far */
  double *shares;      /* per site */
  double bound;        /* rounding included */
  double cutoff;       /* the least of the highest scores */
} rb_dual;

/* Starts from some picks, and from multipliers between each point's distances to its center and to
 * the next. */
bool rb_dual_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                   const double *first, const double *second, rb_dual *dual);

/* `upper` is the sum of some picks, at which it stops. */
void rb_raise_dual(rb_job *job, const rb_median_instance *instance, double upper, uint64_t deadline,
                   rb_dual *dual);

/* Up to so many of the sites with the largest shares, in rising order and all called red. */
rb_picks rb_likeliest_picks(rb_job *job, const rb_median_instance *instance, const rb_dual *dual,
                            size_t most);

/* Writes the bound and the cutoff, given the scores of all the sites and then the fixed centers. */
void rb_evaluate_scores(rb_job *job, const rb_median_instance *instance, const double *scores,
                        size_t origin_count, rb_dual *dual);

#endif
