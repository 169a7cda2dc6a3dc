/* Iterated local search for a smaller radius: which move to make when.
 *
 * Its best layout is the *leader*. That is not yet a plan: it may have absent centers, and has not
 * been rounded to coordinates. search.c polishes it into the incumbent at the end of a round. */
#ifndef RB_LOCAL_SEARCH_H
#define RB_LOCAL_SEARCH_H

#include "layout/working_set.h"

typedef struct rb_local_search {
  rb_working_set working;
  double *leader;    /* the best legal layout so far */
  double leader2;    /* its squared covering gap over all the points */
  double polished2;  /* what leader2 was when the leader was last polished */
  double *current;   /* the layout that the tabu search works on */
  double *trial;     /* scratch */
  double margin;     /* the share by which the tabu search aims below the leader's radius */
  double run_length; /* the work per center of one run of the tabu search */
  double stalled;    /* the work per center of the runs that failed since a success or restart */
  size_t restarts;
  size_t pruned_count;              /* the size of the working set after its last pruning */
  uint64_t tabu_work, perturb_work; /* spent so far on each */
} rb_local_search;

/* Starts from the incumbent, with an empty working set for the caller to fill. */
bool rb_local_search_begin(rb_solver *solver, rb_local_search *search);

/* The first moves, once the working set is filled: tries the larger color alone, then slides all
 * the centers toward a far lower target, which evens out a construction. */
void rb_local_search_open(rb_local_search *search);

/* Improves the leader until the solver's deadline, or until it meets the bound. */
void rb_local_search_run(rb_local_search *search);

#endif
