/* The tree is built by counting sorts. One pass halves a box up to ten times, always across its
 * widest side, and moves each point straight to its final cell: two passes index a million points.
 * A cell that is still too full gets a pass of its own, so clusters and outliers cost little. */
#include "tree.h"

enum {
  MOST_BITS = 10, /* halvings in one pass; more cells than this thrash the cache */
  /* Below this depth nodes are cut in the middle of their run, unsorted. That bounds the recursion
   * on data that midpoints never split evenly. */
  SORTED_DEPTH = 64,
  BATCH = 1 << 14 /* points between polls */
};

typedef struct tree_builder {
  rb_job *job;
  rb_tree *tree;
  size_t node_room;
  uint16_t *cells; /* the cell of each point in the pass under way */
  double *spare;   /* room for one axis */
} tree_builder;

static double *box_of(const rb_tree *tree, size_t node) {
  return tree->boxes + node * 2 * tree->space.dims;
}

static void widen_range(const double *values, size_t count, double *low, double *high) {
  enum { LANES = 4 }; /* independent chains, which the compiler packs into vectors */
  double lows[LANES] = {*low, *low, *low, *low};
  double highs[LANES] = {*high, *high, *high, *high};
  size_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    for (size_t lane = 0; lane < LANES; lane++) {
      lows[lane] = rb_min(lows[lane], values[i + lane]);
      highs[lane] = rb_max(highs[lane], values[i + lane]);
    }
  }
  for (; i < count; i++) {
    lows[0] = rb_min(lows[0], values[i]);
    highs[0] = rb_max(highs[0], values[i]);
  }
  *low = rb_min(rb_min(lows[0], lows[1]), rb_min(lows[2], lows[3]));
  *high = rb_max(rb_max(highs[0], highs[1]), rb_max(highs[2], highs[3]));
}

/* The length of the batch that starts `done` points into `count`; 0 at the end or on failure. */
static size_t next_batch(rb_job *job, size_t done, size_t count) {
  size_t length = done < count ? rb_min_size(count - done, BATCH) : 0;
  return rb_spend(job, length) ? length : 0;
}

static void fit_box_to_points(const tree_builder *builder, size_t node) {
  const rb_tree *tree = builder->tree;
  rb_node run = tree->nodes[node];
  double *low = box_of(tree, node);
  double *high = low + tree->space.dims;
  for (size_t a = 0; a < tree->space.dims; a++) {
    const double *values = tree->axes[a] + run.first;
    low[a] = high[a] = values[0];
    for (size_t done = 0, n; (n = next_batch(builder->job, done, run.count)); done += n) {
      widen_range(values + done, n, &low[a], &high[a]);
    }
  }
}

static void fit_box_to_children(const rb_tree *tree, size_t node) {
  size_t dims = tree->space.dims;
  double *box = box_of(tree, node);
  const double *left = box_of(tree, tree->nodes[node].children);
  const double *right = left + 2 * dims;
  for (size_t a = 0; a < dims; a++) {
    box[a] = rb_min(left[a], right[a]);
    box[dims + a] = rb_max(left[dims + a], right[dims + a]);
  }
}

static bool reserve_nodes(tree_builder *builder, size_t room) {
  rb_tree *tree = builder->tree;
  builder->node_room = room;
  tree->nodes = rb_resize(builder->job, tree->nodes, room, sizeof *tree->nodes);
  tree->boxes = rb_resize(builder->job, tree->boxes, room, 2 * tree->space.dims * sizeof(double));
  return rb_ok(builder->job);
}

/* Gives a node two children that meet at point `middle`. Returns the first, or 0 on failure. */
static size_t add_children(tree_builder *builder, size_t node, uint32_t middle) {
  rb_tree *tree = builder->tree;
  size_t left = tree->node_count;
  if (left + 2 > builder->node_room && !reserve_nodes(builder, left + left / 2 + 2)) {
    return 0;
  }
  rb_node *parent = &tree->nodes[node];
  parent->children = (uint32_t)left;
  tree->nodes[left] = (rb_node){parent->first, middle - parent->first, 0};
  tree->nodes[left + 1] = (rb_node){middle, parent->first + parent->count - middle, 0};
  tree->node_count += 2;
  return left;
}

/* Chooses the axis of each halving for a node, and returns how many there are. */
static size_t choose_halvings(const rb_tree *tree, size_t node, size_t *axis_of) {
  size_t dims = tree->space.dims;
  size_t bits = 1;
  while (tree->nodes[node].count >> bits > RB_LEAF * 3 / 4) {
    bits++;
  }
  bits = bits <= MOST_BITS ? bits : rb_min_size((bits + 1) / 2, MOST_BITS);
  const double *box = box_of(tree, node);
  for (size_t bit = 0; bit < bits; bit++) {
    double widest = 1e-290; /* narrower sides cannot be divided by */
    axis_of[bit] = dims;
    for (size_t a = 0; a < dims; a++) {
      double width = box[dims + a] - box[a];
      for (size_t earlier = 0; earlier < bit; earlier++) {
        width /= axis_of[earlier] == a ? 2 : 1;
      }
      if (width > widest) {
        widest = width;
        axis_of[bit] = a;
      }
    }
    if (axis_of[bit] == dims) {
      return bit;
    }
  }
  return bits;
}

