/* redblue_centroid: the middle of a polygon's area. In degrees it is the centroid on a flat map, as
 * GIS tools have it, with each longitude taken the short way from the one before. A map has no
 * place for a pole, so near one it is the centroid on the globe. */
#include "base/trig.h"
#include "base/vector.h"
#include "geometry/space.h"
#include "plan/check.h"

/* A shape is *polar* if it reaches past this latitude or goes round a pole. A lower one would suit
 * the globe better, and agree with GIS tools on fewer shapes. */
#define POLAR_LATITUDE 80

/* The least squared moment on the globe that gives a direction. Under about 2 square meters,
 * rounding would turn the moment farther than the shape is long. */
#define LEAST_ROUND_MOMENT2 1e-26

/* A flat shape's sum of area is taken for rounding up to this share of its squared diagonal. */
#define LEAST_AREA_SHARE 1e-12

enum { MOST_CENTROID_SCALE_EXPONENT = 1000 }; /* keeps the scale of a tiny shape finite */

/* Sums over rings, each taken as positive and each hole as negative. */
typedef struct area_sums {
  double area, moment[3]; /* on a map, both six times the true ones; on the globe, see below */
  double corners, sum[2]; /* of the vertices, whose mean stands for a shape with no area */
  double low[2], high[2]; /* their bounding box */
  bool is_polar;
} area_sums;

/* Adds a ring's sums, whichever way round it was drawn. */
static void add_ring(area_sums *sums, redblue_part ring, double area, const double *moment) {
  bool is_hole = ring.belongs_to_last;
  double sign = is_hole ? -1 : 1;
  if (area < 0) {
    sign = -sign;
  }
  sums->area += sign * area;
  for (size_t a = 0; a < 3; a++) {
    sums->moment[a] += sign * moment[a];
  }
}

/* Moves a longitude by whole turns to within half a turn of another. */
static double longitude_near(double longitude, double other) {
  if (fabs(longitude - other) > 180) {
    return longitude - 360 * rint((longitude - other) / 360);
  }
  return longitude;
}

/* The shoelace formula, about the shape's first vertex and at some scale. In degrees, a ring starts
 * the short way from the middle of those before it. */
static void add_flat_ring(rb_job *job, const redblue_points *vertices, size_t first,
                          redblue_part ring, double scale, area_sums *sums) {
  const double *xs = vertices->axes[0];
  const double *ys = vertices->axes[1];
  bool in_degrees = vertices->globe_radius > 0;
  double area = 0;
  double moment[3] = {0};
  double start = 0;
  double last[2] = {(sums->low[0] + sums->high[0]) / 2};
  size_t final = first + ring.count - 1;
  bool is_closed = ring.count > 1 && xs[final] == xs[first] && ys[final] == ys[first];
  size_t corners = is_closed ? ring.count - 1 : ring.count;
  for (size_t i = 0; i <= ring.count && rb_spend(job, 10); i++) {
    size_t at = first + (i < ring.count ? i : 0);
    double x = (xs[at] - xs[0]) * scale;
    double y = (ys[at] - ys[0]) * scale;
    if (in_degrees) {
      x = longitude_near(x, last[0]);
      bool went_round_pole = i == ring.count && x != start;
      sums->is_polar |= went_round_pole || fabs(ys[at]) > POLAR_LATITUDE;
    }
    if (i == 0) {
      start = x;
    } else {
      double cross = last[0] * y - x * last[1];
      area += 3 * cross;
      moment[0] += (last[0] + x) * cross;
      moment[1] += (last[1] + y) * cross;
    }
    if (i < corners) {
      sums->corners++;
      sums->sum[0] += x;
      sums->sum[1] += y;
    }
    last[0] = x;
    last[1] = y;
    for (size_t a = 0; a < 2; a++) {
      sums->low[a] = rb_min(sums->low[a], last[a]);
      sums->high[a] = rb_max(sums->high[a], last[a]);
    }
  }
  add_ring(sums, ring, area, moment);
}

/* A ring parts the globe in two, and the moment of the smaller side is half the sum of each arc's
 * angle times its pole. In place of the area stands the moment's product with the ring's middle,
 * whose sign tells which way round the ring was drawn. */
