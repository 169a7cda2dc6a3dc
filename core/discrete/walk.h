/* Lowers the radius of a plan that must serve every point. The tabu search covers the rows at a
 * target below the radius. Its picks are then centered and checked against all the points, and
 * those that they miss get rows for the next round. */
#ifndef RB_WALK_H
#define RB_WALK_H

#include "discrete/radius.h"

/* Looks for a better plan until a deadline. `gently` it stays near the plan that it has. */
void rb_walk_down(rb_radius_search *search, uint64_t deadline, bool gently);

/* Sends the walker on from other legal picks, which are likely to get near a target. */
void rb_send_walker(rb_walker *walker, const rb_picks *picks, double target);

/* The same, for the last of the work. A walker that aims far below the radius has nothing to show
 * until it serves the last point. So its target is raised as the deadline nears, unless it is
 * nearly there. */
void rb_walk_to_finish(rb_radius_search *search, uint64_t deadline, bool gently);

/* Looks for picks that serve all within a cost, and returns whether the walker now does. */
bool rb_serve_all_within(rb_radius_search *search, double target, uint64_t deadline);

#endif
