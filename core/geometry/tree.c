/* The tree is built by sorting into cells, then sorting each cell that is still too full. Two
 * passes index a million points, and clusters and outliers add little. */
#include "geometry/tree.h"

#include "geometry/cells.h"

enum {
  SMALL_LEAF = 48,
  /* Below this depth nodes are cut in the middle of their run, unsorted. That bounds the recursion
   * on data that midpoints never split evenly. */
  SORTED_DEPTH = 64,
  EMBED_BATCH = 1024 /* points between polls */
};

typedef struct tree_builder {
  rb_job *job;
  rb_tree *tree;
  size_t leaf_size;
  size_t node_room;
  uint16_t *cell_of; /* for each point in the pass under way */
  void *spare;       /* room for one axis of that pass */
} tree_builder;

static double *box_of(const rb_tree *tree, size_t node) {
  return tree->boxes + node * 2 * tree->space.dims;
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

/* Gives a node two children, the first with `count` points. Returns the first, or 0 on failure. */
static size_t add_children(tree_builder *builder, size_t node, uint32_t count) {
  rb_tree *tree = builder->tree;
  size_t left = tree->node_count;
  if (left + 2 > builder->node_room && !reserve_nodes(builder, left + left / 2 + 2)) {
    return 0;
  }
  rb_node *parent = &tree->nodes[node];
  parent->children = (uint32_t)left;
  tree->nodes[left] = (rb_node){.first = parent->first, .count = count, .children = 0};
  tree->nodes[left + 1] =
      (rb_node){.first = parent->first + count, .count = parent->count - count, .children = 0};
  tree->node_count += 2;
  return left;
}

static void sort_in_place(const tree_builder *builder, rb_run run, const rb_cells *cells) {
  const rb_tree *tree = builder->tree;
  for (size_t a = 0; a < run.dims; a++) {
    rb_sort_axis(builder->job, cells, builder->cell_of, tree->axes[a] + run.first, builder->spare);
    rb_fill(builder->job, tree->axes[a] + run.first, builder->spare, run.count * sizeof(double));
  }
  if (tree->rows) {
    rb_sort_rows(builder->job, cells, builder->cell_of, tree->rows + run.first, builder->spare);
    rb_fill(builder->job, tree->rows + run.first, builder->spare, run.count * sizeof *tree->rows);
  }
}

static void grow_unsorted(tree_builder *builder, size_t node, size_t depth);

/* Builds the subtree of a node whose points are sorted into a power of two of cells. */
static void grow_over_cells(tree_builder *builder, size_t node, size_t depth,
                            const uint32_t *starts, size_t cell_count) {
  bool fits_leaf = starts[cell_count] - starts[0] <= builder->leaf_size;
  size_t half = fits_leaf ? 0 : cell_count / 2;
  /* An empty half needs no node. */
  for (; half > 0 && (starts[half] == starts[0] || starts[half] == starts[2 * half]); half /= 2) {
    starts += starts[half] == starts[0] ? half : 0;
  }
  if (half == 0) {
    grow_unsorted(builder, node, depth);
  } else {
    size_t left = add_children(builder, node, starts[half] - starts[0]);
    for (size_t side = 0; side < 2 && rb_ok(builder->job); side++) {
      grow_over_cells(builder, left + side, depth + 1, starts + side * half, half);
    }
    if (rb_ok(builder->job)) {
      fit_box_to_children(builder->tree, node);
    }
  }
}

/* Fits a node's box. Unless it is a leaf, sorts its points into cells and returns those. */
RB_NOINLINE static rb_cells *sort_node(const tree_builder *builder, size_t node, size_t depth) {
  const rb_tree *tree = builder->tree;
  rb_run run = {.axes = (const double *const *)tree->axes,
                .dims = tree->space.dims,
                .first = tree->nodes[node].first,
                .count = tree->nodes[node].count};
  rb_box_of_run(builder->job, run, box_of(tree, node));
  rb_cells *cells =
      run.count > builder->leaf_size ? rb_alloc(builder->job, 1, sizeof *cells) : NULL;
  if (!cells) {
    return NULL;
  }
  size_t size = depth < SORTED_DEPTH ? builder->leaf_size * 3 / 4 : run.count;
  rb_find_cells(builder->job, run, box_of(tree, node), size, builder->cell_of, cells);
  if (cells->count > 1) {
    sort_in_place(builder, run, cells);
  } else {
    cells->count = 1 << RB_CELL_BITS;
    for (uint64_t cell = 0; cell <= cells->count; cell++) {
      cells->starts[cell] = (uint32_t)(run.count * cell >> RB_CELL_BITS);
    }
  }
  return cells;
}

static void grow_unsorted(tree_builder *builder, size_t node, size_t depth) {
  rb_cells *cells = sort_node(builder, node, depth);
  if (cells && rb_ok(builder->job)) {
    grow_over_cells(builder, node, depth, cells->starts, cells->count);
  }
  rb_free(builder->job, cells);
}

/* The first pass sorts the caller's coordinates straight into the tree, and makes them positions
 * there. Touching fresh memory is the greatest cost of a build, and this touches the least. */
static void import_points(tree_builder *builder, const redblue_points *points, rb_cells *cells) {
  rb_job *job = builder->job;
  const rb_tree *tree = builder->tree;
  rb_run run = {.axes = points->axes, .dims = tree->space.coords, .first = 0, .count = tree->count};
  rb_box_of_run(job, run, tree->boxes);
  rb_find_cells(job, run, tree->boxes, builder->leaf_size * 3 / 4, builder->cell_of, cells);
  for (size_t a = 0; a < run.dims; a++) {
    rb_sort_axis(job, cells, builder->cell_of, points->axes[a], tree->axes[a]);
  }
  if (tree->rows) {
    rb_sort_rows(job, cells, builder->cell_of, NULL, tree->rows);
  }
  for (size_t done = 0, step = 0; done < run.count && rb_spend(job, step * run.dims);
       done += step) {
    step = rb_min_size(EMBED_BATCH, run.count - done);
    rb_embed(&tree->space, tree->axes, done, step);
  }
}

static bool build_tree(tree_builder *builder, const redblue_points *points, bool with_rows) {
  rb_job *job = builder->job;
  rb_tree *tree = builder->tree;
  tree->count = points->count;
  tree->axes = rb_alloc_zeros(job, tree->space.dims, sizeof *tree->axes);
  for (size_t a = 0; a < tree->space.dims && rb_ok(job); a++) {
    tree->axes[a] = rb_alloc(job, tree->count, sizeof **tree->axes);
  }
  tree->rows = with_rows ? rb_alloc(job, tree->count, sizeof *tree->rows) : NULL;
  builder->cell_of = rb_alloc(job, tree->count, sizeof *builder->cell_of);
  if (tree->count > 0 && reserve_nodes(builder, 1 + tree->count / (builder->leaf_size / 5))) {
    rb_cells cells;
    import_points(builder, points, &cells);
    size_t fullest = builder->leaf_size;
    for (size_t cell = 0; cell < cells.count; cell++) {
      fullest = rb_max_size(fullest, cells.starts[cell + 1] - cells.starts[cell]);
    }
    builder->spare = rb_alloc(job, fullest, sizeof(double));
    if (builder->spare) {
      tree->nodes[tree->node_count++] =
          (rb_node){.first = 0, .count = (uint32_t)tree->count, .children = 0};
      grow_over_cells(builder, 0, 0, cells.starts, cells.count);
    }
  }
  rb_free(job, builder->cell_of);
  rb_free(job, builder->spare);
  return rb_ok(job);
}

bool rb_tree_build(rb_job *job, const rb_space *space, const redblue_points *points, bool with_rows,
                   rb_tree *tree) {
  *tree = (rb_tree){.space = *space};
  return build_tree(&(tree_builder){.job = job, .tree = tree, .leaf_size = RB_LEAF}, points,
                    with_rows);
}

bool rb_tree_of_positions(rb_job *job, size_t dims, const double *positions, const uint32_t *chosen,
                          size_t count, rb_tree *tree) {
  *tree = (rb_tree){.space = {.dims = dims, .coords = dims, .scale = 1}};
  const double **axes = rb_alloc(job, dims, sizeof *axes);
  double *values = rb_alloc(job, count, dims * sizeof *values);
  for (size_t a = 0; a < dims && rb_spend(job, count); a++) {
    axes[a] = values + a * count;
    for (size_t i = 0; i < count; i++) {
      values[a * count + i] = positions[chosen[i] * dims + a];
    }
  }
  /* In many dimensions boxes rule out little, and long runs are faster. */
  tree_builder builder = {.job = job, .tree = tree, .leaf_size = dims <= 4 ? SMALL_LEAF : RB_LEAF};
  if (build_tree(
          &builder,
          &(redblue_points){.count = count, .dims = (int)dims, .axes = axes, .globe_radius = 0},
          true)) {
    for (size_t i = 0; i < count; i++) {
      tree->rows[i] = chosen[tree->rows[i]];
    }
  }
  rb_free(job, axes);
  rb_free(job, values);
  return rb_ok(job);
}

bool rb_next_slice(rb_job *job, const rb_space *space, const redblue_points *points, size_t centers,
                   bool with_rows, rb_slice *slice) {
  enum { LEAST_SLICE = 1 << 16, SLICE_PER_CENTER = 128 };
  slice->first += slice->tree.count;
  rb_tree_free(job, &slice->tree);
  const double **axes = rb_alloc(job, (size_t)points->dims, sizeof *axes);
  for (int a = 0; axes && a < points->dims; a++) {
    axes[a] = points->axes[a] + slice->first;
  }
  uint64_t most = LEAST_SLICE + (uint64_t)SLICE_PER_CENTER * centers;
  size_t left = points->count - slice->first;
  redblue_points part = {.count = left < most ? left : (size_t)most,
                         .dims = points->dims,
                         .axes = axes,
                         .globe_radius = points->globe_radius};
  bool built = axes && left > 0 && rb_tree_build(job, space, &part, with_rows, &slice->tree);
  rb_free(job, axes);
  return built;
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
