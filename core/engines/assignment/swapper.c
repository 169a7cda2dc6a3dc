#include "engines/assignment/swapper.h"

#include <float.h>

/* A point that has no pick in its list is taken to be this much farther than the list goes. */
#define PAST_THE_LIST 1.15

/* A swap must gain this share of a pick's sum, or rounding could make two of them take turns. */
#define LEAST_GAIN 1e-11

/* With up to so many picks it is cheap to find the one with the least loss after every swap. */
enum { FEW_PICKS_TO_RANK = 64 };

/* ---- The state ------------------------------------------------------------------------------ */

static inline void count_point(rb_swapper *state, uint32_t point, double sign) {
  const rb_nearest_two *near = &state->points[point];
  bool is_missed = near->owner == state->nobody && isinf(state->instance->beyond[point]);
  state->losses[near->owner] += sign * near->weight * (near->second - near->first);
  if (is_missed) {
    state->tally.missed += sign * near->weight;
  } else {
    state->tally.sum += sign * near->weight * near->first;
  }
}

static inline void offer_origin(rb_nearest_two *near, uint32_t origin, double distance) {
  if (distance < near->first) {
    near->second = near->first;
    near->runner_up = near->owner;
    near->first = distance;
    near->owner = origin;
  } else if (distance < near->second) {
    near->second = distance;
    near->runner_up = origin;
  }
}

static void find_nearest_two(rb_swapper *state, uint32_t point) {
  const rb_median_instance *instance = state->instance;
  double weight = instance->weights[point];
  double far = isinf(instance->beyond[point])
                   ? instance->longest + state->penalty + state->penalty_each / weight
                   : PAST_THE_LIST * instance->beyond[point];
  rb_nearest_two near = {.weight = weight,
                         .first = far,
                         .second = far,
                         .owner = state->nobody,
                         .runner_up = state->nobody};
  rb_distance_list sites = rb_distances_at(&instance->sites_of, point);
  for (size_t i = 0; i < sites.count; i++) {
    if (state->ranks[sites.items[i]] != RB_NONE) {
      offer_origin(&near, sites.items[i], sites.distances[i]);
    }
  }
  rb_spend(state->job, 30 + sites.count * 3 / 4);
  state->points[point] = near;
  count_point(state, point, 1);
}

/* `change` is 1 or -1. */
static void count_pick(rb_swapper *state, rb_pick pick, int change) {
  rb_list near =
      state->limits.conflicts ? rb_conflicts_of(state->limits.conflicts, pick.site) : (rb_list){0};
  for (size_t i = 0; i < near.count; i++) {
    state->rivals[pick.color][near.items[i]].count += (uint32_t)change;
    state->rivals[pick.color][near.items[i]].slots ^= pick.site;
  }
  state->picked[pick.color] += (size_t)change;
}

static void list_pick(rb_swapper *state, rb_pick pick) {
  RB_ASSERT(state->picks.count < state->limits.most &&
            state->picked[pick.color] < state->limits.quota[pick.color]);
  state->ranks[pick.site] = (uint32_t)state->picks.count;
  state->picks.items[state->picks.count++] = pick;
  count_pick(state, pick, 1);
}

static void unlist_pick(rb_swapper *state, uint32_t site) {
  rb_pick *place = &state->picks.items[state->ranks[site]];
  count_pick(state, *place, -1);
  *place = state->picks.items[--state->picks.count];
  state->ranks[place->site] = state->ranks[site];
  state->ranks[site] = RB_NONE;
}

/* For a site that has just been listed, or unlisted. */
static void update_points_of(rb_swapper *state, uint32_t site) {
  rb_distance_list points = rb_distances_at(&state->instance->points_of, site);
  bool is_open = state->ranks[site] != RB_NONE;
  for (size_t i = 0; i < points.count && rb_spend(state->job, 6); i++) {
    rb_nearest_two *near = &state->points[points.items[i]];
    if (is_open && points.distances[i] < near->second) {
      count_point(state, points.items[i], -1);
      offer_origin(near, site, points.distances[i]);
      count_point(state, points.items[i], 1);
    } else if (!is_open && (near->owner == site || near->runner_up == site)) {
      count_point(state, points.items[i], -1);
      find_nearest_two(state, points.items[i]);
    }
  }
}

bool rb_swapper_begin(rb_swapper *state, const rb_picks *picks) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  size_t origins = instance->origin_count;
  state->nobody = (uint32_t)origins;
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

void rb_find_cheapest_picks(rb_swapper *state) {
  state->cheapest[0] = state->cheapest[1] = RB_NONE;
  for (size_t i = 0; i < state->picks.count; i++) {
    rb_pick pick = state->picks.items[i];
    uint32_t *best = &state->cheapest[pick.color];
    if (*best == RB_NONE || state->losses[pick.site] < state->losses[*best]) {
      *best = pick.site;
    }
  }
  rb_spend(state->job, 2 * state->picks.count);
}

/* ---- One swap ------------------------------------------------------------------------------- */

