#include "plan/check.h"

#include "base/vector.h"
#include "geometry/columns.h"

#include <float.h>

/* Coordinates are checked by the range of so many at a time, with a chance to poll in between. */
enum { CHECK_BATCH = 4096 };

static bool check_axis(rb_job *job, const char *name, const redblue_points *set, int axis,
                       double limit, double *largest) {
  double low = -limit;
  double high = limit;
  if (set->globe_radius > 0) {
    bool is_longitude = axis == 0; /* which may run from -180 to 180, or from 0 to 360 */
    low = is_longitude ? -180 : -90;
    high = is_longitude ? 360 : 90;
  }
  const double *values = set->axes[axis];
  for (size_t first = 0; first < set->count && rb_spend(job, CHECK_BATCH); first += CHECK_BATCH) {
    double least = 0;
    double most = 0;
    size_t count = rb_min_size(CHECK_BATCH, set->count - first);
    if (!rb_widen_range(values + first, count, &least, &most) || least < low || most > high) {
      while (values[first] >= low && values[first] <= high) {
        first++;
      }
      return rb_fail(job, REDBLUE_INVALID, "%s row %lu: coordinate %d is out of range", name,
                     (unsigned long)first + 1, axis + 1);
    }
    *largest = rb_max(*largest, rb_max(-least, most));
  }
  return rb_ok(job);
}

static bool check_set(rb_job *job, const char *name, const redblue_points *set,
                      const redblue_points *points, double limit, double *largest) {
  if (set->count == 0) {
    return rb_ok(job);
  }
  if (set->count > REDBLUE_MAX_POINTS) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "%s has more than %d rows", name, REDBLUE_MAX_POINTS);
  }
  if (set->dims < 1 || set->dims > REDBLUE_MAX_DIMS) {
    return rb_fail(job, REDBLUE_INVALID, "%s must have 1 to %d dimensions", name, REDBLUE_MAX_DIMS);
  }
  if (!(set->globe_radius >= 0 && set->globe_radius <= REDBLUE_MAX_COORDINATE) ||
      (set->globe_radius > 0 && set->dims != 2)) {
    return rb_fail(job, REDBLUE_INVALID, "%s: a globe needs a positive radius and 2 axes", name);
  }
  if (points->count > 0 &&
      (set->dims != points->dims || set->globe_radius != points->globe_radius)) {
    return rb_fail(job, REDBLUE_INVALID, "%s and points have different kinds of coordinates", name);
  }
  for (int a = 0; a < set->dims; a++) {
    if (!check_axis(job, name, set, a, limit, largest)) {
      return false;
    }
  }
  return true;
}

bool rb_check_points(rb_job *job, const char *name, const redblue_points *set,
                     const redblue_points *points, double *largest) {
  return check_set(job, name, set, points, REDBLUE_MAX_COORDINATE, largest);
}

bool rb_check_centers(rb_job *job, const redblue_points *centers, const redblue_points *points,
                      double *largest) {
  return check_set(job, "centers", centers, points, DBL_MAX, largest);
}

bool rb_check_problem(rb_job *job, const redblue_problem *problem, bool with_fixed,
                      double *largest) {
  if (problem->p < 0 || problem->q < 0) {
    return rb_fail(job, REDBLUE_INVALID, "%s must be 0 or more", problem->p < 0 ? "p" : "q");
  }
  if (problem->p > REDBLUE_MAX_CENTERS - problem->q) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "p + q must be at most %d", REDBLUE_MAX_CENTERS);
  }
  if (problem->p + problem->q == 0 && !with_fixed) {
    return rb_fail(job, REDBLUE_INVALID, "p + q must be at least 1");
  }
  if (!(problem->alpha >= 0) || isinf(problem->alpha)) {
    return rb_fail(job, REDBLUE_INVALID, "alpha must be finite and 0 or more");
  }
  if (problem->method != REDBLUE_FAST && problem->method != REDBLUE_PAPER) {
    return rb_fail(job, REDBLUE_INVALID, "method must be 'fast' or 'paper'");
  }
  if (problem->method == REDBLUE_PAPER && problem->points.globe_radius > 0) {
    return rb_fail(job, REDBLUE_INVALID, "method 'paper' takes planar points only");
  }
  if ((problem->p > 0 && problem->q > 0) || with_fixed) {
    *largest = rb_max(*largest, rb_min(problem->alpha, REDBLUE_MAX_COORDINATE));
  }
  return rb_check_points(job, "points", &problem->points, &problem->points, largest);
}

bool rb_check_options(rb_job *job, const redblue_options *options) {
  const redblue_centers *fixed = options->fixed;
  if (options->effort < 0 || options->effort > REDBLUE_MAX_EFFORT) {
    return rb_fail(job, REDBLUE_INVALID, "effort must be from 0 to %d", REDBLUE_MAX_EFFORT);
  }
  for (size_t i = 0; fixed && i < fixed->places.count && rb_spend(job, 1); i++) {
    if (fixed->colors[i] != REDBLUE_RED && fixed->colors[i] != REDBLUE_BLUE) {
      return rb_fail(job, REDBLUE_INVALID, "fixed row %lu has no color", (unsigned long)i + 1);
    }
  }
  return rb_ok(job);
}

bool rb_check_places(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                     double *largest) {
  const redblue_points *points = &problem->points;
  const redblue_centers *fixed = options->fixed;
  return (!options->sites || rb_check_points(job, "sites", options->sites, points, largest)) &&
         (!fixed || rb_check_points(job, "fixed", &fixed->places, points, largest));
}

