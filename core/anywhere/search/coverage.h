/* Which members of a working set a layout covers at a target radius, kept up to date as centers
 * come and go. */
#ifndef RB_COVERAGE_H
#define RB_COVERAGE_H

#include "anywhere/layout/working_set.h"

typedef struct rb_coverage {
  rb_working_set *working;
  double *layout;
  double target2;
  uint32_t *counts;   /* per member, how many centers cover it */
  uint32_t *slot_xor; /* the exclusive-or of their slots: at a count of 1, the one center */
  uint32_t *uncovered;
  uint32_t *ranks; /* where each uncovered member is in that list */
  size_t uncovered_count;
  double *losses;    /* per slot, the weight that it alone covers */
  uint32_t *changed; /* the slots whose loss has changed since the caller last emptied this list */
  size_t changed_count;
  bool *is_changed; /* per slot, whether it is in that list */
  uint32_t *found;  /* scratch: room for every member */
} rb_coverage;

/* The cover works on the layout in place, and lasts until the working set changes. */
bool rb_coverage_begin(rb_working_set *working, double *layout, double target2, rb_coverage *cover);

/* Lists a slot as changed, once. Every move calls this for many members, so it has no branch: it
 * always writes, and the list has room for one more. */
static inline void rb_mark_changed(rb_coverage *cover, size_t slot) {
  cover->changed[cover->changed_count] = (uint32_t)slot;
  cover->changed_count += !cover->is_changed[slot];
  cover->is_changed[slot] = true;
}

/* Moves a center, present or not, to a position; NULL dismisses it. */
void rb_coverage_move(rb_coverage *cover, size_t slot, const double *position);

#endif
