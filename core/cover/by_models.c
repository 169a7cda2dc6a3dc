#include "cover/by_models.h"

#include "anywhere/shake.h"
#include "cover/candidates.h"
#include "cover/model.h"
#include "cover/partial.h"
#include "cover/prune.h"
#include "cover/smoothing.h"

/* A model and the search on it, which has an incumbent of its own. */
typedef struct model_search {
  rb_incumbent incumbent;
  rb_search search;
} model_search;

/* `problem` is the incumbent's, or has some of its points. */
static bool begin_on_model(const rb_incumbent *real, const rb_problem *problem,
                           rb_model_wanted wanted, double *spacing, model_search *on) {
  /* If a few outliers tip the scale, the same picks may have a far larger radius in the model,
   * which would then have too many pairs. */
  const double headroom = 1.1;
  wanted.cost = real->reached.cost;
  wanted.kept = &real->best;
  rb_problem *model = rb_make_model(problem, wanted, spacing);
  rb_picks picks = rb_new_picks(problem);
  if (!model || !rb_incumbent_begin(model, &on->incumbent)) {
    return false;
  }
  /* Only the real problem can tell whether a cover serves enough. */
  model->slack = rb_is_cover(model) ? 0 : model->slack;
  model->serves_all = false;
  rb_picks_into(real->problem, model, &real->best.picks, &picks);
  rb_offer_picks(&on->incumbent, model, &picks, NULL);
  double *cost = &on->incumbent.reached.cost;
  *cost = rb_min(*cost, rb_cost_times(&model->travel, real->reached.cost, headroom));
  rb_search_begin(&on->incumbent, model, &on->search);
  on->search.picks = picks;
  return rb_ok(model->job) && rb_list_all_rows(&on->search);
}

/* ---- Greedy starts -------------------------------------------------------------------------- */

void rb_shrink_by_models(rb_incumbent *incumbent, uint64_t work) {
  enum { MOST_MODELS = 60 };
  const double stale = 0.75; /* a model is made anew when the radius has fallen to this share */
  const rb_problem *problem = incumbent->problem;
  double spacing = 0;
  double before = INFINITY;
  for (int made = 0; made < MOST_MODELS && incumbent->reached.cost > 0 &&
                     (made == 0 || incumbent->reached.cost < rb_scaled(incumbent, before, stale));
       made++) {
    uint64_t mark = rb_mark(problem->job);
    before = incumbent->reached.cost;
    model_search on;
    if (begin_on_model(incumbent, problem, (rb_model_wanted){.work = work}, &spacing, &on)) {
      rb_shrink_greedily(&on.search);
      rb_offer_picks(incumbent, on.search.problem, &on.incumbent.best.picks, NULL);
    }
    rb_free_since(problem->job, mark);
  }
}

/* The points whose costs are above the incumbent's, or else those that are not. */
static rb_list points_by_service(const rb_incumbent *incumbent, bool served) {
  const rb_problem *problem = incumbent->problem;
  const double *costs = rb_costs_of(problem, &incumbent->best, problem->travel.costs);
  uint32_t *points = rb_alloc(problem->job, rb_points_in(problem), sizeof *points);
  size_t count = 0;
  for (uint32_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 1); point++) {
    points[count] = point;
    count += (costs[point] <= incumbent->reached.cost) == served;
  }
  return (rb_list){points, count};
}

/* Each round has a model of only the points that are still missed, which is finer than the last.
 * Cells misjudge what is served a little, so the later rounds aim at more than is lacking. */
void rb_top_up(rb_incumbent *incumbent, uint64_t work) {
  enum { MOST_ROUNDS = 40 };
  const rb_problem *problem = incumbent->problem;
  bool helped = true;
  for (int round = 0; round < MOST_ROUNDS && helped && incumbent->reached.missed > problem->slack &&
                      incumbent->best.picks.count < problem->limits.most;
       round++) {
    uint64_t mark = rb_mark(problem->job);
    const rb_problem *missed = problem;
    if (incumbent->best.picks.count > 0) {
      rb_list points = points_by_service(incumbent, false);
      missed = rb_among_points(problem, points.items, points.count, problem->weights);
    }
    double spacing = 0;
    model_search on;
    helped =
        missed && begin_on_model(incumbent, missed, (rb_model_wanted){.work = work}, &spacing, &on);
    if (helped) {
      rb_cover_greedily(&on.search,
                        rb_max(problem->slack - (missed->total - problem->slack) * round / 4, 0));
      helped = rb_offer_picks(incumbent, on.search.problem, &on.search.picks, NULL).taken;
    }
    rb_free_since(problem->job, mark);
  }
}

