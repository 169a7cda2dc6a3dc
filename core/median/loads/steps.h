/* The steps for the least average distance, where loads are limited. */
#ifndef RB_LOAD_STEPS_H
#define RB_LOAD_STEPS_H

#include "problem/search.h"

/* With no center to place: the transportation problem, rounded. Its surcharges prove the bound. */
void rb_prepare_sharing(rb_search *search);
void rb_improve_sharing(rb_search *search, rb_round round);

/* With centers to place. The incumbent may have no solution yet, and the check fails the job if it
 * has none in the end. */
void rb_improve_with_loads(rb_search *search, rb_round round);
void rb_require_sites_for_all(const rb_incumbent *incumbent);

/* Offers a solution that has no owners yet, after some work on its borders. If it has too few
 * centers, some are added. Returns whether each point found room at its nearest. */
bool rb_offer_with_loads(rb_incumbent *incumbent, const rb_solution *solution, uint64_t work);

#endif
