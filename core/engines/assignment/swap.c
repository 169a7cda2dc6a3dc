#include "engines/assignment/swap.h"

#include "engines/assignment/swapper.h"
#include "engines/covering/recolor.h"

/* The penalty for an unserved unit of weight is at most this many of the longest distances, so that
 * the distances are not lost in its rounding. */
#define HIGHEST_PENALTY 1e6

/* With up to so many picks it is cheap to copy the best after every swap. With more, that is done
 * after each sweep. */
enum { FEW_PICKS_TO_COPY = 200 };

/* The picks with the least loss are found anew after so many tries, and more among many picks. */
enum { TRIES_BETWEEN_RANKINGS = 8 };

enum {
  SWEEPS_TO_A_FULL_ONE = 12, /* the others try only the sites in focus */
  TEMPERATURES_IN_RUN = 16,  /* at the least: a longer sweep is cut short */
  MOST_DESCENDING_SWEEPS = 50,
  FEW_PICKS_TO_DRAW = 5 /* so few are placed well from a random start, in a single run */
};

/* A run gains little once it has made so many passes over the lists, and more for each pick. Trying
 * a site costs as much as so many entries. */
#define USEFUL_PASSES 30.0
#define USEFUL_PASSES_PER_PICK 2.0
#define ENTRIES_PER_TRY 25.0

/* Runs after the first start this many times as hot, and more often near the low end. */
#define LEAST_REHEAT 0.5
#define RANGE_OF_REHEATS 3.0

typedef struct swap_run {
  rb_swapping how;
  uint64_t work; /* over which it cools */
  rb_picks *best;
  rb_tally least;
} swap_run;

static void keep_if_least(const rb_swapper *state, swap_run *run) {
  if (rb_tallies_less(state->tally, run->least) && rb_spend(state->job, state->picks.count)) {
    run->least = state->tally;
    rb_copy_picks(run->best, &state->picks);
  }
}

/* Tries some sites or else all, from a random one on, and returns whether it made any swap. */
static bool sweep_sites(rb_swapper *state, rb_picks some, double temperature, uint64_t deadline,
                        swap_run *run) {
  size_t count = some.count > 0 ? some.count : state->instance->site_count;
  size_t first = rb_random_below(&state->job->random, count);
  bool any = false;
  for (size_t i = first; i < first + count && rb_has_time(state->job, deadline); i++) {
    uint32_t at = (uint32_t)(i < count ? i : i - count);
    if ((i - first) % (TRIES_BETWEEN_RANKINGS + state->picks.count / TRIES_BETWEEN_RANKINGS) == 0) {
      rb_find_cheapest_picks(state);
    }
    if (rb_try_site_for_swap(state, some.count > 0 ? some.items[at].site : at,
                             temperature * rb_random_exponential(&state->job->random))) {
      any = true;
      if (state->picks.count < FEW_PICKS_TO_COPY) {
        keep_if_least(state, run);
      }
    }
  }
  keep_if_least(state, run);
  return any;
}

/* Anneals, and then descends to a local optimum. */
static void cool_swaps(rb_swapper *state, swap_run *run) {
  const rb_picks all_sites = {.count = 0};
  rb_job *job = state->job;
  uint64_t end = rb_work_done(job) + run->work;
  size_t fixed_count = rb_count_fixed(state->instance);
  /* A start with few picks has far too high a sum to go by. */
  double heat = run->how.heat * rb_min(state->tally.sum, run->least.sum) /
                (double)rb_max_size(state->picks.count + fixed_count, 1);
  for (int sweep = 1; rb_has_time(job, end) && heat > 0 && rb_ok(job); sweep++) {
    double left = (double)rb_work_left(job, end) / (double)run->work;
    sweep_sites(state, sweep % SWEEPS_TO_A_FULL_ONE == 0 ? all_sites : run->how.focus,
                heat * left * left,
                rb_deadline_within(job, run->work / TEMPERATURES_IN_RUN + 1, end), run);
  }
  bool has_swapped = true;
  for (int sweep = 0; sweep < MOST_DESCENDING_SWEEPS && has_swapped; sweep++) {
    has_swapped = sweep_sites(state, all_sites, 0, RB_NO_DEADLINE, run);
  }
}

/* The penalty for leaving a point out is as a rule more than any distance saved could be worth. In
 * a lenient run it is random, and low enough to get from one full cover to another. */
static void run_swaps(rb_job *job, const rb_median_instance *instance, rb_limits limits,
                      bool is_lenient, const rb_picks *start, swap_run *run) {
  uint64_t mark = rb_mark(job);
  double total = 0;
  double lightest = INFINITY;
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 1); point++) {
    total += instance->weights[point];
    lightest = rb_min(lightest, instance->weights[point]);
  }
  double unit = rb_unit_of_penalty(instance);
  rb_swapper state = {.job = job, .instance = instance, .limits = limits};
  if (is_lenient) {
    double most_for_a_pick = unit * total / (double)limits.most;
    state.penalty_each = most_for_a_pick * rb_square(rb_random_share(&job->random) / 2);
  } else {
    state.penalty = unit * rb_min(total / lightest, HIGHEST_PENALTY);
  }
  if (rb_swapper_begin(&state, start)) {
    keep_if_least(&state, run);
    cool_swaps(&state, run);
  }
  rb_free_since(job, mark);
}

