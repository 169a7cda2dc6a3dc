/* The geometry of one segment and a position, or of two segments. A segment's `ends` are its two
 * positions, one after the other. */
#ifndef RB_SPOTS_H
#define RB_SPOTS_H

#include "travel/snapping/segments.h"

static inline void rb_write_ends(const rb_segments *segments, const rb_segment *segment,
                                 double *ends) {
  size_t dims = segments->space.dims;
  for (size_t a = 0; a < dims; a++) {
    ends[a] = rb_end_position(segments, segment, 0)[a];
    ends[dims + a] = rb_end_position(segments, segment, 1)[a];
  }
}

/* The least that rb_nearest_spot divides by. Its divisors reach 0 for an arc between antipodes, and
 * for a place a quarter of the way round the globe. */
#define RB_LEAST_SPOT_DIVISOR 1e-15

/* The spot of a segment that is nearest to a place: one of its ends, or else `between`. On the
 * globe, that is above where the chord meets the plane through the place, the globe's middle and
 * the arc's poles. */
static inline const double *rb_nearest_spot(const double *ends, const double *place, size_t dims,
                                            double *between) {
  const double *to = ends + dims;
  double along = 0;
  double length2 = 0;
  for (size_t a = 0; a < dims; a++) {
    along += (place[a] - ends[a]) * (to[a] - ends[a]);
    length2 += rb_square(to[a] - ends[a]);
  }
  if (along <= 0 || along >= length2) {
    return along <= 0 ? ends : to;
  }
  double share = along / length2;
  if (dims == RB_LINE_DIMS) {
    double height = (rb_dot(place, ends, dims) + rb_dot(place, to, dims)) /
                    rb_max(2 - length2 / 2, RB_LEAST_SPOT_DIVISOR);
    share = rb_clamp(0.5 + (share - 0.5) / rb_max(height, RB_LEAST_SPOT_DIVISOR), 0, 1);
  }
  for (size_t a = 0; a < dims; a++) {
    between[a] = ends[a] + share * (to[a] - ends[a]);
  }
  if (dims == RB_LINE_DIMS && !rb_normalize(between, dims)) {
    return ends;
  }
  return between;
}

/* The spot at a share of the way along a segment, or on the globe along its chord. */
void rb_spot_along(const double *ends, double share, size_t dims, double *spot);

/* In degrees, GIS tools draw a segment straight on the map, and snap other lines to that. So lines
 * meet where the map shows it, though travel goes by great arcs. At 60 degrees north, the two are
 * 14 cm apart on 2 km to the east. This is a gap beyond which they never part; in the plane, 0. */
double rb_bow_of(const double *ends, size_t dims);

/* The difference of two longitudes, the short way. */
static inline double rb_degrees_east(double from, double to) {
  return fabs(to - from) <= 180 ? to - from : to - from - 360 * rint((to - from) / 360);
}

/* The position of a place on the map, whose longitude may be off by whole turns. */
void rb_position_on_map(const rb_space *space, double lon, double lat, double *position);

/* Where a vertex comes nearest to a segment. */
typedef struct rb_touch {
  double gap2;
  double spot[RB_LINE_DIMS];
  bool is_on_arc; /* and not on the map */
} rb_touch;

/* Whether a vertex is within a gap of a segment, on the map or else on its great arc. */
bool rb_touches(const rb_segments *segments, uint32_t vertex, const rb_segment *segment, double gap,
                rb_touch *touch);

/* Whether two segments come within a gap of each other. */
bool rb_are_within(const double *ends, const double *others, size_t dims, double gap);

#endif
