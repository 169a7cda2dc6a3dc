#include "line/track.h"

#include "geometry/columns.h"

static bool check_line_point(rb_job *job, const redblue_points *points, const double *coords) {
  if (points->globe_radius > 0) {
    return (coords[0] >= -180 && coords[0] <= 360 && fabs(coords[1]) <= 90) ||
           rb_fail(job, REDBLUE_INVALID,
                   "line is out of range: it takes [lon, lat] pairs, with longitudes from -180 to "
                   "360 and latitudes from -90 to 90");
  }
  for (int a = 0; a < points->dims; a++) {
    if (!(fabs(coords[a]) <= REDBLUE_MAX_COORDINATE)) {
      return rb_fail(job, REDBLUE_INVALID, "line is out of range: coordinates go up to 1e150");
    }
  }
  return true;
}

static bool refuse_equal_points(rb_job *job) {
  return rb_fail(job, REDBLUE_INVALID, "line needs two distinct points, and these are the same");
}

/* Where the line through (x0, y0) and (x1, y1) crosses x = 0. The products may nearly cancel, so
 * the rounding error of one is carried along. */
static double line_intercept(double x0, double y0, double x1, double y1) {
  if (y0 == y1) {
    return y0;
  }
  int exponent = 0;
  (void)frexp(rb_max(fabs(x0), fabs(x1)), &exponent);
  x0 = ldexp(x0, -exponent);
  x1 = ldexp(x1, -exponent);
  double product = x0 * y1;
  return (fma(x1, y0, -product) - fma(x0, y1, -product)) / (x1 - x0);
}

static bool aim_straight(rb_job *job, const double *from, const double *to, size_t dims,
                         rb_track *track) {
  size_t axis = 0;
  for (size_t a = 1; a < dims; a++) {
    axis = fabs(to[a] - from[a]) > fabs(to[axis] - from[axis]) ? a : axis;
  }
  if (to[axis] == from[axis]) {
    return refuse_equal_points(job);
  }
  for (size_t a = 0; a < dims; a++) {
    track->heading[a] = (to[a] - from[a]) / (to[axis] - from[axis]);
    track->origin[a] = a == axis ? 0 : line_intercept(from[axis], from[a], to[axis], to[a]);
    track->aligned &= a == axis || to[a] == from[a];
  }
  track->axis = axis;
  track->stretch2 = rb_dot(track->heading, track->heading, dims);
  return true;
}

static bool aim_circle(rb_job *job, const double *from, const double *to, rb_track *track) {
  double *origin = track->origin;
  double *heading = track->heading;
  rb_position_of(&track->space, from, origin);
  rb_position_of(&track->space, to, heading);
  bool same_side = rb_dot(origin, heading, 3) > 0;
  /* The second pass removes what the first one's rounding leaves of the origin. */
  rb_flatten(&track->space, origin, heading);
  rb_flatten(&track->space, origin, heading);
  if (rb_dot(heading, heading, 3) < rb_square(16 * DBL_EPSILON)) {
    return same_side ? refuse_equal_points(job)
                     : rb_fail(job, REDBLUE_INVALID,
                               "line has antipodal points, which lie on many great circles");
  }
  track->lap = 2 * RB_PI;
  track->offset = 1;
  track->aligned = false;
  return rb_normalize(heading, 3);
}

bool rb_track_through(rb_job *job, const redblue_points *points, const double *line, double largest,
                      rb_track *track) {
  *track = (rb_track){.space = rb_space_of(points, largest), .stretch2 = 1, .aligned = true};
  size_t dims = track->space.dims;
  track->origin = rb_alloc_zeros(job, dims, sizeof *track->origin);
  track->heading = rb_alloc_zeros(job, dims, sizeof *track->heading);
  if (!rb_ok(job)) {
    return false;
  }
  if (!line) {
    track->heading[0] = 1;
    return !rb_on_globe(&track->space) ||
           rb_fail(job, REDBLUE_INVALID,
                   "line is required for geographic points: two [lon, lat] pairs");
  }
  const double *second = line + points->dims;
  if (!check_line_point(job, points, line) || !check_line_point(job, points, second)) {
    return false;
  }
  if (rb_on_globe(&track->space)) {
    return aim_circle(job, line, second, track);
  }
  if (!aim_straight(job, line, second, dims, track)) {
    return false;
  }
  for (size_t a = 0; a < dims; a++) {
    largest = rb_max(largest, fabs(track->origin[a]));
  }
  track->space = rb_space_of(points, largest);
  rb_position_of(&track->space, track->origin, track->origin);
  track->offset = sqrt(rb_dot(track->origin, track->origin, dims));
  return true;
}

