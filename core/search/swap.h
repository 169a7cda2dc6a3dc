/* The move of one center to anywhere: a weighted search for a cover at a target radius. */
#ifndef RB_SWAP_H
#define RB_SWAP_H

#include "layout/working.h"

/* Changes a legal layout, keeping it legal, until it covers the working set at a squared gap or
 * `budget` of work is spent. Returns whether it covers. */
bool rb_swap_until_covered(rb_working *working, double *layout, double target2, uint64_t budget);

#endif
