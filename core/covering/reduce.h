/* The classic reductions of set cover, which shrink an instance without changing its answer.
 *
 * - A site is dominated if another covers all its points. With conflicts the other might be in
 *   someone's way, so this rule applies only without them.
 * - A point is implied if every site of some point that must be covered covers it too. */
#ifndef RB_REDUCE_H
#define RB_REDUCE_H

#include "covering/covering.h"

/* Replaces the instance by one without dominated sites and implied points, as far as it gets in
 * `passes` rounds of both rules. The sites of `spared`, which may be NULL, are not dropped. */
bool rb_reduce(rb_job *job, rb_covering *covering, const rb_picks *spared, int passes);

#endif
