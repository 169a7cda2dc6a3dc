#include "median/rounds.h"

#include "anywhere/shake.h"
#include "engines/assignment/dual.h"
#include "engines/assignment/swap.h"
#include "median/shortlist.h"
#include "median/weiszfeld.h"

#include <float.h>

/* A point's list goes so much farther than its second-nearest center, and so has about as many
 * sites as this many centers do. Few pairs are all listed. */
#define LIST_STRETCH 1.3
#define CENTERS_IN_LIST 3.5
#define FEW_PAIRS 2e4

#define SWAP_HEAT 0.035

/* What the rounds of one effort hand on. */
typedef struct trip_rounds {
  rb_incumbent *incumbent;
  double *multipliers;
  bool has_multipliers;
  uint32_t *kept; /* sites for the next shortlist */
  size_t kept_count, kept_room;
} trip_rounds;

typedef struct trip_round {
  size_t sampled_each, around_each; /* sites to a center */
  uint64_t bound_work, swap_work;
  double heat;
  bool checks_multipliers;
  double share_of_alpha; /* below 1, centers that may stand anywhere are pushed apart afterward */
} trip_round;

/* Each site's score, and then each fixed center's, with no regard to the reach. */
static double *score_all_sites(const rb_problem *problem, const double *multipliers) {
  rb_job *job = problem->job;
  rb_origins all = rb_origins_of_all_sites(problem);
  double *scores = rb_alloc_zeros(job, all.count, sizeof *scores);
  double *sums = rb_alloc_zeros(job, all.count, sizeof *sums);
  rb_travel travel;
  rb_travel_from(problem, &all, &travel);
  for (uint32_t point = 0; point < rb_points_in(problem) && rb_ok(job); point++) {
    double multiplier = multipliers[point];
    double weight = rb_weight_of(problem, point);
    double limit = rb_rough_cost(problem, multiplier);
    size_t count =
        rb_near(&travel, RB_POINTS, point, RB_SITES, rb_min(limit * (1 + 1e-9), DBL_MAX));
    rb_to_distances(&travel, travel.costs, count);
    for (size_t i = 0; i < count; i++) {
      sums[travel.found[i]] += weight * (rb_max(multiplier, travel.costs[i]) - travel.costs[i]);
    }
    rb_spend(job, count);
  }
  for (size_t site = 0; site < all.count && rb_spend(job, 1); site++) {
    scores[travel.ends[RB_SITES].ids[site]] = sums[site];
  }
  return scores;
}

/* Keeps an even sample of the sites that score too high, by how much they do. */
static void check_multipliers(trip_rounds *state, const rb_median_instance *instance,
                              rb_dual dual) {
  const rb_problem *problem = state->incumbent->problem;
  rb_job *job = problem->job;
  const double *scores = score_all_sites(problem, dual.multipliers);
  double cutoff = dual.cutoff;
  rb_evaluate_scores(job, instance, scores, rb_sites_in(problem) + problem->fixed.count, &dual);
  rb_prove_sum(state->incumbent, dual.bound);
  double excess = 0;
  for (size_t site = 0; site < rb_sites_in(problem) && rb_spend(job, 1); site++) {
    excess += rb_square(rb_max(scores[site] / cutoff - 1, 0));
  }
  double stride = excess / ((double)state->kept_room / 2);
  double owed = 0;
  for (uint32_t site = 0; site < rb_sites_in(problem) && state->kept_count < state->kept_room &&
                          stride > 0 && rb_spend(job, 1);
       site++) {
    owed += rb_min(rb_square(rb_max(scores[site] / cutoff - 1, 0)), stride);
    state->kept[state->kept_count] = site;
    state->kept_count += owed >= stride;
    owed -= owed >= stride ? stride : 0;
  }
}

/* Raises the bound, and returns what the multipliers suggest to the search. */
static rb_swapping raise_bound(trip_rounds *state, const rb_problem *shortlist,
                               const rb_median_instance *instance, const rb_served *served,
                               const rb_picks *picks, trip_round round) {
  rb_incumbent *incumbent = state->incumbent;
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  rb_swapping how = {.heat = round.heat};
  rb_dual dual;
  if (!rb_dual_begin(job, instance, picks, served->first, served->second, &dual) ||
      (!state->has_multipliers && !rb_fill(job, state->multipliers, dual.multipliers,
                                           rb_points_in(problem) * sizeof *dual.multipliers))) {
    return how;
  }
  dual.multipliers = state->multipliers;
  state->has_multipliers = true;
  rb_raise_dual(job, instance, incumbent->reached.cost, rb_deadline_in(job, round.bound_work),
                &dual);
  how.focus = rb_likeliest_picks(job, instance, &dual, state->kept_room / 2);
  how.guess = rb_likeliest_picks(job, instance, &dual, instance->limits.most);
  for (state->kept_count = 0; state->kept_count < how.focus.count; state->kept_count++) {
    state->kept[state->kept_count] =
        shortlist->travel.ends[RB_SITES].ids[how.focus.items[state->kept_count].site];
  }
  if (rb_have_same_sites(problem, shortlist)) {
    rb_prove_sum(incumbent, dual.bound);
  } else if (round.checks_multipliers && rb_ok(job)) {
    check_multipliers(state, instance, dual);
  }
  return how;
}

