#include "engines/assignment/relocate.h"

#include "engines/assignment/knapsack.h"
#include "engines/assignment/seats.h"
#include "engines/assignment/transport.h"

/* A point that finds no room in its list is taken to go so many times as far as that reaches. A
 * site just beyond the list is taken as a little farther. */
#define OVERFLOW_STRETCH 3.0
#define UNLISTED_STRETCH 1.2

/* A larger site is worth the surcharge on this share of its further room, since the surcharge falls
 * as the room is used. */
#define WORTH_OF_MORE_ROOM 0.5

/* A descent ends after so many steps, or once the sum is above the one to beat by more than so many
 * times what the last step gained. */
enum { MOST_DESCENT_STEPS = 12 };
#define HOPE_IN_DESCENT 2.0

/* The temperature at the start, as a share of a center's mean sum. */
#define RELOCATION_HEAT 0.03

/* A kick scores so many sites anew for each center that it opens. Each is the best of up to so many
 * by its last score. All are scored anew after so many kicks. */
enum { SITES_SCORED_PER_OPENING = 6, MOST_SITES_DRAWN = 16, KICKS_BETWEEN_SCORINGS = 16 };

/* A kick moves more centers after one that has gained, up to this part of them, and by chance one
 * more. Each is the best of up to a share of them, and may be held to the sites near its points. */
enum { CENTERS_PER_KICKED = 8 };
#define CHANCE_OF_ONE_MORE 0.25
#define MOST_CENTERS_DRAWN 0.3
#define CHANCE_OF_NEAR_SITE 0.33

/* A center with no new points is not looked at again if its loss is the same within this share. */
#define SAME_LOSS_WITHIN 0.02

/* Picks, and their transportation problem. */
typedef struct placed_picks {
  rb_picks picks;
  rb_transport transport;
  double *paid;   /* per point */
  double *second; /* what it would pay without its center */
  double *losses; /* per center, the rise in the sum if it closed and no surcharge changed */
} placed_picks;

typedef struct relocator {
  rb_job *job;
  const rb_median_instance *instance;
  rb_relocating how;
  size_t center_count;
  double *elsewhere; /* per point */
  rb_knapsack knapsack;
  double *scores; /* per site, perhaps stale */
  double *gains;  /* scratch per origin, all zeros */
  placed_picks current, trial;
} relocator;

/* ---- The transportation problem ------------------------------------------------------------- */

static void begin_relocation(const relocator *state, placed_picks *made) {
  rb_job *job = state->job;
  size_t count = rb_count_points(state->instance);
  made->picks.items = rb_alloc(job, state->center_count, sizeof *made->picks.items);
  made->transport = (rb_transport){.surcharges = rb_alloc(job, state->center_count, sizeof(double)),
                                   .elsewhere = state->elsewhere,
                                   .owners = rb_alloc(job, count, sizeof(uint32_t))};
  made->paid = rb_alloc(job, count, sizeof *made->paid);
  made->second = rb_alloc(job, count, sizeof *made->second);
  made->losses = rb_alloc(job, state->center_count, sizeof *made->losses);
}

/* The instance whose origins are the centers. */
static bool list_centers(const relocator *state, const rb_picks *picks, rb_median_instance *open) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  double *loads = rb_alloc(job, state->center_count, sizeof *loads);
  *open = (rb_median_instance){
      .origin_count = state->center_count, .weights = instance->weights, .loads = loads};
  rb_distances_begin(job, state->center_count, &open->points_of);
  for (size_t center = 0; center < state->center_count && rb_ok(job); center++) {
    uint32_t origin = rb_origin_of_center(instance, picks, center);
    loads[center] = instance->loads[origin];
    rb_add_distances(job, &open->points_of, rb_distances_at(&instance->points_of, origin));
  }
  return rb_transpose_distances(job, &open->points_of, rb_count_points(instance), &open->sites_of);
}

static void read_duals(const relocator *state, const rb_median_instance *open, placed_picks *at) {
  const double *surcharges = at->transport.surcharges;
  rb_fill(state->job, at->losses, NULL, state->center_count * sizeof *at->losses);
  for (size_t point = 0; point < rb_count_points(open) && rb_ok(state->job); point++) {
    rb_distance_list centers = rb_distances_at(&open->sites_of, point);
    uint32_t owner = at->transport.owners[point];
    double own_distance = 0;
    at->paid[point] = at->second[point] = state->elsewhere[point];
    for (size_t i = 0; i < centers.count; i++) {
      double paid = centers.distances[i] + surcharges[centers.items[i]];
      if (centers.items[i] == owner) {
        own_distance = centers.distances[i];
        at->paid[point] = paid;
      } else {
        at->second[point] = rb_min(at->second[point], paid);
      }
    }
    if (owner != RB_NONE) {
      at->losses[owner] += open->weights[point] * (at->second[point] - own_distance);
    }
    rb_spend(state->job, 10 + 2 * centers.count);
  }
}

