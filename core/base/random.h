/* Chance for the searches: a linear congruential generator. */
#ifndef RB_RANDOM_H
#define RB_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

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

/* Exponentially distributed, with a mean of 1: the largest loss that annealing accepts at a
 * temperature of 1. The logarithm is read off the bits of a double, which is exact enough and the
 * same on every CPU. */
static inline double rb_random_exponential(rb_random *random) {
  double share = rb_random_share(random) + 0x1p-31;
  int64_t bits = 0;
  memcpy(&bits, &share, sizeof bits);
  return -0.693 * ((double)(bits - ((int64_t)1023 << 52)) * 0x1p-52);
}

static inline bool rb_by_chance(rb_random *random, double chance) {
  return rb_random_share(random) < chance;
}

#endif
