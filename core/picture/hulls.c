#include "picture/hulls.h"

#include "base/trig.h"

#include <stdlib.h>

#define LAST_DOT UINT32_MAX

/* The dots of one center as a linked list, and its mark. */
typedef struct hull_members {
  size_t first_spot; /* of all the dots */
  const uint32_t *next;
  uint32_t head;
  redblue_spot mark;
} hull_members;

static bool is_same_spot(redblue_spot a, redblue_spot b) {
  return a.x == b.x && a.y == b.y;
}

/* Whether the way from a corner to `spot` is outside the way to `best`, or the same but longer. */
static bool wraps_wider(redblue_spot corner, redblue_spot best, redblue_spot spot) {
  int64_t turn = (int64_t)(best.x - corner.x) * (spot.y - corner.y) -
                 (int64_t)(best.y - corner.y) * (spot.x - corner.x);
  return turn < 0 || (turn == 0 && abs(spot.x - corner.x) + abs(spot.y - corner.y) >
                                       abs(best.x - corner.x) + abs(best.y - corner.y));
}

/* Gift wrapping (Jarvis), from the leftmost spot. A hull on the picture's grid has few corners. */
static void wrap_members(rb_sketch *sketch, const hull_members *members, redblue_path *outline) {
  redblue_spot start = members->mark;
  int32_t right = start.x;
  for (uint32_t i = members->head; i != LAST_DOT && rb_spend(sketch->job, 4);
       i = members->next[i]) {
    redblue_spot spot = sketch->picture->spots[members->first_spot + i];
    start = spot.x < start.x || (spot.x == start.x && spot.y < start.y) ? spot : start;
    right = spot.x > right ? spot.x : right;
  }
  /* Dots on both sides of the world's seam would have a hull across the whole map. */
  const rb_view *view = &sketch->view;
  if (view->projection == RB_WORLD &&
      right - start.x > rb_view_length(view, RB_PI * view->space.globe_radius)) {
    return;
  }
  redblue_spot corner = start;
  do {
    rb_sketch_add(sketch, outline, corner, outline->count == 0);
    redblue_spot best = members->mark;
    for (uint32_t i = members->head; i != LAST_DOT && rb_spend(sketch->job, 4);
         i = members->next[i]) {
      redblue_spot spot = sketch->picture->spots[members->first_spot + i];
      best = wraps_wider(corner, best, spot) ? spot : best;
    }
    corner = best;
  } while (!is_same_spot(corner, start) && rb_ok(sketch->job));
}

void rb_sketch_hulls(rb_sketch *sketch, const rb_dots *dots, const uint32_t *centers,
                     size_t center_count) {
  rb_job *job = sketch->job;
  redblue_picture *picture = sketch->picture;
  uint32_t *heads = rb_alloc(job, center_count, sizeof *heads);
  uint32_t *next = rb_alloc(job, dots->path.count, sizeof *next);
  for (size_t c = 0; c < center_count && rb_spend(job, 1); c++) {
    heads[c] = LAST_DOT;
  }
  for (uint32_t i = 0; i < dots->path.count && rb_spend(job, 2); i++) {
    next[i] = heads[centers[dots->points[i]]];
    heads[centers[dots->points[i]]] = i;
  }
  for (size_t m = 0; m < picture->mark_count && rb_spend(job, 8); m++) {
    redblue_mark *mark = &picture->marks[m];
    hull_members members = {dots->path.first, next, heads[mark->center], mark->at};
    if (members.head != LAST_DOT) {
      wrap_members(sketch, &members, &mark->outline);
    }
  }
}
