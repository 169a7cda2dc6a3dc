/* The steps for the least radius that serves every point in straight lines, with centers that
 * may stand anywhere: a construction with a guaranteed ratio, then a search for a better plan
 * and a better bound. They make the row "anywhere" of solve/methods.c. docs/algorithms.md
 * gives the reasoning. */
#ifndef RB_SEARCH_ANYWHERE_H
#define RB_SEARCH_ANYWHERE_H

#include "problem/search.h"

/* The construction, with its bound. The row "line" starts with it too. */
void rb_start_anywhere(rb_search *search);

/* Picks the working set and the pool of witnesses, and tries a few unlike starts. It then sets the
 * budget, the shortest round and the proof's share to suit what it found. */
void rb_prepare_anywhere(rb_search *search);

/* A round of the local search. If that has found a new leader, polishing it takes some work
 * past the deadline. */
void rb_improve_anywhere(rb_search *search, rb_round round);

/* A round of raising the bound, by witnesses and by multipliers. */
void rb_prove_anywhere(rb_search *search, rb_round round);

#endif
