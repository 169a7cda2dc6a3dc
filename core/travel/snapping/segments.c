#include "travel/snapping/segments.h"

#include "base/equals.h"

enum {
  /* The step of the costs is so many powers of two below the cost of a usual segment. Of a double's
   * 53 bits, that makes each cost right to 11 digits, and a sum of 2^15 such costs exact. */
  COST_STEP_BITS = 38,
  LEAST_COST_STEP_EXPONENT = -1000, /* keeps the step a normal double */
};

/* A loose end joins across so many meters. Where the unit is unknown, a share of the lines'
 * diagonal stands for that. */
#define USUAL_GAP_METERS 0.05
#define USUAL_GAP_PER_DIAGONAL 1e-6

/* Coordinates that were written with 15 digits are off by less than this share of the largest. */
#define ROUNDING_PER_COORDINATE 1e-13

/* ---- Measures ------------------------------------------------------------------------------- */

static double gap_of_meters(const rb_segments *segments, double meters) {
  double in_a_unit = segments->lines->meters;
  return rb_gap_of(&segments->space, in_a_unit > 0 ? meters / in_a_unit : meters);
}

double rb_max_gap_of(const rb_segments *segments, const rb_segment *segment) {
  const double *given = segments->lines->max_gaps;
  if (!given || isnan(given[segment->road])) {
    return segments->usual_gap;
  }
  return gap_of_meters(segments, given[segment->road]);
}

double rb_max_access_of(const rb_segments *segments, const rb_segment *segment) {
  const double *given = segments->lines->max_access;
  if (!given || !(given[segment->road] < INFINITY)) {
    return INFINITY;
  }
  if (given[segment->road] == 0) {
    return -1;
  }
  return gap_of_meters(segments, given[segment->road]) + segments->rounding;
}

void rb_vertex_coords(const rb_segments *segments, uint32_t vertex, double *coords) {
  const redblue_points *given = &segments->lines->vertices;
  if (vertex < given->count) {
    rb_coords_at(given, vertex, coords);
  } else {
    rb_copy(coords, segments->added_coords + 2 * (vertex - given->count), 2);
  }
}

static double distance_to(const rb_segments *segments, uint32_t vertex, const double *position) {
  const rb_space *space = &segments->space;
  return rb_distance_of(space,
                        rb_gap2(rb_vertex_position(segments, vertex), position, space->dims));
}

double rb_length_between(const rb_segments *segments, uint32_t from, uint32_t to) {
  return distance_to(segments, from, rb_vertex_position(segments, to));
}

double rb_share_at(const rb_segments *segments, const rb_segment *segment, const double *spot) {
  double passed = distance_to(segments, segment->ends[0], spot);
  return passed < segment->length ? passed / segment->length : 1;
}

/* These depend on the lines alone, so that every call makes the same network of them. */
static void set_tolerances(rb_segments *segments) {
  size_t dims = segments->space.dims;
  double low[RB_LINE_DIMS];
  double high[RB_LINE_DIMS];
  rb_copy(low, segments->positions, dims);
  rb_copy(high, segments->positions, dims);
  for (uint32_t vertex = 0; vertex < segments->vertex_count && rb_spend(segments->job, 4);
       vertex++) {
    for (size_t a = 0; a < dims; a++) {
      low[a] = rb_min(low[a], rb_vertex_position(segments, vertex)[a]);
      high[a] = rb_max(high[a], rb_vertex_position(segments, vertex)[a]);
    }
  }
  for (size_t a = 0; a < dims; a++) {
    double largest = rb_max(fabs(low[a]), fabs(high[a]));
    segments->rounding = rb_max(segments->rounding, ROUNDING_PER_COORDINATE * largest);
  }
  segments->usual_gap = segments->lines->meters > 0
                            ? gap_of_meters(segments, USUAL_GAP_METERS)
                            : USUAL_GAP_PER_DIAGONAL * sqrt(rb_gap2(low, high, dims));
}

/* ---- Vertices and segments ------------------------------------------------------------------ */

static uint32_t road_after(const redblue_lines *lines, size_t line, uint32_t road) {
  return line + 1 < lines->count && !lines->parts[line + 1].belongs_to_last ? road + 1 : road;
}

/* Writes the level at which each vertex is passed, or NaN where its line ends or has none. */
static void level_vertices(const rb_segments *segments, double *levels) {
  const redblue_lines *lines = segments->lines;
  uint32_t road = 0;
  for (size_t line = 0, first = 0; line < lines->count && rb_spend(segments->job, 1); line++) {
    size_t end = first + lines->parts[line].count;
    for (size_t i = first; i < end && rb_spend(segments->job, 2); i++) {
      levels[i] = i == first || i + 1 == end ? NAN : lines->levels[road];
    }
    first = end;
    road = road_after(lines, line, road);
  }
}

