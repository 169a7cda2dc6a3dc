/* Centers by their positions, for the steps that move them freely, and how they keep alpha.
 *
 * A new center may be *absent*. Its first coordinate is then infinite, which puts it out of reach
 * of every point and every other center. A center's *rivals* are the centers of the other color,
 * and the centers are *legal* when each new one that is present keeps alpha from its rivals. */
#ifndef RB_CENTERS_H
#define RB_CENTERS_H

#include "problem/solution.h"

typedef struct rb_centers {
  const rb_problem *problem;
  size_t movable;        /* the new centers, which come first */
  size_t count;          /* with the fixed ones */
  double *positions;     /* one after the other */
  const uint8_t *colors; /* their true ones */
} rb_centers;

/* A solution's centers and the fixed ones. There are none on failure. */
rb_centers rb_centers_of(const rb_problem *problem, const rb_solution *solution);

static inline double *rb_center_at(const rb_centers *centers, size_t index) {
  return centers->positions + index * centers->problem->travel.space.dims;
}

static inline bool rb_is_present(const double *position) {
  return position[0] < INFINITY;
}

/* Indexes the centers of some colors that are present. The tree's rows are their numbers. */
bool rb_index_centers(const rb_centers *centers, unsigned colors, rb_tree *tree);

/* ---- Moving --------------------------------------------------------------------------------- */

/* The flat direction of length 1 from `from` toward `to`. It is a random one if `to` is NULL, or
 * lies in no one direction. */
void rb_direction(const rb_problem *problem, const double *from, const double *to,
                  double *direction);

/* Moves a position by a gap, along a vector of any length or, if that has none, a random one. The
 * vector is overwritten. */
void rb_step_along(const rb_problem *problem, double *vector, double gap, double *position);

/* ---- Keeping alpha -------------------------------------------------------------------------- */

/* A new center and a rival. */
typedef struct rb_rival_pair {
  uint32_t center, rival;
} rb_rival_pair;

enum { RB_RIVALS = 6 }; /* listed per center: in the plane, no more can touch it at once */

/* Lists each new center's nearest rivals within a squared gap, and returns how many pairs that
 * makes. A pair may appear both ways round. `pairs` has room for RB_RIVALS per new center. */
size_t rb_list_rival_pairs(const rb_centers *centers, double within2, rb_rival_pair *pairs);

bool rb_are_legal(const rb_centers *centers);

/* The same for the centers of a solution. */
bool rb_keeps_alpha(const rb_problem *problem, const rb_solution *solution);

/* Moves each pair that is too close apart, over and over, and returns whether they end legal. Of
 * two new centers, the one with the greater `inertia` moves less. That may be NULL. */
bool rb_push_apart(const rb_centers *centers, const double *inertia);

/* Pushes them apart, and makes one of each pair that stays too close absent. Returns false only if
 * the job has failed. */
bool rb_make_legal(const rb_centers *centers);

#endif
