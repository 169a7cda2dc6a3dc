/* A question for centers anywhere that has been checked and indexed, and not yet searched: what a
 * test needs to run one step of the solver alone. */
#ifndef TEST_UNSOLVED_H
#define TEST_UNSOLVED_H

#include "anywhere/layout/working_set.h"

/* Its parts point at each other, so it must not move. */
typedef struct unsolved {
  redblue_context context;
  redblue_problem given;
  rb_job job;
  rb_request request;
  rb_incumbent incumbent;
  rb_anywhere anywhere;
  rb_working_set all; /* has every point */
} unsolved;

/* `fixed` may be NULL. A failure fails the test. */
bool unsolved_begin(redblue_problem given, const redblue_centers *fixed, unsolved *made);

void unsolved_end(unsolved *made);

#endif
