/* Moves centers that may stand anywhere to the geometric medians of their points.
 *
 * Each round assigns the points and takes one step of Weiszfeld's, as Vardi and Zhang mended it for
 * a center that stands on a point. The step is then cut back to keep the points in reach, and the
 * colors are pushed apart. */
#ifndef RB_WEISZFELD_H
#define RB_WEISZFELD_H

#include "problem/incumbent.h"

/* Offers where it ends. The start need not keep alpha. If it has owners, they stay. */
void rb_move_to_medians(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline);

#endif