/* A random site and, if there are colors, one that does not conflict with it. False if it finds
 * none. */
static bool draw_first_picks(rb_job *job, const rb_median_instance *instance, rb_picks *picks) {
  const rb_limits *limits = &instance->limits;
  rb_pick first = {.site = (uint32_t)rb_random_below(&job->random, instance->site_count)};
  first.color = limits->conflicts ? (uint32_t)rb_random_below(&job->random, 2) : REDBLUE_RED;
  picks->items[0] = first;
  picks->count = 1;
  if (!limits->conflicts || !rb_colors_include(limits->colors[first.site], first.color)) {
    return !limits->conflicts;
  }
  bool *is_near = rb_alloc_zeros(job, instance->site_count, sizeof *is_near);
  rb_list near = rb_conflicts_of(limits->conflicts, first.site);
  for (size_t i = 0; i < near.count; i++) {
    is_near[near.items[i]] = true;
  }
  for (uint32_t site = 0, seen = 0; site < instance->site_count && rb_spend(job, 4); site++) {
    if (!is_near[site] && rb_colors_include(limits->colors[site], !first.color) &&
        rb_random_below(&job->random, ++seen) == 0) {
      picks->items[1] = (rb_pick){.site = site, .color = !first.color};
      picks->count = 2;
    }
  }
  rb_free(job, is_near);
  return picks->count == 2;
}

/* Swaps seldom move a border between the colors. So some runs find places as if there were none,
 * and color them. */
static bool color_anew(rb_job *job, const rb_median_instance *instance, const swap_run *run,
                       rb_picks *picks) {
  swap_run colorless = {
      .how = run->how, .work = run->work / 4, .best = picks, .least = RB_WORST_TALLY};
  for (size_t i = 0; i < picks->count; i++) {
    picks->items[i].color = REDBLUE_RED;
  }
  run_swaps(job, instance, rb_without_colors(instance->limits), true, picks, &colorless);
  return rb_ok(job) && rb_recolor(job, &instance->limits, picks);
}

/* Most runs start from the best picks. Every other one starts from chance where that can pay, and
 * one in four from new colors. */
static void choose_start(rb_job *job, const rb_median_instance *instance, const swap_run *run,
                         int runs_made, rb_picks *start) {
  const rb_limits *limits = &instance->limits;
  bool is_legal = true;
  rb_copy_picks(start, run->best);
  if (runs_made > 0 && runs_made % 2 == 0 &&
      (limits->conflicts || limits->most <= FEW_PICKS_TO_DRAW)) {
    is_legal = draw_first_picks(job, instance, start);
  } else if (limits->conflicts && runs_made % 4 == 1) {
    is_legal = color_anew(job, instance, run, start);
  }
  if (!is_legal) {
    rb_copy_picks(start, run->best);
  }
}

static uint64_t useful_work_of_run(const rb_median_instance *instance) {
  double entries = (double)rb_item_count(&instance->points_of.lists) +
                   ENTRIES_PER_TRY * (double)instance->site_count;
  return (uint64_t)(entries *
                    (USEFUL_PASSES + USEFUL_PASSES_PER_PICK * (double)instance->limits.most));
}

void rb_anneal_swaps(rb_job *job, const rb_median_instance *instance, rb_swapping how,
                     rb_picks *picks) {
  rb_picks start = {.items = rb_alloc(job, instance->limits.most + 1, sizeof *start.items)};
  uint64_t useful = useful_work_of_run(instance);
  swap_run run = {.how = how, .work = 0, .best = picks, .least = RB_WORST_TALLY};
  if (how.guess.count > 0 && rb_ok(job) &&
      (!instance->limits.conflicts || rb_recolor(job, &instance->limits, &how.guess))) {
    rb_copy_picks(&start, picks);
    run_swaps(job, instance, instance->limits, false, &start, &run);
    run_swaps(job, instance, instance->limits, false, &how.guess, &run);
  }
  bool goes_on = instance->site_count > 0;
  for (int runs = 0; goes_on && rb_ok(job); runs++) {
    uint64_t left = rb_work_left(job, how.deadline);
    run.work = left < useful * 3 / 2 ? left : useful;
    if (runs > 0) {
      double reheat = LEAST_REHEAT + RANGE_OF_REHEATS * rb_square(rb_random_share(&job->random));
      run.how.heat = how.heat * reheat;
      /* The focus comes from a bound that ignores alpha, and may lack the sites that alpha needs.
       */
      run.how.focus.count = instance->limits.conflicts ? 0 : how.focus.count;
    }
    choose_start(job, instance, &run, runs, &start);
    bool is_lenient = runs % 3 > 0;
    run_swaps(job, instance, instance->limits, is_lenient, &start, &run);
    goes_on = rb_has_time(job, how.deadline) && how.heat > 0;
  }
  rb_free(job, start.items);
}
