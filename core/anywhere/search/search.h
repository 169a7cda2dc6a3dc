/* The steps for the least radius that serves every point in straight lines, with centers that may
 * stand anywhere: a construction with a guaranteed ratio, then a search for a better plan and a
 * better bound. docs/algorithms.md gives the reasoning. */
#ifndef RB_SEARCH_ANYWHERE_H
#define RB_SEARCH_ANYWHERE_H

#include "problem/search.h"

void rb_start_anywhere(rb_search *search);
void rb_prepare_anywhere(rb_search *search);
void rb_improve_anywhere(rb_search *search, rb_round round);
void rb_prove_anywhere(rb_search *search, rb_round round);

#endif
