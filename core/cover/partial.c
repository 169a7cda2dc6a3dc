#include "cover/partial.h"

#include "cover/prune.h"
#include "engines/covering/anneal.h"
#include "engines/covering/greedy.h"
#include "engines/covering/reduce.h"

#include <float.h>

/* ---- Tuning --------------------------------------------------------------------------------- */

/* The greedy bisection tries a share of the radius. Each failure moves that halfway to 1, until
 * there is too little left to gain. */
#define FIRST_GREEDY_SHARE 0.7
#define LAST_GREEDY_SHARE 0.97
enum { MOST_GREEDY_BISECTIONS = 10 };

/* These shares are tried last. Disks too large for the clusters straddle them, while ones that are
 * too small still find their middles. */
static const double small_disk_shares[] = {0.5, 0.35};

/* The part of a round that each run of annealing may take; the last repeats. The first are short,
 * since the goal moves after each success. That of the missed weight stays, so it has one run. */
static const uint64_t annealing_run_parts[] = {8, 5, 3};

/* Passes of the reductions before a run. More shrink the instance further, but take its work. */
enum { REDUCTIONS_FOR_COVER = 3, REDUCTIONS_FOR_RADIUS = 1 };

/* ---- Greedy solutions ----------------------------------------------------------------------- */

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
  const rb_problem *problem = search->problem;
  cover_at(search, (rb_goal){.cost = problem->reach, .count = (double)problem->limits.most},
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
  double share = FIRST_GREEDY_SHARE;
  for (int step = 0; step < MOST_GREEDY_BISECTIONS && share < LAST_GREEDY_SHARE &&
                     rb_value_of(search->incumbent) > 0;
       step++) {
    if (!try_greedily(search, share)) {
      share = (1 + share) / 2;
    }
  }
  for (size_t i = 0; i < sizeof small_disk_shares / sizeof *small_disk_shares; i++) {
    try_greedily(search, small_disk_shares[i]);
  }
}

/* ---- Annealing ------------------------------------------------------------------------------ */

/* One run, at the goal just below the incumbent's value. Returns false if the points that no site
 * reaches already weigh too much. */
static bool anneal_below(rb_search *search, rb_annealing how) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_goal goal = rb_goal_at(incumbent, rb_just_below(incumbent, rb_value_of(incumbent)));
  rb_covering covering;
  rb_copy_picks(&search->picks, &incumbent->best.picks);
  int passes = rb_is_cover(search->problem) ? REDUCTIONS_FOR_COVER : REDUCTIONS_FOR_RADIUS;
  bool is_open = make_weighted_covering(search, goal, &covering) &&
                 rb_reduce(job, &covering, &search->picks, passes) && covering.lost <= goal.missed;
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

static uint64_t work_of_annealing_run(rb_objective objective, size_t run, uint64_t whole) {
  size_t last = sizeof annealing_run_parts / sizeof *annealing_run_parts - 1;
  return objective == RB_MISSED ? whole : whole / annealing_run_parts[rb_min_size(run, last)];
}

void rb_anneal_down(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_objective objective = rb_objective_of(incumbent);
  uint64_t whole = rb_work_left(job, round.deadline);
  for (size_t run = 0; rb_has_time(job, round.deadline) &&
                       rb_objective_of(incumbent) == objective && !rb_is_settled(incumbent);
       run++) {
    rb_annealing how = {.deadline = round.deadline,
                        .longest_run = work_of_annealing_run(objective, run, whole),
                        .enough = search->problem->slack,
                        .stays_near = round.stays_near};
    if (!anneal_below(search, how)) {
      return;
    }
    if (rb_objective_of(incumbent) == RB_CENTERS) {
      rb_drop_needless_centers(incumbent);
    }
  }
}
