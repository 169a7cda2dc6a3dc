/* Lines as a graph of straight segments, or on the globe of great arcs. Vertices at one position
 * are one vertex, which has the number of the first, unless only lines of different levels pass
 * through there. Segments between the same two are one, at the least cost.
 *
 * Every cost is a multiple of one small power of two, so that sums of them are exact. The cost of a
 * trip is then the same to the bit however other places split the segments on its way. */
#ifndef RB_SEGMENTS_H
#define RB_SEGMENTS_H

#include "base/lists.h"
#include "base/vector.h"
#include "geometry/space.h"

enum { RB_LINE_DIMS = 3 }; /* of a position, at most */

typedef struct rb_segment {
  uint32_t ends[2];
  uint32_t line, road; /* a road is one line or several */
  double length;
  double costs[2]; /* from each end to the other; at least one is finite */
  double rate;     /* the lesser cost of a unit of length */
  bool is_scrap;
} rb_segment;

typedef struct rb_segments {
  rb_job *job;
  const redblue_lines *lines;
  rb_space space;
  size_t count;
  rb_segment *items;

  /* The lines' own vertices come first, and then those where segments were cut. */
  size_t vertex_count;
  double *positions;
  double *added_coords; /* two for each of the latter */
  bool *ends_a_line;
  rb_lists at_vertex; /* its segments */

  double cost_step; /* the power of two of which every cost is a multiple */
  double rounding;  /* a gap that the last digits of the coordinates can make */
  double usual_gap; /* across which a loose end joins, unless its road has its own */
} rb_segments;

/* The lines must have been checked, and must outlive the segments. */
bool rb_segments_begin(rb_job *job, const rb_space *space, const redblue_lines *lines,
                       rb_segments *segments);

/* For after the items have changed: merges those that repeat, and lists them by vertex. Fails if
 * none is left. */
bool rb_connect_segments(rb_segments *segments);

/* What a segment's road says, with lengths as gaps. A level may be NaN, and the access is negative
 * if nothing may join. */
double rb_max_gap_of(const rb_segments *segments, const rb_segment *segment);
double rb_max_access_of(const rb_segments *segments, const rb_segment *segment);

static inline double rb_level_of(const rb_segments *segments, const rb_segment *segment) {
  return segments->lines->levels ? segments->lines->levels[segment->road] : NAN;
}

/* Rounds to the step of the costs: down, so that a trip that ties with a limit is within it. A cost
 * of 2^52 steps or more is a multiple already. */
static inline double rb_rounded_cost(const rb_segments *segments, double cost) {
  double steps = cost / segments->cost_step;
  return steps < 0x1p52 ? floor(steps) * segments->cost_step : cost;
}

static inline const double *rb_vertex_position(const rb_segments *segments, uint32_t vertex) {
  return segments->positions + vertex * segments->space.dims;
}

static inline const double *rb_end_position(const rb_segments *segments, const rb_segment *segment,
                                            size_t end) {
  return rb_vertex_position(segments, segment->ends[end]);
}

void rb_vertex_coords(const rb_segments *segments, uint32_t vertex, double *coords);

/* The distance from one vertex to another. */
double rb_length_between(const rb_segments *segments, uint32_t from, uint32_t to);

/* How far along a segment a spot on it is, as a share of its length. */
double rb_share_at(const rb_segments *segments, const rb_segment *segment, const double *spot);

/* A *junction* is a fork, or the end of a line. */
static inline bool rb_is_junction(const rb_segments *segments, uint32_t vertex) {
  size_t ways = rb_list_size(&segments->at_vertex, vertex);
  return ways > 0 && (ways != 2 || segments->ends_a_line[vertex]);
}

#endif
