#include "problem/place.h"

/* A list of blockers reaches this share farther than it must, so that rounding leaves none out. */
#define RANGE_MARGIN 1e-9

/* Each step along a ray is longer by a share of the way so far, so that few steps cross any
 * distance, and by a share of alpha, so that a ray that starts at 0 gets going. */
#define RAY_GROWTH 1.25
#define RAY_STEP_OF_ALPHA 0.0625

/* The share of its gap to which a legal place is refined. Later moves take up what is left. */
#define RAY_PRECISION 0x1p-10

/* The squared gap between antipodes is 4, and rounding can leave it this much lower. */
#define ANTIPODE_ROUNDING2 2e-15

/* A few random rays improve on a place that has been found. Many are tried before giving up. */
enum { LEAST_PARKING_RAYS = 8, MOST_PARKING_RAYS = 256 };

static const double *blocker_at(const rb_blockers *blockers, size_t index) {
  return rb_center_at(blockers->centers, blockers->numbers[index]);
}

/* The rivals of a color that could block a place within a gap of a position. */
static rb_blockers blockers_near(const rb_centers *centers, size_t color, const double *position,
                                 double within) {
  const rb_problem *problem = centers->problem;
  size_t dims = problem->travel.space.dims;
  rb_blockers blockers = {.centers = centers};
  if (problem->separation.alpha > 0) {
    blockers.numbers = rb_alloc(problem->job, centers->count, sizeof *blockers.numbers);
  }
  if (!blockers.numbers) {
    return blockers;
  }
  double range2 = rb_square((problem->separation.aim + within) * (1 + RANGE_MARGIN));
  for (uint32_t c = 0; c < centers->count; c++) {
    const double *center = centers->positions + c * dims;
    if (centers->colors[c] != color && rb_gap2(position, center, dims) <= range2 &&
        rb_is_present(center)) {
      blockers.numbers[blockers.count++] = c;
    }
  }
  rb_spend(problem->job, centers->count * dims / 3);
  return blockers;
}

/* Whether a blocker is nearer than a squared gap. */
static bool blocker_within(const rb_blockers *blockers, const double *position, double least2) {
  const rb_problem *problem = blockers->centers->problem;
  const rb_space *space = &problem->travel.space;
  for (size_t i = 0; i < blockers->count; i++) {
    const double *blocker = blocker_at(blockers, i);
    /* An alpha too large to square is compared as a length. */
    if (rb_gap2(position, blocker, space->dims) < least2 ||
        (isinf(least2) &&
         rb_distance(space, position, blocker) < rb_gap_of(space, problem->separation.alpha))) {
      rb_spend(problem->job, 4 + i * space->dims);
      return true;
    }
  }
  rb_spend(problem->job, 4 + blockers->count * space->dims);
  return false;
}

bool rb_is_clear(const rb_blockers *blockers, const double *position) {
  return !blocker_within(blockers, position, blockers->centers->problem->separation.least2);
}

size_t rb_nearest_center(const rb_centers *centers, unsigned colors, const double *position) {
  size_t dims = centers->problem->travel.space.dims;
  size_t nearest = SIZE_MAX;
  double least2 = INFINITY;
  for (size_t c = 0; c < centers->count; c++) {
    double gap2 = rb_gap2(position, centers->positions + c * dims, dims);
    if (gap2 < least2 && rb_colors_include(colors, centers->colors[c])) {
      least2 = gap2;
      nearest = c;
    }
  }
  rb_spend(centers->problem->job, centers->count * dims / 2);
  return nearest;
}

typedef struct ray_search {
  const rb_problem *problem;
  rb_blockers blockers;
  const double *wish;
  double nearest; /* no legal place is nearer than this */
  double within;  /* the best gap so far */
  double *place;
  bool found;
  double *direction, *probe; /* scratch */
} ray_search;

/* Takes the place at a gap along the direction if it is legal. */
static bool try_gap(ray_search *search, double gap) {
  const rb_problem *problem = search->problem;
  const rb_space *space = &problem->travel.space;
  /* On the globe the place will be rounded to degrees and must still be legal then, so it keeps a
   * little more than alpha. If alpha is nearly half the way round there is no room for that, and
   * the antipode has to do. */
  double safe = problem->separation.aim - problem->noise / 2;
  double safe2 = rb_on_globe(space) ? rb_min(safe * safe, 4 - ANTIPODE_ROUNDING2) : 0;
  rb_advance(space, search->wish, search->direction, gap, search->probe);
  if (blocker_within(&search->blockers, search->probe, rb_max(safe2, problem->separation.least2))) {
    return false;
  }
  rb_copy(search->place, search->probe, space->dims);
  search->within = gap;
  search->found = true;
  return true;
}

