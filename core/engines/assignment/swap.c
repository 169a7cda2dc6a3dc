#include "engines/assignment/swap.h"

#include "engines/covering/recolor.h"
#include "engines/covering/selection.h"

#include <float.h>

/* A point that has no pick in its list is taken to be this much farther than the list goes. */
#define PAST_THE_LIST 1.15

typedef struct nearest_two {
  double weight, first, second;
  uint32_t owner, runner_up; /* origins, or `nobody` */
} nearest_two;

typedef struct swapper {
  rb_job *job;
  const rb_median_instance *instance;
  rb_limits limits;
  uint32_t nobody;
  double penalty,
      penalty_each; /* for a point that is not served: for each unit of its weight, and once */
  nearest_two *points;
  rb_tally tally;

  rb_picks picks;
  size_t picked[2];
  uint32_t *ranks;      /* per origin, its place among the picks; RB_NONE if it is not open */
  double *losses;       /* per origin, the rise in the sum if it were dropped */
  rb_rivals *rivals[2]; /* by the picks' color and the site, with sites in place of slots */
  uint32_t cheapest[2]; /* picks of each color with a low loss, or RB_NONE */
  double *regained;     /* scratch per origin: the part of its loss that a site makes up for */
  uint32_t *touched;    /* scratch: the origins for which that is not 0 */
} swapper;

/* ---- The state ------------------------------------------------------------------------------ */

static inline void count_point(swapper *state, uint32_t point, double sign) {
  const nearest_two *near = &state->points[point];
  bool is_missed = near->owner == state->nobody && isinf(state->instance->beyond[point]);
  state->losses[near->owner] += sign * near->weight * (near->second - near->first);
  state->tally.missed += is_missed ? sign * near->weight : 0;
  state->tally.sum += is_missed ? 0 : sign * near->weight * near->first;
}

static inline void offer_trip(nearest_two *near, uint32_t origin, double distance) {
  if (distance < near->first) {
    *near = (nearest_two){near->weight, distance, near->first, origin, near->owner};
  } else if (distance < near->second) {
    near->second = distance;
    near->runner_up = origin;
  }
}

static void find_nearest_two(swapper *state, uint32_t point) {
  const rb_median_instance *instance = state->instance;
  double weight = instance->weights[point];
  double far = isinf(instance->beyond[point])
                   ? instance->longest + state->penalty + state->penalty_each / weight
                   : PAST_THE_LIST * instance->beyond[point];
  nearest_two near = {weight, far, far, state->nobody, state->nobody};
  rb_distance_list sites = rb_distances_at(&instance->sites_of, point);
  for (size_t i = 0; i < sites.count; i++) {
    if (state->ranks[sites.items[i]] != RB_NONE) {
      offer_trip(&near, sites.items[i], sites.distances[i]);
    }
  }
  rb_spend(state->job, 30 + sites.count * 3 / 4);
  state->points[point] = near;
  count_point(state, point, 1);
}

static void count_pick(swapper *state, rb_pick pick, uint32_t change) {
  rb_list near =
      state->limits.conflicts ? rb_conflicts_of(state->limits.conflicts, pick.site) : (rb_list){0};
  for (size_t i = 0; i < near.count; i++) {
    state->rivals[pick.color][near.items[i]].count += change;
    state->rivals[pick.color][near.items[i]].slots ^= pick.site;
  }
  state->picked[pick.color] += (size_t)(int32_t)change;
}

static void list_pick(swapper *state, rb_pick pick) {
  RB_ASSERT(state->picks.count < state->limits.most &&
            state->picked[pick.color] < state->limits.quota[pick.color]);
  state->ranks[pick.site] = (uint32_t)state->picks.count;
  state->picks.items[state->picks.count++] = pick;
  count_pick(state, pick, 1);
}

static void unlist_pick(swapper *state, uint32_t site) {
  rb_pick *place = &state->picks.items[state->ranks[site]];
  count_pick(state, *place, (uint32_t)-1);
  *place = state->picks.items[--state->picks.count];
  state->ranks[place->site] = state->ranks[site];
  state->ranks[site] = RB_NONE;
}

/* For a site that has just been listed, or unlisted. */
static void update_points_of(swapper *state, uint32_t site) {
  rb_distance_list points = rb_distances_at(&state->instance->points_of, site);
  bool is_open = state->ranks[site] != RB_NONE;
  for (size_t i = 0; i < points.count && rb_spend(state->job, 6); i++) {
    nearest_two *near = &state->points[points.items[i]];
    if (is_open && points.distances[i] < near->second) {
      count_point(state, points.items[i], -1);
      offer_trip(near, site, points.distances[i]);
      count_point(state, points.items[i], 1);
    } else if (!is_open && (near->owner == site || near->runner_up == site)) {
      count_point(state, points.items[i], -1);
      find_nearest_two(state, points.items[i]);
    }
  }
}