typedef struct swap_move {
  rb_pick pick;
  uint32_t dropped[2]; /* its one rival, and a pick that makes room; or RB_NONE */
  double rise;
} swap_move;

/* Returns what a site gains if no pick is dropped, and writes what it regains for each. This is the
 * hot loop, so it has no branch: DBL_MIN marks an origin as touched. */
static double tally_site(const rb_swapper *state, uint32_t site, size_t *touched_count) {
  rb_distance_list points = rb_distances_at(&state->instance->points_of, site);
  double *restrict regained = state->regained;
  double gain = 0;
  size_t count = 0;
  for (size_t i = 0; i < points.count; i++) {
    const rb_nearest_two *near = &state->points[points.items[i]];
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

static double net_loss_of(const rb_swapper *state, uint32_t site) {
  return site == RB_NONE ? 0 : state->losses[site] - state->regained[site];
}

static bool may_take_color(const rb_limits *limits, rb_pick pick) {
  return limits->conflicts ? rb_colors_include(limits->colors[pick.site], pick.color)
                           : pick.color == REDBLUE_RED;
}

/* The pick to drop for the sake of room, of one color or of either; RB_NONE if there is none. One
 * that shares no point with the new site can only be missed least if it is the cheapest of its
 * color. */
static uint32_t least_missed_pick(const rb_swapper *state, unsigned colors, size_t touched_count) {
  uint32_t best = RB_NONE;
  double least = INFINITY;
  for (size_t i = 0; least > 0 && i < touched_count + 2; i++) {
    uint32_t site = i < 2 ? state->cheapest[i] : state->touched[i - 2];
    bool is_picked = site < state->instance->site_count && state->ranks[site] != RB_NONE;
    if (is_picked && net_loss_of(state, site) < least &&
        rb_colors_include(colors, state->picks.items[state->ranks[site]].color)) {
      best = site;
      least = net_loss_of(state, site);
    }
  }
  return best;
}

/* Its rise leaves out the site's gain, and is INFINITY if the pick cannot be made. */
static swap_move best_swap(const rb_swapper *state, rb_pick pick, size_t touched_count) {
  const rb_limits *limits = &state->limits;
  rb_rivals rivals = state->rivals[!pick.color][pick.site];
  swap_move move = {.pick = pick,
                    .dropped = {rivals.count == 1 ? rivals.slots : RB_NONE, RB_NONE},
                    .rise = INFINITY};
  bool is_last_of_other = limits->needs_each_color && state->picked[!pick.color] == 1;
  bool color_is_full = state->picked[pick.color] >= limits->quota[pick.color];
  if (rivals.count > (is_last_of_other ? 0U : 1U) || !may_take_color(limits, pick)) {
    return move;
  }
  if (color_is_full || state->picks.count - rivals.count == limits->most) {
    unsigned colors = color_is_full || is_last_of_other ? 1U << pick.color : RB_EITHER_COLOR;
    move.dropped[1] = least_missed_pick(state, colors, touched_count);
    if (move.dropped[1] == RB_NONE) {
      return move;
    }
  }
  move.rise = net_loss_of(state, move.dropped[1]) + net_loss_of(state, move.dropped[0]);
  return move;
}

static void make_swap(rb_swapper *state, swap_move move) {
  for (size_t i = 0; i < 2; i++) {
    if (move.dropped[i] != RB_NONE) {
      unlist_pick(state, move.dropped[i]);
    }
  }
  list_pick(state, move.pick);
  update_points_of(state, move.pick.site);
  for (size_t i = 0; i < 2; i++) {
    if (move.dropped[i] != RB_NONE) {
      update_points_of(state, move.dropped[i]);
    }
  }
  bool dropped_cheapest =
      move.dropped[1] != RB_NONE && move.dropped[1] == state->cheapest[move.pick.color];
  if (state->picks.count < FEW_PICKS_TO_RANK || dropped_cheapest) {
    rb_find_cheapest_picks(state);
  }
}

bool rb_try_site_for_swap(rb_swapper *state, uint32_t site, double bearable) {
  if (!rb_spend(state->job, 4) || state->ranks[site] != RB_NONE) {
    return false;
  }
  size_t touched_count = 0;
  double gain = tally_site(state, site, &touched_count);
  uint32_t color =
      state->limits.conflicts ? (uint32_t)rb_random_below(&state->job->random, 2) : REDBLUE_RED;
  swap_move move = best_swap(state, (rb_pick){.site = site, .color = color}, touched_count);
  if (state->limits.conflicts) {
    swap_move other = best_swap(state, (rb_pick){.site = site, .color = !color}, touched_count);
    if (other.rise < move.rise) {
      move = other;
    }
  }
  for (size_t i = 0; i < touched_count; i++) {
    state->regained[state->touched[i]] = 0;
  }
  double rounding = LEAST_GAIN * (gain + state->tally.sum / (double)state->limits.most);
  bool is_bearable = move.rise - gain < bearable - rounding;
  if (is_bearable) {
    make_swap(state, move);
  }
  return is_bearable;
}
