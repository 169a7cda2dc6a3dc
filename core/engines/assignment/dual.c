#include "engines/assignment/dual.h"

#include <float.h>

/* A share moves so far for a score that is off by the mean sum of a center, and a multiplier by so
 * much of its scale for a point that nothing serves. Much more of both swings ever wider. */
#define SHARE_PACE 0.7
#define MULTIPLIER_PACE 0.45

/* A point's scale is its first multiplier and this share of the mean one, so that 0 can rise. */
#define SHARE_OF_MEAN_IN_SCALE 0.1

/* A first multiplier is this far along from a point's center to the next. */
#define FIRST_SHARE_OF_REGRET 0.3

/* The pace slows after so many steps that close less than a share of the gap, until it is too slow
 * to matter. If the bound has by then fallen by a share of the sum, it goes back to the best. */
enum { STEPS_TO_STALL = 16 };
#define LEAST_SHARE_OF_GAP 1e-3
#define SLOWDOWN 0.75
#define SLOWEST_PACE 1e-4
#define ASTRAY_SHARE 0.1

/* It stops this near to the upper bound, as a share: well within what counts as a proof. */
#define CLOSED_GAP 1e-10

enum { NEWTON_STEPS_FOR_RATE = 6 };

/* A point that only a few sites can serve may need a multiplier far above its first. So its steps
 * grow with the multiplier. */
#define LEAST_SCALE_PER_MULTIPLIER 0.5

typedef struct saddle {
  rb_job *job;
  const rb_median_instance *instance;
  rb_knapsack knapsack;
  rb_dual now;
  double *scores, *surcharges; /* per origin */
  double *lacks;               /* per point, 1 less the shares that serve it */
  double *counts;              /* per point, how many they are, and 2 more to damp its step */
  double *scales;              /* per point, a distance by which its multiplier may be off */
  double rate;                 /* the score at which a share neither rises nor falls */
} saddle;

void rb_evaluate_scores(rb_job *job, const rb_median_instance *instance, const double *scores,
                        size_t origin_count, rb_dual *dual) {
  size_t sites = origin_count - rb_count_fixed(instance);
  rb_heap best = {.items = rb_alloc(job, instance->limits.most, sizeof *best.items)};
  double saved = 0;
  double total = 0;
  for (uint32_t origin = 0; origin < origin_count && rb_spend(job, 3); origin++) {
    if (origin < sites) {
      rb_heap_keep_largest(&best, instance->limits.most,
                           (rb_ranked){.key = scores[origin], .index = origin});
    } else {
      saved += scores[origin];
    }
  }
  for (size_t i = 0; i < best.count && rb_spend(job, 60); i++) {
    saved += best.items[i].key;
  }
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 1); point++) {
    total += instance->weights[point] * dual->multipliers[point];
  }
  /* Each sum has fewer terms than this, none of them negative. */
  double terms = (double)(rb_count_points(instance) + origin_count + 64);
  double rounding = DBL_EPSILON * terms * (total + saved);
  dual->bound = rb_ok(job) ? total - saved - rounding : 0;
  dual->cutoff = best.count > 0 ? best.items[0].key : 0;
  rb_free(job, best.items);
}

static void score_multipliers(saddle *state) {
  const rb_median_instance *instance = state->instance;
  for (uint32_t origin = 0; origin < instance->origin_count && rb_ok(state->job); origin++) {
    rb_site_score site = rb_score_site(
        &state->knapsack, rb_distances_at(&instance->points_of, origin), instance->weights,
        state->now.multipliers, instance->loads ? instance->loads[origin] : INFINITY);
    state->scores[origin] = site.score;
    state->surcharges[origin] = site.surcharge;
  }
  rb_evaluate_scores(state->job, instance, state->scores, instance->origin_count, &state->now);
}

/* ---- One step ------------------------------------------------------------------------------- */

