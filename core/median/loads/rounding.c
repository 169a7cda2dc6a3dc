#include "median/loads/rounding.h"

#include "engines/assignment/ejection.h"

/* A point that has found no room lists so many centers that have some, up to so many times. */
enum { LENGTH_FOR_LEFTOVERS = 8, MOST_LEFTOVER_LISTINGS = 30 };

/* So many points count as near a border. */
enum { BORDER_POINTS_PER_CENTER = 30 };
enum { FEWEST_BORDER_POINTS = 500 };

/* The first temperature, as a share of the middle one of their regrets. */
#define BORDER_HEAT 0.5

typedef struct rounding {
  const rb_sharing *sharing;
  rb_assignment *assignment;
  double *rooms;
  rb_ranked *left; /* the points without a center, in the order of their turns */
  size_t left_count;
} rounding;

/* Of the centers with room, its own in the sharing or else the first. False if there is none. */
static bool place_whole_point(const rounding *state, const rb_median_instance *lists,
                              uint32_t point) {
  rb_distance_list centers = rb_distances_at(&lists->sites_of, point);
  size_t chosen = centers.count;
  for (size_t i = 0; i < centers.count; i++) {
    bool is_own = centers.items[i] == state->sharing->transport.owners[point];
    if (state->rooms[centers.items[i]] >= lists->weights[point] &&
        (is_own || chosen == centers.count)) {
      chosen = i;
    }
  }
  if (chosen == centers.count) {
    return false;
  }
  state->assignment->owners[point] = centers.items[chosen];
  state->assignment->distances[point] = centers.distances[chosen];
  state->rooms[centers.items[chosen]] -= lists->weights[point];
  return true;
}

/* Returns whether any has found a center. */
static bool place_those_left(rounding *state, const rb_median_instance *lists) {
  size_t count = state->left_count;
  state->left_count = 0;
  for (size_t i = 0; i < count && rb_spend(state->sharing->problem->job, 40); i++) {
    if (!place_whole_point(state, lists, state->left[i].index)) {
      state->left[state->left_count++] = state->left[i];
    }
  }
  return state->left_count < count;
}

/* Lists for those that are left the centers that have room for any of them. */
static bool list_centers_with_room(const rounding *state, rb_median_instance *lists) {
  const rb_sharing *sharing = state->sharing;
  const double *weights = sharing->instance.weights;
  rb_job *job = sharing->problem->job;
  uint32_t *lengths = rb_equal_lengths(sharing->problem, 0);
  double *surcharges = rb_alloc(job, sharing->centers.count, sizeof *surcharges);
  double most_room = 0;
  for (size_t center = 0; center < sharing->centers.count && rb_spend(job, 1); center++) {
    most_room = rb_max(most_room, state->rooms[center]);
  }
  double lightest = INFINITY;
  for (size_t i = 0; i < state->left_count && rb_spend(job, 4); i++) {
    uint32_t point = state->left[i].index;
    if (weights[point] <= most_room && sharing->instance.beyond[point] < INFINITY) {
      lengths[point] = LENGTH_FOR_LEFTOVERS;
      lightest = rb_min(lightest, weights[point]);
    }
  }
  for (size_t center = 0; center < sharing->centers.count && rb_spend(job, 1); center++) {
    surcharges[center] =
        state->rooms[center] >= lightest ? sharing->transport.surcharges[center] : INFINITY;
  }
  return lightest < INFINITY &&
         rb_list_cheapest(sharing->problem, &sharing->centers, surcharges, lengths, lists);
}

