#include "median/listing.h"

/* The centers are split in two by each of so many bits of their numbers. */
enum { SPLITTING_BITS = 3 };

/* ---- The nearest two ------------------------------------------------------------------------ */

static bool is_in_half(uint32_t center, uint32_t bit, uint32_t half) {
  return (center >> bit & 1) == half;
}

/* Lowers `second` for the points whose owner is not in a half of the centers. */
static void survey_half(const rb_problem *problem, const rb_origins *all, const uint32_t *owners,
                        uint32_t bit, uint32_t half, double *second) {
  const rb_travel *travel = &problem->travel;
  uint32_t *chosen = rb_alloc(problem->job, all->count, sizeof *chosen);
  size_t count = 0;
  for (uint32_t c = 0; c < all->count && rb_spend(problem->job, 1); c++) {
    if (is_in_half(c, bit, half)) {
      chosen[count++] = c;
    }
  }
  rb_origins some = rb_some_origins(travel, all, (rb_list){.items = chosen, .count = count});
  rb_nearest_origins(travel, &some, NULL, travel->costs);
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 2); point++) {
    if (!is_in_half(owners[point], bit, half)) {
      second[point] = rb_min(second[point], travel->costs[point]);
    }
  }
}

/* A survey finds only the nearest center, but quickly. So the second nearest is found by surveys of
 * halves. If center 4 is nearest and 5 is next, then 5 is the nearest of the odd ones. That misses
 * only a center that is in all the same halves as the nearest, and then finds a farther one. */
bool rb_find_served(const rb_problem *problem, const rb_solution *solution, rb_served *served) {
  const rb_travel *travel = &problem->travel;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  served->first = rb_alloc(job, count, sizeof *served->first);
  served->second = rb_alloc(job, count, sizeof *served->second);
  uint64_t mark = rb_mark(job);
  uint32_t *owners = rb_alloc(job, count, sizeof *owners);
  rb_origins all = rb_origins_of(problem, solution);
  rb_nearest_origins(travel, &all, owners, served->first);
  for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
    served->second[point] = INFINITY;
  }
  for (uint32_t bit = 0; bit < SPLITTING_BITS && all.count > 1U << bit; bit++) {
    survey_half(problem, &all, owners, bit, 0, served->second);
    survey_half(problem, &all, owners, bit, 1, served->second);
  }
  rb_to_distances(travel, served->first, count);
  rb_to_distances(travel, served->second, count);
  rb_free_since(job, mark);
  return rb_ok(job);
}

/* ---- Instances ------------------------------------------------------------------------------ */

const double *rb_weights_of(const rb_problem *problem) {
  if (problem->weights) {
    return problem->weights;
  }
  double *ones = rb_alloc(problem->job, rb_points_in(problem), sizeof *ones);
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 1); point++) {
    ones[point] = 1;
  }
  return ones;
}

static bool begin_instance(const rb_problem *problem, const rb_origins *origins,
                           rb_median_instance *instance) {
  *instance = (rb_median_instance){.site_count = origins->count - problem->fixed.count,
                                   .origin_count = origins->count,
                                   .weights = rb_weights_of(problem),
                                   .limits = problem->limits};
  instance->beyond = rb_alloc(problem->job, rb_points_in(problem), sizeof *instance->beyond);
  return rb_ok(problem->job);
}

static bool find_longest(rb_job *job, rb_median_instance *instance) {
  size_t count = rb_ok(job) ? rb_item_count(&instance->sites_of.lists) : 0;
  for (size_t i = 0; i < count && rb_spend(job, 1); i++) {
    instance->longest = rb_max(instance->longest, instance->sites_of.distances[i]);
  }
  return rb_ok(job);
}

bool rb_list_within(const rb_problem *problem, const rb_origins *origins, const double *distances,
                    double stretch, rb_median_instance *instance) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  rb_ceilings ceilings;
  if (!begin_instance(problem, origins, instance) ||
      !rb_ceilings_begin(&problem->travel, problem->reach, &ceilings) ||
      !rb_distances_begin(job, origins->count, &instance->points_of)) {
    return false;
  }
  double reach = rb_distance_of_cost(&problem->travel, problem->reach);
  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    double limit = distances ? stretch * distances[point] : INFINITY;
    instance->beyond[point] = limit < reach ? limit : INFINITY;
  }
  rb_set_ceilings(&ceilings, instance->beyond);
  for (size_t origin = 0; origin < origins->count && rb_ok(job); origin++) {
    rb_add_distances(job, &instance->points_of,
                     rb_points_below_ceilings(&ceilings, origins, origin, 0));
  }
  rb_transpose_distances(job, &instance->points_of, count, &instance->sites_of);
  return find_longest(job, instance);
}

/* ---- The cheapest few ----------------------------------------------------------------------- */

