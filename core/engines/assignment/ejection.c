#include "engines/assignment/ejection.h"

#include "engines/assignment/recenter.h"
#include "engines/assignment/reinsert.h"

/* A run goes in stages. After each the temperature falls, to a twentieth in all. The penalty starts
 * at the longest distance, so that a point may step out to let others pass, and ends far above it.
 */
enum { STAGES = 100 };
#define COOLING 0.97
#define PENALTY_GROWTH 1.1

/* Parts of the work: to see whether shortening finds room by itself, and then to seek it. */
enum { PART_BEFORE_SEEKING = 8, PART_FOR_SEEKING = 2 };

/* While it seeks room, the penalty is so many longest distances, which drowns the distances. The
 * temperature is a share of that for a point of the mean weight. An unserved point's penalty rises
 * by a share of it each time that the point is drawn, and keeps a share of that rise after each
 * stage. */
#define PENALTY_FOR_ROOM 1e4
#define HEAT_FOR_ROOM 0.02
#define PENALTY_RISE 0.005
#define PENALTY_RISE_KEPT 0.7

/* The most pushes in a trial. For room, many short chains do better than few long ones. */
enum { MOST_PUSHES_TO_SHORTEN = 5, MOST_PUSHES_FOR_ROOM = 2 };

/* The chance that a trial moves a center. To shorten, that is rarer among clusters of more than a
 * few points, where it seldom succeeds. The center is as a rule one near its new site. */
#define RELOCATION_CHANCE 0.3
#define FEW_POINTS_TO_RELOCATE 4.0
#define CHANCE_OF_FAR_CENTER 0.1

/* The chance of each further point that makes way for a chain, of going on to the next center of a
 * list, and of starting from an unserved point. */
#define CHANCE_TO_MAKE_WAY 0.4
#define CHANCE_OF_NEXT_CENTER 0.6
#define CHANCE_OF_UNSERVED_SEED 0.5

/* To shorten, a new site is as a rule from this share at the head of a point's list. */
#define HEAD_OF_LIST 0.2
#define CHANCE_OF_WHOLE_LIST 0.3

/* A cluster of up to so many points is recentered after any change, and a trial recenters at most
 * so many. */
#define SMALL_CLUSTER 8.0
enum { MOST_RECENTERED = 16 };

typedef enum ejection_aim { SHORTEN, SEEK_ROOM } ejection_aim;

typedef struct ejector {
  rb_job *job;
  rb_random *random;
  const rb_median_instance *instance;
  ejection_aim aim;
  rb_clusters clusters;
  rb_reinsertion reinsertion;
  rb_recentering recentering;
  double points_per_center;
  double usual_penalty;

  rb_tally least;
  rb_picks *best_picks;
  const rb_assignment *best;
} ejector;

/* ---- Draws ---------------------------------------------------------------------------------- */

/* The point that a trial starts from. */
static uint32_t draw_seed(ejector *state) {
  rb_cluster *unserved = &state->clusters.centers[state->clusters.nobody];
  if (unserved->count == 0 || !rb_by_chance(state->random, CHANCE_OF_UNSERVED_SEED)) {
    return (uint32_t)rb_random_below(state->random, rb_count_points(state->instance));
  }
  uint32_t point = unserved->first;
  unserved->first = state->clusters.points[point].next;
  if (state->aim == SEEK_ROOM) {
    state->reinsertion.penalties[point] += PENALTY_RISE * state->usual_penalty;
  }
  return point;
}

/* One of the origins of a point's list, or RB_NONE if it has none. To shorten, the earlier are far
 * the likelier. */
static uint32_t draw_origin_near(const ejector *state, uint32_t point) {
  rb_list sites = rb_list_at(&state->instance->sites_of.lists, point);
  double depth = rb_random_share(state->random);
  if (state->aim == SHORTEN) {
    depth *= depth * depth * (rb_by_chance(state->random, CHANCE_OF_WHOLE_LIST) ? 1 : HEAD_OF_LIST);
  }
  return sites.count > 0 ? sites.items[(size_t)(depth * (double)sites.count)] : RB_NONE;
}

