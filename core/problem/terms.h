/* The terms on which a problem is solved: how hard to try, and when the asker has heard enough. */
#ifndef RB_TERMS_H
#define RB_TERMS_H

#include "base/vector.h"

/* A claim that so many centers serve all but some weight within some cost. See incumbent.h. */
typedef struct rb_goal {
  double cost, missed, count;
  double color_costs[2]; /* of a solution that was measured for both colors */
} rb_goal;

static inline bool rb_meets(rb_goal reached, rb_goal goal) {
  return reached.cost <= goal.cost && reached.missed <= goal.missed && reached.count <= goal.count;
}

typedef struct rb_terms {
  int effort;
  double known_bound; /* on the objective */
  rb_goal enough;     /* a solution that meets this ends the search */
  double cutoff;      /* and so does a proof that none has a value below this */

  /* The share of the first solution's radius that a search may get down to. It is not even tried if
   * that would not get below the cutoff. */
  double hope;

  int depth; /* 0 for the caller's question, and one more for each that is asked on the way */
  bool asks_siblings; /* whether related questions may be made anew from the caller's request */
} rb_terms;

/* With nothing known, and no end short of a proof. */
static inline rb_terms rb_terms_at(int effort) {
  return (rb_terms){.effort = effort, .enough = {.cost = -INFINITY}, .cutoff = INFINITY};
}

#endif
