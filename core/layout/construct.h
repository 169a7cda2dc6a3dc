/* The plan of effort 0, by farthest-point traversal. docs/algorithms.md proves its ratio. */
#ifndef RB_CONSTRUCT_H
#define RB_CONSTRUCT_H

#include "layout/solver.h"

#define RB_RATIO 6.0
#define RB_RELAXED_SHARE 0.75 /* of alpha, which a plan within the ratio can always keep */

/* The points in the order of the traversal, which starts from the fixed centers. */
typedef struct rb_traversal {
  size_t count;
  uint32_t *points;
  double *positions;
  double *gap2; /* gap2[t] is the squared covering gap of the first t, for t up to count */
} rb_traversal;

/* Takes p + q points, and goes on toward `most` while its work is under `budget`. It ends sooner
 * when every point has been taken. */
bool rb_traverse(const rb_instance *instance, size_t most, uint64_t budget,
                 rb_traversal *traversal);

/* Offers a plan that keeps the solver's alpha and proves a first bound, or fails the job. */
bool rb_construct(rb_solver *solver, const rb_traversal *traversal);

/* Replaces the best plan by the one that keeps only the relaxed share of alpha. */
bool rb_construct_relaxed(rb_solver *solver, const rb_traversal *traversal);

/* Whether the problem is one for which the ratio is promised, and the best plan misses it. */
bool rb_misses_ratio(const rb_solver *solver);

#endif
