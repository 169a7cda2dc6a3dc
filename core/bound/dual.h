/* The best prices for a list of disks: the dual of the linear relaxation of set cover.
 *
 *     maximize the sum of the prices, with none below 0 and no disk holding more than 1 */
#ifndef RB_DUAL_H
#define RB_DUAL_H

#include "base/lists.h"

/* Writes prices for `count` points that keep to those limits, but for rounding, and come within a
 * few percent of the best sum. */
bool rb_solve_dual(rb_job *job, const rb_lists *disks, size_t count, double *prices);

#endif
