/* Farthest-point traversal (Gonzalez) among sites, for a first solution and for spare centers. */
#ifndef RB_TRAVERSAL_H
#define RB_TRAVERSAL_H

#include "problem/incumbent.h"

/* Adds to legal picks the nearest legal site of the farthest point that one can help, until there
 * is no room or none helps. Returns a lower bound on the radius: the largest cost that it met from
 * a point to its nearest site or fixed center. */
double rb_add_farthest_first(const rb_problem *problem, rb_picks *picks);

/* Offers the incumbent's picks with those added, if it has centers left over. */
void rb_use_spare_centers(rb_incumbent *incumbent);

/* Moves each center of a solution with coordinates to a legal site near it, and uses those that
 * find none elsewhere. Returns the mean gap by which they moved. */
double rb_move_to_sites(const rb_problem *problem, const rb_solution *solution, rb_picks *picks);

/* Makes the fewest picks that have every required color. It tries every site, so if it fails the
 * job, then no plan is possible. */
bool rb_seat_first_picks(const rb_problem *problem, rb_picks *picks);

#endif
