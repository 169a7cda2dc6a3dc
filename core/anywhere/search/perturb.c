#include "anywhere/search/perturb.h"

#include "anywhere/layout/seat.h"
#include "anywhere/layout/spares.h"

/* The best of some random borders is taken: one more for so many centers, up to a limit. Among few
 * centers any border may turn out well, and chance gives the search its variety. */
enum { CENTERS_PER_BORDER = 12, MOST_BORDERS = 40 };

/* A center's gap from the heart of a territory counts in radii. Up to this much is added at random,
 * which roughens the border and splits centers that share a place. The limit keeps the gap of an
 * absent center finite, so that this still tells. */
#define BORDER_JITTER 0.5
#define FARTHEST_FROM_HEART 1e6

static void trade_places(const rb_anywhere *anywhere, double *layout, size_t slot, size_t other) {
  double *one = layout + slot * anywhere->dims;
  double *two = layout + other * anywhere->dims;
  for (size_t a = 0; a < anywhere->dims; a++) {
    double value = one[a];
    one[a] = two[a];
    two[a] = value;
  }
}

static void put_on_random_member(rb_working_set *working, double *layout, size_t slot) {
  rb_anywhere *anywhere = working->anywhere;
  const double *point = rb_member(working, rb_random_below(&anywhere->job->random, working->count));
  rb_copy(layout + slot * anywhere->dims, point, anywhere->dims);
}

static void trade_with_keys(const rb_anywhere *anywhere, double *layout, double *keys, size_t slot,
                            size_t other) {
  double key = keys[slot];
  keys[slot] = keys[other];
  keys[other] = key;
  trade_places(anywhere, layout, slot, other);
}

