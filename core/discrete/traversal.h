/* Farthest-point traversal (Gonzalez) among sites: the first plan, and the use of spare centers. */
#ifndef RB_SITE_TRAVERSAL_H
#define RB_SITE_TRAVERSAL_H

#include "discrete/siting.h"

/* Adds to legal picks the nearest legal site of the farthest point that one can help, until there
 * is no room, none helps, or every point is within a cost. Returns a lower bound on the radius: the
 * largest cost that it met from a point to its nearest site or fixed center. */
double rb_add_farthest_first(const rb_siting *siting, double enough, rb_picks *picks);

/* Adds a pick of each required color that the picks lack, if there is a legal site for it. Returns
 * whether they have every such color. */
bool rb_seat_colors(const rb_siting *siting, rb_picks *picks);

/* Moves each center of a plan, given by coordinates and colors, to a legal site near it, and uses
 * those that find none elsewhere. Returns whether the picks have every required color. Writes
 * the mean gap by which they moved. */
bool rb_snap_to_sites(const rb_siting *siting, const double *coords, const rb_picks *colors,
                      rb_picks *picks, double *mean_move);

/* Makes a first plan and a first bound, or fails the job with the reason why no plan is possible.
 */
bool rb_construct_on_sites(const rb_siting *siting, rb_picks *picks, double *bound);

#endif
