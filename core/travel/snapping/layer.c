#include "travel/snapping/layer.h"

#include "travel/snapping/crossings.h"
#include "travel/snapping/scraps.h"

/* A sound layer needs no cuts, and keeps its index. */
static bool cut_where_lines_meet(rb_layer *layer) {
  rb_segments *segments = &layer->segments;
  rb_cuts cuts = {.segments = segments};
  rb_joined_ends joined;
  if (!rb_join_loose_ends(&layer->index, &cuts, &joined)) {
    return false;
  }
  bool done = segments->lines->levels ? rb_cut_crossings(&layer->index, &joined, &cuts)
                                      : rb_check_unambiguous(&layer->index, &joined);
  rb_free(segments->job, joined.of_lines);
  if (!done || cuts.count == 0) {
    return done;
  }
  rb_index_free(&layer->index);
  return rb_make_cuts(&cuts) && rb_index_segments(segments, &layer->index);
}

bool rb_layer_begin(rb_job *job, const rb_space *space, const redblue_lines *lines,
                    rb_layer *layer) {
  return rb_segments_begin(job, space, lines, &layer->segments) &&
         rb_index_segments(&layer->segments, &layer->index) && cut_where_lines_meet(layer) &&
         rb_mark_scraps(&layer->segments, &layer->index) &&
         rb_find_access(&layer->index, &layer->access);
}

redblue_points rb_open_junctions(const rb_layer *layer) {
  const rb_segments *segments = &layer->segments;
  rb_job *job = segments->job;
  bool *is_listed = rb_alloc_zeros(job, segments->vertex_count, sizeof *is_listed);
  uint32_t *vertices = rb_alloc(job, segments->vertex_count, sizeof *vertices);
  size_t count = 0;
  for (size_t i = 0; i < 2 * segments->count && rb_spend(job, 4); i++) {
    const rb_segment *segment = &segments->items[i / 2];
    uint32_t vertex = segment->ends[i % 2];
    if (!is_listed[vertex] && rb_is_junction(segments, vertex) && !segment->is_scrap &&
        rb_max_access_of(segments, segment) >= 0) {
      is_listed[vertex] = true;
      vertices[count++] = vertex;
    }
  }
  const double **axes = rb_alloc(job, 2, sizeof *axes);
  double *values = rb_alloc(job, count, 2 * sizeof *values);
  for (size_t i = 0; i < count && rb_spend(job, 8); i++) {
    double coords[2];
    rb_vertex_coords(segments, vertices[i], coords);
    values[i] = coords[0];
    values[count + i] = coords[1];
  }
  rb_free(job, is_listed);
  rb_free(job, vertices);
  if (!rb_ok(job)) {
    return (redblue_points){0};
  }
  axes[0] = values;
  axes[1] = values + count;
  return (redblue_points){
      .count = count, .dims = 2, .axes = axes, .globe_radius = segments->space.globe_radius};
}
