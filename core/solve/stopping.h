/* When effort 1 ends before its budget does. There is one rule for every question:
 *
 *   Stop once enough work has been done for so many centers, and the last half of it has gained
 * next to nothing on both the solution and the bound.
 *
 * So each round doubles the work. With a budget of 64 and 6 as the least work, the rounds take 4,
 * 4, 8, 16 and 32, and any from the second on may be the last. A hard problem goes on gaining, or
 * has so many centers that it is given all its budget. */
#ifndef RB_STOPPING_H
#define RB_STOPPING_H

#include "problem/search.h"

/* Where an incumbent stands, to compare with later. */
typedef struct rb_standing {
  rb_objective objective;
  double value, bound; /* as the caller would read them, so a cover has the weight that is served */
  double missed;
} rb_standing;

/* The rounds of effort 1. */
typedef struct rb_schedule {
  const rb_incumbent *incumbent;
  uint64_t budget;
  uint64_t least_work; /* before which it does not stop */
  uint64_t given;      /* to the rounds so far */
  uint64_t next;       /* the work of the next round; 0 if there is none */
  rb_standing before;  /* that round */
} rb_schedule;

/* `centers_for_budget` is the method's. `overrun` is by how much its first proof missed a deadline,
 * which shows how much any proof takes. */
rb_schedule rb_schedule_for(const rb_search *search, double centers_for_budget, uint64_t overrun);

bool rb_next_round_may_be_last(const rb_schedule *schedule);

/* Counts a round, which has taken so much work, and decides on the next. */
void rb_end_round(rb_schedule *schedule, uint64_t taken);

/* After the last round: the share of its usual work that the proof is due. */
double rb_share_for_proof(const rb_schedule *schedule);

#endif