static bool begin_swapper(swapper *state, const rb_picks *picks) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  size_t origins = state->nobody = (uint32_t)rb_count_origins(instance);
  state->points = rb_alloc(job, rb_count_points(instance), sizeof *state->points);
  state->picks.items = rb_alloc(job, state->limits.most, sizeof *state->picks.items);
  state->ranks = rb_alloc(job, origins, sizeof *state->ranks);
  state->losses = rb_alloc_zeros(job, origins + 1, sizeof *state->losses);
  state->regained = rb_alloc_zeros(job, origins + 1, sizeof *state->regained);
  state->touched = rb_alloc(job, origins + 2, sizeof *state->touched);
  for (size_t color = 0; color < 2; color++) {
    state->rivals[color] = rb_alloc_zeros(job, instance->site_count, sizeof **state->rivals);
  }
  for (size_t origin = 0; origin < origins && rb_spend(job, 4); origin++) {
    state->ranks[origin] = origin < instance->site_count ? RB_NONE : 0;
  }
  for (size_t i = 0; i < picks->count && rb_ok(job); i++) {
    if (state->ranks[picks->items[i].site] == RB_NONE) {
      list_pick(state, picks->items[i]);
    }
  }
  for (uint32_t point = 0; point < rb_count_points(instance) && rb_ok(job); point++) {
    find_nearest_two(state, point);
  }
  return rb_ok(job);
}

static void find_cheapest(swapper *state) {
  state->cheapest[0] = state->cheapest[1] = RB_NONE;
  for (size_t i = 0; i < state->picks.count; i++) {
    rb_pick pick = state->picks.items[i];
    uint32_t *best = &state->cheapest[pick.color];
    *best = *best == RB_NONE || state->losses[pick.site] < state->losses[*best] ? pick.site : *best;
  }
  rb_spend(state->job, 2 * state->picks.count);
}

/* ---- One swap ------------------------------------------------------------------------------- */

typedef struct swap_move {
  rb_pick pick;
  uint32_t dropped[2]; /* its one rival, and a pick that makes room; or RB_NONE */
  double rise;
} swap_move;

/* Returns what a site gains if no pick is dropped, and writes what it regains for each. */
static double tally_site(const swapper *state, uint32_t site, size_t *touched_count) {
  rb_distance_list points = rb_distances_at(&state->instance->points_of, site);
  double *restrict regained = state->regained;
  double gain = 0;
  size_t count = 0;
  for (size_t i = 0; i < points.count; i++) {
    const nearest_two *near = &state->points[points.items[i]];
    double distance = points.distances[i];
    double before = regained[near->owner];
    double farther = rb_max(distance, near->first);
    gain += near->weight * (farther - distance);
    regained[near->owner] =
        before + (near->weight * (rb_max(near->second, farther) - farther) + DBL_MIN);
    state->touched[count] = near->owner;
    count += rb_bits_of(before) == 0;
  }
  rb_spend(state->job, 50 + 2 * points.count);
  *touched_count = count;
  return gain;
}

static double net_loss_of(const swapper *state, uint32_t site) {
  return site == RB_NONE ? 0 : state->losses[site] - state->regained[site];
}

/* A pick that shares no point with the site can only be missed least if it is the cheapest of its
 * color. */
static swap_move best_swap(const swapper *state, rb_pick pick, size_t touched_count) {
  const rb_limits *limits = &state->limits;
  rb_rivals rivals = state->rivals[!pick.color][pick.site];
  swap_move move = {pick, {rivals.count == 1 ? rivals.slots : RB_NONE, RB_NONE}, INFINITY};
  bool is_last_of_other = limits->needs_each_color && state->picked[!pick.color] == 1;
  bool color_is_full = state->picked[pick.color] >= limits->quota[pick.color];
  if (rivals.count > (is_last_of_other ? 0U : 1U) ||
      (limits->conflicts ? !(limits->colors[pick.site] >> pick.color & 1) : pick.color != 0)) {
    return move;
  }
  move.rise = color_is_full || state->picks.count - rivals.count == limits->most ? INFINITY : 0;
  for (size_t i = 0; move.rise > 0 && i < touched_count + 2; i++) {
    uint32_t site = i < 2 ? state->cheapest[i] : state->touched[i - 2];
    if (site < state->instance->site_count && state->ranks[site] != RB_NONE &&
        net_loss_of(state, site) < move.rise &&
        (state->picks.items[state->ranks[site]].color == pick.color ||
         !(color_is_full || is_last_of_other))) {
      move.dropped[1] = site;
      move.rise = net_loss_of(state, site);
    }
  }
  move.rise += net_loss_of(state, move.dropped[0]);
  return move;
}

