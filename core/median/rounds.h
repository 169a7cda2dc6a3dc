/* The search for the least average distance where each point goes to its nearest center.
 *
 * A round shortlists sites, lists the trips that are about as short as the incumbent's, and puts
 * those to the median engine. Its multipliers say which sites are worth trying. Where the shortlist
 * leaves sites out, the multipliers are checked on them all, which makes the bound valid, and the
 * sites that score too high join the next round. */
#ifndef RB_AVERAGE_ROUNDS_H
#define RB_AVERAGE_ROUNDS_H

#include "problem/incumbent.h"

/* The incumbent must have a solution. Effort 0 checks no multipliers. */
void rb_shorten_trips(rb_incumbent *incumbent, int effort, uint64_t work);

#endif
