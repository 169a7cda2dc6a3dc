/* Stopping a solver part-way, by its allocator and by its poll. */
#ifndef SABOTAGE_H
#define SABOTAGE_H

#include "question.h"

/* What to run: the question if there is one, else redblue_approx if there are options, else
 * redblue_line. */
typedef struct solver_call {
  redblue_problem problem;
  const redblue_options *options;
  const double *line;
  const question *asked;
} solver_call;

/* Stops the call at each point in turn at first, and then ever more sparsely, until it finishes:
 * after n stops the step is about 1 + n / density. Checks its status, and that nothing leaks. */
void check_stops_cleanly(solver_call call, long density);

/* The same for any call, which frees what it makes. */
typedef redblue_status stoppable_call(redblue_context *context, const void *data);
void check_call_stops_cleanly(stoppable_call *call, const void *data, long density);

#endif