static void run_trip_round(trip_rounds *state, trip_round round) {
  rb_incumbent *incumbent = state->incumbent;
  rb_problem problem = *incumbent->problem;
  rb_job *job = problem.job;
  uint64_t mark = rb_mark(job);
  size_t centers = problem.limits.most;
  problem.separation.least2 *= rb_square(round.share_of_alpha);
  rb_shortlisting wanted = {
      round.sampled_each * centers, round.around_each, {state->kept, state->kept_count}};
  rb_picks picks = rb_new_picks(&problem);
  rb_served served;
  rb_median_instance instance;
  rb_problem *shortlist =
      !rb_is_settled(incumbent) && rb_find_served(&problem, &incumbent->best, &served)
          ? rb_shortlist(&problem, &incumbent->best, &served, wanted, &picks)
          : NULL;
  rb_origins origins = shortlist ? rb_origins_of_all_sites(shortlist) : (rb_origins){0};
  double pairs = (double)origins.count * (double)rb_points_in(&problem);
  if (shortlist && rb_list_assignments(shortlist, &origins, rb_sites_in(shortlist),
                                       pairs <= rb_large_above(FEW_PAIRS) ? NULL : served.second,
                                       LIST_STRETCH, &instance)) {
    rb_swapping how = {.heat = round.heat};
    if (round.bound_work > 0 && incumbent->reached.missed == 0) {
      how = raise_bound(state, shortlist, &instance, &served, &picks, round);
    }
    how.deadline = rb_deadline_in(job, (rb_is_settled(incumbent) ? 0 : round.swap_work));
    rb_anneal_swaps(job, &instance, how, &picks);
    rb_solution found = rb_solution_of(&problem, shortlist, &picks);
    if (problem.is_anywhere) {
      rb_move_to_medians(incumbent, &found, rb_deadline_in(job, round.swap_work / 2));
    }
    rb_offer(incumbent, &found, NULL);
  }
  rb_free_since(job, mark);
}

static void move_trial_to_medians(rb_incumbent *trial, uint64_t work) {
  rb_move_to_medians(trial, &trial->best, rb_deadline_in(trial->problem->job, work));
}

void rb_shorten_trips(rb_incumbent *incumbent, int effort, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  trip_rounds state = {incumbent, rb_alloc(job, rb_points_in(problem), sizeof(double)),
                       .kept_room = 8 * problem->limits.most + 100};
  state.kept = rb_alloc(job, state.kept_room, sizeof *state.kept);
  /* As many sites as leave the work for some hundreds of passes over the lists. */
  double entries = rb_min((double)work / (effort > 0 ? 1200 : 150), rb_large_above(4e6));
  size_t each = (size_t)rb_max(entries / (CENTERS_IN_LIST * (double)rb_points_in(problem)), 4);
  size_t around = rb_min_size(each / 2 + 1, 16);
  if (effort == 0) {
    /* Multipliers repay so little work only on sites, and where a pass over the points is cheap. */
    uint64_t bound_work = !problem->is_anywhere && rb_points_in(problem) <= 50000 ? work / 2 : 0;
    run_trip_round(&state, (trip_round){each / 2, 0, 0, 0, 0, false, 1});
    run_trip_round(&state, (trip_round){each, around, bound_work, work / 2, SWAP_HEAT, false, 1});
    run_trip_round(&state,
                   (trip_round){each / 4, 2 * around, 0, work / 6, SWAP_HEAT / 8, false, 1});
  } else if (problem->is_anywhere) {
    uint64_t deadline = rb_deadline_in(job, work);
    int rounds = problem->limits.conflicts ? 12 : 4;
    for (int made = 0; !rb_is_settled(incumbent) && rb_has_time(job, deadline); made++) {
      double share = problem->separation.least2 > 0 && made % 3 > 0
                         ? 0.1 + 0.85 * rb_random_share(&job->random)
                         : 1;
      run_trip_round(&state, (trip_round){each, 0, made % 2 == 0 ? work / 2 / (uint64_t)rounds : 0,
                                          work / 2 / (uint64_t)rounds, SWAP_HEAT, false, share});
    }
    if (rb_is_worth_shaking(problem)) {
      rb_shake_centers(incumbent, move_trial_to_medians, rb_deadline_in(job, work / 2));
      move_trial_to_medians(incumbent, work / 8);
    }
  } else {
    bool are_all = each * problem->limits.most >= rb_sites_in(problem);
    run_trip_round(&state, (trip_round){each, around, work / 6, work / 6, SWAP_HEAT, true, 1});
    run_trip_round(&state, (trip_round){are_all ? each : each / 2, around, work / 6, work / 6,
                                        SWAP_HEAT, true, 1});
    run_trip_round(&state,
                   (trip_round){are_all ? each : each / 4, 2 * around, are_all ? work / 12 : 0,
                                work / 10, SWAP_HEAT / 4, false, 1});
  }
  rb_free_since(job, mark);
}
