/* The search for the least average distance where loads are limited.
 *
 * A round starts from some centers, shares the points out by a flow, and anneals both on a
 * shortlist of sites. The starts are the plan that knows no limits, one that is about balanced, the
 * sites that the multipliers suggest, the incumbent, and chance. */
#ifndef RB_LOADS_H
#define RB_LOADS_H

#include "problem/incumbent.h"

/* For an origin of some picks, which come before the fixed centers. */
static inline double rb_load_of(const rb_loads *loads, const rb_picks *picks, size_t origin) {
  if (origin >= picks->count) {
    return loads->of_fixed[origin - picks->count];
  }
  return loads->of_sites ? loads->of_sites[picks->items[origin].site] : loads->anywhere;
}

/* With more points than this to a center, the flow does the sharing, and annealing need only move
 * the centers. */
enum { RB_MANY_POINTS_EACH = 150 };

/* The incumbent's solution has owners, and one center to a site. `plain` and `balanced` are
 * solutions with neither. Fails the job if it finds no way to give every center a site. */
void rb_keep_loads(rb_incumbent *incumbent, const rb_loads *loads, const rb_solution *plain,
                   const rb_solution *balanced, uint64_t work);

#endif
