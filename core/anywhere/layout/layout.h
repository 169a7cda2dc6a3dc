/* Layouts, as anywhere.h defines them, and their way to and from the incumbent. */
#ifndef RB_LAYOUT_H
#define RB_LAYOUT_H

#include "anywhere/layout/anywhere.h"

/* A copy of a layout; of NULL, a layout with only the fixed centers present. */
double *rb_layout_new(const rb_anywhere *anywhere, const double *from);

static inline void rb_layout_copy(const rb_anywhere *anywhere, double *to, const double *from) {
  memcpy(to, from, anywhere->movable * anywhere->dims * sizeof *to);
}

static inline bool rb_present(const rb_anywhere *anywhere, const double *layout, size_t slot) {
  return rb_is_present(layout + slot * anywhere->dims);
}

/* Makes a center absent. */
static inline void rb_dismiss(const rb_anywhere *anywhere, double *layout, size_t slot) {
  layout[slot * anywhere->dims] = INFINITY;
}

/* The first new center of a color that is present, or absent; SIZE_MAX if there is none. */
size_t rb_first_slot(const rb_anywhere *anywhere, const double *layout, size_t color, bool present);

/* The same layout, for the functions of problem/centers.h and problem/place.h. */
static inline rb_centers rb_as_centers(const rb_anywhere *anywhere, const double *layout) {
  return (rb_centers){.problem = anywhere->problem,
                      .movable = anywhere->movable,
                      .count = anywhere->total,
                      .positions = (double *)layout,
                      .colors = anywhere->colors};
}

/* A copy in which only the centers of some colors are present. */
double *rb_layout_of_colors(const rb_anywhere *anywhere, const double *layout, unsigned colors);

/* Overwrites the new centers with those of a solution. The slots that are left over are absent. */
void rb_lay_out(const rb_anywhere *anywhere, const rb_solution *solution, double *layout);

/* Lays out the incumbent without the centers that serve no point. Returns whether any
 * slot is absent. */
bool rb_lay_out_without_idle(const rb_anywhere *anywhere, double *layout);

/* Offers a layout, and returns whether the incumbent took it. `likely2` is a squared gap near its
 * radius, which makes that quicker to measure, or INFINITY. */
bool rb_offer_layout(const rb_anywhere *anywhere, const double *layout, double likely2);

/* For each point of a tree, its squared gap to the nearest fixed center of some colors. */
double *rb_gaps_to_fixed(const rb_anywhere *anywhere, const rb_tree *tree, unsigned colors);

#endif
