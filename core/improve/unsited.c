#include "improve/unsited.h"

#include "coarsen/candidates.h"
#include "coarsen/net.h"
#include "geometry/places.h"
#include "improve/episodes.h"
#include "improve/prune.h"
#include "problem/off_sites.h"

static void rb_offer_plan_off_sites(rb_incumbent *incumbent, int effort) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_off_sites found =
      rb_plan_off_sites(problem, NULL, rb_points_in(problem), problem->limits.most, effort);
  rb_offer(incumbent, &found.solution, NULL);
  rb_prove_at_least(incumbent, rb_min(found.bound, rb_value_of(incumbent)));
  rb_free_since(problem->job, mark);
}

void rb_start_off_sites(rb_search *search) {
  rb_offer_plan_off_sites(search->incumbent, 0);
  rb_require_solution(search->incumbent);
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

/* The count that is needed goes with the radius to the power of the dimensions. Points in many
 * seldom fill them all. */
static double count_for_reach(const rb_problem *problem, double count, double cost) {
  double factor = sqrt(rb_clamp(cost / problem->reach, 0.5, 2));
  for (size_t a = 0; a < rb_min_size(problem->travel.space.coords, 6); a++) {
    count *= factor;
  }
  return ceil(count);
}

static void plan_for_counts(rb_incumbent *incumbent, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  double too_few = rb_bound_of(incumbent) - 1;
  /* Past three dimensions the only candidates are the points, and so the first guess is far off. */
  int least_tries = problem->travel.space.dims > RB_MOST_PLACE_DIMS ? 5 : 1;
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
    /* With two colors, the bound is only for one way to share the count between them. */
    rb_prove_at_least(incumbent,
                      found.bound > problem->reach && !problem->limits.conflicts ? guess + 1 : 0);
    guess = count_for_reach(problem, guess, found.cost);
    rb_free_since(job, mark);
  } while (too_few + 1 < rb_value_of(incumbent) &&
           (--least_tries > 0 || rb_has_time(job, deadline)) && rb_ok(job));
}

void rb_thin_off_sites(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_round first = round;
  first.deadline = rb_part_of(job, round.deadline, 0.5);
  descend_on_candidates(search, first);
  if (!rb_is_settled(incumbent) && !round.stays_near && rb_ok(job)) {
    plan_for_counts(incumbent, round.deadline);
  }
}
