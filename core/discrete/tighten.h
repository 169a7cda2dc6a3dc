/* Lowers the radius of a plan that may leave some weight out. */
#ifndef RB_TIGHTEN_H
#define RB_TIGHTEN_H

#include "discrete/radius.h"

/* Bisects the radius with greedy plans. */
void rb_bisect_greedily(rb_radius_search *search);

/* Serving the most weight just below the radius gives a plan whose radius is lower still, if it
 * serves enough. Like Newton's method, that closes in within a few runs. `gently` it stays near the
 * plan that it has. */
void rb_tighten_radius(rb_radius_search *search, uint64_t deadline, bool gently);

#endif
