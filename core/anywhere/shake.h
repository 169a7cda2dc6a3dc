/* Iterated local search for a few centers that may stand anywhere: move one at random, descend from
 * there, and keep the result if it is better.
 *
 * The other searches choose among candidate places. Where alpha binds, or a center must thread its
 * way between a few points, the best place is seldom among those. */
#ifndef RB_SHAKE_H
#define RB_SHAKE_H

#include "problem/incumbent.h"

/* Gives an empty incumbent what a legal start comes to when its centers move smoothly, within about
 * so much work. */
typedef void rb_descent(rb_incumbent *trial, const rb_solution *start, uint64_t work);

/* Among more points a descent is too dear to try at random, and candidates are dense enough. */
enum { RB_MOST_POINTS_TO_SHAKE = 200 };

static inline bool rb_is_worth_shaking(const rb_problem *problem) {
  return problem->is_anywhere && rb_points_in(problem) <= RB_MOST_POINTS_TO_SHAKE;
}

/* Perturbs the incumbent and descends, again and again, until the deadline or until
 * it is settled. */
void rb_shake_centers(rb_incumbent *incumbent, rb_descent *descend, uint64_t deadline);

#endif
