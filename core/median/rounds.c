#include "median/rounds.h"

#include "anywhere/shake.h"
#include "engines/assignment/swap.h"
#include "median/bound.h"
#include "median/weiszfeld.h"

/* A point's list goes so much farther than its second-nearest center. It then has about as many
 * sites as this many centers do. */
#define LIST_STRETCH 1.3
#define CENTERS_IN_LIST 3.5

/* With no more pairs of a point and a site than this, all are listed. */
#define FEW_PAIRS 2e4

/* The lists are as long as leaves the work for so many passes over them, and memory allows. */
#define PASSES_AT_EFFORT_0 150.0
#define PASSES_AT_HIGHER_EFFORTS 1200.0

/* Free centers stand better than any drawn site does, so only a fine shortlist can displace them.
 */
#define PASSES_ANYWHERE 400.0

/* Limits on the sites that are drawn for each center, and on those near it. */
enum { FEWEST_SAMPLED_EACH = 4, MOST_AROUND_EACH = 16 };

/* The first temperature of the annealing, as a share of a center's mean sum. */
#define SWAP_HEAT 0.035

/* Above this many points, effort 0 has too few passes for the multipliers to repay them. */
enum { MOST_POINTS_FOR_QUICK_BOUND = 50000 };

/* Anywhere, the work goes in so many rounds. Where to draw the border between the colors is a
 * matter of luck, which takes more tries. */
enum { ROUNDS_WITH_ONE_COLOR = 4, ROUNDS_WITH_TWO_COLORS = 12 };

/* Centers on points cannot keep alpha as tightly as free ones can. So two rounds in three anywhere
 * ask only for a random share of it, in this range. */
#define LEAST_SHARE_OF_ALPHA 0.1
#define RANGE_OF_SHARES_OF_ALPHA 0.85

typedef struct median_round {
  size_t sampled_each, around_each; /* sites to a center */
  uint64_t bound_work, swap_work;
  double heat;
  bool checks_multipliers;
  double share_of_alpha; /* 0 for all of it; with less, the colors are pushed apart afterward */
} median_round;

/* ---- One round ------------------------------------------------------------------------------ */

static bool list_for_round(const rb_median_bound *bound, const rb_problem *problem,
                           const rb_served *served, median_round round, rb_shortlist *shortlist) {
  rb_shortlisting wanted = {.sampled = round.sampled_each * problem->limits.most,
                            .around = round.around_each,
                            .kept = rb_kept_sites(bound)};
  if (!rb_make_shortlist(problem, &bound->incumbent->best, served, wanted, shortlist)) {
    return false;
  }
  double pairs = (double)shortlist->origins.count * (double)rb_points_in(problem);
  const double *distances = pairs <= rb_large_above(FEW_PAIRS) ? NULL : served->second;
  return rb_list_within(shortlist->problem, &shortlist->origins, distances, LIST_STRETCH,
                        &shortlist->instance);
}

/* Raises the bound, and adds to `how` what the multipliers suggest to the search. */
static void bound_and_suggest(rb_median_bound *bound, const rb_shortlist *shortlist,
                              const rb_served *served, median_round round, rb_swapping *how) {
  const rb_median_instance *instance = &shortlist->instance;
  rb_job *job = shortlist->problem->job;
  rb_dual dual;
  if (rb_tune_multipliers(bound, shortlist, served, round.bound_work, &dual)) {
    how->focus = rb_likeliest_picks(job, instance, &dual, bound->kept_room / 2);
    how->guess = rb_likeliest_picks(job, instance, &dual, instance->limits.most);
    if (round.checks_multipliers) {
      rb_check_multipliers(bound, shortlist, dual, round.bound_work);
    }
  }
}

static void run_median_round(rb_median_bound *bound, median_round round) {
  rb_incumbent *incumbent = bound->incumbent;
  rb_problem problem = *incumbent->problem;
  rb_job *job = problem.job;
  uint64_t mark = rb_mark(job);
  if (round.share_of_alpha > 0) {
    problem.separation.least2 *= rb_square(round.share_of_alpha);
  }
  rb_served served;
  rb_shortlist shortlist;
  if (!rb_is_settled(incumbent) && rb_find_served(&problem, &incumbent->best, &served) &&
      list_for_round(bound, &problem, &served, round, &shortlist)) {
    rb_swapping how = {.heat = round.heat};
    if (round.bound_work > 0 && incumbent->reached.missed == 0) {
      bound_and_suggest(bound, &shortlist, &served, round, &how);
    }
    how.deadline = rb_deadline_in(job, rb_is_settled(incumbent) ? 0 : round.swap_work);
    rb_anneal_swaps(job, &shortlist.instance, how, &shortlist.picks);
    rb_solution found = rb_solution_of(&problem, shortlist.problem, &shortlist.picks);
    if (problem.is_anywhere) {
      rb_move_to_medians(incumbent, &found, rb_deadline_in(job, round.swap_work / 2));
    }
    rb_offer(incumbent, &found, NULL);
  }
  rb_free_since(job, mark);
}

