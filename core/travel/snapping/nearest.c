#include "travel/snapping/nearest.h"

bool rb_find_access(const rb_segment_index *index, rb_access *access) {
  const rb_segments *segments = index->segments;
  const rb_tree *tree = &index->tree;
  rb_job *job = segments->job;
  *access = (rb_access){.index = index};
  access->of_entries = rb_alloc(job, tree->count, sizeof *access->of_entries);
  access->of_nodes = rb_alloc(job, tree->node_count, sizeof *access->of_nodes);
  for (size_t node = tree->node_count; node-- > 0 && rb_spend(job, 100);) {
    const rb_node *run = &tree->nodes[node];
    double *most2 = &access->of_nodes[node];
    if (run->children) {
      *most2 = rb_max(access->of_nodes[run->children], access->of_nodes[run->children + 1]);
      continue;
    }
    *most2 = -1;
    for (size_t entry = run->first; entry < run->first + run->count; entry++) {
      const rb_segment *segment = rb_segment_at(index, entry);
      double gap = segment->is_scrap ? -1 : rb_max_access_of(segments, segment);
      access->of_entries[entry] = gap < 0 ? -1 : gap * gap;
      *most2 = rb_max(*most2, access->of_entries[entry]);
    }
  }
  return rb_ok(job);
}

typedef struct joint_search {
  const rb_access *access;
  double place[RB_LINE_DIMS], spot[RB_LINE_DIMS];
  double gap2;
  uint32_t segment;
} joint_search;

static inline void search_segments_in(joint_search *search, const rb_node *leaf, size_t dims) {
  const rb_segment_index *index = search->access->index;
  for (size_t entry = leaf->first; entry < leaf->first + leaf->count; entry++) {
    double between[RB_LINE_DIMS];
    const double *spot =
        rb_nearest_spot(index->ends + 2 * dims * entry, search->place, dims, between);
    double gap2 = rb_gap2(spot, search->place, dims);
    if (gap2 <= search->gap2 && gap2 <= search->access->of_entries[entry] &&
        (gap2 < search->gap2 || index->stretches[entry].segment < search->segment)) {
      search->gap2 = gap2;
      search->segment = index->stretches[entry].segment;
      rb_copy(search->spot, spot, dims);
    }
  }
}

/* Passes the dimensions as a constant, so that the compiler unrolls the loops over them. */
RB_NOINLINE static void search_segments(joint_search *search, const rb_node *leaf) {
  if (search->access->index->tree.space.dims == 2) {
    search_segments_in(search, leaf, 2);
  } else {
    search_segments_in(search, leaf, RB_LINE_DIMS);
  }
}

static void search_for_joint(joint_search *search, size_t node) {
  const rb_segment_index *index = search->access->index;
  const rb_node *run = &index->tree.nodes[node];
  if (!run->children) {
    search_segments(search, run);
    return;
  }
  double least2[2] = {rb_tree_least_gap2(&index->tree, run->children, search->place),
                      rb_tree_least_gap2(&index->tree, run->children + 1, search->place)};
  size_t nearer = least2[1] < least2[0] ? 1 : 0;
  for (size_t turn = 0; turn < 2; turn++) {
    size_t side = turn == 0 ? nearer : !nearer;
    size_t child = run->children + side;
    if (least2[side] <= rb_min(search->gap2, search->access->of_nodes[child]) &&
        rb_spend(index->segments->job, 40)) {
      search_for_joint(search, child);
    }
  }
}

void rb_find_joints(const rb_access *access, const redblue_points *places, rb_joint *joints) {
  const rb_segments *segments = access->index->segments;
  const rb_space *space = &segments->space;
  rb_job *job = segments->job;
  /* In the order of a tree, one place finds in the cache what the last has read. */
  rb_tree sorted;
  if (places->count == 0 || !rb_ok(job) || !rb_tree_build(job, space, places, true, &sorted)) {
    return;
  }
  for (size_t i = 0; i < places->count && rb_spend(job, 200); i++) {
    joint_search search = {.access = access, .gap2 = INFINITY, .segment = RB_NONE};
    rb_tree_position(&sorted, i, search.place);
    search_for_joint(&search, 0);
    rb_joint *joint = &joints[sorted.rows[i]];
    *joint = (rb_joint){.segment = search.segment, .off_road = NAN};
    if (search.segment != RB_NONE) {
      joint->share = rb_share_at(segments, &segments->items[search.segment], search.spot);
      joint->off_road = rb_distance_of(space, search.gap2);
    }
  }
  rb_tree_free(job, &sorted);
}
