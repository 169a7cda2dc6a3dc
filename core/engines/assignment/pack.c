#include "engines/assignment/pack.h"

/* One stage of a run. Fines are in mean distances. After each move per point, one that is due is
 * multiplied and added to, and any other falls toward the least. */
typedef struct packing_stage {
  double load_fine, miss_fine, least_fine;
  double factor, addition, fall;
  double last_heat; /* as a share of the first */
  double room_fine; /* for room that is left unused. It takes the place of the fines for unserved
                       points. */
} packing_stage;

#define MOST_FINE 1e7

static const packing_stage seeking_room = {1e3, 1e3, 1e3, 1, 50, 0.995, 0.4, 0};
static const packing_stage shortening = {1, 3, 0.05, 1.15, 0, 0.985, 0, 0};
static const packing_stage filling = {1, 0, 0.05, 1.15, 0, 0.95, 0, 2};
static const packing_stage strict = {
    1e30, MOST_FINE, 0, 1, 0, 1, 0, 0}; /* no overload, and any weight that fits */

/* The temperature while it seeks room: a few hundredths of the fine for a point of the mean weight.
 */
#define HEAT_FOR_ROOM 70

enum { CLOSED = 2, FIXED_HERE = 3 }; /* beside the colors */

typedef struct placement {
  uint32_t point, origin; /* or `nobody` */
  double distance;
} placement;

typedef struct packer {
  rb_job *job;
  const rb_median_instance *instance;
  const packing_stage *stage;
  rb_picks picks;
  uint32_t nobody;
  uint8_t *uses;      /* per origin: the color of its pick, CLOSED or FIXED_HERE */
  placement *places;  /* per point */
  double *rooms;      /* per origin; below 0 if it is overloaded */
  uint32_t *counts;   /* per origin, of its points */
  double *load_fines; /* per origin */
  double *room_fines; /* per origin */
  double *miss_fines; /* per point */
  double unit;        /* the mean distance at the start */
  double hopeless;    /* the weight of the points with an empty list */
  rb_tally tally;
  size_t overloaded;

  placement *undo; /* what the present move has changed */
  size_t undo_count;
  uint32_t *troubled; /* points that were unserved or at an overloaded center when the fines last
                         changed */
  size_t troubled_count;

  rb_tally least;
  rb_picks *best;
  uint32_t *best_owners;
} packer;

/* ---- One point ------------------------------------------------------------------------------ */

static inline double fine_for_adding(const packer *state, uint32_t origin, double weight) {
  double room = state->rooms[origin];
  return state->load_fines[origin] * (rb_max(weight - room, 0) - rb_max(-room, 0)) -
         state->room_fines[origin] * (rb_min(room, weight) - rb_min(room, 0));
}

/* Puts a point's weight on a center, or with a sign of -1 takes it off. Returns the rise in the sum
 * and the fines. */
static inline double count_placement(packer *state, placement place, double sign) {
  double weight = sign * state->instance->weights[place.point];
  if (place.origin == state->nobody) {
    state->tally.missed += weight;
    return weight * (place.distance + state->miss_fines[place.point]);
  }
  double *room = &state->rooms[place.origin];
  double rise = weight * place.distance + fine_for_adding(state, place.origin, weight);
  state->overloaded += (size_t)((*room < weight) - (*room < 0));
  *room -= weight;
  state->counts[place.origin] += (uint32_t)(int)sign;
  state->tally.sum += weight * place.distance;
  return rise;
}

static inline double place_point(packer *state, placement place) {
  placement before = state->undo[state->undo_count++] = state->places[place.point];
  state->places[place.point] = place;
  rb_spend(state->job, 22);
  return count_placement(state, before, -1) + count_placement(state, place, 1);
}

/* While everyone may yet be served, to be left out is as bad as the longest trip in its list,
 * before the fine. */
static placement nowhere_for(const packer *state, uint32_t point) {
  rb_distance_list sites = rb_distances_at(&state->instance->sites_of, point);
  return (placement){
      point, state->nobody,
      sites.count > 0 && state->stage == &shortening ? sites.distances[sites.count - 1] : 0};
}

