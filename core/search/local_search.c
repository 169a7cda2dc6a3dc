/* Most of the work goes to the tabu search, which decides who covers what. The rest goes to
 * perturbing the leader and descending from there. That finds what swaps cannot, such as a better
 * border between the colors, and does well where there are few centers or many dimensions. */
#include "search/local_search.h"

#include "layout/incumbent.h"
#include "layout/seat.h"
#include "layout/separate.h"
#include "layout/spares.h"
#include "search/locate_allocate.h"
#include "search/penalty.h"
#include "search/perturb.h"
#include "search/tabu.h"

/* These constants were chosen by trial on uniform, clustered and real data. */

/* How far the tabu search aims below the leader, as a share of its radius. The margin halves after
 * a failure and grows after a success. */
#define WIDEST_MARGIN 0.03
#define NARROWEST_MARGIN 1e-3
#define MARGIN_GROWTH 1.5

/* Work per center of one run of the tabu search. It grows while the runs themselves find the new
 * leaders, and halves when the descents between them do. */
#define SHORTEST_RUN 5e3
#define FIRST_RUN 2e4
#define LONGEST_RUN 5e4
#define RUN_GROWTH 1.5

/* Work per center of the failed runs that end in a restart. Each restart adds a share to it, since
 * a new start needs ever longer to catch up with the leader. */
#define PATIENCE 3e6
#define PATIENCE_WHEN_ALPHA_BINDS 5e4
#define PATIENCE_PER_RESTART 0.125

/* Alpha binds when it is over sqrt(2) radii, which is near the gap between neighboring centers.
 * Swaps then seldom move the border between the colors, so perturbations get more of the work. */
#define BINDING_ALPHA2 2
enum { TABU_PER_PERTURBATION = 16, TABU_PER_PERTURBATION_WHEN_ALPHA_BINDS = 5 };

/* Softness of the penalty method: to even out a construction, after a perturbation, and near an
 * optimum. After a perturbation it is drawn from LEAST_SOFT_SHARE of SOFT upward, for variety. */
#define VERY_SOFT 0.6
#define SOFT 0.3
#define LEAST_SOFT_SHARE 0.1
#define FIRM 0.025

/* Precision, as a share of the radius. The last digits are left for the end of a round. */
#define ROUGHLY 2e-4

/* Passes of location and allocation. After the penalty method there is little left for them. */
enum { PASSES = 3, PASSES_AFTER_PENALTY = 1 };

/* Every move costs in proportion to the working set. So once that has grown by half, a new leader
 * drops the members well inside its radius: those within this share of its squared gap. */
#define PRUNED_WITHIN2 0.8

/* The weights describe the last target. A new leader keeps this share of them, a restart none. */
#define WEIGHT_KEPT 0.5

bool rb_local_search_begin(rb_solver *solver, rb_local_search *search) {
  const rb_instance *instance = solver->instance;
  *search = (rb_local_search){.working = {.solver = solver},
                              .leader2 = solver->best.gap2,
                              .polished2 = INFINITY,
                              .margin = WIDEST_MARGIN,
                              .run_length = FIRST_RUN};
  search->leader = rb_layout_new(instance, solver->best.layout);
  search->current = rb_layout_new(instance, solver->best.layout);
  search->trial = rb_layout_new(instance, solver->best.layout);
  return rb_ok(instance->job);
}

/* Makes a legal layout the leader if it is better over all the points. `gap2` is its squared
 * covering gap over the working set. Returns whether the other points showed it to be much worse
 * than that. */
static bool challenge_leader(rb_local_search *search, const double *layout, double gap2) {
  if (!(gap2 < search->leader2)) {
    return false;
  }
  double all2 = rb_working_add_violators(&search->working, layout, gap2);
  if (all2 < search->leader2) {
    rb_layout_copy(search->working.solver->instance, search->leader, layout);
    search->leader2 = all2;
  }
  return all2 > gap2 * rb_square(1 + NARROWEST_MARGIN);
}

/* Puts the absent centers of a legal layout to use. False if a color is left with nowhere to be. */
static bool complete_layout(rb_working_set *working, double *layout) {
  rb_solver *solver = working->solver;
  return rb_deploy_spares(solver, &working->tree, RB_BOTH_COLORS, layout) &&
         (rb_has_outskirts(solver->instance) || rb_seat_both_colors(solver, layout));
}

/* Takes the trial layout down to a local optimum, and challenges the leader with it. */
static void descend_from_trial(rb_local_search *search, double softness) {
  rb_working_set *working = &search->working;
  rb_solver *solver = working->solver;
  double *layout = search->trial;
  double gap2 = search->leader2;
  do {
    rb_penalty_settings how = {sqrt(gap2), softness, ROUGHLY, sqrt(search->leader2)};
    if (!rb_minimize_penalty(working, layout, how) || !complete_layout(working, layout)) {
      return;
    }
    gap2 = rb_locate_allocate(working, layout, PASSES_AFTER_PENALTY, ROUGHLY);
    softness = FIRM;
  } while (challenge_leader(search, layout, gap2) && rb_has_time(solver));
}

