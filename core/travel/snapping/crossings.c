#include "travel/snapping/crossings.h"

#include <stdio.h>

/* A layer is drawn without care if more than one junction in so many is a joined end. Its crossings
 * are counted up to a limit. */
enum { JUNCTIONS_PER_JOINED_END = 10, MOST_CROSSINGS_COUNTED = 100000 };

/* Crossings can be quadratic in the input. So past this many, and one for each segment, they are
 * first only counted. */
enum { CROSSINGS_CUT_UNCOUNTED = 100000 };

/* On the map, a vertex within so many degrees of a segment is tried for lying on it. */
#define BLUR_IN_DEGREES 1e-9

/* A segment as the map shows it: in degrees, or in the plane by its positions. */
typedef struct map_stroke {
  double start[2], step[2];
  double left[2]; /* the direction at a right angle to it, of length 1 */
} map_stroke;

typedef struct crossing_search {
  const rb_segment_index *index;
  const rb_joined_ends *joined;
  bool in_degrees;
  map_stroke *strokes; /* per entry */
  double blur;         /* within which of a stroke a vertex may lie on it */

  rb_cuts *cuts;   /* NULL while only counting */
  size_t most_cut; /* after so many it only counts */
  size_t most;     /* after so many it stops */
  size_t count;
  double example[RB_LINE_DIMS];
} crossing_search;

/* ---- On the map ----------------------------------------------------------------------------- */

static map_stroke stroke_of(const crossing_search *search, const rb_segment *segment) {
  const rb_segments *segments = search->index->segments;
  double ends[2][2];
  for (size_t end = 0; end < 2; end++) {
    if (search->in_degrees) {
      rb_vertex_coords(segments, segment->ends[end], ends[end]);
    } else {
      rb_copy(ends[end], rb_end_position(segments, segment, end), 2);
    }
  }
  double east =
      search->in_degrees ? rb_degrees_east(ends[0][0], ends[1][0]) : ends[1][0] - ends[0][0];
  double north = ends[1][1] - ends[0][1];
  map_stroke stroke = {
      .start = {ends[0][0], ends[0][1]}, .step = {east, north}, .left = {-north, east}};
  rb_normalize(stroke.left, 2);
  return stroke;
}

/* Writes how far to the left of another stroke each end of one is. */
static void find_sides(const crossing_search *search, const map_stroke *one,
                       const map_stroke *other, double *sides) {
  double offset[] = {one->start[0] - other->start[0], one->start[1] - other->start[1]};
  if (search->in_degrees) { /* their middles are to be the short way from each other */
    double to_middles = (one->step[0] - other->step[0]) / 2;
    offset[0] -=
        fabs(offset[0] + to_middles) > 180 ? 360 * rint((offset[0] + to_middles) / 360) : 0;
  }
  sides[0] = rb_dot(other->left, offset, 2);
  sides[1] = sides[0] + rb_dot(other->left, one->step, 2);
}

static bool are_opposite(const double *sides) {
  return (sides[0] < 0 && sides[1] > 0) || (sides[0] > 0 && sides[1] < 0);
}

static void spot_on_stroke(const crossing_search *search, const map_stroke *stroke, double share,
                           double *spot) {
  for (size_t a = 0; a < 2; a++) {
    spot[a] = stroke->start[a] + share * stroke->step[a];
  }
  if (search->in_degrees) {
    rb_position_on_map(&search->index->segments->space, spot[0], spot[1], spot);
  }
}

/* ---- Two segments --------------------------------------------------------------------------- */

static bool is_joined_end(const crossing_search *search, const rb_segment *segment,
                          uint32_t vertex) {
  const uint32_t *ends = search->joined->of_lines + 2 * (size_t)segment->line;
  return ends[0] == vertex || ends[1] == vertex;
}

/* Returns whether to cut there. */
static bool count_crossing(crossing_search *search, const double *spot) {
  if (search->count++ == 0) {
    rb_copy(search->example, spot, search->index->tree.space.dims);
  }
  return search->count <= search->most_cut;
}

