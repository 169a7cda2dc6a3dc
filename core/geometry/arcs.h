/* The arcs that balls cut from a circle, in order around it: the input of an angular sweep.
 *
 * Each ball is a *term*: while the sweep is inside it, its amount counts toward one of the caller's
 * sums. The sums change only at the ends of the arcs, so one place between two ends stands for all
 * the places between them. */
#ifndef RB_ARCS_H
#define RB_ARCS_H

#include "base/vector.h"

/* An angle as a fraction of a turn in 32 bits, measured along a diamond and not a circle. That
 * keeps their order, costs one division, and wraps around by itself. */
typedef uint32_t rb_turn;

/* The places middle + radius * (x * across + y * up) for x^2 + y^2 = 1. Angles run from `across`
 * toward `up`. */
typedef struct rb_circle {
  size_t dims;
  double radius;
  double *middle, *across, *up;
} rb_circle;

typedef struct rb_term {
  const double *position; /* the ball's center */
  double reach2;          /* its squared radius */
  double amount;
  size_t sum; /* which one the amount goes to */
} rb_term;

typedef struct rb_arc_end {
  rb_turn angle;
  uint32_t sum;
  double amount; /* the term's where its arc begins, and minus that where it ends */
} rb_arc_end;

/* It starts as all zeros, and keeps its room from one circle to the next. */
typedef struct rb_arcs {
  rb_arc_end *ends; /* by rising angle */
  size_t count;
  size_t room;
} rb_arcs;

static inline rb_turn rb_turn_of(double x, double y) {
  double quarters = 1 - x / (fabs(x) + fabs(y));
  return (rb_turn)(int64_t)(copysign(quarters, y) * 0x1p30);
}

void rb_place_at_turn(const rb_circle *circle, rb_turn angle, double *place);

/* Lists the ends of the terms' arcs, and adds to `sums` the terms that hold at the angle 0. */
bool rb_cut_arcs(rb_job *job, const rb_circle *circle, const rb_term *terms, size_t count,
                 double *sums, rb_arcs *arcs);

#endif
