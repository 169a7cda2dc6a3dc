/* The problem of redblue_approx as its parts see it, and the best plan so far.
 *
 * A *layout* is an array of positions, one per center in the order of the plan: reds, blues, fixed.
 * The slot decides the color, so recoloring means trading places. A center may be *absent*: its
 * first coordinate is then infinite, which puts it out of reach of every point and every rival. A
 * layout is *legal* when each new center that is present keeps alpha from the other color. */
#ifndef RB_SOLVER_H
#define RB_SOLVER_H

#include "geometry/lookup.h"
#include "geometry/survey.h"

typedef struct rb_solver {
  rb_job *job;
  const redblue_problem *problem;
  const redblue_options *options;
  rb_space space;
  size_t dims;
  rb_tree points;
  rb_tree sites;        /* empty when centers may stand anywhere */
  uint8_t *site_colors; /* per sorted site, a bit for each color that the fixed centers allow */

  size_t first[3]; /* new centers of color c have the slots from first[c] up to first[c + 1] */
  size_t movable;  /* p + q; the fixed centers follow */
  size_t total;

  double alpha;  /* the separation in force; 0 if no new center has a rival */
  double apart2; /* the least squared gap that keeps it */
  double apart;  /* a gap that still keeps it after rounding: what moves aim for */
  double noise;  /* how far rounding can move a position */

  redblue_plan *plan; /* the coordinates of the best layout, and the best bound */
  double *best;
  rb_service *services; /* what its centers serve */
  double best2;         /* its squared covering gap; INFINITY until there is one */

  uint64_t deadline; /* the count of work at which the search under way must end */
  uint64_t random;
} rb_solver;

/* Indexes the input of a checked problem with one point or more. */
bool rb_solver_begin(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                     double largest, redblue_plan *plan, rb_solver *solver);

void rb_set_alpha(rb_solver *solver, double alpha);

static inline bool rb_has_time(const rb_solver *solver) {
  return solver->job->work < solver->deadline && rb_ok(solver->job);
}

static inline bool rb_has_sites(const rb_solver *solver) {
  return solver->sites.count > 0;
}

/* Whether a center can always be put out of the others' way: in the plane, far enough out. */
static inline bool rb_has_outskirts(const rb_solver *solver) {
  return !rb_has_sites(solver) && !rb_on_globe(&solver->space);
}

static inline size_t rb_color_of(const rb_solver *solver, size_t slot) {
  return solver->plan->centers[slot].color;
}

static inline size_t rb_quota(const rb_solver *solver, size_t color) {
  return solver->first[color + 1] - solver->first[color];
}

/* Room for one position or direction, for the caller to free. */
static inline double *rb_position_new(const rb_solver *solver) {
  return rb_alloc(solver->job, solver->dims, sizeof(double));
}

/* ---- Layouts -------------------------------------------------------------------------------- */

/* A copy of a layout; of NULL, a layout with only the fixed centers present. */
double *rb_layout_new(const rb_solver *solver, const double *from);

static inline void rb_layout_copy(const rb_solver *solver, double *to, const double *from) {
  memcpy(to, from, solver->movable * solver->dims * sizeof *to);
}

static inline bool rb_present(const rb_solver *solver, const double *layout, size_t slot) {
  return layout[slot * solver->dims] < INFINITY;
}

static inline void rb_dismiss(const rb_solver *solver, double *layout, size_t slot) {
  layout[slot * solver->dims] = INFINITY;
}

/* The first new center of a color that is present, or absent; SIZE_MAX if there is none. */
size_t rb_first_slot(const rb_solver *solver, const double *layout, size_t color, bool present);

/* A set of colors has a bit for each. */
enum { RB_BOTH_COLORS = 3 };

/* The slot of the nearest center of some colors; SIZE_MAX if none is present. */
size_t rb_nearest_center(const rb_solver *solver, const double *layout, unsigned colors,
                         const double *position);

/* For each point of a tree, its squared gap to the nearest fixed center of some colors. */
double *rb_gaps_to_fixed(const rb_solver *solver, const rb_tree *tree, unsigned colors);

/* Indexes the centers of some colors that are present. Rows are slots. */
bool rb_index_centers(const rb_solver *solver, const double *layout, unsigned colors,
                      rb_tree *tree);

/* ---- Seeded chance -------------------------------------------------------------------------- */

/* A whole number below `count`, which is under 2^32. */
static inline size_t rb_random_below(rb_solver *solver, size_t count) {
  solver->random = solver->random * 6364136223846793005U + 1442695040888963407U;
  return (size_t)((solver->random >> 32) * count >> 32);
}

/* From 0 up to 1. */
static inline double rb_random_share(rb_solver *solver) {
  return (double)rb_random_below(solver, 1U << 30) * 0x1p-30;
}

/* The flat direction of length 1 from `from` toward `to`; a random one if `to` is NULL or gives
 * none. */
void rb_direction(rb_solver *solver, const double *from, const double *to, double *direction);

#endif
