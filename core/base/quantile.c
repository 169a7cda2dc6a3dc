/* A radix selection on the values' bit patterns: each pass sorts the weight in a range into
 * buckets, and the bucket that holds the answer is the next range. */
#include "base/quantile.h"

#include "base/vector.h"

enum { BUCKET_BITS = 8, BUCKETS = 1 << BUCKET_BITS };

double rb_quantile(rb_job *job, const double *values, const double *weights, size_t count,
                   double slack) {
  uint64_t low = 0;
  for (int shift = 64 - BUCKET_BITS; shift >= 0; shift -= BUCKET_BITS) {
    double sums[BUCKETS] = {0};
    for (size_t i = 0, end; (end = rb_batch_end(job, i, count)) > i;) {
      for (; i < end; i++) {
        uint64_t bucket = ((uint64_t)rb_bits_of(values[i]) - low) >> shift;
        if (bucket < BUCKETS) {
          sums[bucket] += weights ? weights[i] : 1;
        }
      }
    }
    uint64_t bucket = BUCKETS - 1;
    for (; bucket > 0 && sums[bucket] <= slack; bucket--) {
      slack -= sums[bucket];
    }
    low += bucket << shift;
    rb_spend(job, BUCKETS);
  }
  return rb_double_of((int64_t)low);
}

double rb_weight_above(rb_job *job, const double *values, const double *weights, size_t count,
                       double limit) {
  double sum = 0;
  for (size_t i = 0, end; (end = rb_batch_end(job, i, count)) > i;) {
    for (; i < end; i++) {
      sum += values[i] <= limit ? 0 : weights ? weights[i] : 1;
    }
  }
  return sum;
}
