/* What becomes of absent centers. Both steps keep a legal layout legal. */
#ifndef RB_SPARES_H
#define RB_SPARES_H

#include "solver.h"

/* Places absent centers one by one, each as near as is legal to the farthest point of a tree that
 * it can help, until none is left or none helps. */
bool rb_deploy_spares(rb_solver *solver, const rb_tree *tree, double *layout);

/* Gives each absent center an idle place: that of a center of its color, else a legal one near the
 * data. False if it finds none. */
bool rb_park_spares(rb_solver *solver, double *layout);

#endif