/* The points whose gain is just the surcharge share the room that the others leave. */
static void serve_tied_points(const saddle *state, uint32_t origin, double share) {
  const rb_median_instance *instance = state->instance;
  rb_distance_list points = rb_distances_at(&instance->points_of, origin);
  double surcharge = state->surcharges[origin];
  double room = instance->loads[origin];
  double tied = 0;
  for (size_t i = 0; i < points.count; i++) {
    double gain = state->now.multipliers[points.items[i]] - points.distances[i];
    room -= gain > surcharge ? instance->weights[points.items[i]] : 0;
    tied += gain == surcharge ? instance->weights[points.items[i]] : 0;
  }
  for (size_t i = 0; room > 0 && i < points.count; i++) {
    if (state->now.multipliers[points.items[i]] - points.distances[i] == surcharge) {
      state->lacks[points.items[i]] -= share * room / tied;
    }
  }
  rb_spend(state->job, 3 * points.count);
}

static void serve_from(const saddle *state, uint32_t origin, double share) {
  rb_distance_list points = rb_distances_at(&state->instance->points_of, origin);
  double surcharge = state->surcharges[origin];
  for (size_t i = 0; i < points.count; i++) {
    uint32_t point = points.items[i];
    /* As a number, since a branch here could not be foreseen. */
    double is_served = state->now.multipliers[point] - points.distances[i] > surcharge;
    state->lacks[point] -= is_served * share;
    state->counts[point] += is_served;
  }
  rb_spend(state->job, 10 + 2 * points.count);
  if (surcharge > 0) {
    serve_tied_points(state, origin, share);
  }
}

static double share_after_step(const saddle *state, size_t site, double pace) {
  return rb_clamp(state->now.shares[site] + pace * (state->scores[site] - state->rate), 0, 1);
}

/* By Newton's method, damped: the rate at which the shares, after their step, add up to the limit.
 */
static void find_rate(saddle *state, double pace) {
  for (int step = 0; step < NEWTON_STEPS_FOR_RATE; step++) {
    double excess = -(double)state->instance->limits.most;
    double moving = 0;
    for (size_t site = 0; site < state->instance->site_count && rb_spend(state->job, 1); site++) {
      double share = share_after_step(state, site, pace);
      excess += share;
      moving += share > 0 && share < 1;
    }
    state->rate = rb_max(state->rate + excess / (pace * (moving + fabs(excess) + 0.5)), 0);
  }
}

static void step_saddle(saddle *state, double share_pace, double multiplier_pace) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 1); point++) {
    state->lacks[point] = 1;
    state->counts[point] = 2;
  }
  find_rate(state, share_pace);
  for (uint32_t origin = 0; origin < instance->origin_count && rb_spend(job, 2); origin++) {
    double ahead = 1; /* its share carried on as far again */
    if (origin < instance->site_count) {
      double share = share_after_step(state, origin, share_pace);
      ahead = 2 * share - state->now.shares[origin];
      state->now.shares[origin] = share;
    }
    if (ahead != 0) {
      serve_from(state, origin, ahead);
    }
  }
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 2); point++) {
    double *multiplier = &state->now.multipliers[point];
    double scale = rb_max(state->scales[point], LEAST_SCALE_PER_MULTIPLIER * *multiplier);
    double step = multiplier_pace * scale * state->lacks[point] / state->counts[point];
    *multiplier = rb_clamp(*multiplier + step, 0, instance->beyond[point]);
  }
}

/* ---- Runs ----------------------------------------------------------------------------------- */

/* A multiplier may not pass the end of its list, or a site that is not listed could score. */
static bool begin_saddle(rb_job *job, const rb_median_instance *instance, const rb_dual *dual,
                         saddle *state) {
  size_t points = rb_count_points(instance);
  *state = (saddle){.job = job, .instance = instance, .now.shares = dual->shares};
  state->now.multipliers = rb_alloc(job, points, sizeof(double));
  state->scores = rb_alloc_zeros(job, instance->origin_count, sizeof(double));
  state->surcharges = rb_alloc_zeros(job, instance->origin_count, sizeof(double));
  state->lacks = rb_alloc(job, points, sizeof(double));
  state->counts = rb_alloc(job, points, sizeof(double));
  state->scales = rb_alloc(job, points, sizeof(double));
  rb_knapsack_begin(job, points, &state->knapsack);
  double sum = 0;
  double total = 0;
  for (size_t point = 0; point < points && rb_spend(job, 2); point++) {
    dual->multipliers[point] = rb_min(dual->multipliers[point], instance->beyond[point]);
    state->now.multipliers[point] = dual->multipliers[point];
    sum += instance->weights[point] * dual->multipliers[point];
    total += instance->weights[point];
  }
  for (size_t point = 0; point < points && rb_spend(job, 2); point++) {
    state->scales[point] = dual->multipliers[point] + SHARE_OF_MEAN_IN_SCALE * sum / total;
  }
  return rb_ok(job);
}

