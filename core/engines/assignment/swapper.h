/* The state of a search by swaps: pick one site, and drop the pick that is then missed least.
 *
 * Each point knows its nearest and second-nearest pick, so that one pass over a site's points
 * evaluates all the swaps for it (Whitaker). A swap updates only the points of its two sites. */
#ifndef RB_SWAPPER_H
#define RB_SWAPPER_H

#include "engines/assignment/instance.h"
#include "engines/covering/selection.h"

typedef struct rb_nearest_two {
  double weight, first, second;
  uint32_t owner, runner_up; /* origins, or `nobody` */
} rb_nearest_two;

typedef struct rb_swapper {
  rb_job *job;
  const rb_median_instance *instance;
  rb_limits limits;
  uint32_t nobody;
  double penalty;      /* for each unit of weight that is not served */
  double penalty_each; /* and once for each such point */
  rb_nearest_two *points;
  rb_tally tally;

  rb_picks picks;
  size_t picked[2];
  uint32_t *ranks;      /* per origin, its place among the picks; RB_NONE if it is not open */
  double *losses;       /* per origin, the rise in the sum if it were dropped */
  rb_rivals *rivals[2]; /* by the picks' color and the site, with sites in place of slots */
  uint32_t cheapest[2]; /* picks of each color with a low loss, or RB_NONE */
  double *regained;     /* scratch per origin: the part of its loss that a site makes up for */
  uint32_t *touched;    /* scratch: the origins for which that is not 0 */
} rb_swapper;

/* The caller has set the job, the instance, the limits and the penalties. */
bool rb_swapper_begin(rb_swapper *state, const rb_picks *picks);

/* Brings `cheapest` up to date, which among many picks a swap does not. */
void rb_find_cheapest_picks(rb_swapper *state);

/* Makes the best swap for a site, if it raises the sum by less than some amount. */
bool rb_try_site_for_swap(rb_swapper *state, uint32_t site, double bearable);

#endif
