#include "discrete/serve_all.h"

#include "base/quantile.h"
#include "discrete/anywhere.h"
#include "discrete/effort.h"
#include "discrete/episodes.h"
#include "discrete/proof.h"
#include "discrete/traversal.h"
#include "discrete/walk.h"

enum {
  OPENING_SLICES = 6,
  RELAXED_AT_SLICE = 5, /* after a quarter of the work, by when an easy problem has been proven */
  /* With fewer sites than this to a center, moving a free plan onto them loses what it had to
     offer. */
  RELAXED_SITES_EACH = 24,
};

/* The share of a center's mean move onto a site by which the radius is likely to grow in the end.
 */
#define FELT_MOVE 0.7

/* That is only a guess, so a free plan is searched from even if it looks this much worse. */
#define PROMISING_RATIO 1.02

static bool relaxing_helps(const rb_siting *siting) {
  return !siting->travel.roads && siting->limits.most <= RB_RELAXED_MOST_PICKS &&
         rb_sites_in(siting) >= RELAXED_SITES_EACH * siting->limits.most;
}

/* As a cost, with a margin for rounding: a bound that equals the radius has to be a proof. */
static double bound_of_free_plan(const rb_siting *siting, const rb_free_plan *plan) {
  double gap = rb_gap_of(&siting->travel.space, plan->lower_bound) * (1 - 1e-9);
  return rb_square(rb_max(gap - (rb_on_globe(&siting->travel.space) ? 1e-14 : 0), 0));
}

/* Solves the relaxation in which centers may stand anywhere, and moves its centers onto sites. Its
 * bound holds on sites too. Returns a cost that a search from the picks is likely to reach, or
 * INFINITY if they are no plan. */
static double relax_sites(const rb_request *request, const rb_siting *siting, rb_picks *picks,
                          double *bound) {
  uint64_t mark = rb_mark(siting->job);
  rb_free_plan plan =
      rb_plan_anywhere(request, siting, NULL, rb_points_in(siting), siting->limits.most, 1);
  *bound = rb_max(*bound, bound_of_free_plan(siting, &plan));
  double move = 0;
  bool is_plan =
      rb_ok(siting->job) && rb_snap_to_sites(siting, plan.coords, &plan.picks, picks, &move);
  rb_free_since(siting->job, mark);
  return is_plan ? rb_square(rb_gap_of(&siting->travel.space, plan.radius) + FELT_MOVE * move)
                 : INFINITY;
}

static double radius_of_picks(const rb_siting *siting, const rb_picks *picks) {
  return rb_quantile(siting->job, rb_costs_of(siting, picks), NULL, rb_points_in(siting), 0);
}

static void walk_from_relaxation(const rb_request *request, rb_radius_search *search) {
  const rb_siting *siting = search->siting;
  double target = relax_sites(request, siting, &search->trial, &search->bound);
  if (target < rb_cost_times(&siting->travel, search->radius, PROMISING_RATIO)) {
    rb_check_picks(search, &search->trial, target, true);
    rb_send_walker(&search->walker, &search->trial, target);
    rb_fade_penalties(&search->rows, 0);
  }
}

static double search_all_sites(const rb_request *request, const rb_siting *siting, double bound,
                               rb_picks *picks) {
  rb_job *job = siting->job;
  uint64_t base = rb_base_work(siting, false);
  rb_random random = {0};
  rb_radius_search search;
  if (!rb_radius_search_begin(siting, picks, &random, &search)) {
    return 0;
  }
  search.bound = bound;
  rb_seed_rows(&search, search.radius);
  int slices = rb_slice_count(OPENING_SLICES, request->options->effort);
  for (int slice = 0; slice < slices && !rb_is_proven(&search) && rb_ok(job); slice++) {
    uint64_t work = rb_slice_work(base, OPENING_SLICES, slice);
    if (slice == RELAXED_AT_SLICE && relaxing_helps(siting)) {
      walk_from_relaxation(request, &search);
    }
    /* With few picks the search soon has the optimum, and the proof can use the rest. */
    bool is_few = siting->limits.most <= RB_FEW_PICKS;
    bool proves =
        is_few || slice >= OPENING_SLICES || work / 100 > rb_item_count(&search.rows.sites);
    uint64_t kept = !proves                                      ? 0
                    : is_few && search.walker.stalled > work / 8 ? work / 4 * 3
                                                                 : work / 3;
    rb_walk_down(&search, job->work + work - kept, false);
    if (proves) {
      rb_prove_radius(&search, job->work + kept, true);
    }
    /* Puts spare centers to use, which can only lower each point's cost. */
    if (slice >= OPENING_SLICES || rb_is_proven(&search)) {
      rb_copy_picks(picks, &search.best);
      rb_add_farthest_first(siting, 0, picks);
      rb_check_picks(&search, picks, INFINITY, true);
    }
  }
  if (slices == 0) { /* by road, nothing else gives a bound */
    rb_prove_radius(&search, job->work + base / 20, false);
  }
  return search.bound;
}

static double search_dense_sites(const rb_request *request, const rb_siting *siting, double bound,
                                 rb_picks *picks) {
  rb_episodes episodes;
  rb_picks snapped = rb_new_picks(siting);
  rb_episodes_begin(siting, picks, radius_of_picks(siting, picks), bound, &episodes);
  uint64_t base = rb_base_work(siting, false);
  if (relaxing_helps(siting) && rb_ok(siting->job)) {
    double target = relax_sites(request, siting, &snapped, &episodes.bound);
    if (target < episodes.radius) {
      rb_start_episodes_from(&episodes, &snapped, radius_of_picks(siting, &snapped), target);
    }
  }
  for (int slice = 0; slice < request->options->effort; slice++) {
    rb_run_episodes(&episodes, rb_slice_work(base, 0, slice));
  }
  return episodes.bound;
}

double rb_serve_all(const rb_request *request, const rb_siting *siting, rb_picks *picks) {
  double bound = 0;
  if (!rb_construct_on_sites(siting, picks, &bound)) {
    return 0;
  }
  if (bound >= radius_of_picks(siting, picks)) {
    return bound;
  }
  if (request->options->effort > 0 || siting->travel.roads) {
    bound = rb_has_dense_sites(siting, siting->limits.most)
                ? search_dense_sites(request, siting, bound, picks)
                : search_all_sites(request, siting, bound, picks);
  }
  /* The farthest points prove about half the radius, however little there was time for. */
  if (!siting->travel.roads &&
      bound < rb_cost_times(&siting->travel, radius_of_picks(siting, picks), 0.6)) {
    rb_free_plan plan =
        rb_plan_anywhere(request, siting, NULL, rb_points_in(siting), siting->limits.most, 0);
    bound = rb_max(bound, bound_of_free_plan(siting, &plan));
  }
  return bound;
}
