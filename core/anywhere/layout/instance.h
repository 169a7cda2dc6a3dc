/* The input of redblue_approx, indexed. Nothing here changes after rb_instance_begin.
 *
 * Each center has a *slot*, in the order of the plan. With p = 2, q = 1 and two fixed centers,
 * slots 0 and 1 are red, slot 2 is blue, and slots 3 and 4 are the fixed ones. */
#ifndef RB_INSTANCE_H
#define RB_INSTANCE_H

#include "geometry/tree.h"

typedef struct rb_instance {
  rb_job *job;
  const redblue_problem *problem;
  const redblue_options *options;
  rb_space space;
  size_t dims;  /* of a position */
  double noise; /* how far rounding can move a position */
  rb_tree points;

  size_t first[3]; /* new centers of color c have the slots from first[c] up to first[c + 1] */
  size_t movable;  /* p + q; the fixed centers follow */
  size_t total;    /* of slots */
  const double *fixed_positions;
} rb_instance;

/* Indexes a checked problem with one point or more, and coordinates up to `largest`. */
bool rb_instance_begin(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                       double largest, rb_instance *instance);

/* Whether a center can always be put out of the others' way: in the plane, far enough out. */
static inline bool rb_has_outskirts(const rb_instance *instance) {
  return !rb_on_globe(&instance->space);
}

static inline size_t rb_color_of(const rb_instance *instance, size_t slot) {
  return slot < instance->movable ? slot >= instance->first[REDBLUE_BLUE]
                                  : instance->options->fixed->colors[slot - instance->movable];
}

/* How many new centers a color has: p or q. */
static inline size_t rb_quota(const rb_instance *instance, size_t color) {
  return instance->first[color + 1] - instance->first[color];
}

/* Room for one position or direction, for the caller to free. */
static inline double *rb_position_new(const rb_instance *instance) {
  return rb_alloc(instance->job, instance->dims, sizeof(double));
}

#endif