/* Looks for the ends of one segment on another. Returns whether any lies there. */
static bool find_ends_on(crossing_search *search, size_t entry, size_t other, const double *sides) {
  const rb_segments *segments = search->index->segments;
  const rb_segment *segment = rb_segment_at(search->index, entry);
  const rb_segment *target = rb_segment_at(search->index, other);
  bool found = false;
  for (size_t end = 0; end < 2; end++) {
    uint32_t vertex = segment->ends[end];
    rb_touch touch;
    if (vertex == target->ends[0] || vertex == target->ends[1]) {
      found = true;
    } else if (fabs(sides[end]) <= search->blur && rb_spend(segments->job, 40) &&
               rb_touches(segments, vertex, target, segments->rounding, &touch)) {
      found = true;
      if (!is_joined_end(search, segment, vertex) && count_crossing(search, touch.spot)) {
        rb_add_cut(search->cuts, search->index->stretches[other].segment, vertex, touch.spot);
      }
    }
  }
  return found;
}

/* Whether a line only crosses a segment on its way to a loose end that has joined it. Lines with
 * levels meet there all the same, unless the end has joined the great arc. */
static bool only_overshoots(const crossing_search *search, const rb_segment *segment,
                            const rb_segment *target, const double *spot) {
  const rb_segments *segments = search->index->segments;
  for (size_t i = 0; i < 2; i++) {
    uint32_t vertex = search->joined->of_lines[2 * (size_t)segment->line + i];
    if (vertex == RB_NONE) {
      return false;
    }
    double gap = rb_gap_at_loose_end(segments, vertex);
    double gap2 = rb_gap2(rb_vertex_position(segments, vertex), spot, segments->space.dims);
    bool is_near = vertex == segment->ends[0] || vertex == segment->ends[1] || gap2 <= gap * gap;
    rb_touch touch;
    if (is_near && rb_touches(segments, vertex, target, gap, &touch) &&
        (!segments->lines->levels || touch.is_on_arc)) {
      return true;
    }
  }
  return false;
}

static bool is_in_stretch(rb_stretch stretch, double share) {
  return (uint32_t)rb_min(share * stretch.parts, stretch.parts - 1) == stretch.part;
}

/* For two that cross. `shares` say where along each. */
static void note_crossing(crossing_search *search, const size_t *entries, const double *shares) {
  const rb_segment_index *index = search->index;
  if (!is_in_stretch(index->stretches[entries[0]], shares[0]) ||
      !is_in_stretch(index->stretches[entries[1]], shares[1])) {
    return; /* another pair of stretches has it */
  }
  if (search->cuts && search->count > search->most_cut) {
    search->count++; /* a count for the limit need not be exact, and must be quick */
    return;
  }
  double spot[RB_LINE_DIMS] = {0};
  spot_on_stroke(search, &search->strokes[entries[0]], shares[0], spot);
  const rb_segment *one = rb_segment_at(index, entries[0]);
  const rb_segment *other = rb_segment_at(index, entries[1]);
  if (only_overshoots(search, one, other, spot) || only_overshoots(search, other, one, spot) ||
      !count_crossing(search, spot)) {
    return;
  }
  uint32_t vertex = rb_add_vertex(search->cuts, spot);
  for (size_t i = 0; i < 2; i++) {
    rb_add_cut(search->cuts, index->stretches[entries[i]].segment, vertex, spot);
  }
}

static bool look_for_crossing(void *context, size_t entry, size_t other) {
  crossing_search *search = context;
  const rb_segment_index *index = search->index;
  const rb_segments *segments = index->segments;
  const rb_segment *first = rb_segment_at(index, entry);
  const rb_segment *second = rb_segment_at(index, other);
  if (first == second ||
      (segments->lines->levels && rb_level_of(segments, first) != rb_level_of(segments, second))) {
    return true;
  }
  /* The earlier segment comes first, so that the result does not depend on the tree. */
  const size_t entries[] = {first < second ? entry : other, first < second ? other : entry};
  double sides[2][2];
  bool touches = false;
  for (size_t i = 0; i < 2; i++) {
    find_sides(search, &search->strokes[entries[i]], &search->strokes[entries[!i]], sides[i]);
    touches |= find_ends_on(search, entries[i], entries[!i], sides[i]);
  }
  if (!touches && are_opposite(sides[0]) && are_opposite(sides[1])) {
    const double shares[] = {sides[0][0] / (sides[0][0] - sides[0][1]),
                             sides[1][0] / (sides[1][0] - sides[1][1])};
    note_crossing(search, entries, shares);
  }
  return search->count <= search->most && rb_spend(segments->job, 20);
}

