#include "travel/snapping/islands.h"

#include "geometry/spanning.h"

/* The arrays are per vertex. A group is named for its first. */
typedef struct island_search {
  const rb_segment_index *index;
  uint32_t *groups;
  double *lengths; /* of each group; INFINITY if it has a network */
  double gap;
  size_t entry; /* that is looked around */
} island_search;

static uint32_t group_of_entry(const island_search *search, size_t entry) {
  return search->groups[rb_segment_at(search->index, entry)->ends[0]];
}

static void measure_groups(const island_search *search, const bool *in_network) {
  const rb_segments *segments = search->index->segments;
  rb_job *job = segments->job;
  for (size_t i = 0; i < segments->count && rb_spend(job, 10); i++) {
    rb_unite(search->groups, segments->items[i].ends[0], segments->items[i].ends[1]);
  }
  for (uint32_t vertex = 0; vertex < segments->vertex_count && rb_spend(job, 4); vertex++) {
    search->groups[vertex] = rb_root_of(search->groups, vertex);
  }
  for (size_t i = 0; i < segments->count && rb_spend(job, 4); i++) {
    uint32_t vertex = segments->items[i].ends[0];
    search->lengths[search->groups[vertex]] +=
        in_network[vertex] ? INFINITY : segments->items[i].length;
  }
}

/* Ends the visits at a longer group that is within the distance. */
static bool is_no_mainland(void *context, size_t entry) {
  const island_search *search = context;
  const rb_segment_index *index = search->index;
  uint32_t own = group_of_entry(search, search->entry);
  uint32_t other = group_of_entry(search, entry);
  bool is_longer = search->lengths[other] > search->lengths[own] ||
                   (search->lengths[other] == search->lengths[own] && other < own);
  return !is_longer || !rb_are_within(rb_ends_at(index, search->entry), rb_ends_at(index, entry),
                                      index->tree.space.dims, search->gap);
}

uint32_t *rb_find_islands(const rb_segment_index *index, const bool *in_network, double distance) {
  const rb_segments *segments = index->segments;
  rb_job *job = segments->job;
  size_t count = segments->vertex_count;
  island_search search = {.index = index, .gap = rb_gap_of(&segments->space, distance)};
  search.groups = rb_sequence(job, count);
  search.lengths = rb_alloc_zeros(job, count, sizeof *search.lengths);
  bool *is_near_land = rb_alloc_zeros(job, count, sizeof *is_near_land);
  measure_groups(&search, in_network);
  for (; search.entry < index->tree.count && rb_spend(job, 4); search.entry++) {
    uint32_t group = group_of_entry(&search, search.entry);
    if (!is_near_land[group] && !isinf(search.lengths[group])) {
      double box[2 * RB_LINE_DIMS];
      rb_box_of_entry(index, search.entry, box);
      is_near_land[group] = !rb_visit_near(index, box, search.gap, is_no_mainland, &search);
    }
  }
  for (size_t vertex = 0; vertex < count && rb_spend(job, 2); vertex++) {
    uint32_t group = search.groups[vertex];
    if (is_near_land[group] || isinf(search.lengths[group])) {
      search.groups[vertex] = RB_NONE;
    }
  }
  return search.groups;
}
