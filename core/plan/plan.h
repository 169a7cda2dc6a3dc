/* The plan that a public call returns: making it, measuring it, and handing it over. */
#ifndef RB_PLAN_H
#define RB_PLAN_H

#include "geometry/survey.h"

/* Makes a plan of p reds and q blues at the origin, followed by the fixed centers, if any. */
bool rb_plan_begin(rb_job *job, const redblue_problem *problem, const redblue_centers *fixed,
                   redblue_plan *plan);

/* The least red-to-blue distance, by rb_distance; INFINITY when a color has no center. If `pair`
 * is given and there is one, it receives the red's index and the blue's. */
double rb_plan_separation(rb_job *job, const rb_space *space, const redblue_plan *plan,
                          size_t *pair);

/* Given the radius of a plan that keeps alpha, lowers a lower_bound that rounding has left just
 * above it. A bound farther above is a bug. It fails an assert or, where those are off, stays for
 * the caller to see. */
void rb_plan_clamp_bound(const redblue_problem *problem, double radius, redblue_plan *plan);

/* Counts some more points that one center serves. */
void rb_add_service(const rb_space *space, rb_service service, size_t index, redblue_plan *plan);

/* For the solvers that need no index of the points, which are the line's and the paper's: fills in
 * served, reach, radius and separation from the centers' coordinates. Clamps the bound if the plan
 * keeps alpha. */
bool rb_plan_measure(rb_job *job, const rb_space *space, const redblue_problem *problem,
                     redblue_plan *plan);

/* Ends the job. Hands the plan to the caller, or empties it if the job has failed. */
redblue_status rb_plan_end(rb_job *job, redblue_plan *plan);

#endif
