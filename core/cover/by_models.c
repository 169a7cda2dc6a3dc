#include "cover/by_models.h"

#include "anywhere/shake.h"
#include "cover/candidates.h"
#include "cover/model.h"
#include "cover/partial.h"
#include "cover/prune.h"
#include "cover/smoothing.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* The radius that a model is searched at, at most, in real radii. If a few outliers tip the scale,
 * the same picks may have a far larger one in the model, which would then have too many pairs. */
#define MODEL_HEADROOM 1.1

/* The greedy starts. A model's spacing goes with the radius, so it is made anew once that has
 * fallen to this share. */
#define STALE_MODEL_SHARE 0.75
enum {
  MOST_SHRINKING_MODELS = 60, /* these two only limit the work where each model gains little */
  MOST_TOP_UP_ROUNDS = 40,
  /* Cells misjudge what is served a little. So each round of topping up overshoots by one more
   * such part of the weight that is lacking. */
  TOP_UP_OVERSHOOT_PART = 4
};

/* The first model takes all but one part of the work. On sites, finer ones take the last. */
enum {
  MODEL_WORK_PARTS = 3,
  MODEL_REFINEMENTS = 3, /* each looks half as far around the centers as the last */
  REFINED_FINENESS = 6   /* a refinement starts near its end, so its work goes this much further */
};

/* The first refinement looks past the model's nearest sites: so many spacings around each center.
 * A model that was taken whole has no spacing, so there is a least one, in radii. */
#define FIRST_REFINED_SPACINGS 1.5
#define LEAST_REFINED_SPACING 0.1

/* Anywhere, gradient descent follows the model. The softer its first ramp (smoothing.h), the
 * farther the centers can move, and the more ramps it takes to end. */
#define SOFTNESS_FOR_COVER 0.1
#define SOFTNESS_FOR_RADIUS 0.16
#define LEAST_SHAKEN_SOFTNESS 0.1 /* a shaken center may have far to go, so this is drawn... */
#define SHAKEN_SOFTNESS_RANGE 0.4 /* ...from a range */
#define SOFTNESS_TO_POLISH 0.02   /* the best of the shakes has only a little way left */
enum { SMOOTHING_PART = 4, POLISHING_PART = 8 }; /* of the work */

/* For the fewest centers, a round is split among so many tries with one fewer. With few centers a
 * try gains only one or two and is soon done, so more follow for as long as they gain. */
enum {
  TRIES_WITH_FEWER = 3,
  MOST_CENTERS_FOR_MORE_TRIES = 4 * RB_FEW_CENTERS_TO_PROVE,
  TRIES_OVERTIME_PART = 2 /* of the round: no try starts later than this past the deadline */
};

/* ---- A search on a model -------------------------------------------------------------------- */

/* A model and the search on it, which has an incumbent of its own. */
typedef struct model_search {
  rb_incumbent incumbent;
  rb_search search;
} model_search;

/* Makes a model for the real incumbent's cost, and starts a search on it from the real picks.
 * `problem` is the incumbent's, or has some of its points. */
static bool begin_on_model(const rb_incumbent *real, const rb_problem *problem,
                           rb_model_wanted wanted, double *spacing, model_search *on) {
  wanted.cost = real->reached.cost;
  wanted.kept = &real->best;
  rb_problem *model = rb_make_model(problem, wanted, spacing);
  rb_picks picks = rb_new_picks(problem);
  if (!model || !rb_incumbent_begin(model, &on->incumbent)) {
    return false;
  }
  /* Only the real problem can tell whether a cover serves enough. */
  if (rb_is_cover(model)) {
    model->slack = 0;
  }
  model->serves_all = false;
  rb_picks_into(real->problem, model, &real->best.picks, &picks);
  rb_offer_picks(&on->incumbent, model, &picks, NULL);
  double *cost = &on->incumbent.reached.cost;
  *cost = rb_min(*cost, rb_cost_times(&model->travel, real->reached.cost, MODEL_HEADROOM));
  rb_search_begin(&on->incumbent, model, &on->search);
  on->search.picks = picks;
  return rb_ok(model->job) && rb_list_all_rows(&on->search);
}

/* ---- Greedy starts -------------------------------------------------------------------------- */

void rb_shrink_by_models(rb_incumbent *incumbent, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  double spacing = 0;
  bool is_stale = true;
  for (int made = 0; made < MOST_SHRINKING_MODELS && incumbent->reached.cost > 0 && is_stale;
       made++) {
    uint64_t mark = rb_mark(problem->job);
    double before = incumbent->reached.cost;
    model_search on;
    if (begin_on_model(incumbent, problem, (rb_model_wanted){.work = work}, &spacing, &on)) {
      rb_shrink_greedily(&on.search);
      rb_offer_picks(incumbent, on.search.problem, &on.incumbent.best.picks, NULL);
    }
    rb_free_since(problem->job, mark);
    is_stale = incumbent->reached.cost < rb_scaled(incumbent, before, STALE_MODEL_SHARE);
  }
}

