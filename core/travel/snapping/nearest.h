/* Where places join the lines. Each joins the nearest spot on a segment that is no scrap, and on a
 * tie the earliest segment. */
#ifndef RB_SNAPPING_NEAREST_H
#define RB_SNAPPING_NEAREST_H

#include "geometry/tree.h"
#include "travel/snapping/segments.h"

/* A *joint* is the spot where one place joins the lines. */
typedef struct rb_joint {
  uint32_t segment;
  double share; /* of its length, from its first end */
  double cost;  /* of the straight way from the place, at the segment's rate */
} rb_joint;

/* The tree is of the segments' middles, with boxes that are widened to hold them whole. */
typedef struct rb_segment_index {
  const rb_segments *segments;
  rb_tree tree;
  double *ends; /* the two positions of each, in the tree's order */
} rb_segment_index;

bool rb_index_segments(const rb_segments *segments, rb_segment_index *index);

/* Writes one for each place. */
void rb_find_joints(const rb_segment_index *index, const redblue_points *places, rb_joint *joints);

#endif
