/* Where one more center may legally stand. */
#ifndef RB_PLACE_H
#define RB_PLACE_H

#include "anywhere/layout/solver.h"

/* The rivals of a color that could block a place near some position. */
typedef struct rb_blockers {
  const rb_solver *solver;
  const double *layout;
  size_t color;
  uint32_t *slots;
  size_t count;
} rb_blockers;

bool rb_is_clear(const rb_blockers *blockers, const double *position);

/* Writes a legal place for a color, as near to `wish` as it can find, and returns their gap.
 * Returns INFINITY if it finds none nearer than `within`. */
double rb_find_place(rb_solver *solver, const double *layout, size_t color, const double *wish,
                     double within, double *place);

#endif
