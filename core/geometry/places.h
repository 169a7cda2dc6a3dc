/* Candidate places for centers that may stand anywhere, in up to three dimensions or on the globe.
 *
 * Whatever points one center serves within a gap g, from `least` up to `reach`, one of the places
 * serves within g + spread. They come from halving boxes, as in a quadtree. A box with no point in
 * reach has no place, and one whose points in reach all fit in a ball of radius `least` has one. */
#ifndef RB_PLACES_H
#define RB_PLACES_H

#include "geometry/tree.h"

enum { RB_MOST_PLACE_DIMS = 3 };

typedef struct rb_places_wanted {
  double least, reach;
  double spread;
  bool outside; /* also places beyond the points, which only alpha gives a use */
  size_t most;
} rb_places_wanted;

typedef struct rb_places {
  double *positions;
  size_t count;
  double spread; /* at most the one that was asked for */
} rb_places;

/* False if that takes too many places, which does not fail the job. */
bool rb_find_places(rb_job *job, const rb_space *space, const rb_tree *points,
                    rb_places_wanted wanted, rb_places *places);

#endif
