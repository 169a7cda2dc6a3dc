/* The one loop that solves a problem: start, and then in rounds improve and prove. */
#ifndef RB_SOLVE_H
#define RB_SOLVE_H

#include "problem/incumbent.h"

/* Writes the incumbent, whose problem may be a simpler one with the same solutions. Its ids are
 * those of the problem given. False if the job fails, as it does if there is no solution. */
bool rb_solve(const rb_problem *problem, int effort, rb_incumbent *incumbent);

/* The same, given a bound that is known already. */
bool rb_solve_from(const rb_problem *problem, double bound, int effort, rb_incumbent *incumbent);

/* The same, but it stops once it has reached a goal. */
bool rb_solve_until(const rb_problem *problem, rb_goal enough, int effort, rb_incumbent *incumbent);

/* For the caller's cover or median, if it serves too little: offers the plan that redblue_approx
 * finds with the same arguments. Returns whether that is better. */
bool rb_offer_least_radius(rb_incumbent *incumbent, int effort);

#endif
