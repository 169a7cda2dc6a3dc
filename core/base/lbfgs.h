/* Minimises a smooth function of many variables by limited-memory BFGS with a backtracking line
 * search. */
#ifndef RB_LBFGS_H
#define RB_LBFGS_H

#include "base/job.h"

typedef struct rb_lbfgs {
  size_t size;
  /* Returns the value at x, which is 0 or more, and writes the gradient. It may nudge x. */
  double (*evaluate)(void *user, double *x, double *gradient);
  void *user;
  double first_step; /* about the inverse of the function's curvature */
  int most_steps;
  double tolerance;  /* stop once steps lower the value by less than this share */
  uint64_t deadline; /* or when the job's work passes this */
} rb_lbfgs;

/* Moves x downhill and returns the value there. The last evaluation is at x. */
double rb_lbfgs_minimize(rb_job *job, const rb_lbfgs *lbfgs, double *x);

#endif
