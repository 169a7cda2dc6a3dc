/* The areas that centers serve over a network, where a cost is no distance and a circle would lie.
 */
#ifndef RB_HULLS_H
#define RB_HULLS_H

#include "picture/marks.h"

/* Outlines each mark by the convex hull of itself and its center's dots. */
void rb_sketch_hulls(rb_sketch *sketch, const rb_dots *dots, const uint32_t *centers,
                     size_t center_count);

#endif
