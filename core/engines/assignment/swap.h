/* Simulated annealing on the swaps of swapper.h. */
#ifndef RB_MEDIAN_SWAP_H
#define RB_MEDIAN_SWAP_H

#include "engines/assignment/instance.h"

typedef struct rb_swapping {
  uint64_t deadline;
  double heat;    /* the first temperature, as a share of the mean sum of a pick; 0 only descends */
  rb_picks focus; /* sites that are tried more often than the others; may be empty */
  rb_picks guess; /* picks of no color, to descend from as well; may be none */
} rb_swapping;

/* Replaces legal picks by the best that it finds, in one long run or many short ones. Loads are
 * ignored. */
void rb_anneal_swaps(rb_job *job, const rb_median_instance *instance, rb_swapping how,
                     rb_picks *picks);

#endif
