/* The minimum spanning tree of the points of a tree. */
#ifndef RB_SPANNING_H
#define RB_SPANNING_H

#include "geometry/tree.h"

/* An edge between two points, by their sorted numbers. */
typedef struct rb_edge {
  uint32_t ends[2];
  double gap2;
} rb_edge;

/* Writes one edge fewer than there are points, in no order. */
bool rb_span_points(rb_job *job, const rb_tree *tree, rb_edge *edges);

/* In a union-find forest, where a root is its own parent, the root of an item. Halves the path. */
static inline uint32_t rb_root_of(uint32_t *parents, uint32_t item) {
  for (; parents[item] != item; item = parents[item]) {
    parents[item] = parents[parents[item]];
  }
  return item;
}

/* Merges the sets of two items. The least item of a set stays its root. */
static inline void rb_unite(uint32_t *parents, uint32_t item, uint32_t other) {
  uint32_t root = rb_root_of(parents, item);
  uint32_t other_root = rb_root_of(parents, other);
  parents[root < other_root ? other_root : root] = root < other_root ? root : other_root;
}

#endif
