/* Lowers the radius or the count of a solution that must serve every point.
 *
 * The tabu search covers the rows at a target some way below the incumbent's value. Its picks are
 * checked against all the points, and those that they miss get rows for the next try. A target that
 * is reached leads to a lower one, and one that fails moves part of the way back. */
#ifndef RB_TIGHTEN_H
#define RB_TIGHTEN_H

#include "problem/search.h"

/* Adds rows for points all over, spaced to suit a cost. */
void rb_seed_rows(rb_search *search, double cost);

/* The preparation for a search that generates its rows. */
void rb_prepare_seed_rows(rb_search *search);

/* One round, which goes on from the picks and the target that the last one left. */
void rb_tighten(rb_search *search, rb_round round);

/* Sends the search on from other legal picks, which are likely to get near a target. */
void rb_tighten_from(rb_search *search, const rb_picks *picks, double target);

/* Whether the incumbent is still well above the search's target. */
bool rb_is_far_from_target(const rb_search *search);

/* Lets the search take strides again, since it has other sites and may get further. */
void rb_quicken_pace(rb_pace *pace);

#endif
