/* The caller's limits on the loads, against weights that the search sees rounded. */
#ifndef RB_GIVEN_LOADS_H
#define RB_GIVEN_LOADS_H

#include "problem/problem.h"

/* Which way a limit is rounded, where the weights were. */
typedef enum rb_rounding_side { RB_ALL_THAT_FITS, RB_ONLY_WHAT_FITS } rb_rounding_side;

/* Checks the limits, and puts them in the problem's weights. NULL on failure. */
const rb_loads *rb_loads_as_given(const rb_problem *problem, const redblue_trips *trips,
                                  rb_rounding_side side);

/* Whether the caller's weights are within the limits, in whatever order they are added up. `owners`
 * has each point's center in the plan. */
bool rb_surely_fits(const rb_problem *whole, const redblue_trips *trips, const redblue_plan *plan,
                    const uint32_t *owners);

#endif
