/* Proofs on the search's rows, by the covering engine's multipliers and its branch and bound. A
 * solution that they come upon is offered like any other. */
#ifndef RB_EXACT_H
#define RB_EXACT_H

#include "problem/search.h"

/* The rows must list every site. */
void rb_prove_on_rows(rb_search *search, rb_round round);

/* For a search whose rows list no sites. A proof needs them all, but holds for any subset of the
 * rows, so this takes as many as the work can use. */
void rb_prove_on_some_rows(rb_search *search, rb_round round);

enum { RB_PROOF_WORK_PER_ENTRY = 300 }; /* enough for a few solves of the relaxation */

#endif
