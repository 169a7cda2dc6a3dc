/* Most of the work goes to the tabu search, which decides who covers what. The rest goes to
 * perturbing the leader and running gradient descent from there. That finds what swaps
 * cannot, such as a better border between the colors, and does well where there are few
 * centers or many dimensions.
 *
 * The tabu search follows a target of its own. With many centers nearly every layout that covers
 * the members misses some other point by far, so the leader lags behind. The search keeps its
 * layout and its target while those points join, and the two meet once none is left. */
#include "anywhere/search/local_search.h"

#include "anywhere/layout/spares.h"
#include "anywhere/search/lattice.h"
#include "anywhere/search/locate_allocate.h"
#include "anywhere/search/perturb.h"
#include "anywhere/search/shell.h"
#include "anywhere/search/tabu.h"

/* ---- Tuning, chosen by trial on uniform, clustered and real data ---------------------------- */

/* The *margin* is the step by which the target moves, as a share of it. A wide one gains more
 * when the tabu search succeeds, and fails more often. So it halves after a failure and grows
 * after a success. */
#define WIDEST_MARGIN 0.03
#define NARROWEST_MARGIN 1e-3
#define MARGIN_GROWTH 1.5

/* A failure also takes the target at least this share of the way to a leader that is far above. */
#define EASING_SHARE 0.0625

/* While points keep joining, the target creeps toward the leader so as to meet it at the deadline.
 * At this pace, what is left of the way goes with the square root of the time that is left. */
#define CREEP_PACE 0.5

/* The points that join are those beyond a share of the members' squared covering gap. They keep
 * about a spacing, as a share of that gap, which lets in one or two at each corner of a center's
 * area. Few centers do better with a small set, so each of those adds only the farthest point that
 * it misses. */
#define JOINERS_BEYOND2 0.9
#define JOINER_SPACING 0.5
enum { JOINERS_PER_CENTER = 16 };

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

/* A restart risks all the layout for a better border. With this many centers it waits
 * twice as long. */
#define CENTERS_FOR_DOUBLE_PATIENCE 250

/* Alpha binds when it is over sqrt(2) radii, which is near the gap between neighboring centers.
 * Swaps then seldom move the border between the colors, so perturbations get more of the work. On a
 * lattice swaps only do harm. Each count is units of tabu work to one of perturbation. */
#define BINDING_ALPHA2 2
enum {
  TABU_PER_PERTURBATION = 16,
  TABU_PER_PERTURBATION_WHEN_ALPHA_BINDS = 5,
  TABU_PER_PERTURBATION_ON_LATTICE = 1,
};

/* The same ratio for the descents that follow a failed run and find no new leader. With few centers
 * those are not limited. */
enum { TABU_PER_FRUITLESS_DESCENT = 10 };

/* A perturbation gambles on all the centers at once, so the more there are the later the first one
 * comes: as if this much work for each pair of them had gone to perturbations already. */
enum { PERTURBATION_DELAY = 200 };

/* The softness of penalty.h, which is larger the farther a layout starts from an optimum. After a
 * perturbation it is scaled, for variety, by LEAST_SOFT_SHARE plus a random share. */
#define PERTURBED_SOFTNESS 0.3
#define LEAST_SOFT_SHARE 0.1
#define LATTICE_SOFTNESS 0.06
#define NEAR_OPTIMUM_SOFTNESS 0.025

/* Where a lattice leads, all but one in so many perturbations lay another. It may start wider than
 * the leader by a factor, and may leave out about as many cells as lie along one side. */
enum { LATTICE_ODDS = 4 };
#define WIDEST_LATTICE 1.1

/* Precision, as a share of the radius. The last digits are left for the end of a round. */
#define SEARCH_PRECISION 2e-4

/* The passes of location and allocation after swaps or a descent. More gain nothing on
 * the next run. */
enum { SEARCH_PASSES = 1 };

/* Every move costs in proportion to the working set. So once that has grown by half, a new leader
 * drops the members well inside its radius: those within this share of its squared gap. */
