#include "picture/ways.h"

#include "picture/streets.h"
#include "travel/snapping/paths.h"
#include "travel/trips.h"

#include <stdlib.h>

enum {
  PENS = 2 * REDBLUE_TINTS,
  MOST_STRAIGHT_WAYS = 6000, /* more would be a blot */
  LONG_WAY_OFF_ROAD = 120,   /* in the picture: a few dashes */
  MOST_DASHED_WAYS = 2000
};

/* The vertices start with one for each center, and those of the steps follow. */
typedef struct way_drawing {
  rb_sketch *sketch;
  const rb_ways *ways;
  rb_vertex *vertices;
  size_t count;
} way_drawing;

static redblue_spot spot_of_place(const rb_sketch *sketch, const redblue_points *set,
                                  size_t index) {
  return rb_view_spot(&sketch->view, rb_view_map_point(&sketch->view, set, index));
}

static void add_vertex(way_drawing *drawing, redblue_spot spot, uint32_t before, uint32_t center) {
  const rb_ways *ways = drawing->ways;
  uint32_t pen = (uint32_t)ways->centers->colors[center] * REDBLUE_TINTS + ways->tints[center];
  drawing->vertices[drawing->count++] = (rb_vertex){.spot = spot, .before = before, .pen = pen};
}

static way_drawing begin_ways(rb_sketch *sketch, const rb_ways *ways, size_t step_count) {
  const redblue_points *centers = &ways->centers->places;
  way_drawing drawing = {.sketch = sketch, .ways = ways};
  drawing.vertices = rb_alloc(sketch->job, centers->count + step_count + ways->dots->path.count,
                              sizeof *drawing.vertices);
  for (uint32_t center = 0; center < centers->count && rb_spend(sketch->job, 48); center++) {
    add_vertex(&drawing, spot_of_place(sketch, centers, center), RB_NONE, center);
  }
  return drawing;
}

static uint32_t vertex_of_step(const rb_ways *ways, uint32_t step, uint32_t center) {
  return step == RB_NONE ? center : (uint32_t)ways->centers->places.count + step;
}

static redblue_spot spot_of_dot(const way_drawing *drawing, size_t dot) {
  return drawing->sketch->picture->spots[drawing->ways->dots->path.first + dot];
}

static void finish_ways(const way_drawing *drawing) {
  redblue_path paths[PENS];
  rb_sketch_strokes(drawing->sketch, drawing->vertices, drawing->count, drawing->ways->most_spots,
                    paths, PENS);
  for (size_t pen = 0; pen < PENS; pen++) {
    if (paths[pen].count > 0) {
      drawing->ways->service->ways[pen / REDBLUE_TINTS][pen % REDBLUE_TINTS] = paths[pen];
    }
  }
  rb_free(drawing->sketch->job, drawing->vertices);
}

/* ---- Straight ------------------------------------------------------------------------------- */

void rb_sketch_straight_ways(rb_sketch *sketch, const rb_ways *ways) {
  way_drawing drawing = begin_ways(sketch, ways, 0);
  size_t stride = ways->dots->path.count / MOST_STRAIGHT_WAYS + 1;
  for (size_t dot = 0; dot < ways->dots->path.count && rb_spend(sketch->job, 4); dot += stride) {
    uint32_t center = ways->served_by[ways->dots->points[dot]];
    add_vertex(&drawing, spot_of_dot(&drawing, dot), center, center);
  }
  finish_ways(&drawing);
}

/* ---- On a network --------------------------------------------------------------------------- */

void rb_sketch_ways_on_network(rb_sketch *sketch, const rb_ways *ways,
                               const redblue_network *network) {
  rb_job *job = sketch->job;
  const uint32_t *point_at = rb_points_at_nodes(job, ways->points->count, network);
  bool *has_point = rb_alloc(job, network->node_count, sizeof *has_point);
  for (size_t node = 0; node < network->node_count && rb_spend(job, 1); node++) {
    has_point[node] = point_at[node] != RB_NONE;
  }
  rb_trips_wanted wanted = {.point_count = ways->points->count,
                            .center_count = ways->centers->places.count,
                            .served_by = ways->served_by,
                            .is_shown = has_point};
  rb_trips trips;
  if (!rb_trace_trips(job, network, wanted, &trips)) {
    return;
  }
  way_drawing drawing = begin_ways(sketch, ways, trips.step_count);
  for (size_t i = 0; i < trips.step_count && rb_spend(job, 48); i++) {
    rb_trip_step step = trips.steps[i];
    add_vertex(&drawing, spot_of_place(sketch, ways->points, point_at[step.node]),
               vertex_of_step(ways, step.before, step.center), step.center);
  }
  finish_ways(&drawing);
}

