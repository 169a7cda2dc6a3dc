#include "anywhere/layout/solver.h"

#include "plan/plan.h"

#include <float.h>

static bool has_color(const rb_instance *instance, size_t color) {
  for (size_t slot = 0; slot < instance->total && rb_spend(instance->job, 1); slot++) {
    if (rb_color_of(instance, slot) == color) {
      return true;
    }
  }
  return false;
}

rb_separation rb_separation_of(const rb_instance *instance, double alpha) {
  bool binds = (rb_quota(instance, REDBLUE_RED) > 0 && has_color(instance, REDBLUE_BLUE)) ||
               (rb_quota(instance, REDBLUE_BLUE) > 0 && has_color(instance, REDBLUE_RED));
  alpha = binds ? alpha : 0;
  double rounding = DBL_EPSILON * (double)(instance->dims + 8);
  return (rb_separation){alpha, rb_least_gap2(&instance->space, alpha),
                         rb_gap_of(&instance->space, alpha) * (1 + rounding) + instance->noise};
}

bool rb_solver_begin(const rb_instance *instance, redblue_plan *plan, rb_solver *solver) {
  rb_job *job = instance->job;
  *solver = (rb_solver){.instance = instance,
                        .separation = rb_separation_of(instance, instance->problem->alpha),
                        .best = {.plan = plan, .gap2 = INFINITY},
                        .random = {rb_seed()}};
  rb_plan_begin(job, instance->problem, instance->options->fixed, plan);
  solver->best.layout = rb_layout_new(instance, NULL);
  solver->best.services = rb_alloc(job, instance->total, sizeof *solver->best.services);
  return rb_ok(job);
}

void rb_direction(rb_solver *solver, const double *from, const double *to, double *direction) {
  const rb_instance *instance = solver->instance;
  do {
    for (size_t a = 0; a < instance->dims; a++) {
      direction[a] = to ? to[a] - from[a]
                        : rb_random_share(&solver->random) - rb_random_share(&solver->random);
    }
    to = NULL;
    /* Twice: toward an antipode, what the first leaves is all rounding. */
    rb_flatten(&instance->space, from, direction);
    rb_flatten(&instance->space, from, direction);
  } while (!rb_normalize(direction, instance->dims));
}
