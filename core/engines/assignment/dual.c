#include "engines/assignment/dual.h"

#include "base/quantile.h"

#include <float.h>

/* A share moves so far for a score that is off by the mean sum of a center, and a multiplier by so
 * much of itself for a point that nothing serves. Much more of both swings ever wider. They slow
 * down when the bound stalls. */
#define SHARE_PACE 0.7
#define SUBGRADIENT_PACE 0.45
enum { STEPS_TO_STALL = 16 };

typedef struct saddle {
  rb_job *job;
  const rb_median_instance *instance;
  rb_dual now;
  double *scores, *surcharges; /* per origin. A full one serves only the points that gain more than
                                  its surcharge. */
  double *lacks;               /* per point, 1 less the shares that serve it */
  double *counts;              /* per point, how many they are */
  double rate;                 /* the score at which a share neither rises nor falls */
  double *scales;              /* per point, a distance by which its multiplier may be off */
  double *gains, *their_weights; /* scratch */
} saddle;

static double plain_score(const saddle *state, rb_distance_list points, double surcharge) {
  const double *multipliers = state->now.multipliers;
  const double *weights = state->instance->weights;
  double sums[2] = {0, 0}; /* two, so that each addition need not wait for the one before */
  for (size_t i = 0; i < points.count; i++) {
    uint32_t point = points.items[i];
    double paid = points.distances[i] + surcharge;
    sums[i % 2] += weights[point] * (rb_max(multipliers[point], paid) - paid);
  }
  rb_spend(state->job, 10 + points.count);
  return sums[0] + sums[1];
}

/* Any surcharge gives a bound on a knapsack, and the one at which it is just full gives the least.
 */
static double surcharge_of(const saddle *state, rb_distance_list points, double load) {
  size_t count = 0;
  double wanted = 0;
  for (size_t i = 0; i < points.count; i++) {
    state->gains[count] = state->now.multipliers[points.items[i]] - points.distances[i];
    state->their_weights[count] = state->instance->weights[points.items[i]];
    wanted += state->gains[count] > 0 ? state->their_weights[count] : 0;
    count += state->gains[count] > 0;
  }
  rb_spend(state->job, 3 * points.count);
  return wanted > load ? rb_quantile(state->job, state->gains, state->their_weights, count, load)
                       : 0;
}

rb_heap rb_evaluate_scores(rb_job *job, const rb_median_instance *instance, const double *scores,
                           size_t origin_count, rb_dual *dual) {
  size_t sites = origin_count - (rb_count_origins(instance) - instance->site_count);
  rb_heap best = {rb_alloc(job, instance->limits.most, sizeof *best.items), 0};
  double saved = 0;
  double total = 0;
  for (uint32_t origin = 0; origin < origin_count && rb_spend(job, 3); origin++) {
    if (origin < sites) {
      rb_heap_keep_largest(&best, instance->limits.most, (rb_ranked){scores[origin], origin});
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
  double rounding =
      DBL_EPSILON * (double)(rb_count_points(instance) + origin_count + 64) * (total + saved);
  dual->bound = rb_ok(job) ? total - saved - rounding : 0;
  dual->cutoff = best.count > 0 ? best.items[0].key : 0;
  return best;
}

static void serve_from(const saddle *state, uint32_t origin, double share) {
  rb_distance_list points = rb_distances_at(&state->instance->points_of, origin);
  double surcharge = state->surcharges[origin];
  double room = surcharge > 0 ? state->instance->loads[origin] : 0;
  double tied = 0;
  for (size_t i = 0; i < points.count; i++) {
    double gain = state->now.multipliers[points.items[i]] - points.distances[i];
    state->lacks[points.items[i]] -= gain > surcharge ? share : 0;
    state->counts[points.items[i]] += gain > surcharge;
    room -= gain > surcharge ? state->instance->weights[points.items[i]] : 0;
    tied += gain == surcharge ? state->instance->weights[points.items[i]] : 0;
  }
  for (size_t i = 0; room > 0 && i < points.count; i++) {
    state->lacks[points.items[i]] -=
        state->now.multipliers[points.items[i]] - points.distances[i] == surcharge
            ? share * room / tied
            : 0;
  }
  rb_spend(state->job, 10 + 3 * points.count);
}

static void score_multipliers(saddle *state) {
  const rb_median_instance *instance = state->instance;
  for (uint32_t origin = 0; origin < rb_count_origins(instance) && rb_ok(state->job); origin++) {
    rb_distance_list points = rb_distances_at(&instance->points_of, origin);
    double load = instance->loads ? instance->loads[origin] : 0;
    double surcharge = state->surcharges[origin] =
        instance->loads ? surcharge_of(state, points, load) : 0;
    state->scores[origin] = plain_score(state, points, surcharge) + surcharge * load;
  }
  rb_free(state->job, rb_evaluate_scores(state->job, instance, state->scores,
                                         rb_count_origins(instance), &state->now)
                          .items);
}

/* By Newton's method: the rate at which the shares, after their step, add up to the limit. */
static void find_rate(saddle *state, double pace) {
  enum { NEWTON_STEPS = 6 };
  for (int step = 0; step < NEWTON_STEPS; step++) {
    double excess = -(double)state->instance->limits.most;
    double moving = 0;
    for (size_t site = 0; site < state->instance->site_count && rb_spend(state->job, 1); site++) {
      double share = state->now.shares[site] + pace * (state->scores[site] - state->rate);
      excess += rb_clamp(share, 0, 1);
      moving += share > 0 && share < 1;
    }
    state->rate = rb_max(state->rate + excess / (pace * (moving + fabs(excess) + 0.5)), 0);
  }
}

static void step_saddle(saddle *state, double share_pace, double subgradient_pace) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 1); point++) {
    state->lacks[point] = 1;
    state->counts[point] = 2;
  }
  find_rate(state, share_pace);
  for (uint32_t origin = 0; origin < rb_count_origins(instance) && rb_spend(job, 2); origin++) {
    double ahead = 1; /* its share carried on as far again */
    if (origin < instance->site_count) {
      double share = rb_clamp(
          state->now.shares[origin] + share_pace * (state->scores[origin] - state->rate), 0, 1);
      ahead = 2 * share - state->now.shares[origin];
      state->now.shares[origin] = share;
    }
    if (ahead != 0) {
      serve_from(state, origin, ahead);
    }
  }
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(job, 2); point++) {
    double *multiplier = &state->now.multipliers[point];
    *multiplier = rb_clamp(*multiplier + subgradient_pace * state->scales[point] *
                                             state->lacks[point] / state->counts[point],
                           0, instance->beyond[point]);
  }
}

