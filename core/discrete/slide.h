/* Slides centers that may stand anywhere to where they serve more.
 *
 * Whether a point is within the radius is a step, which has no slope to follow. So the step is
 * smoothed into a ramp, all centers descend at once by L-BFGS, and the ramp is then made steeper.
 */
#ifndef RB_SLIDE_H
#define RB_SLIDE_H

#include "discrete/draft.h"

/* `softness` is the first ramp's half width, as a share of the radius. */
void rb_slide_centers(rb_draft *draft, double softness, uint64_t deadline);

/* Each ramp looks at every point, so a slide is given that much more than its share of the work. */
static inline uint64_t rb_slide_work(const rb_draft *draft, uint64_t share) {
  enum { SLIDE_WORK_PER_POINT = 100 };
  return share + SLIDE_WORK_PER_POINT * (uint64_t)rb_points_in(draft->siting);
}

#endif
