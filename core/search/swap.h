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

#include "layout/solver.h"

/* The indexes of the sums. */
enum {
  /* The weight of the uncovered members that the place covers. */
  RB_GAIN,
  /* One sum per color of the moving center: minus the weight lost by removing its rivals. */
  RB_EVICTIONS,
  /* From here on, one sum per center that may move: minus the weight lost by its leaving. */
  RB_FIRST_MOVER = RB_EVICTIONS + 2
};

typedef struct rb_term {
  const double *position; /* the ball's center */
  double reach2;          /* its squared radius */
  double amount;
  size_t sum; /* which one the amount goes to */
} rb_term;

typedef struct rb_swap {
  rb_solver *solver;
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

  void *scratch;
  size_t scratch_size;
} rb_swap;

/* Room that lasts until the next call. */
static inline void *rb_swap_scratch(rb_swap *swap, size_t size) {
  if (size > swap->scratch_size) {
    swap->scratch_size = 2 * size;
    swap->scratch = rb_resize(swap->solver->instance->job, swap->scratch, swap->scratch_size, 1);
  }
  return rb_ok(swap->solver->instance->job) ? swap->scratch : NULL;
}

/* Scores every center's move to one place. Returns whether one of
 * them is the best move so far. The caller then records the place. */
static inline bool rb_score_place(rb_swap *swap) {
  const double *sums = swap->sums;
  double shared[2] = {sums[RB_GAIN] + sums[RB_EVICTIONS], sums[RB_GAIN] + sums[RB_EVICTIONS + 1]};
  size_t first_blue = swap->solver->instance->first[REDBLUE_BLUE];
  bool taken = false;
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    double score = shared[swap->slots[sum] >= first_blue] + sums[sum];
    if (score > swap->score) {
      swap->score = score;
      swap->winner = swap->slots[sum];
      taken = true;
    }
  }
  return taken;
}

#endif
