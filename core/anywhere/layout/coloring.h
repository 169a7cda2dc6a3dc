/* Points that are too close must share a color, so each connected component of the "too close"
 * graph has one. Choosing the red components is a subset sum, solved by dynamic programming on a
 * bit set. */
#ifndef RB_COLORING_H
#define RB_COLORING_H

#include "anywhere/layout/layout.h"

/* Whether components of these sizes, some perhaps 0, split into at most p reds and q blues. If
 * so and `colors` is given, writes each component's color there, early components red where
 * there is a choice. */
bool rb_split_components(const rb_anywhere *anywhere, const uint32_t *sizes, size_t count,
                         uint8_t *colors);

/* Takes the longest prefix of `count` positions that can be colored with no red and blue nearer
 * than the squared gap `least2`, and makes it the layout's new centers, the rest absent. Returns
 * its length. */
size_t rb_color_prefix(const rb_anywhere *anywhere, double least2, const double *positions,
                       size_t count, double *layout);

#endif
