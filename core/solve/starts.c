#include "solve/starts.h"

#include "cover/by_models.h"
#include "cover/prune.h"
#include "problem/net.h"
#include "radius/episodes.h"
#include "radius/traversal.h"

/* Offers the traversal of some of the incumbent's points, and returns its bound on their radius. */
static double start_on_sites(rb_incumbent *incumbent, const rb_problem *problem) {
  rb_picks picks = rb_new_picks(problem);
  double bound = rb_add_farthest_first(problem, &picks);
  /* Greed may have left no room for one color. Then that is reserved first. */
  if (!rb_offer_picks(incumbent, problem, &picks, NULL).taken && rb_ok(problem->job) &&
      rb_seat_first_picks(problem, &picks)) {
    bound = rb_max(bound, rb_add_farthest_first(problem, &picks));
    rb_offer_picks(incumbent, problem, &picks, NULL);
  }
  return bound;
}

void rb_start_farthest_first(rb_search *search) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_prove_at_least(incumbent, start_on_sites(incumbent, problem));
  rb_incumbent off_sites;
  if (rb_is_in_plain_space(problem) && rb_ok(problem->job) && !rb_is_settled(incumbent) &&
      rb_ask(search, rb_without_sites(problem, NULL, 0, problem->limits.most), rb_terms_at(0),
             &off_sites)) {
    rb_prove_at_least(incumbent, rb_sure_bound(&off_sites));
    if (rb_starts_off_sites(problem) && off_sites.reached.cost < incumbent->reached.cost) {
      rb_picks picks = rb_new_picks(problem);
      rb_move_to_sites(problem, &off_sites.best, &picks);
      rb_offer_picks(incumbent, problem, &picks, NULL);
    }
  }
  rb_free_since(problem->job, mark);
  rb_require_solution(incumbent);
}

void rb_start_from_sample(rb_search *search) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_net sample;
  if (!rb_sample_evenly(problem, RB_POINTS, problem->limits.most, &sample)) {
    return;
  }
  if (problem->is_anywhere) {
    rb_incumbent found;
    if (rb_ask(search,
               rb_without_sites(problem, sample.members, sample.count, problem->limits.most),
               rb_terms_at(0), &found)) {
      rb_solution same = rb_solution_of_sibling(problem, found.problem, &found.best);
      rb_offer(incumbent, &same, NULL);
    }
  } else {
    const rb_problem *few = rb_among_points(problem, sample.members, sample.count, NULL);
    if (few) {
      start_on_sites(incumbent, few);
    }
  }
  rb_free_since(problem->job, mark);
  rb_require_solution(incumbent);
}

void rb_start_greedily(rb_search *search) {
  enum { PART_PER_MODEL = 16 }; /* of the budget */
  rb_incumbent *incumbent = search->incumbent;
  if (rb_is_cover(search->problem)) {
    rb_top_up(incumbent, search->budget / PART_PER_MODEL);
    rb_drop_needless_centers(incumbent);
    return;
  }
  rb_start_from_sample(search);
  if (rb_ok(search->problem->job)) {
    rb_shrink_by_models(incumbent, search->budget / PART_PER_MODEL);
  }
}