/* ---- Schedules ------------------------------------------------------------------------------ */

/* `usual` has the shortlist's size. Each schedule looks widely first, and near the centers last. */

static void run_quick_rounds(rb_median_bound *bound, median_round usual, uint64_t work) {
  const rb_problem *problem = bound->incumbent->problem;
  bool bounds = !problem->is_anywhere && rb_points_in(problem) <= MOST_POINTS_FOR_QUICK_BOUND;
  run_median_round(bound, (median_round){.sampled_each = usual.sampled_each / 2});
  run_median_round(bound, (median_round){.sampled_each = usual.sampled_each,
                                         .around_each = usual.around_each,
                                         .bound_work = bounds ? work / 2 : 0,
                                         .swap_work = work / 2,
                                         .heat = SWAP_HEAT});
  run_median_round(bound, (median_round){.sampled_each = usual.sampled_each / 4,
                                         .around_each = 2 * usual.around_each,
                                         .swap_work = work / 6,
                                         .heat = SWAP_HEAT / 8});
}

static void run_rounds_on_sites(rb_median_bound *bound, median_round usual, uint64_t work) {
  const rb_problem *problem = bound->incumbent->problem;
  median_round first = usual;
  first.bound_work = first.swap_work = work / 6;
  first.checks_multipliers = true;
  median_round second = first;
  median_round last = {.sampled_each = usual.sampled_each,
                       .around_each = 2 * usual.around_each,
                       .swap_work = work / 10,
                       .heat = SWAP_HEAT / 4};
  if (usual.sampled_each * problem->limits.most >= rb_sites_in(problem)) {
    last.bound_work = work / 12; /* with every site listed, that needs no check */
  } else {
    second.sampled_each /= 2; /* to make room for the sites that are kept */
    last.sampled_each /= 4;
  }
  run_median_round(bound, first);
  run_median_round(bound, second);
  run_median_round(bound, last);
}

static void move_trial_to_medians(rb_incumbent *trial, const rb_solution *start, uint64_t work) {
  rb_move_to_medians(trial, start, rb_deadline_in(trial->problem->job, work));
}

/* The multipliers prove nothing here, but every other round takes their advice. */
static void run_rounds_anywhere(rb_median_bound *bound, median_round usual, uint64_t work) {
  rb_incumbent *incumbent = bound->incumbent;
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t deadline = rb_deadline_in(job, work);
  uint64_t rounds = problem->limits.conflicts ? ROUNDS_WITH_TWO_COLORS : ROUNDS_WITH_ONE_COLOR;
  for (int made = 0; !rb_is_settled(incumbent) && rb_has_time(job, deadline); made++) {
    median_round round = {
        .sampled_each = usual.sampled_each, .swap_work = work / 2 / rounds, .heat = SWAP_HEAT};
    if (made % 2 == 0) {
      round.bound_work = round.swap_work;
    }
    if (problem->separation.least2 > 0 && made % 3 > 0) {
      round.share_of_alpha =
          LEAST_SHARE_OF_ALPHA + RANGE_OF_SHARES_OF_ALPHA * rb_random_share(&job->random);
    }
    run_median_round(bound, round);
  }
  if (rb_is_worth_shaking(problem)) {
    rb_shake_centers(incumbent, move_trial_to_medians, rb_deadline_in(job, work / 2));
    move_trial_to_medians(incumbent, &incumbent->best, work / 8);
  }
}

static median_round usual_round(const rb_problem *problem, int effort, uint64_t work) {
  double passes = effort == 0 ? PASSES_AT_EFFORT_0 : PASSES_AT_HIGHER_EFFORTS;
  if (effort > 0 && problem->is_anywhere) {
    passes = PASSES_ANYWHERE;
  }
  size_t each = rb_max_size(rb_sites_each_for_work(problem, work, passes, CENTERS_IN_LIST),
                            FEWEST_SAMPLED_EACH);
  return (median_round){.sampled_each = each,
                        .around_each = rb_min_size(each / 2 + 1, MOST_AROUND_EACH),
                        .heat = SWAP_HEAT};
}

void rb_run_median_rounds(rb_median_bound *bound, int effort, uint64_t work) {
  const rb_problem *problem = bound->incumbent->problem;
  median_round usual = usual_round(problem, effort, work);
  if (effort == 0) {
    run_quick_rounds(bound, usual, work);
  } else if (problem->is_anywhere) {
    run_rounds_anywhere(bound, usual, work);
  } else {
    run_rounds_on_sites(bound, usual, work);
  }
}
