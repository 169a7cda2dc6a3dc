/* The Lagrangian bound on a median's sum, by column generation.
 *
 * The multipliers are tuned on a shortlist of the sites. Where that leaves sites out, they are then
 * scored on all of them, which makes the bound valid. The sites that score too high join the next
 * shortlist. engines/assignment/dual.h says why the bound holds. */
#ifndef RB_MEDIAN_BOUND_H
#define RB_MEDIAN_BOUND_H

#include "engines/assignment/dual.h"
#include "median/shortlist.h"
#include "problem/incumbent.h"

/* What one round hands on to the next. */
typedef struct rb_median_bound {
  rb_incumbent *incumbent;
  double *multipliers; /* per point */
  bool has_multipliers;
  uint32_t *kept; /* sites for the next shortlist */
  size_t kept_count, kept_room;
} rb_median_bound;

bool rb_median_bound_begin(rb_incumbent *incumbent, rb_median_bound *bound);

static inline rb_list rb_kept_sites(const rb_median_bound *bound) {
  return (rb_list){.items = bound->kept, .count = bound->kept_count};
}

/* Tunes the multipliers on a shortlist, and writes the dual there. That proves a bound only if the
 * shortlist has every site. `served` suggests the first multipliers. */
bool rb_tune_multipliers(rb_median_bound *bound, const rb_shortlist *shortlist,
                         const rb_served *served, uint64_t work, rb_dual *dual);

/* Proves what those multipliers can for all the sites, if the shortlist has only some. */
void rb_check_multipliers(rb_median_bound *bound, const rb_shortlist *shortlist, rb_dual dual,
                          uint64_t work);

#endif
