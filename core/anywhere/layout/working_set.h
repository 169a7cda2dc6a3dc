/* Constraint generation: a few of the points, the *members*, stand in for all. A layout that covers
 * them is checked against the rest, and the worst of those it misses join. So the set gathers the
 * points that decide the radius, and the cost of a move does not grow with the input. */
#ifndef RB_WORKING_SET_H
#define RB_WORKING_SET_H

#include "anywhere/layout/layout.h"

/* The arrays are in the order of the tree, which changes whenever points join. */
typedef struct rb_working_set {
  rb_anywhere *anywhere;
  unsigned colors; /* of the centers that may serve the members */
  size_t count;
  rb_tree tree;
  double *positions;
  uint32_t *points; /* each member's number in the problem's tree */
  double *weights;  /* how hard each has been to cover */
  uint32_t *owners; /* after rb_working_measure, the nearest center... */
  double *gap2;     /* ...and its squared gap */
  uint8_t *joined;  /* a bit per point of the problem's tree: whether it is a member */
  uint8_t *lasting; /* the same for the members that pruning leaves alone, or NULL */
} rb_working_set;

static inline rb_working_set rb_no_members(rb_anywhere *anywhere) {
  return (rb_working_set){.anywhere = anywhere, .colors = RB_EITHER_COLOR};
}

/* Adds those of the problem's points that are not members yet. */
bool rb_working_add(rb_working_set *working, const uint32_t *points, size_t count);

/* Adds about `count` points spread evenly through the problem's tree. */
bool rb_working_sample(rb_working_set *working, size_t count);

static inline const double *rb_member(const rb_working_set *working, size_t member) {
  return working->positions + member * working->anywhere->dims;
}

/* Finds each member's nearest center. Returns the largest squared gap. */
double rb_working_measure(rb_working_set *working, const double *layout);

/* Keeps about a share of each weight. Weights stay whole numbers, 1 or more. */
void rb_working_decay_weights(rb_working_set *working, double share);

/* Protects the present members from pruning. */
bool rb_working_make_lasting(rb_working_set *working);

/* Drops the other members that have been easy to cover and are nearer to a center than a squared
 * gap, which must be below that of the farthest. */
bool rb_working_prune(rb_working_set *working, const double *layout, double within2);

/* Adds a sample of the points whose squared gap exceeds `beyond2`: the farthest in each cell of a
 * grid about each center, with `spacing` for a side, and at most `per_center` for each on average.
 * Returns the largest squared gap over all the points, or beyond2 if that is larger. */
double rb_working_add_violators(rb_working_set *working, const double *layout, double beyond2,
                                double spacing, size_t per_center);

#endif