static placement placement_at(const packer *state, uint32_t point, uint32_t origin) {
  rb_distance_list sites = rb_distances_at(&state->instance->sites_of, point);
  size_t i = 0;
  while (i < sites.count && sites.items[i] != origin) {
    i++;
  }
  rb_spend(state->job, 5 + i / 2);
  return i < sites.count ? (placement){point, origin, sites.distances[i]}
                         : nowhere_for(state, point);
}

/* The open center with the least distance and fine, for a point that is at none of them. */
static placement best_placement(const packer *state, uint32_t point) {
  rb_distance_list sites = rb_distances_at(&state->instance->sites_of, point);
  double weight = state->instance->weights[point];
  placement best = nowhere_for(state, point);
  double least = weight * (best.distance + state->miss_fines[point]);
  size_t i = 0;
  for (; i < sites.count && (weight * sites.distances[i] < least || state->stage == &filling);
       i++) {
    double cost =
        state->uses[sites.items[i]] == CLOSED
            ? INFINITY
            : weight * sites.distances[i] + fine_for_adding(state, sites.items[i], weight);
    best = cost < least ? (placement){point, sites.items[i], sites.distances[i]} : best;
    least = rb_min(least, cost);
  }
  rb_spend(state->job, 15 + 2 * i);
  return best;
}

/* ---- Moves ---------------------------------------------------------------------------------- */

/* Keeps the changes since the last call if they rise by less than some amount, and else undoes
 * them. */
static bool keep_if_bearable(packer *state, double rise, double bearable) {
  bool is_kept = rise < bearable;
  for (size_t i = state->undo_count; !is_kept && i-- > 0;) {
    state->undo_count = i;
    place_point(state, state->undo[i]);
  }
  state->undo_count = 0;
  return is_kept;
}

static uint32_t draw_point(const packer *state) {
  rb_random *random = &state->job->random;
  return state->troubled_count > 0 && rb_random_below(random, 4) == 0
             ? state->troubled[rb_random_below(random, state->troubled_count)]
             : (uint32_t)rb_random_below(random, rb_count_points(state->instance));
}

/* One of the other open centers in a point's list, the nearer the likelier. */
static placement draw_placement(const packer *state, uint32_t point) {
  rb_distance_list sites = rb_distances_at(&state->instance->sites_of, point);
  placement place = nowhere_for(state, point);
  size_t i = 0;
  for (bool goes_on = true; goes_on && i < sites.count; i++) {
    if (state->uses[sites.items[i]] != CLOSED && sites.items[i] != state->places[point].origin) {
      place = (placement){point, sites.items[i], sites.distances[i]};
      goes_on = rb_random_below(&state->job->random, 3) == 0;
    }
  }
  rb_spend(state->job, 30 + i);
  return place;
}

/* If the point's new center is then overloaded, one of the others there goes wherever is best. */
static void try_point_move(packer *state, double bearable) {
  enum { DRAWS = 4 };
  placement place = draw_placement(state, draw_point(state));
  double rise = place_point(state, place);
  rb_list near = place.origin != state->nobody && rise >= bearable && state->rooms[place.origin] < 0
                     ? rb_list_at(&state->instance->points_of.lists, place.origin)
                     : (rb_list){0};
  for (int draw = 0; draw < DRAWS && near.count > 0; draw++) {
    size_t range = draw + 1 < DRAWS
                       ? rb_min_size(2 * (size_t)state->counts[place.origin], near.count)
                       : near.count;
    uint32_t other = near.items[rb_random_below(&state->job->random, range)];
    if (other != place.point && state->places[other].origin == place.origin) {
      uint8_t use = state->uses[place.origin];
      state->uses[place.origin] = CLOSED;
      rise += place_point(state, best_placement(state, other));
      state->uses[place.origin] = use;
      break;
    }
  }
  keep_if_bearable(state, rise, bearable);
}

