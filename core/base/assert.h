/* What only developers' builds have: asserts, a trace, and settings that reach rare paths.
 *
 * All are off unless assert.c is compiled with RB_ASSERTS. The switch is thus made when linking,
 * and the tests run the very objects that are shipped. */
#ifndef RB_ASSERT_H
#define RB_ASSERT_H

#include <stdbool.h>
#include <stdint.h>

/* A step of a solver, once it is done. */
typedef struct rb_trace_step {
  int depth; /* 0 for the caller's question, and more for those that are asked on the way */
  const char *method, *step;
  uint64_t work, budget; /* that the step took, and that effort 1 has */
  double value, bound;
} rb_trace_step;

typedef struct rb_developer {
  void (*fail)(const char *file, int line, const char *condition); /* reports it and aborts */
  void (*trace)(const rb_trace_step *step); /* or NULL. REDBLUE_TRACE=1 prints each. */
  void (*job_ended)(uint64_t work);         /* or NULL */
  uint64_t seed;                            /* REDBLUE_SEED */
  bool all_large; /* REDBLUE_LARGE=1: every input takes the methods that are meant for large ones */
  bool plain_loops; /* none uses AVX2, as on a CPU that lacks it */
} rb_developer;

/* NULL in a release. */
extern rb_developer *const rb_dev;

/* States an invariant: a failure is a bug in redblue, never bad input. A release does not evaluate
 * the condition, so it must spend no work. */
#define RB_ASSERT(condition)                                                                       \
  (rb_dev && !(condition) ? rb_dev->fail(__FILE__, __LINE__, #condition) : (void)0)

static inline uint64_t rb_seed(void) {
  return rb_dev ? rb_dev->seed : 0;
}

/* A count above which an input is large. */
static inline double rb_large_above(double count) {
  return rb_dev && rb_dev->all_large ? 1 : count;
}

#endif
