/* Moves a center to the best site for the points that it serves. */
#ifndef RB_RECENTER_H
#define RB_RECENTER_H

#include "engines/assignment/clusters.h"

/* Scratch, which is all zeros between calls. */
typedef struct rb_recentering {
  double *sums;     /* per origin, of the weighted distances to the members that list it */
  uint32_t *counts; /* per origin, of those members */
  uint32_t *touched;
} rb_recentering;

bool rb_recentering_begin(rb_job *job, const rb_median_instance *instance, rb_recentering *scratch);

/* As part of a trial. The lists of the points must be in order of distance. */
void rb_recenter(rb_clusters *clusters, const rb_recentering *scratch, uint32_t center);

#endif
