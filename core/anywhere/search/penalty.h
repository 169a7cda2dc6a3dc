/* A quadratic penalty method, which lowers the radius by moving all the centers at once, by
 * gradient descent. It is for centers that may stand anywhere. */
#ifndef RB_PENALTY_H
#define RB_PENALTY_H

#include "anywhere/layout/working_set.h"

typedef struct rb_penalty_settings {
  double radius;    /* a gap near the one expected */
  double softness;  /* the first target is lower by this share; the more, the smoother */
  double precision; /* of the final radius, as a share */
  double hopeless;  /* give up when the layout is headed for a larger gap than this */
} rb_penalty_settings;

/* One set of members as a rule. Where both colors must serve, there is one for each. */
enum { RB_MOST_SETS = 2 };

/* Moves the centers toward a local optimum for the members of some sets, and leaves a legal layout.
 * False if it gave up, and then the layout may not be legal. */
bool rb_minimize_penalty(rb_working_set *sets, size_t set_count, double *layout,
                         rb_penalty_settings how);

#endif
