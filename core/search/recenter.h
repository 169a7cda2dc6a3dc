/* The move of one center at a time to the middle of what it serves. */
#ifndef RB_RECENTER_H
#define RB_RECENTER_H

#include "layout/working.h"

/* Moves each new center of a legal layout to a legal place from which its members are nearer.
 * Repeats up to `passes` times, while any reach falls by more
 * than `precision`. Returns the squared covering gap of the working set, which never grows. */
double rb_recenter(rb_working *working, double *layout, int passes, double precision);

#endif
