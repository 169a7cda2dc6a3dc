/* Which members of a working set a layout covers at a target radius, kept up to date as centers
 * come and go. */
#ifndef RB_COVER_H
#define RB_COVER_H

#include "layout/working.h"

typedef struct rb_cover {
  rb_working *working;
  double *layout;
  double target2;
  uint32_t *depths;  /* per member, how many centers cover it */
  uint32_t *keepers; /* the exclusive-or of their slots: at depth 1, the one center */
  uint32_t *uncovered;
  uint32_t *ranks; /* where each uncovered member is in that list */
  size_t uncovered_count;
  double *losses;  /* per slot, the weight that it alone covers */
  uint32_t *found; /* scratch: room for every member */
} rb_cover;

/* The cover works on the layout in place, and lasts until the working set changes. */
bool rb_cover_begin(rb_working *working, double *layout, double target2, rb_cover *cover);

/* Moves a center, present or not, to a position; NULL dismisses it. */
void rb_cover_move(rb_cover *cover, size_t slot, const double *position);

#endif
