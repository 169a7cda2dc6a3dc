#include "discrete/serve_most.h"

#include "discrete/effort.h"
#include "discrete/model.h"
#include "discrete/net.h"
#include "discrete/proof.h"
#include "discrete/slide.h"
#include "discrete/tighten.h"
#include "discrete/traversal.h"

enum { MOST_RESCALINGS = 60 };

/* A model is made anew when the radius has fallen below this share of the one it was made for. */
#define STALE_MODEL 0.75

/* Serves an even sample of the weight, one point for each center. Unlike the farthest points, those
 * are seldom outliers. */
static bool draft_from_sample(rb_draft *draft) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  rb_net sample;
  if (!rb_sample_evenly(siting, RB_POINTS, siting->limits.most, &sample)) {
    return false;
  }
  if (rb_is_anywhere(draft)) {
    rb_offer_full_service(draft, sample.members, sample.count, siting->limits.most, 0);
  } else {
    const rb_siting *few = rb_among_points(siting, sample.members, sample.count, NULL);
    rb_picks picks = rb_new_picks(siting);
    double bound = 0;
    if (rb_ok(job) && rb_construct_on_sites(few, &picks, &bound)) {
      rb_offer_picks(draft, siting, &picks);
    }
  }
  rb_free_since(job, mark);
  return draft->picks.count > 0
             ? rb_ok(job)
             : rb_fail(job, REDBLUE_NOT_FOUND, "no plan was found: alpha is too large to keep");
}

/* A model is made for the draft's radius. In it the same picks may have a far larger one, if a few
 * outliers tip the scale, and it would then have too many pairs. */
static double most_cost_in_model(const rb_draft *draft) {
  const double headroom = 1.1;
  return rb_cost_times(&draft->siting->travel, draft->best.radius, headroom);
}

static bool begin_on_model(rb_draft *draft, rb_model_use use, uint64_t work, rb_model *model,
                           rb_radius_search *search) {
  return rb_model_of(draft, use, work, model) &&
         rb_radius_search_begin(model->siting, &model->picks, most_cost_in_model(draft),
                                &draft->random, search);
}

/* Greedy plans on ever finer models, until the radius is about right. */
static void draft_greedily(rb_draft *draft) {
  rb_job *job = draft->siting->job;
  for (int round = 0; round < MOST_RESCALINGS && draft->best.radius > 0; round++) {
    uint64_t mark = rb_mark(job);
    double before = draft->best.radius;
    rb_model model;
    rb_radius_search search;
    if (!begin_on_model(draft, RB_TO_SEARCH, rb_base_work(draft->siting, true) / 16, &model,
                        &search)) {
      return;
    }
    rb_bisect_greedily(&search);
    rb_offer_picks(draft, model.siting, &search.best);
    rb_free_since(job, mark);
    if (draft->best.radius >= rb_cost_times(&draft->siting->travel, before, STALE_MODEL)) {
      return;
    }
  }
}

static double search_exact_model(rb_draft *draft, const rb_model *model, int effort) {
  rb_job *job = draft->siting->job;
  uint64_t base = rb_base_work(draft->siting, true);
  rb_radius_search search;
  if (!rb_radius_search_begin(model->siting, &model->picks, most_cost_in_model(draft),
                              &draft->random, &search)) {
    return 0;
  }
  /* A large problem gains nothing from short slices: annealing wants long runs. */
  int opening = draft->siting->limits.most <= RB_FEW_PICKS
                    ? rb_opening_slices(base, rb_item_count(&search.rows.sites))
                    : 0;
  for (int slice = 0;
       slice < rb_slice_count(opening, effort) && !rb_is_proven(&search) && rb_ok(job); slice++) {
    uint64_t work = rb_slice_work(base, opening, slice);
    uint64_t end = job->work + work;
    rb_tighten_radius(&search, job->work + (opening ? work / 3 : work / 4 * 3), false);
    rb_prove_radius(&search, end, true);
  }
  rb_offer_picks(draft, model->siting, &search.best);
  return search.bound;
}

