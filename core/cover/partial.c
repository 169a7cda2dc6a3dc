#include "cover/partial.h"

#include "cover/prune.h"
#include "engines/covering/anneal.h"
#include "engines/covering/greedy.h"
#include "engines/covering/reduce.h"

#include <float.h>

/* An endless slack keeps the reductions from dropping points, whose weight guides the search. */
static bool make_weighted_covering(const rb_search *search, rb_goal goal, rb_covering *covering) {
  goal.missed = INFINITY;
  return rb_make_covering(&search->rows, goal, true, &search->picks, covering);
}

static void cover_at(rb_search *search, rb_goal goal, double enough) {
  rb_covering covering;
  if (make_weighted_covering(search, goal, &covering)) {
    rb_add_greedily(search->problem->job, &covering, enough, &search->picks);
    rb_covering_free(search->problem->job, &covering);
  }
}

void rb_cover_greedily(rb_search *search, double enough) {
  cover_at(search, (rb_goal){search->problem->reach, .count = (double)search->problem->limits.most},
           enough);
}

/* Returns whether the greedy solution for a share of the radius has no more than that. */
static bool try_greedily(rb_search *search, double share) {
  rb_incumbent *incumbent = search->incumbent;
  double target = rb_scaled(incumbent, rb_min(rb_value_of(incumbent), DBL_MAX), share);
  search->picks.count = 0;
  cover_at(search, rb_goal_at(incumbent, target), 0);
  return rb_check_picks(search, &search->picks, INFINITY, true).cost <= target;
}

void rb_shrink_greedily(rb_search *search) {
  enum { MOST_BISECTIONS = 10 };
  double share = 0.7; /* of the radius, to try next */
  for (int step = 0; step < MOST_BISECTIONS && share < 0.97 && rb_value_of(search->incumbent) > 0;
       step++) {
    share = try_greedily(search, share) ? share : (1 + share) / 2;
  }
  /* Disks too large for the clusters straddle them. Ones that are too small still find their
   * middles. */
  try_greedily(search, 0.5);
  try_greedily(search, 0.35);
}

/* Returns false if the points that no site reaches already weigh too much. */
static bool anneal_below(rb_search *search, rb_annealing how) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_goal goal = rb_goal_at(incumbent, rb_just_below(incumbent, rb_value_of(incumbent)));
  rb_covering covering;
  rb_copy_picks(&search->picks, &incumbent->best.picks);
  bool is_open = make_weighted_covering(search, goal, &covering) &&
                 rb_reduce(job, &covering, &search->picks, rb_is_cover(search->problem) ? 3 : 1) &&
                 covering.lost <= goal.missed;
  if (is_open) {
    rb_drop_cheapest(job, &covering, &search->picks);
    rb_anneal(job, &covering, how, &search->picks);
    rb_check_picks(search, &search->picks, INFINITY, true);
  } else if (rb_ok(job) && rb_objective_of(incumbent) == RB_RADIUS) {
    rb_prove_at_least(incumbent,
                      rb_min(rb_bound_from_lost(&search->rows, goal.cost), rb_value_of(incumbent)));
  }
  rb_covering_free(job, &covering);
  return is_open;
}

void rb_anneal_down(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_objective objective = rb_objective_of(incumbent);
  uint64_t whole = rb_work_left(job, round.deadline);
  /* While the goal is still moving, the runs take an eighth of the work, a fifth, and then thirds.
   */
  uint64_t part = objective == RB_MISSED ? 1 : 8;
  while (rb_has_time(job, round.deadline) && rb_objective_of(incumbent) == objective &&
         !rb_is_settled(incumbent) &&
         anneal_below(search, (rb_annealing){round.deadline, whole / part, search->problem->slack,
                                             round.stays_near})) {
    part = part > 3 ? part / 2 + 1 : part;
    if (rb_objective_of(incumbent) == RB_CENTERS) {
      rb_drop_needless_centers(incumbent);
    }
  }
}
