/* What becomes of *spares*, the centers that are absent. Each step keeps a legal layout legal. */
#ifndef RB_SPARES_H
#define RB_SPARES_H

#include "anywhere/layout/layout.h"

/* Places the absent centers of some colors one by one, each as near as is legal to the farthest
 * point of a tree that it can help, until none is left or none helps. */
bool rb_deploy_spares(rb_anywhere *anywhere, const rb_tree *tree, unsigned colors, double *layout);

/* Deploys the spares of both colors. False if one color is then left with nowhere to be. */
bool rb_complete_layout(rb_anywhere *anywhere, const rb_tree *tree, double *layout);

#endif
