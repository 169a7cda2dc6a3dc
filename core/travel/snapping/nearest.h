/* Where places join the lines. Each joins the nearest spot on a segment that is no scrap and allows
 * a place so far away, and on a tie the earliest segment. */
#ifndef RB_SNAPPING_NEAREST_H
#define RB_SNAPPING_NEAREST_H

#include "travel/snapping/index.h"

/* A *joint* is the spot where one place joins the lines. */
typedef struct rb_joint {
  uint32_t segment; /* RB_NONE if it can join none */
  double share;     /* of its length, from its first end */
  double off_road;  /* the straight distance from the place */
} rb_joint;

/* The squared gaps from which a place may join, or -1 for none. */
typedef struct rb_access {
  const rb_segment_index *index;
  double *of_entries;
  double *of_nodes; /* the greatest within each */
} rb_access;

/* The scraps must have been marked. */
bool rb_find_access(const rb_segment_index *index, rb_access *access);

/* Writes one for each place. */
void rb_find_joints(const rb_access *access, const redblue_points *places, rb_joint *joints);

#endif
