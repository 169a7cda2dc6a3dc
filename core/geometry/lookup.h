/* Questions about the points of a tree near one position. The tree may be empty. */
#ifndef RB_LOOKUP_H
#define RB_LOOKUP_H

#include "geometry/tree.h"

typedef struct rb_neighbor {
  uint32_t point; /* in the tree's order */
  double gap2;
} rb_neighbor;

/* Lists the points whose squared gap is at most `gap2`, and returns how many there are. `found`
 * has room for all the tree's points. */
size_t rb_points_within(rb_job *job, const rb_tree *tree, const double *position, double gap2,
                        uint32_t *found);

/* Lists up to `most` points whose squared gap is below `gap2`, nearest first, and returns how many
 * there are. */
size_t rb_nearest_points(rb_job *job, const rb_tree *tree, const double *position, double gap2,
                         size_t most, rb_neighbor *found);

/* The first row within a squared gap of a position, in a tree that keeps rows; else SIZE_MAX. */
size_t rb_row_at(rb_job *job, const rb_tree *tree, const double *position, double gap2);

#endif
