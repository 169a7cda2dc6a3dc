/* Slides centers that may stand anywhere to where they serve more.
 *
 * Whether a point is within the radius is a step, which has no slope to follow. So the step is
 * smoothed into a ramp, all centers descend at once by L-BFGS, and the ramp is then made steeper.
 */
#ifndef RB_SMOOTHING_H
#define RB_SMOOTHING_H

#include "problem/incumbent.h"

/* `softness` is the first ramp's half width, as a share of the radius. Each ramp looks at every
 * point, so it takes that much more than `work`. */
void rb_descend_on_smoothed_cover(rb_incumbent *incumbent, double softness, uint64_t work);

#endif
