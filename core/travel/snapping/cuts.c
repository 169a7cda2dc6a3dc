#include "travel/snapping/cuts.h"

#include "geometry/spanning.h"

/* ---- Gathering ------------------------------------------------------------------------------ */

uint32_t rb_add_vertex(rb_cuts *cuts, const double *spot) {
  const rb_segments *segments = cuts->segments;
  cuts->coords = rb_with_room(segments->job, cuts->coords, cuts->added, &cuts->added_room,
                              2 * sizeof *cuts->coords);
  if (!rb_spend(segments->job, 40)) {
    return RB_NONE;
  }
  rb_coords_of(&segments->space, spot, cuts->coords + 2 * cuts->added);
  return (uint32_t)(segments->vertex_count + cuts->added++);
}

bool rb_add_cut(rb_cuts *cuts, uint32_t segment, uint32_t vertex, const double *spot) {
  const rb_segments *segments = cuts->segments;
  cuts->items =
      rb_with_room(segments->job, cuts->items, cuts->count, &cuts->room, sizeof *cuts->items);
  if (!rb_spend(segments->job, 20)) {
    return false;
  }
  cuts->items[cuts->count++] =
      (rb_cut){.segment = segment,
               .vertex = vertex,
               .share = rb_share_at(segments, &segments->items[segment], spot)};
  return true;
}

bool rb_add_link(rb_cuts *cuts, rb_gap_link link) {
  rb_job *job = cuts->segments->job;
  cuts->links =
      rb_with_room(job, cuts->links, cuts->link_count, &cuts->link_room, sizeof *cuts->links);
  if (!rb_spend(job, 4)) {
    return false;
  }
  cuts->links[cuts->link_count++] = link;
  return true;
}

bool rb_refuse_cuts(const rb_segments *segments, const char *cause) {
  return rb_fail(segments->job, REDBLUE_TOO_LARGE,
                 "the lines of road_graph meet at so many places that they pass the limit of 50 "
                 "million vertices: %s",
                 cause);
}

/* ---- Vertices ------------------------------------------------------------------------------- */

/* A new vertex gets the position that a place with its coordinates would have. */
static bool append_vertices(const rb_cuts *cuts) {
  rb_segments *segments = cuts->segments;
  rb_job *job = segments->job;
  size_t dims = segments->space.dims;
  size_t count = segments->vertex_count + cuts->added;
  segments->positions = rb_resize(job, segments->positions, count, dims * sizeof(double));
  segments->ends_a_line = rb_resize(job, segments->ends_a_line, count, sizeof(bool));
  segments->added_coords = cuts->coords;
  for (size_t i = 0; i < cuts->added && rb_spend(job, 40); i++) {
    size_t vertex = segments->vertex_count++;
    rb_position_of(&segments->space, cuts->coords + 2 * i, segments->positions + vertex * dims);
    segments->ends_a_line[vertex] = false;
  }
  return rb_ok(job);
}

typedef struct cutting {
  rb_segments *segments;
  const rb_cut *cuts;
  rb_ranked *order;    /* of the cuts, by share */
  rb_lists on_segment; /* its cuts, by their ranks in that */
  uint32_t *parents;   /* per vertex, an earlier one that it is merged into, or itself */
  rb_segment *made;
  size_t made_count;
} cutting;

static const rb_cut *cut_on(const cutting *state, size_t segment, size_t i) {
  return &state->cuts[state->order[rb_list_at(&state->on_segment, segment).items[i]].index];
}

static void merge_if_at_one_spot(const cutting *state, uint32_t vertex, uint32_t other) {
  const rb_segments *segments = state->segments;
  double gap2 = rb_gap2(rb_vertex_position(segments, vertex), rb_vertex_position(segments, other),
                        segments->space.dims);
  if (gap2 <= rb_square(segments->rounding)) {
    rb_unite(state->parents, vertex, other);
  }
}

static void merge_close_cuts(const cutting *state) {
  rb_segments *segments = state->segments;
  for (size_t s = 0; s < segments->count && rb_spend(segments->job, 2); s++) {
    size_t count = rb_list_size(&state->on_segment, s);
    uint32_t last = segments->items[s].ends[0];
    for (size_t i = 0; count > 0 && i <= count && rb_spend(segments->job, 20); i++) {
      uint32_t next = i < count ? cut_on(state, s, i)->vertex : segments->items[s].ends[1];
      merge_if_at_one_spot(state, last, next);
      last = next;
    }
  }
  for (uint32_t vertex = 0; vertex < segments->vertex_count && rb_spend(segments->job, 4);
       vertex++) {
    segments->ends_a_line[rb_root_of(state->parents, vertex)] |= segments->ends_a_line[vertex];
  }
}

