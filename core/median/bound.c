#include "median/bound.h"

#include "median/scoring.h"

/* The sites that are kept: half are the likeliest by their shares, and half score too high. */
enum { KEPT_PER_CENTER = 8, KEPT_BESIDES = 100 };

bool rb_median_bound_begin(rb_incumbent *incumbent, rb_median_bound *bound) {
  const rb_problem *problem = incumbent->problem;
  size_t room = KEPT_PER_CENTER * problem->limits.most + KEPT_BESIDES;
  *bound = (rb_median_bound){
      .incumbent = incumbent,
      .multipliers = rb_alloc(problem->job, rb_points_in(problem), sizeof *bound->multipliers),
      .kept = rb_alloc(problem->job, room, sizeof *bound->kept),
      .kept_room = room};
  return rb_ok(problem->job);
}

static bool has_every_site(const rb_median_bound *bound, const rb_shortlist *shortlist) {
  return rb_have_same_sites(bound->incumbent->problem, shortlist->problem);
}

bool rb_tune_multipliers(rb_median_bound *bound, const rb_shortlist *shortlist,
                         const rb_served *served, uint64_t work, rb_dual *dual) {
  const rb_median_instance *instance = &shortlist->instance;
  rb_job *job = shortlist->problem->job;
  if (!rb_dual_begin(job, instance, &shortlist->picks, served->first, served->second, dual)) {
    return false;
  }
  if (!bound->has_multipliers) {
    rb_copy(bound->multipliers, dual->multipliers, rb_count_points(instance));
    bound->has_multipliers = true;
  }
  dual->multipliers = bound->multipliers;
  rb_raise_dual(job, instance, bound->incumbent->reached.cost, rb_deadline_in(job, work), dual);
  if (has_every_site(bound, shortlist)) {
    rb_prove_sum(bound->incumbent, dual->bound);
  }
  rb_picks likeliest = rb_likeliest_picks(job, instance, dual, bound->kept_room / 2);
  for (size_t i = 0; i < likeliest.count; i++) {
    bound->kept[i] = rb_site_beyond_shortlist(shortlist, likeliest.items[i].site);
  }
  bound->kept_count = likeliest.count;
  return rb_ok(job);
}

/* By how much a score is too high, squared so as to favor the worst. */
static double excess_of_score(double score, double cutoff) {
  return rb_square(rb_max(score / cutoff - 1, 0));
}

/* Systematic sampling: the sites lie end to end, each as long as its excess, and one is kept at
 * every stride. Neighbors in that order are near each other, so the sample is spread out. */
static void keep_sites_above(rb_median_bound *bound, const double *scores, double cutoff) {
  const rb_problem *problem = bound->incumbent->problem;
  double total = 0;
  for (size_t site = 0; site < rb_sites_in(problem) && rb_spend(problem->job, 1); site++) {
    total += excess_of_score(scores[site], cutoff);
  }
  double stride = total / ((double)bound->kept_room / 2);
  double passed = 0;
  for (uint32_t site = 0; site < rb_sites_in(problem) && stride > 0 && rb_spend(problem->job, 1);
       site++) {
    passed += rb_min(excess_of_score(scores[site], cutoff), stride);
    if (passed >= stride && bound->kept_count < bound->kept_room) {
      bound->kept[bound->kept_count++] = site;
      passed -= stride;
    }
  }
}

void rb_check_multipliers(rb_median_bound *bound, const rb_shortlist *shortlist, rb_dual dual,
                          uint64_t work) {
  const rb_problem *problem = bound->incumbent->problem;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  if (has_every_site(bound, shortlist)) {
    return;
  }
  double cutoff = dual.cutoff;
  dual.multipliers = rb_alloc(job, count, sizeof *dual.multipliers);
  rb_fill(job, dual.multipliers, bound->multipliers, count * sizeof *dual.multipliers);
  rb_all_scores scores = rb_score_all_sites(problem, cutoff, work, dual.multipliers);
  if (rb_ok(job)) {
    rb_evaluate_scores(job, &shortlist->instance, scores.most,
                       rb_sites_in(problem) + problem->fixed.count, &dual);
    rb_prove_sum(bound->incumbent, dual.bound);
    keep_sites_above(bound, scores.found, cutoff);
  }
}
