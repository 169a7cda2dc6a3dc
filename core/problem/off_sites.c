#include "problem/off_sites.h"

#include "anywhere/anywhere.h"

static redblue_points points_among(const rb_problem *problem, const uint32_t *chosen,
                                   size_t count) {
  rb_job *job = problem->job;
  const redblue_points *all = &problem->request->given->points;
  if (!chosen && count == all->count) {
    return *all;
  }
  uint32_t *rows = rb_alloc(job, count, sizeof *rows);
  for (size_t i = 0; i < count && rb_spend(job, 1); i++) {
    rows[i] = problem->travel.ends[RB_POINTS].ids[chosen ? chosen[i] : i];
  }
  return rb_some_of(job, all, rows, count);
}

/* Appends the new centers of a plan to a solution. That there is no plan does not fail the job. */
static bool append_planned(const rb_problem *problem, redblue_problem asked,
                           redblue_options options, redblue_plan *plan, rb_solution *solution) {
  rb_job *job = problem->job;
  asked.alpha = problem->apart2 > 0 ? problem->request->given->alpha : 0;
  if (!rb_ok(job)) {
    return false;
  }
  rb_solve_anywhere(job, &asked, &options, plan);
  if (!rb_forgive(job)) {
    return false;
  }
  size_t dims = (size_t)plan->dims;
  for (size_t c = 0; c < plan->count && !plan->centers[c].fixed; c++) {
    uint32_t index = (uint32_t)solution->picks.count++;
    rb_copy(solution->coords + index * dims, plan->centers[c].coords, dims);
    solution->picks.items[index] =
        (rb_pick){index, problem->limits.conflicts ? plan->centers[c].color : REDBLUE_RED};
  }
  return true;
}

rb_off_sites rb_plan_off_sites(const rb_problem *problem, const uint32_t *chosen, size_t count,
                               size_t centers, int effort) {
  const rb_travel *travel = &problem->travel;
  rb_off_sites found = {{.picks = rb_new_picks(problem)}, INFINITY, 0};
  found.solution.coords =
      rb_alloc(problem->job, problem->limits.most + 1, travel->space.coords * sizeof(double));
  uint64_t mark = rb_mark(problem->job);
  /* The larger color is used up first, so that there is as little border as can be. */
  const size_t *quota = problem->limits.quota;
  bool blue_first = problem->limits.conflicts ? quota[1] > quota[0] : problem->wanted[0] == 0;
  size_t first = rb_min_size(centers, rb_max_size(quota[0], quota[1]));
  size_t reds = blue_first ? centers - first : first;
  if (centers == problem->wanted[REDBLUE_RED] + problem->wanted[REDBLUE_BLUE]) {
    reds = problem->wanted[REDBLUE_RED]; /* just as the caller would ask */
  }
  redblue_problem asked = {points_among(problem, chosen, count), (int)reds, (int)(centers - reds),
                           .method = REDBLUE_FAST};
  redblue_plan plan;
  if (append_planned(problem, asked, (redblue_options){effort, true, NULL, problem->fixed_centers},
                     &plan, &found.solution)) {
    /* The margins are for rounding: a bound that equals a radius has to be a proof. */
    double gap = rb_gap_of(&travel->space, plan.lower_bound) * (1 - 1e-9);
    found.cost = rb_cost_of_distance(travel, plan.radius);
    found.bound = rb_square(rb_max(gap - (rb_on_globe(&travel->space) ? 1e-14 : 0), 0));
    if (problem->is_anywhere && !rb_is_cover(problem) && plan.lower_bound >= plan.radius) {
      found.bound = found.cost;
    }
  }
  rb_free_since(problem->job, mark);
  return found;
}

/* Plans that one center for one point, with all the others fixed. */
bool rb_seat_off_sites(const rb_problem *problem, redblue_color color, rb_solution *solution) {
  redblue_problem asked = {problem->request->given->points, color == REDBLUE_RED,
                           color == REDBLUE_BLUE, .method = REDBLUE_FAST};
  asked.points.count = 1;
  redblue_plan plan;
  const uint32_t *nodes = NULL;
  return append_planned(
      problem, asked,
      (redblue_options){0, true, NULL, rb_as_fixed(problem, solution, RB_EITHER_COLOR, &nodes)},
      &plan, solution);
}
