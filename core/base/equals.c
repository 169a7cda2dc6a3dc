#include "base/equals.h"

#include "base/vector.h"

#define GOLDEN_RATIO_HASH 0x9e3779b97f4a7c15U /* 2^64 over the golden ratio */

/* The slot of a hash table at which the search for a key starts. */
static size_t home_slot_of_key(const double *key, size_t dims, size_t slot_count) {
  uint64_t hash = 0;
  for (size_t a = 0; a < dims; a++) {
    uint64_t bits = (uint64_t)rb_bits_of(key[a] + 0.0); /* the sum turns -0 into 0 */
    hash = (hash ^ hash >> 29 ^ bits) * GOLDEN_RATIO_HASH;
    hash = (hash ^ hash >> 32) * GOLDEN_RATIO_HASH;
  }
  return (size_t)((hash >> 32) * slot_count >> 32); /* the top half, as a share of the slots */
}

/* Also false once the job has failed. */
static bool keys_differ(rb_job *job, const double *key, const double *other, size_t dims) {
  for (size_t a = 0; a < dims && rb_spend(job, 2); a++) {
    if (key[a] != other[a]) {
      return true;
    }
  }
  return false;
}

uint32_t *rb_first_equals(rb_job *job, const double *keys, size_t dims, size_t count) {
  size_t slot_count = 2 * count + 1;
  uint32_t *firsts = rb_alloc(job, count, sizeof *firsts);
  uint32_t *slots = rb_alloc_zeros(job, slot_count, sizeof *slots); /* a key's index plus 1, or 0 */
  for (uint32_t i = 0; i < count && rb_spend(job, 30); i++) {
    const double *key = keys + i * dims;
    size_t slot = home_slot_of_key(key, dims, slot_count);
    while (slots[slot] && keys_differ(job, key, keys + (slots[slot] - 1) * dims, dims)) {
      slot = (slot + 1) % slot_count;
    }
    if (!slots[slot]) {
      slots[slot] = i + 1;
    }
    firsts[i] = slots[slot] - 1;
  }
  rb_free(job, slots);
  return firsts;
}
