/* The bound of linear programming, in the plane and on the globe.
 *
 * Give multipliers of 0 or more to some points that no fixed center reaches within r, such that no
 * disk of radius r holds more than 1 in total. A plan of radius r needs at least as many new
 * centers as the multipliers add up to. Witnesses are the case where every multiplier is 1.
 * Fractions prove more where the points are dense, since the points in the gaps between the
 * witnesses' disks then count too. As with witnesses, the points on one chain must make do with the
 * centers of one color. */
#ifndef RB_FRACTIONAL_H
#define RB_FRACTIONAL_H

#include "anywhere/bound/witness.h"

/* Raises the incumbent's bound by giving multipliers to a sample of the members, those with a high
 * weight first. It takes as many as it can handle before the step's deadline. */
void rb_bound_by_fractions(const rb_working_set *working, rb_witnesses *witnesses);

#endif
