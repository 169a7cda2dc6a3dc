/* The harness's random numbers, apart from its runner so that the fuzzers can use them. */
#include "test.h"

uint64_t test_random(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  uint64_t bits = (*state ^ (*state >> 32)) * 0xd6e8feb86659fd93U;
  return bits ^ (bits >> 32);
}

int test_between(uint64_t *state, int low, int high) {
  return low + (int)(test_random(state) % (uint64_t)(high - low + 1));
}

double test_uniform(uint64_t *state) {
  return (double)(test_random(state) >> 11) * 0x1p-53;
}
