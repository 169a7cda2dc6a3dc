/* A spatial hash of the centers of a layout, for finding those near a position while they move.
 *
 * The first three axes are cut into cells twice as wide as the range, so a question looks into two
 * cells along each. The grid wraps around, and so needs no more buckets than there are centers. */
#ifndef RB_BUCKETS_H
#define RB_BUCKETS_H

#include "anywhere/layout/layout.h"

/* Buckets that are all zeros hold nothing, and ignore what enters and leaves. */
typedef struct rb_buckets {
  const rb_anywhere *anywhere;
  const double *layout;
  double range2;   /* the squared gap that questions ask about */
  double density;  /* cells per unit of length */
  size_t axes;     /* that are cut: none if the centers are few */
  size_t bits;     /* of a cell's number along one axis */
  uint32_t *heads; /* per bucket, its first slot; UINT32_MAX ends a list */
  uint32_t *next;  /* per slot */
} rb_buckets;

/* Enters the centers that are present. */
bool rb_buckets_begin(const rb_anywhere *anywhere, const double *layout, double range,
                      rb_buckets *buckets);

/* A center leaves before it moves in the layout, and enters after. Absent ones are ignored. */
void rb_buckets_leave(const rb_buckets *buckets, size_t slot);
void rb_buckets_enter(const rb_buckets *buckets, size_t slot);

/* Lists the slots within the range of a position, and returns how many there are. `found` has room
 * for every slot. */
size_t rb_centers_in_range(const rb_buckets *buckets, const double *position, uint32_t *found);

#endif
