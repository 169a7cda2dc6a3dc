#include "anywhere/layout/seat.h"

#include "anywhere/layout/place.h"

bool rb_seat_color(rb_solver *solver, double *layout, size_t color, const double *wish) {
  const rb_instance *instance = solver->instance;
  if (rb_quota(instance, color) == 0 || rb_first_slot(instance, layout, color, true) != SIZE_MAX) {
    return true;
  }
  double *place = rb_position_new(instance);
  bool found = place && rb_find_place(solver, layout, color, wish, INFINITY, place) < INFINITY;
  if (found) {
    rb_copy(layout + instance->first[color] * instance->dims, place, instance->dims);
  }
  rb_free(instance->job, place);
  return found;
}

bool rb_seat_both_colors(rb_solver *solver, double *layout) {
  const rb_instance *instance = solver->instance;
  double *point = rb_position_new(instance);
  if (!point) {
    return false;
  }
  rb_tree_position(&instance->points, 0, point);
  bool seated = rb_seat_color(solver, layout, REDBLUE_RED, point) &&
                rb_seat_color(solver, layout, REDBLUE_BLUE, point);
  rb_free(instance->job, point);
  return seated;
}

static bool seat_in_turn(rb_solver *solver, double *layout, size_t earlier, const double *wish) {
  const rb_instance *instance = solver->instance;
  if (rb_seat_color(solver, layout, earlier, wish) &&
      rb_seat_color(solver, layout, !earlier, wish)) {
    return true;
  }
  if (rb_quota(instance, earlier) > 0) {
    rb_dismiss(instance, layout, instance->first[earlier]);
  }
  return false;
}

static bool seat_pair(rb_solver *solver, double *layout, double *wish) {
  enum { ATTEMPTS = 64 };
  const rb_instance *instance = solver->instance;
  /* Start at a point, and then at fixed centers and their antipodes, the likeliest free places. */
  rb_tree_position(&instance->points, 0, wish);
  size_t fixed = instance->total - instance->movable;
  for (size_t attempt = 0; attempt < ATTEMPTS && rb_ok(instance->job); attempt++) {
    if (seat_in_turn(solver, layout, 0, wish) || seat_in_turn(solver, layout, 1, wish)) {
      return true;
    }
    const double *center =
        layout + (instance->movable + rb_random_below(&solver->random, fixed)) * instance->dims;
    for (size_t a = 0; fixed > 0 && a < instance->dims; a++) {
      wish[a] = attempt % 2 ? -center[a] : center[a];
    }
  }
  return rb_fail(instance->job, REDBLUE_NOT_FOUND,
                 "no plan was found: no places turned up that keep alpha%s",
                 fixed > 0 ? " from each other and from the fixed centers" : "");
}

bool rb_seat_first_pair(rb_solver *solver, double *layout) {
  const rb_instance *instance = solver->instance;
  double *wish = rb_position_new(instance);
  bool seated = wish && seat_pair(solver, layout, wish);
  rb_free(instance->job, wish);
  return seated;
}
