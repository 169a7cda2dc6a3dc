/* The move of all centers at once, for centers that may stand anywhere. */
#ifndef RB_RELAX_H
#define RB_RELAX_H

#include "layout/working.h"

typedef struct rb_relaxing {
  double radius;    /* a gap near the one expected */
  double softness;  /* the share of it by which the first target is lower; more smooths more */
  double precision; /* of the final radius, as a share */
  double hopeless;  /* give up when the layout is headed for a larger gap than this */
} rb_relaxing;

/* Slides the centers toward a local optimum, and leaves a legal layout. False if it gave up, and
 * then the layout may not be legal. */
bool rb_relax(rb_working *working, double *layout, rb_relaxing how);

#endif
