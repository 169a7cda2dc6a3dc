#include "layout/seat.h"

#include "layout/place.h"

bool rb_seat_color(rb_solver *solver, double *layout, size_t color, const double *wish) {
  if (rb_quota(solver, color) == 0 || rb_first_slot(solver, layout, color, true) != SIZE_MAX) {
    return true;
  }
  double *place = rb_position_new(solver);
  bool found = place && rb_find_place(solver, layout, color, wish, INFINITY, place) < INFINITY;
  if (found) {
    rb_copy(layout + solver->first[color] * solver->dims, place, solver->dims);
  }
  rb_free(solver->job, place);
  return found;
}

bool rb_seat_both_colors(rb_solver *solver, double *layout) {
  double *point = rb_position_new(solver);
  if (!point) {
    return false;
  }
  rb_tree_position(&solver->points, 0, point);
  bool seated = rb_seat_color(solver, layout, REDBLUE_RED, point) &&
                rb_seat_color(solver, layout, REDBLUE_BLUE, point);
  rb_free(solver->job, point);
  return seated;
}

static bool seat_in_turn(rb_solver *solver, double *layout, size_t leader, const double *wish) {
  if (rb_seat_color(solver, layout, leader, wish) && rb_seat_color(solver, layout, !leader, wish)) {
    return true;
  }
  if (rb_quota(solver, leader) > 0) {
    rb_dismiss(solver, layout, solver->first[leader]);
  }
  return false;
}

/* Tries every site for red, so a failure is a proof. */
static bool seat_pair_on_sites(rb_solver *solver, double *layout, double *wish) {
  static const char *const names[] = {"red", "blue"};
  uint8_t allowed = 0;
  for (size_t site = 0; site < solver->sites.count && rb_spend(solver->job, 1); site++) {
    allowed |= solver->site_colors[site];
  }
  for (size_t color = 0; color < 2; color++) {
    if (rb_quota(solver, color) > 0 && !(allowed >> color & 1)) {
      return rb_fail(
          solver->job, REDBLUE_IMPOSSIBLE,
          "no plan is possible: no site for a %s center is alpha from every fixed %s one",
          names[color], names[!color]);
    }
  }
  size_t leader = rb_quota(solver, REDBLUE_RED) > 0 ? REDBLUE_RED : REDBLUE_BLUE;
  for (size_t site = 0; site < solver->sites.count && rb_spend(solver->job, 1); site++) {
    rb_tree_position(&solver->sites, site, wish);
    if (solver->site_colors[site] >> leader & 1 && seat_in_turn(solver, layout, leader, wish)) {
      return true;
    }
  }
  return rb_fail(solver->job, REDBLUE_IMPOSSIBLE,
                 "no plan is possible: no two sites%s are alpha apart",
                 solver->total > solver->movable ? " that keep alpha from the fixed centers" : "");
}

static bool seat_pair_anywhere(rb_solver *solver, double *layout, double *wish) {
  enum { ATTEMPTS = 64 };
  /* Start at a point, and then at fixed centers and their antipodes, the likeliest free places. */
  rb_tree_position(&solver->points, 0, wish);
  size_t fixed = solver->total - solver->movable;
  for (size_t attempt = 0; attempt < ATTEMPTS && rb_ok(solver->job); attempt++) {
    if (seat_in_turn(solver, layout, 0, wish) || seat_in_turn(solver, layout, 1, wish)) {
      return true;
    }
    const double *center =
        layout + (solver->movable + rb_random_below(solver, fixed)) * solver->dims;
    for (size_t a = 0; fixed > 0 && a < solver->dims; a++) {
      wish[a] = attempt % 2 ? -center[a] : center[a];
    }
  }
  return rb_fail(solver->job, REDBLUE_NOT_FOUND,
                 "no plan was found: no places turned up that keep alpha%s",
                 fixed > 0 ? " from each other and from the fixed centers" : "");
}

bool rb_seat_first_pair(rb_solver *solver, double *layout) {
  double *wish = rb_position_new(solver);
  bool seated = wish && (rb_has_sites(solver) ? seat_pair_on_sites(solver, layout, wish)
                                              : seat_pair_anywhere(solver, layout, wish));
  rb_free(solver->job, wish);
  return seated;
}
