/* Improves a solution that need not serve every point, where the search has rows for them all.
 *
 * Whatever the objective, the step is to cover the most weight just below the incumbent's value. If
 * that is enough, the solution has some to spare, and so a radius or a count that is lower still.
 * Like Newton's method, that closes in within a few runs. */
#ifndef RB_PARTIAL_H
#define RB_PARTIAL_H

#include "problem/search.h"

/* Repeats that step by simulated annealing, until the deadline or a change of objective. */
void rb_anneal_down(rb_search *search, rb_round round);

/* Bisects a radius with greedy solutions. */
void rb_shrink_greedily(rb_search *search);

/* Adds greedily to the picks of a cover, until they miss no more than some weight. */
void rb_cover_greedily(rb_search *search, double enough);

#endif
