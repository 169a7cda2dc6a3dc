/* Both colors serve everyone, with centers that may stand anywhere.
 *
 * Each color starts from its own best layout, and the two are shifted apart. All centers then glide
 * down the sum of the squares by which points are beyond a target radius, and pairs within alpha.
 * What is left of that sum tells how far to raise the target (Morrison's method). Further starts
 * disturb the best solution. */
#ifndef RB_INTERLEAVE_H
#define RB_INTERLEAVE_H

#include "problem/incumbent.h"

/* `start` need not keep alpha. It is tried whatever the deadline. */
void rb_interleave(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline);

#endif