#define PRUNED_WITHIN2 0.8
enum { GROWTH_PART_TO_PRUNE = 2 };

/* The weights describe the last target. A lower one keeps this share of them, a restart none. */
#define WEIGHT_KEPT 0.8

bool rb_local_search_begin(rb_anywhere *anywhere, rb_local_search *search) {
  uint64_t movable = anywhere->movable;
  *search = (rb_local_search){.working = rb_no_members(anywhere),
                              .leader2 = rb_best_gap2(anywhere),
                              .polished2 = INFINITY,
                              .target2 = INFINITY,
                              .margin = WIDEST_MARGIN,
                              .run_length = FIRST_RUN,
                              .perturb_work = PERTURBATION_DELAY * movable * movable};
  search->leader = rb_layout_new(anywhere, NULL);
  if (search->leader) {
    rb_lay_out(anywhere, &anywhere->incumbent->best, search->leader);
  }
  search->current = rb_layout_new(anywhere, search->leader);
  search->trial = rb_layout_new(anywhere, search->leader);
  return rb_ok(anywhere->job);
}

bool rb_alpha_binds(const rb_anywhere *anywhere, double gap2) {
  return anywhere->problem->separation.least2 > BINDING_ALPHA2 * gap2;
}

/* ---- The leader ----------------------------------------------------------------------------- */

/* `all2` is a legal layout's squared covering gap over all the points. */
static bool lead_if_better(rb_local_search *search, const double *layout, double all2) {
  if (!(all2 < search->leader2)) {
    return false;
  }
  rb_layout_copy(search->working.anywhere, search->leader, layout);
  search->leader2 = all2;
  search->stalled = 0;
  return true;
}

bool rb_challenge_leader(rb_local_search *search, const double *layout, double gap2) {
  if (!(gap2 < search->leader2)) {
    return false;
  }
  double beyond2 = JOINERS_BEYOND2 * gap2;
  double spacing = JOINER_SPACING * sqrt(gap2);
  if (search->working.anywhere->movable <= RB_FEW_CENTERS) {
    beyond2 = gap2;
    spacing = INFINITY;
  }
  double all2 =
      rb_working_add_violators(&search->working, layout, beyond2, spacing, JOINERS_PER_CENTER);
  lead_if_better(search, layout, all2);
  return all2 > gap2 * rb_square(1 + NARROWEST_MARGIN);
}

/* ---- Gradient descent ----------------------------------------------------------------------- */

/* Returns whether the trial layout, which starts at about a gap, became the leader. */
static bool descend_trial_on_shell(rb_local_search *search, double gap, double softness) {
  rb_penalty_settings how = {.radius = gap,
                             .softness = softness,
                             .precision = SEARCH_PRECISION,
                             .hopeless = sqrt(search->leader2)};
  double all2 = rb_descend_on_shell(&search->working, 1, search->trial, how);
  return lead_if_better(search, search->trial, all2);
}

void rb_descend_from_trial(rb_local_search *search, double softness) {
  rb_working_set *working = &search->working;
  double radius = sqrt(search->leader2);
  rb_penalty_settings how = {
      .radius = radius, .softness = softness, .precision = SEARCH_PRECISION, .hopeless = radius};
  if (rb_minimize_penalty(working, 1, search->trial, how) &&
      rb_complete_layout(working->anywhere, &working->tree, search->trial)) {
    double gap2 = rb_locate_allocate(working, search->trial, SEARCH_PASSES, SEARCH_PRECISION);
    if (rb_challenge_leader(search, search->trial, gap2) && rb_step_has_time(working->anywhere)) {
      descend_trial_on_shell(search, sqrt(gap2), NEAR_OPTIMUM_SOFTNESS);
    }
  }
}

