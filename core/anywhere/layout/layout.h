/* A *layout* is an array of positions, one per slot. The slot decides the color, so two centers
 * trade colors by trading places.
 *
 * A new center may be *absent*. Its first coordinate is then infinite, which puts it out of reach
 * of every point and every other center. A center's *rivals* are the centers of the other color,
 * and a layout is *legal* when each new center that is present keeps alpha from its rivals. */
#ifndef RB_LAYOUT_H
#define RB_LAYOUT_H

#include "anywhere/layout/instance.h"

/* A copy of a layout; of NULL, a layout with only the fixed centers present. */
double *rb_layout_new(const rb_instance *instance, const double *from);

static inline void rb_layout_copy(const rb_instance *instance, double *to, const double *from) {
  memcpy(to, from, instance->movable * instance->dims * sizeof *to);
}

static inline bool rb_present(const rb_instance *instance, const double *layout, size_t slot) {
  return layout[slot * instance->dims] < INFINITY;
}

/* Makes a center absent. */
static inline void rb_dismiss(const rb_instance *instance, double *layout, size_t slot) {
  layout[slot * instance->dims] = INFINITY;
}

/* The first new center of a color that is present, or absent; SIZE_MAX if there is none. */
size_t rb_first_slot(const rb_instance *instance, const double *layout, size_t color, bool present);

/* A set of colors has a bit for each. */
enum { RB_BOTH_COLORS = 3 };

/* The slot of the nearest center of some colors; SIZE_MAX if none is present. */
size_t rb_nearest_center(const rb_instance *instance, const double *layout, unsigned colors,
                         const double *position);

/* For each point of a tree, its squared gap to the nearest fixed center of some colors. */
double *rb_gaps_to_fixed(const rb_instance *instance, const rb_tree *tree, unsigned colors);

/* Indexes the centers of some colors that are present. Rows are slots. */
bool rb_index_centers(const rb_instance *instance, const double *layout, unsigned colors,
                      rb_tree *tree);

#endif
