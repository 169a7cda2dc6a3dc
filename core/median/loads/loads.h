/* The loads of a problem, and of its centers. */
#ifndef RB_LOADS_H
#define RB_LOADS_H

#include "median/shortlist.h"

/* The same problem with loads, in which every center needs a site of its own. NULL on failure. */
const rb_problem *rb_with_loads(const rb_problem *problem, const rb_loads *loads);

/* Those of the new centers, and after them of the fixed ones. */
const double *rb_loads_of_centers(const rb_problem *problem, const rb_picks *picks);

/* Those of a shortlist's origins. */
const double *rb_loads_of_shortlist(const rb_shortlist *shortlist);

/* A cost for a unit of weight that is not served, so high that serving it is always better. */
double rb_unserved_cost(const rb_problem *problem);

#endif
