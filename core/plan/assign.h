/* Each point's nearest center, for centers that the caller gives. */
#ifndef RB_ASSIGN_H
#define RB_ASSIGN_H

#include "base/job.h"

/* redblue_assign within a job, with its checks of the input. */
bool rb_assign(rb_job *job, const redblue_points *points, const redblue_points *centers,
               uint32_t *nearest, double *distance);

/* The same for redblue_assign_by_network. */
bool rb_assign_by_network(rb_job *job, const redblue_network *given, size_t point_count,
                          size_t center_count, uint32_t *nearest, double *cost);

/* The same for redblue_measure_trips. */
bool rb_measure_given(rb_job *job, const redblue_points *points, const redblue_points *centers,
                      const redblue_network *given, const uint32_t *owners, double *distance);

#endif