/* Adds to each point's cell the bits that belong to one axis. */
static void add_axis_to_cells(const tree_builder *builder, size_t node, size_t axis,
                              const size_t *axis_of, size_t bits) {
  uint16_t bits_of_slice[(1 << MOST_BITS) + 1];
  size_t slices = 1;
  bits_of_slice[0] = 0;
  for (size_t bit = bits; bit-- > 0;) {
    if (axis_of[bit] == axis) {
      for (size_t slice = 0; slice < slices; slice++) {
        bits_of_slice[slices + slice] = (uint16_t)(bits_of_slice[slice] | 1U << (bits - 1 - bit));
      }
      slices *= 2;
    }
  }
  if (slices == 1) {
    return;
  }
  bits_of_slice[slices] = bits_of_slice[slices - 1]; /* for points on the box's high side */
  const rb_tree *tree = builder->tree;
  rb_node run = tree->nodes[node];
  const double *values = tree->axes[axis] + run.first;
  double low = box_of(tree, node)[axis];
  double density = (double)slices / (box_of(tree, node)[tree->space.dims + axis] - low);
  uint16_t *cells = builder->cells;
  for (size_t done = 0, n; (n = next_batch(builder->job, done, run.count)); done += n) {
    for (size_t i = done; i < done + n; i++) {
      cells[i] |= bits_of_slice[(int)((values[i] - low) * density)];
    }
  }
}

/* Sorts one run of `size`-byte items by cell. Inlined for each size. */
static inline void sort_items(const tree_builder *builder, rb_node run, const uint32_t *starts,
                              size_t cell_count, void *array, size_t size) {
  uint32_t next[1 << MOST_BITS];
  memcpy(next, starts, cell_count * sizeof *next);
  const uint16_t *cells = builder->cells;
  char *items = (char *)array + run.first * size;
  char *sorted = (char *)builder->spare;
  for (size_t done = 0, n; (n = next_batch(builder->job, done, run.count)); done += n) {
    for (size_t i = done; i < done + n; i++) {
      memcpy(sorted + (next[cells[i]]++ - run.first) * size, items + i * size, size);
    }
  }
  for (size_t done = 0, n; (n = next_batch(builder->job, done, run.count)); done += n) {
    memcpy(items + done * size, sorted + done * size, n * size);
  }
}

/* Sorts a node's points into cells. Cell c then starts at point starts[c]. */
static void sort_into_cells(const tree_builder *builder, size_t node, const size_t *axis_of,
                            size_t bits, uint32_t *starts) {
  const rb_tree *tree = builder->tree;
  rb_node run = tree->nodes[node];
  size_t cell_count = (size_t)1 << bits;
  for (size_t done = 0, n; (n = next_batch(builder->job, done, run.count)); done += n) {
    memset(builder->cells + done, 0, n * sizeof *builder->cells);
  }
  for (size_t a = 0; a < tree->space.dims; a++) {
    add_axis_to_cells(builder, node, a, axis_of, bits);
  }
  memset(starts, 0, (cell_count + 1) * sizeof *starts);
  for (size_t done = 0, n; (n = next_batch(builder->job, done, run.count)); done += n) {
    for (size_t i = done; i < done + n; i++) {
      starts[builder->cells[i] + 1]++;
    }
  }
  starts[0] = run.first;
  for (size_t cell = 0; cell < cell_count; cell++) {
    starts[cell + 1] += starts[cell];
  }
  for (size_t a = 0; a < tree->space.dims; a++) {
    sort_items(builder, run, starts, cell_count, tree->axes[a], sizeof **tree->axes);
  }
  if (tree->rows) {
    sort_items(builder, run, starts, cell_count, tree->rows, sizeof *tree->rows);
  }
}

static void grow_unsorted(tree_builder *builder, size_t node, size_t depth);

/* Builds the subtree of a node whose points are sorted into a power of two of cells. */
static void grow_over_cells(tree_builder *builder, size_t node, size_t depth,
                            const uint32_t *starts, size_t cell_count) {
  rb_node run = builder->tree->nodes[node];
  size_t half = cell_count / 2;
  if (half == 0 || run.count <= RB_LEAF) {
    grow_unsorted(builder, node, depth);
  } else if (starts[half] == starts[0]) {
    grow_over_cells(builder, node, depth, starts + half, half);
  } else if (starts[half] == starts[cell_count]) {
    grow_over_cells(builder, node, depth, starts, half);
  } else {
    size_t left = add_children(builder, node, starts[half]);
    for (size_t side = 0; side < 2 && rb_ok(builder->job); side++) {
      grow_over_cells(builder, left + side, depth + 1, starts + side * half, half);
    }
    if (rb_ok(builder->job)) {
      fit_box_to_children(builder->tree, node);
    }
  }
}