/* The first center in a point's list, or one of the next. RB_NONE if there is none. */
static uint32_t draw_center_near(const ejector *state, uint32_t point) {
  rb_list sites = rb_list_at(&state->instance->sites_of.lists, point);
  uint32_t drawn = RB_NONE;
  for (size_t i = 0; i < sites.count && rb_spend(state->job, 1); i++) {
    uint32_t center = state->clusters.seats.center_at[sites.items[i]];
    if (center != RB_NONE) {
      drawn = center;
      if (!rb_by_chance(state->random, CHANCE_OF_NEXT_CENTER)) {
        break;
      }
    }
  }
  return drawn;
}

/* ---- The start of a trial ------------------------------------------------------------------- */

/* Sends a point to another center, perhaps after taking out some from the centers near it. */
static void start_chain(ejector *state, uint32_t seed) {
  rb_clusters *clusters = &state->clusters;
  uint32_t owner = clusters->points[seed].owner;
  rb_take_out(clusters, seed);
  while (rb_by_chance(state->random, CHANCE_TO_MAKE_WAY)) {
    uint32_t center = draw_center_near(state, seed);
    if (center != RB_NONE && clusters->centers[center].count > 0) {
      rb_make_wait(&state->reinsertion, clusters->centers[center].first);
    }
  }
  rb_find_a_place(&state->reinsertion, seed, owner);
}

/* The center lets go of its points, and takes the nearest that gain by it, as far as it has room.
 */
static void reopen_center(ejector *state, uint32_t center, uint32_t site) {
  enum { POINTS_SEEN_BESIDES = 4 }; /* twice its share */
  rb_clusters *clusters = &state->clusters;
  const rb_cluster *cluster = &clusters->centers[center];
  while (cluster->count > 0) {
    rb_make_wait(&state->reinsertion, cluster->first);
  }
  rb_move_center(clusters, center, site);
  rb_distance_list points = rb_distances_at(&state->instance->points_of, site);
  size_t count =
      rb_min_size(points.count, (size_t)(2 * state->points_per_center) + POINTS_SEEN_BESIDES);
  for (size_t i = 0; i < count && rb_spend(state->job, 4); i++) {
    const rb_cluster_member *member = &clusters->points[points.items[i]];
    bool gains = member->owner == clusters->nobody || points.distances[i] < member->distance;
    if (member->owner != RB_NONE && gains && member->weight <= cluster->room) {
      rb_take_out(clusters, points.items[i]);
      rb_put_in(clusters, points.items[i], center, points.distances[i]);
    }
  }
}

/* The center keeps those of its points that the new site can serve. That upsets a tight packing far
 * less. */
static void shift_center(ejector *state, uint32_t center, uint32_t site) {
  rb_clusters *clusters = &state->clusters;
  const rb_cluster *cluster = &clusters->centers[center];
  rb_move_center(clusters, center, site);
  for (uint32_t left = cluster->count; left > 0; left--) {
    uint32_t point = cluster->first;
    rb_distance_list sites = rb_distances_at(&state->instance->sites_of, point);
    double distance = rb_distance_in(state->job, sites, site);
    if (distance < INFINITY) {
      rb_take_out(clusters, point);
      rb_put_in(clusters, point, center, distance);
    } else {
      rb_make_wait(&state->reinsertion, point);
    }
  }
  rb_make_room(&state->reinsertion, center);
}

/* Moves a center to a site near a point. False if those that it draws do not allow that. */
static bool start_relocation(ejector *state, uint32_t seed) {
  rb_clusters *clusters = &state->clusters;
  uint32_t center = draw_center_near(state, seed);
  bool is_far = rb_by_chance(state->random, CHANCE_OF_FAR_CENTER) || center == RB_NONE;
  if (is_far) {
    center = (uint32_t)rb_random_below(state->random, clusters->movable);
  }
  rb_pick pick = {.site = draw_origin_near(state, seed),
                  .color = clusters->centers[center].pick.color};
  if (center >= clusters->movable || pick.site == RB_NONE ||
      !rb_is_seat_free(&clusters->seats, pick)) {
    return false;
  }
  if (state->aim == SHORTEN || is_far) {
    reopen_center(state, center, pick.site);
  } else {
    shift_center(state, center, pick.site);
  }
  if (clusters->points[seed].owner == clusters->nobody) {
    rb_make_wait(&state->reinsertion, seed);
  }
  return true;
}

/* ---- The end of a trial --------------------------------------------------------------------- */

