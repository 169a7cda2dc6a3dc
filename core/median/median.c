#include "median/median.h"

#include "median/rounds.h"
#include "median/weiszfeld.h"
#include "problem/net.h"

#include <float.h>

/* The search on merged points. */
typedef struct merged_search {
  rb_incumbent incumbent;
  double moved; /* the most by which merging can have lowered or raised any sum */
} merged_search;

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
      (travel->roads && !travel->roads->has_paths) || problem->reach < DBL_MAX) {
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
  return rb_as_sibling_of(problem, RB_POINTS,
                          rb_among_points(problem, net.members, net.count, net.weights));
}

void rb_prepare_median(rb_search *search) {
  double moved = 0;
  const rb_problem *merged = with_merged_points(search->incumbent, &moved);
  merged_search *state =
      merged != search->problem ? rb_alloc(search->problem->job, 1, sizeof *state) : NULL;
  if (merged && state && rb_incumbent_begin(merged, &state->incumbent)) {
    state->moved = moved;
    rb_offer(&state->incumbent, &search->incumbent->best, NULL);
    search->state = state;
  }
}

void rb_improve_median(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  merged_search *merged = search->state;
  uint64_t work = rb_work_left(job, round.deadline);
  rb_shorten_trips(merged ? &merged->incumbent : incumbent, round.effort, work);
  if (merged && search->problem->is_anywhere) {
    rb_move_to_medians(incumbent, &merged->incumbent.best, rb_deadline_in(job, 2 * work / 5));
  } else if (merged) {
    rb_offer(incumbent, &merged->incumbent.best, NULL);
    rb_prove_sum(incumbent, merged->incumbent.bound.cost - merged->moved * (1 + 1e-6));
  }
}
