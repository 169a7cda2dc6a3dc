/* Raises the bound on a radius or a count, by bisection on the goals that can be refuted. */
#ifndef RB_BISECT_H
#define RB_BISECT_H

#include "engines/covering/branch.h"
#include "problem/search.h"

/* One way to decide a goal. It may prove more than the goal shows, and may offer solutions. */
typedef struct rb_decider {
  rb_verdict (*decide)(void *state, rb_goal goal, uint64_t deadline);
  void *state;
  double share;     /* of the work that is left, for each goal */
  bool is_thorough; /* it is worth asking even when the bracket has all but closed */
} rb_decider;

void rb_bisect(rb_incumbent *incumbent, rb_decider decider, uint64_t deadline);

/* Whether a value is within a ratio of the bound, as radii go. */
static inline bool rb_is_near_bound(const rb_incumbent *incumbent, double value, double ratio) {
  return value <= rb_scaled(incumbent, rb_bound_of(incumbent), ratio);
}

#endif
