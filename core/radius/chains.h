/* Bounds on sites where alpha binds, for serving every point in straight lines.
 *
 * Suppose a plan of radius r. A red center and a blue one cannot serve two points that are less
 * than alpha - 2r apart, so one color serves any *chain* of such points. There is no such plan if
 *
 * - one chain needs more centers than either color has, or
 * - the other color needs a site, and every site is less than alpha - r from some point of the
 *   chain.
 *
 * Points that a fixed center may serve are on no chain, since fixed centers need not keep alpha. */
#ifndef RB_CHAINS_H
#define RB_CHAINS_H

#include "problem/search.h"

/* Does nothing where that argument does not apply. */
void rb_prove_by_chains(rb_search *search, uint64_t deadline);

#endif
