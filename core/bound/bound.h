/* Lower bounds that need no search. docs/algorithms.md proves them. */
#ifndef RB_BOUND_H
#define RB_BOUND_H

#include "layout/working_set.h"

/* No point can be served from nearer than its nearest usable site or fixed center. */
bool rb_bound_by_sites(rb_solver *solver);

/* A lone center needs the smallest ball around any of the points. */
void rb_bound_by_ball(const rb_working_set *working);

/* A member is served by a fixed center, or by a new one outside the ground that they forbid. */
void rb_bound_by_fixed(const rb_working_set *working);

#endif
