#include "picture/streets.h"

#include "picture/strokes.h"

enum {
  MOST_STREETS = 15000, /* two spots each; more would be a gray blot in any case */
  LEAST_PERCENT_DRAWN = 90
};

/* The way back along a two-way road, which as a rule is listed next, adds no line. */
static bool retraces_arc(const redblue_arc *arcs, size_t index) {
  return index > 0 && arcs[index].from == arcs[index - 1].to &&
         arcs[index].to == arcs[index - 1].from;
}

static bool has_both_ends(const uint32_t *point_at, redblue_arc arc) {
  return point_at[arc.from] != RB_NONE && point_at[arc.to] != RB_NONE;
}

static bool is_worth_drawing(rb_job *job, const redblue_network *network,
                             const uint32_t *point_at) {
  size_t streets = 0;
  size_t drawn = 0;
  for (size_t i = 0; i < network->arc_count && streets <= MOST_STREETS && rb_spend(job, 4); i++) {
    if (!retraces_arc(network->arcs, i)) {
      streets++;
      drawn += has_both_ends(point_at, network->arcs[i]);
    }
  }
  return streets <= MOST_STREETS && 100 * drawn >= LEAST_PERCENT_DRAWN * streets;
}

const uint32_t *rb_points_at_nodes(rb_job *job, size_t point_count,
                                   const redblue_network *network) {
  uint32_t *point_at = rb_alloc(job, network->node_count, sizeof *point_at);
  for (size_t node = 0; node < network->node_count && rb_spend(job, 1); node++) {
    point_at[node] = RB_NONE;
  }
  for (size_t i = point_count; i-- > 0 && rb_spend(job, 2);) {
    point_at[network->point_nodes[i]] = (uint32_t)i;
  }
  return point_at;
}

void rb_sketch_streets(rb_sketch *sketch, const redblue_points *points,
                       const redblue_network *network, redblue_path *streets) {
  rb_job *job = sketch->job;
  const rb_view *view = &sketch->view;
  const uint32_t *point_at = rb_points_at_nodes(job, points->count, network);
  /* On the world's map a straight stroke may go the wrong way round. */
  if (view->projection == RB_WORLD || !is_worth_drawing(job, network, point_at)) {
    return;
  }
  for (size_t i = 0; i < network->arc_count && rb_spend(job, 64); i++) {
    redblue_arc arc = network->arcs[i];
    if (!retraces_arc(network->arcs, i) && has_both_ends(point_at, arc)) {
      rb_sketch_add(sketch, streets,
                    rb_view_spot(view, rb_view_map_point(view, points, point_at[arc.from])), true);
      rb_sketch_add(sketch, streets,
                    rb_view_spot(view, rb_view_map_point(view, points, point_at[arc.to])), false);
    }
  }
}

/* ---- Along lines ---------------------------------------------------------------------------- */

void rb_sketch_lines(rb_sketch *sketch, const redblue_lines *lines, redblue_path *streets) {
  rb_job *job = sketch->job;
  const rb_view *view = &sketch->view;
  rb_vertex *vertices = rb_alloc(job, lines->vertices.count, sizeof *vertices);
  uint32_t count = 0;
  for (size_t line = 0; line < lines->count && rb_spend(job, 1); line++) {
    for (size_t i = 0; i < lines->parts[line].count && rb_spend(job, 48); i++, count++) {
      vertices[count] =
          (rb_vertex){.spot = rb_view_spot(view, rb_view_map_point(view, &lines->vertices, count)),
                      .before = i > 0 ? count - 1 : RB_NONE};
    }
  }
  rb_sketch_strokes(sketch, vertices, count, 2 * (size_t)MOST_STREETS, streets, 1);
  rb_free(job, vertices);
}
