#include "anywhere/search/opening.h"

#include "anywhere/layout/spares.h"
#include "anywhere/search/perturb.h"

/* A lattice gains much from gradient descent, so it gets its trial even if it starts wider than the
 * leader by this factor. */
#define LATTICE_HANDICAP 1.12

/* Among fewer points than this for each center, the gaps between them matter more
 * than a lattice. */
enum { LEAST_POINTS_PER_NODE = 16 };

/* With fewer centers than this, most of those in a volume are at its walls, which
 * no lattice fits. */
enum { LEAST_NODES_IN_VOLUME = 600 };

/* The lattice gets one part in so many of the work that the other starts have. */
enum { LATTICE_PART = 4 };

/* The softness of penalty.h for evening out a construction. With a target this far below the radius
 * most members pull, and not only the farthest. */
#define EVENING_SOFTNESS 0.6

void rb_even_out_construction(rb_local_search *search) {
  rb_anywhere *anywhere = search->working.anywhere;
  rb_lay_out_without_idle(anywhere, search->trial);
  if (rb_complete_layout(anywhere, &search->working.tree, search->trial)) {
    rb_layout_copy(anywhere, search->leader, search->trial);
  }
  rb_layout_copy(anywhere, search->trial, search->leader);
  if (rb_alpha_binds(anywhere, search->leader2) && rb_leave_one_color(anywhere, search->trial)) {
    rb_challenge_leader(search, search->trial, rb_working_measure(&search->working, search->trial));
  }
  rb_layout_copy(anywhere, search->trial, search->leader);
  rb_descend_from_trial(search, EVENING_SOFTNESS);
}

static bool may_suit_lattice(const rb_anywhere *anywhere) {
  bool is_dense = anywhere->points->count / LEAST_POINTS_PER_NODE >= anywhere->movable;
  bool is_volume = anywhere->space->coords >= 3;
  return is_dense && (!is_volume || anywhere->movable >= LEAST_NODES_IN_VOLUME);
}

void rb_open_search(rb_local_search *search, uint64_t work) {
  rb_anywhere *anywhere = search->working.anywhere;
  anywhere->deadline = rb_deadline_in(anywhere->job, work);
  rb_even_out_construction(search);
  if (may_suit_lattice(anywhere)) {
    anywhere->deadline = rb_deadline_in(anywhere->job, work / LATTICE_PART);
    rb_descend_from_lattice(search, LATTICE_HANDICAP * sqrt(search->leader2), 0);
  }
}
