/* Finds the places whose score is above a rate, among all the sites or anywhere at all. A place's
 * *score* is the sum of the multipliers of the points within some cost of it.
 *
 * It halves boxes. The points within the cost of some part of a box bound every score in it. A box
 * whose bound is not above the rate is dropped, and a small one stands for all its places. */
#ifndef RB_SCORES_H
#define RB_SCORES_H

#include "geometry/tree.h"

typedef struct rb_scoring {
  const rb_space *space;
  const rb_tree *points;
  const rb_tree *sites;      /* or NULL for anywhere */
  const double *multipliers; /* per point */
  double cost, rate;
  double fineness;   /* the side of a small box, as a share of the radius */
  uint64_t deadline; /* after which every box counts as small */

  /* Results. No place within the cost of a point scores above both the rate and its `highest`. */
  double *highest; /* per point; the caller's room */
  double *peaks;   /* the positions of the best places, one to a neighborhood */
  size_t peak_count;
} rb_scoring;

bool rb_find_high_scores(rb_job *job, rb_scoring *scoring);

#endif