/* Makes the best swap for a site, if it raises the sum by less than some amount. */
static bool try_site_for_swap(swapper *state, uint32_t site, double bearable) {
  if (!rb_spend(state->job, 4) || state->ranks[site] != RB_NONE) {
    return false;
  }
  size_t touched_count = 0;
  double gain = tally_site(state, site, &touched_count);
  uint32_t color =
      state->limits.conflicts ? (uint32_t)rb_random_below(&state->job->random, 2) : REDBLUE_RED;
  swap_move move = best_swap(state, (rb_pick){site, color}, touched_count);
  if (state->limits.conflicts) {
    swap_move other = best_swap(state, (rb_pick){site, !color}, touched_count);
    move = other.rise < move.rise ? other : move;
  }
  for (size_t i = 0; i < touched_count; i++) {
    state->regained[state->touched[i]] = 0;
  }
  if (!(move.rise - gain <
        bearable - 1e-11 * (gain + state->tally.sum / (double)state->limits.most))) {
    return false;
  }
  for (size_t i = 0; i < 2; i++) {
    if (move.dropped[i] != RB_NONE) {
      unlist_pick(state, move.dropped[i]);
    }
  }
  list_pick(state, move.pick);
  const uint32_t changed[] = {site, move.dropped[0], move.dropped[1]};
  for (size_t i = 0; i < 3; i++) {
    if (changed[i] != RB_NONE) {
      update_points_of(state, changed[i]);
    }
  }
  if (state->picks.count < 64 ||
      (move.dropped[1] != RB_NONE && move.dropped[1] == state->cheapest[move.pick.color])) {
    find_cheapest(state);
  }
  return true;
}

/* ---- Runs ----------------------------------------------------------------------------------- */

typedef struct swap_run {
  rb_swapping how;
  uint64_t work; /* over which it cools */
  rb_picks *best;
  rb_tally least;
} swap_run;

static void keep_if_least(const swapper *state, swap_run *run) {
  if (rb_tallies_less(state->tally, run->least) && rb_spend(state->job, state->picks.count)) {
    run->least = state->tally;
    rb_copy_picks(run->best, &state->picks);
  }
}

/* Tries some sites or else all, from a random one on, and returns whether it made any swap. */
static bool sweep_sites(swapper *state, rb_picks some, double temperature, uint64_t deadline,
                        swap_run *run) {
  size_t count = some.count > 0 ? some.count : state->instance->site_count;
  size_t first = rb_random_below(&state->job->random, count);
  bool any = false;
  for (size_t i = first; i < first + count && rb_has_time(state->job, deadline); i++) {
    uint32_t at = (uint32_t)(i < count ? i : i - count);
    if ((i - first) % (8 + state->picks.count / 8) == 0) {
      find_cheapest(state);
    }
    if (try_site_for_swap(state, some.count > 0 ? some.items[at].site : at,
                          temperature * rb_random_exponential(&state->job->random))) {
      any = true;
      if (state->picks.count < 200) {
        keep_if_least(state, run);
      }
    }
  }
  keep_if_least(state, run);
  return any;
}

static void cool_swaps(swapper *state, swap_run *run) {
  enum { FOCUSED_SWEEPS = 12, MOST_DESCENTS = 50 };
  rb_job *job = state->job;
  uint64_t start = rb_work_done(job);
  uint64_t end = start + run->work;
  /* A start with few picks has far too high a sum to go by. */
  double heat =
      run->how.heat * rb_min(state->tally.sum, run->least.sum) /
      (double)rb_max_size(
          state->picks.count + rb_count_origins(state->instance) - state->instance->site_count, 1);
  for (int sweep = 1; rb_has_time(job, end) && heat > 0 && rb_ok(job); sweep++) {
    double left = (double)rb_work_left(job, end) / (double)run->work;
    sweep_sites(state, sweep % FOCUSED_SWEEPS ? run->how.focus : (rb_picks){0}, heat * left * left,
                rb_deadline_within(job, run->work / 16 + 1, end), run);
  }
  for (int sweep = 0;
       sweep < MOST_DESCENTS && sweep_sites(state, (rb_picks){0}, 0, RB_NO_DEADLINE, run);
       sweep++) {
  }
}

