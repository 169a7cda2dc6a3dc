/* The greedy algorithm for covering, and its reverse. */
#ifndef RB_GREEDY_H
#define RB_GREEDY_H

#include "engines/covering/selection.h"

/* Adds to legal picks the site that gains the most, for as long as there is room and more than
 * `enough` is missed. Returns the weight that is then missed. */
double rb_add_greedily(rb_job *job, const rb_covering *covering, double enough, rb_picks *picks);

/* The same within a local search. */
void rb_fill_greedily(rb_selection *selection, double enough);

/* Drops the pick that is missed least, until no more are left than the limits allow in all. */
void rb_drop_cheapest(rb_job *job, const rb_covering *covering, rb_picks *picks);

#endif
