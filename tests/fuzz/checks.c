/* What the tests' support needs of their runner. In a fuzzer, a failed check crashes. */
#include "fuzz.h"
#include "test.h"

#include <math.h>

bool test_check(bool passed, const char *file, int line, const char *text) {
  fuzz_expect(passed, text, file, line);
  return passed;
}

bool test_near(double got, double want, double tolerance, const char *file, int line,
               const char *text) {
  return test_check(got == want || fabs(got - want) <= tolerance * fabs(want), file, line, text);
}
