/* Finds the segments that no place may join.
 *
 * A *piece* is a strongly connected component: from anywhere in it, there is a way to anywhere
 * else. It is a network of its own if it has over a tenth of all the length, or has several lines
 * and 2 km, or is the longest piece of an island (islands.h). Where the unit is unknown, a
 * hundredth of the length stands for 2 km. A segment is a *scrap* unless it can be both reached
 * from such a piece and left for one. */
#ifndef RB_SCRAPS_H
#define RB_SCRAPS_H

#include "travel/snapping/index.h"

/* Fails if scraps hold over half the length. */
bool rb_mark_scraps(rb_segments *segments, const rb_segment_index *index);

#endif
