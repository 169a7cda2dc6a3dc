#include "anywhere/search/perturb.h"

#include "anywhere/layout/seat.h"
#include "anywhere/layout/separate.h"
#include "anywhere/layout/spares.h"

static void trade_places(const rb_instance *instance, double *layout, size_t slot, size_t other) {
  double *one = layout + slot * instance->dims;
  double *two = layout + other * instance->dims;
  for (size_t a = 0; a < instance->dims; a++) {
    double value = one[a];
    one[a] = two[a];
    two[a] = value;
  }
}

/* Puts a center on a random member. */
static void drop_anywhere(rb_working_set *working, double *layout, size_t slot) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  const double *point = rb_member(working, rb_random_below(&solver->random, working->count));
  rb_copy(layout + slot * instance->dims, point, instance->dims);
}

static void trade_with_keys(const rb_instance *instance, double *layout, double *keys, size_t slot,
                            size_t other) {
  double key = keys[slot];
  keys[slot] = keys[other];
  keys[other] = key;
  trade_places(instance, layout, slot, other);
}

/* Gives the reds the p places with the lowest keys, by quickselect. */
static void redden_lowest(rb_solver *solver, double *layout, double *keys) {
  const rb_instance *instance = solver->instance;
  size_t p = instance->first[REDBLUE_BLUE];
  size_t low = 0;
  size_t high = instance->movable;
  while (low < p && p < high && rb_spend(instance->job, (high - low) * 8 * instance->dims)) {
    trade_with_keys(instance, layout, keys, low + rb_random_below(&solver->random, high - low),
                    high - 1);
    size_t below = low;
    for (size_t slot = low; slot < high; slot++) {
      if (keys[slot] <= keys[high - 1]) {
        trade_with_keys(instance, layout, keys, slot, below++);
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
static void redraw_border(rb_working_set *working, double *layout, double radius) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  size_t dims = instance->dims;
  uint64_t mark = rb_mark(instance->job);
  double *keys = rb_alloc(instance->job, instance->movable, sizeof *keys);
  double *direction = rb_position_new(instance);
  double *heart = rb_position_new(instance);
  if (!rb_ok(instance->job)) {
    return;
  }
  const double *start = rb_member(working, rb_random_below(&solver->random, working->count));
  rb_direction(solver, start, NULL, direction);
  double away = radius * (double)instance->movable * rb_square(rb_random_share(&solver->random));
  rb_walk(&instance->space, start, direction, away, heart);
  double sign = rb_random_below(&solver->random, 2) ? 1 : -1;
  for (size_t slot = 0; slot < instance->movable; slot++) {
    /* Jitter roughens the border, and splits centers that share a place. */
    double gap = sqrt(rb_gap2(heart, layout + slot * dims, dims)) / radius;
    keys[slot] = sign * rb_min(gap, 1e6) + 0.5 * rb_random_share(&solver->random);
  }
  redden_lowest(solver, layout, keys);
  rb_free_since(instance->job, mark);
}

/* The sum of the squares of the gaps by which rivals miss alpha. */
static double crowding_of(const rb_solver *solver, const double *layout) {
  const rb_instance *instance = solver->instance;
  size_t dims = instance->dims;
  rb_rival_pair *pairs = rb_alloc(instance->job, instance->movable * RB_RIVALS, sizeof *pairs);
  size_t count = pairs ? rb_list_rival_pairs(solver, layout, solver->separation.least2, pairs) : 0;
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    double gap2 = rb_gap2(layout + pairs[i].center * dims, layout + pairs[i].rival * dims, dims);
    sum += rb_square(1 - sqrt(gap2) / solver->separation.aim);
  }
  rb_free(instance->job, pairs);
  return sum;
}

/* Among few centers any border may turn out well, and chance gives the search its variety. */
enum { CENTERS_PER_BORDER = 12, MOST_BORDERS = 40 };

void rb_draw_best_border(rb_working_set *working, double *layout, double radius) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  size_t borders = rb_min_size(1 + instance->movable / CENTERS_PER_BORDER, MOST_BORDERS);
  double *trial = rb_layout_new(instance, layout);
  double least = solver->separation.alpha > 0 ? INFINITY : 0;
  for (size_t border = 0; border < borders && least > 0 && rb_ok(instance->job); border++) {
    redraw_border(working, trial, radius);
    double crowding = crowding_of(solver, trial);
    if (crowding < least) {
      least = crowding;
      rb_layout_copy(instance, layout, trial);
    }
  }
  rb_free(instance->job, trial);
}

/* Spreads the centers as if there were no alpha, starting from a random member. */
static void start_over(rb_working_set *working, double *layout) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  rb_separation in_force = solver->separation;
  solver->separation = (rb_separation){0};
  for (size_t slot = 0; slot < instance->movable; slot++) {
    rb_dismiss(instance, layout, slot);
  }
  drop_anywhere(working, layout, rb_random_below(&solver->random, instance->movable));
  rb_deploy_spares(solver, &working->tree, RB_BOTH_COLORS, layout);
  solver->separation = in_force;
}

