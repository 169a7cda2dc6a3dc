/* The best swap for centers that may stand anywhere. */
#ifndef RB_SWAP_CIRCLE_H
#define RB_SWAP_CIRCLE_H

#include "anywhere/search/swap.h"

/* Tries every place on a circle whose radius is the target, around the point. In the plane and on
 * the globe there is just one such circle. */
void rb_best_swap_on_circle(rb_swap *swap);

#endif