static double rise_of_trial(const ejector *state) {
  const rb_clusters *clusters = &state->clusters;
  double rise = clusters->sum - clusters->former_sum;
  for (size_t i = 0; i < clusters->former_place_count; i++) {
    rb_former_place former = clusters->former_places[i];
    const rb_cluster_member *member = &clusters->points[former.point];
    bool is_unserved = member->owner == clusters->nobody;
    if (is_unserved != (former.owner == clusters->nobody)) {
      double penalty = member->weight * state->reinsertion.penalties[former.point];
      rise += is_unserved ? penalty : -penalty;
    }
  }
  return rise;
}

/* Returns the new count. */
static size_t list_once(uint32_t *centers, size_t count, uint32_t center) {
  for (size_t i = 0; i < count; i++) {
    if (centers[i] == center) {
      return count;
    }
  }
  centers[count] = center;
  return count + 1;
}

/* A large cluster is costly to recenter, and one point more or less seldom moves it. */
static void recenter_the_changed(ejector *state) {
  rb_clusters *clusters = &state->clusters;
  uint32_t changed[MOST_RECENTERED + 1];
  size_t count = 0;
  for (size_t i = 0; i < clusters->former_place_count && count < MOST_RECENTERED; i++) {
    rb_former_place former = clusters->former_places[i];
    uint32_t owner = clusters->points[former.point].owner;
    if (owner != former.owner) {
      count = list_once(changed, count, owner);
      count = list_once(changed, count, former.owner);
    }
  }
  bool has_moved_center = clusters->former_seat_count > 0;
  for (size_t i = 0; i < count; i++) {
    size_t size = changed[i] < clusters->movable ? clusters->centers[changed[i]].count : 0;
    if (size > 0 && (has_moved_center ||
                     rb_by_chance(state->random, rb_square(SMALL_CLUSTER / (double)size)))) {
      rb_recenter(clusters, &state->recentering, changed[i]);
    }
  }
}

/* Keeps the trial if it rises by less than some amount. Recentering is tried only if it might get
 * it there, by a point's mean part of the sum times the root of the points that have moved. */
static void finish_trial(ejector *state, double bearable) {
  rb_clusters *clusters = &state->clusters;
  rb_place_the_waiting(&state->reinsertion);
  double mean = clusters->former_sum / (double)rb_count_points(state->instance);
  double hope = mean * sqrt((double)clusters->former_place_count);
  if (state->aim == SHORTEN && clusters->movable > 0 && rise_of_trial(state) < bearable + hope) {
    recenter_the_changed(state);
  }
  if (rise_of_trial(state) > bearable) {
    rb_undo_trial(clusters);
    return;
  }
  rb_keep_trial(clusters);
  rb_tally tally = rb_tally_of_clusters(clusters);
  if (rb_tallies_less(tally, state->least) && rb_ok(state->job)) {
    state->least = tally;
    rb_save_clusters(clusters, state->best_picks, state->best);
  }
}

static void make_trial(ejector *state, double temperature) {
  uint32_t seed = draw_seed(state);
  size_t most_pushes = MOST_PUSHES_FOR_ROOM;
  double relocation_chance = state->clusters.movable > 0 ? RELOCATION_CHANCE : 0;
  if (state->aim == SHORTEN) {
    most_pushes = MOST_PUSHES_TO_SHORTEN;
    relocation_chance *= rb_min(FEW_POINTS_TO_RELOCATE / state->points_per_center, 1);
  }
  state->reinsertion.pushes_left = 1 + rb_random_below(state->random, most_pushes);
  if (!rb_by_chance(state->random, relocation_chance)) {
    start_chain(state, seed);
  } else if (!start_relocation(state, seed)) {
    return;
  }
  finish_trial(state, temperature * rb_random_exponential(state->random));
}

/* ---- Runs ----------------------------------------------------------------------------------- */

/* Sets the usual penalty. Each point keeps a share of what its own has risen by. */
static void set_penalties(ejector *state, double usual, double rise_kept) {
  double *penalties = state->reinsertion.penalties;
  for (size_t point = 0; point < rb_count_points(state->instance) && rb_spend(state->job, 1);
       point++) {
    double rise = rise_kept > 0 ? penalties[point] - state->usual_penalty : 0;
    penalties[point] = usual + rise_kept * rise;
  }
  state->usual_penalty = usual;
}

