#include "base/assert.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef RB_ASSERTS

static void report_and_abort(const char *file, int line, const char *condition) {
  (void)fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  abort();
}

void (*const rb_assert_failed)(const char *, int, const char *) = report_and_abort;

#else

/* Weak, so that a test program can link the other version as well. */
#if defined(__GNUC__) && !defined(_WIN32)
__attribute__((weak))
#endif
void (*const rb_assert_failed)(const char *, int, const char *) = NULL;

#endif
