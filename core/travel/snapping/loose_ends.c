#include "travel/snapping/loose_ends.h"

typedef struct segment_touch {
  uint32_t segment;
  rb_touch touch;
} segment_touch;

typedef struct end_search {
  const rb_segment_index *index;
  uint32_t vertex;
  double gap;
  uint32_t *stamps; /* per segment, the last search that has seen it or must pass it over */
  uint32_t stamp;
  double *nearest; /* per line, its gap from the end */
  segment_touch *touched;
  size_t count, room;
} end_search;

static const rb_segment *segment_at_loose_end(const rb_segments *segments, uint32_t vertex) {
  return &segments->items[rb_list_at(&segments->at_vertex, vertex).items[0]];
}

double rb_gap_at_loose_end(const rb_segments *segments, uint32_t vertex) {
  if (!segments->ends_a_line[vertex] || rb_list_size(&segments->at_vertex, vertex) != 1) {
    return -1;
  }
  double gap = rb_max_gap_of(segments, segment_at_loose_end(segments, vertex));
  return gap > 0 ? gap + segments->rounding : -1;
}

/* Marks the segments by which the road leaves the gap around its end. */
static void mark_own_way(const end_search *search) {
  const rb_segments *segments = search->index->segments;
  const double *end = rb_vertex_position(segments, search->vertex);
  uint32_t vertex = search->vertex;
  uint32_t segment = rb_list_at(&segments->at_vertex, vertex).items[0];
  while (rb_spend(segments->job, 10)) {
    search->stamps[segment] = search->stamp;
    const uint32_t *ends = segments->items[segment].ends;
    vertex = ends[0] == vertex ? ends[1] : ends[0];
    rb_list next = rb_list_at(&segments->at_vertex, vertex);
    double gap2 = rb_gap2(rb_vertex_position(segments, vertex), end, segments->space.dims);
    if (next.count != 2 || gap2 > rb_square(search->gap)) {
      return;
    }
    segment = next.items[0] == segment ? next.items[1] : next.items[0];
  }
}

static bool note_touch(void *context, size_t entry) {
  end_search *search = context;
  const rb_segments *segments = search->index->segments;
  segment_touch found = {.segment = search->index->stretches[entry].segment};
  const rb_segment *segment = &segments->items[found.segment];
  bool is_new = search->stamps[found.segment] != search->stamp;
  search->stamps[found.segment] = search->stamp;
  if (!is_new || !rb_touches(segments, search->vertex, segment, search->gap, &found.touch)) {
    return true;
  }
  search->touched = rb_with_room(segments->job, search->touched, search->count, &search->room,
                                 sizeof *search->touched);
  if (!rb_spend(segments->job, 40)) {
    return false;
  }
  search->touched[search->count++] = found;
  search->nearest[segment->line] = INFINITY;
  return true;
}

/* A line that runs back over itself has several segments at its nearest spot. */
static void keep_nearest_of_each_line(end_search *search) {
  const rb_segments *segments = search->index->segments;
  for (size_t i = 0; i < search->count && rb_spend(segments->job, 4); i++) {
    double *nearest = &search->nearest[segments->items[search->touched[i].segment].line];
    *nearest = rb_min(*nearest, sqrt(search->touched[i].touch.gap2));
  }
  size_t kept = 0;
  for (size_t i = 0; i < search->count && rb_spend(segments->job, 4); i++) {
    double nearest = search->nearest[segments->items[search->touched[i].segment].line];
    if (sqrt(search->touched[i].touch.gap2) <= nearest + segments->rounding) {
      search->touched[kept++] = search->touched[i];
    }
  }
  search->count = kept;
}

/* Returns how many segments the end joins. They are listed in the search. */
static size_t find_touches(end_search *search, uint32_t vertex) {
  const rb_segments *segments = search->index->segments;
  size_t dims = segments->space.dims;
  search->vertex = vertex;
  search->gap = rb_gap_at_loose_end(segments, vertex);
  search->count = 0;
  search->stamp++;
  if (search->gap < 0) {
    return 0;
  }
  double box[2 * RB_LINE_DIMS];
  rb_copy(box, rb_vertex_position(segments, vertex), dims);
  rb_copy(box + dims, box, dims);
  mark_own_way(search);
  rb_visit_near(search->index, box, search->gap, note_touch, search);
  keep_nearest_of_each_line(search);
  return rb_ok(segments->job) ? search->count : 0;
}

/* Lines that overlap are touched at one spot, and share the vertex there. */
static void join_touched(const end_search *search, rb_cuts *cuts) {
  const rb_segments *segments = cuts->segments;
  size_t dims = segments->space.dims;
  double rounding2 = rb_square(segments->rounding);
  const double *last_spot = NULL;
  uint32_t last_vertex = RB_NONE;
  for (size_t i = 0; i < search->count && rb_ok(segments->job); i++) {
    const segment_touch *found = &search->touched[i];
    const double *spot = found->touch.spot;
    bool has_gap = found->touch.gap2 > rounding2;
    if (has_gap && (!last_spot || rb_gap2(spot, last_spot, dims) > rounding2)) {
      last_spot = spot;
      last_vertex = rb_add_vertex(cuts, spot);
      rb_add_link(cuts, (rb_gap_link){.loose_end = search->vertex, .vertex = last_vertex});
    }
    rb_add_cut(cuts, found->segment, has_gap ? last_vertex : search->vertex, spot);
  }
}

/* With wide gaps, every end may touch every line. So the touches are counted before any is kept. */
static void list_joined_ends(end_search *search, rb_joined_ends *joined) {
  const rb_segments *segments = search->index->segments;
  size_t vertices = segments->vertex_count;
  for (uint32_t vertex = 0; vertex < segments->vertex_count && rb_spend(segments->job, 2);
       vertex++) {
    if (find_touches(search, vertex) > 0) {
      size_t line = segment_at_loose_end(segments, vertex)->line;
      uint32_t *ends = joined->of_lines + 2 * line;
      ends[ends[0] != RB_NONE] = vertex;
      joined->count++;
    }
    vertices += search->count;
    if (vertices > REDBLUE_MAX_VERTICES) {
      rb_refuse_cuts(segments, "lower max_gap_m");
    }
  }
}

bool rb_join_loose_ends(const rb_segment_index *index, rb_cuts *cuts, rb_joined_ends *joined) {
  const rb_segments *segments = index->segments;
  rb_job *job = segments->job;
  size_t lines = segments->lines->count;
  *joined = (rb_joined_ends){.of_lines = rb_alloc(job, 2 * lines, sizeof *joined->of_lines)};
  end_search search = {.index = index};
  search.stamps = rb_alloc_zeros(job, segments->count, sizeof *search.stamps);
  search.nearest = rb_alloc(job, lines, sizeof *search.nearest);
  for (size_t i = 0; i < 2 * lines && rb_spend(job, 1); i++) {
    joined->of_lines[i] = RB_NONE;
  }
  list_joined_ends(&search, joined);
  for (size_t i = 0; i < 2 * lines && rb_spend(job, 1); i++) {
    if (joined->of_lines[i] != RB_NONE && find_touches(&search, joined->of_lines[i]) > 0) {
      join_touched(&search, cuts);
    }
  }
  rb_free(job, search.stamps);
  rb_free(job, search.nearest);
  rb_free(job, search.touched);
  return rb_ok(job);
}
