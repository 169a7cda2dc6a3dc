/* Moves centers that may stand anywhere downhill on a smooth function, all at once, by L-BFGS.
 * Springs keep the colors apart meanwhile, but only roughly, and rb_push_apart then makes that
 * exact. */
#ifndef RB_GLIDE_H
#define RB_GLIDE_H

#include "problem/solution.h"

typedef struct rb_glide {
  const rb_problem *problem;
  const rb_picks *picks; /* for their count and colors */
  rb_origins at;         /* the new centers are moved in place */

  /* Returns the value for `at`, and adds to the gradient, in which moves are measured in `unit`s.
   */
  double (*energy)(void *user, double *gradient);
  void *user;
  double unit;      /* a gap */
  double farthest;  /* that a center may move along an axis, in units */
  double margin;    /* the springs start to push so many units before alpha */
  double stiffness; /* the energy of one that is squeezed by a unit */
  int steps;
} rb_glide;

/* Returns the energy where it ends, that of the springs included. */
double rb_glide_down(const rb_glide *glide, uint64_t deadline);

/* Moves each pair that is closer than alpha apart, over and over. False if some still are. Of two
 * new centers, the one with the greater `inertia` moves less; that may be NULL. */
bool rb_push_apart(const rb_problem *problem, const rb_picks *picks, const rb_origins *at,
                   const double *inertia);

/* Moves a position by a gap, in a direction of any length or, if that has none, a random one. */
void rb_step_toward(const rb_problem *problem, double *direction, double gap, double *position);

#endif
