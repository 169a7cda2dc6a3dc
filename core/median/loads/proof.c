#include "median/loads/proof.h"

#include "engines/assignment/enumerate.h"
#include "median/bound.h"
#include "median/loads/sharing.h"

/* A point's list goes so much farther than what it would pay at its second center. It then has
 * about as many sites as this many centers do. */
#define PAID_STRETCH 1.3
#define CENTERS_IN_PROOF_LIST 5.0

/* The lists are as long as leaves the work for so many passes over them, and memory allows. */
#define PASSES_FOR_LOAD_PROOF 800.0

enum { FEWEST_SITES_EACH_IN_PROOF = 2 };

/* The second has the sites that scored too high in the first. */
enum { SHORTLISTS_IN_PROOF = 2 };

static void settle_by_enumeration(rb_incumbent *incumbent, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  rb_shortlist all = {
      .whole = problem, .problem = problem, .origins = rb_origins_of_all_sites(problem)};
  rb_enumerated found = {.least = RB_WORST_TALLY, .picks = rb_new_picks(problem)};
  found.owners = rb_alloc(job, rb_points_in(problem), sizeof *found.owners);
  if (incumbent->reached.cost < INFINITY) {
    found.least = (rb_tally){.missed = incumbent->reached.missed, .sum = incumbent->reached.cost};
  }
  rb_list_within(problem, &all.origins, NULL, 1, &all.instance);
  all.instance.loads = rb_loads_of_shortlist(&all);
  if (!rb_ok(job) || !rb_sort_by_distance(job, &all.instance.sites_of)) {
    return;
  }
  bool has_finished = rb_enumerate(job, &all.instance, deadline, &found);
  if (found.has_beaten) {
    rb_offer(incumbent, &(rb_solution){.picks = found.picks, .owners = found.owners}, NULL);
  }
  incumbent->has_no_better = has_finished;
}

static void bound_by_knapsacks(rb_incumbent *incumbent, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t work = rb_work_left(job, deadline);
  size_t each = rb_max_size(
      rb_sites_each_for_work(problem, work, PASSES_FOR_LOAD_PROOF, CENTERS_IN_PROOF_LIST),
      FEWEST_SITES_EACH_IN_PROOF);
  rb_median_bound bound;
  rb_sharing sharing;
  rb_served paid;
  if (!rb_median_bound_begin(incumbent, &bound) ||
      !rb_share_points(problem, &incumbent->best, NULL, &sharing) ||
      !rb_find_paid(&sharing, &paid)) {
    return;
  }
  bool has_all = each * problem->limits.most >= rb_sites_in(problem);
  int shortlists = has_all ? 1 : SHORTLISTS_IN_PROOF;
  for (int made = 0; made < shortlists && !rb_is_settled(incumbent) && rb_ok(job); made++) {
    uint64_t mark = rb_mark(job);
    rb_shortlisting wanted = {
        .sampled = each * problem->limits.most, .around = each / 2, .kept = rb_kept_sites(&bound)};
    rb_shortlist shortlist;
    rb_dual dual;
    if (rb_make_shortlist(problem, &incumbent->best, &paid, wanted, &shortlist) &&
        rb_list_within(shortlist.problem, &shortlist.origins, paid.second, PAID_STRETCH,
                       &shortlist.instance)) {
      shortlist.instance.loads = rb_loads_of_shortlist(&shortlist);
      if (rb_tune_multipliers(&bound, &shortlist, &paid, work / (uint64_t)shortlists, &dual)) {
        rb_check_multipliers(&bound, &shortlist, dual, work / (uint64_t)shortlists);
      }
    }
    rb_free_since(job, mark);
  }
}

void rb_prove_with_loads(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  rb_job *job = problem->job;
  size_t most = problem->limits.most;
  if (problem->is_anywhere && most > 0) {
    return;
  }
  uint64_t mark = rb_mark(job);
  if (rb_is_worth_enumerating(rb_points_in(problem), rb_sites_in(problem), most)) {
    settle_by_enumeration(incumbent, rb_part_of(job, round.deadline, 0.5));
  }
  bool serves_all = incumbent->reached.cost < INFINITY && incumbent->reached.missed == 0;
  if (most > 0 && round.effort > 0 && serves_all && !rb_is_settled(incumbent)) {
    bound_by_knapsacks(incumbent, round.deadline);
  }
  rb_free_since(job, mark);
}
