/* Other questions, whose answers this one must match.
 *
 * A *restriction* has stricter rules, so its solutions are solutions here too. The search here
 * makes other moves and may not find them. A *relaxation* has looser rules, so its bound holds
 * here, and if its solution happens to keep the rules here, nothing need be searched. Asking both
 * is what keeps an easier question from getting a worse answer, and the functions in agreement. */
#ifndef RB_RELATED_H
#define RB_RELATED_H

#include "problem/search.h"

/* The start of a median with loads: the plan that knows no limits. It may fail to give each center
 * a site of its own. */
void rb_start_without_loads(rb_search *search);

/* Returns whether a relaxation's solution has answered the question at this effort. */
bool rb_ask_relaxations(rb_search *search, int effort);

/* Returns whether one has improved the incumbent. */
bool rb_ask_restrictions(rb_search *search, int effort);

#endif
