#include "cover/scores.h"

#include "base/lists.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

enum {
  MOST_HALVINGS_OF_BOX = 96, /* bounds the stack */
  /* Halving a box can lower its bound by no more than the multipliers of its open points. It stops
   * once their share of the bound is this part of the fineness. */
  OPEN_PART_OF_FINENESS = 8
};

/* The side of a neighborhood, as a share of the radius. Each gives at most one peak, so smaller
 * ones give more columns that are more alike. */
#define NEIGHBORHOOD 0.4

/* On the globe, places are on the unit sphere. Both of these leave room for rounding. */
#define GLOBE_BOX_HALF_SIDE 1.001
#define ON_SPHERE_WITHIN 1e-14

/* ---- The search ----------------------------------------------------------------------------- */

typedef struct box_search {
  rb_job *job;
  rb_scoring *scoring;
  size_t dims;
  uint32_t *points, *sites; /* each box's are a run of these, which it may reorder */
  uint32_t *others;         /* scratch, for sorting the points */
  double *boxes;            /* one for each depth: the low corner, and then the high one */
  double *peak;             /* the best place so far in the present neighborhood... */
  double peak_score;        /* ...and its score */
  size_t peak_room;
} box_search;

/* What a box inherits from the one around it. A point is *certain* if all of a box is within its
 * reach, and *open* if only some is. */
typedef struct box_part {
  uint32_t first_site, site_count;
  uint32_t open; /* how many points, from the first, are in reach of part of the box around it */
  uint16_t depth;
  bool is_local;  /* that box was no larger than a neighborhood */
  double certain; /* the multipliers of the points in reach of all of that box */
} box_part;

/* Sorts the open points into those that stay so, those that are now certain, and the rest. Returns
 * the multipliers of the first, and writes where the second end.
 *
 * This is the hot loop, and a point's kind is hard to predict. So it has no branch: each point is
 * written to all three places, and only the count of its own kind moves on. */
static inline double sort_points_in(const box_search *search, const double *box, size_t dims,
                                    box_part *part, uint32_t *end) {
  const rb_scoring *scoring = search->scoring;
  double *const *axes = scoring->points->axes;
  uint32_t *restrict points = search->points;
  uint32_t *restrict others = search->others; /* the certain at its start, the far at its end */
  size_t count = part->open;
  size_t open_count = 0;
  size_t certain_count = 0;
  size_t far_count = 0;
  double open = 0;
  double certain = 0;
  for (size_t i = 0, stop; (stop = rb_batch_end(search->job, i, count)) > i;) {
    for (; i < stop; i++) {
      uint32_t point = points[i];
      double least = 0;
      double most = 0;
      for (size_t a = 0; a < dims; a++) {
        double below = box[a] - axes[a][point];
        double above = axes[a][point] - box[dims + a];
        least += rb_square(rb_max(rb_max(below, above), 0));
        most += rb_square(rb_min(below, above));
      }
      size_t is_near = least <= scoring->cost;
      size_t is_certain = most <= scoring->cost;
      points[open_count] = others[certain_count] = others[count - 1 - far_count] = point;
      open_count += is_near - is_certain;
      certain_count += is_certain;
      far_count += 1 - is_near;
      open += scoring->multipliers[point] * (double)(int)(is_near - is_certain);
      certain += scoring->multipliers[point] * (double)(int)is_certain;
    }
  }
  memcpy(points + open_count, others, certain_count * sizeof *points);
  memcpy(points + count - far_count, others + count - far_count, far_count * sizeof *points);
  rb_spend(search->job, count * dims);
  part->open = (uint32_t)open_count;
  part->certain += certain;
  *end = (uint32_t)(open_count + certain_count);
  return open;
}

/* The compiler unrolls the usual dimensions. */
RB_NOINLINE static double sort_points(const box_search *search, const double *box, box_part *part,
                                      uint32_t *end) {
  switch (search->dims) {
  case 2:
    return sort_points_in(search, box, 2, part, end);
  case 3:
    return sort_points_in(search, box, 3, part, end);
  default:
    return sort_points_in(search, box, search->dims, part, end);
  }
}

/* Shrinks a box to its sites. False if no center can be in it. */
RB_NOINLINE static bool fit_box(const box_search *search, const box_part *part, double *box) {
  const rb_tree *sites = search->scoring->sites;
  size_t dims = search->dims;
  double least = 0;
  double most = 0;
  for (size_t a = 0; a < dims && rb_spend(search->job, 8 + part->site_count); a++) {
    for (size_t i = 0; i < part->site_count; i++) {
      double at = sites->axes[a][search->sites[part->first_site + i]];
      box[a] = i > 0 ? rb_min(box[a], at) : at;
      box[dims + a] = i > 0 ? rb_max(box[dims + a], at) : at;
    }
    least += rb_square(rb_clamp(0, box[a], box[dims + a]));
    most += rb_square(rb_max(-box[a], box[dims + a]));
  }
  if (sites) {
    return part->site_count > 0;
  }
  return !rb_on_globe(search->scoring->space) ||
         (least <= 1 + ON_SPHERE_WITHIN && most >= 1 - ON_SPHERE_WITHIN);
}

static size_t widest_axis(const double *box, size_t dims) {
  size_t widest = 0;
  for (size_t a = 1; a < dims; a++) {
    widest = box[dims + a] - box[a] > box[dims + widest] - box[widest] ? a : widest;
  }
  return widest;
}

