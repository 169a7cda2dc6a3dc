/* The one loop that solves every problem. It owns the efforts, the budget and the trace, and
 * decides when to stop. The steps that it takes come from the table in methods.c.
 *
 *   start
 *   for each effort from 0 up:
 *     ask the relaxations, whose bounds hold here too, and whose plans may do
 *     in rounds: improve, and prove
 *     ask the restrictions, whose plans are plans here too
 *
 * No step knows whether another effort will follow. So a higher effort repeats a lower one exactly
 * and then goes on, and can only be better. */
#ifndef RB_SOLVE_H
#define RB_SOLVE_H

#include "problem/incumbent.h"

/* Writes the incumbent. Its problem may be a simpler sibling of the one given, with the same
 * solutions. False if the job fails, as it does if there is no solution. */
bool rb_solve(const rb_problem *problem, rb_terms terms, rb_incumbent *incumbent);

/* On the terms of the caller's request. */
bool rb_solve_as_asked(const rb_problem *problem, rb_incumbent *incumbent);

#endif
