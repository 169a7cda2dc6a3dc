/* The sets of points that one center can serve, in the plane or on the globe.
 *
 * A disk can be moved, losing no point, until one is on its rim. So every such set is part of one
 * that is met by taking a center around the circle about some point. Each is found with a radius a
 * little wider than was asked for, which makes up for rounding. */
#ifndef RB_DISKS_H
#define RB_DISKS_H

#include "anywhere/layout/working_set.h"
#include "base/lists.h"

/* Whether the problem has two dimensions, with a gap well above its rounding. */
bool rb_has_disks(const rb_anywhere *anywhere, double gap);

/* Lists the members of disks with a gap for their radius. It aims to have each largest set once and
 * few others, but may miss some. False if the step's deadline comes first. */
bool rb_list_disks(const rb_working_set *points, double gap, rb_lists *disks);

/* The share by which rounding may leave a total of multipliers above its true value, with
 * much to spare. */
#define RB_MULTIPLIER_ROUNDING 1e-6

/* Lowers multipliers, one per member, until no disk at all holds more than 1 in total. */
bool rb_cap_multipliers(const rb_working_set *points, double gap, double *multipliers);

#endif
