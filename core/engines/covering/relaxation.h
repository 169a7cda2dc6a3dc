/* Looks for the multipliers that prove the most. They are the dual of the linear relaxation, in
 * which a site may be picked in part.
 *
 * The method is the primal-dual hybrid gradient of Chambolle and Pock (2011), with their diagonal
 * step sizes. A site's share rises while its score is above the going rate, and a point's
 * multiplier rises while its sites' shares add up to less than 1. Both react only to their
 * neighbors, so a thousand picks take no more steps than ten. */
#ifndef RB_RELAXATION_H
#define RB_RELAXATION_H

#include "engines/covering/lagrangian.h"

/* What one solve leaves to the next, by id. Either may be NULL, or all zeros at first. */
typedef struct rb_warm_start {
  double *multipliers; /* per point */
  double *shares;      /* per site */
} rb_warm_start;

typedef struct rb_relaxing {
  int steps;
  uint64_t deadline;
  double enough;    /* it stops once it has proven that more than this is missed */
  bool may_give_up; /* as soon as that has become unlikely */
} rb_relaxing;

/* Writes the best multipliers that it meets to `best`, whose arrays it allocates, and leaves the
 * last that it reached in `warm`. False only on failure. */
bool rb_solve_relaxation(rb_job *job, const rb_covering *covering, rb_warm_start warm,
                         rb_relaxing how, rb_lagrangian *best);

#endif
