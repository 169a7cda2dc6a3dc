#include "anywhere/layout/separate.h"

size_t rb_list_rival_pairs(const rb_solver *solver, const double *layout, double within2,
                           rb_rival_pair *pairs) {
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  size_t count = 0;
  for (size_t color = 0; solver->separation.alpha > 0 && color < 2; color++) {
    rb_tree rivals;
    rb_index_centers(instance, layout, 1U << !color, &rivals);
    for (size_t slot = instance->first[color]; slot < instance->first[color + 1]; slot++) {
      const double *center = layout + slot * instance->dims;
      rb_neighbor near[RB_RIVALS];
      size_t found = rb_present(instance, layout, slot)
                         ? rb_nearest_points(job, &rivals, center, within2, RB_RIVALS, near)
                         : 0;
      for (size_t i = 0; i < found; i++) {
        pairs[count++] = (rb_rival_pair){(uint32_t)slot, rivals.rows[near[i].point]};
      }
    }
    rb_tree_free(job, &rivals);
  }
  return count;
}

bool rb_is_legal(const rb_solver *solver, const double *layout) {
  rb_job *job = solver->instance->job;
  rb_rival_pair *pairs = rb_alloc(job, solver->instance->movable * RB_RIVALS, sizeof *pairs);
  bool legal = pairs && rb_list_rival_pairs(solver, layout, solver->separation.least2, pairs) == 0;
  rb_free(job, pairs);
  return legal && rb_ok(job);
}

static bool too_close(const rb_solver *solver, const double *layout, rb_rival_pair pair) {
  size_t dims = solver->instance->dims;
  return rb_gap2(layout + pair.center * dims, layout + pair.rival * dims, dims) <
         solver->separation.least2;
}

/* Moves a center straight away from another, to a gap. */
static void push_to(rb_solver *solver, double *mover, const double *pusher, double gap,
                    double *direction) {
  rb_direction(solver, pusher, mover, direction);
  rb_walk(&solver->instance->space, pusher, direction, gap, mover);
}

/* One sweep over the pairs. Overshooting lets a jam come apart in finitely many. Returns whether
 * any was too close. */
static bool push_pairs(rb_solver *solver, double *layout, const rb_rival_pair *pairs, size_t count,
                       double overshoot) {
  const rb_instance *instance = solver->instance;
  size_t dims = instance->dims;
  double *direction = rb_position_new(instance);
  bool pushed = false;
  for (size_t i = 0; i < count && rb_spend(instance->job, 2 * dims); i++) {
    double *center = layout + pairs[i].center * dims;
    double *rival = layout + pairs[i].rival * dims;
    if (too_close(solver, layout, pairs[i])) {
      double gap = sqrt(rb_gap2(center, rival, dims));
      double goal = solver->separation.aim + overshoot * (solver->separation.aim - gap);
      if (pairs[i].rival < instance->movable) {
        push_to(solver, rival, center, (gap + goal) / 2, direction);
      }
      push_to(solver, center, rival, goal, direction);
      pushed = rb_spend(instance->job, 40 * dims);
    }
  }
  rb_free(instance->job, direction);
  return pushed;
}

/* Returns whether any pair was too close. */
static bool dismiss_pairs(rb_solver *solver, double *layout, const rb_rival_pair *pairs,
                          size_t count) {
  bool dismissed = false;
  for (size_t i = 0; i < count; i++) {
    if (too_close(solver, layout, pairs[i])) {
      bool rival_goes =
          pairs[i].rival < solver->instance->movable && rb_random_below(&solver->random, 2);
      rb_dismiss(solver->instance, layout, rival_goes ? pairs[i].rival : pairs[i].center);
      dismissed = true;
    }
  }
  return dismissed;
}

bool rb_separate(rb_solver *solver, double *layout) {
  enum { LISTINGS = 4, SWEEPS = 32 };
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  rb_rival_pair *pairs = rb_alloc(job, instance->movable * RB_RIVALS, sizeof *pairs);
  bool can_push = !isinf(solver->separation.least2);
  bool changed = true;
  for (int listing = 0; changed && rb_ok(job); listing++) {
    size_t count = rb_list_rival_pairs(solver, layout, 1.2 * solver->separation.least2, pairs);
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
