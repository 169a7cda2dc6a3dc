#include "median/median.h"

#include "median/rounds.h"
#include "median/weiszfeld.h"
#include "problem/net.h"

#include <float.h>

/* Points are merged down to about so many. Anywhere the centers are polished on the real points
 * afterward, so fewer will do. */
#define MERGED_ON_SITES 1e5
#define FEWEST_MERGED 2.5e4
#define MERGED_PER_FREE_CENTER 250.0
#define LEAST_MERGED_PER_CENTER 20.0

/* In the plane a center's points cover about 7 squares of their mean distance, and a member of a
 * net about 0.7 squares of the spacing. */
#define SQUARES_PER_CENTER 10.0

enum { MERGING_WORK_PER_POINT = 1000 };

/* The distance by which points have moved is taken as this much more, for rounding. */
#define MOVED_ROUNDING 1e-6

/* The share of a round for polishing free centers on the real points. */
#define POLISHING_SHARE 0.4

/* What the rounds keep. */
typedef struct median_state {
  rb_median_bound bound; /* for the real incumbent, or for the next */
  rb_incumbent merged;   /* if points were merged */
  double moved;          /* the most by which that can have lowered or raised any sum */
} median_state;

static double most_merged_points(const rb_problem *problem) {
  double centers = (double)(problem->limits.most + problem->fixed.count);
  double most = rb_max(MERGED_ON_SITES, LEAST_MERGED_PER_CENTER * centers);
  return problem->is_anywhere ? rb_clamp(MERGED_PER_FREE_CENTER * centers, FEWEST_MERGED, most)
                              : MERGED_ON_SITES;
}

/* A table of costs says nothing of which points are neighbors, and a reach must hold for each. */
static bool may_merge_points(const rb_problem *problem) {
  const rb_roads *roads = problem->travel.roads;
  return (!roads || roads->has_paths) && problem->reach == DBL_MAX;
}

static double weighted_moves(const rb_problem *problem, const rb_net *net) {
  if (isinf(net->spread)) {
    return INFINITY;
  }
  double sum = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 20); point++) {
    sum += rb_weight_of(problem, point) * rb_distance_of_cost(&problem->travel, net->costs[point]);
  }
  return sum;
}

/* With nearby points merged, if they are many. On sites it writes by how much that can have lowered
 * or raised any sum. */
static const rb_problem *with_merged_points(const rb_incumbent *incumbent, double *moved) {
  const rb_problem *problem = incumbent->problem;
  double count = (double)rb_points_in(problem);
  double most = most_merged_points(problem);
  if (count <= rb_large_above(most) || !may_merge_points(problem)) {
    return problem;
  }
  double centers = (double)(problem->limits.most + problem->fixed.count);
  double mean = incumbent->reached.cost / problem->total;
  double spacing = mean * sqrt(SQUARES_PER_CENTER * centers / rb_min(most, count));
  rb_net net;
  if (!rb_make_net(problem, RB_POINTS, rb_cost_of_distance(&problem->travel, spacing), (size_t)most,
                   MERGING_WORK_PER_POINT * (uint64_t)count, &net)) {
    return NULL;
  }
  if (!problem->is_anywhere) {
    *moved = weighted_moves(problem, &net);
  }
  return rb_as_sibling_of(problem, RB_POINTS,
                          rb_among_points(problem, net.members, net.count, net.weights));
}

void rb_prepare_median(rb_search *search) {
  median_state *state = rb_alloc_zeros(search->problem->job, 1, sizeof *state);
  const rb_problem *merged = state ? with_merged_points(search->incumbent, &state->moved) : NULL;
  search->state = state;
  if (merged == search->problem) {
    rb_median_bound_begin(search->incumbent, &state->bound);
  } else if (merged && rb_incumbent_begin(merged, &state->merged)) {
    rb_offer(&state->merged, &search->incumbent->best, NULL);
    rb_median_bound_begin(&state->merged, &state->bound);
  }
}

void rb_improve_median(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  median_state *state = search->state;
  uint64_t work = rb_work_left(job, round.deadline);
  rb_run_median_rounds(&state->bound, round.effort, work);
  if (state->bound.incumbent == incumbent) {
    return;
  }
  if (search->problem->is_anywhere) {
    uint64_t polishing = (uint64_t)(POLISHING_SHARE * (double)work);
    rb_move_to_medians(incumbent, &state->merged.best, rb_deadline_in(job, polishing));
  } else {
    rb_offer(incumbent, &state->merged.best, NULL);
    rb_prove_sum(incumbent, state->merged.bound.cost - state->moved * (1 + MOVED_ROUNDING));
  }
}
