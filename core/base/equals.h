/* Finds the keys that are equal, by a hash table with linear probing. */
#ifndef RB_EQUALS_H
#define RB_EQUALS_H

#include "base/job.h"

/* For each of some keys of `dims` numbers, none of them NaN, the first key that is equal to it. */
uint32_t *rb_first_equals(rb_job *job, const double *keys, size_t dims, size_t count);

#endif
