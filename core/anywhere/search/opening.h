/* The start of the search. Local moves seldom change the grain of a layout or the territories of
 * the colors, so a few unlike layouts each get a short trial. */
#ifndef RB_OPENING_H
#define RB_OPENING_H

#include "anywhere/search/local_search.h"

/* Call it once the working set is filled. It leaves the search on the best of the starts. Those
 * take up to `work`, and a lattice a little more. */
void rb_open_search(rb_local_search *search, uint64_t work);

/* The first of those: the construction, or the larger color alone if that is better, evened out by
 * gradient descent toward a far lower target. */
void rb_even_out_construction(rb_local_search *search);

#endif
