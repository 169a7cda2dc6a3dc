/* Iterated local search for a smaller radius: which move to make when.
 *
 * Its best layout is the *leader*. That is not yet a plan: it may have absent centers, and has not
 * been rounded to coordinates. search.c polishes it into the best plan at the end of a round. */
#ifndef RB_LOCAL_SEARCH_H
#define RB_LOCAL_SEARCH_H

#include "anywhere/layout/working_set.h"

/* Up to this many centers, a search has time for many restarts and may well meet its bound. */
enum { RB_FEW_CENTERS = 56 };

typedef struct rb_local_search {
  rb_working_set working;
  double *leader;    /* the best legal layout so far */
  double leader2;    /* its squared covering gap over all the points */
  double polished2;  /* what leader2 was when the leader was last polished */
  double *current;   /* the layout that the tabu search works on */
  double target2;    /* the squared gap at which it tries to cover, which is below the leader's */
  double *trial;     /* the layout that a descent works on, or scratch */
  double margin;     /* the share by which the target last moved */
  double run_length; /* the work per center of one run of the tabu search */
  double stalled;    /* the work per center of the runs that failed since a success or restart */
  size_t restarts;
  size_t pruned_count;              /* the size of the working set after its last pruning */
  uint64_t tabu_work, perturb_work; /* spent so far on each */
  uint64_t fruitless_work;          /* spent on descents after a failed run, to no avail */
  bool on_lattice;                  /* whether the leader comes from a lattice */
} rb_local_search;

/* Starts from the best plan, with an empty working set for the caller to fill. */
bool rb_local_search_begin(rb_anywhere *anywhere, rb_local_search *search);

/* Whether alpha is wide enough to matter much to a layout with this squared covering gap. */
bool rb_alpha_binds(const rb_anywhere *anywhere, double gap2);

/* Makes a legal layout the leader if it is better over all the points. `gap2` is its squared
 * covering gap over the working set. Returns whether the other points showed it to be much worse
 * than that. */
bool rb_challenge_leader(rb_local_search *search, const double *layout, double gap2);

/* Takes the trial layout to a local optimum by gradient descent, and challenges the leader with it.
 * For the softness see penalty.h. */
void rb_descend_from_trial(rb_local_search *search, double softness);

/* Lays a lattice as rb_lay_lattice does, if there is one, improves it by gradient descent, and
 * challenges the leader with it. */
void rb_descend_from_lattice(rb_local_search *search, double widest, double surplus);

/* Improves the leader until the step's deadline, or until it meets the bound. */
void rb_local_search_run(rb_local_search *search);

#endif
