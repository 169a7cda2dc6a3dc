/* The least average distance: a start, and then each effort in turn. */
#ifndef RB_SOLVE_AVERAGE_H
#define RB_SOLVE_AVERAGE_H

#include "average/loads.h"

/* As rb_solve. The incumbent's cost is the sum of the weighted distances. */
bool rb_solve_for_average(const rb_problem *problem, int effort, rb_incumbent *incumbent);

/* The same with limited loads. Its solution has owners. */
bool rb_solve_with_loads(const rb_problem *problem, const rb_loads *loads, int effort,
                         rb_incumbent *incumbent);

#endif
