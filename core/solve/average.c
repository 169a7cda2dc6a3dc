#include "solve/average.h"

#include "average/balance.h"
#include "average/rounds.h"
#include "average/weiszfeld.h"
#include "coarsen/net.h"
#include "improve/traversal.h"
#include "solve/harder.h"
#include "solve/routes.h"
#include "solve/solve.h"

#include <float.h>

/* Of effort 1. It grows with the points, but anywhere falls again once they are merged. A small
 * problem has only so many solutions. */
static uint64_t work_for_average(const rb_problem *problem) {
  double points = (double)rb_points_in(problem);
  double sites = problem->is_anywhere ? points : (double)rb_sites_in(problem);
  double work =
      3.5e8 +
      1.5e5 * rb_min(points, problem->is_anywhere ? rb_clamp(3e8 / points, 1e3, 1.5e4) : 1.5e4) +
      (problem->is_anywhere ? 0 : 1e4) * rb_min(points, 1e5);
  const rb_roads *roads = problem->travel.roads;
  return (uint64_t)(rb_min(work, 4e6 + (problem->limits.conflicts ? 1e4 : 1.5e3) * points * sites *
                                           (double)problem->limits.most) +
                    (roads && roads->chains ? rb_min(1e4 * (double)roads->node_count, 1e10) : 0));
}

/* Effort 0 has one in so many parts of the work, and from 2 on each effort doubles it. */
static uint64_t work_at_effort(uint64_t work, int effort, uint64_t parts) {
  return effort == 0 ? work / parts : work << rb_max_size((size_t)effort, 2) >> 2;
}

/* The most weight that can be served is a cover's business, which ends with few centers and leaves
 * the rest. */
static void start_from_cover(rb_incumbent *incumbent, int effort) {
  rb_job *job = incumbent->problem->job;
  uint64_t mark = rb_mark(job);
  rb_request request = *incumbent->problem->request;
  rb_problem cover = *incumbent->problem;
  request.question = RB_COVER;
  cover.request = &request;
  cover.limits.needs_each_color = false;
  double unreachable = 0;
  const rb_problem *open = rb_points_to_cover(&cover, &unreachable);
  rb_incumbent found;
  rb_goal serves_all = {.cost = INFINITY, .missed = 0, .count = INFINITY};
  if (open && unreachable < incumbent->reached.missed &&
      rb_solve_until(open, serves_all, effort, &found)) {
    rb_solution same = rb_solution_of_sibling(incumbent->problem, found.problem, &found.best);
    rb_offer(incumbent, &same, NULL);
    unreachable += found.bound.missed;
  }
  incumbent->bound.missed = rb_max(incumbent->bound.missed, unreachable);
  rb_free_since(job, mark);
}

/* Offers the plan that the caller would get with no reach, whose bound holds with one too. Returns
 * whether that plan serves everyone all the same. */
static bool offer_without_reach(rb_incumbent *incumbent, int effort) {
  rb_job *job = incumbent->problem->job;
  uint64_t mark = rb_mark(job);
  const rb_problem *unlimited = rb_problem_for(incumbent->problem->request, RB_MEDIAN);
  rb_incumbent found;
  bool serves_all = false;
  if (unlimited && rb_solve_for_average(unlimited, effort, &found)) {
    serves_all = rb_offer(incumbent, &found.best, NULL).reached.missed == 0;
    rb_prove_at_least(incumbent, found.bound.cost);
    if (!serves_all && unlimited->is_anywhere) {
      rb_move_to_medians(incumbent, &found.best,
                         rb_deadline_in(job, work_for_average(unlimited) / 16));
    }
  }
  rb_free_since(job, mark);
  return serves_all;
}

/* Asks the questions whose answers a median with a reach must match. Returns whether the reach
 * turns out to cost nothing. */
static bool ask_about_reach(rb_incumbent *incumbent, int effort) {
  if (incumbent->problem->reach < DBL_MAX && incumbent->bound.missed == 0 &&
      offer_without_reach(incumbent, effort)) {
    return true;
  }
  rb_offer_least_radius(incumbent, effort);
  if (incumbent->reached.missed > incumbent->bound.missed) {
    start_from_cover(incumbent, effort);
  }
  return false;
}

