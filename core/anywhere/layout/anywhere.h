/* A problem and its incumbent, as the search for centers that may stand anywhere sees them.
 *
 * Each center has a *slot*. With two reds and a blue to place and two fixed centers, slots 0 and 1
 * are red, slot 2 is blue, and slots 3 and 4 are the fixed ones. A *layout* is an array with a
 * position for each slot. The slot decides the color, so two centers trade colors by trading
 * places. A new center may be absent, as in problem/centers.h. */
#ifndef RB_ANYWHERE_H
#define RB_ANYWHERE_H

#include "geometry/lookup.h"
#include "geometry/survey.h"
#include "problem/incumbent.h"

typedef struct rb_anywhere {
  rb_job *job;
  const rb_problem *problem;
  rb_incumbent *incumbent;
  uint64_t deadline; /* of the step under way */

  /* The problem's own, at hand. */
  const rb_space *space;
  const rb_tree *points;
  size_t dims; /* of a position */

  size_t first[3]; /* new centers of color c have the slots from first[c] up to first[c + 1] */
  size_t movable;  /* the count of new centers; the fixed ones follow */
  size_t total;    /* of slots */
  uint8_t *colors; /* per slot */
} rb_anywhere;

bool rb_anywhere_begin(rb_incumbent *incumbent, rb_anywhere *anywhere);

/* Whether the loop's present step has work left. */
static inline bool rb_step_has_time(const rb_anywhere *anywhere) {
  return rb_has_time(anywhere->job, anywhere->deadline);
}

/* Whether a center can always be put out of the others' way: in the plane, far enough out. */
static inline bool rb_has_outskirts(const rb_anywhere *anywhere) {
  return !rb_on_globe(anywhere->space);
}

static inline size_t rb_color_of(const rb_anywhere *anywhere, size_t slot) {
  return anywhere->colors[slot];
}

/* Whether a slot has one of some colors, given as RB_RED_BIT, RB_BLUE_BIT or both. */
static inline bool rb_slot_is_of(const rb_anywhere *anywhere, size_t slot, unsigned colors) {
  return (colors & (1U << rb_color_of(anywhere, slot))) != 0;
}

/* How many new centers a color has. */
static inline size_t rb_quota(const rb_anywhere *anywhere, size_t color) {
  return anywhere->first[color + 1] - anywhere->first[color];
}

/* Room for one position or direction, for the caller to free. */
static inline double *rb_position_new(const rb_anywhere *anywhere) {
  return rb_alloc(anywhere->job, anywhere->dims, sizeof(double));
}

/* The incumbent's radius, as a squared gap and as a distance; INFINITY while it has no solution. */
static inline double rb_best_gap2(const rb_anywhere *anywhere) {
  return anywhere->incumbent->reached.cost;
}

static inline double rb_best_radius(const rb_anywhere *anywhere) {
  return rb_distance_of_cost(&anywhere->problem->travel, rb_best_gap2(anywhere));
}

/* Its bound, as a distance. */
static inline double rb_proven_radius(const rb_anywhere *anywhere) {
  return rb_distance_of_cost(&anywhere->problem->travel, anywhere->incumbent->bound.cost);
}

/* Records that no plan has a smaller radius. */
void rb_prove_radius(const rb_anywhere *anywhere, double radius);

#endif
