#include "median/loads/steps.h"

#include "anywhere/shake.h"
#include "median/loads/placing.h"
#include "median/loads/seating.h"
#include "median/weiszfeld.h"

#include <float.h>

/* A cycle gains little once it has had so much work for each pair of a point and a center. A round
 * with more than that makes several. */
#define USEFUL_WORK_PER_PAIR 5e4

/* Between these counts of points to a center, a cycle's work shifts from whole points to split
 * ones. Those always get some, since only they can take a center far. */
#define FEW_POINTS_EACH 10.0
#define MANY_POINTS_EACH 150.0
#define LEAST_SHARE_FOR_SPLIT 0.1

/* The search for split points explores on a coarse sample, with so many for each center and
 * besides, and settles on a fine one. */
enum { COARSE_PER_CENTER = 30, COARSE_BESIDES = 300, FINE_PER_CENTER = 200, FINE_BESIDES = 3000 };

/* The shares of its work. The first search is short, since its shortlist is drawn around centers
 * that will move far. */
#define SHARE_TO_SET_OUT 0.2
#define SHARE_TO_EXPLORE 0.4
#define SHARE_TO_SETTLE 0.3
#define SHARE_FOR_BORDERS 0.1

/* The surcharges of a sample with less than this share of the points are a worse guess than those
 * of samples in between. */
#define LEAST_SHARE_FOR_GUESS 0.2

/* Other sites may well have room for all if no more than this share of the weight is missed. */
#define NEARLY_ALL_SERVED 0.05

/* Centers that may stand anywhere get a part of a cycle to move to the medians of their points.
 * Among few points, they get a share of a round to be shaken. */
enum { PART_FOR_LAST_MEDIANS = 10 };
#define SHARE_FOR_SHAKING 0.5

static uint64_t part_of_work(uint64_t work, double share) {
  return (uint64_t)(share * (double)work);
}

static size_t count_centers(const rb_problem *problem) {
  return problem->limits.most + problem->fixed.count;
}

static uint64_t work_of_cycle(const rb_problem *problem, rb_round round) {
  double pairs = (double)rb_points_in(problem) * (double)count_centers(problem);
  double left = (double)rb_work_left(problem->job, round.deadline);
  return (uint64_t)rb_min(left, USEFUL_WORK_PER_PAIR * pairs);
}

static bool has_time_for_cycle(const rb_incumbent *incumbent, rb_round round, uint64_t work) {
  return !rb_is_settled(incumbent) &&
         rb_work_left(incumbent->problem->job, round.deadline) > work / 2;
}

/* Whether no assignment of whole points to the same centers is better. */
static bool is_exact(const rb_sharing *sharing) {
  return sharing->is_optimal && sharing->transport.is_whole;
}

/* Rounds a sharing among a solution's centers, spends some work on the borders, and offers it. */
static bool round_and_offer(rb_incumbent *incumbent, const rb_solution *solution,
                            const rb_sharing *sharing, uint64_t work, rb_assignment *assignment) {
  if (!rb_round_sharing(sharing, assignment)) {
    return false;
  }
  if (work > 0 && !is_exact(sharing)) {
    rb_mend_borders(sharing, work, assignment);
  }
  rb_solution owned = *solution;
  owned.owners = assignment->owners;
  rb_offer(incumbent, &owned, NULL);
  return rb_ok(incumbent->problem->job);
}

/* ---- No center to place --------------------------------------------------------------------- */

void rb_prepare_sharing(rb_search *search) {
  rb_incumbent *incumbent = search->incumbent;
  rb_sharing *sharing = rb_alloc(search->problem->job, 1, sizeof *sharing);
  rb_solution none = rb_new_solution(search->problem);
  rb_assignment assignment;
  if (sharing && rb_share_points(search->problem, &none, NULL, sharing) &&
      round_and_offer(incumbent, &none, sharing, 0, &assignment)) {
    search->state = sharing;
    rb_prove_sum(incumbent, rb_bound_of_sharing(sharing));
    incumbent->has_no_better = is_exact(sharing);
  }
}

void rb_improve_sharing(rb_search *search, rb_round round) {
  rb_job *job = search->problem->job;
  uint64_t work = work_of_cycle(search->problem, round);
  while (has_time_for_cycle(search->incumbent, round, work)) {
    uint64_t mark = rb_mark(job);
    rb_solution none = rb_new_solution(search->problem);
    rb_assignment assignment;
    round_and_offer(search->incumbent, &none, search->state, work, &assignment);
    rb_free_since(job, mark);
  }
}

/* ---- Centers to place ----------------------------------------------------------------------- */

bool rb_offer_with_loads(rb_incumbent *incumbent, const rb_solution *solution, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_solution seated = rb_new_solution(problem);
  rb_copy_solution(problem, &seated, solution);
  rb_sharing sharing;
  rb_assignment assignment;
  bool is_free =
      rb_seat_every_center(problem, &seated) && rb_share_points(problem, &seated, NULL, &sharing) &&
      round_and_offer(incumbent, &seated, &sharing, work, &assignment) && is_exact(&sharing);
  for (size_t c = 0; is_free && c < sharing.centers.count; c++) {
    is_free = sharing.transport.surcharges[c] == 0;
  }
  rb_free_since(problem->job, mark);
  return is_free;
}