/* The penalty is what the first step up in served weight may cost: as a rule too much to be worth
 * less, but in some runs little enough to get from one full cover to another. */
static void run_swaps(rb_job *job, const rb_median_instance *instance, rb_limits limits,
                      bool is_lenient, const rb_picks *start, swap_run *run) {
  uint64_t mark = rb_mark(job);
  double total = 0;
  double lightest = INFINITY;
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 1); point++) {
    total += instance->weights[point];
    lightest = rb_min(lightest, instance->weights[point]);
  }
  double unit = instance->longest > 0 ? instance->longest : 1;
  swapper state = {job, instance, limits,
                   .penalty = is_lenient ? 0 : unit * rb_min(total / lightest, 1e6)};
  state.penalty_each =
      is_lenient ? unit * total / (double)limits.most * rb_square(rb_random_share(&job->random)) / 4
                 : 0;
  if (begin_swapper(&state, start)) {
    keep_if_least(&state, run);
    cool_swaps(&state, run);
  }
  rb_free_since(job, mark);
}

/* A random site and, if there are colors, one that does not conflict with it. False if it finds
 * none. */
static bool draw_first_picks(rb_job *job, const rb_median_instance *instance, rb_picks *picks) {
  const rb_limits *limits = &instance->limits;
  rb_pick first = {(uint32_t)rb_random_below(&job->random, instance->site_count),
                   limits->conflicts ? (uint32_t)rb_random_below(&job->random, 2) : REDBLUE_RED};
  picks->items[0] = first;
  picks->count = 1;
  if (!limits->conflicts || !(limits->colors[first.site] >> first.color & 1)) {
    return !limits->conflicts;
  }
  bool *is_near = rb_alloc_zeros(job, instance->site_count, sizeof *is_near);
  rb_list near = rb_conflicts_of(limits->conflicts, first.site);
  for (size_t i = 0; i < near.count; i++) {
    is_near[near.items[i]] = true;
  }
  for (uint32_t site = 0, seen = 0; site < instance->site_count && rb_spend(job, 4); site++) {
    if (!is_near[site] && limits->colors[site] >> !first.color & 1 &&
        rb_random_below(&job->random, ++seen) == 0) {
      picks->items[1] = (rb_pick){site, !first.color};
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
  swap_run colorless = {run->how, run->work / 4, picks, {INFINITY, INFINITY}};
  for (size_t i = 0; i < picks->count; i++) {
    picks->items[i].color = REDBLUE_RED;
  }
  run_swaps(job, instance, rb_without_colors(instance->limits), true, picks, &colorless);
  return rb_ok(job) && rb_recolor(job, &instance->limits, picks);
}

void rb_anneal_swaps(rb_job *job, const rb_median_instance *instance, rb_swapping how,
                     rb_picks *picks) {
  enum { FEW_PICKS_TO_DRAW = 5 };
  rb_picks trial = {0, rb_alloc(job, instance->limits.most + 1, sizeof *trial.items)};
  double entries =
      (double)rb_item_count(&instance->points_of.lists) + 25 * (double)instance->site_count;
  uint64_t useful = (uint64_t)(entries * (30 + 2 * (double)instance->limits.most));
  swap_run run = {how, 0, picks, {INFINITY, INFINITY}};
  if (how.guess.count > 0 && rb_ok(job) &&
      (!instance->limits.conflicts || rb_recolor(job, &instance->limits, &how.guess))) {
    rb_copy_picks(&trial, picks);
    run_swaps(job, instance, instance->limits, false, &trial, &run);
    run_swaps(job, instance, instance->limits, false, &how.guess, &run);
  }
  for (int runs = 0; (runs == 0 || (rb_has_time(job, how.deadline) && how.heat > 0)) &&
                     instance->site_count > 0 && rb_ok(job);
       runs++) {
    uint64_t left = rb_work_left(job, how.deadline);
    run.work = left < useful * 3 / 2 ? left : useful;
    run.how.heat =
        runs == 0 ? how.heat : how.heat * (0.5 + 3 * rb_square(rb_random_share(&job->random)));
    rb_copy_picks(&trial, picks);
    bool is_drawn = runs % 2 == 0 && runs > 0 &&
                    (instance->limits.conflicts || instance->limits.most <= FEW_PICKS_TO_DRAW);
    if (is_drawn ? !draw_first_picks(job, instance, &trial)
                 : instance->limits.conflicts && runs % 4 == 1 &&
                       !color_anew(job, instance, &run, &trial)) {
      rb_copy_picks(&trial, picks);
    }
    run_swaps(job, instance, instance->limits, runs % 3 > 0, &trial, &run);
  }
  rb_free(job, trial.items);
}
