/* Lower bounds that need no search. docs/algorithms.md proves them. */
#ifndef RB_BOUND_H
#define RB_BOUND_H

#include "anywhere/layout/working_set.h"

/* A lone center needs the smallest ball around any of the points. */
void rb_bound_by_ball(const rb_working_set *working);

/* A member is served by a fixed center, or by a new one outside the ground that they forbid. */
void rb_bound_by_fixed(const rb_working_set *working);

#endif
