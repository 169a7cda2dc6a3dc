/* The transportation problem: shares the points among given centers with limited loads, at the
 * least sum, where a point may be split. Fewer points than there are centers are split, and with
 * equal weights none is.
 *
 * Its dual is a *surcharge* on each full center. What a point *pays* at a center is the distance
 * and the surcharge, and in the optimum each point is where it pays least. */
#ifndef RB_TRANSPORT_H
#define RB_TRANSPORT_H

#include "engines/assignment/instance.h"

typedef struct rb_transport {
  /* Per center. They are read as a guess, of which any will do, and a good one saves most of the
   * work. */
  double *surcharges;

  /* Per point. */
  const double *elsewhere; /* the finite cost of going to none of its list, for a unit of weight */
  uint32_t *owners;        /* the center with most of it, or RB_NONE if any of it goes elsewhere */

  double sum;    /* with the cost of what goes elsewhere */
  bool is_whole; /* no point is split */
} rb_transport;

/* Every origin of the instance is a center. Only its `sites_of`, `weights` and `loads` are read. */
bool rb_solve_transport(rb_job *job, const rb_median_instance *instance, rb_transport *transport);

#endif
