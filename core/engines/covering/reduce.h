/* The classic reductions of set cover, which shrink an instance without changing its answer.
 *
 * - A site is dominated if another covers all its points. With conflicts the other might be in
 *   someone's way, so this rule applies only without them.
 * - A point is implied if every site of some point that must be covered covers it too.
 * - Sites are *twins* if they cover the same points and may take the same colors. Among many sites
 *   and few points nearly all have one, and dropping those is far cheaper than looking for
 *   dominance. */
#ifndef RB_REDUCE_H
#define RB_REDUCE_H

#include "engines/covering/covering.h"

/* Replaces the instance by one without dominated sites and implied points, as far as it gets in
 * `passes` rounds of both rules. The sites of `spared`, which may be NULL, are not dropped. */
bool rb_reduce(rb_job *job, rb_covering *covering, const rb_picks *spared, int passes);

/* Takes all but a random one of each set of twins out of the points' lists, and keeps the sites of
 * `spared`, which may be NULL. Twins may differ in their conflicts, so with those this can lose
 * picks that would have done. */
bool rb_drop_twins(rb_job *job, rb_lists *sites_of, size_t site_count, const uint8_t *colors,
                   const rb_picks *spared);

#endif
