#include "picture/streets.h"

#include <stdlib.h>

#define NO_POINT_HERE UINT32_MAX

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
  return point_at[arc.from] != NO_POINT_HERE && point_at[arc.to] != NO_POINT_HERE;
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

void rb_sketch_streets(rb_sketch *sketch, const redblue_points *points,
                       const redblue_network *network, redblue_path *streets) {
  rb_job *job = sketch->job;
  const rb_view *view = &sketch->view;
  uint32_t *point_at = rb_alloc(job, network->node_count, sizeof *point_at);
  for (size_t node = 0; node < network->node_count && rb_spend(job, 1); node++) {
    point_at[node] = NO_POINT_HERE;
  }
  for (size_t i = points->count; i-- > 0 && rb_spend(job, 2);) {
    point_at[network->point_nodes[i]] = (uint32_t)i;
  }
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

/* A square of the frame. Its first vertex stands for the others. */
typedef struct street_square {
  uint32_t vertex; /* plus 1 */
  uint16_t joined; /* a bit for each of the squares around it that a stroke leads to */
} street_square;

typedef struct street_pen {
  rb_sketch *sketch;
  const redblue_spot *spots; /* per vertex */
  int32_t grain;
  street_square *squares; /* NULL if nothing is merged */
  redblue_path *path;
} street_pen;

static street_square *square_at(const street_pen *pen, size_t vertex) {
  redblue_spot spot = pen->spots[vertex];
  if (!pen->squares || !rb_view_holds(&pen->sketch->view, spot)) {
    return NULL;
  }
  street_square *square =
      &pen->squares[spot.y / pen->grain * (REDBLUE_PICTURE_WIDTH / pen->grain + 1) +
                    spot.x / pen->grain];
  square->vertex = square->vertex ? square->vertex : (uint32_t)vertex + 1;
  return square;
}

/* Whether a stroke is beside the frame, or on the world's map, goes the wrong way round. */
static bool is_out_of_sight(const rb_view *view, redblue_spot a, redblue_spot b) {
  return (a.x < 0 && b.x < 0) || (a.y < 0 && b.y < 0) ||
         (a.y > view->height && b.y > view->height) ||
         (a.x > REDBLUE_PICTURE_WIDTH && b.x > REDBLUE_PICTURE_WIDTH) ||
         (view->projection == RB_WORLD && abs(a.x - b.x) > REDBLUE_PICTURE_WIDTH / 2);
}

static void draw_stroke(const street_pen *pen, size_t vertex) {
  street_square *squares[] = {square_at(pen, vertex - 1), square_at(pen, vertex)};
  redblue_spot from = pen->spots[squares[0] ? squares[0]->vertex - 1 : vertex - 1];
  redblue_spot to = pen->spots[squares[1] ? squares[1]->vertex - 1 : vertex];
  int32_t across = to.x / pen->grain - from.x / pen->grain;
  int32_t down = to.y / pen->grain - from.y / pen->grain;
  if ((from.x == to.x && from.y == to.y) || is_out_of_sight(&pen->sketch->view, from, to)) {
    return;
  }
  if (squares[0] && squares[1] && abs(across) <= 1 && abs(down) <= 1) {
    int bit = 4 + 3 * down + across;
    if (squares[0]->joined >> bit & 1) {
      return;
    }
    squares[0]->joined |= (uint16_t)(1U << bit);
    squares[1]->joined |= (uint16_t)(1U << (8 - bit));
  }
  const redblue_spot *last =
      pen->path->count > 0 ? &pen->sketch->picture->spots[pen->sketch->spot_count - 1] : NULL;
  if (!last || last->x != from.x || last->y != from.y) {
    rb_sketch_add(pen->sketch, pen->path, from, true);
  }
  rb_sketch_add(pen->sketch, pen->path, to, false);
}

void rb_sketch_lines(rb_sketch *sketch, const redblue_lines *lines, redblue_path *streets) {
  enum { FIRST_GRAIN = 12, COARSEST_GRAIN = 200, MOST_SPOTS = 2 * MOST_STREETS };
  rb_job *job = sketch->job;
  redblue_spot *spots = rb_alloc(job, lines->vertices.count, sizeof *spots);
  for (size_t i = 0; i < lines->vertices.count && rb_spend(job, 48); i++) {
    spots[i] = rb_view_spot(&sketch->view, rb_view_map_point(&sketch->view, &lines->vertices, i));
  }
  street_pen pen = {sketch, spots, 1, NULL, streets};
  for (;;) {
    for (size_t line = 0, first = 0; line < lines->count && rb_spend(job, 1);
         first += lines->parts[line++].count) {
      for (size_t i = 1;
           i < lines->parts[line].count && streets->count < MOST_SPOTS && rb_spend(job, 20); i++) {
        draw_stroke(&pen, first + i);
      }
    }
    rb_free(job, pen.squares);
    if (streets->count < MOST_SPOTS || pen.grain > COARSEST_GRAIN || !rb_ok(job)) {
      return;
    }
    sketch->spot_count -= streets->count;
    streets->count = 0;
    pen.grain = pen.grain < FIRST_GRAIN ? FIRST_GRAIN : pen.grain + pen.grain / 4;
    pen.squares =
        rb_alloc_zeros(job, (size_t)(sketch->view.height / pen.grain) + 1,
                       ((size_t)(REDBLUE_PICTURE_WIDTH / pen.grain) + 1) * sizeof *pen.squares);
  }
}
