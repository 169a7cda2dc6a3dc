#include "search/shake.h"

#include "layout/coloring.h"
#include "layout/seat.h"
#include "layout/spares.h"

static void trade_places(const rb_solver *solver, double *layout, size_t slot, size_t other) {
  double *one = layout + slot * solver->dims;
  double *two = layout + other * solver->dims;
  for (size_t a = 0; a < solver->dims; a++) {
    double value = one[a];
    one[a] = two[a];
    two[a] = value;
  }
}

/* Puts a center on a random member, or on the site nearest to it. */
static void drop_anywhere(rb_working *working, double *layout, size_t slot) {
  rb_solver *solver = working->solver;
  const double *point = rb_member(working, rb_random_below(solver, working->count));
  rb_neighbor site;
  if (rb_nearest_points(solver->job, &solver->sites, point, INFINITY, 1, &site)) {
    rb_tree_position(&solver->sites, site.point, layout + slot * solver->dims);
  } else {
    rb_copy(layout + slot * solver->dims, point, solver->dims);
  }
}

static void trade_with_keys(const rb_solver *solver, double *layout, double *keys, size_t slot,
                            size_t other) {
  double key = keys[slot];
  keys[slot] = keys[other];
  keys[other] = key;
  trade_places(solver, layout, slot, other);
}

/* Gives the reds the p places with the lowest keys, by quickselect. */
static void redden_lowest(rb_solver *solver, double *layout, double *keys) {
  size_t p = solver->first[REDBLUE_BLUE];
  size_t low = 0;
  size_t high = solver->movable;
  while (low < p && p < high && rb_spend(solver->job, (high - low) * 8 * solver->dims)) {
    trade_with_keys(solver, layout, keys, low + rb_random_below(solver, high - low), high - 1);
    size_t below = low;
    for (size_t slot = low; slot < high; slot++) {
      if (keys[slot] <= keys[high - 1]) {
        trade_with_keys(solver, layout, keys, slot, below++);
      }
    }
    /* The pivot came last, so it is now just before `below`. */
    if (below <= p) {
      low = below;
    } else {
      high = below - 1;
    }
  }
}

/* Two territories: one color takes the centers nearest to a random place. Far from the data that
 * is a straight border, and within it an enclave. */
static void redraw_border(rb_working *working, double *layout, double radius) {
  rb_solver *solver = working->solver;
  size_t dims = solver->dims;
  uint64_t mark = rb_mark(solver->job);
  double *keys = rb_alloc(solver->job, solver->movable, sizeof *keys);
  double *direction = rb_position_new(solver);
  double *heart = rb_position_new(solver);
  if (!rb_ok(solver->job)) {
    return;
  }
  const double *start = rb_member(working, rb_random_below(solver, working->count));
  rb_direction(solver, start, NULL, direction);
  double away = radius * (double)solver->movable * rb_square(rb_random_share(solver));
  rb_walk(&solver->space, start, direction, away, heart);
  double sign = rb_random_below(solver, 2) ? 1 : -1;
  for (size_t slot = 0; slot < solver->movable; slot++) {
    /* Jitter roughens the border, and splits centers that share a place. */
    double gap = sqrt(rb_gap2(heart, layout + slot * dims, dims)) / radius;
    keys[slot] = sign * rb_min(gap, 1e6) + 0.5 * rb_random_share(solver);
  }
  redden_lowest(solver, layout, keys);
  rb_free_since(solver->job, mark);
}

/* Colors the centers anew, in random order, keeping together those much nearer than alpha. */
static void regroup_colors(rb_solver *solver, double *layout) {
  double *positions = rb_layout_new(solver, layout);
  for (size_t slot = 1; positions && slot < solver->movable; slot++) {
    trade_places(solver, positions, slot, rb_random_below(solver, slot + 1));
  }
  rb_solver lenient = *solver;
  lenient.apart2 *= rb_square(1 - rb_random_share(solver) / 2);
  rb_color_prefix(&lenient, positions, solver->movable, layout);
  rb_free(solver->job, positions);
}

static void jostle(rb_solver *solver, double *layout, double most) {
  double *direction = rb_position_new(solver);
  for (size_t slot = 0; slot < solver->movable && rb_spend(solver->job, 20 * solver->dims);
       slot++) {
    double *center = layout + slot * solver->dims;
    rb_direction(solver, center, NULL, direction);
    rb_walk(&solver->space, center, direction, most * rb_random_share(solver), center);
  }
  rb_free(solver->job, direction);
}