/* It goes by the root of the points to a center, which is about how many of them lie on its border.
 */
static double share_for_split_points(const rb_problem *problem) {
  double each = (double)rb_points_in(problem) / (double)count_centers(problem);
  double share =
      (sqrt(each) - sqrt(FEW_POINTS_EACH)) / (sqrt(MANY_POINTS_EACH) - sqrt(FEW_POINTS_EACH));
  return rb_clamp(share, LEAST_SHARE_FOR_SPLIT, 1);
}

/* Returns a guess at the surcharges for all the points, or NULL. */
static const double *search_on_samples(const rb_problem *problem, uint64_t work,
                                       rb_solution *solution) {
  size_t centers = count_centers(problem);
  double *surcharges = rb_alloc_zeros(problem->job, centers, sizeof *surcharges);
  const rb_problem *coarse = rb_sample_of(problem, COARSE_PER_CENTER * centers + COARSE_BESIDES);
  const rb_problem *fine = problem; /* a reach must hold for every point */
  if (problem->reach == DBL_MAX) {
    fine = rb_sample_of(problem, FINE_PER_CENTER * centers + FINE_BESIDES);
  }
  if (!rb_ok(problem->job)) {
    return NULL;
  }
  rb_place_for_split_points(coarse, part_of_work(work, SHARE_TO_SET_OUT), solution, surcharges);
  rb_place_for_split_points(coarse, part_of_work(work, SHARE_TO_EXPLORE), solution, surcharges);
  rb_place_for_split_points(fine, part_of_work(work, SHARE_TO_SETTLE), solution, surcharges);
  double share_sampled = (double)rb_points_in(fine) / (double)rb_points_in(problem);
  return share_sampled < LEAST_SHARE_FOR_GUESS ? NULL : surcharges;
}

/* Places the centers for split points, makes the points whole, and goes on with those. */
static void run_load_cycle(rb_incumbent *incumbent, rb_solution *solution, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  if (!rb_seat_every_center(problem, solution)) {
    return;
  }
  uint64_t split_work = part_of_work(work, share_for_split_points(problem));
  const double *guess = search_on_samples(problem, split_work, solution);
  rb_sharing sharing;
  rb_assignment assignment;
  if (!rb_share_points(problem, solution, guess, &sharing) ||
      !round_and_offer(incumbent, solution, &sharing, part_of_work(split_work, SHARE_FOR_BORDERS),
                       &assignment)) {
    return;
  }
  double missed = incumbent->reached.missed;
  if (split_work < work) {
    bool seeks_room = missed > 0 && missed <= NEARLY_ALL_SERVED * problem->total;
    rb_place_for_whole_points(incumbent, solution, &assignment, work - split_work, seeks_room);
  } else if (problem->is_anywhere) {
    solution->owners = assignment.owners;
    rb_move_to_medians(incumbent, solution,
                       rb_deadline_in(problem->job, work / PART_FOR_LAST_MEDIANS));
  }
}

/* Sharing the points and moving to their medians take turns. */
static void descend_with_loads(rb_incumbent *trial, const rb_solution *start, uint64_t work) {
  enum { TURNS = 2 };
  rb_offer_with_loads(trial, start, work);
  for (int turn = 0; turn < TURNS && trial->best.picks.count > 0; turn++) {
    rb_move_to_medians(trial, &trial->best, rb_deadline_in(trial->problem->job, work / TURNS));
    rb_offer_with_loads(trial, &trial->best, 0);
  }
}

/* On sites, every other cycle starts from random ones. */
static void run_load_cycles(rb_incumbent *incumbent, rb_round round) {
  const rb_problem *problem = incumbent->problem;
  uint64_t work = work_of_cycle(problem, round);
  for (int made = 0; has_time_for_cycle(incumbent, round, work); made++) {
    uint64_t mark = rb_mark(problem->job);
    rb_solution solution = rb_new_solution(problem);
    if (made % 2 == 0 || problem->is_anywhere) {
      rb_copy_solution(problem, &solution, &incumbent->best);
    }
    run_load_cycle(incumbent, &solution, work);
    rb_free_since(problem->job, mark);
  }
}

void rb_improve_with_loads(rb_search *search, rb_round round) {
  if (!rb_is_worth_shaking(search->problem)) {
    run_load_cycles(search->incumbent, round);
    return;
  }
  rb_round first = round;
  first.deadline = rb_part_of(search->problem->job, round.deadline, 1 - SHARE_FOR_SHAKING);
  run_load_cycles(search->incumbent, first);
  rb_shake_centers(search->incumbent, descend_with_loads, round.deadline);
}

void rb_require_sites_for_all(const rb_incumbent *incumbent) {
  if (isinf(incumbent->reached.cost)) {
    rb_fail(incumbent->problem->job, REDBLUE_NOT_FOUND,
            "no plan was found that gives each center a site of its own and keeps alpha: lower p, "
            "q or alpha");
  }
}
