#include "paper/candidates.h"

#include <math.h>

/* As in quickselect, a scattered pivot halves the list on average, and spares the sort. */
double rb_least_accepted(rb_job *job, double *candidates, size_t count, rb_decision *accepts,
                         void *state) {
  double accepted = INFINITY;
  double rejected = -INFINITY;
  for (uint64_t scatter = 1; count > 0 && rb_ok(job);) {
    scatter = scatter * 6364136223846793005U + 1;
    double pivot = candidates[(scatter >> 32) % count];
    *(accepts(state, pivot) ? &accepted : &rejected) = pivot;
    size_t kept = 0;
    for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
      candidates[kept] = candidates[i];
      kept += candidates[i] > rejected && candidates[i] < accepted;
    }
    count = kept;
  }
  return accepted;
}
