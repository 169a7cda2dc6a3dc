#include "radius/unsited.h"

#include "cover/candidates.h"
#include "cover/prune.h"
#include "geometry/places.h"
#include "problem/net.h"
#include "radius/episodes.h"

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

/* Offers the plan for the least radius of so many centers, if that is within the reach, and returns
 * its cost. */
static double plan_for_count(rb_search *search, double count) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  rb_terms terms = rb_terms_at(1);
  rb_incumbent found;
  if (!rb_ask(search, rb_without_sites(problem, NULL, 0, (size_t)count), terms, &found)) {
    return INFINITY;
  }
  if (found.reached.cost <= problem->reach) {
    rb_solution same = rb_solution_of_sibling(problem, found.problem, &found.best);
    rb_offer(incumbent, &same, NULL);
    rb_drop_needless_centers(incumbent);
  }
  /* With two colors, the bound is only for one way to share the count between them. */
  if (rb_sure_bound(&found) > problem->reach && !problem->limits.conflicts) {
    rb_prove_at_least(incumbent, count + 1);
  }
  return found.reached.cost;
}

static void plan_for_counts(rb_search *search, uint64_t deadline) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  double too_few = rb_bound_of(incumbent) - 1;
  /* Past three dimensions the only candidates are the points, and so the first guess is far off. */
  int least_tries = problem->travel.space.dims > RB_MOST_PLACE_DIMS ? 5 : 1;
  double guess = floor(0.94 * rb_value_of(incumbent)); /* about what candidates lose */
  do {
    uint64_t mark = rb_mark(job);
    guess = rb_clamp(guess, too_few + 1, rb_value_of(incumbent) - 1);
    double cost = plan_for_count(search, guess);
    too_few = cost > problem->reach ? guess : too_few;
    guess = count_for_reach(problem, guess, cost);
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
    plan_for_counts(search, round.deadline);
  }
}
