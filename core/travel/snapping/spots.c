#include "travel/snapping/spots.h"

void rb_spot_along(const double *ends, double share, size_t dims, double *spot) {
  for (size_t a = 0; a < dims; a++) {
    spot[a] = ends[a] + share * (ends[dims + a] - ends[a]);
  }
  if (dims == RB_LINE_DIMS && !rb_normalize(spot, dims)) {
    rb_copy(spot, ends, dims);
  }
}

/* A short segment of length c bows by about c^2 tan(latitude) / 8. */
double rb_bow_of(const double *ends, size_t dims) {
  if (dims < RB_LINE_DIMS) {
    return 0;
  }
  double chord2 = rb_gap2(ends, ends + dims, dims);
  double cosine2 = 1 - rb_max(rb_square(ends[2]), rb_square(ends[dims + 2]));
  return cosine2 > chord2 ? chord2 / sqrt(cosine2) / 2 : sqrt(chord2);
}

void rb_position_on_map(const rb_space *space, double lon, double lat, double *position) {
  rb_position_of(space, (const double[]){rb_degrees_east(0, lon), rb_clamp(lat, -90, 90)},
                 position);
}

/* The nearest spot on a map whose scale is true at the vertex. */
static rb_touch touch_on_map(const rb_segments *segments, uint32_t vertex,
                             const rb_segment *segment) {
  const double *position = rb_vertex_position(segments, vertex);
  double from[2];
  double to[2];
  double place[2];
  rb_vertex_coords(segments, segment->ends[0], from);
  rb_vertex_coords(segments, segment->ends[1], to);
  rb_vertex_coords(segments, vertex, place);
  double squeeze2 = rb_dot(position, position, 2); /* of a degree of longitude */
  double east = rb_degrees_east(from[0], to[0]);
  double north = to[1] - from[1];
  double along =
      squeeze2 * east * rb_degrees_east(from[0], place[0]) + north * (place[1] - from[1]);
  double length2 = squeeze2 * east * east + north * north;
  double share = length2 > 0 ? rb_clamp(along / length2, 0, 1) : 0;
  rb_touch touch = {.is_on_arc = false};
  rb_position_on_map(&segments->space, from[0] + share * east, from[1] + share * north, touch.spot);
  touch.gap2 = rb_gap2(touch.spot, position, RB_LINE_DIMS);
  return touch;
}

bool rb_touches(const rb_segments *segments, uint32_t vertex, const rb_segment *segment, double gap,
                rb_touch *touch) {
  size_t dims = segments->space.dims;
  const double *position = rb_vertex_position(segments, vertex);
  double ends[2 * RB_LINE_DIMS] = {0};
  rb_write_ends(segments, segment, ends);
  *touch = (rb_touch){.is_on_arc = dims == RB_LINE_DIMS};
  rb_copy(touch->spot, rb_nearest_spot(ends, position, dims, touch->spot), dims);
  touch->gap2 = rb_gap2(touch->spot, position, dims);
  if (touch->is_on_arc && touch->gap2 <= rb_square(gap + rb_bow_of(ends, dims))) {
    rb_touch on_map = touch_on_map(segments, vertex, segment);
    bool is_right_on_arc = touch->gap2 <= rb_min(rb_square(segments->rounding), on_map.gap2);
    if (on_map.gap2 <= gap * gap && !is_right_on_arc) {
      *touch = on_map;
    }
  }
  return touch->gap2 <= gap * gap;
}

static bool has_end_within(const double *ends, const double *others, size_t dims, double gap) {
  for (size_t end = 0; end < 2; end++) {
    double between[RB_LINE_DIMS];
    const double *position = ends + end * dims;
    if (rb_gap2(rb_nearest_spot(others, position, dims, between), position, dims) <= gap * gap) {
      return true;
    }
  }
  return false;
}

/* Whether a segment has an end on each side of another's straight line, or of its great circle. */
static bool straddles(const double *ends, const double *others, size_t dims) {
  const double *to = others + dims;
  double normal[RB_LINE_DIMS] = {others[1] - to[1], to[0] - others[0]};
  for (size_t a = 0; dims == RB_LINE_DIMS && a < dims; a++) {
    size_t b = (a + 1) % dims;
    size_t c = (a + 2) % dims;
    normal[a] = others[b] * to[c] - others[c] * to[b];
  }
  double own = rb_dot(normal, others, dims);
  return (rb_dot(normal, ends, dims) < own) != (rb_dot(normal, ends + dims, dims) < own);
}

bool rb_are_within(const double *ends, const double *others, size_t dims, double gap) {
  const double *const both[] = {ends, others};
  bool crosses = true;
  for (size_t i = 0; i < 2; i++) {
    if (has_end_within(both[i], both[!i], dims, gap)) {
      return true;
    }
    crosses &= straddles(both[i], both[!i], dims);
  }
  return crosses;
}
