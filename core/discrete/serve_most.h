/* The least radius that serves all but some weight, among sites or anywhere. */
#ifndef RB_SERVE_MOST_H
#define RB_SERVE_MOST_H

#include "discrete/draft.h"

/* Fills in an empty draft, and returns a proven bound on the cost of any plan. */
double rb_serve_most(rb_draft *draft, int effort);

#endif