/* ---- On lines ------------------------------------------------------------------------------- */

static bool is_longer_than(const way_drawing *drawing, size_t vertex, int32_t length) {
  redblue_spot to = drawing->vertices[vertex].spot;
  redblue_spot from = drawing->vertices[drawing->vertices[vertex].before].spot;
  return rb_square(to.x - from.x) + rb_square(to.y - from.y) > rb_square(length) &&
         !rb_is_out_of_sight(&drawing->sketch->view, from, to);
}

/* Those are the strokes from a center, and those to the dots, which start at `first_dot`. */
static bool is_off_road(const way_drawing *drawing, size_t vertex, size_t first_dot) {
  return vertex >= first_dot ||
         drawing->vertices[vertex].before < drawing->ways->centers->places.count;
}

/* Takes the long strokes off the road out of the drawing, and dashes them. If there are too many,
 * only the longest. */
static void dash_ways_off_road(way_drawing *drawing, size_t first_dot, redblue_path *dashed) {
  rb_sketch *sketch = drawing->sketch;
  int32_t length = LONG_WAY_OFF_ROAD;
  for (size_t count = SIZE_MAX; count > MOST_DASHED_WAYS;
       length += count > MOST_DASHED_WAYS ? length : 0) {
    count = 0;
    for (size_t i = 0; i < drawing->count && rb_spend(sketch->job, 4); i++) {
      count += is_off_road(drawing, i, first_dot) && is_longer_than(drawing, i, length);
    }
  }
  for (size_t i = 0; i < drawing->count && rb_spend(sketch->job, 4); i++) {
    rb_vertex *vertex = &drawing->vertices[i];
    if (!is_off_road(drawing, i, first_dot) || !is_longer_than(drawing, i, LONG_WAY_OFF_ROAD)) {
      continue;
    }
    if (dashed && is_longer_than(drawing, i, length)) {
      rb_sketch_add(sketch, dashed, drawing->vertices[vertex->before].spot, true);
      rb_sketch_add(sketch, dashed, vertex->spot, false);
    }
    vertex->before = RB_NONE;
  }
}

void rb_sketch_ways_on_layer(rb_sketch *sketch, const rb_ways *ways, const rb_layer *layer) {
  rb_job *job = sketch->job;
  redblue_traced traced;
  if (!rb_trace_on_layer(layer, ways->points, &ways->centers->places, ways->served_by, true,
                         &traced)) {
    return;
  }
  way_drawing drawing = begin_ways(sketch, ways, traced.step_count);
  for (size_t i = 0; i < traced.step_count && rb_spend(job, 48); i++) {
    const redblue_step *step = &traced.steps[i];
    add_vertex(&drawing, rb_view_spot(&sketch->view, rb_view_map(&sketch->view, step->coords)),
               vertex_of_step(ways, step->before, step->center), step->center);
  }
  size_t first_dot = drawing.count;
  for (size_t dot = 0; dot < ways->dots->path.count && rb_spend(job, 4); dot++) {
    uint32_t point = ways->dots->points[dot];
    uint32_t center = traced.centers[point];
    if (center != REDBLUE_UNREACHED) {
      add_vertex(&drawing, spot_of_dot(&drawing, dot),
                 vertex_of_step(ways, traced.last_steps[point], center), center);
    }
  }
  /* With both colors, the dots are the same the second time. */
  redblue_path *dashed = &ways->service->off_road;
  dash_ways_off_road(&drawing, first_dot, dashed->count == 0 ? dashed : NULL);
  finish_ways(&drawing);
}
