#include "travel/snapping/index.h"

/* A stretch is at most 2 to this power times as long as a usual segment. But where that would add
 * more than so many entries for each segment, stretches are longer. */
enum { STRETCH_DOUBLINGS = 3, MOST_ADDED_PER_SEGMENT = 2 };

/* ---- Building ------------------------------------------------------------------------------- */

/* The usual length is the geometric mean, by way of the mean exponent. */
static double longest_stretch(const rb_segments *segments) {
  double total = 0;
  double exponents = 0;
  for (size_t i = 0; i < segments->count && rb_spend(segments->job, 6); i++) {
    int exponent = 0;
    (void)frexp(segments->items[i].length, &exponent);
    exponents += exponent;
    total += segments->items[i].length;
  }
  double count = (double)segments->count;
  return rb_max(ldexp(1, (int)(exponents / count) + STRETCH_DOUBLINGS),
                total / count / MOST_ADDED_PER_SEGMENT);
}

static uint32_t parts_of(const rb_segment *segment, double longest) {
  return segment->length > longest ? 1 + (uint32_t)(segment->length / longest) : 1;
}

static rb_stretch *list_stretches(const rb_segments *segments, size_t *count) {
  rb_job *job = segments->job;
  double longest = longest_stretch(segments);
  size_t room = 0;
  for (size_t i = 0; i < segments->count && rb_spend(job, 2); i++) {
    room += parts_of(&segments->items[i], longest);
  }
  rb_stretch *stretches = rb_alloc(job, room, sizeof *stretches);
  for (uint32_t i = 0; i < segments->count && rb_ok(job); i++) {
    uint32_t parts = parts_of(&segments->items[i], longest);
    for (uint32_t part = 0; part < parts && rb_spend(job, 2); part++) {
      stretches[(*count)++] = (rb_stretch){.segment = i, .part = part, .parts = parts};
    }
  }
  return stretches;
}

static bool build_tree_of_middles(rb_segment_index *index, const rb_stretch *stretches,
                                  size_t count) {
  const rb_segments *segments = index->segments;
  rb_job *job = segments->job;
  size_t dims = segments->space.dims;
  double *middles = rb_alloc(job, count, dims * sizeof *middles);
  uint32_t *all = rb_sequence(job, count);
  for (size_t i = 0; i < count && rb_spend(job, 10); i++) {
    const rb_segment *segment = &segments->items[stretches[i].segment];
    const double *from = rb_end_position(segments, segment, 0);
    const double *to = rb_end_position(segments, segment, 1);
    double share = (stretches[i].part + 0.5) / stretches[i].parts;
    for (size_t a = 0; a < dims; a++) {
      middles[i * dims + a] = from[a] + share * (to[a] - from[a]);
    }
  }
  bool done = rb_ok(job) && rb_tree_of_positions(job, dims, middles, all, count, &index->tree);
  rb_free(job, middles);
  rb_free(job, all);
  return done;
}

void rb_box_of_entry(const rb_segment_index *index, size_t entry, double *box) {
  size_t dims = index->tree.space.dims;
  rb_stretch stretch = index->stretches[entry];
  const double *ends = rb_ends_at(index, entry);
  double margin = index->segments->rounding + rb_bow_of(ends, dims);
  double between[2 * RB_LINE_DIMS];
  if (stretch.parts > 1) {
    rb_spot_along(ends, (double)stretch.part / stretch.parts, dims, between);
    rb_spot_along(ends, (stretch.part + 1.0) / stretch.parts, dims, between + dims);
    ends = between;
  }
  if (dims == RB_LINE_DIMS) {
    margin += rb_gap2(ends, ends + dims, dims) / 4; /* an arc rises above its chord by less */
  }
  for (size_t a = 0; a < dims; a++) {
    box[a] = rb_min(ends[a], ends[dims + a]) - margin;
    box[dims + a] = rb_max(ends[a], ends[dims + a]) + margin;
  }
}

static void widen_box(double *box, const double *other, size_t dims) {
  for (size_t a = 0; a < dims; a++) {
    box[a] = rb_min(box[a], other[a]);
    box[dims + a] = rb_max(box[dims + a], other[dims + a]);
  }
}

/* Makes each box hold its stretches whole, from the leaves up. */
static void widen_boxes(const rb_segment_index *index) {
  const rb_tree *tree = &index->tree;
  size_t dims = tree->space.dims;
  for (size_t node = tree->node_count; node-- > 0 && rb_spend(index->segments->job, 200);) {
    const rb_node *run = &tree->nodes[node];
    double *box = tree->boxes + 2 * dims * node;
    if (run->children) {
      widen_box(box, rb_tree_box(tree, run->children), dims);
      widen_box(box, rb_tree_box(tree, run->children + 1), dims);
      continue;
    }
    for (size_t entry = run->first; entry < run->first + run->count; entry++) {
      double own[2 * RB_LINE_DIMS];
      rb_box_of_entry(index, entry, own);
      widen_box(box, own, dims);
    }
  }
}

bool rb_index_segments(const rb_segments *segments, rb_segment_index *index) {
  rb_job *job = segments->job;
  size_t dims = segments->space.dims;
  *index = (rb_segment_index){.segments = segments};
  size_t count = 0;
  rb_stretch *unsorted = list_stretches(segments, &count);
  if (!build_tree_of_middles(index, unsorted, count)) {
    return false;
  }
  index->stretches = rb_alloc(job, count, sizeof *index->stretches);
  index->ends = rb_alloc(job, count, 2 * dims * sizeof *index->ends);
  for (size_t entry = 0; entry < count && rb_spend(job, 20); entry++) {
    index->stretches[entry] = unsorted[index->tree.rows[entry]];
    rb_write_ends(segments, rb_segment_at(index, entry), index->ends + 2 * dims * entry);
  }
  rb_free(job, unsorted);
  widen_boxes(index);
  return rb_ok(job);
}