void rb_descend_from_lattice(rb_local_search *search, double widest, double surplus) {
  rb_working_set *working = &search->working;
  double radius = rb_lay_lattice(working, widest, surplus, search->trial);
  if (radius < INFINITY) {
    rb_draw_best_border(working, search->trial, radius);
    double before2 = search->leader2;
    /* A descent may spoil a layout that is already symmetric, so it also stands as it is. */
    rb_centers centers = rb_as_centers(working->anywhere, search->trial);
    if (rb_are_legal(&centers)) {
      rb_challenge_leader(search, search->trial, rb_working_measure(working, search->trial));
    }
    descend_trial_on_shell(search, radius, LATTICE_SOFTNESS);
    if (search->leader2 < before2) {
      search->on_lattice = true;
    }
  }
}

static void perturb_and_descend(rb_local_search *search) {
  rb_anywhere *anywhere = search->working.anywhere;
  double radius = sqrt(search->leader2);
  rb_layout_copy(anywhere, search->trial, search->leader);
  if (search->on_lattice && rb_random_below(&anywhere->job->random, LATTICE_ODDS) > 0) {
    double side_share = 1 / sqrt((double)anywhere->movable);
    rb_descend_from_lattice(search, WIDEST_LATTICE * radius,
                            side_share * rb_random_share(&anywhere->job->random));
  } else if (rb_perturb(&search->working, search->trial, radius)) {
    rb_descend_from_trial(search, PERTURBED_SOFTNESS *
                                      (LEAST_SOFT_SHARE + rb_random_share(&anywhere->job->random)));
  }
}

/* ---- Tabu search ---------------------------------------------------------------------------- */

/* Returns the members' squared covering gap if the current layout came to meet the target,
 * and else INFINITY. */
static double cover_members(rb_local_search *search) {
  rb_working_set *working = &search->working;
  uint64_t budget = (uint64_t)search->run_length * working->anywhere->movable;
  if (!rb_cover_by_tabu_search(working, search->current, search->target2, budget)) {
    return INFINITY;
  }
  return rb_locate_allocate(working, search->current, SEARCH_PASSES, SEARCH_PRECISION);
}

/* Raises the target after a failed run, but keeps it below the leader. */
static void ease_target(rb_local_search *search) {
  search->margin = rb_max(search->margin / 2, NARROWEST_MARGIN);
  double target = sqrt(search->target2);
  double leader = sqrt(search->leader2);
  double step = rb_max(target * search->margin, (leader - target) * EASING_SHARE);
  search->target2 = rb_square(rb_min(target + step, leader * (1 - NARROWEST_MARGIN)));
}

/* Raises the target after a run that covered the members but left the leader above it. `start` is
 * the count of work when the target last moved. */
static void creep_toward_leader(rb_local_search *search, uint64_t start) {
  const rb_anywhere *anywhere = search->working.anywhere;
  if (search->leader2 > search->target2 && rb_step_has_time(anywhere)) {
    double share =
        (double)(rb_work_done(anywhere->job) - start) / (double)(anywhere->deadline - start);
    search->target2 += CREEP_PACE * share * (search->leader2 - search->target2);
  }
}

/* A layout that nearly covers may get there by gradient descent. */
static void descend_from_current(rb_local_search *search) {
  rb_working_set *working = &search->working;
  const rb_anywhere *anywhere = working->anywhere;
  uint64_t start = rb_work_done(anywhere->job);
  double before2 = search->leader2;
  rb_layout_copy(anywhere, search->trial, search->current);
  rb_deploy_spares(working->anywhere, &working->tree, RB_EITHER_COLOR, search->trial);
  rb_descend_from_trial(search, NEAR_OPTIMUM_SOFTNESS);
  if (!(search->leader2 < before2)) {
    search->fruitless_work += rb_work_done(anywhere->job) - start;
  }
}

/* After too many failed runs, gives the tabu search a strong perturbation of the leader
 * to work on. */
