/* Puts back the points that a trial has taken out of their clusters.
 *
 * Each goes to the first center of its list that has room. It may also push its way into a full
 * one, which ejects others in turn: an *ejection chain* (Glover). No center is overloaded in the
 * end. A point that finds no place is left unserved. */
#ifndef RB_REINSERT_H
#define RB_REINSERT_H

#include "engines/assignment/clusters.h"

typedef struct rb_reinsertion {
  rb_clusters *clusters;
  const double *surcharges; /* per origin, which help to choose whom to eject; or NULL */
  double *penalties;        /* per point, for a unit of its weight that is not served */
  size_t pushes_left;       /* in this trial */
  uint32_t *waiting;        /* points */
  size_t waiting_count;
} rb_reinsertion;

/* The penalties are left for the caller to set. */
bool rb_reinsertion_begin(rb_clusters *clusters, const double *surcharges,
                          rb_reinsertion *reinsertion);

/* Takes a point out of its cluster, to wait for a place. */
void rb_make_wait(rb_reinsertion *reinsertion, uint32_t point);

/* Ejects members until a center is within its load. */
void rb_make_room(rb_reinsertion *reinsertion, uint32_t center);

/* For a point that is out and not waiting. `barred` is a center, or RB_NONE. */
void rb_find_a_place(rb_reinsertion *reinsertion, uint32_t point, uint32_t barred);

void rb_place_the_waiting(rb_reinsertion *reinsertion);

#endif
