/* A *loose end* is the end of a line that no other segment shares. It joins each line within its
 * gap, at the nearest spot. That may be its own line, if that has been away and come back. */
#ifndef RB_LOOSE_ENDS_H
#define RB_LOOSE_ENDS_H

#include "travel/snapping/cuts.h"
#include "travel/snapping/index.h"

typedef struct rb_joined_ends {
  size_t count;
  uint32_t *of_lines; /* two vertices for each line, or RB_NONE */
} rb_joined_ends;

bool rb_join_loose_ends(const rb_segment_index *index, rb_cuts *cuts, rb_joined_ends *joined);

/* The gap across which a loose end joins; negative if it joins nothing. */
double rb_gap_at_loose_end(const rb_segments *segments, uint32_t vertex);

#endif