/* `firsts` has the first vertex at each one's position. Where lines only pass through a position,
 * each at some level, this changes it to the first at that level. */
static void part_levels(const rb_segments *segments, uint32_t *firsts) {
  rb_job *job = segments->job;
  size_t count = segments->vertex_count;
  uint64_t mark = rb_mark(job);
  double *levels = rb_alloc(job, count, sizeof *levels);
  bool *joins_all = rb_alloc_zeros(job, count, sizeof *joins_all);
  double *keys = rb_alloc(job, count, 2 * sizeof *keys);
  level_vertices(segments, levels);
  bool levels_differ = false;
  for (size_t i = 0; i < count && rb_spend(job, 4); i++) {
    joins_all[firsts[i]] |= isnan(levels[i]) != 0;
    levels_differ |= !joins_all[firsts[i]] && levels[i] != levels[firsts[i]];
  }
  for (size_t i = 0; levels_differ && i < count && rb_spend(job, 4); i++) {
    keys[2 * i] = firsts[i];
    keys[2 * i + 1] = joins_all[firsts[i]] ? 0 : levels[i];
  }
  const uint32_t *parted = levels_differ ? rb_first_equals(job, keys, 2, count) : NULL;
  if (parted) {
    rb_fill(job, firsts, parted, count * sizeof *firsts);
  }
  rb_free_since(job, mark);
}

static void list_segments(rb_segments *segments) {
  rb_job *job = segments->job;
  const redblue_lines *lines = segments->lines;
  uint32_t *vertices =
      rb_first_equals(job, segments->positions, segments->space.dims, segments->vertex_count);
  if (lines->levels) {
    part_levels(segments, vertices);
  }
  uint32_t road = 0;
  for (size_t line = 0, first = 0; line < lines->count && rb_spend(job, 1); line++) {
    size_t end = first + lines->parts[line].count;
    for (size_t i = first; i < end && rb_spend(job, 30); i++) {
      segments->ends_a_line[vertices[i]] |= i == first || i + 1 == end;
      if (i > first && vertices[i] != vertices[i - 1]) {
        segments->items[segments->count++] =
            (rb_segment){.ends = {vertices[i - 1], vertices[i]},
                         .line = (uint32_t)line,
                         .road = road,
                         .length = rb_length_between(segments, vertices[i - 1], vertices[i])};
      }
    }
    first = end;
    road = road_after(lines, line, road);
  }
  rb_free(job, vertices);
}

/* ---- Costs ---------------------------------------------------------------------------------- */

/* Gives the segments of one road, from `first` on, the costs from its start to their ends. `costs`
 * are the road's two, or NULL for 1 per unit of length. Returns where the next road's begin. */
static size_t add_up_road(const rb_segments *segments, const redblue_lines *lines, size_t first,
                          size_t end_line, const double *costs) {
  rb_segment *items = segments->items;
  size_t end = first;
  double whole = 0;
  for (; end < segments->count && items[end].line < end_line && rb_spend(segments->job, 2); end++) {
    whole += items[end].length;
  }
  double passed = 0;
  for (size_t i = first; i < end && rb_spend(segments->job, 4); i++) {
    passed += items[i].length;
    if (!costs) {
      items[i].rate = 1;
      items[i].costs[0] = items[i].costs[1] = passed;
      continue;
    }
    double amount = passed; /* of what the costs are for: units of length, or the whole road */
    items[i].rate = rb_min(costs[0], costs[1]);
    if (lines->costs_are_totals && whole > 0) {
      amount = passed / whole;
      items[i].rate /= whole;
    } else if (lines->costs_are_totals) {
      amount = 1;
    }
    for (size_t way = 0; way < 2; way++) {
      items[i].costs[way] = isinf(costs[way]) ? INFINITY : costs[way] * amount;
    }
  }
  return end;
}

/* The cost of a usual segment is taken as the geometric mean, by way of the mean exponent. */
static double step_for_costs(const rb_segments *segments, const bool *starts_a_road) {
  double exponents = 0;
  double count = 0;
  for (size_t i = 0; i < segments->count && rb_spend(segments->job, 10); i++) {
    const double *costs = segments->items[i].costs;
    size_t way = costs[1] < costs[0];
    double cost = costs[way] - (starts_a_road[i] ? 0 : segments->items[i - 1].costs[way]);
    int exponent = 0;
    if (cost > 0 && cost < INFINITY && frexp(cost, &exponent) > 0) {
      exponents += exponent;
      count++;
    }
  }
  double usual = exponents / rb_max(count, 1);
  return ldexp(1, (int)rb_max(usual - COST_STEP_BITS, LEAST_COST_STEP_EXPONENT));
}

