#include "geometry/places.h"

#include "base/lists.h"

/* Bounds the stack. Boxes shrink to their points, so only wildly uneven data comes near it. */
enum { DEEPEST_BOX = 80 };

/* More than rounding can move a unit vector, or the square of one of its coordinates. */
#define GLOBE_ROUNDING 2e-15

/* The reach is taken this share longer, so that rounding leaves out no point at its edge. */
#define PLACE_REACH_MARGIN 1e-12

typedef struct place_box {
  double low[RB_MOST_PLACE_DIMS], high[RB_MOST_PLACE_DIMS];
} place_box;

typedef struct place_search {
  rb_job *job;
  const rb_tree *tree;
  bool globe;
  rb_places_wanted wanted;
  rb_places *places;
  uint32_t *lists; /* the points in reach of each box on the path, end to end */
  size_t list_room;
} place_search;

/* Writes the points in reach of a box after its parent's, and their bounds. Returns how many. */
static size_t points_in_reach(const place_search *search, const place_box *box, uint32_t *list,
                              size_t count, place_box *bounds) {
  const rb_tree *tree = search->tree;
  size_t dims = tree->space.dims;
  double reach2 = rb_square(search->wanted.reach) * (1 + PLACE_REACH_MARGIN);
  size_t kept = 0;
  for (size_t i = 0; i < count && rb_spend(search->job, 2 * dims); i++) {
    double gap2 = 0;
    for (size_t a = 0; a < dims; a++) {
      double value = tree->axes[a][list[i]];
      gap2 += rb_square(value - rb_clamp(value, box->low[a], box->high[a]));
    }
    list[count + kept] = list[i];
    kept += gap2 <= reach2;
  }
  for (size_t a = 0; a < dims; a++) {
    bounds->low[a] = INFINITY;
    bounds->high[a] = -INFINITY;
    for (size_t i = 0; i < kept; i++) {
      bounds->low[a] = rb_min(bounds->low[a], tree->axes[a][list[count + i]]);
      bounds->high[a] = rb_max(bounds->high[a], tree->axes[a][list[count + i]]);
    }
  }
  return rb_ok(search->job) ? kept : 0;
}

/* Trims a box to the part of it that the unit sphere passes through. */
static void trim_to_sphere(place_box *box) {
  for (size_t a = 0; a < 3; a++) {
    double least2 = 1 - GLOBE_ROUNDING;
    double most2 = 1 + GLOBE_ROUNDING;
    for (size_t b = (a + 1) % 3; b != a; b = (b + 1) % 3) {
      least2 -= rb_max(rb_square(box->low[b]), rb_square(box->high[b]));
      most2 -= rb_square(rb_clamp(0, box->low[b], box->high[b]));
    }
    double least = sqrt(rb_max(least2, 0));
    double most = most2 < 0 ? -1 : sqrt(most2);
    double low = box->low[a] > -least ? least : -most;
    double high = box->high[a] < least ? -least : most;
    box->low[a] = rb_max(box->low[a], low);
    box->high[a] = rb_min(box->high[a], high);
  }
}

/* Trims a box to where a center is of use to points with these bounds. False if nothing is left. In
 * the plane a center may as well stand among the points that it serves. */
static bool trim_box(const place_search *search, const place_box *bounds, place_box *box) {
  size_t dims = search->tree->space.dims;
  double margin = 0;
  if (search->globe || search->wanted.outside) {
    margin = search->wanted.reach * (1 + PLACE_REACH_MARGIN);
  }
  if (search->globe) {
    margin += GLOBE_ROUNDING;
  }
  for (size_t a = 0; a < dims; a++) {
    box->low[a] = rb_max(box->low[a], bounds->low[a] - margin);
    box->high[a] = rb_min(box->high[a], bounds->high[a] + margin);
  }
  if (search->globe) {
    trim_to_sphere(box);
  }
  bool is_left = true;
  for (size_t a = 0; a < dims; a++) {
    is_left &= box->low[a] <= box->high[a];
  }
  return is_left;
}

/* Writes a place in the middle of a box, and returns the largest gap from there to any other place
 * in the box. */
static double middle_of_box(const place_search *search, const place_box *box, double *middle) {
  size_t dims = search->tree->space.dims;
  double most2 = 0;
  for (size_t a = 0; a < dims; a++) {
    middle[a] = box->low[a] + (box->high[a] - box->low[a]) / 2;
    most2 += rb_square(rb_max(middle[a] - box->low[a], box->high[a] - middle[a]));
  }
  if (!search->globe) {
    return sqrt(most2);
  }
  /* For unit vectors u and v, and a length m: |u - m v|^2 = (1 - m)^2 + m |u - v|^2. */
  double length = sqrt(rb_dot(middle, middle, dims));
  return rb_normalize(middle, dims) ? sqrt(most2 / length) + GLOBE_ROUNDING : INFINITY;
}

/* Adds a place for a box if one will do. */
RB_NOINLINE static bool settle_box(const place_search *search, const place_box *box,
                                   const place_box *bounds) {
  rb_places *places = search->places;
  double *place = places->positions + places->count * search->tree->space.dims;
  if (middle_of_box(search, bounds, place) > search->wanted.least) {
    double spread = middle_of_box(search, box, place);
    if (spread > search->wanted.spread) {
      return false;
    }
    places->spread = rb_max(places->spread, spread);
  }
  places->count++;
  return true;
}

/* The parent's points are the `count` entries from `start`. */
static bool fill_box(place_search *search, place_box box, size_t start, size_t count, int depth) {
  size_t end = start + count;
  if (end + count + 1 > search->list_room) {
    search->list_room = 2 * (end + count + 1);
    search->lists = rb_resize(search->job, search->lists, search->list_room, sizeof *search->lists);
  }
  if (!rb_spend(search->job, 80) || depth > DEEPEST_BOX ||
      search->places->count == search->wanted.most) {
    return false;
  }
  place_box bounds = box;
  count = points_in_reach(search, &box, search->lists + start, count, &bounds);
  if (count == 0 || !trim_box(search, &bounds, &box) || settle_box(search, &box, &bounds)) {
    return true;
  }
  size_t widest = 0;
  for (size_t a = 1; a < search->tree->space.dims; a++) {
    widest = box.high[a] - box.low[a] > box.high[widest] - box.low[widest] ? a : widest;
  }
  place_box upper = box;
  upper.low[widest] = box.high[widest] = box.low[widest] + (box.high[widest] - box.low[widest]) / 2;
  return fill_box(search, box, end, count, depth + 1) &&
         fill_box(search, upper, end, count, depth + 1);
}

bool rb_find_places(rb_job *job, const rb_space *space, const rb_tree *points,
                    rb_places_wanted wanted, rb_places *places) {
  *places =
      (rb_places){.positions = rb_alloc(job, wanted.most, space->dims * sizeof *places->positions),
                  .count = 0,
                  .spread = 0};
  place_search search = {.job = job,
                         .tree = points,
                         .globe = rb_on_globe(space),
                         .wanted = wanted,
                         .places = places,
                         .list_room = points->count};
  search.lists = rb_sequence(job, points->count);
  place_box all = {.low = {-INFINITY, -INFINITY, -INFINITY},
                   .high = {INFINITY, INFINITY, INFINITY}};
  bool done = rb_ok(job) && fill_box(&search, all, 0, points->count, 0);
  rb_free(job, search.lists);
  return done && rb_ok(job);
}
