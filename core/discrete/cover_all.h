/* The fewest centers that serve every point, where there are too many pairs for the covering engine
 * to take them all. Merged points cannot tell that every point is served, so these see each one. */
#ifndef RB_COVER_ALL_H
#define RB_COVER_ALL_H

#include "discrete/draft.h"

/* Both return a count below which no plan serves all, and at least the one that is `known`. */

/* Plans for a few counts of centers, from a first guess. */
size_t rb_cover_all_anywhere(rb_draft *draft, size_t guess, size_t known);

/* By row generation, from the legal picks `start`. */
size_t rb_cover_all_on_sites(rb_draft *draft, const rb_picks *start, size_t known, uint64_t work);

#endif