static bool solve_relocation(const relocator *state, placed_picks *at) {
  uint64_t mark = rb_mark(state->job);
  rb_median_instance open;
  if (list_centers(state, &at->picks, &open) &&
      rb_solve_transport(state->job, &open, &at->transport)) {
    read_duals(state, &open, at);
  }
  rb_free_since(state->job, mark);
  return rb_ok(state->job);
}

/* ---- Descent -------------------------------------------------------------------------------- */

/* Writes in `gains` how much nearer each origin is to some points than the ends of their lists.
 * Returns their weight. */
static double tally_gains(const relocator *state, rb_list members) {
  const rb_median_instance *instance = state->instance;
  double total = 0;
  for (size_t m = 0; m < members.count && rb_ok(state->job); m++) {
    uint32_t point = members.items[m];
    rb_distance_list sites = rb_distances_at(&instance->sites_of, point);
    double weight = instance->weights[point];
    double far = rb_min(UNLISTED_STRETCH * instance->beyond[point], state->elsewhere[point]);
    for (size_t i = 0; i < sites.count; i++) {
      state->gains[sites.items[i]] += weight * (far - sites.distances[i]);
    }
    total += weight;
    rb_spend(state->job, 10 + sites.count);
  }
  return total;
}

static uint32_t best_site_for(const relocator *state, const rb_seats *seats, rb_pick pick,
                              double surcharge, rb_list members) {
  const rb_median_instance *instance = state->instance;
  const double *loads = instance->loads;
  double needed = rb_min(tally_gains(state, members), loads[pick.site]);
  double own_load = loads[pick.site];
  double most = state->gains[pick.site];
  uint32_t best = pick.site;
  for (size_t m = 0; m < members.count && rb_ok(state->job); m++) {
    rb_list sites = rb_list_at(&instance->sites_of.lists, members.items[m]);
    for (size_t i = 0; i < sites.count; i++) {
      uint32_t site = sites.items[i];
      if (state->gains[site] == 0) {
        continue; /* it has been seen */
      }
      double more_room = rb_clamp(loads[site] - own_load, 0, own_load);
      double worth = state->gains[site] + WORTH_OF_MORE_ROOM * surcharge * more_room;
      state->gains[site] = 0;
      if (worth > most && loads[site] >= needed &&
          rb_is_seat_free(seats, (rb_pick){.site = site, .color = pick.color})) {
        most = worth;
        best = site;
      }
    }
    rb_spend(state->job, 10 + sites.count);
  }
  return best;
}

static bool list_members(const relocator *state, const placed_picks *at, rb_lists *members) {
  rb_job *job = state->job;
  size_t count = rb_count_points(state->instance);
  rb_lists owner_of = {.count = count, .starts = rb_sequence(job, count + 1)};
  owner_of.items = rb_alloc(job, count, sizeof *owner_of.items);
  for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
    uint32_t owner = at->transport.owners[point];
    owner_of.items[point] = owner == RB_NONE ? (uint32_t)state->center_count : owner;
  }
  return rb_ok(job) && rb_transpose(job, &owner_of, state->center_count + 1, members);
}

/* Whether a center has nearly the points that it has in the current picks, where it stands well. */
static bool is_as_it_was(const relocator *state, uint32_t center, rb_list members) {
  size_t newcomers = 0;
  for (size_t m = 0; m < members.count; m++) {
    newcomers += state->current.transport.owners[members.items[m]] != center;
  }
  double loss = state->current.losses[center];
  return newcomers == 0 && fabs(state->trial.losses[center] - loss) <= SAME_LOSS_WITHIN * loss;
}

/* Returns whether any center has moved. */
static bool recenter_trial(relocator *state, bool looks_at_all) {
  placed_picks *trial = &state->trial;
  uint64_t mark = rb_mark(state->job);
  bool has_moved = false;
  rb_lists members;
  rb_seats seats;
  if (!list_members(state, trial, &members)) {
    return false;
  }
  rb_seats_begin(state->job, state->instance, &trial->picks, &seats);
  for (uint32_t center = 0; center < trial->picks.count && rb_ok(state->job); center++) {
    rb_pick *pick = &trial->picks.items[center];
    rb_list own = rb_list_at(&members, center);
    if (!looks_at_all && is_as_it_was(state, center, own)) {
      continue;
    }
    uint32_t site = best_site_for(state, &seats, *pick, trial->transport.surcharges[center], own);
    if (site != pick->site) {
      rb_leave_seat(&seats, *pick);
      pick->site = site;
      rb_take_seat(&seats, *pick, center);
      has_moved = true;
    }
  }
  rb_free_since(state->job, mark);
  return has_moved;
}

