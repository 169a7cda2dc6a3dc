/* A quadratic penalty method, which slides all the centers at once. It is for centers that may
 * stand anywhere. */
#ifndef RB_PENALTY_H
#define RB_PENALTY_H

#include "anywhere/layout/working_set.h"

typedef struct rb_penalty_settings {
  double radius;    /* a gap near the one expected */
  double softness;  /* the first target is lower by this share; the more, the smoother */
  double precision; /* of the final radius, as a share */
  double hopeless;  /* give up when the layout is headed for a larger gap than this */
} rb_penalty_settings;

/* Slides the centers toward a local optimum, and leaves a legal layout. False if it gave up, and
 * then the layout may not be legal. */
bool rb_minimize_penalty(rb_working_set *working, double *layout, rb_penalty_settings how);

#endif
