/* Where lines cross with no vertex in common. A vertex that lies on another segment counts too, so
 * lines that overlap are cut at each other's vertices. */
#ifndef RB_CROSSINGS_H
#define RB_CROSSINGS_H

#include "travel/snapping/loose_ends.h"

/* Cuts the lines of each level where they cross. */
bool rb_cut_crossings(const rb_segment_index *index, const rb_joined_ends *joined, rb_cuts *cuts);

/* For lines without levels. Many joined ends show that a layer was drawn without care for vertices,
 * and its crossings may then be junctions as well as bridges. Fails if it has any. */
bool rb_check_unambiguous(const rb_segment_index *index, const rb_joined_ends *joined);

#endif