/* ---- Segments ------------------------------------------------------------------------------- */

static void add_part(cutting *state, const rb_segment *whole, rb_cut from, rb_cut to) {
  const rb_segments *segments = state->segments;
  rb_segment *part = &state->made[state->made_count++];
  *part = *whole;
  part->ends[0] = from.vertex;
  part->ends[1] = to.vertex;
  if (from.vertex != whole->ends[0] || to.vertex != whole->ends[1]) {
    part->length = rb_length_between(segments, from.vertex, to.vertex);
  }
  for (size_t way = 0; way < 2; way++) {
    if (!isinf(whole->costs[way])) {
      part->costs[way] = rb_rounded_cost(segments, whole->costs[way] * to.share) -
                         rb_rounded_cost(segments, whole->costs[way] * from.share);
    }
  }
}

static void add_parts_of(cutting *state, size_t segment) {
  const rb_segment *whole = &state->segments->items[segment];
  rb_cut from = {.vertex = rb_root_of(state->parents, whole->ends[0]), .share = 0};
  rb_cut end = {.vertex = rb_root_of(state->parents, whole->ends[1]), .share = 1};
  size_t count = rb_list_size(&state->on_segment, segment);
  for (size_t i = 0; i < count && rb_spend(state->segments->job, 40); i++) {
    rb_cut to = *cut_on(state, segment, i);
    to.vertex = rb_root_of(state->parents, to.vertex);
    if (to.vertex != from.vertex && to.vertex != end.vertex) {
      add_part(state, whole, from, to);
      from = to;
    }
  }
  if (from.vertex != end.vertex) {
    add_part(state, whole, from, end);
  }
}

/* A link goes on as the segment at its loose end does: the same ways, at the same costs by length.
 */
static void add_link_segment(cutting *state, rb_gap_link link) {
  const rb_segments *segments = state->segments;
  const rb_segment *last =
      &segments->items[rb_list_at(&segments->at_vertex, link.loose_end).items[0]];
  size_t loose = last->ends[1] == link.loose_end;
  rb_segment made = *last;
  made.ends[!loose] = rb_root_of(state->parents, link.loose_end);
  made.ends[loose] = rb_root_of(state->parents, link.vertex);
  made.length = rb_length_between(segments, made.ends[0], made.ends[1]);
  double times = last->length > 0 ? rb_min(made.length / last->length, REDBLUE_MAX_COST) : 0;
  for (size_t way = 0; way < 2; way++) {
    if (!isinf(last->costs[way])) {
      made.costs[way] =
          rb_rounded_cost(segments, rb_min(last->costs[way] * times, REDBLUE_MAX_COST));
    }
  }
  if (made.ends[0] != made.ends[1]) {
    state->made[state->made_count++] = made;
  }
}

static bool sort_cuts(cutting *state, size_t count) {
  rb_job *job = state->segments->job;
  state->order = rb_alloc(job, count, sizeof *state->order);
  uint32_t *segment_of = rb_alloc(job, count, sizeof *segment_of);
  for (uint32_t i = 0; i < count && rb_spend(job, 2); i++) {
    state->order[i] = (rb_ranked){.key = state->cuts[i].share, .index = i};
  }
  rb_sort_ranked(job, state->order, count);
  for (size_t i = 0; i < count && rb_spend(job, 4); i++) {
    segment_of[i] = state->cuts[state->order[i].index].segment;
  }
  return rb_group_by(job, segment_of, count, state->segments->count, &state->on_segment);
}

bool rb_make_cuts(rb_cuts *cuts) {
  rb_segments *segments = cuts->segments;
  rb_job *job = segments->job;
  cutting state = {.segments = segments, .cuts = cuts->items};
  append_vertices(cuts);
  state.made = rb_alloc(job, segments->count + cuts->count + cuts->link_count, sizeof *state.made);
  uint64_t mark = rb_mark(job);
  state.parents = rb_sequence(job, segments->vertex_count);
  if (!sort_cuts(&state, cuts->count)) {
    return false;
  }
  merge_close_cuts(&state);
  for (size_t segment = 0; segment < segments->count && rb_spend(job, 20); segment++) {
    add_parts_of(&state, segment);
  }
  for (size_t i = 0; i < cuts->link_count && rb_spend(job, 60); i++) {
    add_link_segment(&state, cuts->links[i]);
  }
  rb_free_since(job, mark);
  rb_free(job, cuts->items);
  rb_free(job, cuts->links);
  rb_free(job, segments->items);
  segments->items = state.made;
  segments->count = state.made_count;
  return rb_connect_segments(segments);
}
