/* The problems that are made from one in which both colors must serve every point. */
#ifndef RB_LAYERS_H
#define RB_LAYERS_H

#include "problem/solution.h"

/* One color's share of it, as a plain problem: only the fixed centers of that color serve. The
 * sites keep alpha from the others, but centers that may stand anywhere do not. NULL on failure. */
rb_problem *rb_color_alone(const rb_problem *problem, redblue_color color);

/* Both colors at once as a plain problem, for sites where alpha binds. Each point and site is there
 * twice, in a *layer* for each color, and no site serves a point of the other layer. Sites conflict
 * across the layers.
 *
 * On a network, the blue layer is a copy of it. Positions get a further axis, on which the layers
 * are farther apart than anything else is. So travel and the searches need not know of layers. */
rb_problem *rb_in_layers(const rb_problem *problem);

#endif