/* With nearby points merged, if they are many. Writes by how much that can have lowered or raised
 * any sum. */
static const rb_problem *with_merged_points(const rb_incumbent *incumbent, double *moved) {
  const rb_problem *problem = incumbent->problem;
  const rb_travel *travel = &problem->travel;
  double centers = (double)(problem->limits.most + problem->fixed.count);
  double most =
      rb_clamp(problem->is_anywhere ? 250 * centers : 1e5, 2.5e4, rb_max(1e5, 20 * centers));
  *moved = 0;
  if ((double)rb_points_in(problem) <= rb_large_above(most) ||
      (travel->roads && !travel->roads->chains) || problem->reach < DBL_MAX) {
    return problem;
  }
  /* In the plane, a center's points cover seven times the square of their mean distance. */
  double spacing = incumbent->reached.cost / problem->total *
                   sqrt(10 * centers / rb_min(most, (double)rb_points_in(problem)));
  rb_net net;
  if (!rb_make_net(problem, RB_POINTS, rb_cost_of_distance(travel, spacing), (size_t)most,
                   1000 * (uint64_t)rb_points_in(problem), &net)) {
    return NULL;
  }
  for (size_t point = 0;
       point < rb_points_in(problem) && !problem->is_anywhere && rb_spend(problem->job, 20);
       point++) {
    *moved += isinf(net.spread)
                  ? INFINITY
                  : rb_weight_of(problem, point) * rb_distance_of_cost(travel, net.costs[point]);
  }
  rb_problem *merged = rb_among_points(problem, net.members, net.count, net.weights);
  for (size_t point = 0; merged && point < net.count && rb_spend(problem->job, 2); point++) {
    uint32_t *id = &merged->travel.ends[RB_POINTS].ids[point];
    *id = travel->ends[RB_POINTS].ids[*id];
  }
  return merged;
}

bool rb_solve_for_average(const rb_problem *problem, int effort, rb_incumbent *incumbent) {
  rb_job *job = problem->job;
  job->random = (rb_random){rb_seed()};
  if (!rb_incumbent_begin(problem, incumbent) || !rb_start(incumbent) ||
      problem->limits.most == 0) {
    rb_prove_sum(incumbent, incumbent->reached.cost);
    return rb_ok(job);
  }
  double moved = 0;
  const rb_problem *merged = with_merged_points(incumbent, &moved);
  rb_incumbent on_merged;
  rb_incumbent *searched = merged == problem ? incumbent : &on_merged;
  if (merged && merged != problem && rb_incumbent_begin(merged, &on_merged)) {
    rb_offer(&on_merged, &incumbent->best, NULL);
  }
  /* Every effort is run in turn, so that a higher one can only be better. */
  for (int level = 0; level <= effort && rb_ok(job) && !rb_has_least_sum(searched); level++) {
    uint64_t work = work_at_effort(work_for_average(problem), level, 16);
    if (ask_about_reach(incumbent, level)) {
      continue;
    }
    rb_shorten_trips(searched, level, work);
    if (searched != incumbent && problem->is_anywhere) {
      rb_move_to_medians(incumbent, &searched->best, rb_deadline_in(job, 2 * work / 5));
    } else if (searched != incumbent) {
      rb_offer(incumbent, &searched->best, NULL);
      rb_prove_sum(incumbent, searched->bound.cost - moved * (1 + 1e-6));
    }
  }
  return rb_ok(job);
}

