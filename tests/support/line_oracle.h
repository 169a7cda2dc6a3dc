/* The optimal radius on a line by brute force, for a dozen points at most. It shares no code with
 * the solvers. */
#ifndef LINE_ORACLE_H
#define LINE_ORACLE_H

#include "redblue.h"

/* For centers on the first axis; for geographic points, on the equator. There it is INFINITY if
 * the optimum is a quarter of the way round or more. */
double oracle_line_radius(const redblue_problem *problem);

#endif
