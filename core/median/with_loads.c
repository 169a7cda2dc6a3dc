#include "median/with_loads.h"

#include "median/balance.h"
#include "problem/net.h"

#include <float.h>

/* On sites, even a center that serves nothing needs one of its own. */
const rb_problem *rb_with_loads(const rb_problem *problem, const rb_loads *loads) {
  const size_t *wanted = problem->wanted;
  size_t all = wanted[0] + wanted[1];
  rb_problem *made = rb_copy_problem(problem);
  if (made) {
    made->loads = loads;
  }
  if (made && !problem->is_anywhere) {
    made->limits.most = all;
    made->limits.quota[0] = problem->limits.conflicts ? wanted[0] : all;
    made->limits.quota[1] = problem->limits.conflicts ? wanted[1] : 0;
  }
  if (!problem->is_anywhere && all > rb_sites_in(problem)) {
    rb_fail(problem->job, REDBLUE_IMPOSSIBLE,
            "no plan is possible: with max_load a site takes one center at most, and p + q is %lu, "
            "but there %s only %lu site%s%s",
            (unsigned long)all, rb_sites_in(problem) == 1 ? "is" : "are",
            (unsigned long)rb_sites_in(problem), rb_sites_in(problem) == 1 ? "" : "s",
            rb_sites_in(problem) < problem->request->options.sites->count
                ? " at alpha from the fixed centers"
                : "");
  }
  return rb_ok(problem->job) ? made : NULL;
}

/* Where each center has very many points, a sample of them shows where it belongs far sooner. Else
 * NULL. */
static const rb_problem *with_sampled_points(const rb_problem *problem) {
  size_t centers = problem->limits.most + problem->fixed.count;
  rb_net sample;
  return problem->limits.most > 0 && rb_points_in(problem) > RB_MANY_POINTS_EACH * centers &&
                 rb_sample_evenly(problem, RB_POINTS,
                                  rb_min_size(40 * centers + 300, RB_MANY_POINTS_EACH * centers),
                                  &sample)
             ? rb_among_points(problem, sample.members, sample.count, sample.weights)
             : NULL;
}

void rb_start_with_loads(rb_search *search) {
  (void)search;
}

void rb_prepare_loads(rb_search *search) {
  const rb_problem *sampled = with_sampled_points(search->problem);
  search->state = sampled ? rb_alloc(sampled->job, 1, sizeof(rb_incumbent)) : NULL;
  if (search->state) {
    rb_incumbent_begin(sampled, search->state);
  }
}

void rb_improve_with_loads(rb_search *search, rb_round round) {
  enum { FEW_POINTS_TO_BALANCE = 1000 }; /* annealing has time to move their centers anywhere */
  rb_incumbent *incumbent = search->incumbent;
  rb_incumbent *sampled = search->state;
  const rb_problem *problem = search->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t work = rb_work_left(job, round.deadline);
  rb_problem *unlimited = rb_problem_for(problem->request, RB_MEDIAN);
  rb_terms terms = rb_terms_at(round.effort);
  terms.asks_siblings = true;
  terms.depth = incumbent->terms.depth + 1;
  rb_incumbent found;
  if (unlimited) {
    unlimited->reach = problem->reach;
  }
  if (unlimited && search->solve(unlimited, terms, &found)) {
    rb_prove_at_least(incumbent, found.bound.cost);
    rb_solution plain = rb_solution_of_sibling(problem, found.problem, &found.best);
    rb_solution even = rb_solution_of_sibling(problem, found.problem, &found.best);
    if ((double)rb_points_in(problem) > rb_large_above(FEW_POINTS_TO_BALANCE) &&
        problem->limits.most > 0) {
      rb_balance_centers(sampled ? sampled->problem : problem, problem->loads, work / 2, &even);
      work -= work / 3;
    }
    if (sampled) {
      rb_keep_loads(sampled, problem->loads, &plain, &even, work);
    }
    rb_keep_loads(incumbent, problem->loads, &plain, sampled ? &sampled->best : &even,
                  sampled ? work / 4 : work);
  }
  rb_free_since(job, mark);
}

void rb_require_sites_for_all(const rb_incumbent *incumbent) {
  if (isinf(incumbent->reached.cost)) {
    rb_fail(incumbent->problem->job, REDBLUE_NOT_FOUND,
            "no plan was found that gives each center a site of its own and keeps alpha: lower p, "
            "q or alpha");
  }
}
