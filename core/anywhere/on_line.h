/* Centers anywhere on a line: the points become feet on a track, a search finds the least
 * radius that has a plan, and that plan is centered, written out and measured. docs/line.md
 * gives the reasoning. */
#ifndef RB_ON_LINE_H
#define RB_ON_LINE_H

#include "problem/search.h"

/* redblue_line within a job, with its checks of the input. */
bool rb_solve_on_line(rb_job *job, const redblue_problem *problem, const double *line,
                      redblue_plan *plan);

/* In one dimension every center is on the line, where the optimum can be had outright. */
void rb_improve_on_line(rb_search *search, rb_round round);

#endif
