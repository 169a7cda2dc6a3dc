/* redblue_approx: a guaranteed construction, then a search for a better plan and a better bound. */
#include "bound/bound.h"
#include "layout/construct.h"
#include "layout/incumbent.h"
#include "paper/bicriteria.h"
#include "plan/check.h"
#include "plan/plan.h"
#include "search/search.h"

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
  for (size_t i = 0; fixed && i < fixed->places.count && rb_spend(job, 1); i++) {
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
  const rb_instance *instance = solver->instance;
  redblue_plan *plan = solver->best.plan;
  redblue_plan theirs;
  rb_traversal traversal;
  if (!rb_plan_begin(instance->job, instance->problem, NULL, &theirs) ||
      !rb_paper_approx(instance->job, instance->problem, &instance->space, &theirs) ||
      !rb_farthest_first(instance, 0, 0, &traversal) || !rb_construct(solver, &traversal)) {
    return false;
  }
  plan->centers = theirs.centers;
  solver->best.services = NULL;
  return true;
}

static bool solve_approx(rb_solver *solver) {
  const rb_instance *instance = solver->instance;
  if (instance->problem->method == REDBLUE_PAPER) {
    return solve_by_paper(solver);
  }
  bool searches = instance->options->effort > 0 && instance->movable > 0;
  rb_traversal traversal;
  if (!(searches ? rb_traverse_for_search(instance, &traversal)
                 : rb_farthest_first(instance, 0, 0, &traversal)) ||
      !rb_construct(solver, &traversal) || (rb_has_sites(instance) && !rb_bound_by_sites(solver))) {
    return false;
  }
  if (instance->movable == 0) {
    rb_raise_bound(solver, rb_best_radius(solver)); /* the only plan there is */
  }
  /* Even at effort 0, the search's first short round is tried before alpha is given up. */
  if (!searches && rb_misses_ratio(solver)) {
    searches = rb_traverse_for_search(instance, &traversal);
  }
  if (searches && !rb_search(solver, &traversal)) {
    return false;
  }
  rb_plan_clamp_bound(instance->problem, rb_best_radius(solver), solver->best.plan);
  return !rb_misses_ratio(solver) || rb_construct_relaxed(solver, &traversal);
}

/* A color has no use for more centers than there are points, or sites. */
static redblue_problem without_surplus(redblue_problem problem, const redblue_options *options) {
  size_t useful =
      rb_min_size(problem.points.count, options->sites ? options->sites->count : SIZE_MAX);
  problem.p = (int)rb_min_size((size_t)problem.p, useful);
  problem.q = (int)rb_min_size((size_t)problem.q, useful);
  return problem;
}

/* Widens the plan of the smaller problem. The surplus stands idle on the first center of its color.
 */
static void restore_surplus(rb_job *job, const redblue_problem *problem,
                            const rb_instance *instance, redblue_plan *plan) {
  redblue_plan smaller = *plan;
  if (!rb_plan_begin(job, problem, instance->options->fixed, plan)) {
    return;
  }
  const size_t firsts[] = {0, (size_t)problem->p, (size_t)problem->p + (size_t)problem->q};
  for (size_t c = 0; c < plan->count && rb_spend(job, 8); c++) {
    redblue_center *center = &plan->centers[c];
    size_t group = center->fixed ? 2 : center->color;
    size_t rank = c - firsts[group];
    bool idle = !center->fixed && rank >= rb_quota(instance, group);
    const redblue_center *source = &smaller.centers[instance->first[group] + (idle ? 0 : rank)];
    rb_copy(center->coords, source->coords, (size_t)plan->dims);
    center->site = source->site;
    center->served = idle ? 0 : source->served;
    center->reach = idle ? 0 : source->reach;
  }
  plan->radius = smaller.radius;
  plan->separation = smaller.separation;
  plan->lower_bound = smaller.lower_bound;
}

static redblue_status plan_anywhere(redblue_context *context, const redblue_problem *problem,
                                    const redblue_options *options, redblue_plan *plan) {
  rb_job job = rb_job_begin(context);
  *plan = (redblue_plan){0};
  double largest = 0;
  if (!rb_check_problem(&job, problem, options->fixed != NULL, &largest) ||
      !check_options(&job, problem, options, &largest) || problem->points.count == 0 ||
      !check_supply(&job, problem, options)) {
    return rb_plan_end(&job, plan);
  }
  redblue_problem smaller = without_surplus(*problem, options);
  rb_instance instance;
  rb_solver solver;
  if (rb_instance_begin(&job, &smaller, options, largest, &instance) &&
      rb_solver_begin(&instance, plan, &solver) && solve_approx(&solver) &&
      rb_plan_measure(&job, &instance.space, &smaller, solver.best.services, plan) &&
      smaller.p + smaller.q < problem->p + problem->q) {
    restore_surplus(&job, problem, &instance, plan);
  }
  return rb_plan_end(&job, plan);
}

/* In one dimension every center is on the line, where the optimum can be had outright. Rounding
 * aside, that is: the construction stays if it is a last digit better, or if the optimum is so far
 * below the last digit that the line's plan misses the ratio. */
static redblue_status plan_on_axis(redblue_context *context, const redblue_problem *problem,
                                   bool strict, redblue_plan *plan) {
  redblue_plan exact = {0};
  redblue_status status =
      plan_anywhere(context, problem, &(redblue_options){.strict = strict}, plan);
  status = status == REDBLUE_OK ? redblue_line(context, problem, NULL, &exact) : status;
  bool built_is_better = plan->separation >= problem->alpha && plan->radius < exact.radius;
  if (status != REDBLUE_OK ||
      (!built_is_better && (strict || exact.radius <= RB_RATIO * exact.lower_bound))) {
    redblue_plan_free(context, plan);
    *plan = exact;
    return status;
  }
  if (built_is_better) {
    plan->lower_bound = rb_max(plan->lower_bound, exact.lower_bound);
    rb_plan_clamp_bound(problem, plan->radius, plan);
  }
  redblue_plan_free(context, &exact);
  return status;
}

redblue_status redblue_approx(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, redblue_plan *plan) {
  static const redblue_options defaults = {.effort = 1};
  options = options ? options : &defaults;
  if (problem->points.dims == 1 && problem->method == REDBLUE_FAST && !options->sites &&
      !options->fixed && options->effort > 0 && options->effort <= REDBLUE_MAX_EFFORT) {
    return plan_on_axis(context, problem, options->strict, plan);
  }
  return plan_anywhere(context, problem, options, plan);
}
