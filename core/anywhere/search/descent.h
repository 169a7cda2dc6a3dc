/* Gradient descent, by L-BFGS, for all the new centers at once. The caller gives a smooth *energy*
 * of their positions. Springs between rivals are added to it. Those keep the colors apart only
 * roughly, so rb_push_apart has to follow. */
#ifndef RB_GRADIENT_DESCENT_H
#define RB_GRADIENT_DESCENT_H

#include "problem/centers.h"

typedef struct rb_gradient_descent {
  rb_centers centers; /* the new ones are moved in place */

  /* Returns the energy where the centers are now, and adds its slope per unit to the gradient. */
  double (*energy)(void *user, double *gradient);
  void *user;

  double unit;     /* the gap by which moves are measured */
  double farthest; /* that a center may move along an axis, in units */

  double rival_range; /* rivals get a spring if they start within this gap beyond alpha */
  double margin;      /* a spring starts to push so many units before alpha */
  double stiffness;   /* the energy of one that is squeezed by a unit */

  double first_step; /* these three are as in base/lbfgs.h */
  int most_steps;
  double tolerance;
} rb_gradient_descent;

/* Returns the energy where it ends, that of the springs included. */
double rb_descend_gradient(const rb_gradient_descent *descent, uint64_t deadline);

#endif
