#include "anywhere/layout/place.h"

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

static const double *blocker_at(const rb_blockers *blockers, size_t index) {
  return blockers->layout + blockers->slots[index] * blockers->solver->instance->dims;
}

static void list_blockers(rb_blockers *blockers, size_t first, size_t end, const double *position,
                          double range2) {
  const rb_instance *instance = blockers->solver->instance;
  const double *layout = blockers->layout;
  size_t dims = instance->dims;
  for (size_t slot = first; slot < end; slot++) {
    if (rb_gap2(position, layout + slot * dims, dims) <= range2 &&
        rb_color_of(instance, slot) != blockers->color && rb_present(instance, layout, slot)) {
      blockers->slots[blockers->count++] = (uint32_t)slot;
    }
  }
  rb_spend(instance->job, (end - first) * dims / 2);
}

/* The caller frees the slots. */
static rb_blockers blockers_near(const rb_solver *solver, const double *layout, size_t color,
                                 const double *position, double within) {
  const rb_instance *instance = solver->instance;
  rb_blockers blockers = {solver, layout, color, NULL, 0};
  if (solver->separation.alpha > 0) {
    blockers.slots = rb_alloc(instance->job, instance->total, sizeof *blockers.slots);
  }
  if (!blockers.slots) {
    return blockers;
  }
  double range2 = rb_square((solver->separation.aim + within) * (1 + RANGE_MARGIN));
  list_blockers(&blockers, instance->first[!color], instance->first[!color + 1], position, range2);
  list_blockers(&blockers, instance->movable, instance->total, position, range2);
  return blockers;
}

/* Whether a blocker is nearer than a squared gap. */
static bool blocker_within(const rb_blockers *blockers, const double *position, double least2) {
  const rb_solver *solver = blockers->solver;
  const rb_instance *instance = solver->instance;
  for (size_t i = 0; i < blockers->count; i++) {
    const double *blocker = blocker_at(blockers, i);
    double gap2 = rb_gap2(position, blocker, instance->dims);
    /* An alpha too large to square is compared as a length. */
    if (gap2 < least2 ||
        (isinf(least2) && rb_distance(&instance->space, position, blocker) <
                              rb_gap_of(&instance->space, solver->separation.alpha))) {
      rb_spend(instance->job, 4 + i * instance->dims);
      return true;
    }
  }
  rb_spend(instance->job, 4 + blockers->count * instance->dims);
  return false;
}

bool rb_is_clear(const rb_blockers *blockers, const double *position) {
  return !blocker_within(blockers, position, blockers->solver->separation.least2);
}

typedef struct ray_search {
  rb_blockers blockers;
  const double *wish;
  double nearest; /* no legal place is nearer than this */
  double within;  /* the best gap so far */
  double *place;
  bool found;
  double *direction, *probe; /* scratch */
} ray_search;

/* Takes the place at a gap along a direction if it is legal. */
static bool try_gap(ray_search *search, const double *direction, double gap) {
  const rb_solver *solver = search->blockers.solver;
  const rb_instance *instance = solver->instance;
  /* On the globe the place will be rounded to degrees and must still be legal then, so it keeps a
   * little more than alpha. If alpha is nearly half the way round there is no room for that, and
   * the antipode has to do. */
  double safe = solver->separation.aim - instance->noise / 2;
  double safe2 = rb_on_globe(&instance->space) ? rb_min(safe * safe, 4 - ANTIPODE_ROUNDING2) : 0;
  rb_walk(&instance->space, search->wish, direction, gap, search->probe);
  if (blocker_within(&search->blockers, search->probe, rb_max(safe2, solver->separation.least2))) {
    return false;
  }
  rb_copy(search->place, search->probe, instance->dims);
  search->within = gap;
  search->found = true;
  return true;
}

/* Steps out along a ray to a legal place no farther than `last`, then bisects back. */
static void follow_ray(ray_search *search, const double *direction, double last) {
  const rb_solver *solver = search->blockers.solver;
  const rb_instance *instance = solver->instance;
  last = rb_min(rb_min(last, search->within), rb_on_globe(&instance->space) ? 2 : INFINITY);
  double blocked = rb_min(search->nearest, last);
  double gap = blocked;
  while (!try_gap(search, direction, gap)) {
    if (gap >= last || !rb_ok(instance->job)) {
      return;
    }
    blocked = gap;
    gap = rb_min(gap * RAY_GROWTH + solver->separation.aim * RAY_STEP_OF_ALPHA, last);
  }
  while (search->within - blocked > search->within * RAY_PRECISION && rb_ok(instance->job)) {
    gap = blocked + (search->within - blocked) / 2;
    blocked = try_gap(search, direction, gap) ? blocked : gap;
  }
}

/* Tries straight away from the nearest rival, toward the nearest center of the same color and, when
 * any place will do, random directions. In the plane every ray ends in a legal place. */
static double find_spot(rb_solver *solver, ray_search *search) {
  /* A few rays improve on a place that has been found. Many are tried before giving up. */
  enum { LEAST_PARKING_RAYS = 8, MOST_PARKING_RAYS = 256 };
  const rb_instance *instance = solver->instance;
  const rb_blockers *blockers = &search->blockers;
  const double *wish = search->wish;
  size_t dims = instance->dims;
  bool parking = isinf(search->within);
  double *direction = search->direction;
  const double *rival = blocker_at(blockers, 0);
  for (size_t i = 1; i < blockers->count; i++) {
    const double *other = blocker_at(blockers, i);
    rival = rb_gap2(wish, other, dims) < rb_gap2(wish, rival, dims) ? other : rival;
  }
  search->nearest =
      rb_max(solver->separation.aim - sqrt(rb_gap2(wish, rival, dims)), instance->noise);
  if (search->nearest >= search->within) {
    return INFINITY;
  }
  rb_direction(solver, wish, rival, direction);
  for (size_t a = 0; a < dims; a++) {
    direction[a] = -direction[a];
  }
  follow_ray(search, direction, INFINITY);
  size_t ally = rb_nearest_center(instance, blockers->layout, 1U << blockers->color, wish);
  if (ally != SIZE_MAX) {
    rb_direction(solver, wish, blockers->layout + ally * dims, direction);
    follow_ray(search, direction, sqrt(rb_gap2(wish, blockers->layout + ally * dims, dims)));
  }
  for (int ray = 0; parking && ray < (search->found ? LEAST_PARKING_RAYS : MOST_PARKING_RAYS);
       ray++) {
    rb_direction(solver, wish, NULL, direction);
    follow_ray(search, direction, INFINITY);
  }
  return search->found ? search->within : INFINITY;
}

double rb_find_place(rb_solver *solver, const double *layout, size_t color, const double *wish,
                     double within, double *place) {
  const rb_instance *instance = solver->instance;
  uint64_t mark = rb_mark(instance->job);
  rb_blockers blockers = blockers_near(solver, layout, color, wish, within);
  double gap = 0;
  if (rb_is_clear(&blockers, wish)) {
    rb_copy(place, wish, instance->dims);
  } else {
    ray_search search = {blockers, wish, .within = within, .place = place};
    search.direction = rb_position_new(instance);
    search.probe = rb_position_new(instance);
    gap = rb_ok(instance->job) ? find_spot(solver, &search) : INFINITY;
  }
  rb_free_since(instance->job, mark);
  return rb_ok(instance->job) ? gap : INFINITY;
}
