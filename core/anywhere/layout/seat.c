#include "anywhere/layout/seat.h"

#include "problem/place.h"

/* The places from which to look for a first pair, before giving up. More might find a narrow
 * opening, and take longer to fail where there is none. */
enum { SEATING_ATTEMPTS = 64 };

bool rb_seat_color(rb_anywhere *anywhere, double *layout, size_t color, const double *wish) {
  if (rb_quota(anywhere, color) == 0 || rb_first_slot(anywhere, layout, color, true) != SIZE_MAX) {
    return true;
  }
  double *place = rb_position_new(anywhere);
  rb_centers centers = rb_as_centers(anywhere, layout);
  bool found = place && rb_find_place(&centers, color, wish, INFINITY, place) < INFINITY;
  if (found) {
    rb_copy(layout + anywhere->first[color] * anywhere->dims, place, anywhere->dims);
  }
  rb_free(anywhere->job, place);
  return found;
}

bool rb_seat_both_colors(rb_anywhere *anywhere, double *layout) {
  double *point = rb_position_new(anywhere);
  if (!point) {
    return false;
  }
  rb_tree_position(anywhere->points, 0, point);
  bool seated = rb_seat_color(anywhere, layout, REDBLUE_RED, point) &&
                rb_seat_color(anywhere, layout, REDBLUE_BLUE, point);
  rb_free(anywhere->job, point);
  return seated;
}

/* Seats one color and then the other, or else leaves neither seated. */
static bool seat_in_turn(rb_anywhere *anywhere, double *layout, size_t earlier,
                         const double *wish) {
  if (rb_seat_color(anywhere, layout, earlier, wish) &&
      rb_seat_color(anywhere, layout, !earlier, wish)) {
    return true;
  }
  if (rb_quota(anywhere, earlier) > 0) {
    rb_dismiss(anywhere, layout, anywhere->first[earlier]);
  }
  return false;
}

static bool seat_pair(rb_anywhere *anywhere, double *layout, double *wish) {
  /* Start at a point, and then at fixed centers and their antipodes, the likeliest free places. */
  rb_tree_position(anywhere->points, 0, wish);
  size_t fixed = anywhere->total - anywhere->movable;
  for (size_t attempt = 0; attempt < SEATING_ATTEMPTS && rb_ok(anywhere->job); attempt++) {
    if (seat_in_turn(anywhere, layout, REDBLUE_RED, wish) ||
        seat_in_turn(anywhere, layout, REDBLUE_BLUE, wish)) {
      return true;
    }
    size_t slot = anywhere->movable + rb_random_below(&anywhere->job->random, fixed);
    const double *center = layout + slot * anywhere->dims;
    for (size_t a = 0; fixed > 0 && a < anywhere->dims; a++) {
      wish[a] = attempt % 2 ? -center[a] : center[a];
    }
  }
  return rb_fail(anywhere->job, REDBLUE_NOT_FOUND,
                 "no plan was found: no places turned up that keep alpha%s",
                 fixed > 0 ? " from each other and from the fixed centers" : "");
}

bool rb_seat_first_pair(rb_anywhere *anywhere, double *layout) {
  double *wish = rb_position_new(anywhere);
  bool seated = wish && seat_pair(anywhere, layout, wish);
  rb_free(anywhere->job, wish);
  return seated;
}
