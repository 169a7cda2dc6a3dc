/* The smallest ball around some members of a working set, in any dimension. */
#ifndef RB_BALL_H
#define RB_BALL_H

#include "working.h"

/* Writes its center, on the globe that of the smallest cap, and returns a squared gap that no
 * center can beat. That is its own to about `precision`. Reorders the members, of which there is at
 * least one; `shares` is scratch for as many. */
double rb_smallest_ball(const rb_working *working, uint32_t *members, size_t count,
                        double precision, double *shares, double *center);

#endif
