/* Simulated annealing on picks and whole points together, where loads are limited.
 *
 * A move sends a point to another center, perhaps in exchange for one of that center's, or sends a
 * center to another site. Overloads and unserved points are allowed, at a *fine* for each that
 * rises for as long as it lasts. That drives the search out of packings in which it is stuck. The
 * best state with no overload is kept. */
#ifndef RB_PACK_H
#define RB_PACK_H

#include "engines/assignment/instance.h"

typedef struct rb_packing_run {
  uint64_t work;
  double heat;     /* the first temperature, as a share of a point's mean part of the sum */
  bool seeks_room; /* it first looks for a way to serve everyone, with no regard to distance */
} rb_packing_run;

/* Replaces legal picks on different sites by as many of the same colors, and `owners`, each an
 * origin or RB_NONE, by some that overload none. The instance's lists are left sorted by distance.
 */
void rb_pack_points(rb_job *job, rb_median_instance *instance, rb_packing_run how, rb_picks *picks,
                    uint32_t *owners);

#endif
