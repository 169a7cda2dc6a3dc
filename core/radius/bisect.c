#include "radius/bisect.h"

#include <float.h>

/* As radii go. The bracket starts so far below the value, where most goals are refuted at once. It
 * is widened downward for as long as they are not. */
#define FIRST_BRACKET 0.8
#define NARROW_BRACKET 1.004

/* Costs are often round numbers, and by road one that ties with the cost tried is slow to judge. */
#define NEARLY_HALF 0.4999712

void rb_bisect(rb_incumbent *incumbent, rb_decider decider, uint64_t deadline) {
  enum { TRIES_FOR_ANY_BOUND = 8 }; /* are made past the deadline, rather than have none */
  rb_job *job = incumbent->problem->job;
  double undecided = INFINITY; /* the lowest value that was */
  double drop = FIRST_BRACKET;
  for (int tries = 0; !rb_is_settled(incumbent) && rb_ok(job); tries++) {
    double bound = rb_bound_of(incumbent);
    undecided = bound > undecided ? INFINITY : undecided;
    double high = rb_just_below(incumbent, rb_min(undecided, rb_value_of(incumbent)));
    bool is_narrow = rb_is_near_bound(incumbent, high, NARROW_BRACKET);
    if (high < bound || (is_narrow && high > bound && !decider.is_thorough) ||
        (!rb_has_time(job, deadline) && (bound > 0 || tries >= TRIES_FOR_ANY_BOUND))) {
      return;
    }
    double low = rb_max(bound, rb_scaled(incumbent, high, drop));
    double value = low + (high - low) * NEARLY_HALF;
    value = rb_objective_of(incumbent) == RB_CENTERS ? floor(value + 0.5) : value;
    rb_verdict verdict = decider.decide(decider.state, rb_goal_at(incumbent, value),
                                        rb_part_of(job, deadline, is_narrow ? 1 : decider.share));
    if (verdict == RB_REFUTED) {
      rb_prove_at_least(incumbent, rb_just_above(incumbent, value));
    } else if (verdict == RB_UNDECIDED && is_narrow) {
      return;
    } else if (verdict == RB_UNDECIDED) {
      undecided = value;
      drop *= drop;
    }
  }
}
