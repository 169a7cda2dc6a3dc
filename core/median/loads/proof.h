/* Bounds where loads are limited, beyond the one that comes with a sharing. */
#ifndef RB_LOAD_PROOF_H
#define RB_LOAD_PROOF_H

#include "problem/search.h"

/* Settles a tiny problem by enumeration. Otherwise, on sites, it tunes the multipliers of
 * median/bound.h, starting from what the points pay in the incumbent. */
void rb_prove_with_loads(rb_search *search, rb_round round);

#endif
