/* The minimum enclosing ball of some positions, in any dimension. On the globe, that is the
 * smallest cap that holds them. */
#ifndef RB_BALL_H
#define RB_BALL_H

#include "geometry/space.h"

/* Encloses the positions members[0], members[1], ... of an array. There must be at least one.
 *
 * Writes the ball's center, and returns a lower bound on its squared radius: no place is nearer
 * than that to all the members. The method is iterative, and stops when the bound is within about
 * the share `precision` of the truth. It reorders `members`. `shares` is scratch for `count`. */
double rb_smallest_ball(rb_job *job, const rb_space *space, const double *positions,
                        uint32_t *members, size_t count, double precision, double *shares,
                        double *center);

#endif
