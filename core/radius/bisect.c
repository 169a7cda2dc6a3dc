#include "radius/bisect.h"

#include <float.h>

/* ---- Tuning --------------------------------------------------------------------------------- */

/* As radii go (rb_scaled). The bracket starts so far below the value, where most goals are refuted
 * at once. It is widened downward for as long as they are not. */
#define FIRST_BRACKET 0.8
#define NARROW_BRACKET 1.004 /* within this of the bound there is little left to gain */

/* Costs are often round numbers, and by road one that ties with the cost tried is slow to judge. */
#define NEARLY_HALF 0.4999712

enum { TRIES_FOR_ANY_BOUND = 8 }; /* are made past the deadline, rather than have none */

/* ---- Bisection ------------------------------------------------------------------------------ */

static double middle_of_bracket(const rb_incumbent *incumbent, double low, double high) {
  double value = low + (high - low) * NEARLY_HALF;
  return rb_objective_of(incumbent) == RB_CENTERS ? floor(value + 0.5) : value;
}

void rb_bisect(rb_incumbent *incumbent, rb_decider decider, uint64_t deadline) {
  rb_job *job = incumbent->problem->job;
  double undecided = INFINITY; /* the lowest value that could not be decided */
  double drop = FIRST_BRACKET;
  for (int tries = 0; !rb_is_settled(incumbent) && rb_ok(job); tries++) {
    double bound = rb_bound_of(incumbent);
    if (bound > undecided) {
      undecided = INFINITY;
    }
    double high = rb_just_below(incumbent, rb_min(undecided, rb_value_of(incumbent)));
    bool is_narrow = rb_is_near_bound(incumbent, high, NARROW_BRACKET);
    bool gains_too_little = is_narrow && high > bound && !decider.is_thorough;
    if (high < bound || gains_too_little) {
      return;
    }
    if (!rb_has_time(job, deadline) && (bound > 0 || tries >= TRIES_FOR_ANY_BOUND)) {
      return;
    }
    double low = rb_max(bound, rb_scaled(incumbent, high, drop));
    double value = middle_of_bracket(incumbent, low, high);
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
