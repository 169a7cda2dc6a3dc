/* Most of the work goes to swaps, which settle who covers what. A smaller part goes to gambles:
 * shake the leader and let it settle. Those find what swaps cannot, such as a better border between
 * the colors, and do well where there are few centers or many dimensions. */
#include "search/explore.h"

#include "layout/offer.h"
#include "layout/seat.h"
#include "layout/separate.h"
#include "layout/spares.h"
#include "search/recenter.h"
#include "search/relax.h"
#include "search/shake.h"
#include "search/swap.h"

/* These constants were chosen by trial on uniform, clustered and real data. */

/* How far the swaps' target is below the leader, as a share. */
#define LONGEST_STRIDE 0.03
#define SHORTEST_STRIDE 1e-3

/* Work per center: of one run of swaps, and of the fruitless runs that end in a restart. */
#define SHORTEST_RUN 5e3
#define FIRST_RUN 2e4
#define LONGEST_RUN 5e4
#define PATIENCE 3e6
#define PATIENCE_WHEN_ALPHA_BINDS 5e4

/* Softness, for rb_relax: to smooth a construction, after a shake at most, and near an optimum. */
#define VERY_SOFT 0.6
#define SOFT 0.3
#define FIRM 0.025

/* Precision, as a share of the radius. The last digits are left for the end of a round. */
#define ROUGHLY 2e-4

bool rb_explorer_begin(rb_solver *solver, rb_explorer *explorer) {
  const rb_instance *instance = solver->instance;
  *explorer = (rb_explorer){.working = {.solver = solver},
                            .leader2 = solver->best.gap2,
                            .published2 = INFINITY,
                            .stride = LONGEST_STRIDE,
                            .run_length = FIRST_RUN};
  explorer->leader = rb_layout_new(instance, solver->best.layout);
  explorer->walker = rb_layout_new(instance, solver->best.layout);
  explorer->trial = rb_layout_new(instance, solver->best.layout);
  return rb_ok(instance->job);
}

/* Checks a legal layout that covers the working set at gap2 against all the points, if it could
 * lead. Returns whether those showed it to be much worse than it seemed. */
static bool challenge_leader(rb_explorer *explorer, const double *layout, double gap2) {
  if (!(gap2 < explorer->leader2)) {
    return false;
  }
  double all2 = rb_working_admit(&explorer->working, layout, gap2);
  if (all2 < explorer->leader2) {
    rb_layout_copy(explorer->working.solver->instance, explorer->leader, layout);
    explorer->leader2 = all2;
  }
  return all2 > gap2 * rb_square(1 + SHORTEST_STRIDE);
}

/* Puts the absent centers of a legal layout to use. False if a color is left with nowhere to be. */
static bool complete_layout(rb_working *working, double *layout) {
  rb_solver *solver = working->solver;
  return rb_deploy_spares(solver, &working->tree, RB_BOTH_COLORS, layout) &&
         (rb_has_outskirts(solver->instance) || rb_seat_both_colors(solver, layout));
}

/* Takes the trial layout down to a local optimum, and challenges the leader with it. */
static void settle_trial(rb_explorer *explorer, double softness) {
  rb_working *working = &explorer->working;
  rb_solver *solver = working->solver;
  double *layout = explorer->trial;
  double gap2 = explorer->leader2;
  do {
    rb_relaxing how = {sqrt(gap2), softness, ROUGHLY, sqrt(explorer->leader2)};
    if (!(rb_has_sites(solver->instance) ? rb_separate(solver, layout)
                                         : rb_relax(working, layout, how)) ||
        !complete_layout(working, layout)) {
      return;
    }
    gap2 = rb_recenter(working, layout, rb_has_sites(solver->instance) ? 3 : 1, ROUGHLY);
    softness = FIRM;
  } while (challenge_leader(explorer, layout, gap2) && rb_has_time(solver));
}

static void gamble(rb_explorer *explorer) {
  rb_solver *solver = explorer->working.solver;
  rb_layout_copy(solver->instance, explorer->trial, explorer->leader);
  if (rb_shake(&explorer->working, explorer->trial, sqrt(explorer->leader2))) {
    settle_trial(explorer, SOFT * (0.1 + rb_random_share(solver)));
  }
}

/* Whether alpha is near the gap between neighboring centers, so that colors stand in the way. */
static bool alpha_binds(const rb_explorer *explorer) {
  const rb_solver *solver = explorer->working.solver;
  return solver->separation.least2 > 2 * explorer->leader2;
}