/* A segment costs the difference of two rounded sums, so that a whole road costs what was given. */
static void set_costs(rb_segments *segments, const redblue_lines *lines) {
  rb_job *job = segments->job;
  bool *starts_a_road = rb_alloc_zeros(job, segments->count + 1, sizeof *starts_a_road);
  for (size_t line = 0, first = 0, road = 0; line < lines->count && rb_spend(job, 1); line++) {
    if (line + 1 == lines->count || !lines->parts[line + 1].belongs_to_last) {
      starts_a_road[first] = true;
      const double *costs = lines->costs ? lines->costs + 2 * road : NULL;
      first = add_up_road(segments, lines, first, line + 1, costs);
      road++;
    }
  }
  segments->cost_step = step_for_costs(segments, starts_a_road);
  for (size_t i = segments->count; i-- > 0 && rb_spend(job, 20);) {
    double *costs = segments->items[i].costs;
    for (size_t way = 0; way < 2; way++) {
      double before = starts_a_road[i] || isinf(costs[way]) ? 0 : segments->items[i - 1].costs[way];
      costs[way] = rb_rounded_cost(segments, costs[way]) - rb_rounded_cost(segments, before);
    }
  }
  rb_free(job, starts_a_road);
}

/* ---- The graph ------------------------------------------------------------------------------ */

/* For each segment, the first between the same two vertices that also has its level and access. */
static uint32_t *first_of_repeats(const rb_segments *segments) {
  rb_job *job = segments->job;
  size_t dims = segments->lines->levels || segments->lines->max_access ? 4 : 2;
  double *keys = rb_alloc(job, segments->count, dims * sizeof *keys);
  for (size_t i = 0; i < segments->count && rb_spend(job, 2 * dims); i++) {
    const rb_segment *segment = &segments->items[i];
    double *key = keys + dims * i;
    key[0] = rb_min(segment->ends[0], segment->ends[1]);
    key[1] = rb_max(segment->ends[0], segment->ends[1]);
    if (dims > 2) {
      double level = rb_level_of(segments, segment);
      key[2] = isnan(level) ? INFINITY : level;
      key[3] = rb_max_access_of(segments, segment);
    }
  }
  uint32_t *firsts = rb_first_equals(job, keys, dims, segments->count);
  rb_free(job, keys);
  return firsts;
}

/* Merges those into the first, at the least cost each way. Also drops the segments that are closed
 * both ways. */
static void merge_repeats(rb_segments *segments) {
  rb_job *job = segments->job;
  rb_segment *items = segments->items;
  uint32_t *firsts = first_of_repeats(segments);
  for (size_t i = 0; i < segments->count && rb_spend(job, 4); i++) {
    rb_segment *first = &items[firsts[i]];
    first->rate = rb_min(first->rate, items[i].rate);
    bool is_reversed = first->ends[0] != items[i].ends[0];
    for (size_t way = 0; way < 2; way++) {
      first->costs[way] = rb_min(first->costs[way], items[i].costs[is_reversed ? !way : way]);
    }
  }
  size_t kept = 0;
  for (size_t i = 0; i < segments->count && rb_spend(job, 4); i++) {
    bool is_open = rb_min(items[i].costs[0], items[i].costs[1]) < INFINITY;
    if (firsts[i] == i && is_open) {
      items[kept++] = items[i];
    }
  }
  segments->count = kept;
  rb_free(job, firsts);
}

bool rb_connect_segments(rb_segments *segments) {
  rb_job *job = segments->job;
  merge_repeats(segments);
  if (segments->count == 0) {
    return rb_fail(job, REDBLUE_INVALID, "road_graph has no line that is open and has a length");
  }
  rb_lists_free(job, &segments->at_vertex);
  rb_lists ends;
  rb_lists_begin(job, segments->count, 2 * segments->count, &ends);
  for (size_t i = 0; i < segments->count && rb_spend(job, 2); i++) {
    memcpy(ends.items + 2 * i, segments->items[i].ends, sizeof segments->items[i].ends);
    ends.starts[++ends.count] = 2 * (uint32_t)i + 2;
  }
  bool done = rb_ok(job) && rb_transpose(job, &ends, segments->vertex_count, &segments->at_vertex);
  rb_lists_free(job, &ends);
  return done;
}

bool rb_segments_begin(rb_job *job, const rb_space *space, const redblue_lines *lines,
                       rb_segments *segments) {
  size_t vertices = lines->vertices.count;
  *segments = (rb_segments){.job = job, .lines = lines, .space = *space, .vertex_count = vertices};
  segments->items = rb_alloc(job, vertices, sizeof *segments->items);
  segments->positions = rb_positions_of(job, space, &lines->vertices);
  segments->ends_a_line = rb_alloc_zeros(job, vertices, sizeof *segments->ends_a_line);
  if (!rb_ok(job)) {
    return false;
  }
  set_tolerances(segments);
  list_segments(segments);
  set_costs(segments, lines);
  return rb_connect_segments(segments);
}
