#include "geometry/space.h"

#include "base/trig.h"
#include "base/vector.h"
#include "geometry/columns.h"

/* The power of two that brings a size near 2^400. Sums of squares then stay finite, and gaps 1e270
 * times smaller still have a square. */
static double working_scale(double size) {
  int exponent = 0;
  (void)frexp(size, &exponent);
  return ldexp(1, exponent < -600 ? 1000 : 400 - exponent);
}

rb_space rb_space_of(const redblue_points *points, double largest) {
  bool globe = points->globe_radius > 0;
  return (rb_space){.dims = globe ? 3 : (size_t)points->dims,
                    .coords = (size_t)points->dims,
                    .globe_radius = points->globe_radius,
                    .scale = globe ? 1 : working_scale(largest)};
}

redblue_points rb_some_of(rb_job *job, const redblue_points *points, const uint32_t *chosen,
                          size_t count) {
  const double **axes = rb_alloc(job, count > 0 ? (size_t)points->dims : 0, sizeof *axes);
  for (int a = 0; a < points->dims && count > 0 && rb_ok(job); a++) {
    double *axis = rb_alloc(job, count, sizeof *axis);
    for (size_t i = 0; i < count && rb_spend(job, 3); i++) {
      axis[i] = points->axes[a][chosen[i]];
    }
    axes[a] = axis;
  }
  return (redblue_points){
      .count = count, .dims = points->dims, .axes = axes, .globe_radius = points->globe_radius};
}

void rb_position_of(const rb_space *space, const double *coords, double *position) {
  if (rb_on_globe(space)) {
    rb_unit_vectors(&coords[0], &coords[1], 1, (double *[]){position, position + 1, position + 2});
    return;
  }
  for (size_t a = 0; a < space->dims; a++) {
    position[a] = coords[a] * space->scale;
  }
}

void rb_coords_of(const rb_space *space, const double *position, double *coords) {
  if (rb_on_globe(space)) {
    coords[0] = rb_atan2_degrees(position[1], position[0]);
    coords[1] = rb_atan2_degrees(position[2], sqrt(rb_dot(position, position, 2)));
    return;
  }
  for (size_t a = 0; a < space->dims; a++) {
    coords[a] = position[a] / space->scale;
  }
}

void rb_embed(const rb_space *space, double *const *axes, size_t first, size_t count) {
  if (rb_on_globe(space)) {
    enum { DEGREES_BATCH = 256 };
    for (size_t end = first + count; first < end; first += DEGREES_BATCH) {
      double lon[DEGREES_BATCH];
      double lat[DEGREES_BATCH];
      count = rb_min_size(DEGREES_BATCH, end - first);
      rb_copy(lon, axes[0] + first, count);
      rb_copy(lat, axes[1] + first, count);
      rb_unit_vectors(lon, lat, count,
                      (double *[]){axes[0] + first, axes[1] + first, axes[2] + first});
    }
    return;
  }
  double scale = space->scale;
  for (size_t a = 0; a < space->dims; a++) {
    for (size_t i = first; i < first + count; i++) {
      axes[a][i] *= scale;
    }
  }
}

double *rb_positions_of(rb_job *job, const rb_space *space, const redblue_points *points) {
  double *positions = rb_alloc(job, points->count, space->dims * sizeof *positions);
  double *coords = rb_alloc(job, space->coords, sizeof *coords);
  for (size_t i = 0; i < points->count && rb_spend(job, 16 * space->dims); i++) {
    rb_coords_at(points, i, coords);
    rb_position_of(space, coords, positions + i * space->dims);
  }
  rb_free(job, coords);
  return rb_ok(job) ? positions : NULL;
}

double rb_distance_of(const rb_space *space, double gap2) {
  return rb_on_globe(space) ? space->globe_radius * rb_angle_of_chord(gap2)
                            : sqrt(gap2) / space->scale;
}

double rb_gap_of(const rb_space *space, double distance) {
  if (!rb_on_globe(space)) {
    return distance * space->scale;
  }
  double sine = 0;
  double cosine = 0;
  rb_sincos_degrees(rb_min(distance / space->globe_radius * (90 / RB_PI), 90), &sine, &cosine);
  return 2 * sine;
}

double rb_least_gap2(const rb_space *space, double distance) {
  int64_t high = rb_bits_of(INFINITY);
  for (int64_t low = 0; low < high;) {
    int64_t middle = low + (high - low) / 2;
    if (rb_distance_of(space, rb_double_of(middle)) >= distance) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return rb_double_of(high);
}

void rb_flatten(const rb_space *space, const double *from, double *direction) {
  double outward = rb_on_globe(space) ? rb_dot(from, direction, 3) : 0;
  for (size_t a = 0; outward != 0 && a < 3; a++) {
    direction[a] -= outward * from[a];
  }
}

void rb_east_and_north(const double *position, double *east, double *north) {
  bool polar = rb_dot(position, position, 2) < 1e-200;
  east[0] = polar ? 1 : -position[1];
  east[1] = polar ? 0 : position[0];
  east[2] = 0;
  rb_normalize(east, 3);
  for (size_t a = 0; a < 3; a++) {
    north[a] =
        position[(a + 1) % 3] * east[(a + 2) % 3] - position[(a + 2) % 3] * east[(a + 1) % 3];
  }
}

double rb_circle_around(const rb_space *space, const double *from, double gap, double *middle) {
  bool globe = rb_on_globe(space);
  gap = globe ? rb_min(gap, 2) : gap;
  double height = globe ? 1 - gap * gap / 2 : 1;
  for (size_t a = 0; a < space->dims; a++) {
    middle[a] = from[a] * height;
  }
  return globe ? gap * sqrt(1 - gap * gap / 4) : gap;
}

void rb_advance(const rb_space *space, const double *from, const double *direction, double gap,
                double *to) {
  double radius = rb_circle_around(space, from, gap, to);
  for (size_t a = 0; a < space->dims; a++) {
    to[a] += radius * direction[a];
  }
  if (rb_on_globe(space)) {
    rb_normalize(to, 3);
  }
}

double rb_distance(const rb_space *space, const double *from, const double *to) {
  if (rb_on_globe(space)) {
    double u[3] = {0};
    double v[3] = {0};
    rb_position_of(space, from, u);
    rb_position_of(space, to, v);
    return rb_distance_of(space, rb_gap2(u, v, 3));
  }
  double sum = rb_gap2(from, to, space->dims);
  if (sum > 1e-280 && !isinf(sum)) {
    return sqrt(sum);
  }
  /* The squares left the range of doubles: measure again at a scale where they do not. */
  double scale = isinf(sum) ? 0x1p-600 : 0x1p600;
  sum = 0;
  for (size_t a = 0; a < space->dims; a++) {
    sum += rb_square((from[a] - to[a]) * scale);
  }
  return sqrt(sum) / scale;
}
