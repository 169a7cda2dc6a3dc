/* The fewest centers that serve every point within the reach, where they may stand anywhere. */
#ifndef RB_UNSITED_H
#define RB_UNSITED_H

#include "problem/search.h"

/* Tabu search on candidate sites, and then the least radius for a few counts, in case that is
 * within the reach. */
void rb_improve_on_candidates(rb_search *search, rb_round round);

#endif