static void restart_if_stalled(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_anywhere *anywhere = working->anywhere;
  double patience =
      rb_alpha_binds(anywhere, search->leader2) ? PATIENCE_WHEN_ALPHA_BINDS : PATIENCE;
  patience *= 1 + (double)search->restarts * PATIENCE_PER_RESTART;
  patience *= 1 + rb_square((double)anywhere->movable / CENTERS_FOR_DOUBLE_PATIENCE);
  if (search->stalled <= patience) {
    return;
  }
  search->stalled = 0;
  search->restarts++;
  rb_layout_copy(anywhere, search->current, search->leader);
  rb_centers centers = rb_as_centers(anywhere, search->current);
  if (!rb_perturb_strongly(working, search->current, sqrt(search->leader2)) ||
      !rb_make_legal(&centers) || !rb_complete_layout(anywhere, &working->tree, search->current)) {
    rb_layout_copy(anywhere, search->current, search->leader);
  }
  rb_working_decay_weights(working, 0);
}

/* Gradient descent pays among dense points and swaps among sparse ones, so the method that has
 * found a new leader gets more of the work. */
static void favor_finder(rb_local_search *search, bool by_swaps) {
  if (by_swaps) {
    search->on_lattice = false;
    search->run_length = rb_min(search->run_length * RUN_GROWTH, LONGEST_RUN);
  } else {
    search->run_length = rb_max(search->run_length / 2, SHORTEST_RUN);
  }
}

static void run_tabu_search(rb_local_search *search) {
  rb_anywhere *anywhere = search->working.anywhere;
  uint64_t start = rb_work_done(anywhere->job);
  double before2 = search->leader2;
  double gap2 = cover_members(search);
  bool covered = gap2 < INFINITY;
  if (covered) {
    rb_challenge_leader(search, search->current, gap2);
    creep_toward_leader(search, start);
  } else if (rb_step_has_time(anywhere)) {
    ease_target(search);
    search->stalled += search->run_length;
    if (anywhere->movable <= RB_FEW_CENTERS ||
        search->fruitless_work * TABU_PER_FRUITLESS_DESCENT <= search->tabu_work) {
      descend_from_current(search);
    }
  }
  if (search->leader2 < before2) {
    favor_finder(search, covered);
  }
  restart_if_stalled(search);
}

/* Once the leader has about reached the target, the tabu search goes on from it to a lower one. */
static void follow_leader(rb_local_search *search) {
  rb_working_set *working = &search->working;
  if (search->leader2 * rb_square(1 - NARROWEST_MARGIN / 2) > search->target2) {
    return;
  }
  rb_layout_copy(working->anywhere, search->current, search->leader);
  search->margin = rb_min(MARGIN_GROWTH * search->margin, WIDEST_MARGIN);
  search->target2 = search->leader2 * rb_square(1 - search->margin);
  if (working->count > search->pruned_count + search->pruned_count / GROWTH_PART_TO_PRUNE) {
    rb_working_prune(working, search->leader, PRUNED_WITHIN2 * search->leader2);
    search->pruned_count = working->count;
  }
  rb_working_decay_weights(working, WEIGHT_KEPT);
}

/* ---- Sharing out the work ------------------------------------------------------------------- */

static uint64_t tabu_per_perturbation(const rb_local_search *search) {
  if (search->on_lattice) {
    return TABU_PER_PERTURBATION_ON_LATTICE;
  }
  if (rb_alpha_binds(search->working.anywhere, search->leader2)) {
    return TABU_PER_PERTURBATION_WHEN_ALPHA_BINDS;
  }
  return TABU_PER_PERTURBATION;
}

void rb_local_search_run(rb_local_search *search) {
  rb_anywhere *anywhere = search->working.anywhere;
  double enough2 =
      rb_square(rb_gap_of(anywhere->space, rb_proven_radius(anywhere) * (1 + RB_OPTIMAL_WITHIN)));
  while (rb_min(search->leader2, rb_best_gap2(anywhere)) > enough2 && rb_step_has_time(anywhere)) {
    follow_leader(search);
    uint64_t start = rb_work_done(anywhere->job);
    if (search->perturb_work * tabu_per_perturbation(search) <= search->tabu_work) {
      perturb_and_descend(search);
      search->perturb_work += rb_work_done(anywhere->job) - start;
    } else {
      run_tabu_search(search);
      search->tabu_work += rb_work_done(anywhere->job) - start;
    }
  }
}
