/* Serving every point, with centers that may stand anywhere. */
#ifndef RB_UNSITED_H
#define RB_UNSITED_H

#include "problem/search.h"

/* The least radius is the business of anywhere/, which has rounds of its own and proves its own
 * bound. */
void rb_start_off_sites(rb_search *search);
void rb_shrink_off_sites(rb_search *search, rb_round round);

/* The fewest centers: a descent on candidate sites, and then plans for a few counts. */
void rb_thin_off_sites(rb_search *search, rb_round round);

#endif
