#include "discrete/cover.h"

#include "base/quantile.h"
#include "discrete/cover_all.h"
#include "discrete/effort.h"
#include "discrete/episodes.h"
#include "discrete/model.h"
#include "discrete/reach.h"
#include "discrete/slide.h"
#include "discrete/traversal.h"

static bool is_settled(const rb_draft *draft, rb_cover_bounds bounds) {
  return rb_serves_enough(draft) ? bounds.count >= draft->picks.count
                                 : bounds.missed >= draft->best.missed;
}

/* `serves` is whether the draft serves enough. The count then matters more than the weight. */
static void prove_on(rb_reach_search *search, uint64_t deadline, bool with_colors, bool serves,
                     rb_cover_bounds *bounds) {
  const rb_job *job = search->siting->job;
  uint64_t first =
      serves && deadline > job->work ? job->work + (deadline - job->work) / RB_SIDE_PART : deadline;
  if (!serves || 2 * search->picks.count > search->siting->limits.most) {
    bounds->missed = rb_max(bounds->missed, rb_prove_missed(search, first, with_colors));
  }
  /* A count that is needed for a lesser slack is no bound for the real one. */
  bool has_real_slack = search->slack == search->siting->slack;
  if (has_real_slack && search->missed <= search->slack && (serves || with_colors)) {
    bounds->count = rb_prove_count(search, bounds->count, deadline, with_colors);
  }
}

/* ---- When the engine can take the whole problem --------------------------------------------- */

static void cover_exactly(rb_draft *draft, int effort, rb_cover_bounds *bounds) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  uint64_t base = rb_base_work(siting, true);
  rb_reach_search search;
  if (!rb_reach_search_begin(siting, draft->best.radius, &draft->picks, &draft->random, &search)) {
    return;
  }
  rb_offer_picks(draft, siting, &search.picks);
  size_t entries = rb_item_count(&search.rows.sites);
  prove_on(&search, job->work + base / RB_FIRST_BOUND_PART, true, rb_serves_enough(draft), bounds);
  rb_offer_picks(draft, siting, &search.picks);
  /* Annealing wants long runs, so a large problem has no short slices before them. */
  int opening = search.picks.count <= RB_FEW_PICKS || rb_serves_enough(draft)
                    ? rb_opening_slices(base, entries)
                    : 0;
  for (int slice = 0;
       slice < rb_slice_count(opening, effort) && !is_settled(draft, *bounds) && rb_ok(job);
       slice++) {
    uint64_t work = rb_slice_work(base, opening, slice);
    uint64_t end = job->work + work;
    uint64_t searched =
        job->work + (search.picks.count <= RB_FEW_PICKS ? work / 3 : work - work / RB_SIDE_PART);
    if (search.missed > search.slack) {
      rb_cover_more(&search, siting->limits.most, searched, false);
    }
    rb_cover_with_fewer(&search, bounds->count, searched);
    prove_on(&search, end > job->work + work / RB_SIDE_PART ? end : job->work + work / RB_SIDE_PART,
             true, search.missed <= search.slack, bounds);
    if (search.missed <= search.slack && search.missed > 0) {
      rb_cover_more(&search, search.picks.count, job->work + work / RB_SIDE_PART, false);
    }
    rb_offer_picks(draft, siting, &search.picks);
  }
}

/* ---- By way of models ----------------------------------------------------------------------- */

/* Cells misjudge what is served a little, and a search makes the most of that. So the model's slack
 * is then moved by as much as they did, and picks are added until the real points are served. */
static void cover_with_fewer_by_model(rb_draft *draft, const rb_model *model,
                                      rb_reach_search *search, size_t least, uint64_t deadline) {
  enum { CORRECTIONS = 5 };
  const rb_siting *siting = draft->siting;
  rb_cover_with_fewer(search, least, deadline);
  rb_offer_picks(draft, model->siting, &search->picks);
  for (int round = 0; round < CORRECTIONS && siting->slack > 0 &&
                      draft->offered.missed > siting->slack && rb_ok(siting->job);
       round++) {
    search->slack = search->missed - (rb_min(draft->offered.missed, siting->total) - siting->slack);
    rb_add_until_enough(search);
    rb_offer_picks(draft, model->siting, &search->picks);
  }
}

static void search_cover_model(rb_draft *draft, rb_model_use use, rb_cover_bounds *bounds,
                               uint64_t work) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  rb_model model;
  rb_reach_search search;
  if (!rb_model_of(draft, use, work, &model) ||
      !rb_reach_search_begin(model.siting, draft->best.radius, &model.picks, &draft->random,
                             &search)) {
    return;
  }
  rb_offer_picks(draft, model.siting, &search.picks);
  bool is_for_all =
      use == RB_TO_SEARCH && siting->slack == 0 && search.missed <= RB_MOSTLY_ALL * siting->total;
  uint64_t deadline = job->work + (is_for_all ? work / 3 : work);
  if (search.missed > search.slack || use == RB_TO_REFINE) {
    size_t most = search.missed > search.slack ? siting->limits.most : search.picks.count;
    rb_cover_more(&search, most, deadline, use == RB_TO_REFINE);
    rb_offer_picks(draft, model.siting, &search.picks);
  }
  if (search.missed <= search.slack) {
    cover_with_fewer_by_model(draft, &model, &search, bounds->count, deadline);
  }
  if (is_for_all && work > 0 && search.missed <= RB_NEARLY_ALL * siting->total) {
    if (rb_is_anywhere(draft)) {
      bounds->count = rb_cover_all_anywhere(draft, search.picks.count, bounds->count);
    } else {
      rb_picks_out_of(siting, model.siting, &search.picks, &search.trial);
      bounds->count = rb_cover_all_on_sites(draft, &search.trial, bounds->count, work);
    }
  }
  rb_free_since(job, mark);
}