static bool may_take_site(const packer *state, rb_pick pick) {
  const rb_limits *limits = &state->instance->limits;
  bool is_legal = state->uses[pick.site] == CLOSED &&
                  (!limits->conflicts || limits->colors[pick.site] >> pick.color & 1);
  rb_list near =
      is_legal && limits->conflicts ? rb_conflicts_of(limits->conflicts, pick.site) : (rb_list){0};
  for (size_t i = 0; i < near.count && is_legal; i++) {
    is_legal = state->uses[near.items[i]] != !pick.color;
  }
  return is_legal;
}

/* A site near one of the center's points, or now and then near any point. */
static uint32_t draw_site(const packer *state, uint32_t from) {
  rb_random *random = &state->job->random;
  const rb_median_instance *instance = state->instance;
  rb_list own = rb_list_at(&instance->points_of.lists, from);
  bool goes_far = own.count == 0 || rb_random_below(random, 5) == 0;
  size_t range = rb_min_size(state->counts[from] / (1 + rb_random_below(random, 4)) + 2, own.count);
  rb_list sites =
      rb_list_at(&instance->sites_of.lists,
                 goes_far ? draw_point(state) : own.items[rb_random_below(random, range)]);
  double depth = rb_random_share(random);
  depth = rb_random_below(random, 2) ? depth : rb_square(rb_square(depth));
  return sites.count > 0 ? sites.items[(size_t)(depth * (double)sites.count)] : from;
}

/* The center's points go wherever is best, and those near its new site come to it if that pays. */
static void try_center_move(packer *state, double bearable) {
  const rb_median_instance *instance = state->instance;
  rb_pick *pick = &state->picks.items[rb_random_below(&state->job->random, state->picks.count)];
  uint32_t from = pick->site;
  uint32_t to = draw_site(state, from);
  if (!rb_spend(state->job, 60) || !may_take_site(state, (rb_pick){to, pick->color})) {
    return;
  }
  state->uses[from] = CLOSED;
  state->uses[to] = (uint8_t)pick->color;
  state->load_fines[to] = state->load_fines[from];
  state->room_fines[to] = state->room_fines[from];
  double rise = 0;
  rb_distance_list points = rb_distances_at(&instance->points_of, from);
  for (size_t i = 0; state->counts[from] > 0 && rb_spend(state->job, 2); i++) {
    rise += state->places[points.items[i]].origin == from
                ? place_point(state, best_placement(state, points.items[i]))
                : 0;
  }
  points = rb_distances_at(&instance->points_of, to);
  for (size_t i = 0, idle = 0;
       i < points.count && idle < 8 + state->counts[to] && rb_spend(state->job, 6); i++) {
    placement now = state->places[points.items[i]];
    double weight = instance->weights[now.point];
    double saved = now.origin == state->nobody ? weight * state->miss_fines[now.point]
                                               : -fine_for_adding(state, now.origin, -weight);
    bool pays =
        now.origin != to &&
        weight * (points.distances[i] - now.distance) + fine_for_adding(state, to, weight) < saved;
    rise += pays ? place_point(state, (placement){now.point, to, points.distances[i]}) : 0;
    idle += now.origin != to;
  }
  pick->site = keep_if_bearable(state, rise, bearable) ? to : from;
  state->uses[from] = state->uses[to] = CLOSED;
  state->uses[pick->site] = (uint8_t)pick->color;
}

/* ---- A run ---------------------------------------------------------------------------------- */

static void keep_packing(packer *state) {
  if (state->overloaded == 0 && rb_tallies_less(state->tally, state->least) &&
      rb_spend(state->job, rb_count_points(state->instance))) {
    state->least = state->tally;
    rb_copy_picks(state->best, &state->picks);
    for (size_t point = 0; point < rb_count_points(state->instance); point++) {
      state->best_owners[point] =
          state->places[point].origin == state->nobody ? RB_NONE : state->places[point].origin;
    }
  }
}

static void change_fine(const packer *state, const packing_stage *stage, bool is_due,
                        double *fine) {
  double least = stage->least_fine * state->unit;
  *fine = is_due ? rb_min(*fine * stage->factor + stage->addition * state->unit,
                          MOST_FINE * state->unit)
                 : least + (*fine - least) * stage->fall;
}

