/* The work of effort 1, for each kind of search. */
#ifndef RB_SOLVE_BUDGETS_H
#define RB_SOLVE_BUDGETS_H

#include "problem/incumbent.h"

uint64_t rb_budget_for_anywhere(const rb_incumbent *incumbent);
uint64_t rb_budget_for_covering(const rb_incumbent *incumbent);
uint64_t rb_budget_for_both(const rb_incumbent *incumbent);
uint64_t rb_budget_for_median(const rb_incumbent *incumbent);
uint64_t rb_budget_for_sharing(const rb_incumbent *incumbent);
uint64_t rb_budget_for_loads(const rb_incumbent *incumbent);

#endif
