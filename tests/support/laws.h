/* The laws that every question keeps, whatever its arguments. The property test holds small
 * questions to them, and the benchmark large ones.
 *
 * 1. A call ends within WORK_MULTIPLE times its budget of work.
 * 2. Its figures are true. Its bound is no better than any plan: the best of all if it is small,
 * and otherwise those that the other calls return, a planted one among them.
 * 3. More effort is never worse.
 * 4. From effort 1 on, an easier question is never over 1% worse.
 * 5. The functions agree. A cover and a median serve as many as redblue_approx does within its
 *    radius, and a median's bound is no lower with a limit than without. */
#ifndef LAWS_H
#define LAWS_H

#include "answer.h"

enum { WORK_MULTIPLE = 8 };

typedef struct law_check {
  const question *asked;
  uint64_t seed; /* that it was drawn from, for the report */
  bool is_small; /* exhaustive.h can solve it */
  bool asks_all; /* every easier question, and not just one */
  void (*observe)(uint64_t seed, const question *asked, const answer *found); /* or NULL */
} law_check;

/* Asks the question and some variants of it. Each broken law fails the running test, and prints the
 * seed and SQL that repeats it. */
void check_laws(law_check check);

#endif