bool rb_check_supply(rb_job *job, const redblue_problem *problem, const redblue_options *options) {
  if (problem->p + problem->q == 0) {
    return (options->fixed && options->fixed->places.count > 0) ||
           rb_fail(job, REDBLUE_INVALID, "fixed has no rows, so p + q must be at least 1");
  }
  return !options->sites || options->sites->count > 0 ||
         rb_fail(job, REDBLUE_IMPOSSIBLE, "no plan is possible: sites has no rows");
}

/* Copies a struct of some size, all but the field at its start that holds the size. */
static void copy_past_size(void *to, const void *from, size_t size) {
  memcpy((char *)to + sizeof size, (const char *)from + sizeof size, size - sizeof size);
}

bool rb_check_served_by(rb_job *job, const uint32_t *served_by, size_t point_count,
                        size_t center_count) {
  for (size_t point = 0; served_by && point < point_count && rb_spend(job, 1); point++) {
    if (served_by[point] >= center_count && served_by[point] != REDBLUE_UNREACHED) {
      return rb_fail(job, REDBLUE_INVALID,
                     "points row %lu is served by a center that is not among them",
                     (unsigned long)point + 1);
    }
  }
  return rb_ok(job);
}

bool rb_read_sized(rb_job *job, const char *name, const void *given, size_t first_size,
                   void *known) {
  const size_t *size = given ? given : known;
  if (*size < first_size) {
    return rb_fail(job, REDBLUE_INVALID, "%s must start from its initializer", name);
  }
  if (*size > *(const size_t *)known) {
    return rb_fail(job, REDBLUE_INVALID,
                   "%s is from a later release of redblue, or was not initialized", name);
  }
  if (given) {
    copy_past_size(known, given, *size);
  }
  return rb_ok(job);
}

void rb_write_sized(void *given, const void *known) {
  if (given) {
    copy_past_size(given, known, *(const size_t *)given);
  }
}

const redblue_network *rb_read_network(rb_job *job, const redblue_network *given,
                                       redblue_network *known) {
  *known = (redblue_network)REDBLUE_NETWORK_INIT;
  size_t first_size = RB_END_OF(redblue_network, center_nodes);
  if (!given || !rb_read_sized(job, "network", given, first_size, known)) {
    return NULL;
  }
  return known;
}

bool rb_read_lines(rb_job *job, const redblue_lines *given, redblue_lines *known) {
  *known = (redblue_lines)REDBLUE_LINES_INIT;
  return rb_read_sized(job, "lines", given, RB_END_OF(redblue_lines, costs_are_totals), known);
}

static size_t count_roads(rb_job *job, const redblue_lines *lines) {
  size_t roads = 0;
  for (size_t i = 0; i < lines->count && rb_spend(job, 1); i++) {
    roads += i == 0 || !lines->parts[i].belongs_to_last;
  }
  return roads;
}

bool rb_check_lines(rb_job *job, const redblue_lines *lines, double *largest) {
  size_t left = lines->vertices.count;
  if (left > REDBLUE_MAX_VERTICES || lines->count > REDBLUE_MAX_VERTICES) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "lines may have at most %d vertices",
                   REDBLUE_MAX_VERTICES);
  }
  bool is_whole = left > 0 && lines->vertices.dims == 2;
  for (size_t i = 0; is_whole && i < lines->count && rb_spend(job, 2); i++) {
    is_whole = lines->parts[i].count <= left;
    left -= lines->parts[i].count;
  }
  if (!is_whole || left > 0) {
    return rb_fail(job, REDBLUE_INVALID,
                   "lines need vertices in two dimensions, as many as their parts count");
  }
  return rb_check_points(job, "vertices", &lines->vertices, &lines->vertices, largest);
}

static bool is_cost_of_road(double cost) {
  return (cost >= 0 && cost <= REDBLUE_MAX_COST) || cost == INFINITY;
}

/* What is wrong with a road, or NULL. */
static const char *flaw_of_road(const redblue_lines *lines, size_t road) {
  if (lines->costs &&
      !(is_cost_of_road(lines->costs[2 * road]) && is_cost_of_road(lines->costs[2 * road + 1]))) {
    return "a cost that is not from 0 to 1e150";
  }
  if (lines->max_gaps && (lines->max_gaps[road] < 0 || isinf(lines->max_gaps[road]))) {
    return "a max_gap that is negative or infinite";
  }
  if (lines->levels && isinf(lines->levels[road])) {
    return "an infinite level";
  }
  return lines->max_access && lines->max_access[road] < 0 ? "a negative max_access" : NULL;
}

bool rb_check_roads(rb_job *job, const redblue_lines *lines, double *largest) {
  size_t roads = rb_check_lines(job, lines, largest) ? count_roads(job, lines) : 0;
  for (size_t road = 0; road < roads && rb_spend(job, 4); road++) {
    const char *flaw = flaw_of_road(lines, road);
    if (flaw) {
      return rb_fail(job, REDBLUE_INVALID, "road %lu has %s", (unsigned long)road + 1, flaw);
    }
  }
  if (!(lines->meters >= 0 && lines->meters < INFINITY)) {
    return rb_fail(job, REDBLUE_INVALID,
                   "the meters in a unit of the lines must be a finite number, 0 or more");
  }
  return rb_ok(job);
}
