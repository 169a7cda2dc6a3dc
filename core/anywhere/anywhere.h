/* The least radius that serves every point in straight lines, with centers that may stand anywhere:
 * a construction with a guaranteed ratio, then a search for a better plan and a better bound.
 * docs/algorithms.md gives the reasoning. */
#ifndef RB_ANYWHERE_H
#define RB_ANYWHERE_H

#include "base/job.h"

/* redblue_approx without sites, within a job, with its checks of the input. */
bool rb_solve_anywhere(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                       redblue_plan *plan);

#endif
