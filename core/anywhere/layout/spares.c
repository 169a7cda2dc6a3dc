#include "anywhere/layout/spares.h"

#include "anywhere/layout/seat.h"
#include "geometry/frontier.h"
#include "problem/place.h"

/* A point that no spare can help is given up. The first few go singly, which is exact on a small
 * input. Later ones take their surroundings along, the wider the longer the run of failures. */
enum { SINGLE_FAILURES = 256 };
#define FIRST_SURROUNDINGS 0.25 /* of the point's squared gap */
#define SURROUNDINGS_GROWTH 1.03

/* A spare helps a point only if it comes within this share of the point's present gap, so that none
 * is spent on a gain of next to nothing. */
#define HELPFUL_SHARE 0.999

/* The color of the nearest center: staying with it keeps each color's territory in one piece. */
static size_t local_color(const rb_centers *centers, const double *position) {
  size_t slot = SIZE_MAX;
  if (centers->problem->separation.alpha > 0) {
    slot = rb_nearest_center(centers, RB_EITHER_COLOR, position);
  }
  return slot == SIZE_MAX ? REDBLUE_RED : centers->colors[slot];
}

/* Places a spare nearer to a point than `within`: of the local color, unless the other gets nearer.
 * Returns its slot, or SIZE_MAX. `place` is scratch. */
static size_t deploy_one(rb_anywhere *anywhere, double *layout, unsigned colors,
                         const double *point, double within, double *place) {
  size_t chosen = SIZE_MAX;
  rb_centers centers = rb_as_centers(anywhere, layout);
  size_t color = local_color(&centers, point);
  for (int turn = 0; turn < 2 && within > 0; turn++, color = !color) {
    if (!(colors & (1U << color))) {
      continue;
    }
    size_t slot = rb_first_slot(anywhere, layout, color, false);
    if (slot == SIZE_MAX) {
      continue;
    }
    double gap = rb_find_place(&centers, color, point, within, place);
    if (gap < INFINITY) {
      within = gap;
      chosen = slot;
    }
  }
  if (chosen != SIZE_MAX) {
    rb_copy(layout + chosen * anywhere->dims, place, anywhere->dims);
  }
  return chosen;
}

bool rb_deploy_spares(rb_anywhere *anywhere, const rb_tree *tree, unsigned colors, double *layout) {
  rb_job *job = anywhere->job;
  size_t spares = 0;
  for (size_t slot = 0; slot < anywhere->movable; slot++) {
    if (!rb_present(anywhere, layout, slot) && rb_slot_is_of(anywhere, slot, colors)) {
      spares++;
    }
  }
  uint64_t mark = rb_mark(job);
  rb_frontier frontier;
  if (spares == 0 || !rb_frontier_begin(job, tree, layout, anywhere->total, &frontier)) {
    return rb_ok(job);
  }
  double *point = rb_position_new(anywhere);
  double *place = rb_position_new(anywhere);
  size_t failures = 0;
  double surroundings = FIRST_SURROUNDINGS;
  while (spares > 0 && rb_frontier_gap2(&frontier) > 0 && rb_ok(job)) {
    double gap2 = rb_frontier_gap2(&frontier);
    rb_tree_position(tree, rb_frontier_farthest(&frontier), point);
    size_t slot = deploy_one(anywhere, layout, colors, point, HELPFUL_SHARE * sqrt(gap2), place);
    if (slot != SIZE_MAX) {
      rb_frontier_add(&frontier, layout + slot * anywhere->dims);
      spares--;
      surroundings = FIRST_SURROUNDINGS;
    } else if (failures++ < SINGLE_FAILURES) {
      rb_frontier_retire(&frontier, point, 0);
    } else {
      rb_frontier_retire(&frontier, point, surroundings * gap2);
      surroundings *= SURROUNDINGS_GROWTH;
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}

bool rb_complete_layout(rb_anywhere *anywhere, const rb_tree *tree, double *layout) {
  return rb_deploy_spares(anywhere, tree, RB_EITHER_COLOR, layout) &&
         (rb_has_outskirts(anywhere) || rb_seat_both_colors(anywhere, layout));
}
