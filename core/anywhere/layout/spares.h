/* What becomes of *spares*, the centers that are absent. Each step keeps a legal layout legal. */
#ifndef RB_SPARES_H
#define RB_SPARES_H

#include "anywhere/layout/solver.h"

/* Places the absent centers of some colors one by one, each as near as is legal to the farthest
 * point of a tree that it can help, until none is left or none helps. */
bool rb_deploy_spares(rb_solver *solver, const rb_tree *tree, unsigned colors, double *layout);

/* Deploys the spares of both colors. False if one color is then left with nowhere to be. */
bool rb_complete_layout(rb_solver *solver, const rb_tree *tree, double *layout);

/* Seats both colors, and then puts every absent center on the first of its color, where it is
 * idle. False if a color finds no seat. */
bool rb_park_spares(rb_solver *solver, double *layout);

#endif