static void bound_cover_by_model(rb_draft *draft, uint64_t work, rb_cover_bounds *bounds) {
  rb_job *job = draft->siting->job;
  uint64_t mark = rb_mark(job);
  rb_model model;
  rb_reach_search search;
  if (rb_model_of(draft, RB_TO_BOUND, work, &model) &&
      rb_can_bound_cover(&model, draft->best.radius) &&
      rb_reach_search_begin(model.siting, rb_cost_in_model(&model, draft->best.radius),
                            &model.picks, &draft->random, &search)) {
    uint64_t deadline = job->work + work;
    if (!rb_serves_enough(draft)) {
      search.slack = 0; /* the model may serve enough where no real plan does */
      rb_cover_more(&search, draft->siting->limits.most, job->work + work / RB_SIDE_PART, true);
    }
    prove_on(&search, deadline, model.has_all_sites, rb_serves_enough(draft), bounds);
  }
  rb_free_since(job, mark);
}

/* What a slide gains may leave room to drop centers, whose neighbors can then slide into their
 * place. */
static void slide_and_drop(rb_draft *draft, uint64_t work) {
  const rb_job *job = draft->siting->job;
  uint64_t deadline = job->work + work;
  for (size_t former = SIZE_MAX;
       draft->picks.count < former && draft->best.missed > 0 && job->work < deadline;) {
    former = draft->picks.count;
    rb_slide_centers(draft, 0.1, rb_serves_enough(draft) ? job->work + work / 3 : deadline);
    rb_drop_needless_centers(draft);
  }
}

static void cover_by_models(rb_draft *draft, int effort, rb_cover_bounds *bounds) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  uint64_t base = rb_base_work(siting, true);
  search_cover_model(draft, RB_TO_SEARCH, bounds, 0);
  if (rb_is_anywhere(draft) && !rb_serves_enough(draft) &&
      draft->best.missed <= siting->slack + RB_MOSTLY_ALL * siting->total) {
    rb_offer_full_service(draft, NULL, rb_points_in(siting), siting->limits.most, 0);
  }
  rb_drop_needless_centers(draft);
  bound_cover_by_model(draft, base / RB_FIRST_BOUND_PART, bounds);
  for (int slice = 0; slice < effort && !is_settled(draft, *bounds) && rb_ok(job); slice++) {
    uint64_t work = rb_slice_work(base, 0, slice);
    search_cover_model(draft, RB_TO_SEARCH, bounds, work / RB_SEARCH_PART);
    if (rb_is_anywhere(draft)) {
      slide_and_drop(draft, rb_slide_work(draft, 2 * work / RB_TOUCH_UP_PART));
    }
    for (int round = 0; round < RB_REFINEMENTS && draft->best.missed > 0 && !rb_is_anywhere(draft);
         round++) {
      search_cover_model(draft, RB_TO_REFINE, bounds, work / RB_REFINE_PART);
    }
    rb_drop_needless_centers(draft);
    bound_cover_by_model(draft, work / RB_BOUND_PART, bounds);
  }
}

/* If the farthest-point traversal serves every point, only the count is left to settle. Returns
 * whether that has been seen to. */
static bool cover_all_by_rows(rb_draft *draft, int effort, rb_cover_bounds *bounds) {
  const rb_siting *siting = draft->siting;
  rb_picks picks = rb_new_picks(siting);
  if (rb_is_anywhere(draft) || siting->slack > 0 || !rb_ok(siting->job)) {
    return false;
  }
  rb_add_farthest_first(siting, draft->best.radius, &picks);
  if (rb_weight_above(siting->job, rb_costs_of(siting, &picks), NULL, rb_points_in(siting),
                      draft->best.radius) > 0) {
    return false;
  }
  rb_offer_picks(draft, siting, &picks);
  if (rb_has_dense_sites(siting, picks.count)) {
    return false;
  }
  for (int slice = 0; slice < effort && !is_settled(draft, *bounds) && rb_ok(siting->job);
       slice++) {
    uint64_t work = rb_slice_work(rb_base_work(siting, true), 0, slice);
    bounds->count = rb_cover_all_on_sites(draft, &draft->picks, bounds->count, work);
  }
  return true;
}

rb_cover_bounds rb_cover_within_reach(rb_draft *draft, int effort) {
  const rb_siting *siting = draft->siting;
  rb_cover_bounds bounds = {0, !rb_serves_enough(draft)};
  if (rb_serves_enough(draft) || siting->limits.most == 0) {
    bounds.missed = siting->limits.most == 0 ? siting->total : 0;
    return bounds;
  }
  if (rb_is_own_model(draft)) {
    cover_exactly(draft, effort, &bounds);
  } else if (!cover_all_by_rows(draft, effort, &bounds)) {
    cover_by_models(draft, effort, &bounds);
  }
  rb_drop_needless_centers(draft);
  return bounds;
}
