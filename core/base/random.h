/* Chance for the searches: a linear congruential generator. */
#ifndef RB_RANDOM_H
#define RB_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct rb_random {
  uint64_t state;
} rb_random;

/* Below a count of at most 2^32. */
static inline size_t rb_random_below(rb_random *random, size_t count) {
  random->state = random->state * 6364136223846793005U + 1442695040888963407U;
  return (size_t)((random->state >> 32) * count >> 32);
}

/* From 0 up to but not including 1. */
static inline double rb_random_share(rb_random *random) {
  return (double)rb_random_below(random, 1U << 30) * 0x1p-30;
}

#endif
