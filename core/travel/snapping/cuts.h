/* Cuts segments where other lines meet them. The cuts are gathered first, so that the segments and
 * their index hold still while they are searched. */
#ifndef RB_CUTS_H
#define RB_CUTS_H

#include "travel/snapping/segments.h"

typedef struct rb_cut {
  uint32_t segment, vertex;
  double share; /* of its length, from its first end */
} rb_cut;

/* The road across the gap from a loose end. */
typedef struct rb_gap_link {
  uint32_t loose_end, vertex;
} rb_gap_link;

/* All zeros but for the segments is none. */
typedef struct rb_cuts {
  rb_segments *segments;
  rb_cut *items;
  size_t count, room;
  rb_gap_link *links;
  size_t link_count, link_room;

  /* The new vertices, which are numbered after those of the segments. */
  double *coords;
  size_t added, added_room;
} rb_cuts;

/* Returns the new vertex at a spot, or RB_NONE on failure. */
uint32_t rb_add_vertex(rb_cuts *cuts, const double *spot);

/* Makes a segment pass through a vertex, which is at a spot on it. */
bool rb_add_cut(rb_cuts *cuts, uint32_t segment, uint32_t vertex, const double *spot);

bool rb_add_link(rb_cuts *cuts, rb_gap_link link);

/* Fails the job: cuts have taken the lines past the limit on vertices. Returns false. */
bool rb_refuse_cuts(const rb_segments *segments, const char *cause);

/* Changes the segments. The parts of one cost what the whole did, to the bit. Cuts that only
 * rounding keeps apart become one vertex. */
bool rb_make_cuts(rb_cuts *cuts);

#endif
