/* Runs redblue_line for a test, and checks what it promises of every plan. */
#ifndef LINE_CHECK_H
#define LINE_CHECK_H

#include "redblue.h"

/* Solves, and fails the running test unless the plan is measured rightly, stands on the line, keeps
 * alpha and has its radius as its lower bound. `rounding` is the distance by which coordinates may
 * be off. The caller frees the plan, which is empty if the call failed. */
redblue_plan line_plan(const redblue_problem *problem, const double *line, double rounding);

/* The same, for just the radius; NAN if the call failed. */
double line_radius(const redblue_problem *problem, const double *line, double rounding);

/* Fails the running test unless the call fails in this way, with these words in its message. */
void check_line_refusal(const redblue_problem *problem, const double *line, redblue_status status,
                        const char *words);

#endif
