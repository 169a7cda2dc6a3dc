/* The search for a smaller radius: which move to make when. */
#ifndef RB_EXPLORE_H
#define RB_EXPLORE_H

#include "layout/working.h"

typedef struct rb_explorer {
  rb_working working;
  double *leader;    /* the best legal layout so far, which may have absent centers */
  double leader2;    /* its squared covering gap over all the points */
  double published2; /* the same when the leader was last offered as the plan */
  double *walker;    /* the layout that the swaps work on */
  double *trial;     /* scratch */
  double stride;     /* the share by which the swaps' target is below the leader */
  double run_length; /* the work per center of one run of swaps */
  double stalled;    /* the same, summed since the walker last led or started anew */
  size_t restarts;
  size_t pruned_count; /* of the working set after its last pruning */
  uint64_t swap_work, gamble_work;
} rb_explorer;

/* Starts from the solver's best layout, with an empty working set for the caller to fill. */
bool rb_explorer_begin(rb_solver *solver, rb_explorer *explorer);

/* The first moves, once the working set is filled: tries the larger color alone, then lets the
 * leader settle from a very soft start, which evens out a construction. */
void rb_open_search(rb_explorer *explorer);

/* Improves the leader until the solver's deadline, or until it meets the bound. */
void rb_explore(rb_explorer *explorer);

#endif
