/* Moves centers that may stand anywhere to where they serve more, by gradient descent.
 *
 * Whether a point is within the radius is a step, which has no slope to follow. So the step is
 * smoothed into a ramp, and all the centers descend at once by L-BFGS. The ramp is then made
 * steeper, and they descend again. */
#ifndef RB_SMOOTHING_H
#define RB_SMOOTHING_H

#include "problem/incumbent.h"

/* Offers the end of each descent. `softness` is the first ramp's half width, as a share of the
 * radius. Beyond `work`, it may take a few passes over all the points. */
void rb_descend_on_smoothed_cover(rb_incumbent *incumbent, double softness, uint64_t work);

#endif
