/* Simulated annealing with whole points, where loads are limited.
 *
 * A trial takes some points out of their clusters, perhaps by moving a center, and has reinsert.h
 * put them back. Each center that has changed then moves to the best site for its points. A point
 * that is left unserved pays a penalty.
 *
 * A run has one of two aims. As a rule it *shortens* the trips, while the penalty rises. If that
 * leaves some out, another *seeks room*: it ignores distances, and the penalty of each point rises
 * for as long as it is not served. */
#ifndef RB_EJECTION_H
#define RB_EJECTION_H

#include "engines/assignment/clusters.h"

typedef struct rb_ejecting {
  uint64_t work;
  double heat;              /* the first temperature */
  const double *surcharges; /* per origin, which help to choose whom to eject; or NULL */
  bool seeks_room;          /* there may well be room for every point that has a list */
} rb_ejecting;

/* Replaces the picks by as many of the same colors, and the assignment by the best that it finds.
 * Each point's list has the likeliest origins first. If there are picks, that is by distance, and
 * so are the lists of the origins. */
void rb_anneal_ejections(rb_job *job, const rb_median_instance *instance, rb_ejecting how,
                         rb_picks *picks, const rb_assignment *assignment);

#endif
