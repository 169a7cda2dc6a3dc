#include "discrete/serve_all.h"

#include "discrete/anywhere.h"
#include "discrete/effort.h"
#include "discrete/episodes.h"
#include "discrete/proof.h"
#include "discrete/traversal.h"
#include "discrete/walk.h"

enum {
  EARLY_PROOF_WORK_PER_ENTRY = 100 /* with less, a proof in an opening slice would get nowhere */
};

/* The share of a center's mean move onto a site by which the radius is likely to grow in the end.
 */
#define FELT_MOVE 0.7

/* The part of a slice that goes to the proof. With few picks the search soon has the optimum. */
static uint64_t work_for_proof(const rb_radius_search *search, uint64_t work, bool is_opening) {
  if (search->limits.most <= RB_FEW_PICKS) {
    return search->walker.stalled > work / 8 ? work / 4 * 3 : work / 3;
  }
  bool is_futile =
      is_opening && work / EARLY_PROOF_WORK_PER_ENTRY < rb_item_count(&search->rows.sites);
  return is_futile ? 0 : is_opening ? work / 6 : work / 4;
}

static double search_all_sites(const rb_siting *siting, int effort, double bound, rb_picks *picks) {
  rb_job *job = siting->job;
  uint64_t base = rb_base_work(siting, false);
  rb_random random = {0};
  rb_radius_search search;
  if (!rb_radius_search_begin(siting, picks, INFINITY, &random, &search)) {
    return 0;
  }
  search.bound = bound;
  rb_seed_rows(&search, search.radius);
  if (!rb_ok(job)) {
    return 0;
  }
  int opening = rb_opening_slices(base, rb_item_count(&search.rows.sites));
  int slices = rb_slice_count(opening, effort);
  for (int slice = 0; slice < slices && !rb_is_proven(&search) && rb_ok(job); slice++) {
    uint64_t work = rb_slice_work(base, opening, slice);
    uint64_t proof_work = work_for_proof(&search, work, slice < opening);
    uint64_t end = job->work + work - proof_work;
    if (slice < opening) {
      rb_walk_down(&search, end, false);
    } else {
      rb_walk_to_finish(&search, end, false);
    }
    rb_prove_radius(&search, job->work + proof_work, true);
    /* Puts spare centers to use, which can only lower each point's cost. */
    if (slice >= opening || rb_is_proven(&search)) {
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

/* Solves the relaxation in which centers may stand anywhere, and moves its centers onto sites. Its
 * bound holds on sites too. */
static void start_from_anywhere(const rb_request *request, rb_episodes *episodes) {
  const rb_siting *siting = episodes->siting;
  uint64_t mark = rb_mark(siting->job);
  rb_picks picks = rb_new_picks(siting);
  rb_free_plan plan =
      rb_plan_anywhere(request, siting, NULL, rb_points_in(siting), siting->limits.most, 1);
  episodes->bound = rb_max(episodes->bound, rb_bound_of_free_plan(siting, &plan));
  double move = 0;
  if (rb_ok(siting->job) && rb_snap_to_sites(siting, plan.coords, &plan.picks, &picks, &move)) {
    double target = rb_square(rb_gap_of(&siting->travel.space, plan.radius) + FELT_MOVE * move);
    if (target < episodes->radius) {
      rb_start_episodes_from(episodes, &picks, rb_radius_of(siting, &picks), target);
    }
  }
  rb_free_since(siting->job, mark);
}

static double search_dense_sites(const rb_request *request, const rb_siting *siting, double bound,
                                 rb_picks *picks) {
  rb_episodes episodes;
  rb_episodes_begin(siting, picks, rb_radius_of(siting, picks), bound, &episodes);
  uint64_t base = rb_base_work(siting, false);
  if (rb_starts_anywhere(siting)) {
    start_from_anywhere(request, &episodes);
    base = base / 3 * 2;
  }
  for (int slice = 0; slice < request->options->effort; slice++) {
    rb_run_episodes(&episodes, rb_slice_work(base, 0, slice));
  }
  return episodes.bound;
}

/* The problem without the sites that only repeat another's place, if the rest are few. Else NULL.
 */
static const rb_siting *without_repeated_sites(const rb_siting *siting, const rb_picks *picks) {
  rb_net net;
  uint64_t work = 20 * (uint64_t)rb_sites_in(siting);
  return rb_make_net(siting, RB_SITES, 0, RB_FEW_SITES / 2, work, &net) && net.spread == 0
             ? rb_focus_sites(siting, &net, picks, 0, 0, NULL)
             : NULL;
}

static double search_sites(const rb_request *request, const rb_siting *siting, double bound,
                           rb_picks *picks) {
  const rb_siting *searched = rb_has_dense_sites(siting, siting->limits.most)
                                  ? without_repeated_sites(siting, picks)
                                  : siting;
  if (!searched) {
    return rb_ok(siting->job) ? search_dense_sites(request, siting, bound, picks) : 0;
  }
  rb_picks_into(siting, searched, picks, picks);
  bound = search_all_sites(searched, request->options->effort, bound, picks);
  rb_picks_out_of(siting, searched, picks, picks);
  return bound;
}

double rb_serve_all(const rb_request *request, const rb_siting *siting, rb_picks *picks) {
  double bound = 0;
  if (!rb_construct_on_sites(siting, picks, &bound)) {
    return 0;
  }
  if (bound < rb_radius_of(siting, picks) &&
      (request->options->effort > 0 || siting->travel.roads)) {
    bound = search_sites(request, siting, bound, picks);
  }
  /* The farthest points prove about half the radius, however little there was time for. */
  if (!siting->travel.roads &&
      bound < rb_cost_times(&siting->travel, rb_radius_of(siting, picks), 0.6)) {
    rb_free_plan plan =
        rb_plan_anywhere(request, siting, NULL, rb_points_in(siting), siting->limits.most, 0);
    bound = rb_max(bound, rb_bound_of_free_plan(siting, &plan));
  }
  return bound;
}
