#include "layout/separate.h"

size_t rb_list_rivalries(const rb_solver *solver, const double *layout, double within2,
                         rb_rivalry *pairs) {
  rb_job *job = solver->job;
  size_t count = 0;
  for (size_t color = 0; solver->alpha > 0 && color < 2; color++) {
    rb_tree rivals;
    rb_index_centers(solver, layout, 1U << !color, &rivals);
    for (size_t slot = solver->first[color]; slot < solver->first[color + 1]; slot++) {
      const double *center = layout + slot * solver->dims;
      rb_neighbor near[RB_RIVALS];
      size_t found = rb_present(solver, layout, slot)
                         ? rb_nearest_points(job, &rivals, center, within2, RB_RIVALS, near)
                         : 0;
      for (size_t i = 0; i < found; i++) {
        pairs[count++] = (rb_rivalry){(uint32_t)slot, rivals.rows[near[i].point]};
      }
    }
    rb_tree_free(job, &rivals);
  }
  return count;
}

static bool too_close(const rb_solver *solver, const double *layout, rb_rivalry pair) {
  size_t dims = solver->dims;
  return rb_gap2(layout + pair.center * dims, layout + pair.rival * dims, dims) < solver->apart2;
}

/* Moves a center straight away from another, to a gap. */
static void push_to(rb_solver *solver, double *mover, const double *pusher, double gap,
                    double *direction) {
  rb_direction(solver, pusher, mover, direction);
  rb_walk(&solver->space, pusher, direction, gap, mover);
}

/* One sweep over the pairs. Overshooting lets a jam come apart in finitely many. Returns whether
 * any was too close. */
static bool push_pairs(rb_solver *solver, double *layout, const rb_rivalry *pairs, size_t count,
                       double overshoot) {
  size_t dims = solver->dims;
  double *direction = rb_position_new(solver);
  bool pushed = false;
  for (size_t i = 0; i < count && rb_spend(solver->job, 2 * dims); i++) {
    double *center = layout + pairs[i].center * dims;
    double *rival = layout + pairs[i].rival * dims;
    if (too_close(solver, layout, pairs[i])) {
      double gap = sqrt(rb_gap2(center, rival, dims));
      double goal = solver->apart + overshoot * (solver->apart - gap);
      if (pairs[i].rival < solver->movable) {
        push_to(solver, rival, center, (gap + goal) / 2, direction);
      }
      push_to(solver, center, rival, goal, direction);
      pushed = rb_spend(solver->job, 40 * dims);
    }
  }
  rb_free(solver->job, direction);
  return pushed;
}

/* Returns whether any pair was too close. */
static bool dismiss_pairs(rb_solver *solver, double *layout, const rb_rivalry *pairs,
                          size_t count) {
  bool dismissed = false;
  for (size_t i = 0; i < count; i++) {
    if (too_close(solver, layout, pairs[i])) {
      bool rival_goes = pairs[i].rival < solver->movable && rb_random_below(solver, 2);
      rb_dismiss(solver, layout, rival_goes ? pairs[i].rival : pairs[i].center);
      dismissed = true;
    }
  }
  return dismissed;
}

bool rb_separate(rb_solver *solver, double *layout) {
  enum { LISTINGS = 4, SWEEPS = 32 };
  rb_job *job = solver->job;
  rb_rivalry *pairs = rb_alloc(job, solver->movable * RB_RIVALS, sizeof *pairs);
  bool can_push = !rb_has_sites(solver) && !isinf(solver->apart2);
  bool changed = true;
  for (int listing = 0; changed && rb_ok(job); listing++) {
    size_t count = rb_list_rivalries(solver, layout, 1.2 * solver->apart2, pairs);
    if (can_push && listing < LISTINGS) {
      int sweep = 0;
      while (sweep < SWEEPS && push_pairs(solver, layout, pairs, count, sweep ? 0.9 : 0)) {
        sweep++;
      }
      changed = sweep > 0;
    } else {
      changed = dismiss_pairs(solver, layout, pairs, count);
    }
  }
  rb_free(job, pairs);
  return rb_ok(job);
}