/* Makes a small box the peak of its neighborhood, if it is the best so far. */
RB_NOINLINE static void note_place(box_search *search, const box_part *part, const double *box,
                                   double score) {
  if (score <= search->peak_score) {
    return;
  }
  search->peak_score = score;
  const rb_tree *sites = search->scoring->sites;
  for (size_t a = 0; a < search->dims; a++) {
    search->peak[a] = sites ? sites->axes[a][search->sites[part->first_site]]
                            : box[a] + (box[search->dims + a] - box[a]) / 2;
  }
  if (!sites && rb_on_globe(search->scoring->space)) {
    rb_normalize(search->peak, search->dims);
  }
}

/* Ends a neighborhood, and adds its peak to the results if it has one. */
RB_NOINLINE static void keep_peak(box_search *search) {
  rb_scoring *scoring = search->scoring;
  if (scoring->peak_count == search->peak_room) {
    search->peak_room = 2 * search->peak_room + 64;
    scoring->peaks = rb_resize(search->job, scoring->peaks, search->peak_room,
                               search->dims * sizeof *scoring->peaks);
  }
  if (search->peak_score > 0 && rb_ok(search->job)) {
    rb_copy(scoring->peaks + scoring->peak_count++ * search->dims, search->peak, search->dims);
  }
  search->peak_score = 0;
}

/* Puts the sites up to a value on one axis first, and returns how many they are. */
RB_NOINLINE static uint32_t split_sites(const box_search *search, const box_part *part, size_t axis,
                                        double middle) {
  uint32_t *sites = search->sites + part->first_site;
  uint32_t below = 0;
  for (uint32_t i = 0; i < part->site_count; i++) {
    uint32_t site = sites[i];
    if (search->scoring->sites->axes[axis][site] <= middle) {
      sites[i] = sites[below];
      sites[below++] = site;
    }
  }
  return below;
}

/* Whether a box is halved no further, and so stands for all its places. */
static bool is_small_box(const box_search *search, const box_part *part, double side2,
                         double open) {
  const rb_scoring *scoring = search->scoring;
  bool is_fine = side2 <= rb_square(scoring->fineness) * scoring->cost;
  bool is_nearly_certain =
      open <= (part->certain + open) * scoring->fineness / OPEN_PART_OF_FINENESS;
  return is_fine || is_nearly_certain || part->depth == MOST_HALVINGS_OF_BOX ||
         !rb_has_time(search->job, scoring->deadline);
}

/* Returns the highest score in a box, or 0 if none is above the rate. */
static double search_box(box_search *search, box_part part) {
  rb_scoring *scoring = search->scoring;
  size_t dims = search->dims;
  double *box = search->boxes + 2 * dims * part.depth;
  uint32_t end = 0;
  if (!fit_box(search, &part, box)) {
    return 0;
  }
  double open = sort_points(search, box, &part, &end);
  double highest = part.certain + open;
  if (highest <= scoring->rate || !rb_spend(search->job, 30)) {
    return 0;
  }
  size_t axis = widest_axis(box, dims);
  double side2 = rb_square(box[dims + axis] - box[axis]);
  bool was_local = part.is_local;
  bool is_small = is_small_box(search, &part, side2, open);
  part.is_local |= is_small || side2 <= rb_square(NEIGHBORHOOD) * scoring->cost;
  if (is_small) {
    note_place(search, &part, box, highest);
  } else {
    double middle = box[axis] + (box[dims + axis] - box[axis]) / 2;
    box_part half = part;
    half.depth++;
    half.site_count = split_sites(search, &part, axis, middle);
    highest = 0;
    double *half_box = box + 2 * dims;
    for (size_t side = 0; side < 2; side++) {
      /* The lower half ends at the middle, and the upper one starts there. */
      size_t moved_corner = side == 0 ? dims : 0;
      rb_copy(half_box, box, 2 * dims);
      half_box[moved_corner + axis] = middle;
      highest = rb_max(highest, search_box(search, half));
      half.first_site += half.site_count;
      half.site_count = part.site_count - half.site_count;
    }
  }
  /* The points that became certain here are told the score. The halves have told the open ones. */
  for (uint32_t i = is_small ? 0 : part.open; i < end && highest > 0; i++) {
    scoring->highest[search->points[i]] = rb_max(scoring->highest[search->points[i]], highest);
  }
  if (part.is_local && !was_local) {
    keep_peak(search);
  }
  return highest;
}

bool rb_find_high_scores(rb_job *job, rb_scoring *scoring) {
  const rb_tree *points = scoring->points;
  size_t dims = points->space.dims;
  box_search search = {.job = job,
                       .scoring = scoring,
                       .dims = dims,
                       .points = rb_alloc(job, points->count, sizeof(uint32_t))};
  box_part whole = {.site_count = scoring->sites ? (uint32_t)scoring->sites->count : 0};
  search.others = rb_alloc(job, points->count, sizeof *search.others);
  search.sites = rb_sequence(job, whole.site_count);
  search.boxes = rb_alloc(job, MOST_HALVINGS_OF_BOX + 1, 2 * dims * sizeof *search.boxes);
  search.peak = rb_alloc(job, dims, sizeof *search.peak);
  for (uint32_t point = 0; point < points->count && rb_spend(job, 2); point++) {
    scoring->highest[point] = 0;
    if (scoring->multipliers[point] > 0) {
      search.points[whole.open++] = point;
    }
  }
  if (!rb_ok(job)) {
    return false;
  }
  /* In the plane, a center outside the points' box serves no more than one on its surface. */
  for (size_t i = 0; i < 2 * dims; i++) {
    double around_globe = i < dims ? -GLOBE_BOX_HALF_SIDE : GLOBE_BOX_HALF_SIDE;
    search.boxes[i] = rb_on_globe(scoring->space) ? around_globe : points->boxes[i];
  }
  search_box(&search, whole);
  return rb_ok(job);
}