/* From the best so far. */
static bool begin_run(ejector *state, const double *surcharges) {
  rb_job *job = state->job;
  if (!rb_recentering_begin(job, state->instance, &state->recentering) ||
      !rb_clusters_begin(job, state->instance, state->best_picks, state->best, &state->clusters) ||
      !rb_reinsertion_begin(&state->clusters, surcharges, &state->reinsertion)) {
    return false;
  }
  state->least = rb_tally_of_clusters(&state->clusters);
  state->points_per_center = (double)rb_count_points(state->instance) / state->clusters.nobody;
  return true;
}

static void run_stage(ejector *state, uint64_t work, double temperature) {
  uint64_t end = rb_deadline_in(state->job, work);
  while (rb_has_time(state->job, end) && rb_spend(state->job, 50)) {
    make_trial(state, temperature);
  }
}

/* The penalty starts at so many longest distances. */
static void shorten_trips(ejector *state, rb_ejecting how, uint64_t work, double first_penalty) {
  uint64_t mark = rb_mark(state->job);
  double temperature = how.heat;
  double penalty = first_penalty * rb_unit_of_penalty(state->instance);
  state->aim = SHORTEN;
  begin_run(state, how.surcharges);
  for (int stage = 0; stage < STAGES && rb_ok(state->job); stage++) {
    set_penalties(state, penalty, 0);
    run_stage(state, work / STAGES, temperature);
    temperature *= COOLING;
    penalty *= PENALTY_GROWTH;
  }
  rb_free_since(state->job, mark);
}

typedef struct weight_summary {
  double mean;
  double unlisted; /* of the points that have no list */
  double missed;   /* in the best so far */
} weight_summary;

static weight_summary summarize_weights(const ejector *state) {
  const rb_median_instance *instance = state->instance;
  size_t count = rb_count_points(instance);
  weight_summary summary = {.mean = 0};
  for (size_t point = 0; point < count && rb_spend(state->job, 2); point++) {
    double weight = instance->weights[point];
    summary.mean += weight / (double)count;
    summary.unlisted += rb_list_size(&instance->sites_of.lists, point) == 0 ? weight : 0;
    summary.missed += state->best->owners[point] == RB_NONE ? weight : 0;
  }
  return summary;
}

static bool lacks_room(const ejector *state) {
  weight_summary weights = summarize_weights(state);
  return weights.missed > weights.unlisted;
}

static void seek_room(ejector *state, uint64_t work) {
  uint64_t mark = rb_mark(state->job);
  weight_summary weights = summarize_weights(state);
  double penalty = PENALTY_FOR_ROOM * rb_unit_of_penalty(state->instance);
  state->aim = SEEK_ROOM;
  begin_run(state, NULL);
  for (int stage = 0; stage < STAGES && rb_ok(state->job) && state->least.missed > weights.unlisted;
       stage++) {
    set_penalties(state, penalty, stage > 0 ? PENALTY_RISE_KEPT : 0);
    run_stage(state, work / STAGES, HEAT_FOR_ROOM * penalty * weights.mean);
  }
  rb_free_since(state->job, mark);
}

void rb_anneal_ejections(rb_job *job, const rb_median_instance *instance, rb_ejecting how,
                         rb_picks *picks, const rb_assignment *assignment) {
  uint64_t deadline = rb_deadline_in(job, how.work);
  ejector *state = rb_count_points(instance) > 0 ? rb_alloc(job, 1, sizeof *state) : NULL;
  if (!state) {
    return;
  }
  *state = (ejector){.job = job,
                     .random = &job->random,
                     .instance = instance,
                     .best_picks = picks,
                     .best = assignment};
  double first_penalty = 1;
  if (how.seeks_room && lacks_room(state)) {
    shorten_trips(state, how, how.work / PART_BEFORE_SEEKING, first_penalty);
  }
  if (how.seeks_room && lacks_room(state)) {
    seek_room(state, how.work / PART_FOR_SEEKING);
    first_penalty = PENALTY_FOR_ROOM; /* room that was so hard to find must not be let go */
  }
  shorten_trips(state, how, rb_work_left(job, deadline), first_penalty);
  rb_free(job, state);
}