/* On sites, even a center that serves nothing needs one of its own. */
static const rb_problem *with_a_site_for_each(const rb_problem *problem) {
  const size_t *wanted = problem->wanted;
  size_t all = wanted[0] + wanted[1];
  rb_problem *made = rb_copy_problem(problem);
  if (made && !problem->is_anywhere) {
    made->limits.most = all;
    made->limits.quota[0] = problem->limits.conflicts ? wanted[0] : all;
    made->limits.quota[1] = problem->limits.conflicts ? wanted[1] : 0;
  }
  if (!problem->is_anywhere && all > rb_sites_in(problem)) {
    rb_fail(problem->job, REDBLUE_IMPOSSIBLE,
            "no plan is possible: with max_load a site takes one center at most, and p + q is %lu, "
            "but there %s only %lu site%s%s",
            (unsigned long)all, rb_sites_in(problem) == 1 ? "is" : "are",
            (unsigned long)rb_sites_in(problem), rb_sites_in(problem) == 1 ? "" : "s",
            rb_sites_in(problem) < problem->request->options.sites->count
                ? " at alpha from the fixed centers"
                : "");
  }
  return rb_ok(problem->job) ? made : NULL;
}

static bool begin_with_owners(const rb_problem *problem, rb_incumbent *incumbent) {
  if (problem && rb_incumbent_begin(problem, incumbent)) {
    incumbent->best.owners =
        rb_alloc(problem->job, rb_points_in(problem), sizeof *incumbent->best.owners);
  }
  return problem && rb_ok(problem->job);
}

/* Where each center has very many points, a sample of them shows where it belongs far sooner. Else
 * NULL. */
static const rb_problem *with_sampled_points(const rb_problem *problem) {
  size_t centers = problem->limits.most + problem->fixed.count;
  rb_net sample;
  return problem->limits.most > 0 && rb_points_in(problem) > RB_MANY_POINTS_EACH * centers &&
                 rb_sample_evenly(problem, RB_POINTS,
                                  rb_min_size(40 * centers + 300, RB_MANY_POINTS_EACH * centers),
                                  &sample)
             ? rb_among_points(problem, sample.members, sample.count, sample.weights)
             : NULL;
}

bool rb_solve_with_loads(const rb_problem *problem, const rb_loads *loads, int effort,
                         rb_incumbent *incumbent) {
  rb_job *job = problem->job;
  enum { FEW_POINTS_TO_BALANCE = 1000 }; /* annealing has time to move their centers anywhere */
  const rb_problem *loaded = with_a_site_for_each(problem);
  rb_incumbent even;
  rb_incumbent sampled;
  if (!begin_with_owners(loaded, incumbent) || !rb_incumbent_begin(problem, &even) ||
      !rb_start(&even)) {
    return false;
  }
  bool has_sample = begin_with_owners(with_sampled_points(loaded), &sampled);
  double points = (double)rb_points_in(problem);
  double centers = (double)(loaded->limits.most + problem->fixed.count);
  uint64_t base = (uint64_t)rb_min(1.1e9 + rb_min(2e5 * points, 2e9),
                                   3e3 * rb_square(points * (centers + 1)) + 1e6);
  for (int level = 0; level <= effort && rb_ok(job) && !rb_has_least_sum(incumbent); level++) {
    uint64_t mark = rb_mark(job);
    rb_incumbent plain;
    if (rb_solve_for_average(problem, level, &plain)) {
      rb_prove_at_least(incumbent, plain.bound.cost);
      uint64_t work = work_at_effort(base, level, 32);
      if (points > rb_large_above(FEW_POINTS_TO_BALANCE) && problem->limits.most > 0) {
        rb_copy_solution(problem, &even.best, &plain.best);
        rb_balance_centers(has_sample ? sampled.problem : problem, loads, work / 2, &even.best);
        work -= work / 3;
      }
      if (has_sample) {
        rb_keep_loads(&sampled, loads, &plain.best, &even.best, work);
      }
      rb_keep_loads(incumbent, loads, &plain.best, has_sample ? &sampled.best : &even.best,
                    has_sample ? work / 4 : work);
    }
    rb_free_since(job, mark);
  }
  return isfinite(incumbent->reached.cost)
             ? rb_ok(job)
             : rb_fail(job, REDBLUE_NOT_FOUND,
                       "no plan was found that gives each center a site of its own and keeps "
                       "alpha: lower p, q or alpha");
}
