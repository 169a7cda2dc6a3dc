/* A tree of boxes over the segments. A box around one long link would hold a whole town, so such a
 * segment is entered as several *stretches*, each with a box of its own. */
#ifndef RB_SNAPPING_INDEX_H
#define RB_SNAPPING_INDEX_H

#include "geometry/tree.h"
#include "travel/snapping/spots.h"

/* One of so many equal parts of a segment. */
typedef struct rb_stretch {
  uint32_t segment;
  uint32_t part, parts;
} rb_stretch;

/* The tree is of the stretches' middles, with boxes that are widened to hold them whole. */
typedef struct rb_segment_index {
  const rb_segments *segments;
  rb_tree tree;
  rb_stretch *stretches; /* in the tree's order */
  double *ends;          /* of the whole segment of each */
} rb_segment_index;

bool rb_index_segments(const rb_segments *segments, rb_segment_index *index);
void rb_index_free(rb_segment_index *index);

static inline const double *rb_ends_at(const rb_segment_index *index, size_t entry) {
  return index->ends + 2 * index->tree.space.dims * entry;
}

static inline const rb_segment *rb_segment_at(const rb_segment_index *index, size_t entry) {
  return &index->segments->items[index->stretches[entry].segment];
}

/* A box is its low corner and then its high one. */
void rb_box_of_entry(const rb_segment_index *index, size_t entry, double *box);

static inline bool rb_boxes_meet(const double *box, const double *other, size_t dims) {
  bool meet = true;
  for (size_t a = 0; a < dims; a++) {
    meet &= (box[a] <= other[dims + a]) & (other[a] <= box[dims + a]);
  }
  return meet;
}

/* Each of these two returns false to end the visits, and the walk then does too. */
typedef bool rb_entry_visitor(void *context, size_t entry);
typedef bool rb_pair_visitor(void *context, size_t entry, size_t other);

/* Visits at least the entries within a gap of a box. */
bool rb_visit_near(const rb_segment_index *index, const double *box, double gap,
                   rb_entry_visitor *visit, void *context);

/* Visits every two entries whose boxes meet, once. */
bool rb_visit_pairs(const rb_segment_index *index, rb_pair_visitor *visit, void *context);

#endif
