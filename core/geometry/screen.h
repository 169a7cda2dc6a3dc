/* Finding nearest centers in many dimensions, where boxes rule out few of them.
 *
 * The nearest center c to a point x has the least *score* |c|^2 / 2 - x.c. Scores in single
 * precision cost a fraction of exact gaps, and nearly always single out one center by more than
 * rounding could explain. The result is the same as by exact gaps alone. */
#ifndef RB_SCREEN_H
#define RB_SCREEN_H

#include "geometry/tree.h"

typedef struct rb_screen {
  rb_job *job;
  const rb_tree *tree;
  const double *centers;
  double *origin;   /* a point of the tree; offsets from it keep their digits */
  double scale;     /* which brings every point's offset within 1 on each axis */
  float *rows;      /* per center, its scaled offset and then the constant of its score */
  float *block;     /* scratch: the offsets of RB_SCORE_LANES points, axis by axis */
  double *position; /* scratch */
} rb_screen;

/* Prepares `count` positions, which may be absent. */
bool rb_screen_begin(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                     rb_screen *screen);

/* Writes for each point of a leaf the nearest of the listed centers, the earliest on a tie, and its
 * squared gap. Gives up and returns false if too many points are near a tie. */
bool rb_screen_leaf(const rb_screen *screen, const rb_node *leaf, const uint32_t *list,
                    size_t length, double *least2, double *owners);

#endif
