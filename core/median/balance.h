/* Finds about where centers belong when loads are limited, by the search that knows no limits.
 *
 * Centers are drawn to weight. So the points of an overloaded center are made heavier, and the plan
 * is made again, until the crowded parts have their share of the centers. No move of one center at
 * a time gets that far. */
#ifndef RB_BALANCE_H
#define RB_BALANCE_H

#include "median/loads.h"

/* Changes a solution, which has no owners. */
void rb_balance_centers(const rb_problem *problem, const rb_loads *loads, uint64_t work,
                        rb_solution *solution);

#endif
