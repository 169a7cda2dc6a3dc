/* Simulated annealing, for covering as much weight as possible: one long run for many picks, and
 * many short ones for few, where the arrangement of the colors matters most.
 *
 * Most moves shift a pick to a site that covers nearly the same points. The others go for an
 * uncovered point, wherever it is. */
#ifndef RB_ANNEAL_H
#define RB_ANNEAL_H

#include "engines/covering/covering.h"

typedef struct rb_annealing {
  uint64_t deadline;
  uint64_t longest_run; /* in work */
  double enough;        /* no further run starts once no more weight than this is missed */
  bool stays_near;      /* the picks are good already, and are only warmed */
} rb_annealing;

/* Replaces legal picks by the best that it finds, and returns the weight that those miss. */
double rb_anneal(rb_job *job, const rb_covering *covering, rb_annealing how, rb_picks *picks);

#endif