/* Steps out along the direction to a legal place no farther than `last`, then bisects back. */
static void follow_ray(ray_search *search, double last) {
  const rb_problem *problem = search->problem;
  last = rb_min(last, search->within);
  if (rb_on_globe(&problem->travel.space)) {
    last = rb_min(last, 2); /* the gap to the antipode */
  }
  double blocked = rb_min(search->nearest, last);
  double gap = blocked;
  while (!try_gap(search, gap)) {
    if (gap >= last || !rb_ok(problem->job)) {
      return;
    }
    blocked = gap;
    gap = rb_min(gap * RAY_GROWTH + problem->separation.aim * RAY_STEP_OF_ALPHA, last);
  }
  while (search->within - blocked > search->within * RAY_PRECISION && rb_ok(problem->job)) {
    gap = blocked + (search->within - blocked) / 2;
    if (!try_gap(search, gap)) {
      blocked = gap;
    }
  }
}

static const double *nearest_blocker(const ray_search *search) {
  size_t dims = search->problem->travel.space.dims;
  const double *nearest = blocker_at(&search->blockers, 0);
  for (size_t i = 1; i < search->blockers.count; i++) {
    const double *other = blocker_at(&search->blockers, i);
    if (rb_gap2(search->wish, other, dims) < rb_gap2(search->wish, nearest, dims)) {
      nearest = other;
    }
  }
  return nearest;
}

/* Tries straight away from the nearest rival, toward the nearest center of the same color and, when
 * any place will do, random directions. In the plane every ray ends in a legal place. */
static double try_rays(ray_search *search, size_t color) {
  const rb_problem *problem = search->problem;
  const rb_centers *centers = search->blockers.centers;
  const double *wish = search->wish;
  size_t dims = problem->travel.space.dims;
  bool any_will_do = isinf(search->within);
  const double *rival = nearest_blocker(search);
  search->nearest =
      rb_max(problem->separation.aim - sqrt(rb_gap2(wish, rival, dims)), problem->noise);
  if (search->nearest >= search->within) {
    return INFINITY;
  }
  rb_direction(problem, wish, rival, search->direction);
  for (size_t a = 0; a < dims; a++) {
    search->direction[a] = -search->direction[a];
  }
  follow_ray(search, INFINITY);
  size_t ally = rb_nearest_center(centers, rb_bit_of_color(color), wish);
  if (ally != SIZE_MAX) {
    rb_direction(problem, wish, rb_center_at(centers, ally), search->direction);
    follow_ray(search, sqrt(rb_gap2(wish, rb_center_at(centers, ally), dims)));
  }
  for (int ray = 0; any_will_do && ray < (search->found ? LEAST_PARKING_RAYS : MOST_PARKING_RAYS);
       ray++) {
    rb_direction(problem, wish, NULL, search->direction);
    follow_ray(search, INFINITY);
  }
  return search->found ? search->within : INFINITY;
}

double rb_find_place(const rb_centers *centers, size_t color, const double *wish, double within,
                     double *place) {
  const rb_problem *problem = centers->problem;
  size_t dims = problem->travel.space.dims;
  uint64_t mark = rb_mark(problem->job);
  rb_blockers blockers = blockers_near(centers, color, wish, within);
  double gap = INFINITY;
  if (rb_is_clear(&blockers, wish)) {
    rb_copy(place, wish, dims);
    gap = 0;
  } else {
    ray_search search = {
        .problem = problem, .blockers = blockers, .wish = wish, .within = within, .place = place};
    search.direction = rb_alloc(problem->job, dims, sizeof *search.direction);
    search.probe = rb_alloc(problem->job, dims, sizeof *search.probe);
    if (rb_ok(problem->job)) {
      gap = try_rays(&search, color);
    }
  }
  rb_free_since(problem->job, mark);
  return rb_ok(problem->job) ? gap : INFINITY;
}

bool rb_seat_anywhere(const rb_problem *problem, redblue_color color, rb_solution *solution) {
  const rb_space *space = &problem->travel.space;
  uint64_t mark = rb_mark(problem->job);
  rb_centers centers = rb_centers_of(problem, solution);
  double *wish = rb_alloc(problem->job, space->dims, sizeof *wish);
  double *place = rb_alloc(problem->job, space->dims, sizeof *place);
  bool is_found = false;
  if (rb_ok(problem->job)) {
    rb_tree_position(&problem->travel.ends[RB_POINTS].tree, 0, wish);
    is_found = rb_find_place(&centers, color, wish, INFINITY, place) < INFINITY;
  }
  if (is_found) {
    uint32_t index = (uint32_t)solution->picks.count++;
    solution->picks.items[index] =
        (rb_pick){.site = index, .color = problem->limits.conflicts ? color : REDBLUE_RED};
    rb_coords_of_center(problem, place, solution->coords + index * space->coords);
  }
  rb_free_since(problem->job, mark);
  return is_found;
}
