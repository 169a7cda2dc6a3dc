/* Asks a question, and checks every figure of the reply against the plan's own centers. */
#ifndef ANSWER_H
#define ANSWER_H

#include "costs.h"

/* What is left of a reply once it has been checked and freed. */
typedef struct answer {
  redblue_status status;
  size_t placed; /* new centers */
  double radius, lower_bound;
  redblue_coverage coverage;
  double mean_distance, mean_bound;
  double work;    /* as the call counted it; 0 in a build that cannot tell */
  double seconds; /* of CPU time, for benchmarks */
} answer;

/* Fails the running test unless the plan is legal, is measured rightly and, if it is a cover, needs
 * all its centers. The weights must be such that sums of them are exact. */
answer question_answer(const question *asked);

/* The same, but the call is cancelled if it goes on far past so much work. */
answer question_answer_within(const question *asked, double work);

#endif
