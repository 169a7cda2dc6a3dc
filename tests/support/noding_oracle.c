#include "noding_oracle.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PLACES = 200, MOST_STROKES = 60, MOST_STOPS = 40 };

static const double same_place = 1e-6; /* meters */
static const double usual_gap = 0.05;

typedef struct place {
  double x, y; /* in meters from the first vertex */
} place;

typedef struct stroke {
  size_t line;
  int ends[2];
  bool is_first, is_last; /* of its line */
  int stop_count, stops[MOST_STOPS];
} stroke;

typedef struct drawing {
  const redblue_lines *lines;
  const double *meters;
  int place_count, stroke_count;
  place places[MOST_PLACES];
  stroke strokes[MOST_STROKES];
  int link_count, link_ends[NODED_LINES][2];
  size_t link_lines[NODED_LINES];
} drawing;

static double apart(place a, place b) {
  return hypot(a.x - b.x, a.y - b.y);
}

static int place_at(drawing *map, place at) {
  for (int i = 0; i < map->place_count; i++) {
    if (apart(map->places[i], at) < same_place) {
      return i;
    }
  }
  if (map->place_count == MOST_PLACES) {
    abort();
  }
  map->places[map->place_count] = at;
  return map->place_count++;
}

static void list_strokes(drawing *map) {
  const redblue_lines *lines = map->lines;
  const double *const *axes = lines->vertices.axes;
  for (size_t line = 0, at = 0; line < lines->count; line++) {
    int last = 0;
    for (size_t i = 0; i < lines->parts[line].count; i++, at++) {
      int next = place_at(map, (place){(axes[0][at] - axes[0][0]) * map->meters[0],
                                       (axes[1][at] - axes[1][0]) * map->meters[1]});
      if (i > 0) {
        map->strokes[map->stroke_count++] = (stroke){.line = line,
                                                     .ends = {last, next},
                                                     .is_first = i == 1,
                                                     .is_last = i + 1 == lines->parts[line].count};
      }
      last = next;
    }
  }
}

