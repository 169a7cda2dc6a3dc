/* The least radius within which every point has a center of each color.
 *
 * Each color is first planned alone. That gives the bound, and unless alpha binds, the answer. If
 * it does, sites are searched in layers (problem/layers.h), and centers that may stand anywhere are
 * interleaved. Last, the color that does not decide the radius is planned again, with the other
 * fixed. */
#ifndef RB_BOTH_H
#define RB_BOTH_H

#include "problem/incumbent.h"

/* As rb_solve. */
bool rb_solve_for_both(const rb_problem *problem, int effort, rb_incumbent *incumbent);

#endif
