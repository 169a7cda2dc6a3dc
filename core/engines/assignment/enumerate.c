#include "engines/assignment/enumerate.h"

#include "engines/assignment/seats.h"

/* These also limit the depth of the recursion. */
enum { MOST_POINTS_ENUMERATED = 24, MOST_PICKS_ENUMERATED = 12 };
#define MOST_CHOICES_OF_SITES 1e5

typedef struct enumeration {
  rb_job *job;
  const rb_median_instance *instance;
  uint64_t deadline;
  rb_enumerated *found;
  size_t count;
  rb_ranked order[MOST_POINTS_ENUMERATED]; /* the points, heaviest first */

  rb_picks picks;
  size_t picked[2];
  rb_seats seats;
  double *rooms; /* per origin */
  uint32_t owners[MOST_POINTS_ENUMERATED];

  /* For the points from each place in the order on: what they come to if each goes to the nearest
   * center that is large enough, and their weight. */
  rb_tally at_best[MOST_POINTS_ENUMERATED + 1];
  double weights[MOST_POINTS_ENUMERATED + 1];
} enumeration;

bool rb_is_worth_enumerating(size_t points, size_t sites, size_t picks) {
  if (points > MOST_POINTS_ENUMERATED || picks > MOST_PICKS_ENUMERATED) {
    return false;
  }
  double choices = 1;
  for (size_t i = 0; i < picks; i++) {
    choices *= (double)(sites - i) / (double)(i + 1);
  }
  return choices <= MOST_CHOICES_OF_SITES;
}

/* ---- Points --------------------------------------------------------------------------------- */

/* `room` is no less than all the centers have left. If a plan may miss more than it must, it can
 * also have a shorter sum, so the rest of the sum counts only if it may not. */
static bool may_beat_least(const enumeration *state, size_t done, rb_tally tally, double room) {
  rb_tally least = state->found->least;
  double must_miss = tally.missed + state->at_best[done].missed;
  if (must_miss == least.missed) {
    tally.sum += state->at_best[done].sum;
  }
  tally.missed = rb_max(must_miss, tally.missed + (state->weights[done] - room));
  return rb_tallies_less(tally, least);
}

static void keep_enumerated(const enumeration *state, rb_tally tally) {
  rb_enumerated *found = state->found;
  found->least = tally;
  found->has_beaten = true;
  rb_copy_picks(&found->picks, &state->picks);
  memcpy(found->owners, state->owners, state->count * sizeof *state->owners);
}

static void branch_on_point(enumeration *state, size_t done, rb_tally tally, double room) {
  if (!rb_has_time(state->job, state->deadline) || !may_beat_least(state, done, tally, room)) {
    return;
  }
  if (done == state->count) {
    keep_enumerated(state, tally);
    return;
  }
  uint32_t point = state->order[done].index;
  double weight = state->instance->weights[point];
  rb_distance_list sites = rb_distances_at(&state->instance->sites_of, point);
  for (size_t i = 0; i < sites.count && rb_spend(state->job, 4); i++) {
    uint32_t origin = sites.items[i];
    if (state->seats.center_at[origin] != RB_NONE && state->rooms[origin] >= weight) {
      rb_tally served = {.missed = tally.missed, .sum = tally.sum + weight * sites.distances[i]};
      state->owners[point] = state->seats.center_at[origin];
      state->rooms[origin] -= weight;
      branch_on_point(state, done + 1, served, room - weight);
      state->rooms[origin] += weight;
    }
  }
  state->owners[point] = RB_NONE;
  tally.missed += weight;
  branch_on_point(state, done + 1, tally, room);
}

/* INFINITY if no center is large enough. */
static double nearest_that_holds(const enumeration *state, uint32_t point) {
  const rb_median_instance *instance = state->instance;
  rb_distance_list sites = rb_distances_at(&instance->sites_of, point);
  for (size_t i = 0; i < sites.count && rb_spend(state->job, 2); i++) {
    if (state->seats.center_at[sites.items[i]] != RB_NONE &&
        instance->loads[sites.items[i]] >= instance->weights[point]) {
      return sites.distances[i];
    }
  }
  return INFINITY;
}

static void share_among_picks(enumeration *state) {
  const rb_median_instance *instance = state->instance;
  for (size_t i = state->count; i-- > 0;) {
    double weight = instance->weights[state->order[i].index];
    double nearest = nearest_that_holds(state, state->order[i].index);
    state->weights[i] = state->weights[i + 1] + weight;
    state->at_best[i] = state->at_best[i + 1];
    if (isinf(nearest)) {
      state->at_best[i].missed += weight;
    } else {
      state->at_best[i].sum += weight * nearest;
    }
  }
  double room = 0; /* capped, so that the sum is exact */
  for (size_t c = 0; c < state->picks.count + rb_count_fixed(instance) && rb_spend(state->job, 2);
       c++) {
    double load = instance->loads[rb_origin_of_center(instance, &state->picks, c)];
    room = rb_min(room + load, state->weights[0]);
  }
  branch_on_point(state, 0, (rb_tally){.missed = 0, .sum = 0}, room);
}

/* ---- Picks ---------------------------------------------------------------------------------- */

static void branch_on_pick(enumeration *state, uint32_t first_site) {
  const rb_median_instance *instance = state->instance;
  if (state->picks.count == instance->limits.most) {
    share_among_picks(state);
    return;
  }
  for (uint32_t site = first_site;
       site < instance->site_count && rb_has_time(state->job, state->deadline); site++) {
    for (uint32_t color = 0; color < 2; color++) {
      rb_pick pick = {.site = site, .color = color};
      if (state->picked[color] == instance->limits.quota[color] ||
          !rb_is_seat_free(&state->seats, pick)) {
        continue;
      }
      rb_take_seat(&state->seats, pick, (uint32_t)state->picks.count);
      state->picks.items[state->picks.count++] = pick;
      state->picked[color]++;
      branch_on_pick(state, site + 1);
      state->picked[color]--;
      state->picks.count--;
      rb_leave_seat(&state->seats, pick);
    }
  }
}

bool rb_enumerate(rb_job *job, const rb_median_instance *instance, uint64_t deadline,
                  rb_enumerated *found) {
  uint64_t mark = rb_mark(job);
  enumeration state = {.job = job,
                       .instance = instance,
                       .deadline = deadline,
                       .found = found,
                       .count = rb_count_points(instance)};
  state.picks.items = rb_alloc(job, instance->limits.most, sizeof *state.picks.items);
  state.rooms = rb_alloc(job, instance->origin_count, sizeof *state.rooms);
  for (uint32_t point = 0; point < state.count; point++) {
    state.order[point] = (rb_ranked){.key = -instance->weights[point], .index = point};
  }
  rb_sort_ranked(job, state.order, state.count);
  if (rb_seats_begin(job, instance, &state.picks, &state.seats)) {
    rb_copy(state.rooms, instance->loads, instance->origin_count);
    for (size_t origin = instance->site_count; origin < instance->origin_count; origin++) {
      state.seats.center_at[origin] +=
          (uint32_t)instance->limits.most; /* after the picks to come */
    }
    branch_on_pick(&state, 0);
  }
  rb_free_since(job, mark);
  return rb_has_time(job, deadline);
}