static void change_fines(packer *state, const packing_stage *stage) {
  for (size_t i = 0; i < state->picks.count + state->nobody - state->instance->site_count &&
                     rb_spend(state->job, 3);
       i++) {
    size_t origin = i < state->picks.count ? state->picks.items[i].site
                                           : i - state->picks.count + state->instance->site_count;
    change_fine(state, stage, state->rooms[origin] < 0, &state->load_fines[origin]);
    if (stage->room_fine > 0) {
      change_fine(state, stage,
                  state->rooms[origin] > 0 && state->tally.missed > state->least.missed,
                  &state->room_fines[origin]);
    }
  }
  state->troubled_count = 0;
  for (uint32_t point = 0; point < rb_count_points(state->instance) && rb_spend(state->job, 4);
       point++) {
    uint32_t origin = state->places[point].origin;
    if (stage->miss_fine > 0) {
      change_fine(state, stage, origin == state->nobody, &state->miss_fines[point]);
    }
    state->troubled[state->troubled_count] = point;
    state->troubled_count += origin == state->nobody || state->rooms[origin] < 0;
  }
}

/* Starts from the best picks and owners. */
static void start_packing(packer *state, const packing_stage *stage) {
  const rb_median_instance *instance = state->instance;
  state->stage = stage;
  state->tally = (rb_tally){0, 0};
  state->overloaded = state->troubled_count = 0;
  rb_copy_picks(&state->picks, state->best);
  for (size_t origin = 0; origin < state->nobody && rb_spend(state->job, 4); origin++) {
    state->uses[origin] = origin < instance->site_count ? CLOSED : FIXED_HERE;
    state->rooms[origin] = instance->loads[origin];
    state->counts[origin] = 0;
    state->load_fines[origin] = state->unit * stage->load_fine;
    state->room_fines[origin] = state->unit * stage->room_fine;
  }
  for (size_t i = 0; i < state->picks.count; i++) {
    state->uses[state->picks.items[i].site] = (uint8_t)state->picks.items[i].color;
  }
  for (uint32_t point = 0; point < rb_count_points(instance) && rb_ok(state->job); point++) {
    uint32_t owner = state->best_owners[point];
    bool fits =
        stage != &strict || owner == RB_NONE || state->rooms[owner] >= instance->weights[point];
    state->miss_fines[point] =
        (state->unit + (stage == &strict ? instance->longest : 0)) * stage->miss_fine;
    state->places[point] = placement_at(state, point, fits ? owner : RB_NONE);
    count_placement(state, state->places[point], 1);
  }
  keep_packing(state);
}

/* Near its end no fine falls, so that the last state is likely to be without overload. If none was,
 * the last one is left for the next stage all the same. */
static void anneal_packing(packer *state, const packing_stage *stage, double temperature,
                           uint64_t work) {
  enum { FEW_POINTS_TO_COPY = 1000 };
  rb_job *job = state->job;
  size_t count = rb_count_points(state->instance);
  size_t centers = state->best->count;
  packing_stage now = *stage;
  start_packing(state, stage);
  for (uint64_t end = rb_deadline_in(job, work);
       rb_has_time(job, end) &&
       (stage != &seeking_room || state->least.missed > state->hopeless);) {
    double left = (double)rb_work_left(job, end) / (double)work;
    for (size_t step = 0; step < count && rb_has_time(job, end); step++) {
      double bearable = temperature * (stage->last_heat + (1 - stage->last_heat) * left * left) *
                        rb_random_exponential(&job->random);
      (rb_random_below(&job->random, count + 2 * centers) < centers
           ? try_center_move
           : try_point_move)(state, bearable);
      if (count <= FEW_POINTS_TO_COPY) {
        keep_packing(state);
      }
    }
    keep_packing(state);
    now.fall = left > 0.15 ? stage->fall : 1;
    if (stage != &strict) {
      change_fines(state, &now);
    }
  }
  if (isinf(state->least.sum)) {
    state->overloaded = 0;
    keep_packing(state);
    state->least = (rb_tally){INFINITY, INFINITY};
  }
}