/* ---- All the lines -------------------------------------------------------------------------- */

static bool find_crossings(crossing_search *search) {
  const rb_segment_index *index = search->index;
  rb_job *job = index->segments->job;
  search->count = 0;
  search->in_degrees = rb_on_globe(&index->segments->space);
  search->blur = search->in_degrees ? BLUR_IN_DEGREES : 2 * index->segments->rounding;
  search->strokes = rb_alloc(job, index->tree.count, sizeof *search->strokes);
  for (size_t entry = 0; entry < index->tree.count && rb_spend(job, 20); entry++) {
    search->strokes[entry] = stroke_of(search, rb_segment_at(index, entry));
  }
  rb_visit_pairs(index, look_for_crossing, search);
  rb_free(job, search->strokes);
  return rb_ok(job);
}

static bool has_any_level(const rb_segments *segments) {
  for (size_t i = 0; i < segments->count && rb_spend(segments->job, 2); i++) {
    if (!isnan(rb_level_of(segments, &segments->items[i]))) {
      return true;
    }
  }
  return false;
}

bool rb_cut_crossings(const rb_segment_index *index, const rb_joined_ends *joined, rb_cuts *cuts) {
  const rb_segments *segments = index->segments;
  size_t cuts_before = cuts->count;
  size_t added_before = cuts->added;
  crossing_search search = {.index = index,
                            .joined = joined,
                            .cuts = cuts,
                            .most_cut = CROSSINGS_CUT_UNCOUNTED + segments->count,
                            .most = REDBLUE_MAX_VERTICES - segments->vertex_count - cuts->added};
  if (!has_any_level(segments) || !find_crossings(&search)) {
    return rb_ok(segments->job);
  }
  if (search.count > search.most) {
    return rb_refuse_cuts(segments, "select NULL AS road_level for those that need not meet where "
                                    "they cross, or plan a smaller area");
  }
  if (search.count <= search.most_cut) {
    return true;
  }
  cuts->count = cuts_before;
  cuts->added = added_before;
  search.most_cut = search.most;
  return find_crossings(&search);
}

enum { COORDINATE_ROOM = 24 };

/* With a decimal point, whatever the locale has in its place. */
static void write_coordinate(double value, char text[COORDINATE_ROOM]) {
  char local[2 * COORDINATE_ROOM];
  (void)snprintf(local, sizeof local, "%.9g", value);
  size_t length = 0;
  for (const char *at = local; *at && length + 1 < COORDINATE_ROOM; at++) {
    if (strchr("0123456789e+-", *at)) {
      text[length++] = *at;
    } else if (length == 0 || text[length - 1] != '.') {
      text[length++] = '.';
    }
  }
  text[length] = '\0';
}

bool rb_check_unambiguous(const rb_segment_index *index, const rb_joined_ends *joined) {
  const rb_segments *segments = index->segments;
  size_t junctions = 0;
  for (uint32_t vertex = 0; vertex < segments->vertex_count && rb_spend(segments->job, 2);
       vertex++) {
    junctions += rb_is_junction(segments, vertex);
  }
  crossing_search search = {.index = index, .joined = joined, .most = MOST_CROSSINGS_COUNTED};
  if (joined->count * JUNCTIONS_PER_JOINED_END <= junctions || !find_crossings(&search) ||
      search.count == 0) {
    return rb_ok(segments->job);
  }
  double coords[2];
  char shown[2][COORDINATE_ROOM];
  rb_coords_of(&segments->space, search.example, coords);
  write_coordinate(coords[0], shown[0]);
  write_coordinate(coords[1], shown[1]);
  return rb_fail(segments->job, REDBLUE_INVALID,
                 "road_graph is ambiguous: %lu of its %lu junctions are loose ends on a line, and "
                 "lines cross with no vertex at %s%lu place%s, such as (%s %s). Select 0 AS "
                 "road_level if they meet there, or NULL AS road_level for bridges",
                 (unsigned long)joined->count, (unsigned long)junctions,
                 search.count > search.most ? "over " : "",
                 (unsigned long)rb_min_size(search.count, search.most),
                 search.count == 1 ? "" : "s", shown[0], shown[1]);
}
