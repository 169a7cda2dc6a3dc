/* The test harness. TEST(name) { ... } in any file under tests/ registers itself. A failed CHECK
 * reports its place and the test goes on; a failed REQUIRE also leaves the function. */
#ifndef TEST_H
#define TEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct test_case {
  const char *file, *name;
  void (*run)(void);
  struct test_case *next;
} test_case;

void test_register(test_case *test);
bool test_check(bool passed, const char *file, int line, const char *text);
bool test_near(double got, double want, double tolerance, const char *file, int line,
               const char *text);

/* Sets a note, such as a seed, that is printed with any failure until the test ends. */
__attribute__((format(printf, 1, 2))) void test_note(const char *format, ...);

/* How many checks of the running test have failed so far. */
int test_failures(void);

/* The whole number in an environment variable, if that is set. */
uint64_t test_setting(const char *name, uint64_t usual);

/* Reports the running test as skipped, unless it fails: this machine lacks what it needs. */
void test_skip(const char *reason);

/* Seeded random numbers, the same on every platform. */
uint64_t test_random(uint64_t *state);
int test_between(uint64_t *state, int low, int high); /* both ends included */
double test_uniform(uint64_t *state);                 /* from 0 up to 1 */

#define TEST(name)                                                                                 \
  static void name(void);                                                                          \
  __attribute__((constructor)) static void register_##name(void) {                                 \
    static test_case test = {__FILE__, #name, name, NULL};                                         \
    test_register(&test);                                                                          \
  }                                                                                                \
  static void name(void)

#define CHECK(condition) test_check((condition), __FILE__, __LINE__, #condition)

/* Passes if got is within a relative tolerance of want. */
#define CHECK_NEAR(got, want, tolerance) test_near(got, want, tolerance, __FILE__, __LINE__, #got)

#define REQUIRE(condition)                                                                         \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      test_check(false, __FILE__, __LINE__, #condition);                                           \
      return;                                                                                      \
    }                                                                                              \
  } while (0)

#endif