static void sort_by_distance(rb_job *job, const rb_distance_lists *instance, rb_ranked *scratch) {
  for (size_t index = 0; index < instance->lists.count && rb_ok(job); index++) {
    size_t first = instance->lists.starts[index];
    size_t count = rb_list_size(&instance->lists, index);
    for (size_t i = 0; i < count; i++) {
      scratch[i] = (rb_ranked){instance->distances[first + i], instance->lists.items[first + i]};
    }
    rb_sort_ranked(job, scratch, count);
    for (size_t i = 0; i < count && rb_spend(job, 3); i++) {
      instance->distances[first + i] = scratch[i].key;
      instance->lists.items[first + i] = scratch[i].index;
    }
  }
}

static double most_room(const rb_median_instance *instance) {
  double largest = 0;
  double fixed = 0;
  for (size_t origin = 0; origin < rb_count_origins(instance); origin++) {
    largest = rb_max(largest, origin < instance->site_count ? instance->loads[origin] : 0);
    fixed += origin < instance->site_count ? 0 : instance->loads[origin];
  }
  return fixed + largest * (double)instance->limits.most;
}

void rb_pack_points(rb_job *job, rb_median_instance *instance, rb_packing_run how, rb_picks *picks,
                    uint32_t *owners) {
  uint64_t mark = rb_mark(job);
  size_t points = rb_count_points(instance);
  size_t origins = rb_count_origins(instance);
  packer state = {job,
                  instance,
                  &shortening,
                  {0, rb_alloc(job, picks->count, sizeof(rb_pick))},
                  (uint32_t)origins,
                  .least = {INFINITY, INFINITY},
                  .best = picks};
  state.best_owners = owners;
  state.uses = rb_alloc(job, origins, sizeof *state.uses);
  state.rooms = rb_alloc(job, origins, sizeof *state.rooms);
  state.counts = rb_alloc(job, origins, sizeof *state.counts);
  state.load_fines = rb_alloc(job, origins, sizeof *state.load_fines);
  state.room_fines = rb_alloc(job, origins, sizeof *state.room_fines);
  state.places = rb_alloc(job, points, sizeof *state.places);
  state.miss_fines = rb_alloc(job, points, sizeof *state.miss_fines);
  state.undo = rb_alloc(job, 2 * points + 2, sizeof *state.undo);
  state.troubled = rb_alloc(job, points, sizeof *state.troubled);
  rb_ranked *scratch = rb_alloc(job, rb_max_size(points, origins), sizeof *scratch);
  sort_by_distance(job, &instance->sites_of, scratch);
  sort_by_distance(job, &instance->points_of, scratch);
  double total = 0;
  double sum = 0;
  for (uint32_t point = 0; point < points && rb_ok(job); point++) {
    total += instance->weights[point];
    sum += instance->weights[point] * placement_at(&state, point, owners[point]).distance;
    state.hopeless +=
        rb_list_size(&instance->sites_of.lists, point) == 0 ? instance->weights[point] : 0;
  }
  state.unit = sum > 0 ? sum / total : instance->longest > 0 ? instance->longest / 10 : 1;
  double part = state.unit * total / (double)points;
  uint64_t end = rb_deadline_in(job, how.work);
  if (how.heat == 0 && rb_ok(job)) {
    start_packing(&state, &strict); /* so that there is a best state, however short the run */
  }
  bool lacks_room = rb_ok(job) && most_room(instance) < total - state.hopeless;
  if (how.seeks_room && rb_ok(job)) {
    anneal_packing(&state, &seeking_room, HEAT_FOR_ROOM * part,
                   how.work / 4 * (lacks_room ? 1 : 3));
  }
  lacks_room |= how.seeks_room && state.least.missed > state.hopeless;
  if (rb_ok(job)) {
    anneal_packing(&state, lacks_room ? &filling : &shortening, how.heat * part,
                   rb_work_left(job, end));
  }
  if (rb_ok(job)) {
    anneal_packing(&state, &strict, 0, how.work / 16);
  }
  rb_free_since(job, mark);
}