static void grow_unsorted(tree_builder *builder, size_t node, size_t depth) {
  rb_node run = builder->tree->nodes[node];
  fit_box_to_points(builder, node);
  if (run.count <= RB_LEAF) {
    return;
  }
  size_t axis_of[MOST_BITS];
  size_t bits = depth < SORTED_DEPTH ? choose_halvings(builder->tree, node, axis_of) : 0;
  uint32_t starts[(1 << MOST_BITS) + 1];
  if (bits > 0) {
    sort_into_cells(builder, node, axis_of, bits, starts);
  } else {
    bits = MOST_BITS;
    for (uint64_t cell = 0; cell <= 1 << MOST_BITS; cell++) {
      starts[cell] = run.first + (uint32_t)(run.count * cell >> MOST_BITS);
    }
  }
  if (rb_ok(builder->job)) {
    grow_over_cells(builder, node, depth, starts, (size_t)1 << bits);
  }
}

static bool allocate_tree(rb_job *job, const rb_space *space, size_t count, bool with_rows,
                          rb_tree *tree) {
  *tree = (rb_tree){.space = *space, .count = count, .node_count = 1};
  tree->axes = rb_alloc_zeros(job, space->dims, sizeof *tree->axes);
  for (size_t a = 0; a < space->dims && rb_ok(job); a++) {
    tree->axes[a] = rb_alloc(job, count, sizeof **tree->axes);
  }
  tree->rows = with_rows ? rb_alloc(job, count, sizeof *tree->rows) : NULL;
  return rb_ok(job);
}

/* Sorts the positions that a tree holds, and makes its nodes. */
static bool grow_tree(rb_job *job, rb_tree *tree) {
  tree_builder builder = {.job = job, .tree = tree};
  builder.cells = rb_alloc(job, tree->count, sizeof *builder.cells);
  builder.spare = rb_alloc(job, tree->count, sizeof *builder.spare);
  if (tree->count > 0 && reserve_nodes(&builder, 1 + tree->count / (RB_LEAF / 5))) {
    tree->nodes[0] = (rb_node){0, (uint32_t)tree->count, 0};
    grow_unsorted(&builder, 0, 0);
  }
  rb_free(job, builder.cells);
  rb_free(job, builder.spare);
  return rb_ok(job);
}

bool rb_tree_build(rb_job *job, const rb_space *space, const redblue_points *points, bool with_rows,
                   rb_tree *tree) {
  allocate_tree(job, space, points->count, with_rows, tree);
  size_t step = BATCH / space->dims;
  for (size_t done = 0; done < tree->count && rb_spend(job, 4 * (uint64_t)BATCH); done += step) {
    size_t end = rb_min_size(done + step, tree->count);
    rb_embed(space, points, done, end - done, tree->axes);
    for (size_t i = done; tree->rows && i < end; i++) {
      tree->rows[i] = (uint32_t)i;
    }
  }
  return grow_tree(job, tree);
}

bool rb_tree_of_positions(rb_job *job, size_t dims, const double *positions, const uint32_t *chosen,
                          size_t count, rb_tree *tree) {
  allocate_tree(job, &(rb_space){.dims = dims, .coords = dims, .scale = 1}, count, true, tree);
  for (size_t i = 0; i < count && rb_spend(job, 2 * dims); i++) {
    tree->rows[i] = chosen[i];
    for (size_t a = 0; a < dims; a++) {
      tree->axes[a][i] = positions[chosen[i] * dims + a];
    }
  }
  return grow_tree(job, tree);
}

void rb_tree_free(rb_job *job, rb_tree *tree) {
  for (size_t a = 0; tree->axes && a < tree->space.dims; a++) {
    rb_free(job, tree->axes[a]);
  }
  rb_free(job, tree->axes);
  rb_free(job, tree->rows);
  rb_free(job, tree->nodes);
  rb_free(job, tree->boxes);
  *tree = (rb_tree){0};
}

void rb_tree_leaf_gaps(const rb_tree *tree, const rb_node *leaf, const double *position,
                       double *restrict gap2) {
  size_t count = leaf->count;
  size_t a = 2 - tree->space.dims % 2; /* one axis or two, and then the rest in pairs */
  const double *x = tree->axes[0] + leaf->first;
  const double *y = tree->axes[a - 1] + leaf->first;
  for (size_t i = 0; i < count; i++) {
    gap2[i] = rb_square(x[i] - position[0]) + (a == 2 ? rb_square(y[i] - position[1]) : 0);
  }
  for (; a < tree->space.dims; a += 2) {
    x = tree->axes[a] + leaf->first;
    y = tree->axes[a + 1] + leaf->first;
    for (size_t i = 0; i < count; i++) {
      gap2[i] = gap2[i] + rb_square(x[i] - position[a]) + rb_square(y[i] - position[a + 1]);
    }
  }
}