static void search_model(rb_draft *draft, rb_model_use use, uint64_t work) {
  rb_job *job = draft->siting->job;
  uint64_t mark = rb_mark(job);
  rb_model model;
  rb_radius_search search;
  if (draft->best.radius > 0 && begin_on_model(draft, use, work, &model, &search)) {
    rb_tighten_radius(&search, job->work + work, use == RB_TO_REFINE);
    rb_offer_picks(draft, model.siting, &search.best);
  }
  rb_free_since(job, mark);
}

static double bound_by_model(rb_draft *draft, uint64_t work) {
  rb_job *job = draft->siting->job;
  uint64_t mark = rb_mark(job);
  double bound = 0;
  rb_model model;
  rb_radius_search search;
  if (draft->best.radius > 0 && rb_model_of(draft, RB_TO_BOUND, work, &model) &&
      !isinf(model.spread) &&
      rb_radius_search_begin(model.siting, &model.picks, most_cost_in_model(draft), &draft->random,
                             &search)) {
    rb_prove_radius(&search, job->work + work, model.has_all_sites);
    bound = rb_bound_from_model(&model, search.bound);
  }
  rb_free_since(job, mark);
  return bound;
}

/* Keeps the choice of whom to leave out, and plans anew for all the others. That search knows more
 * about shapes and borders than the covering engine can. */
static void replan_for_served(rb_draft *draft) {
  const rb_siting *siting = draft->siting;
  const double *costs = rb_draft_costs(draft);
  uint32_t *served = rb_alloc(siting->job, rb_points_in(siting), sizeof *served);
  size_t count = 0;
  for (uint32_t point = 0; point < rb_points_in(siting) && rb_spend(siting->job, 1); point++) {
    served[count] = point;
    count += costs[point] <= draft->best.radius;
  }
  if (rb_ok(siting->job) && draft->best.radius > 0) {
    rb_offer_full_service(draft, served, count, siting->limits.most, 1);
  }
  rb_free(siting->job, served);
}

static void improve_anywhere(rb_draft *draft, uint64_t work) {
  const rb_job *job = draft->siting->job;
  uint64_t slide_work = rb_slide_work(draft, work / RB_TOUCH_UP_PART);
  search_model(draft, RB_TO_SEARCH, work / RB_SEARCH_PART / 2); /* planning anew takes as much */
  rb_slide_centers(draft, 0.16, job->work + slide_work);
  replan_for_served(draft);
  rb_slide_centers(draft, 0.04, job->work + slide_work);
}

static void improve_on_sites(rb_draft *draft, uint64_t work) {
  search_model(draft, RB_TO_SEARCH, work / RB_SEARCH_PART);
  for (int round = 0; round < RB_REFINEMENTS; round++) {
    search_model(draft, RB_TO_REFINE, work / RB_REFINE_PART);
  }
}

double rb_serve_most(rb_draft *draft, int effort) {
  rb_job *job = draft->siting->job;
  if (!draft_from_sample(draft)) {
    return 0;
  }
  draft_greedily(draft);
  if (effort == 0 || draft->best.radius == 0) {
    return bound_by_model(draft, rb_base_work(draft->siting, true) / RB_FIRST_BOUND_PART);
  }
  rb_model model;
  if (rb_is_own_model(draft) && rb_model_of(draft, RB_TO_SEARCH, 0, &model)) {
    return search_exact_model(draft, &model, effort);
  }
  double bound = 0;
  for (int slice = 0; slice < effort && bound < draft->best.radius && rb_ok(job); slice++) {
    uint64_t work = rb_slice_work(rb_base_work(draft->siting, true), 0, slice);
    if (rb_is_anywhere(draft)) {
      improve_anywhere(draft, work);
    } else {
      improve_on_sites(draft, work);
    }
    bound = rb_max(bound, bound_by_model(draft, work / RB_BOUND_PART));
  }
  return bound;
}
