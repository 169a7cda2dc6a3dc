/* The greedy algorithm in reverse, on the real points of a cover. */
#ifndef RB_PRUNE_H
#define RB_PRUNE_H

#include "problem/incumbent.h"

/* The incumbent's solution without the centers that are missed least: as many as the slack has room
 * to lose, and more if that leaves over `most`. */
rb_solution rb_pruned(const rb_incumbent *incumbent, size_t most);

/* Drops each center that serves nothing alone, or that the slack has room to lose. */
void rb_drop_needless_centers(rb_incumbent *incumbent);

#endif
