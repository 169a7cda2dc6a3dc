/* A binary tree of bounding boxes over a copy of the points' positions, sorted so that each node
 * is one run of them. */
#ifndef RB_TREE_H
#define RB_TREE_H

#include "base/vector.h"
#include "geometry/columns.h"
#include "geometry/space.h"

enum { RB_LEAF = 128 }; /* the most points in a leaf */

typedef struct rb_node {
  uint32_t first, count; /* its run of points */
  uint32_t children;     /* the first of two adjacent nodes, after this one; 0 in a leaf */
} rb_node;

typedef struct rb_tree {
  rb_space space;
  size_t count;
  double **axes;  /* coordinate a of sorted point i is axes[a][i] */
  uint32_t *rows; /* the caller's index of sorted point i, or NULL if not asked for */
  rb_node *nodes; /* the root is node 0 */
  double *boxes;  /* per node, the low corner and then the high one */
  size_t node_count;
} rb_tree;

/* Indexes one point or more. */
bool rb_tree_build(rb_job *job, const rb_space *space, const redblue_points *points, bool with_rows,
                   rb_tree *tree);

/* Indexes the positions chosen[0], chosen[1], ... of an array, which may be none. Its rows are the
 * chosen numbers. Its leaves are smaller, for questions about small neighborhoods. */
bool rb_tree_of_positions(rb_job *job, size_t dims, const double *positions, const uint32_t *chosen,
                          size_t count, rb_tree *tree);

/* Indexes the points a slice at a time, for a caller who has `centers` to compare with them and no
 * other use for a tree: small trees stay in the cache and reuse one piece of memory. Each call
 * frees the slice before, and returns false when none is left. A slice starts as all zeros. */
typedef struct rb_slice {
  rb_tree tree;
  size_t first; /* the caller's index of the slice's row 0 */
} rb_slice;

bool rb_next_slice(rb_job *job, const rb_space *space, const redblue_points *points, size_t centers,
                   bool with_rows, rb_slice *slice);

void rb_tree_free(rb_job *job, rb_tree *tree);

static inline void rb_tree_position(const rb_tree *tree, size_t index, double *position) {
  for (size_t a = 0; a < tree->space.dims; a++) {
    position[a] = tree->axes[a][index];
  }
}

static inline const double *rb_tree_box(const rb_tree *tree, size_t node) {
  return tree->boxes + node * 2 * tree->space.dims;
}

/* Bounds on the squared gap from a position to any point of a node. They hold in floating point,
 * since rounding is monotonic. */
static inline double rb_tree_least_gap2(const rb_tree *tree, size_t node, const double *position) {
  size_t dims = tree->space.dims;
  const double *box = rb_tree_box(tree, node);
  double sum = 0;
  for (size_t a = 0; a < dims; a++) {
    sum += rb_square(position[a] - rb_clamp(position[a], box[a], box[dims + a]));
  }
  return sum;
}

static inline double rb_box_most_gap2(const double *box, const double *position, size_t dims) {
  double sum = 0;
  for (size_t a = 0; a < dims; a++) {
    sum += rb_square(rb_max(position[a] - box[a], box[dims + a] - position[a]));
  }
  return sum;
}

static inline double rb_tree_most_gap2(const rb_tree *tree, size_t node, const double *position) {
  return rb_box_most_gap2(rb_tree_box(tree, node), position, tree->space.dims);
}

/* Writes the squared gap from a position to each point of a leaf. */
static inline void rb_tree_leaf_gaps(const rb_tree *tree, const rb_node *leaf,
                                     const double *position, double *gap2) {
  rb_column_gaps(tree->axes, tree->space.dims, leaf->first, leaf->count, position, gap2);
}

#endif
