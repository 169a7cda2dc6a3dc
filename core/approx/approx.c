/* redblue_approx: a guaranteed construction, then a search for a better plan and a better bound. */
#include "bound.h"
#include "check.h"
#include "construct.h"
#include "offer.h"
#include "paper/paper.h"
#include "plan.h"
#include "search.h"

static bool check_options(rb_job *job, const redblue_problem *problem,
                          const redblue_options *options, double *largest) {
  const redblue_points *points = &problem->points;
  const redblue_centers *fixed = options->fixed;
  if (options->effort < 0 || options->effort > REDBLUE_MAX_EFFORT) {
    return rb_fail(job, REDBLUE_INVALID, "effort must be from 0 to %d", REDBLUE_MAX_EFFORT);
  }
  if (problem->method == REDBLUE_PAPER && (options->strict || options->sites || fixed)) {
    return rb_fail(job, REDBLUE_INVALID, "method 'paper' does not take strict, sites or fixed");
  }
  for (size_t i = 0; fixed && i < fixed->places.count; i++) {
    if (fixed->colors[i] != REDBLUE_RED && fixed->colors[i] != REDBLUE_BLUE) {
      return rb_fail(job, REDBLUE_INVALID, "fixed row %lu has no color", (unsigned long)i + 1);
    }
  }
  return (!options->sites || rb_check_points(job, "sites", options->sites, points, largest)) &&
         (!fixed || rb_check_points(job, "fixed", &fixed->places, points, largest));
}

/* Refuses a problem that has points but nothing to serve them from. */
static bool check_supply(rb_job *job, const redblue_problem *problem,
                         const redblue_options *options) {
  if (problem->p + problem->q == 0) {
    return (options->fixed && options->fixed->places.count > 0) ||
           rb_fail(job, REDBLUE_INVALID, "fixed has no rows, so p + q must be at least 1");
  }
  return !options->sites || options->sites->count > 0 ||
         rb_fail(job, REDBLUE_IMPOSSIBLE, "no plan is possible: sites has no rows");
}

/* The paper's centers, with the bound of our construction. */
static bool solve_by_paper(rb_solver *solver) {
  redblue_plan *plan = solver->plan;
  redblue_plan theirs;
  rb_traversal traversal;
  if (!rb_plan_begin(solver->job, solver->problem, NULL, &theirs) ||
      !rb_paper_approx(solver->job, solver->problem, &solver->space, &theirs) ||
      !rb_traverse(solver, 0, 0, &traversal) || !rb_construct(solver, &traversal)) {
    return false;
  }
  plan->centers = theirs.centers;
  solver->services = NULL;
  return true;
}

static bool solve_approx(rb_solver *solver) {
  if (solver->problem->method == REDBLUE_PAPER) {
    return solve_by_paper(solver);
  }
  bool searches = solver->options->effort > 0 && solver->movable > 0;
  rb_traversal traversal;
  if (!(searches ? rb_traverse_for_search(solver, &traversal)
                 : rb_traverse(solver, 0, 0, &traversal)) ||
      !rb_construct(solver, &traversal) || (rb_has_sites(solver) && !rb_bound_by_sites(solver))) {
    return false;
  }
  if (solver->movable == 0) {
    rb_raise_bound(solver, rb_best_radius(solver)); /* the only plan there is */
  }
  /* Even at effort 0, the search's first short round is tried before alpha is given up. */
  if (!searches && rb_misses_ratio(solver)) {
    searches = rb_traverse_for_search(solver, &traversal);
  }
  if (searches && !rb_search(solver, &traversal)) {
    return false;
  }
  /* The best plan keeps alpha, so only rounding can have put the bound above it. */
  solver->plan->lower_bound = rb_min(solver->plan->lower_bound, rb_best_radius(solver));
  return !rb_misses_ratio(solver) || rb_construct_relaxed(solver, &traversal);
}

/* In one dimension every center is on the line, where the optimum can be had outright. */
static bool is_line_problem(const redblue_problem *problem, const redblue_options *options) {
  return problem->points.dims == 1 && problem->method == REDBLUE_FAST && !options->sites &&
         !options->fixed && options->effort > 0 && options->effort <= REDBLUE_MAX_EFFORT;
}

redblue_status redblue_approx(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, redblue_plan *plan) {
  static const redblue_options defaults = {.effort = 1};
  options = options ? options : &defaults;
  if (is_line_problem(problem, options)) {
    redblue_status status = redblue_line(context, problem, NULL, plan);
    if (status != REDBLUE_OK || plan->radius <= RB_RATIO * plan->lower_bound || options->strict) {
      return status;
    }
    redblue_plan_free(context, plan); /* the optimum is finer than the coordinates' last digit */
  }
  rb_job job = rb_job_begin(context);
  *plan = (redblue_plan){0};
  double largest = 0;
  rb_solver solver;
  if (rb_check_problem(&job, problem, options->fixed != NULL, &largest) &&
      check_options(&job, problem, options, &largest) && problem->points.count > 0 &&
      check_supply(&job, problem, options) &&
      rb_solver_begin(&job, problem, options, largest, plan, &solver) && solve_approx(&solver)) {
    rb_plan_measure(&job, &solver.space, problem, solver.services, plan);
  }
  return rb_plan_end(&job, plan);
}
