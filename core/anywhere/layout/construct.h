/* The plan of effort 0, by farthest-point traversal. docs/algorithms.md proves its ratio. */
#ifndef RB_CONSTRUCT_H
#define RB_CONSTRUCT_H

#include "anywhere/layout/solver.h"
#include "anywhere/layout/traversal.h"

#define RB_RATIO 6.0
#define RB_RELAXED_SHARE 0.75 /* of alpha, which a plan within the ratio can always keep */

/* Finds a first plan that keeps alpha and proves a first bound, or fails the job. */
bool rb_construct(rb_solver *solver, const rb_traversal *traversal);

/* Replaces the best plan by the one that keeps only the relaxed share of alpha. */
bool rb_construct_relaxed(rb_solver *solver, const rb_traversal *traversal);

/* Whether the problem is one for which the ratio is promised, and the best plan misses it. */
bool rb_misses_ratio(const rb_solver *solver);

#endif
