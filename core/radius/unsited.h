/* Serving every point, with centers that may stand anywhere. */
#ifndef RB_UNSITED_H
#define RB_UNSITED_H

#include "problem/search.h"

/* The fewest centers: a descent on candidate sites, and then plans for a few counts. */
void rb_thin_off_sites(rb_search *search, rb_round round);

#endif