static void drop_absent_anywhere(rb_working_set *working, double *layout) {
  for (size_t slot = 0; slot < working->solver->instance->movable; slot++) {
    if (!rb_present(working->solver->instance, layout, slot)) {
      drop_anywhere(working, layout, slot);
    }
  }
}

bool rb_perturb_strongly(rb_working_set *working, double *layout, double radius) {
  rb_solver *solver = working->solver;
  if (solver->separation.alpha == 0 || rb_random_below(&solver->random, 2)) {
    start_over(working, layout);
  }
  drop_absent_anywhere(working, layout);
  rb_draw_best_border(working, layout, radius);
  return rb_ok(solver->instance->job);
}

bool rb_perturb(rb_working_set *working, double *layout, double radius) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  if (rb_random_below(&solver->random, 2)) {
    return rb_perturb_strongly(working, layout, radius);
  }
  size_t slot = rb_random_below(&solver->random, instance->movable);
  drop_absent_anywhere(working, layout);
  if (solver->separation.alpha > 0 && rb_random_below(&solver->random, 2)) {
    trade_places(instance, layout, slot, rb_random_below(&solver->random, instance->movable));
  } else {
    drop_anywhere(working, layout, slot);
  }
  return rb_ok(instance->job);
}

/* The center that is farthest from its nearest neighbor; SIZE_MAX if none is present. */
static size_t loneliest_center(const rb_instance *instance, const double *layout) {
  rb_tree centers;
  rb_index_centers(instance, layout, RB_BOTH_COLORS, &centers);
  size_t loneliest = SIZE_MAX;
  double most2 = -1;
  for (size_t i = 0; i < centers.count && rb_ok(instance->job); i++) {
    rb_neighbor near[2];
    const double *center = layout + centers.rows[i] * instance->dims;
    if (rb_nearest_points(instance->job, &centers, center, INFINITY, 2, near) == 2 &&
        near[1].gap2 > most2) {
      most2 = near[1].gap2;
      loneliest = centers.rows[i];
    }
  }
  rb_tree_free(instance->job, &centers);
  return loneliest;
}

bool rb_leave_one_color(rb_solver *solver, double *layout) {
  const rb_instance *instance = solver->instance;
  size_t larger = rb_quota(instance, REDBLUE_BLUE) > rb_quota(instance, REDBLUE_RED);
  size_t loneliest = loneliest_center(instance, layout);
  double *refuge = loneliest == SIZE_MAX ? NULL : rb_position_new(instance);
  if (!refuge) {
    return false;
  }
  rb_copy(refuge, layout + loneliest * instance->dims, instance->dims);
  for (size_t slot = 0; slot < instance->movable; slot++) {
    rb_dismiss(instance, layout, slot);
  }
  bool seated = rb_has_outskirts(instance) || rb_seat_color(solver, layout, !larger, refuge);
  rb_free(instance->job, refuge);
  return seated && rb_deploy_spares(solver, &instance->points, 1U << larger, layout) &&
         rb_deploy_spares(solver, &instance->points, RB_BOTH_COLORS, layout) &&
         rb_seat_both_colors(solver, layout);
}
