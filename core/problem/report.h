/* From a solution to the plan that a public call returns. */
#ifndef RB_REPORT_H
#define RB_REPORT_H

#include "problem/solution.h"

/* Reads the caller's coverage, which may be NULL, and clears what the call will write. */
bool rb_read_coverage(rb_job *job, const redblue_coverage *given, redblue_coverage *coverage);

/* Writes the plan's centers. Unless the call is a cover, those that are left over stand idle on the
 * first of their color. */
bool rb_place_centers(const rb_problem *problem, const rb_solution *solution, redblue_plan *plan);

/* Each point's center in the plan, for a solution with owners to a problem that has some of the
 * points. The others weigh nothing, and go to the nearest. */
uint32_t *rb_owners_in_plan(const rb_problem *whole, const rb_problem *problem,
                            const rb_solution *solution, const redblue_plan *plan);

/* Measures a plan from its centers, over the points within a cost. A negative cost stands for the
 * least that serves all but the slack, and it returns false if there is none. The problem is the
 * caller's, with all its points. `owners` are the points' centers, or NULL for the nearest.
 *
 * If the cost is given or there is a network, it leaves each point's center and cost in the
 * travel's scratch. Where both colors are needed, those are of one that fails to reach it. */
bool rb_measure_centers(const rb_problem *whole, double limit, const uint32_t *owners,
                        redblue_plan *plan, redblue_coverage *coverage);

#endif
