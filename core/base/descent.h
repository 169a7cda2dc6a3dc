/* Minimises a smooth function of many variables by limited-memory BFGS. */
#ifndef RB_DESCENT_H
#define RB_DESCENT_H

#include "base/job.h"

typedef struct rb_descent {
  size_t size;
  /* Returns the value at x, which is 0 or more, and writes the gradient. It may nudge x. */
  double (*evaluate)(void *user, double *x, double *gradient);
  void *user;
  double first_step; /* about the inverse of the function's curvature */
  int most_steps;
  double tolerance;  /* stop once steps lower the value by less than this share */
  uint64_t deadline; /* or when the job's work passes this */
} rb_descent;

/* Moves x downhill and returns the value there. The last evaluation is at x. */
double rb_descend(rb_job *job, const rb_descent *descent, double *x);

#endif