static void perturb_and_descend(rb_local_search *search) {
  rb_solver *solver = search->working.solver;
  rb_layout_copy(solver->instance, search->trial, search->leader);
  if (rb_perturb(&search->working, search->trial, sqrt(search->leader2))) {
    descend_from_trial(search, SOFT * (LEAST_SOFT_SHARE + rb_random_share(solver)));
  }
}

static bool alpha_binds(const rb_local_search *search) {
  const rb_solver *solver = search->working.solver;
  return solver->separation.least2 > BINDING_ALPHA2 * search->leader2;
}

static void restart_if_stalled(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_solver *solver = working->solver;
  double patience = (alpha_binds(search) ? PATIENCE_WHEN_ALPHA_BINDS : PATIENCE) *
                    (1 + (double)search->restarts * PATIENCE_PER_RESTART);
  if (search->stalled <= patience) {
    return;
  }
  search->stalled = 0;
  search->restarts++;
  rb_layout_copy(solver->instance, search->current, search->leader);
  if (!rb_perturb_strongly(working, search->current, sqrt(search->leader2)) ||
      !rb_separate(solver, search->current) || !complete_layout(working, search->current)) {
    rb_layout_copy(solver->instance, search->current, search->leader);
  }
  rb_working_decay_weights(working, 0);
}

static void run_tabu_search(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  double margin = rb_max(search->margin, NARROWEST_MARGIN);
  double before2 = search->leader2;
  bool covered = rb_cover_by_tabu_search(working, search->current, before2 * rb_square(1 - margin),
                                         (uint64_t)search->run_length * instance->movable);
  if (covered) {
    challenge_leader(search, search->current,
                     rb_locate_allocate(working, search->current, PASSES, ROUGHLY));
  } else {
    search->margin /= 2;
    search->stalled += search->run_length;
  }
  /* A layout that nearly covers may get there by sliding. */
  if (!covered && rb_has_time(solver)) {
    rb_layout_copy(instance, search->trial, search->current);
    rb_deploy_spares(solver, &working->tree, RB_BOTH_COLORS, search->trial);
    descend_from_trial(search, FIRM);
  }
  /* Sliding pays among dense points and swapping among sparse ones: do more of what worked. */
  if (search->leader2 < before2) {
    search->run_length = covered ? rb_min(search->run_length * RUN_GROWTH, LONGEST_RUN)
                                 : rb_max(search->run_length / 2, SHORTEST_RUN);
  }
  restart_if_stalled(search);
}

/* Points the tabu search at a new leader. */
static void follow_leader(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_layout_copy(working->solver->instance, search->current, search->leader);
  search->stalled = 0;
  search->margin = rb_min(MARGIN_GROWTH * rb_max(search->margin, NARROWEST_MARGIN), WIDEST_MARGIN);
  if (working->count > search->pruned_count * 3 / 2) {
    rb_working_prune(working, search->leader, PRUNED_WITHIN2 * search->leader2);
    search->pruned_count = working->count;
  }
  rb_working_decay_weights(working, WEIGHT_KEPT);
}

void rb_local_search_open(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_solver *solver = working->solver;
  rb_copy_without_idle(solver, search->trial);
  if (complete_layout(working, search->trial)) {
    rb_layout_copy(solver->instance, search->leader, search->trial);
  }
  /* A border costs a strip of width alpha, which can be more than a color's centers are worth. */
  if (alpha_binds(search) && rb_leave_one_color(solver, search->trial)) {
    challenge_leader(search, search->trial, rb_working_measure(working, search->trial));
  }
  rb_layout_copy(solver->instance, search->trial, search->leader);
  descend_from_trial(search, VERY_SOFT);
  follow_leader(search);
}

void rb_local_search_run(rb_local_search *search) {
  rb_solver *solver = search->working.solver;
  const rb_instance *instance = solver->instance;
  double enough2 = rb_square(
      rb_gap_of(&instance->space, solver->best.plan->lower_bound * (1 + RB_OPTIMAL_WITHIN)));
  while (rb_min(search->leader2, solver->best.gap2) > enough2 && rb_has_time(solver)) {
    double before2 = search->leader2;
    uint64_t start = instance->job->work;
    uint64_t tabu_per_perturbation =
        alpha_binds(search) ? TABU_PER_PERTURBATION_WHEN_ALPHA_BINDS : TABU_PER_PERTURBATION;
    if (search->perturb_work * tabu_per_perturbation <= search->tabu_work) {
      perturb_and_descend(search);
      search->perturb_work += instance->job->work - start;
    } else {
      run_tabu_search(search);
      search->tabu_work += instance->job->work - start;
    }
    if (search->leader2 < before2) {
      follow_leader(search);
    }
  }
}
