/* Where one more center may legally stand. If rivals block the place that is wished for, the search
 * follows a few rays out from there, each to a legal place, and keeps the nearest. */
#ifndef RB_PLACE_H
#define RB_PLACE_H

#include "problem/centers.h"

/* Some rivals that could block a place near some position. */
typedef struct rb_blockers {
  const rb_centers *centers;
  uint32_t *numbers; /* of the rivals, among those centers */
  size_t count;
} rb_blockers;

/* Whether a position keeps alpha from all the blockers. */
bool rb_is_clear(const rb_blockers *blockers, const double *position);

/* The nearest center of some colors; SIZE_MAX if none is present. */
size_t rb_nearest_center(const rb_centers *centers, unsigned colors, const double *position);

/* Writes a legal place for a color, as near to `wish` as it can find, and returns their gap.
 * Returns INFINITY if it finds none nearer than `within`. */
double rb_find_place(const rb_centers *centers, size_t color, const double *wish, double within,
                     double *place);

/* Adds a center of a color to a solution, wherever it keeps alpha. False if it finds no place. */
bool rb_seat_anywhere(const rb_problem *problem, redblue_color color, rb_solution *solution);

#endif