/* Returns whether the trial ends with a sum below some goal. */
static bool descend_trial(relocator *state, double goal, bool looks_at_all) {
  const rb_transport *transport = &state->trial.transport;
  solve_relocation(state, &state->trial);
  for (int step = 0; step < MOST_DESCENT_STEPS && rb_has_time(state->job, state->how.deadline) &&
                     recenter_trial(state, looks_at_all);
       step++) {
    double before = transport->sum;
    solve_relocation(state, &state->trial);
    double gain = before - transport->sum;
    if (gain <= 0 || transport->sum - HOPE_IN_DESCENT * gain > goal) {
      break;
    }
  }
  return rb_ok(state->job) && transport->sum < goal;
}

/* ---- Kicks ---------------------------------------------------------------------------------- */

static rb_site_score score_at(const relocator *state, uint32_t site, const double *multipliers) {
  const rb_median_instance *instance = state->instance;
  return rb_score_site(&state->knapsack, rb_distances_at(&instance->points_of, site),
                       instance->weights, multipliers, instance->loads[site]);
}

/* The best of a few, by their losses. */
static uint32_t draw_center_to_close(const relocator *state) {
  rb_random *random = &state->job->random;
  size_t count = state->current.picks.count;
  size_t best = rb_random_below(random, count);
  double greed = rb_square(rb_random_share(random));
  for (size_t draws = (size_t)(greed * MOST_CENTERS_DRAWN * (double)count);
       draws > 0 && rb_spend(state->job, 6); draws--) {
    size_t center = rb_random_below(random, count);
    if (state->current.losses[center] < state->current.losses[best]) {
      best = center;
    }
  }
  return (uint32_t)best;
}

/* The best of a few free ones by their last scores, from a list or if that is empty from all.
 * RB_NONE if it meets none. */
static uint32_t draw_site_to_open(const relocator *state, const rb_seats *seats, uint32_t color,
                                  rb_list near) {
  rb_random *random = &state->job->random;
  size_t site_count = state->instance->site_count;
  uint32_t best = RB_NONE;
  for (size_t draws = 1 + rb_random_below(random, MOST_SITES_DRAWN);
       draws > 0 && rb_spend(state->job, 10); draws--) {
    uint32_t site = near.count > 0 ? near.items[rb_random_below(random, near.count)]
                                   : (uint32_t)rb_random_below(random, site_count);
    if (rb_is_seat_free(seats, (rb_pick){.site = site, .color = color}) &&
        (best == RB_NONE || state->scores[site] > state->scores[best])) {
      best = site;
    }
  }
  return best;
}

/* Moves one center of the trial, and updates what the points would pay. */
static void kick_center(relocator *state, const rb_seats *seats, uint32_t center, double *paid) {
  const rb_median_instance *instance = state->instance;
  rb_random *random = &state->job->random;
  rb_pick *pick = &state->trial.picks.items[center];
  rb_list points = rb_list_at(&instance->points_of.lists, pick->site);
  for (size_t i = 0; i < points.count && rb_spend(state->job, 2); i++) {
    if (state->current.transport.owners[points.items[i]] == center) {
      paid[points.items[i]] = state->current.second[points.items[i]];
    }
  }
  rb_list near = {.count = 0};
  if (points.count > 0 && rb_by_chance(random, CHANCE_OF_NEAR_SITE)) {
    near =
        rb_list_at(&instance->sites_of.lists, points.items[rb_random_below(random, points.count)]);
  }
  uint32_t best = RB_NONE;
  rb_site_score most = {.score = -1};
  for (int draws = 0; draws < SITES_SCORED_PER_OPENING; draws++) {
    uint32_t site = draw_site_to_open(state, seats, pick->color, near);
    rb_site_score scored = site == RB_NONE ? most : score_at(state, site, paid);
    if (scored.score > most.score) {
      most = scored;
      best = site;
    }
  }
  if (best == RB_NONE) {
    return;
  }
  rb_leave_seat(seats, *pick);
  pick->site = best;
  rb_take_seat(seats, *pick, center);
  state->trial.transport.surcharges[center] = most.surcharge;
  rb_distance_list gainers = rb_distances_at(&instance->points_of, best);
  for (size_t i = 0; i < gainers.count && rb_spend(state->job, 2); i++) {
    paid[gainers.items[i]] = rb_min(paid[gainers.items[i]], gainers.distances[i] + most.surcharge);
  }
}

