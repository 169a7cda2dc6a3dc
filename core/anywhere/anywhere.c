#include "anywhere/anywhere.h"

#include "anywhere/layout/best.h"
#include "anywhere/layout/construct.h"
#include "anywhere/on_line.h"
#include "anywhere/search/search.h"
#include "paper/bicriteria.h"
#include "plan/check.h"
#include "plan/plan.h"

static bool check_method(rb_job *job, const redblue_problem *problem,
                         const redblue_options *options) {
  return problem->method != REDBLUE_PAPER || !(options->strict || options->fixed) ||
         rb_fail(job, REDBLUE_INVALID, "method 'paper' does not take strict, sites or fixed");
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
      !rb_construct(solver, &traversal)) {
    return false;
  }
  if (instance->movable == 0) {
    rb_raise_bound(solver, rb_best_radius(solver)); /* the only plan there is */
  }
  /* Even at effort 0, the search's first short round is tried before alpha is given up. */
  if (!searches && rb_misses_ratio(solver)) {
    searches = rb_traverse_for_search(instance, &traversal);
  }
  if (searches && !rb_search_anywhere(solver, &traversal)) {
    return false;
  }
  rb_plan_clamp_bound(instance->problem, rb_best_radius(solver), solver->best.plan);
  return !rb_misses_ratio(solver) || rb_construct_relaxed(solver, &traversal);
}

/* A color has no use for more centers than there are points. */
static redblue_problem without_surplus(redblue_problem problem) {
  size_t useful = problem.points.count;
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

static bool plan_by_search(rb_job *job, const redblue_problem *problem,
                           const redblue_options *options, redblue_plan *plan) {
  *plan = (redblue_plan){0};
  double largest = 0;
  if (!rb_check_problem(job, problem, options->fixed != NULL, &largest) ||
      !rb_check_options(job, options) || !check_method(job, problem, options) ||
      !rb_check_places(job, problem, options, &largest) || problem->points.count == 0 ||
      !rb_check_supply(job, problem, options)) {
    return rb_ok(job);
  }
  redblue_problem smaller = without_surplus(*problem);
  rb_instance instance;
  rb_solver solver;
  if (rb_instance_begin(job, &smaller, options, largest, &instance) &&
      rb_solver_begin(&instance, plan, &solver) && solve_approx(&solver) &&
      rb_plan_measure(job, &instance.space, &smaller, solver.best.services, plan) &&
      smaller.p + smaller.q < problem->p + problem->q) {
    restore_surplus(job, problem, &instance, plan);
  }
  if (rb_ok(job)) {
    rb_tree_free(job, &instance.points);
  }
  return rb_ok(job);
}

/* In one dimension every center is on the line, where the optimum can be had outright. Rounding
 * aside, that is: the construction stays if it is a last digit better, or if the optimum is so far
 * below the last digit that the line's plan misses the ratio. */
static bool plan_on_axis(rb_job *job, const redblue_problem *problem, bool strict,
                         redblue_plan *plan) {
  redblue_plan exact;
  if (!plan_by_search(job, problem, &(redblue_options){.strict = strict}, plan) ||
      !rb_solve_on_line(job, problem, NULL, &exact)) {
    return false;
  }
  if (plan->separation >= problem->alpha && plan->radius < exact.radius) {
    plan->lower_bound = rb_max(plan->lower_bound, exact.lower_bound);
    rb_plan_clamp_bound(problem, plan->radius, plan);
  } else if (strict || exact.radius <= RB_RATIO * exact.lower_bound) {
    *plan = exact;
  }
  return true;
}

bool rb_solve_anywhere(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                       redblue_plan *plan) {
  if (problem->points.dims == 1 && problem->method == REDBLUE_FAST && !options->fixed &&
      options->effort > 0 && options->effort <= REDBLUE_MAX_EFFORT) {
    return plan_on_axis(job, problem, options->strict, plan);
  }
  return plan_by_search(job, problem, options, plan);
}
