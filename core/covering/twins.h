/* Sites are *twins* if they cover the same points and may take the same colors. Among many sites
 * and few points nearly all have one, and dropping those is far cheaper than looking for dominance.
 */
#ifndef RB_TWINS_H
#define RB_TWINS_H

#include "covering/covering.h"

/* Takes all but one of each set of twins out of the points' lists, and keeps the sites of `spared`,
 * which may be NULL. The one that stays is the first from `first_site` on. Twins may differ in
 * their conflicts, so with those this can lose picks that would have done. */
bool rb_drop_twins(rb_job *job, rb_lists *sites_of, size_t site_count, const uint8_t *colors,
                   const rb_picks *spared, size_t first_site);

#endif