static void kick_trial(relocator *state, size_t kicked) {
  rb_job *job = state->job;
  placed_picks *trial = &state->trial;
  uint64_t mark = rb_mark(job);
  rb_copy_picks(&trial->picks, &state->current.picks);
  rb_copy(trial->transport.surcharges, state->current.transport.surcharges, state->center_count);
  rb_copy(trial->paid, state->current.paid, rb_count_points(state->instance));
  rb_seats seats;
  rb_seats_begin(job, state->instance, &trial->picks, &seats);
  for (size_t done = 0; done < kicked && rb_ok(job); done++) {
    uint32_t center = draw_center_to_close(state);
    if (trial->picks.items[center].site == state->current.picks.items[center].site) {
      kick_center(state, &seats, center, trial->paid);
    }
  }
  rb_free_since(job, mark);
}

/* ---- A run ---------------------------------------------------------------------------------- */

static bool begin_relocator(relocator *state, const rb_picks *picks) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  size_t count = rb_count_points(instance);
  state->center_count = picks->count + rb_count_fixed(instance);
  state->elsewhere = rb_alloc(job, count, sizeof *state->elsewhere);
  state->scores = rb_alloc(job, instance->site_count, sizeof *state->scores);
  state->gains = rb_alloc_zeros(job, instance->origin_count, sizeof *state->gains);
  begin_relocation(state, &state->current);
  begin_relocation(state, &state->trial);

  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    double beyond = state->how.is_strict ? INFINITY : OVERFLOW_STRETCH * instance->beyond[point];
    state->elsewhere[point] = rb_min(beyond, state->how.unserved_cost);
  }
  if (!rb_knapsack_begin(job, count, &state->knapsack)) {
    return false;
  }
  rb_copy_picks(&state->trial.picks, picks);
  rb_copy(state->trial.transport.surcharges, state->how.surcharges, state->center_count);
  return true;
}

/* Makes the trial current, and writes it out if it is the best so far. */
static void adopt_trial(relocator *state, double *least, rb_picks *best) {
  placed_picks former = state->current;
  state->current = state->trial;
  state->trial = former;
  if (state->current.transport.sum < *least) {
    *least = state->current.transport.sum;
    rb_copy_picks(best, &state->current.picks);
    rb_copy(state->how.surcharges, state->current.transport.surcharges, state->center_count);
  }
}

/* The part of the sum that is distance, and no cost of going unserved. */
static double sum_of_trips(const relocator *state) {
  double sum = 0;
  for (size_t point = 0; point < rb_count_points(state->instance) && rb_spend(state->job, 2);
       point++) {
    uint32_t owner = state->current.transport.owners[point];
    if (owner != RB_NONE) {
      sum += state->instance->weights[point] *
             (state->current.paid[point] - state->current.transport.surcharges[owner]);
    }
  }
  return sum;
}

void rb_relocate(rb_job *job, const rb_median_instance *instance, rb_relocating how,
                 rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  relocator state = {.job = job, .instance = instance, .how = how};
  double least = INFINITY;
  if (!begin_relocator(&state, picks) || !descend_trial(&state, INFINITY, true)) {
    rb_free_since(job, mark);
    return;
  }
  adopt_trial(&state, &least, picks);
  double work = (double)rb_work_left(job, how.deadline);
  size_t most_kicked = 2 + picks->count / CENTERS_PER_KICKED;
  size_t kicked = 1;
  for (int kicks = 0; rb_has_time(job, how.deadline); kicks++) {
    for (uint32_t site = 0; kicks % KICKS_BETWEEN_SCORINGS == 0 && site < instance->site_count;
         site++) {
      state.scores[site] = score_at(&state, site, state.current.paid).score;
    }
    double left = (double)rb_work_left(job, how.deadline) / work;
    double temperature = RELOCATION_HEAT * left * sum_of_trips(&state) / (double)state.center_count;
    double before = state.current.transport.sum;
    kick_trial(&state, kicked + rb_by_chance(&job->random, CHANCE_OF_ONE_MORE));
    if (descend_trial(&state, before + temperature * rb_random_exponential(&job->random), false)) {
      adopt_trial(&state, &least, picks);
    }
    bool has_gained = state.current.transport.sum < before - temperature;
    kicked = has_gained ? rb_min_size(2 * kicked, most_kicked) : (kicked + 1) / 2;
  }
  rb_free_since(job, mark);
}