/* Returns whether that was real progress. */
static bool keep_if_higher(const saddle *state, double upper, rb_dual *best) {
  if (!(state->now.bound > best->bound)) {
    return false;
  }
  bool is_progress = state->now.bound > best->bound + LEAST_SHARE_OF_GAP * (upper - best->bound);
  rb_copy(best->multipliers, state->now.multipliers, rb_count_points(state->instance));
  best->bound = state->now.bound;
  best->cutoff = state->now.cutoff;
  return is_progress;
}

void rb_raise_dual(rb_job *job, const rb_median_instance *instance, double upper, uint64_t deadline,
                   rb_dual *dual) {
  uint64_t mark = rb_mark(job);
  double sum_per_center = upper / (double)(instance->limits.most + rb_count_fixed(instance));
  double pace = 1;
  int idle_steps = 0;
  saddle state;
  dual->bound = -INFINITY;
  if (!begin_saddle(job, instance, dual, &state)) {
    return;
  }
  score_multipliers(&state);
  state.rate = state.now.cutoff;
  keep_if_higher(&state, upper, dual);
  while (rb_has_time(job, deadline) && pace > SLOWEST_PACE &&
         dual->bound < upper * (1 - CLOSED_GAP)) {
    step_saddle(&state, sqrt(pace) * SHARE_PACE / sum_per_center, pace * MULTIPLIER_PACE);
    score_multipliers(&state);
    if (keep_if_higher(&state, upper, dual)) {
      idle_steps = 0;
    } else if (++idle_steps % STEPS_TO_STALL == 0) {
      pace *= SLOWDOWN;
      if (state.now.bound < dual->bound - ASTRAY_SHARE * upper) {
        rb_copy(state.now.multipliers, dual->multipliers, rb_count_points(instance));
      }
    }
  }
  rb_free_since(job, mark);
}

bool rb_dual_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                   const double *first, const double *second, rb_dual *dual) {
  size_t points = rb_count_points(instance);
  *dual = (rb_dual){.multipliers = rb_alloc(job, points, sizeof(double)),
                    .shares = rb_alloc_zeros(job, instance->site_count, sizeof(double))};
  double mean = 0;
  for (size_t point = 0; point < points && rb_spend(job, 1); point++) {
    mean += rb_min(first[point], instance->longest) / (double)points;
  }
  for (size_t point = 0; point < points && rb_spend(job, 2); point++) {
    double own = rb_min(first[point], instance->longest);
    double regret = rb_clamp(second[point] - own, 0, own + mean);
    dual->multipliers[point] = own + FIRST_SHARE_OF_REGRET * regret;
  }
  for (size_t i = 0; i < picks->count && rb_ok(job); i++) {
    dual->shares[picks->items[i].site] = 1;
  }
  return rb_ok(job);
}

rb_picks rb_likeliest_picks(rb_job *job, const rb_median_instance *instance, const rb_dual *dual,
                            size_t most) {
  rb_heap largest = {.items = rb_alloc(job, most, sizeof(rb_ranked))};
  rb_picks picks = {.items = rb_alloc(job, most + 1, sizeof(rb_pick))};
  for (uint32_t site = 0; site < instance->site_count && rb_spend(job, 6); site++) {
    if (dual->shares[site] > 0) {
      rb_heap_keep_largest(&largest, most, (rb_ranked){.key = dual->shares[site], .index = site});
    }
  }
  for (size_t i = 0; i < largest.count; i++) {
    largest.items[i].key = largest.items[i].index;
  }
  rb_sort_ranked(job, largest.items, largest.count);
  for (size_t i = 0; i < largest.count && rb_spend(job, 1); i++) {
    picks.items[picks.count++] = (rb_pick){.site = largest.items[i].index, .color = REDBLUE_RED};
  }
  return picks;
}
