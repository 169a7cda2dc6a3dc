/* One step of the tabu search: which center should move to which place, to cover a given point?
 *
 * The score of moving a center to a place is
 *
 *     the weight of the uncovered members that the place covers
 *   - the weight that is lost by removing the rivals within alpha of the place
 *   - the weight that only this center covers now, unless the place covers it too.
 *
 * Every part of it has one form, a *term*: if the place is inside this ball, add this amount to
 * that sum. So one pass over the terms scores a place for all the centers that might move there. */
#ifndef RB_SWAP_H
#define RB_SWAP_H

#include "anywhere/layout/layout.h"
#include "geometry/arcs.h"

/* The indexes of the sums. */
enum {
  /* The weight of the uncovered members that the place covers. */
  RB_GAIN,
  /* One sum per color of the moving center: minus the weight lost by dismissing its rivals. */
  RB_DISMISSALS,
  /* From here on, one sum per center that may move: minus the weight lost by its leaving. */
  RB_FIRST_MOVER = RB_DISMISSALS + 2
};

typedef struct rb_swap {
  rb_anywhere *anywhere;
  const double *layout;
  const double *point; /* which the place must cover */
  double target2;      /* the squared gap that a center covers */
  rb_term *terms;
  size_t term_count;
  double *sums;    /* before any term is added */
  uint32_t *slots; /* the center of each sum from RB_FIRST_MOVER on */
  size_t sum_count;

  /* The best move so far. */
  double score;
  size_t winner; /* the slot of the center that moves */
  double *place;

  rb_circle circle; /* scratch */
  rb_arcs arcs;
} rb_swap;

#endif
