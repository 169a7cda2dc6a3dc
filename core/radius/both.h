/* The least radius within which every point has a center of each color.
 *
 * Each color is first planned alone. That gives the bound, and unless alpha binds, the answer. If
 * it does, the two are searched together. On sites that is one larger problem with a copy of the
 * points and sites for each color (radius/layers.h). Anywhere, the two solutions are pushed apart
 * and moved until they fit between each other (radius/interleave.h). Last, the color that does not
 * decide the radius, whose centers are the *backups*, is planned again with the other fixed. */
#ifndef RB_BOTH_H
#define RB_BOTH_H

#include "problem/search.h"

/* It may end with no solution, which a higher effort may yet find. */
void rb_start_both_colors(rb_search *search);
void rb_improve_both_colors(rb_search *search, rb_round round);

#endif
