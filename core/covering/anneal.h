/* Simulated annealing, for covering as much weight as possible.
 *
 * Most moves shift a pick to a site that covers nearly the same points. The others go for an
 * uncovered point, wherever it is, or trade the colors of two picks. */
#ifndef RB_ANNEAL_H
#define RB_ANNEAL_H

#include "base/random.h"
#include "covering/covering.h"

typedef struct rb_annealing {
  double heat;   /* the first temperature, as a share of the weight that a pick covers on average */
  uint64_t work; /* over which it cools */
  double enough; /* it stops once no more weight than this is missed */
  bool keeps_start; /* whether the picks that it starts from count among those that it meets */
} rb_annealing;

/* Replaces legal picks by the best that it meets, and returns the weight that those miss. */
double rb_anneal(rb_job *job, const rb_covering *covering, rb_random *random, rb_annealing how,
                 rb_picks *picks);

#endif