/* ---- Searches ------------------------------------------------------------------------------- */

static void search_model(rb_incumbent *incumbent, rb_model_wanted wanted, double *spacing,
                         uint64_t work, bool stays_near) {
  rb_job *job = incumbent->problem->job;
  uint64_t mark = rb_mark(job);
  model_search on;
  if (!rb_is_settled(incumbent) &&
      begin_on_model(incumbent, incumbent->problem, wanted, spacing, &on) &&
      rb_objective_of(&on.incumbent) == rb_objective_of(incumbent)) {
    rb_anneal_down(&on.search,
                   (rb_round){.deadline = rb_deadline_in(job, work), .stays_near = stays_near});
    rb_offer_picks(incumbent, on.search.problem, &on.incumbent.best.picks, NULL);
  }
  rb_free_since(job, mark);
}

static void slide_from_afar(rb_incumbent *trial, uint64_t work) {
  rb_descend_on_smoothed_cover(trial, 0.1 + 0.4 * rb_random_share(&trial->problem->job->random),
                               work);
}

/* For a radius, or for the weight that is missed. */
static void search_and_mend(rb_incumbent *incumbent, double *spacing, uint64_t work,
                            bool stays_near) {
  /* A refinement starts near its end, so its work goes this much further. */
  enum { REFINEMENTS = 3, REFINED_FINENESS = 6 };
  const rb_problem *problem = incumbent->problem;

  uint64_t search_work = work / 3 * 2;
  search_model(incumbent, (rb_model_wanted){.work = search_work}, spacing, search_work, stays_near);
  if (problem->is_anywhere) {
    rb_solution centered =
        rb_centered_on_clusters(problem, &incumbent->best, incumbent->reached.cost);
    rb_offer(incumbent, &centered, NULL);
    rb_descend_on_smoothed_cover(incumbent, rb_is_cover(problem) ? 0.1 : 0.16, work / 4);
  }
  if (rb_is_worth_shaking(problem)) {
    rb_shake_centers(incumbent, slide_from_afar, rb_deadline_in(problem->job, work));
    rb_descend_on_smoothed_cover(incumbent, 0.02, work / 8);
  }
  /* The first looks past the nearest sites of the model. */
  double around = 1.5 * rb_max(*spacing, 0.1);
  for (int made = 0; made < REFINEMENTS && !problem->is_anywhere; made++) {
    uint64_t part = work / 3 / REFINEMENTS;
    search_model(incumbent, (rb_model_wanted){.around = around, .work = REFINED_FINENESS * part},
                 spacing, part, true);
    around /= 2;
  }
}

/* Covers the most with one center fewer. If that is enough, it is likely to have more to spare. */
static void search_with_fewer(rb_incumbent *incumbent, double *spacing, uint64_t work,
                              bool stays_near) {
  rb_job *job = incumbent->problem->job;
  uint64_t mark = rb_mark(job);
  rb_problem fewer = *incumbent->problem;
  fewer.limits = rb_limited_to(fewer.limits, incumbent->best.picks.count - 1);
  fewer.slack = 0;
  rb_solution start = rb_pruned(incumbent, fewer.limits.most);
  rb_incumbent most;
  if (rb_incumbent_begin(&fewer, &most)) {
    rb_offer(&most, &start, NULL);
    search_and_mend(&most, spacing, work, stays_near);
    rb_offer(incumbent, &most.best, NULL);
    rb_drop_needless_centers(incumbent);
  }
  rb_free_since(job, mark);
}

void rb_improve_by_models(rb_search *search, rb_round round) {
  enum { TRIES_WITH_FEWER = 3 };
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  uint64_t work = rb_work_left(job, round.deadline);
  if (rb_objective_of(incumbent) != RB_CENTERS) {
    search_and_mend(incumbent, &search->spacing, work, round.stays_near);
    return;
  }
  /* With few centers a try gains only one or two, and is soon done. */
  for (int tries = 0, gained = 0;
       (tries < TRIES_WITH_FEWER || gained) && !rb_is_settled(incumbent) &&
       rb_has_time(job, round.deadline + work / 2);
       tries++) {
    double before = rb_value_of(incumbent);
    search_with_fewer(incumbent, &search->spacing, work / TRIES_WITH_FEWER, round.stays_near);
    gained = rb_value_of(incumbent) < before && before <= RB_FEW_CENTERS_TO_PROVE * 4;
  }
}