bool rb_round_sharing(const rb_sharing *sharing, rb_assignment *assignment) {
  const rb_median_instance *instance = &sharing->instance;
  rb_job *job = sharing->problem->job;
  size_t count = rb_count_points(instance);
  assignment->owners = rb_alloc(job, count, sizeof *assignment->owners);
  assignment->distances = rb_alloc_zeros(job, count, sizeof *assignment->distances);
  uint64_t mark = rb_mark(job);
  rounding state = {.sharing = sharing, .assignment = assignment, .left_count = count};
  state.rooms = rb_alloc(job, instance->origin_count, sizeof *state.rooms);
  state.left = rb_alloc(job, count, sizeof *state.left);
  rb_fill(job, state.rooms, instance->loads, instance->origin_count * sizeof *state.rooms);
  for (uint32_t point = 0; point < count && rb_spend(job, 4); point++) {
    /* Those that the sharing leaves out come after all the others. */
    double delay = sharing->transport.owners[point] == RB_NONE ? sharing->problem->total : 0;
    state.left[point] = (rb_ranked){.key = delay - instance->weights[point], .index = point};
    assignment->owners[point] = RB_NONE;
  }
  rb_sort_ranked(job, state.left, count);
  place_those_left(&state, instance);
  bool has_placed = true;
  for (int made = 0; made < MOST_LEFTOVER_LISTINGS && has_placed && state.left_count > 0; made++) {
    uint64_t lists_mark = rb_mark(job);
    rb_median_instance lists;
    has_placed = list_centers_with_room(&state, &lists) && place_those_left(&state, &lists);
    rb_free_since(job, lists_mark);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}

/* ---- Borders -------------------------------------------------------------------------------- */

/* How much more a point would pay, by weight, if it had to change. 0 if it would pay less. */
static double regret_of_point(const rb_sharing *sharing, const rb_assignment *assignment,
                              uint32_t point) {
  const double *surcharges = sharing->transport.surcharges;
  rb_distance_list centers = rb_distances_at(&sharing->instance.sites_of, point);
  uint32_t owner = assignment->owners[point];
  size_t next = centers.count > 0 && centers.items[0] == owner;
  double other =
      next < centers.count ? centers.distances[next] + surcharges[centers.items[next]] : INFINITY;
  double own = sharing->unserved_cost;
  if (owner != RB_NONE) {
    own = assignment->distances[point] + surcharges[owner];
    other = rb_min(other, sharing->unserved_cost);
  }
  return sharing->instance.weights[point] * rb_max(other - own, 0);
}

/* The instance of some points alone, with the room that the others leave. */
static bool list_border(const rb_sharing *sharing, const rb_assignment *assignment,
                        const rb_ranked *order, size_t count, rb_median_instance *border) {
  const rb_median_instance *all = &sharing->instance;
  rb_job *job = sharing->problem->job;
  double *weights = rb_alloc(job, count, sizeof *weights);
  double *loads = rb_alloc(job, all->origin_count, sizeof *loads);
  *border = (rb_median_instance){.origin_count = all->origin_count,
                                 .weights = weights,
                                 .loads = loads,
                                 .longest = all->longest};
  rb_fill(job, loads, all->loads, all->origin_count * sizeof *loads);
  rb_distances_begin(job, count, &border->sites_of);
  for (size_t i = 0; i < rb_count_points(all) && rb_spend(job, 6); i++) {
    uint32_t point = order[i].index;
    if (i < count) {
      weights[i] = all->weights[point];
      rb_add_distances(job, &border->sites_of, rb_distances_at(&all->sites_of, point));
    } else if (assignment->owners[point] != RB_NONE) {
      loads[assignment->owners[point]] -= all->weights[point];
    }
  }
  return rb_ok(job);
}

/* The middle one of those that are above 0 and finite, or else 0. They are in order. */
static double middle_regret(const rb_ranked *order, size_t count) {
  size_t first = 0;
  while (first < count && order[first].key == 0) {
    first++;
  }
  while (count > first && isinf(order[count - 1].key)) {
    count--;
  }
  return first < count ? order[(first + count) / 2].key : 0;
}

void rb_mend_borders(const rb_sharing *sharing, uint64_t work, const rb_assignment *assignment) {
  rb_job *job = sharing->problem->job;
  uint64_t mark = rb_mark(job);
  size_t all = rb_points_in(sharing->problem);
  size_t count = rb_min_size(
      all, rb_max_size(BORDER_POINTS_PER_CENTER * sharing->centers.count, FEWEST_BORDER_POINTS));
  rb_ranked *order = rb_alloc(job, all, sizeof *order);
  rb_assignment near = {.owners = rb_alloc(job, count, sizeof *near.owners),
                        .distances = rb_alloc(job, count, sizeof *near.distances)};
  bool misses_needlessly = false;
  for (uint32_t point = 0; point < all && rb_spend(job, 10); point++) {
    order[point] = (rb_ranked){.key = regret_of_point(sharing, assignment, point), .index = point};
    misses_needlessly |= assignment->owners[point] == RB_NONE;
  }
  for (uint32_t point = 0; point < all && rb_spend(job, 1); point++) {
    misses_needlessly &= sharing->transport.owners[point] != RB_NONE ||
                         rb_list_size(&sharing->instance.sites_of.lists, point) == 0;
  }
  rb_median_instance border;
  if (rb_sort_ranked(job, order, all) && list_border(sharing, assignment, order, count, &border)) {
    for (size_t i = 0; i < count; i++) {
      near.owners[i] = assignment->owners[order[i].index];
      near.distances[i] = assignment->distances[order[i].index];
    }
    rb_ejecting how = {.work = work,
                       .heat = BORDER_HEAT * middle_regret(order, count),
                       .surcharges = sharing->transport.surcharges,
                       .seeks_room = misses_needlessly};
    rb_anneal_ejections(job, &border, how, &(rb_picks){.count = 0}, &near);
    for (size_t i = 0; i < count && rb_spend(job, 4); i++) {
      assignment->owners[order[i].index] = near.owners[i];
      assignment->distances[order[i].index] = near.distances[i];
    }
  }
  rb_free_since(job, mark);
}
