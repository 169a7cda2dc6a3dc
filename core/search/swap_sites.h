/* The best swap among sites. */
#ifndef RB_SWAP_SITES_H
#define RB_SWAP_SITES_H

#include "search/swap.h"

/* Tries sites within the target of the point. */
void rb_best_swap_on_sites(rb_swap *swap);

#endif
