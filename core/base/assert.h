/* RB_ASSERT states an invariant: a failure is a bug in redblue, never bad input.
 *
 * Asserts are off, and their conditions not evaluated, unless assert.c is compiled with RB_ASSERTS.
 * The switch is thus made when linking, and the tests run the very objects that are shipped. */
#ifndef RB_ASSERT_H
#define RB_ASSERT_H

/* Reports the failure and aborts. NULL when asserts are off. */
extern void (*const rb_assert_failed)(const char *file, int line, const char *condition);

#define RB_ASSERT(condition)                                                                       \
  (rb_assert_failed && !(condition) ? rb_assert_failed(__FILE__, __LINE__, #condition) : (void)0)

#endif