/* The problem of the points that the incumbent does not serve. NULL on failure. */
static const rb_problem *among_missed_points(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  const double *costs = rb_costs_of(problem, &incumbent->best, problem->travel.costs);
  uint32_t *points = rb_alloc(problem->job, rb_points_in(problem), sizeof *points);
  size_t count = 0;
  for (uint32_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 1); point++) {
    if (costs[point] > incumbent->reached.cost) {
      points[count++] = point;
    }
  }
  return rb_among_points(problem, points, count, problem->weights);
}

/* Adds centers on a model of only the points that are still missed, which is finer than the last
 * round's. Returns whether that helped. */
static bool top_up_once(rb_incumbent *incumbent, int round, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  const rb_problem *missed = problem;
  if (incumbent->best.picks.count > 0) {
    missed = among_missed_points(incumbent);
  }
  double spacing = 0;
  model_search on;
  if (!missed ||
      !begin_on_model(incumbent, missed, (rb_model_wanted){.work = work}, &spacing, &on)) {
    return false;
  }
  double lacking = missed->total - problem->slack;
  double overshoot = lacking * round / TOP_UP_OVERSHOOT_PART;
  rb_cover_greedily(&on.search, rb_max(problem->slack - overshoot, 0));
  return rb_offer_picks(incumbent, on.search.problem, &on.search.picks, NULL).taken;
}

static bool needs_topping_up(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  return incumbent->reached.missed > problem->slack &&
         incumbent->best.picks.count < problem->limits.most;
}

void rb_top_up(rb_incumbent *incumbent, uint64_t work) {
  rb_job *job = incumbent->problem->job;
  bool helped = true;
  for (int round = 0; round < MOST_TOP_UP_ROUNDS && helped && needs_topping_up(incumbent);
       round++) {
    uint64_t mark = rb_mark(job);
    helped = top_up_once(incumbent, round, work);
    rb_free_since(job, mark);
  }
}

/* ---- Searches ------------------------------------------------------------------------------- */

/* Anneals on a model, and offers the result. */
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

static void descend_after_shake(rb_incumbent *trial, const rb_solution *start, uint64_t work) {
  if (rb_offer(trial, start, NULL).taken) {
    double draw = rb_random_share(&trial->problem->job->random);
    rb_descend_on_smoothed_cover(trial, LEAST_SHAKEN_SOFTNESS + SHAKEN_SOFTNESS_RANGE * draw, work);
  }
}

/* Moves centers off the model's candidate places, to where the real points want them. */
static void mend_anywhere(rb_incumbent *incumbent, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  rb_solution centered =
      rb_centered_on_clusters(problem, &incumbent->best, incumbent->reached.cost);
  rb_offer(incumbent, &centered, NULL);
  double softness = rb_is_cover(problem) ? SOFTNESS_FOR_COVER : SOFTNESS_FOR_RADIUS;
  rb_descend_on_smoothed_cover(incumbent, softness, work / SMOOTHING_PART);
  if (rb_is_worth_shaking(problem)) {
    rb_shake_centers(incumbent, descend_after_shake, rb_deadline_in(problem->job, work));
    rb_descend_on_smoothed_cover(incumbent, SOFTNESS_TO_POLISH, work / POLISHING_PART);
  }
}

/* Tries the sites that the model left out, on ever finer models around the centers. */
static void mend_on_sites(rb_incumbent *incumbent, double *spacing, uint64_t work) {
  uint64_t part = work / MODEL_REFINEMENTS;
  rb_model_wanted wanted = {.around =
                                FIRST_REFINED_SPACINGS * rb_max(*spacing, LEAST_REFINED_SPACING),
                            .work = REFINED_FINENESS * part};
  for (int made = 0; made < MODEL_REFINEMENTS; made++) {
    search_model(incumbent, wanted, spacing, part, true);
    wanted.around /= 2;
  }
}

/* Lowers a radius, or the weight that is missed. */
static void search_and_mend(rb_incumbent *incumbent, double *spacing, uint64_t work,
                            bool stays_near) {
  uint64_t part = work / MODEL_WORK_PARTS;
  uint64_t search_work = part * (MODEL_WORK_PARTS - 1);
  search_model(incumbent, (rb_model_wanted){.work = search_work}, spacing, search_work, stays_near);
  if (incumbent->problem->is_anywhere) {
    mend_anywhere(incumbent, work);
  } else {
    mend_on_sites(incumbent, spacing, part);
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
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  uint64_t work = rb_work_left(job, round.deadline);
  if (rb_objective_of(incumbent) != RB_CENTERS) {
    search_and_mend(incumbent, &search->spacing, work, round.stays_near);
    return;
  }
  uint64_t last_start = round.deadline + work / TRIES_OVERTIME_PART;
  bool tries_again = true;
  for (int tries = 1; tries_again && !rb_is_settled(incumbent) && rb_has_time(job, last_start);
       tries++) {
    double before = rb_value_of(incumbent);
    search_with_fewer(incumbent, &search->spacing, work / TRIES_WITH_FEWER, round.stays_near);
    bool has_gained = rb_value_of(incumbent) < before;
    tries_again = tries < TRIES_WITH_FEWER || (has_gained && before <= MOST_CENTERS_FOR_MORE_TRIES);
  }
}
