/* The binary search over a list of candidate radii, with which both algorithms end. */
#ifndef RB_PAPER_CANDIDATES_H
#define RB_PAPER_CANDIDATES_H

#include "base/job.h"

/* A decision procedure. It records its solution when it says true, and only then. */
typedef bool rb_decision(void *state, double candidate);

/* Returns the last candidate accepted, or INFINITY if none was. If every candidate from D up is
 * accepted, that is at most D. The list need not be sorted, and is overwritten. */
double rb_least_accepted(rb_job *job, double *candidates, size_t count, rb_decision *accepts,
                         void *state);

#endif
