#include "picture/strokes.h"

#include <stdlib.h>

/* The sides of the squares. Each grid is a quarter coarser than the last. */
enum { FIRST_GRAIN = 12, COARSEST_GRAIN = 200 };

/* A square of the frame. Its first vertex stands for the others. */
typedef struct grid_square {
  uint32_t vertex; /* plus 1 */
  uint16_t joined; /* a bit for each of the squares around it that a stroke leads to */
} grid_square;

typedef struct stroke_grid {
  rb_sketch *sketch;
  const rb_vertex *vertices;
  int32_t grain;
  grid_square *squares; /* NULL if nothing is merged */
} stroke_grid;

static grid_square *square_at(const stroke_grid *grid, size_t vertex) {
  redblue_spot spot = grid->vertices[vertex].spot;
  if (!grid->squares || !rb_view_holds(&grid->sketch->view, spot)) {
    return NULL;
  }
  grid_square *square =
      &grid->squares[spot.y / grid->grain * (REDBLUE_PICTURE_WIDTH / grid->grain + 1) +
                     spot.x / grid->grain];
  square->vertex = square->vertex ? square->vertex : (uint32_t)vertex + 1;
  return square;
}

/* Such a stroke would run the wrong way round the world. At a pole, half of that is as wide as 90
 * degrees of the equator. */
static bool crosses_seam(const rb_view *view, redblue_spot a, redblue_spot b) {
  int32_t across = abs(a.x - b.x);
  return view->projection == RB_WORLD && across > REDBLUE_PICTURE_WIDTH / 2 &&
         across > rb_view_length(view, rb_view_map_world(view, 90, 0).x);
}

bool rb_is_out_of_sight(const rb_view *view, redblue_spot a, redblue_spot b) {
  return (a.x < 0 && b.x < 0) || (a.y < 0 && b.y < 0) ||
         (a.y > view->height && b.y > view->height) ||
         (a.x > REDBLUE_PICTURE_WIDTH && b.x > REDBLUE_PICTURE_WIDTH) || crosses_seam(view, a, b);
}

static void draw_stroke(const stroke_grid *grid, size_t vertex, redblue_path *path) {
  rb_sketch *sketch = grid->sketch;
  size_t before = grid->vertices[vertex].before;
  grid_square *squares[] = {square_at(grid, before), square_at(grid, vertex)};
  redblue_spot from = grid->vertices[squares[0] ? squares[0]->vertex - 1 : before].spot;
  redblue_spot to = grid->vertices[squares[1] ? squares[1]->vertex - 1 : vertex].spot;
  int32_t across = to.x / grid->grain - from.x / grid->grain;
  int32_t down = to.y / grid->grain - from.y / grid->grain;
  if ((from.x == to.x && from.y == to.y) || rb_is_out_of_sight(&sketch->view, from, to)) {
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
      path->count > 0 ? &sketch->picture->spots[sketch->spot_count - 1] : NULL;
  if (!last || last->x != from.x || last->y != from.y) {
    rb_sketch_add(sketch, path, from, true);
  }
  rb_sketch_add(sketch, path, to, false);
}

void rb_sketch_strokes(rb_sketch *sketch, const rb_vertex *vertices, size_t count,
                       size_t most_spots, redblue_path *paths, size_t pens) {
  rb_job *job = sketch->job;
  size_t first_spot = sketch->spot_count;
  size_t last_spot = first_spot + most_spots;
  stroke_grid grid = {.sketch = sketch, .vertices = vertices, .grain = 1};
  for (;;) {
    for (size_t pen = 0; pen < pens; pen++) {
      paths[pen] = (redblue_path){0};
      for (size_t i = 0; i < count && sketch->spot_count < last_spot && rb_spend(job, 4); i++) {
        if (vertices[i].pen == pen && vertices[i].before != RB_NONE && rb_spend(job, 16)) {
          draw_stroke(&grid, i, &paths[pen]);
        }
      }
    }
    rb_free(job, grid.squares);
    if (sketch->spot_count < last_spot || grid.grain > COARSEST_GRAIN || !rb_ok(job)) {
      return;
    }
    sketch->spot_count = first_spot;
    grid.grain = grid.grain < FIRST_GRAIN ? FIRST_GRAIN : grid.grain + grid.grain / 4;
    grid.squares =
        rb_alloc_zeros(job, (size_t)(sketch->view.height / grid.grain) + 1,
                       ((size_t)(REDBLUE_PICTURE_WIDTH / grid.grain) + 1) * sizeof *grid.squares);
  }
}