/* Gives the reds the p places with the lowest keys, by quickselect. */
static void redden_lowest(rb_anywhere *anywhere, double *layout, double *keys) {
  size_t p = anywhere->first[REDBLUE_BLUE];
  size_t low = 0;
  size_t high = anywhere->movable;
  while (low < p && p < high && rb_spend(anywhere->job, (high - low) * 8 * anywhere->dims)) {
    trade_with_keys(anywhere, layout, keys,
                    low + rb_random_below(&anywhere->job->random, high - low), high - 1);
    size_t below = low;
    for (size_t slot = low; slot < high; slot++) {
      if (keys[slot] <= keys[high - 1]) {
        trade_with_keys(anywhere, layout, keys, slot, below++);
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

/* Two territories: one color takes the centers nearest to a random place, its *heart*. Far from the
 * data that is a straight border, and within it an enclave. */
static void redraw_border(rb_working_set *working, double *layout, double radius) {
  rb_anywhere *anywhere = working->anywhere;
  size_t dims = anywhere->dims;
  uint64_t mark = rb_mark(anywhere->job);
  double *keys = rb_alloc(anywhere->job, anywhere->movable, sizeof *keys);
  double *direction = rb_position_new(anywhere);
  double *heart = rb_position_new(anywhere);
  if (!rb_ok(anywhere->job)) {
    return;
  }
  const double *start = rb_member(working, rb_random_below(&anywhere->job->random, working->count));
  rb_direction(anywhere->problem, start, NULL, direction);
  double away =
      radius * (double)anywhere->movable * rb_square(rb_random_share(&anywhere->job->random));
  rb_advance(anywhere->space, start, direction, away, heart);
  double sign = rb_random_below(&anywhere->job->random, 2) ? 1 : -1;
  for (size_t slot = 0; slot < anywhere->movable; slot++) {
    double gap = sqrt(rb_gap2(heart, layout + slot * dims, dims)) / radius;
    keys[slot] = sign * rb_min(gap, FARTHEST_FROM_HEART) +
                 BORDER_JITTER * rb_random_share(&anywhere->job->random);
  }
  redden_lowest(anywhere, layout, keys);
  rb_free_since(anywhere->job, mark);
}

/* How badly a border crowds the colors: the sum of the squares of the shares by which
 * rivals miss alpha. */
static double crowding_of(const rb_anywhere *anywhere, const double *layout) {
  size_t dims = anywhere->dims;
  rb_rival_pair *pairs = rb_alloc(anywhere->job, anywhere->movable * RB_RIVALS, sizeof *pairs);
  rb_centers centers = rb_as_centers(anywhere, layout);
  size_t count = rb_list_rival_pairs(&centers, anywhere->problem->separation.least2, pairs);
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    double gap2 = rb_gap2(layout + pairs[i].center * dims, layout + pairs[i].rival * dims, dims);
    sum += rb_square(1 - sqrt(gap2) / anywhere->problem->separation.aim);
  }
  rb_free(anywhere->job, pairs);
  return sum;
}

void rb_draw_best_border(rb_working_set *working, double *layout, double radius) {
  rb_anywhere *anywhere = working->anywhere;
  size_t borders = rb_min_size(1 + anywhere->movable / CENTERS_PER_BORDER, MOST_BORDERS);
  double *trial = rb_layout_new(anywhere, layout);
  double least = anywhere->problem->separation.alpha > 0 ? INFINITY : 0; /* 0 ends the search */
  for (size_t border = 0; border < borders && least > 0 && rb_ok(anywhere->job); border++) {
    redraw_border(working, trial, radius);
    double crowding = crowding_of(anywhere, trial);
    if (crowding < least) {
      least = crowding;
      rb_layout_copy(anywhere, layout, trial);
    }
  }
  rb_free(anywhere->job, trial);
}

/* Spreads the centers as if there were no alpha, starting from a random member. */
static void start_over(rb_working_set *working, double *layout) {
  rb_anywhere *anywhere = working->anywhere;
  rb_problem without_alpha = *anywhere->problem;
  without_alpha.separation = (rb_separation){0};
  rb_anywhere unhindered = *anywhere;
  unhindered.problem = &without_alpha;
  for (size_t slot = 0; slot < anywhere->movable; slot++) {
    rb_dismiss(anywhere, layout, slot);
  }
  put_on_random_member(working, layout, rb_random_below(&anywhere->job->random, anywhere->movable));
  rb_deploy_spares(&unhindered, &working->tree, RB_EITHER_COLOR, layout);
}

static void put_absent_on_random_members(rb_working_set *working, double *layout) {
  for (size_t slot = 0; slot < working->anywhere->movable; slot++) {
    if (!rb_present(working->anywhere, layout, slot)) {
      put_on_random_member(working, layout, slot);
    }
  }
}

bool rb_perturb_strongly(rb_working_set *working, double *layout, double radius) {
  rb_anywhere *anywhere = working->anywhere;
  if (anywhere->problem->separation.alpha == 0 || rb_random_below(&anywhere->job->random, 2)) {
    start_over(working, layout);
  }
  put_absent_on_random_members(working, layout);
  rb_draw_best_border(working, layout, radius);
  return rb_ok(anywhere->job);
}

bool rb_perturb(rb_working_set *working, double *layout, double radius) {
  rb_anywhere *anywhere = working->anywhere;
  if (rb_random_below(&anywhere->job->random, 2)) {
    return rb_perturb_strongly(working, layout, radius);
  }
  size_t slot = rb_random_below(&anywhere->job->random, anywhere->movable);
  put_absent_on_random_members(working, layout);
  if (anywhere->problem->separation.alpha > 0 && rb_random_below(&anywhere->job->random, 2)) {
    trade_places(anywhere, layout, slot,
                 rb_random_below(&anywhere->job->random, anywhere->movable));
  } else {
    put_on_random_member(working, layout, slot);
  }
  return rb_ok(anywhere->job);
}

/* The center that is farthest from its nearest neighbor; SIZE_MAX if none is present. */
static size_t loneliest_center(const rb_anywhere *anywhere, const double *layout) {
  rb_centers all = rb_as_centers(anywhere, layout);
  rb_tree centers;
  rb_index_centers(&all, RB_EITHER_COLOR, &centers);
  size_t loneliest = SIZE_MAX;
  double most2 = -1;
  for (size_t i = 0; i < centers.count && rb_ok(anywhere->job); i++) {
    rb_neighbor near[2];
    const double *center = layout + centers.rows[i] * anywhere->dims;
    if (rb_nearest_points(anywhere->job, &centers, center, INFINITY, 2, near) == 2 &&
        near[1].gap2 > most2) {
      most2 = near[1].gap2;
      loneliest = centers.rows[i];
    }
  }
  rb_tree_free(anywhere->job, &centers);
  return loneliest;
}

bool rb_leave_one_color(rb_anywhere *anywhere, double *layout) {
  size_t larger = rb_quota(anywhere, REDBLUE_BLUE) > rb_quota(anywhere, REDBLUE_RED) ? REDBLUE_BLUE
                                                                                     : REDBLUE_RED;
  size_t loneliest = loneliest_center(anywhere, layout);
  if (loneliest == SIZE_MAX) {
    return false;
  }
  double *refuge = rb_position_new(anywhere);
  if (!refuge) {
    return false;
  }
  rb_copy(refuge, layout + loneliest * anywhere->dims, anywhere->dims);
  for (size_t slot = 0; slot < anywhere->movable; slot++) {
    rb_dismiss(anywhere, layout, slot);
  }
  bool seated = rb_has_outskirts(anywhere) || rb_seat_color(anywhere, layout, !larger, refuge);
  rb_free(anywhere->job, refuge);
  return seated && rb_deploy_spares(anywhere, anywhere->points, 1U << larger, layout) &&
         rb_deploy_spares(anywhere, anywhere->points, RB_EITHER_COLOR, layout) &&
         rb_seat_both_colors(anywhere, layout);
}
