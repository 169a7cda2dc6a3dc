#ifndef RB_QUANTILE_H
#define RB_QUANTILE_H

#include "base/job.h"

/* The least limit, 0 or one of the values, such that the values above it weigh at most `slack`.
 * Values are 0 or more, and may be infinite. NULL weights are all 1. */
double rb_quantile(rb_job *job, const double *values, const double *weights, size_t count,
                   double slack);

/* The weight of the values above a limit. */
double rb_weight_above(rb_job *job, const double *values, const double *weights, size_t count,
                       double limit);

#endif
