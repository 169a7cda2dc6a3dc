#include "sample.h"

#include "test.h"

#include <math.h>
#include <stdlib.h>

static void *zeros(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (!memory) {
    abort();
  }
  return memory;
}

sample sample_new(size_t count, int dims, const double *rows) {
  double **axes = zeros((size_t)dims, sizeof *axes);
  for (int a = 0; a < dims; a++) {
    axes[a] = zeros(count, sizeof **axes);
    for (size_t i = 0; rows && i < count; i++) {
      axes[a][i] = rows[i * (size_t)dims + (size_t)a];
    }
  }
  return (sample){{count, dims, (const double *const *)axes, 0}, axes};
}

sample sample_uniform(uint64_t *seed, size_t count, int dims) {
  sample set = sample_new(count, dims, NULL);
  for (int a = 0; a < dims; a++) {
    for (size_t i = 0; i < count; i++) {
      set.axes[a][i] = test_uniform(seed);
    }
  }
  return set;
}

sample sample_integers(uint64_t *seed, size_t count, int dims, int span) {
  sample set = sample_uniform(seed, count, dims);
  for (int a = 0; a < dims; a++) {
    for (size_t i = 0; i < count; i++) {
      set.axes[a][i] = floor(set.axes[a][i] * (span + 1));
    }
  }
  return set;
}

sample sample_globe(uint64_t *seed, size_t count, double lon, double lat, double spread) {
  sample set = sample_uniform(seed, count, 2);
  set.points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  for (size_t i = 0; i < count; i++) {
    set.axes[0][i] = remainder(lon + (2 * set.axes[0][i] - 1) * spread, 360);
    set.axes[1][i] = fmax(-90, fmin(90, lat + (2 * set.axes[1][i] - 1) * spread));
  }
  return set;
}

void sample_free(sample *set) {
  for (int a = 0; a < set->points.dims; a++) {
    free(set->axes[a]);
  }
  free(set->axes);
}

double sample_distance(const redblue_points *points, const double *from, const double *to) {
  if (points->globe_radius > 0) {
    const double radian = acos(-1) / 180;
    double turn = (to[0] - from[0]) * radian;
    double a = from[1] * radian;
    double b = to[1] * radian;
    double across = hypot(cos(b) * sin(turn), cos(a) * sin(b) - sin(a) * cos(b) * cos(turn));
    return points->globe_radius * atan2(across, sin(a) * sin(b) + cos(a) * cos(b) * cos(turn));
  }
  double length = 0;
  for (int a = 0; a < points->dims; a++) {
    length = hypot(length, from[a] - to[a]);
  }
  return length;
}

double sample_distance_to(const redblue_points *points, size_t index, const double *to) {
  double from[REDBLUE_MAX_DIMS];
  from[0] = from[1] = 0;
  for (int a = 0; a < points->dims; a++) {
    from[a] = points->axes[a][index];
  }
  return sample_distance(points, from, to);
}

/* How far two correct computations of a distance may differ. */
static double rounding(const redblue_points *points, double distance) {
  return points->globe_radius > 0 ? 1e-9 * distance + 1e-14 * points->globe_radius
                                  : 1e-12 * distance;
}

static void check_colors(const redblue_problem *problem, const redblue_plan *plan) {
  size_t placed = (size_t)problem->p + (size_t)problem->q;
  REQUIRE(plan->count >= placed);
  double least = INFINITY;
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    CHECK(center->fixed == (c >= placed));
    CHECK(center->fixed || center->color == (c < (size_t)problem->p ? REDBLUE_RED : REDBLUE_BLUE));
    for (size_t other = 0; other < c; other++) {
      if (plan->centers[other].color != center->color) {
        const double *coords = plan->centers[other].coords;
        least = fmin(least, sample_distance(&problem->points, center->coords, coords));
      }
    }
  }
  CHECK(isinf(least) ? isinf(plan->separation)
                     : fabs(plan->separation - least) <= rounding(&problem->points, least));
}

/* A point within rounding of two centers may go to either, so each count has a range. */
typedef struct tally {
  size_t surely, maybe;
  double sure_reach, maybe_reach;
  double distance; /* to the point in hand */
} tally;

static double tally_point(const redblue_points *points, size_t index, const redblue_plan *plan,
                          tally *tallies) {
  double least = INFINITY;
  for (size_t c = 0; c < plan->count; c++) {
    tallies[c].distance = sample_distance_to(points, index, plan->centers[c].coords);
    least = fmin(least, tallies[c].distance);
  }
  size_t ties = 0;
  tally *nearest = tallies;
  for (size_t c = 0; c < plan->count; c++) {
    if (tallies[c].distance <= least + rounding(points, least)) {
      ties++;
      nearest = &tallies[c];
      nearest->maybe++;
      nearest->maybe_reach = fmax(nearest->maybe_reach, least);
    }
  }
  if (ties == 1) {
    nearest->surely++;
    nearest->sure_reach = fmax(nearest->sure_reach, least);
  }
  return least;
}

void check_plan(const redblue_problem *problem, const redblue_plan *plan) {
  const redblue_points *points = &problem->points;
  check_colors(problem, plan);
  tally *tallies = zeros(plan->count, sizeof *tallies);
  double radius = 0;
  for (size_t i = 0; i < points->count; i++) {
    radius = fmax(radius, tally_point(points, i, plan, tallies));
  }
  double slack = rounding(points, radius);
  CHECK(fabs(plan->radius - radius) <= slack);
  size_t served = 0;
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    served += center->served;
    CHECK(center->served >= tallies[c].surely && center->served <= tallies[c].maybe);
    CHECK(center->reach >= tallies[c].sure_reach - slack);
    CHECK(center->reach <= tallies[c].maybe_reach + 2 * slack && center->reach <= plan->radius);
  }
  CHECK(served == points->count);
  free(tallies);
}