/* Spreads the centers as if there were no alpha, starting from a random member. */
static void start_over(rb_working *working, double *layout) {
  rb_solver unbound = *working->solver;
  unbound.alpha = unbound.apart2 = 0;
  for (size_t slot = 0; slot < unbound.movable; slot++) {
    rb_dismiss(&unbound, layout, slot);
  }
  drop_anywhere(working, layout, rb_random_below(working->solver, unbound.movable));
  rb_deploy_spares(&unbound, &working->tree, RB_BOTH_COLORS, layout);
}

static void drop_absent_anywhere(rb_working *working, double *layout) {
  for (size_t slot = 0; slot < working->solver->movable; slot++) {
    if (!rb_present(working->solver, layout, slot)) {
      drop_anywhere(working, layout, slot);
    }
  }
}

bool rb_shake_hard(rb_working *working, double *layout, double radius) {
  rb_solver *solver = working->solver;
  if (solver->alpha == 0 || rb_random_below(solver, 2)) {
    start_over(working, layout);
  }
  drop_absent_anywhere(working, layout);
  if (solver->alpha > 0) {
    redraw_border(working, layout, radius);
  }
  return rb_ok(solver->job);
}

bool rb_shake(rb_working *working, double *layout, double radius) {
  enum { JOSTLE = 2, DROP, REGROUP, TRADE, KINDS }; /* the two below are both a hard shake */
  rb_solver *solver = working->solver;
  size_t slot = rb_random_below(solver, solver->movable);
  drop_absent_anywhere(working, layout);
  /* The last two only change colors. */
  size_t kind = rb_random_below(solver, solver->alpha > 0 ? KINDS : REGROUP);
  if (kind == JOSTLE && !rb_has_sites(solver)) {
    jostle(solver, layout, 1.5 * radius * rb_random_share(solver));
  } else if (kind == JOSTLE || kind == DROP) {
    drop_anywhere(working, layout, slot);
  } else if (kind == REGROUP) {
    regroup_colors(solver, layout);
  } else if (kind == TRADE) {
    trade_places(solver, layout, slot, rb_random_below(solver, solver->movable));
  } else {
    rb_shake_hard(working, layout, radius);
  }
  return rb_ok(solver->job);
}

/* The center that is farthest from its nearest neighbor; SIZE_MAX if none is present. */
static size_t loneliest_center(const rb_solver *solver, const double *layout) {
  rb_tree centers;
  rb_index_centers(solver, layout, RB_BOTH_COLORS, &centers);
  size_t loneliest = SIZE_MAX;
  double most2 = -1;
  for (size_t i = 0; i < centers.count && rb_ok(solver->job); i++) {
    rb_neighbor near[2];
    const double *center = layout + centers.rows[i] * solver->dims;
    if (rb_nearest_points(solver->job, &centers, center, INFINITY, 2, near) == 2 &&
        near[1].gap2 > most2) {
      most2 = near[1].gap2;
      loneliest = centers.rows[i];
    }
  }
  rb_tree_free(solver->job, &centers);
  return loneliest;
}

bool rb_leave_one_color(rb_solver *solver, double *layout) {
  size_t larger = rb_quota(solver, REDBLUE_BLUE) > rb_quota(solver, REDBLUE_RED);
  size_t loneliest = loneliest_center(solver, layout);
  double *refuge = loneliest == SIZE_MAX ? NULL : rb_position_new(solver);
  if (!refuge) {
    return false;
  }
  rb_copy(refuge, layout + loneliest * solver->dims, solver->dims);
  for (size_t slot = 0; slot < solver->movable; slot++) {
    rb_dismiss(solver, layout, slot);
  }
  bool seated = rb_has_outskirts(solver) || rb_seat_color(solver, layout, !larger, refuge);
  rb_free(solver->job, refuge);
  return seated && rb_deploy_spares(solver, &solver->points, 1U << larger, layout) &&
         rb_deploy_spares(solver, &solver->points, RB_BOTH_COLORS, layout) &&
         rb_seat_both_colors(solver, layout);
}
