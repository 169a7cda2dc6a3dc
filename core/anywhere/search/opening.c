#include "anywhere/search/opening.h"

#include "anywhere/layout/best.h"

#include "anywhere/layout/spares.h"
#include "anywhere/search/perturb.h"

/* A lattice gains much from sliding, so it gets its trial even if it starts wider than the leader
 * by this factor. */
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

/* The construction, or the larger color alone if that is better, evened out by a slide toward a far
 * lower target. */
static void even_out_construction(rb_local_search *search) {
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
  even_out_construction(search);
  if (instance->points.count / LEAST_POINTS_PER_NODE >= instance->movable &&
      (instance->space.coords < 3 || instance->movable >= LEAST_NODES_IN_VOLUME)) {
    solver->deadline = rb_deadline_in(instance->job, work / LATTICE_PART);
    rb_descend_from_lattice(search, LATTICE_HANDICAP * sqrt(search->leader2), 0);
  }
}
