/* Finds the points to which an origin is near enough, where each point has its own limit: its
 * *ceiling*, as a distance.
 *
 * A plain search would have to go as far as the highest ceiling, and one remote point would make it
 * visit everything. So each box of the tree, or each node of the network, gets a ceiling too: the
 * most that may be spent on the way to it, if any point beyond is still to be found. */
#ifndef RB_CEILINGS_H
#define RB_CEILINGS_H

#include "base/distances.h"
#include "travel/travel.h"

typedef struct rb_ceilings {
  const rb_travel *travel;
  double reach; /* a cost that no trip may pass */
  const double *of_points;
  double *of_nodes;
} rb_ceilings;

bool rb_ceilings_begin(const rb_travel *travel, double reach, rb_ceilings *ceilings);

/* The caller keeps the array, and may lower its values at any time. Setting them again then makes
 * the searches quicker. A negative one finds nothing. */
void rb_set_ceilings(rb_ceilings *ceilings, const double *of_points);

/* The points whose distance from an origin, with a surcharge added, is at most their ceiling. The
 * list is in the travel's scratch. */
rb_distance_list rb_points_below_ceilings(const rb_ceilings *ceilings, const rb_origins *origins,
                                          size_t index, double surcharge);

#endif
