/* The search of redblue_cover, among sites or anywhere. */
#ifndef RB_COVER_SEARCH_H
#define RB_COVER_SEARCH_H

#include "discrete/draft.h"

typedef struct rb_cover_bounds {
  double missed; /* any plan within the limits misses this much */
  size_t count;  /* any plan that misses no more than the slack has this many picks */
} rb_cover_bounds;

/* Fills in an empty draft, whose points are all beyond the fixed centers' reach. */
rb_cover_bounds rb_cover_within_reach(rb_draft *draft, int effort);

#endif
