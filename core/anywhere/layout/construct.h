/* The plan of effort 0, by farthest-point traversal. docs/algorithms.md proves its ratio. */
#ifndef RB_CONSTRUCT_H
#define RB_CONSTRUCT_H

#include "anywhere/layout/layout.h"
#include "anywhere/layout/traversal.h"

#define RB_RATIO 6.0
#define RB_RELAXED_SHARE 0.75 /* of alpha, which a plan within the ratio can always keep */

/* Finds a first plan that keeps alpha and proves a first bound, or fails the job. */
bool rb_construct(rb_anywhere *anywhere, const rb_traversal *traversal);

#endif
