/* Both colors serve everyone, with centers that may stand anywhere.
 *
 * Each color starts from its own best layout, and the two are shifted apart. The penalty method
 * (anywhere/search/shell.h) then moves all the centers at once, with a working set of points for
 * each color. Further starts perturb the best solution. */
#ifndef RB_INTERLEAVE_H
#define RB_INTERLEAVE_H

#include "problem/incumbent.h"

/* `start` need not keep alpha. It is tried whatever the deadline. */
void rb_interleave(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline);

#endif
