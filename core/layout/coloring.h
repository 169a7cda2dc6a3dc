/* Points that are too close must share a color, so they form blocks, and a coloring is a subset of
 * the blocks: a subset sum. */
#ifndef RB_COLORING_H
#define RB_COLORING_H

#include "layout/layout.h"

/* Whether blocks of these sizes, some perhaps 0, split into at most p reds and q blues. If so and
 * `colors` is given, writes each block's color there, early blocks red where there is a choice. */
bool rb_split_blocks(const rb_instance *instance, const uint32_t *sizes, size_t count,
                     uint8_t *colors);

/* Takes the longest prefix of `count` positions that can be colored with the solver's alpha, and
 * makes it the layout's new centers, the rest absent. Returns its length. */
size_t rb_color_prefix(const rb_instance *instance, double least2, const double *positions,
                       size_t count, double *layout);

#endif