static place foot_on(const drawing *map, const stroke *on, place from) {
  place a = map->places[on->ends[0]];
  place b = map->places[on->ends[1]];
  double share =
      ((from.x - a.x) * (b.x - a.x) + (from.y - a.y) * (b.y - a.y)) / pow(apart(a, b), 2);
  share = fmin(fmax(share, 0), 1);
  return (place){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static bool has_end(const stroke *one, int end) {
  return one->ends[0] == end || one->ends[1] == end;
}

/* Returns whether the stop is new. */
static bool add_stop(stroke *on, int stop) {
  bool is_new = !has_end(on, stop);
  for (int i = 0; i < on->stop_count; i++) {
    is_new &= on->stops[i] != stop;
  }
  if (is_new) {
    on->stops[on->stop_count++] = stop;
  }
  return is_new;
}

/* A second copy of the same stroke does not count as company. */
static bool is_loose(const drawing *map, const stroke *own, int end) {
  for (int i = 0; i < map->stroke_count; i++) {
    const stroke *other = &map->strokes[i];
    if (has_end(other, own->ends[end]) && !has_end(other, own->ends[!end])) {
      return false;
    }
  }
  return true;
}

static double distance_to(const drawing *map, const stroke *other, int from) {
  return apart(map->places[from], foot_on(map, other, map->places[from]));
}

static bool is_nearest_of_its_line(const drawing *map, const stroke *one, int from) {
  for (const stroke *other = map->strokes; other < map->strokes + map->stroke_count; other++) {
    if (other->line == one->line && !has_end(other, from) &&
        distance_to(map, other, from) < distance_to(map, one, from) - same_place) {
      return false;
    }
  }
  return true;
}

static void join_end(drawing *map, const stroke *own, int end, noded_lines *noded) {
  int loose = own->ends[end];
  double gap = map->lines->max_gaps[own->line];
  for (stroke *other = map->strokes; other < map->strokes + map->stroke_count; other++) {
    if (has_end(other, loose) || distance_to(map, other, loose) > (isnan(gap) ? usual_gap : gap) ||
        !is_nearest_of_its_line(map, other, loose)) {
      continue;
    }
    int stop = place_at(map, foot_on(map, other, map->places[loose]));
    noded->touches += add_stop(other, stop);
    if (stop != loose) {
      map->link_lines[map->link_count] = own->line;
      map->link_ends[map->link_count][!end] = loose;
      map->link_ends[map->link_count++][end] = stop;
    }
  }
}

static double turn(place a, place b, place c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Gives one stroke a stop wherever another meets it. */
static void cross_strokes(drawing *map, stroke *one, const stroke *other, noded_lines *noded) {
  place a = map->places[other->ends[0]];
  place b = map->places[other->ends[1]];
  place c = map->places[one->ends[0]];
  place d = map->places[one->ends[1]];
  double before = turn(c, d, a);
  double after = turn(c, d, b);
  place tried[3] = {a, b, a};
  if (before * after < 0 && fabs(before - after) > same_place * apart(c, d)) {
    double share = before / (before - after);
    tried[2] = (place){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
  }
  for (int i = 0; i < 3; i++) {
    if (apart(tried[i], foot_on(map, one, tried[i])) < same_place) {
      noded->crossings += add_stop(one, place_at(map, tried[i]));
    }
  }
}

static void write_vertex(const drawing *map, int at, noded_lines *noded) {
  const double *const *axes = map->lines->vertices.axes;
  size_t count = noded->lines.vertices.count++;
  if (count == NODED_VERTICES) {
    abort();
  }
  noded->values[0][count] = axes[0][0] + map->places[at].x / map->meters[0];
  noded->values[1][count] = axes[1][0] + map->places[at].y / map->meters[1];
  noded->parts[noded->lines.count - 1].count++;
}

static void start_line(const drawing *map, size_t like, int at, noded_lines *noded) {
  size_t line = noded->lines.count++;
  noded->costs[2 * line] = map->lines->costs[2 * like];
  noded->costs[2 * line + 1] = map->lines->costs[2 * like + 1];
  noded->max_access[line] = map->lines->max_access[like];
  write_vertex(map, at, noded);
}

static void write_stroke(const drawing *map, stroke *one, noded_lines *noded) {
  place start = map->places[one->ends[0]];
  if (one->is_first) {
    start_line(map, one->line, one->ends[0], noded);
  }
  while (one->stop_count > 0) {
    int next = 0;
    for (int i = 1; i < one->stop_count; i++) {
      if (apart(start, map->places[one->stops[i]]) < apart(start, map->places[one->stops[next]])) {
        next = i;
      }
    }
    write_vertex(map, one->stops[next], noded);
    one->stops[next] = one->stops[--one->stop_count];
  }
  write_vertex(map, one->ends[1], noded);
}

void oracle_node_lines(const redblue_lines *lines, const double meters[2], noded_lines *noded) {
  static drawing map;
  map = (drawing){.lines = lines, .meters = meters};
  *noded = (noded_lines){.lines = REDBLUE_LINES_INIT, .axes = {noded->values[0], noded->values[1]}};
  noded->lines.vertices = (redblue_points){0, 2, noded->axes, lines->vertices.globe_radius};
  noded->lines.parts = noded->parts;
  noded->lines.costs = noded->costs;
  noded->lines.max_access = noded->max_access;
  noded->lines.meters = lines->meters;
  list_strokes(&map);
  stroke *after_last = map.strokes + map.stroke_count;
  for (stroke *one = map.strokes; one < after_last; one++) {
    for (int end = 0; end < 2; end++) {
      if ((end == 0 ? one->is_first : one->is_last) && is_loose(&map, one, end)) {
        join_end(&map, one, end, noded);
      }
    }
  }
  for (stroke *one = map.strokes; one < after_last; one++) {
    for (const stroke *other = map.strokes; other < after_last; other++) {
      if (lines->levels[one->line] == lines->levels[other->line]) {
        cross_strokes(&map, one, other, noded);
      }
    }
  }
  for (stroke *one = map.strokes; one < after_last; one++) {
    write_stroke(&map, one, noded);
  }
  for (int i = 0; i < map.link_count; i++) {
    start_line(&map, map.link_lines[i], map.link_ends[i][0], noded);
    write_vertex(&map, map.link_ends[i][1], noded);
  }
  noded->links = map.link_count;
}
