#include "improve/unsited.h"

#include "coarsen/candidates.h"
#include "coarsen/net.h"
#include "improve/episodes.h"
#include "improve/prune.h"
#include "problem/off_sites.h"

void rb_offer_plan_off_sites(rb_incumbent *incumbent, int effort) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_off_sites found =
      rb_plan_off_sites(problem, NULL, rb_points_in(problem), problem->limits.most, effort);
  rb_offer(incumbent, &found.solution, NULL);
  rb_prove_at_least(incumbent, rb_min(found.bound, rb_value_of(incumbent)));
  rb_free_since(problem->job, mark);
}

void rb_shrink_off_sites(rb_search *search, rb_round round) {
  rb_offer_plan_off_sites(search->incumbent, round.effort);
}

static void descend_on_candidates(rb_search *search, rb_round round) {
  /* As a share of the reach. The candidates go with the centers, over the square of it. */
  double spacing = rb_clamp(sqrt(search->incumbent->reached.count / 40000), 0.12, 0.4);
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_run_episode(
      search,
      rb_with_candidates(problem, problem, &search->incumbent->best, problem->reach, spacing),
      round);
  rb_free_since(problem->job, mark);
}

/* In the plane, the count that is needed goes with the cost, which is a square. */
static void plan_for_counts(rb_incumbent *incumbent, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  double too_few = rb_bound_of(incumbent) - 1;
  double guess = floor(0.94 * rb_value_of(incumbent)); /* about what candidates lose */
  do {
    uint64_t mark = rb_mark(job);
    guess = rb_clamp(guess, too_few + 1, rb_value_of(incumbent) - 1);
    rb_off_sites found = rb_plan_off_sites(problem, NULL, rb_points_in(problem), (size_t)guess, 1);
    if (found.cost <= problem->reach) {
      rb_offer(incumbent, &found.solution, NULL);
      rb_drop_needless_centers(incumbent);
    }
    too_few = found.cost > problem->reach ? guess : too_few;
    guess = ceil(guess * rb_clamp(found.cost / problem->reach, 0.5, 2));
    rb_free_since(job, mark);
  } while (too_few + 1 < rb_value_of(incumbent) && job->work < deadline && rb_ok(job));
}

void rb_thin_off_sites(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_job *job = search->problem->job;
  rb_round first = round;
  first.deadline = rb_part_of(job, round.deadline, 0.5);
  descend_on_candidates(search, first);
  if (!rb_is_proven(incumbent) && !round.stays_near && rb_ok(job)) {
    plan_for_counts(incumbent, round.deadline);
  }
}