/* The swaps are given ever longer to catch up with the leader from a new start. */
static void restart_if_stalled(rb_explorer *explorer) {
  rb_working *working = &explorer->working;
  rb_solver *solver = working->solver;
  double patience = (alpha_binds(explorer) ? PATIENCE_WHEN_ALPHA_BINDS : PATIENCE) *
                    (1 + (double)explorer->restarts / 8);
  if (explorer->stalled <= patience) {
    return;
  }
  explorer->stalled = 0;
  explorer->restarts++;
  rb_layout_copy(solver->instance, explorer->walker, explorer->leader);
  if (!rb_shake_hard(working, explorer->walker, sqrt(explorer->leader2)) ||
      !rb_separate(solver, explorer->walker) || !complete_layout(working, explorer->walker)) {
    rb_layout_copy(solver->instance, explorer->walker, explorer->leader);
  }
  rb_working_fade(working, 0);
}

static void run_swaps(rb_explorer *explorer) {
  rb_working *working = &explorer->working;
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  /* Among sites the radii are discrete, and any smaller one is progress. */
  double shortest = rb_has_sites(instance) ? 1e-9 : SHORTEST_STRIDE;
  double stride = explorer->stride > SHORTEST_STRIDE ? explorer->stride : shortest;
  double before2 = explorer->leader2;
  bool covered = rb_swap_until_covered(working, explorer->walker, before2 * rb_square(1 - stride),
                                       (uint64_t)explorer->run_length * instance->movable);
  if (covered) {
    challenge_leader(explorer, explorer->walker,
                     rb_recenter(working, explorer->walker, 3, ROUGHLY));
  } else {
    explorer->stride /= 2;
    explorer->stalled += explorer->run_length;
  }
  /* A layout that nearly covers may get there by sliding. */
  if (!covered && !rb_has_sites(instance) && rb_has_time(solver)) {
    rb_layout_copy(instance, explorer->trial, explorer->walker);
    rb_deploy_spares(solver, &working->tree, RB_BOTH_COLORS, explorer->trial);
    settle_trial(explorer, FIRM);
  }
  /* Sliding pays among dense points and swapping among sparse ones: do more of what worked. */
  if (explorer->leader2 < before2) {
    explorer->run_length = covered ? rb_min(explorer->run_length * 1.5, LONGEST_RUN)
                                   : rb_max(explorer->run_length / 2, SHORTEST_RUN);
  }
  restart_if_stalled(explorer);
}

static void follow_leader(rb_explorer *explorer) {
  rb_working *working = &explorer->working;
  rb_layout_copy(working->solver->instance, explorer->walker, explorer->leader);
  explorer->stalled = 0;
  explorer->stride = rb_min(1.5 * rb_max(explorer->stride, SHORTEST_STRIDE), LONGEST_STRIDE);
  if (working->count > explorer->pruned_count * 3 / 2) {
    rb_working_prune(working, explorer->leader, 0.8 * explorer->leader2);
    explorer->pruned_count = working->count;
  }
  rb_working_fade(working, 0.5);
}

void rb_open_search(rb_explorer *explorer) {
  rb_working *working = &explorer->working;
  rb_solver *solver = working->solver;
  rb_copy_without_idle(solver, explorer->trial);
  if (complete_layout(working, explorer->trial)) {
    rb_layout_copy(solver->instance, explorer->leader, explorer->trial);
  }
  /* A border costs a strip of width alpha, which can be more than a color's centers are worth. */
  if (alpha_binds(explorer) && rb_leave_one_color(solver, explorer->trial)) {
    challenge_leader(explorer, explorer->trial, rb_working_measure(working, explorer->trial));
  }
  rb_layout_copy(solver->instance, explorer->trial, explorer->leader);
  settle_trial(explorer, VERY_SOFT);
  follow_leader(explorer);
}

void rb_explore(rb_explorer *explorer) {
  rb_solver *solver = explorer->working.solver;
  const rb_instance *instance = solver->instance;
  double enough2 =
      rb_square(rb_gap_of(&instance->space, solver->best.plan->lower_bound * (1 + 1e-9)));
  while (rb_min(explorer->leader2, solver->best.gap2) > enough2 && rb_has_time(solver)) {
    double before2 = explorer->leader2;
    uint64_t start = instance->job->work;
    uint64_t swaps_per_gamble = alpha_binds(explorer) ? 5 : 16;
    if (explorer->gamble_work * swaps_per_gamble <= explorer->swap_work) {
      gamble(explorer);
      explorer->gamble_work += instance->job->work - start;
    } else {
      run_swaps(explorer);
      explorer->swap_work += instance->job->work - start;
    }
    if (explorer->leader2 < before2) {
      follow_leader(explorer);
    }
  }
}