void rb_index_free(rb_segment_index *index) {
  rb_job *job = index->segments->job;
  rb_tree_free(job, &index->tree);
  rb_free(job, index->stretches);
  rb_free(job, index->ends);
}

/* ---- Near a box ----------------------------------------------------------------------------- */

typedef struct near_walk {
  const rb_segment_index *index;
  double box[2 * RB_LINE_DIMS];
  rb_entry_visitor *visit;
  void *context;
} near_walk;

RB_NOINLINE static bool visit_segments_in_leaf(const near_walk *walk, const rb_node *leaf) {
  const rb_segment_index *index = walk->index;
  for (size_t entry = leaf->first; entry < leaf->first + leaf->count; entry++) {
    double box[2 * RB_LINE_DIMS];
    rb_box_of_entry(index, entry, box);
    if (rb_boxes_meet(box, walk->box, index->tree.space.dims) &&
        !walk->visit(walk->context, entry)) {
      return false;
    }
  }
  return rb_spend(index->segments->job, 20 * (uint64_t)leaf->count);
}

static bool walk_near(const near_walk *walk, size_t node) {
  const rb_tree *tree = &walk->index->tree;
  const rb_node *run = &tree->nodes[node];
  if (!rb_boxes_meet(rb_tree_box(tree, node), walk->box, tree->space.dims)) {
    return true;
  }
  if (!run->children) {
    return visit_segments_in_leaf(walk, run);
  }
  return rb_spend(walk->index->segments->job, 10) && walk_near(walk, run->children) &&
         walk_near(walk, run->children + 1);
}

bool rb_visit_near(const rb_segment_index *index, const double *box, double gap,
                   rb_entry_visitor *visit, void *context) {
  size_t dims = index->tree.space.dims;
  near_walk walk = {.index = index, .visit = visit, .context = context};
  for (size_t a = 0; a < dims; a++) {
    walk.box[a] = box[a] - gap;
    walk.box[dims + a] = box[dims + a] + gap;
  }
  return walk_near(&walk, 0);
}

/* ---- Pairs ---------------------------------------------------------------------------------- */

typedef struct pair_walk {
  const rb_tree *tree;
  rb_job *job;
  const double *boxes; /* of the entries */
  rb_pair_visitor *visit;
  void *context;
} pair_walk;

/* Lists the entries of a leaf that meet the box of a node. */
static size_t entries_meeting(const pair_walk *walk, size_t owner, size_t node, uint32_t *entries) {
  const rb_node *run = &walk->tree->nodes[owner];
  size_t dims = walk->tree->space.dims;
  size_t count = 0;
  for (uint32_t entry = run->first; entry < run->first + run->count; entry++) {
    entries[count] = entry;
    count += rb_boxes_meet(walk->boxes + 2 * dims * entry, rb_tree_box(walk->tree, node), dims);
  }
  return count;
}

RB_NOINLINE static bool visit_two_leaves(const pair_walk *walk, size_t leaf, size_t other) {
  size_t dims = walk->tree->space.dims;
  uint32_t ours[RB_LEAF];
  uint32_t theirs[RB_LEAF];
  size_t our_count = entries_meeting(walk, leaf, other, ours);
  size_t their_count = entries_meeting(walk, other, leaf, theirs);
  for (size_t i = 0; i < our_count; i++) {
    const double *box = walk->boxes + 2 * dims * ours[i];
    for (size_t j = leaf == other ? i + 1 : 0; j < their_count; j++) {
      if (rb_boxes_meet(box, walk->boxes + 2 * dims * theirs[j], dims) &&
          !walk->visit(walk->context, ours[i], theirs[j])) {
        return false;
      }
    }
  }
  return rb_spend(walk->job, 4 * (RB_LEAF + our_count * their_count));
}

/* The pairs with one entry in each of two nodes, which may be the same. The larger is split. */
static bool walk_pairs(const pair_walk *walk, size_t node, size_t other) {
  const rb_tree *tree = walk->tree;
  if (!rb_boxes_meet(rb_tree_box(tree, node), rb_tree_box(tree, other), tree->space.dims)) {
    return true;
  }
  size_t larger = tree->nodes[node].count >= tree->nodes[other].count ? node : other;
  size_t split = tree->nodes[larger].children ? larger : node + other - larger;
  size_t kept = node + other - split;
  size_t left = tree->nodes[split].children;
  if (!left) {
    return visit_two_leaves(walk, node, other);
  }
  if (!rb_spend(walk->job, 10)) {
    return false;
  }
  if (node == other) {
    return walk_pairs(walk, left, left) && walk_pairs(walk, left, left + 1) &&
           walk_pairs(walk, left + 1, left + 1);
  }
  return walk_pairs(walk, left, kept) && walk_pairs(walk, left + 1, kept);
}

bool rb_visit_pairs(const rb_segment_index *index, rb_pair_visitor *visit, void *context) {
  rb_job *job = index->segments->job;
  const rb_tree *tree = &index->tree;
  double *boxes = rb_alloc(job, tree->count, 2 * tree->space.dims * sizeof *boxes);
  for (size_t entry = 0; entry < tree->count && rb_spend(job, 20); entry++) {
    rb_box_of_entry(index, entry, boxes + 2 * tree->space.dims * entry);
  }
  pair_walk walk = {.tree = tree, .job = job, .boxes = boxes, .visit = visit, .context = context};
  bool went_through = rb_ok(job) && walk_pairs(&walk, 0, 0);
  rb_free(job, boxes);
  return went_through;
}
