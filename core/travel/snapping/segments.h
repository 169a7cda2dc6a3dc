/* Lines as a graph of straight segments, or on the globe of great arcs. Vertices at one position
 * are one vertex, which has the number of the first. Segments between the same two are one, at the
 * least cost.
 *
 * Every cost is a multiple of one small power of two, so that sums of them are exact. The cost of a
 * trip is then the same to the bit however other places split the segments on its way. */
#ifndef RB_SEGMENTS_H
#define RB_SEGMENTS_H

#include "base/lists.h"
#include "base/vector.h"
#include "geometry/space.h"

typedef struct rb_segment {
  uint32_t ends[2];
  uint32_t line;
  bool is_scrap;
  double length;
  double costs[2]; /* from each end to the other; at least one is finite */
  double rate;     /* the lesser cost of a unit of length */
} rb_segment;

typedef struct rb_segments {
  rb_job *job;
  rb_space space;
  size_t count;
  rb_segment *items;
  double *positions;  /* per vertex */
  bool *ends_a_line;  /* per vertex */
  rb_lists at_vertex; /* its segments */
  double cost_step;   /* the power of two of which every cost is a multiple */
} rb_segments;

/* The lines must have been checked. */
bool rb_segments_begin(rb_job *job, const rb_space *space, const redblue_lines *lines,
                       rb_segments *segments);

/* Rounds to the step of the costs: down, so that a trip that ties with a limit is within it. A cost
 * of 2^52 steps or more is a multiple already. */
static inline double rb_rounded_cost(const rb_segments *segments, double cost) {
  double steps = cost / segments->cost_step;
  return steps < 0x1p52 ? floor(steps) * segments->cost_step : cost;
}

static inline const double *rb_end_position(const rb_segments *segments, const rb_segment *segment,
                                            size_t end) {
  return segments->positions + segment->ends[end] * segments->space.dims;
}

#endif
