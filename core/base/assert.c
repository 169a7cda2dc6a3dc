#include "base/assert.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef RB_ASSERTS

static void report_and_abort(const char *file, int line, const char *condition) {
  (void)fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  abort();
}

static void print_step(const rb_trace_step *step) {
  (void)fprintf(stderr, "%*s%-*s %-9s %8.1fM work  %.9g >= %.9g\n", 2 * step->depth, "",
                20 - 2 * step->depth, step->method, step->step, (double)step->work / 1e6,
                step->value, step->bound);
}

static rb_developer developer = {.fail = report_and_abort};
rb_developer *const rb_dev = &developer;

__attribute__((constructor)) static void read_environment(void) {
  const char *seed = getenv("REDBLUE_SEED");
  developer.seed = seed ? strtoull(seed, NULL, 10) : 0;
  developer.trace = getenv("REDBLUE_TRACE") ? print_step : NULL;
  developer.all_large = getenv("REDBLUE_LARGE") != NULL;
}

#else

/* Weak, so that a test program can link the other version as well. */
#if defined(__GNUC__) && !defined(_WIN32)
__attribute__((weak))
#endif
rb_developer *const rb_dev = NULL;

#endif
