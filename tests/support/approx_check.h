/* Running redblue_approx in a test, with every promise that needs no optimum checked. */
#ifndef APPROX_CHECK_H
#define APPROX_CHECK_H

#include "sample.h"

/* What is left of a plan once it has been checked and freed. */
typedef struct outcome {
  redblue_status status;
  double radius, separation, lower_bound;
  size_t idle;
  char message[256];
} outcome;

outcome solve_and_check(const redblue_problem *problem, const redblue_options *options);

/* Whether a is at most b, but for rounding. */
bool at_most(double a, double b);

/* Alternating colors for up to 64 fixed centers, starting with `first`. */
const redblue_color *alternating_colors(redblue_color first);

#endif
