#include "travel/snapping/nearest.h"

enum { LINE_DIMS = 3 }; /* of a position, at most */

/* The least that nearest_spot divides by. Its divisors reach 0 for an arc between antipodes, and
 * for a place a quarter of the way round the globe. */
#define LEAST_SPOT_DIVISOR 1e-15

static void widen_box(double *box, const double *position, double margin, size_t dims) {
  for (size_t a = 0; a < dims; a++) {
    box[a] = rb_min(box[a], position[a] - margin);
    box[dims + a] = rb_max(box[dims + a], position[a] + margin);
  }
}

/* Makes each box hold its segments whole, from the leaves up. */
static void widen_boxes(const rb_segment_index *index) {
  const rb_tree *tree = &index->tree;
  size_t dims = tree->space.dims;
  for (size_t node = tree->node_count; node-- > 0 && rb_spend(index->segments->job, 100);) {
    const rb_node *run = &tree->nodes[node];
    double *box = tree->boxes + 2 * dims * node;
    if (run->children) {
      /* The children's boxes lie side by side, with two corners each. */
      for (size_t corner = 0; corner < 4; corner++) {
        widen_box(box, rb_tree_box(tree, run->children) + corner * dims, 0, dims);
      }
      continue;
    }
    for (size_t i = run->first; i < run->first + run->count; i++) {
      const double *ends = index->ends + 2 * dims * i;
      /* An arc rises above its chord by less than this. */
      double rise = rb_on_globe(&index->segments->space) ? rb_gap2(ends, ends + dims, dims) / 4 : 0;
      widen_box(box, ends, rise, dims);
      widen_box(box, ends + dims, rise, dims);
    }
  }
}

bool rb_index_segments(const rb_segments *segments, rb_segment_index *index) {
  rb_job *job = segments->job;
  size_t dims = segments->space.dims;
  *index = (rb_segment_index){.segments = segments};
  double *middles = rb_alloc(job, segments->count, dims * sizeof *middles);
  uint32_t *chosen = rb_alloc(job, segments->count, sizeof *chosen);
  size_t count = 0;
  for (uint32_t i = 0; i < segments->count && rb_spend(job, 10); i++) {
    const rb_segment *segment = &segments->items[i];
    for (size_t a = 0; a < dims; a++) {
      middles[i * dims + a] =
          (rb_end_position(segments, segment, 0)[a] + rb_end_position(segments, segment, 1)[a]) / 2;
    }
    if (!segment->is_scrap) {
      chosen[count++] = i;
    }
  }
  if (!rb_ok(job) || !rb_tree_of_positions(job, dims, middles, chosen, count, &index->tree)) {
    return false;
  }
  rb_free(job, middles);
  rb_free(job, chosen);
  index->ends = rb_alloc(job, 2 * count, dims * sizeof *index->ends);
  for (size_t i = 0; i < 2 * count && rb_spend(job, 10); i++) {
    rb_copy(index->ends + i * dims,
            rb_end_position(segments, &segments->items[index->tree.rows[i / 2]], i % 2), dims);
  }
  widen_boxes(index);
  return rb_ok(job);
}

typedef struct joint_search {
  const rb_segment_index *index;
  double place[LINE_DIMS], spot[LINE_DIMS];
  double gap2;
  uint32_t segment;
} joint_search;

/* The spot of a segment that is nearest to a place: one of its ends, or else `between`. On the
 * globe, that is above where the chord meets the plane through the place, the globe's middle and
 * the arc's poles. */
static inline const double *nearest_spot(const double *ends, const double *place, size_t dims,
                                         double *between) {
  const double *to = ends + dims;
  double along = 0;
  double length2 = 0;
  for (size_t a = 0; a < dims; a++) {
    along += (place[a] - ends[a]) * (to[a] - ends[a]);
    length2 += rb_square(to[a] - ends[a]);
  }
  if (along <= 0 || along >= length2) {
    return along <= 0 ? ends : to;
  }
  double share = along / length2;
  if (dims == LINE_DIMS) {
    double height = (rb_dot(place, ends, dims) + rb_dot(place, to, dims)) /
                    rb_max(2 - length2 / 2, LEAST_SPOT_DIVISOR);
    share = rb_clamp(0.5 + (share - 0.5) / rb_max(height, LEAST_SPOT_DIVISOR), 0, 1);
  }
  for (size_t a = 0; a < dims; a++) {
    between[a] = ends[a] + share * (to[a] - ends[a]);
  }
  if (dims == LINE_DIMS && !rb_normalize(between, dims)) {
    return ends;
  }
  return between;
}

static inline void search_segments_in(joint_search *search, const rb_node *leaf, size_t dims) {
  for (size_t i = leaf->first; i < leaf->first + leaf->count; i++) {
    double between[LINE_DIMS];
    const double *spot =
        nearest_spot(search->index->ends + 2 * dims * i, search->place, dims, between);
    double gap2 = rb_gap2(spot, search->place, dims);
    if (gap2 < search->gap2 ||
        (gap2 == search->gap2 && search->index->tree.rows[i] < search->segment)) {
      search->gap2 = gap2;
      search->segment = search->index->tree.rows[i];
      rb_copy(search->spot, spot, dims);
    }
  }
}

/* Passes the dimensions as a constant, so that the compiler unrolls the loops over them. */
RB_NOINLINE static void search_segments(joint_search *search, const rb_node *leaf) {
  if (search->index->tree.space.dims == 2) {
    search_segments_in(search, leaf, 2);
  } else {
    search_segments_in(search, leaf, LINE_DIMS);
  }
}

static void search_for_joint(joint_search *search, size_t node) {
  const rb_tree *tree = &search->index->tree;
  const rb_node *run = &tree->nodes[node];
  if (!run->children) {
    search_segments(search, run);
    return;
  }
  double least2[2] = {rb_tree_least_gap2(tree, run->children, search->place),
                      rb_tree_least_gap2(tree, run->children + 1, search->place)};
  size_t nearer = least2[1] < least2[0] ? 1 : 0;
  for (size_t turn = 0; turn < 2; turn++) {
    size_t side = turn == 0 ? nearer : !nearer;
    if (least2[side] <= search->gap2 && rb_spend(search->index->segments->job, 40)) {
      search_for_joint(search, run->children + side);
    }
  }
}

void rb_find_joints(const rb_segment_index *index, const redblue_points *places, rb_joint *joints) {
  const rb_segments *segments = index->segments;
  const rb_space *space = &segments->space;
  rb_job *job = segments->job;
  /* In the order of a tree, one place finds in the cache what the last has read. */
  rb_tree sorted;
  if (places->count == 0 || !rb_ok(job) || !rb_tree_build(job, space, places, true, &sorted)) {
    return;
  }
  for (size_t i = 0; i < places->count; i++) {
    joint_search search = {.index = index, .gap2 = INFINITY, .segment = RB_NONE};
    rb_tree_position(&sorted, i, search.place);
    search_for_joint(&search, 0);
    if (!rb_spend(job, 200)) {
      break;
    }
    const rb_segment *segment = &segments->items[search.segment];
    double passed = rb_distance_of(
        space, rb_gap2(rb_end_position(segments, segment, 0), search.spot, space->dims));
    double cost = segment->rate * rb_distance_of(space, search.gap2);
    joints[sorted.rows[i]] =
        (rb_joint){.segment = search.segment,
                   .share = passed < segment->length ? passed / segment->length : 1,
                   .cost = rb_rounded_cost(segments, cost)};
  }
  rb_tree_free(job, &sorted);
}
