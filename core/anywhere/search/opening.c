#include "anywhere/search/opening.h"

#include "anywhere/layout/best.h"
#include "anywhere/layout/separate.h"
#include "anywhere/layout/spares.h"
#include "anywhere/search/perturb.h"

/* A dive ends below what its layout needs for all the points, and a lattice gains from sliding. So
 * a lattice gets its trial even if it starts wider than the best dive by this factor. */
#define LATTICE_HANDICAP 1.12

/* Among fewer points than this for each center, the gaps between them matter more than a lattice.
 */
enum { LEAST_POINTS_PER_NODE = 16 };

/* With fewer centers than this, most of those in a volume are at its walls, which no lattice fits.
 */
enum { LEAST_NODES_IN_VOLUME = 600 };

/* The lattice gets one part in so many of the work that the other starts have. */
enum { LATTICE_PART = 4 };

/* Of the penalty method, to even out a construction. */
#define EVENING_SOFTNESS 0.6

/* The best dive so far. */
typedef struct best_dive {
  double *layout;
  double gap2; /* over the members */
} best_dive;

static void dive_from_current(rb_local_search *search, best_dive *best) {
  double gap2 = rb_dive(search);
  if (gap2 < best->gap2) {
    best->gap2 = gap2;
    rb_layout_copy(search->working.solver->instance, best->layout, search->current);
  }
}

/* Spreads the centers, and gives each color one territory. */
static bool lay_territories(rb_working_set *working, double *layout) {
  rb_start_over(working, layout);
  rb_draw_best_border(working, layout, sqrt(rb_working_measure(working, layout)));
  return rb_separate(working->solver, layout) &&
         rb_complete_layout(working->solver, &working->tree, layout);
}

/* The construction mixes the colors, which costs more than one border does. But a border costs a
 * strip of width alpha less two radii, which can be more than a color's centers are worth. */
static void dive_from_each_start(rb_local_search *search, best_dive *best) {
  rb_working_set *working = &search->working;
  rb_solver *solver = working->solver;
  double *layout = search->current;
  if (solver->separation.alpha > 0 && lay_territories(working, layout)) {
    dive_from_current(search, best);
  }
  if (isinf(best->gap2) || rb_alpha_binds(solver, best->gap2)) {
    rb_layout_copy(solver->instance, layout, search->trial);
    dive_from_current(search, best);
  }
  if (solver->separation.least2 > 4 * best->gap2 && rb_leave_one_color(solver, layout)) {
    rb_challenge_leader(search, layout, rb_working_measure(working, layout));
    dive_from_current(search, best);
  }
}

/* The trial layout is the construction. */
static void open_with_many(rb_local_search *search) {
  const rb_instance *instance = search->working.solver->instance;
  best_dive best = {rb_layout_new(instance, search->trial), INFINITY};
  if (best.layout) {
    dive_from_each_start(search, &best);
    rb_layout_copy(instance, search->current, best.layout);
    search->target2 = best.gap2;
    rb_free(instance->job, best.layout);
  }
}

/* Few centers get many restarts later, so one good start will do: the construction or the larger
 * color alone, evened out by a slide toward a far lower target. */
static void open_with_few(rb_local_search *search) {
  rb_solver *solver = search->working.solver;
  if (rb_alpha_binds(solver, search->leader2) && rb_leave_one_color(solver, search->trial)) {
    rb_challenge_leader(search, search->trial, rb_working_measure(&search->working, search->trial));
  }
  rb_layout_copy(solver->instance, search->trial, search->leader);
  rb_descend_from_trial(search, EVENING_SOFTNESS);
}

void rb_open_search(rb_local_search *search, uint64_t work) {
  rb_solver *solver = search->working.solver;
  const rb_instance *instance = solver->instance;
  solver->deadline = rb_deadline_in(instance->job, work);
  rb_copy_without_idle(solver, search->trial);
  if (rb_complete_layout(solver, &search->working.tree, search->trial)) {
    rb_layout_copy(instance, search->leader, search->trial);
  }
  rb_layout_copy(instance, search->trial, search->leader);
  if (instance->movable <= RB_FEW_CENTERS) {
    open_with_few(search);
  } else {
    open_with_many(search);
  }
  search->target2 = rb_min(search->target2, search->leader2);
  if (instance->points.count / LEAST_POINTS_PER_NODE >= instance->movable &&
      (instance->space.coords < 3 || instance->movable >= LEAST_NODES_IN_VOLUME)) {
    solver->deadline = rb_deadline_in(instance->job, work / LATTICE_PART);
    rb_descend_from_lattice(search, LATTICE_HANDICAP * sqrt(search->target2), 0);
  }
}
