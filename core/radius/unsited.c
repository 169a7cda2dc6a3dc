#include "radius/unsited.h"

#include "cover/candidates.h"
#include "cover/prune.h"
#include "geometry/places.h"
#include "problem/net.h"
#include "radius/episodes.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* Of a round, for the tabu search. The plans for a few counts get the rest. */
#define SHARE_ON_CANDIDATES 0.5

/* The spacing of the candidates, as a share of the reach. Their number goes with the centers over
 * the square of it, and within a range the spacing holds that quotient level. More candidates lose
 * fewer centers, and slow each step. */
#define CANDIDATE_QUOTIENT 40000
#define FINEST_CANDIDATES 0.12
#define COARSEST_CANDIDATES 0.4

/* The first count to try, as a share of the incumbent's: about what candidates lose. */
#define FIRST_GUESS_SHARE 0.94

/* The next is extrapolated from the ratio of the last plan's cost to the reach, which is trusted
 * only up to this factor either way. */
#define MOST_TRUSTED_COST_RATIO 2.0

enum {
  MOST_FILLED_DIMS = 6, /* points in many dimensions seldom fill them all */
  /* Past three dimensions there is no quadtree of places, and so the first guess is far off. So
   * many are then tried whatever the deadline. */
  LEAST_GUESSES_IN_MANY_DIMS = 5
};

/* ---- The search ----------------------------------------------------------------------------- */

static void search_candidates(rb_search *search, rb_round round) {
  double spacing = rb_clamp(sqrt(search->incumbent->reached.count / CANDIDATE_QUOTIENT),
                            FINEST_CANDIDATES, COARSEST_CANDIDATES);
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  const rb_problem *sited =
      rb_with_candidates(problem, problem, &search->incumbent->best, problem->reach, spacing);
  rb_run_episode(search, sited, round);
  rb_free_since(problem->job, mark);
}

/* Guesses the count that the reach needs, if `count` centers have a cost. The count goes with the
 * inverse of the radius, to the power of the dimensions. */
static double count_for_reach(const rb_problem *problem, double count, double cost) {
  double ratio =
      rb_clamp(cost / problem->reach, 1 / MOST_TRUSTED_COST_RATIO, MOST_TRUSTED_COST_RATIO);
  double factor = sqrt(ratio);
  for (size_t a = 0; a < rb_min_size(problem->travel.space.coords, MOST_FILLED_DIMS); a++) {
    count *= factor;
  }
  return ceil(count);
}

/* Returns the least cost found for so many centers, and offers that plan if it is within reach. */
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

/* Narrows the range between a count that was too few and the incumbent's. */
static void plan_for_counts(rb_search *search, uint64_t deadline) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  double too_few = rb_bound_of(incumbent) - 1;
  int least_tries =
      problem->travel.space.dims > RB_MOST_PLACE_DIMS ? LEAST_GUESSES_IN_MANY_DIMS : 1;
  int tries = 0;
  double guess = floor(FIRST_GUESS_SHARE * rb_value_of(incumbent));
  do {
    uint64_t mark = rb_mark(job);
    guess = rb_clamp(guess, too_few + 1, rb_value_of(incumbent) - 1);
    double cost = plan_for_count(search, guess);
    if (cost > problem->reach) {
      too_few = guess;
    }
    guess = count_for_reach(problem, guess, cost);
    rb_free_since(job, mark);
    tries++;
  } while (too_few + 1 < rb_value_of(incumbent) &&
           (tries < least_tries || rb_has_time(job, deadline)) && rb_ok(job));
}

void rb_improve_on_candidates(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_round first = round;
  first.deadline = rb_part_of(job, round.deadline, SHARE_ON_CANDIDATES);
  search_candidates(search, first);
  if (!rb_is_settled(incumbent) && !round.stays_near && rb_ok(job)) {
    plan_for_counts(search, round.deadline);
  }
}
