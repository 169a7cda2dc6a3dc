/* Farthest-point traversal (Gonzalez): keeps taking the point that is farthest from those taken so
 * far and from the fixed centers. */
#ifndef RB_LAYOUT_TRAVERSAL_H
#define RB_LAYOUT_TRAVERSAL_H

#include "anywhere/layout/anywhere.h"

/* The points in the order in which they were taken. */
typedef struct rb_traversal {
  size_t count;
  uint32_t *points;
  double *positions;
  double *gap2; /* gap2[t] is the squared covering gap of the first t, for t up to count */
} rb_traversal;

/* Takes p + q points, and goes on toward `most` while its work is under `budget`. It ends sooner
 * when every point has been taken. */
bool rb_farthest_first(const rb_anywhere *anywhere, size_t most, uint64_t budget,
                       rb_traversal *traversal);

#endif
