#include "anywhere/layout/anywhere.h"

bool rb_anywhere_begin(rb_incumbent *incumbent, rb_anywhere *anywhere) {
  const rb_problem *problem = incumbent->problem;
  size_t movable = problem->limits.most;
  /* Where colors do not matter, the limits count every center as red. */
  size_t reds = rb_colors_wanted(problem) == RB_BLUE_BIT ? 0 : problem->limits.quota[REDBLUE_RED];
  *anywhere = (rb_anywhere){.job = problem->job,
                            .problem = problem,
                            .incumbent = incumbent,
                            .space = &problem->travel.space,
                            .points = &problem->travel.ends[RB_POINTS].tree,
                            .dims = problem->travel.space.dims,
                            .first = {0, reds, movable},
                            .movable = movable,
                            .total = movable + problem->fixed.count};
  anywhere->colors = rb_alloc(problem->job, anywhere->total, sizeof *anywhere->colors);
  for (size_t slot = 0; slot < anywhere->total && rb_spend(problem->job, 1); slot++) {
    if (slot < movable) {
      anywhere->colors[slot] = slot < reds ? REDBLUE_RED : REDBLUE_BLUE;
    } else {
      anywhere->colors[slot] = (uint8_t)problem->fixed_centers->colors[slot - movable];
    }
  }
  return rb_ok(problem->job);
}

void rb_prove_radius(const rb_anywhere *anywhere, double radius) {
  enum { WORK_TO_CONVERT = 1000 };
  if (radius > rb_proven_radius(anywhere) && rb_spend(anywhere->job, WORK_TO_CONVERT)) {
    rb_prove_at_least(anywhere->incumbent, rb_cost_of_distance(&anywhere->problem->travel, radius));
  }
}
