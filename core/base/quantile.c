/* A radix selection on the values' bit patterns: each pass sorts the weight in a range into
 * buckets, and the bucket that holds the answer is the next range. */
#include "base/quantile.h"

#include "base/vector.h"

enum { BUCKET_BITS = 8, BUCKETS = 1 << BUCKET_BITS };

/* The first two passes see only the exponent and four more bits, and so leave many values. */
enum { FIRST_LISTED_SHIFT = 64 - 3 * BUCKET_BITS };

double rb_quantile(rb_job *job, const double *values, const double *weights, size_t count,
                   double slack) {
  uint32_t *listed = rb_alloc(job, count + 1, sizeof *listed); /* the values in the last range */
  uint64_t low = 0;
  for (int shift = 64 - BUCKET_BITS; shift >= 0 && listed; shift -= BUCKET_BITS) {
    double sums[BUCKETS] = {0};
    size_t kept = 0;
    for (size_t i = 0, end; (end = rb_batch_end(job, i, count)) > i;) {
      for (; i < end; i++) {
        size_t at = shift < FIRST_LISTED_SHIFT ? listed[i] : i;
        uint64_t bucket = ((uint64_t)rb_bits_of(values[at]) - low) >> shift;
        if (bucket < BUCKETS) {
          sums[bucket] += weights ? weights[at] : 1;
          listed[kept] = (uint32_t)at;
          kept += shift <= FIRST_LISTED_SHIFT;
        }
      }
    }
    count = shift <= FIRST_LISTED_SHIFT ? kept : count;
    uint64_t bucket = BUCKETS - 1;
    for (; bucket > 0 && sums[bucket] <= slack; bucket--) {
      slack -= sums[bucket];
    }
    low += bucket << shift;
    rb_spend(job, BUCKETS);
  }
  rb_free(job, listed);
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