uint32_t *rb_equal_lengths(const rb_problem *problem, size_t length) {
  uint32_t *lengths = rb_alloc(problem->job, rb_points_in(problem), sizeof *lengths);
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 1); point++) {
    lengths[point] = (uint32_t)length;
  }
  return lengths;
}

/* Each point's list is kept in order as the origins come in. Once it is full, its last entry is the
 * point's ceiling. */
typedef struct cheapest_search {
  rb_job *job;
  const double *surcharges;
  rb_distance_lists *lists; /* with all the room that each may need */
  uint32_t *counts;
  double *ceilings;
} cheapest_search;

static void offer_to_point(const cheapest_search *search, uint32_t point, uint32_t origin,
                           double distance) {
  const double *surcharges = search->surcharges;
  uint32_t *items = search->lists->lists.items + search->lists->lists.starts[point];
  double *distances = search->lists->distances + search->lists->lists.starts[point];
  size_t length = rb_list_size(&search->lists->lists, point);
  double paid = distance + surcharges[origin];
  if (paid >= search->ceilings[point]) {
    return;
  }
  if (search->counts[point] < length) {
    search->counts[point]++;
  }
  size_t last = search->counts[point] - 1;
  size_t at = last;
  for (; at > 0 && distances[at - 1] + surcharges[items[at - 1]] > paid; at--) {
    items[at] = items[at - 1];
    distances[at] = distances[at - 1];
  }
  items[at] = origin;
  distances[at] = distance;
  if (last + 1 == length) {
    search->ceilings[point] = distances[last] + surcharges[items[last]];
  }
  rb_spend(search->job, 20 + last - at);
}

static bool make_room_for_lists(const rb_problem *problem, size_t origin_count,
                                const uint32_t *lengths, cheapest_search *search) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  uint64_t total = 0;
  for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
    total += rb_min_size(lengths[point], origin_count);
  }
  if (total >= UINT32_MAX / 2) {
    rb_fail(job, REDBLUE_TOO_LARGE, "there are too many points to share among the centers");
    return false;
  }
  rb_lists *lists = &search->lists->lists;
  rb_lists_begin(job, count, (size_t)total, lists);
  search->lists->distances = rb_alloc(job, (size_t)total, sizeof(double));
  search->counts = rb_alloc_zeros(job, count, sizeof *search->counts);
  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    uint32_t length = (uint32_t)rb_min_size(lengths[point], origin_count);
    lists->starts[point + 1] = lists->starts[point] + length;
    search->ceilings[point] = length > 0 ? INFINITY : -1;
  }
  lists->count = count;
  return rb_ok(job);
}

/* Closes the gaps that short lists have left. */
static void compact_lists(const cheapest_search *search, size_t origin_count) {
  rb_lists *lists = &search->lists->lists;
  double *distances = search->lists->distances;
  uint32_t end = 0;
  for (size_t point = 0; point < lists->count && rb_spend(search->job, 10); point++) {
    uint32_t count = search->counts[point];
    memmove(lists->items + end, lists->items + lists->starts[point], count * sizeof *lists->items);
    memmove(distances + end, distances + lists->starts[point], count * sizeof *distances);
    lists->starts[point] = end;
    end += count;
    if (count == origin_count) {
      search->ceilings[point] = INFINITY; /* nothing is beyond it */
    }
  }
  lists->starts[lists->count] = end;
}

/* The origins come in random order, so that the first few already set low ceilings everywhere. The
 * ceilings are spread anew each time that their number has doubled. */
bool rb_list_cheapest(const rb_problem *problem, const rb_origins *origins,
                      const double *surcharges, const uint32_t *lengths,
                      rb_median_instance *instance) {
  rb_job *job = problem->job;
  cheapest_search search = {.job = job, .lists = &instance->sites_of};
  search.surcharges = surcharges ? surcharges : rb_alloc_zeros(job, origins->count, sizeof(double));
  uint32_t *order = rb_random_order(job, origins->count);
  rb_ceilings ceilings;
  begin_instance(problem, origins, instance);
  search.ceilings = instance->beyond;
  if (!rb_ok(job) || !make_room_for_lists(problem, origins->count, lengths, &search) ||
      !rb_ceilings_begin(&problem->travel, problem->reach, &ceilings)) {
    return false;
  }
  size_t next_spreading = 0;
  for (size_t done = 0; done < origins->count && rb_ok(job); done++) {
    if (done == next_spreading) {
      rb_set_ceilings(&ceilings, search.ceilings);
      next_spreading = 2 * rb_max_size(done, 4);
    }
    uint32_t origin = order[done];
    if (search.surcharges[origin] < INFINITY) {
      rb_distance_list points =
          rb_points_below_ceilings(&ceilings, origins, origin, search.surcharges[origin]);
      for (size_t i = 0; i < points.count && rb_ok(job); i++) {
        offer_to_point(&search, points.items[i], origin, points.distances[i]);
      }
    }
  }
  compact_lists(&search, origins->count);
  return find_longest(job, instance);
}
