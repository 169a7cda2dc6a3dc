/* One run of redblue_approx: its input, and the parts that change as it goes. A function that
 * needs only the input takes the rb_instance alone. */
#ifndef RB_SOLVER_H
#define RB_SOLVER_H

#include "anywhere/layout/layout.h"
#include "base/random.h"
#include "geometry/lookup.h"
#include "geometry/survey.h"

/* One alpha, in the three forms that are needed. All zeros means that nothing is kept apart. */
typedef struct rb_separation {
  double alpha;  /* as a distance; 0 if no new center has a rival */
  double least2; /* the least squared gap that keeps it */
  double aim;    /* a gap that still keeps it after rounding: what moves aim for */
} rb_separation;

/* The best plan so far. Only the functions of best.h change it. */
typedef struct rb_best_layout {
  redblue_plan *plan; /* its coordinates, and the best lower bound */
  double *layout;
  rb_service *services; /* what each center serves */
  double gap2;          /* its squared covering gap; INFINITY until there is a plan */
} rb_best_layout;

typedef struct rb_solver {
  const rb_instance *instance;
  rb_separation separation; /* the one in force */
  rb_best_layout best;
  uint64_t deadline; /* the count of work at which the search under way must end */
  rb_random random;
} rb_solver;

/* Starts with the problem's alpha, and begins the plan that the best layout is written to. */
bool rb_solver_begin(const rb_instance *instance, redblue_plan *plan, rb_solver *solver);

rb_separation rb_separation_of(const rb_instance *instance, double alpha);

static inline bool rb_solver_has_time(const rb_solver *solver) {
  return rb_has_time(solver->instance->job, solver->deadline);
}

/* The flat direction of length 1 from `from` toward `to`; a random one if `to` is NULL or gives
 * none. */
void rb_direction(rb_solver *solver, const double *from, const double *to, double *direction);

#endif
