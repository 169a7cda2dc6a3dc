/* The search for the least average distance where each point goes to its nearest center.
 *
 * A round shortlists sites, lists the assignments that are about as short as the incumbent's, and
 * puts those to the assignment engine. Some rounds first tune the multipliers of bound.h, which say
 * what sites are worth trying. */
#ifndef RB_MEDIAN_ROUNDS_H
#define RB_MEDIAN_ROUNDS_H

#include "median/bound.h"

/* The incumbent must have a solution. Effort 0 proves a bound only if it can list every site. */
void rb_run_median_rounds(rb_median_bound *bound, int effort, uint64_t work);

#endif
