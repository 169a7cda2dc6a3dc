/* redblue_centroid. In degrees it is that of a flat map, as GIS tools have it, with each longitude
 * taken the short way from the one before. A map has no place for a pole, so near one it is that of
 * the globe. */
#include "base/trig.h"
#include "base/vector.h"
#include "geometry/space.h"
#include "plan/check.h"

#define POLAR_LATITUDE 80

/* Sums over rings, each taken as positive and each hole as negative. */
typedef struct area_sums {
  double area, moment[3];
  double mean[2];         /* of the vertices, for a shape with no area */
  double low[2], high[2]; /* their bounding box */
  bool is_polar;
} area_sums;

static void add_ring(area_sums *sums, double sign, double area, const double *moment) {
  sign = area < 0 ? -sign : sign;
  sums->area += sign * area;
  for (size_t a = 0; a < 3; a++) {
    sums->moment[a] += sign * moment[a];
  }
}

/* The shoelace formula, about the shape's first vertex and in the space's scale. A ring
 * starts the short way from the middle of those before it. */
static void add_flat_ring(rb_job *job, const redblue_points *vertices, size_t first,
                          redblue_part ring, double scale, area_sums *sums) {
  const double *xs = vertices->axes[0];
  const double *ys = vertices->axes[1];
  double turn = vertices->globe_radius > 0 ? 360 : 0;
  double area = 0;
  double moment[3] = {0};
  double start = 0;
  double last[2] = {(sums->low[0] + sums->high[0]) / 2};
  for (size_t i = 0; i <= ring.count && rb_spend(job, 10); i++) {
    size_t at = first + (i < ring.count ? i : 0);
    double x = (xs[at] - xs[0]) * scale;
    double y = (ys[at] - ys[0]) * scale;
    x -= turn > 0 && fabs(x - last[0]) > turn / 2 ? turn * rint((x - last[0]) / turn) : 0;
    start = i == 0 ? x : start;
    double cross = i > 0 ? last[0] * y - x * last[1] : 0;
    area += 3 * cross;
    moment[0] += (last[0] + x) * cross;
    moment[1] += (last[1] + y) * cross;
    sums->mean[0] += i > 0 ? x / (double)vertices->count : 0;
    sums->mean[1] += i > 0 ? y / (double)vertices->count : 0;
    sums->is_polar |=
        turn > 0 && (fabs(ys[at]) > POLAR_LATITUDE || (i == ring.count && x != start));
    last[0] = x;
    last[1] = y;
    for (size_t a = 0; a < 2; a++) {
      sums->low[a] = rb_min(sums->low[a], last[a]);
      sums->high[a] = rb_max(sums->high[a], last[a]);
    }
  }
  add_ring(sums, ring.belongs_to_last ? -1 : 1, area, moment);
}

/* The moment of the smaller side is half the sum of each arc's angle times its pole. */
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
    double angle = rb_normalize(pole, 3) ? rb_angle_of_chord(rb_gap2(last, here, 3)) : 0;
    for (size_t a = 0; a < 3; a++) {
      moment[a] += angle * pole[a];
      middle[a] += angle * (last[a] + here[a]);
      last[a] = here[a];
    }
  }
  add_ring(sums, ring.belongs_to_last ? -1 : 1, rb_dot(moment, middle, 3), moment);
}

static void find_centroid(rb_job *job, const redblue_lines *rings, double largest,
                          double *centroid) {
  const redblue_points *vertices = &rings->vertices;
  rb_space space = rb_space_of(vertices, largest);
  int exponent = 0;
  (void)frexp(largest, &exponent);
  double scale = rb_on_globe(&space)
                     ? 1
                     : ldexp(1, (int)rb_min(-exponent, 1000)); /* a moment is a third power */
  area_sums flat = {0};
  area_sums round = {0};
  for (int pass = 0; pass <= flat.is_polar; pass++) {
    for (size_t i = 0, first = 0; i < rings->count && rb_spend(job, 1);
         first += rings->parts[i++].count) {
      if (rings->parts[i].count > 0 && pass == 0) {
        add_flat_ring(job, vertices, first, rings->parts[i], scale, &flat);
      } else if (rings->parts[i].count > 0) {
        add_round_ring(job, vertices, first, rings->parts[i], &round);
      }
    }
  }
  /* Under about 2 square meters, rounding would turn the moment farther than the shape is long. */
  if (round.area > 0 && rb_dot(round.moment, round.moment, 3) > 1e-26 &&
      rb_normalize(round.moment, 3)) {
    rb_coords_of(&space, round.moment, centroid);
    return;
  }
  /* Rounding alone gives a shape with no area some, and then any centroid at all. So does a ring
   * that crosses itself. */
  bool has_area = flat.area > 1e-12 * (rb_square(flat.high[0] - flat.low[0]) +
                                       rb_square(flat.high[1] - flat.low[1]));
  for (size_t a = 0; a < 2; a++) {
    has_area &=
        flat.moment[a] >= flat.low[a] * flat.area && flat.moment[a] <= flat.high[a] * flat.area;
  }
  for (size_t a = 0; a < 2; a++) {
    centroid[a] =
        vertices->axes[a][0] + (has_area ? flat.moment[a] / flat.area : flat.mean[a]) / scale;
  }
  if (rb_on_globe(&space)) {
    centroid[1] = rb_clamp(centroid[1], -90, 90);
    centroid[0] -= fabs(centroid[0]) > 180 ? 360 * rint(centroid[0] / 360) : 0;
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