/* Starts level with each point on the track's axis, and slides from there to the foot. */
static void project_on_straight(const rb_track *track, const redblue_points *points, size_t first,
                                size_t count, double *restrict along, double *restrict height2) {
  double scale = track->space.scale;
  double shrink = 1 / track->stretch2;
  double slide[RB_TRACK_BATCH];
  for (size_t i = 0; i < count; i++) {
    along[i] = points->axes[track->axis][first + i] * scale;
    slide[i] = height2[i] = 0;
  }
  for (size_t a = 0; a < track->space.dims && !track->aligned; a++) {
    const double *coords = points->axes[a] + first;
    double heading = track->heading[a];
    for (size_t i = 0; i < count; i++) {
      slide[i] += (coords[i] * scale - track->origin[a] - heading * along[i]) * heading * shrink;
    }
  }
  for (size_t a = 0; a < track->space.dims; a++) {
    const double *coords = points->axes[a] + first;
    double heading = track->heading[a];
    for (size_t i = 0; i < count; i++) {
      double aside = coords[i] * scale - track->origin[a] - heading * along[i];
      height2[i] += rb_square(aside - heading * slide[i]) * shrink;
    }
  }
  for (size_t i = 0; i < count; i++) {
    along[i] += slide[i];
  }
}

static void project_on_circle(const rb_track *track, const redblue_points *points, size_t first,
                              size_t count, double *restrict along, double *restrict height2) {
  double x[RB_TRACK_BATCH];
  double y[RB_TRACK_BATCH];
  double z[RB_TRACK_BATCH];
  rb_unit_vectors(points->axes[0] + first, points->axes[1] + first, count, (double *[]){x, y, z});
  const double *u = track->origin;
  const double *v = track->heading;
  double pole[] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
  for (size_t i = 0; i < count; i++) {
    double ahead = x[i] * u[0] + y[i] * u[1] + z[i] * u[2];
    double aside = x[i] * v[0] + y[i] * v[1] + z[i] * v[2];
    double above = x[i] * pole[0] + y[i] * pole[1] + z[i] * pole[2];
    double level = sqrt(ahead * ahead + aside * aside);
    /* Squared chords: to the foot, and from there to the origin or its antipode, if nearer. The sum
     * of squares is 1, but written out it keeps rounding from taking a height past 2. */
    height2[i] = 2 * above * above / (above * above + level * level + level);
    along[i] = 2 * aside * aside / (level * (level + fabs(ahead)) + DBL_MIN);
    x[i] = ahead;
    y[i] = aside;
  }
  rb_angles_of_chords(along, count, 2);
  for (size_t i = 0; i < count; i++) {
    along[i] = copysign((x[i] < 0 ? RB_PI : 0) - along[i], y[i]);
  }
}

void rb_track_project(const rb_track *track, const redblue_points *points, size_t first,
                      size_t count, double *restrict along, double *restrict height2) {
  (track->lap > 0 ? project_on_circle : project_on_straight)(track, points, first, count, along,
                                                             height2);
}

void rb_track_coords(const rb_track *track, double along, double *coords) {
  double of_origin = 1;
  double of_heading = along;
  if (track->lap > 0) {
    rb_sincos_degrees(along * (180 / RB_PI), &of_heading, &of_origin);
  }
  double on_globe[3];
  double *position = track->lap > 0 ? on_globe : coords;
  for (size_t a = 0; a < track->space.dims; a++) {
    position[a] = of_origin * track->origin[a] + of_heading * track->heading[a] + 0; /* never -0 */
  }
  rb_coords_of(&track->space, position, coords);
}

double rb_track_length(const rb_track *track, double distance) {
  return track->lap > 0 ? distance / track->space.globe_radius
                        : distance * track->space.scale / sqrt(track->stretch2);
}

double rb_track_distance(const rb_track *track, double reach2) {
  return rb_distance_of(&track->space, reach2 * track->stretch2);
}

void rb_track_widths(const rb_track *track, double reach2, size_t count,
                     const double *restrict height2, double *restrict widths) {
  if (track->lap == 0) {
    for (size_t i = 0; i < count; i++) {
      widths[i] = sqrt(reach2 - height2[i]);
    }
    return;
  }
  /* Angles are dear, and points on the circle itself all have the same one. */
  size_t on_circle = 0;
  while (on_circle < count && height2[on_circle] < reach2 * (DBL_EPSILON / 8)) {
    on_circle++;
  }
  size_t distinct = on_circle == count ? 1 : count;
  for (size_t i = 0; i < distinct; i++) {
    widths[i] = rb_min((reach2 - height2[i]) / (1 - height2[i] / 2), reach2); /* a pole: 0 / 0 */
  }
  rb_angles_of_chords(widths, distinct, reach2);
  for (size_t i = distinct; i < count; i++) {
    widths[i] = widths[0];
  }
}

double rb_track_balance(const rb_track *track, double half, double left_height2,
                        double right_height2) {
  double rise = right_height2 - left_height2;
  if (track->lap == 0) {
    return rise / (4 * half);
  }
  double sine = 0;
  double cosine = 0;
  rb_sincos_degrees(half * (180 / RB_PI), &sine, &cosine);
  return rb_atan2_degrees(rise * cosine, (4 - left_height2 - right_height2) * sine) * (RB_PI / 180);
}
