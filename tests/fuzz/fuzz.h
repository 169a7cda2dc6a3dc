/* What the fuzzers share. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void fuzz_expect(int holds, const char *text, const char *file, int line) {
  if (!holds) {
    (void)fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, text);
    abort();
  }
}

#define EXPECT(condition) fuzz_expect((condition) != 0, #condition, __FILE__, __LINE__)

#endif
