#include "solve/harder.h"

#include "base/quantile.h"
#include "coarsen/net.h"

#include <float.h>

/* A cover that misses more than this share of the weight is far from serving everyone. */
#define NEARLY_ALL 0.03

/* In the plane, a search ends at about 0.73 of the radius of the farthest-point traversal. */
#define USUAL_HOPE 0.62

/* Neighboring centers are nearly two radii apart, so an alpha of fewer radii than this costs
 * little. */
#define HARD_ALPHA 1.5

rb_harder rb_with_everyone(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  bool is_of_use = problem->slack > 0;
  if (rb_objective_of(incumbent) == RB_MISSED) {
    is_of_use = incumbent->bound.missed == 0 &&
                incumbent->reached.missed <= problem->slack + NEARLY_ALL * problem->total;
  }
  rb_problem *everyone = is_of_use ? rb_copy_problem(problem) : NULL;
  if (everyone) {
    everyone->slack = 0;
    everyone->serves_all = true;
  }
  return (rb_harder){everyone, RB_NONE, REDBLUE_RED, 0};
}

/* The least radius if one color has only a site, and the other has every site that this leaves it.
 */
static double cost_of_parking(const rb_problem *problem, rb_pick parked) {
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_picks all = {1, rb_alloc(job, rb_sites_in(problem), sizeof(rb_pick))};
  rb_open_sites open;
  double cost = INFINITY;
  if (rb_open_sites_begin(problem, &(rb_picks){1, &parked}, &open)) {
    all.items[0] = parked;
    for (uint32_t site = 0; site < rb_sites_in(problem) && rb_spend(job, 1); site++) {
      if (open.colors[site] >> !parked.color & 1) {
        all.items[all.count++] = (rb_pick){site, !parked.color};
      }
    }
    cost = all.count > 1 ? rb_measure(problem, &(rb_solution){.picks = all}, NULL).cost : INFINITY;
  }
  rb_free_since(job, mark);
  return cost;
}

/* Tries the sites with the fewest conflicts first, for as long as the work lasts. Of very many, it
 * takes a net, which keeps the remote ones. */
static uint32_t find_parking(const rb_incumbent *incumbent, redblue_color color, uint64_t work) {
  enum { MOST_TRIED = 5000 };
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_net net = {rb_sequence(job, rb_sites_in(problem)), .count = rb_sites_in(problem)};
  if (net.count > MOST_TRIED) {
    rb_make_net(problem, RB_SITES, problem->travel.roads ? 0 : problem->apart2 / 16, MOST_TRIED,
                work, &net);
  }
  rb_ranked *order = rb_alloc(job, net.count, sizeof *order);
  for (size_t i = 0; i < net.count && rb_ok(job); i++) {
    order[i] = (rb_ranked){(double)rb_conflicts_of(problem->limits.conflicts, net.members[i]).count,
                           net.members[i]};
  }
  rb_sort_ranked(job, order, net.count);
  uint64_t deadline = rb_deadline_in(job, work);
  uint32_t best = RB_NONE;
  double least = incumbent->reached.cost;
  for (size_t i = 0; i < net.count && rb_has_time(job, deadline) && least > 0 && rb_ok(job); i++) {
    uint32_t site = order[i].index;
    double cost = problem->limits.colors[site] >> color & 1
                      ? cost_of_parking(problem, (rb_pick){site, color})
                      : INFINITY;
    best = cost < least ? site : best;
    least = rb_min(least, cost);
  }
  rb_free_since(job, mark);
  return best;
}

rb_harder rb_with_one_color(const rb_incumbent *incumbent, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  redblue_color parked = problem->wanted[REDBLUE_BLUE] <= problem->wanted[REDBLUE_RED];
  rb_harder harder = {NULL, RB_NONE, parked, rb_is_cover(problem) ? 0 : USUAL_HOPE};
  /* The solver in anywhere/ tries one color by itself. */
  if (!problem->limits.conflicts || problem->layer_height > 0 ||
      (!problem->travel.roads &&
       problem->apart2 < rb_square(HARD_ALPHA) * incumbent->reached.cost) ||
      (problem->is_anywhere && !rb_is_cover(problem) && problem->slack == 0)) {
    return harder;
  }
  if (!problem->limits.needs_each_color) {
    harder.problem = rb_in_one_color(problem, !parked, NULL, NULL);
    return harder;
  }
  rb_pick pick = {harder.parked = find_parking(incumbent, parked, work), parked};
  if (harder.parked != RB_NONE) {
    const uint32_t *nodes = NULL;
    const redblue_centers *fixed =
        rb_as_fixed(problem, &(rb_solution){.picks = {1, &pick}}, RB_EITHER_COLOR, &nodes);
    harder.problem = fixed ? rb_in_one_color(problem, !parked, fixed, nodes) : NULL;
  }
  return harder;
}

rb_outcome rb_offer_harder(rb_incumbent *incumbent, rb_harder harder, const rb_solution *solution) {
  const rb_problem *problem = incumbent->problem;
  rb_solution whole = rb_new_solution(problem);
  if (problem->is_anywhere) {
    rb_copy_solution(problem, &whole, solution);
    for (size_t i = 0; i < whole.picks.count && problem->limits.conflicts; i++) {
      whole.picks.items[i].color = rb_true_color(harder.problem, &solution->picks, i);
    }
  } else {
    whole = rb_solution_of(problem, harder.problem, &solution->picks);
  }
  if (harder.parked != RB_NONE && rb_ok(problem->job)) {
    whole.picks.items[whole.picks.count++] = (rb_pick){harder.parked, harder.parked_color};
  }
  return rb_offer(incumbent, &whole, NULL);
}
