/* Alternating location and allocation (Cooper): gives each member to its nearest center, then moves
 * each center to the middle of the smallest ball around its members. */
#ifndef RB_LOCATE_ALLOCATE_H
#define RB_LOCATE_ALLOCATE_H

#include "anywhere/layout/working_set.h"

/* Moves each new center of a legal layout to a legal place from which its members are nearer.
 * Repeats up to `passes` times, while any reach falls by more than the share `precision`. Returns
 * the squared covering gap of the working set, which never grows. */
double rb_locate_allocate(rb_working_set *working, double *layout, int passes, double precision);

#endif
