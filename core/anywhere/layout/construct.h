/* The plan of effort 0, by farthest-point traversal. docs/algorithms.md proves its ratio. */
#ifndef RB_CONSTRUCT_H
#define RB_CONSTRUCT_H

#include "anywhere/layout/layout.h"
#include "anywhere/layout/traversal.h"

/* In the plane, the construction for this share of alpha has a radius within this ratio
 * of the bound for the full alpha. approx.c falls back on that. The two go together, and
 * are not tuning. */
#define RB_RATIO 6.0
#define RB_RELAXED_SHARE 0.75

/* Finds a first plan that keeps alpha and proves a first bound, or fails the job. */
bool rb_construct(rb_anywhere *anywhere, const rb_traversal *traversal);

#endif
