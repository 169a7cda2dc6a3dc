/* Runs every test, or those whose file or name contains one of the arguments. */
#include "test.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_REPORTS_PER_TEST = 8 };

static test_case *first_test;
static test_case **last_test = &first_test;
static const test_case *running;
static int failures;
static bool skipping;
static char note[512];

void test_register(test_case *test) {
  *last_test = test;
  last_test = &test->next;
}

void test_note(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(note, sizeof note, format, arguments);
  va_end(arguments);
}

int test_failures(void) {
  return failures;
}

uint64_t test_setting(const char *name, uint64_t usual) {
  const char *text = getenv(name);
  return text ? strtoull(text, NULL, 10) : usual;
}

void test_skip(const char *reason) {
  printf("%s: %s skipped: %s\n", running->file, running->name, reason);
  skipping = true;
}

bool test_check(bool passed, const char *file, int line, const char *text) {
  if (!passed && failures++ < MOST_REPORTS_PER_TEST) {
    printf("%s:%d: %s failed: %s%s%s\n", file, line, running->name, text, *note ? "\n    " : "",
           note);
    (void)fflush(stdout);
  }
  return passed;
}

bool test_near(double got, double want, double tolerance, const char *file, int line,
               const char *text) {
  if (got == want || fabs(got - want) <= tolerance * fabs(want)) {
    return true;
  }
  char report[256];
  (void)snprintf(report, sizeof report, "%s is %.17g, not %.17g", text, got, want);
  return test_check(false, file, line, report);
}

static bool is_selected(const test_case *test, int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    if (strstr(test->file, argv[i]) || strstr(test->name, argv[i])) {
      return true;
    }
  }
  return argc == 1;
}

int main(int argc, char **argv) {
  int passed = 0;
  int failed = 0;
  int skipped = 0;
  for (running = first_test; running; running = running->next) {
    if (is_selected(running, argc, argv)) {
      failures = 0;
      skipping = false;
      note[0] = '\0';
      running->run();
      failed += failures > 0;
      skipped += !failures && skipping;
      passed += !failures && !skipping;
    }
  }
  printf("%d passed, %d failed, %d skipped\n", passed, failed, skipped);
  return failed > 0 || passed + skipped == 0;
}