void rb_raise_dual(rb_job *job, const rb_median_instance *instance, double upper, uint64_t deadline,
                   rb_dual *dual) {
  uint64_t mark = rb_mark(job);
  size_t points = rb_count_points(instance);
  saddle state = {job, instance, .now.shares = dual->shares};
  double **arrays[] = {&state.now.multipliers, &state.lacks,     &state.counts,
                       &state.scales,          &state.gains,     &state.their_weights,
                       &state.scores,          &state.surcharges};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
    *arrays[i] =
        rb_alloc_zeros(job, rb_max_size(points + 1, rb_count_origins(instance)), sizeof(double));
  }
  double mean = 0;
  double total = 0;
  for (size_t point = 0; point < points && rb_spend(job, 2); point++) {
    state.now.multipliers[point] = dual->multipliers[point] =
        rb_min(dual->multipliers[point], instance->beyond[point]);
    mean += instance->weights[point] * dual->multipliers[point];
    total += instance->weights[point];
  }
  for (size_t point = 0; point < points && rb_spend(job, 2); point++) {
    state.scales[point] = dual->multipliers[point] + mean / total / 10;
  }
  double unit =
      upper / (double)(instance->limits.most + rb_count_origins(instance) - instance->site_count);
  dual->bound = -INFINITY;
  double pace = 1;
  for (int step = 0, idle = 0; (step == 0 || rb_has_time(job, deadline)) && pace > 1e-4 &&
                               dual->bound < upper * (1 - 1e-10) && rb_ok(job);
       step++) {
    score_multipliers(&state);
    state.rate = step == 0 ? state.now.cutoff : state.rate;
    if (state.now.bound > dual->bound) {
      rb_copy(dual->multipliers, state.now.multipliers, points);
      idle = state.now.bound > dual->bound + 1e-3 * (upper - dual->bound) ? 0 : idle;
      dual->bound = state.now.bound;
      dual->cutoff = state.now.cutoff;
    }
    bool has_stalled = ++idle % STEPS_TO_STALL == 0;
    pace *= has_stalled ? 0.75 : 1;
    if (has_stalled && state.now.bound < dual->bound - upper / 10) {
      rb_copy(state.now.multipliers, dual->multipliers, points);
    }
    step_saddle(&state, sqrt(pace) * SHARE_PACE / unit, pace * SUBGRADIENT_PACE);
  }
  rb_free_since(job, mark);
}

bool rb_dual_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                   const double *first, const double *second, rb_dual *dual) {
  size_t points = rb_count_points(instance);
  *dual = (rb_dual){rb_alloc(job, points, sizeof(double)),
                    rb_alloc_zeros(job, instance->site_count, sizeof(double)), 0, 0};
  double mean = 0;
  for (size_t point = 0; point < points && rb_spend(job, 1); point++) {
    mean += rb_min(first[point], instance->longest) / (double)points;
  }
  for (size_t point = 0; point < points && rb_spend(job, 2); point++) {
    double own = rb_min(first[point], instance->longest);
    dual->multipliers[point] = own + 0.3 * rb_clamp(second[point] - own, 0, own + mean);
  }
  for (size_t i = 0; i < picks->count && rb_ok(job); i++) {
    dual->shares[picks->items[i].site] = 1;
  }
  return rb_ok(job);
}

rb_picks rb_likeliest_picks(rb_job *job, const rb_median_instance *instance, const rb_dual *dual,
                            size_t most) {
  rb_heap largest = {rb_alloc(job, most, sizeof(rb_ranked)), 0};
  rb_picks picks = {0, rb_alloc(job, most + 1, sizeof(rb_pick))};
  for (uint32_t site = 0; site < instance->site_count && rb_spend(job, 6); site++) {
    rb_heap_keep_largest(&largest, dual->shares[site] > 0 ? most : 0,
                         (rb_ranked){dual->shares[site], site});
  }
  for (size_t i = 0; i < largest.count; i++) {
    largest.items[i].key = largest.items[i].index;
  }
  rb_sort_ranked(job, largest.items, largest.count);
  for (; picks.count < largest.count && rb_spend(job, 1); picks.count++) {
    picks.items[picks.count] = (rb_pick){largest.items[picks.count].index, REDBLUE_RED};
  }
  return picks;
}
