/* The steps for the least average distance, where each point goes to its nearest center. */
#ifndef RB_MEDIAN_H
#define RB_MEDIAN_H

#include "problem/search.h"

/* Merges the points with their neighbors, if they are very many. */
void rb_prepare_median(rb_search *search);

/* On sites this raises the bound too, since the same multipliers guide the search. */
void rb_improve_median(rb_search *search, rb_round round);

#endif