static void add_round_ring(rb_job *job, const redblue_points *vertices, size_t first,
                           redblue_part ring, area_sums *sums) {
  rb_space space = rb_space_of(vertices, 0);
  double moment[3] = {0};
  double middle[3] = {0};
  double last[3] = {0};
  for (size_t i = 0; i <= ring.count && rb_spend(job, 60); i++) {
    double coords[2];
    double here[3];
    double pole[3];
    rb_coords_at(vertices, first + (i < ring.count ? i : 0), coords);
    rb_position_of(&space, coords, here);
    for (size_t a = 0; a < 3; a++) {
      size_t b = (a + 1) % 3;
      size_t c = (a + 2) % 3;
      pole[a] = last[b] * (here[c] - last[c]) - last[c] * (here[b] - last[b]);
    }
    double angle = 0;
    if (rb_normalize(pole, 3)) {
      angle = rb_angle_of_chord(rb_gap2(last, here, 3));
    }
    for (size_t a = 0; a < 3; a++) {
      moment[a] += angle * pole[a];
      middle[a] += angle * (last[a] + here[a]);
      last[a] = here[a];
    }
  }
  add_ring(sums, ring, rb_dot(moment, middle, 3), moment);
}

static area_sums sum_flat_rings(rb_job *job, const redblue_lines *rings, double scale) {
  area_sums sums = {0};
  for (size_t i = 0, first = 0; i < rings->count && rb_spend(job, 1); i++) {
    if (rings->parts[i].count > 0) {
      add_flat_ring(job, &rings->vertices, first, rings->parts[i], scale, &sums);
    }
    first += rings->parts[i].count;
  }
  return sums;
}

/* The centroid on the globe. False if the shape is too small to have one. */
static bool find_round_centroid(rb_job *job, const rb_space *space, const redblue_lines *rings,
                                double *centroid) {
  area_sums sums = {0};
  for (size_t i = 0, first = 0; i < rings->count && rb_spend(job, 1); i++) {
    if (rings->parts[i].count > 0) {
      add_round_ring(job, &rings->vertices, first, rings->parts[i], &sums);
    }
    first += rings->parts[i].count;
  }
  bool has_area = sums.area > 0 && rb_dot(sums.moment, sums.moment, 3) > LEAST_ROUND_MOMENT2;
  if (!has_area || !rb_normalize(sums.moment, 3)) {
    return false;
  }
  rb_coords_of(space, sums.moment, centroid);
  return true;
}

/* Rounding alone gives a shape with no area some, and then any centroid at all. So does a ring that
 * crosses itself. So the area must be large enough, and its centroid within the bounding box. */
static bool has_sound_area(const area_sums *flat) {
  double diagonal2 =
      rb_square(flat->high[0] - flat->low[0]) + rb_square(flat->high[1] - flat->low[1]);
  bool is_sound = flat->area > LEAST_AREA_SHARE * diagonal2;
  for (size_t a = 0; a < 2 && is_sound; a++) {
    is_sound = flat->moment[a] >= flat->low[a] * flat->area &&
               flat->moment[a] <= flat->high[a] * flat->area;
  }
  return is_sound;
}

/* A moment is a third power of the coordinates, and could overflow or vanish. So they are scaled by
 * the power of two that brings the largest near 1. */
static double scale_for_moments(double largest) {
  int exponent = 0;
  (void)frexp(largest, &exponent);
  return ldexp(1, (int)rb_min(-exponent, MOST_CENTROID_SCALE_EXPONENT));
}

static void find_centroid(rb_job *job, const redblue_lines *rings, double largest,
                          double *centroid) {
  const redblue_points *vertices = &rings->vertices;
  rb_space space = rb_space_of(vertices, largest);
  double scale = rb_on_globe(&space) ? 1 : scale_for_moments(largest);
  area_sums flat = sum_flat_rings(job, rings, scale);
  if (flat.is_polar && find_round_centroid(job, &space, rings, centroid)) {
    return;
  }
  bool has_area = has_sound_area(&flat);
  for (size_t a = 0; a < 2; a++) {
    double offset = has_area ? flat.moment[a] / flat.area : flat.sum[a] / flat.corners;
    centroid[a] = vertices->axes[a][0] + offset / scale;
  }
  if (rb_on_globe(&space)) {
    centroid[0] = longitude_near(centroid[0], 0);
    centroid[1] = rb_clamp(centroid[1], -90, 90);
  }
}

redblue_status redblue_centroid(redblue_context *context, const redblue_lines *rings,
                                double *centroid) {
  rb_job job = rb_job_begin(context);
  redblue_lines known;
  double largest = 0;
  if (rb_read_lines(&job, rings, &known) && rb_check_lines(&job, &known, &largest)) {
    find_centroid(&job, &known, largest, centroid);
  }
  return rb_job_end(&job);
}
