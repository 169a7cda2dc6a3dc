/* The best plan so far, and the best lower bound. */
#ifndef RB_BEST_H
#define RB_BEST_H

#include "anywhere/layout/solver.h"

/* A radius within this share of the bound counts as optimal: what is left may be rounding. */
#define RB_OPTIMAL_WITHIN 1e-9

/* Parks the absent centers of a copy of the layout, and rounds it to coordinates. If that is legal
 * and its radius over all the points is no larger, it becomes the best. Returns whether it did. */
bool rb_offer_layout(rb_solver *solver, const double *layout);

/* Copies the best layout without the centers that serve no point. Returns whether it has any. */
bool rb_copy_without_idle(const rb_solver *solver, double *layout);

/* The radius of the best plan; INFINITY if there is none. */
static inline double rb_best_radius(const rb_solver *solver) {
  return isinf(solver->best.gap2) ? INFINITY
                                  : rb_distance_of(&solver->instance->space, solver->best.gap2);
}

/* Records a proven lower bound. */
static inline void rb_raise_bound(rb_solver *solver, double bound) {
  solver->best.plan->lower_bound = rb_max(solver->best.plan->lower_bound, bound);
}

/* Whether the best plan is proven optimal. */
static inline bool rb_meets_bound(const rb_solver *solver) {
  return rb_best_radius(solver) <= solver->best.plan->lower_bound * (1 + RB_OPTIMAL_WITHIN);
}

#endif
