#include "solve/methods.h"

#include "anywhere/on_line.h"
#include "anywhere/search/search.h"
#include "cover/by_models.h"
#include "cover/column_generation.h"
#include "cover/model.h"
#include "cover/partial.h"
#include "cover/prune.h"
#include "median/loads/proof.h"
#include "median/loads/steps.h"
#include "median/median.h"
#include "radius/both.h"
#include "radius/episodes.h"
#include "radius/exact.h"
#include "radius/tighten.h"
#include "radius/traversal.h"
#include "radius/unsited.h"
#include "solve/budgets.h"
#include "solve/related.h"
#include "solve/starts.h"

/* ---- Which problems a method is for --------------------------------------------------------- */

static bool has_loads(const rb_problem *problem) {
  return problem->loads != NULL;
}

static bool only_shares_points(const rb_problem *problem) {
  return has_loads(problem) && problem->limits.most == 0;
}

static bool has_nothing_to_place(const rb_problem *problem) {
  return problem->limits.most == 0 && (rb_is_cover(problem) || rb_colors_wanted(problem) == 0);
}

static bool is_median(const rb_problem *problem) {
  return problem->question == RB_MEDIAN;
}

static bool needs_both(const rb_problem *problem) {
  return problem->needs_both;
}

static bool is_partial(const rb_problem *problem) {
  return rb_is_cover(problem) || problem->slack > 0;
}

static bool is_radius_anywhere(const rb_problem *problem) {
  return problem->is_anywhere && !rb_is_cover(problem);
}

static bool is_radius_on_a_line(const rb_problem *problem) {
  return is_radius_anywhere(problem) && problem->travel.space.dims == 1 &&
         problem->fixed.count == 0;
}

static bool is_anywhere(const rb_problem *problem) {
  return problem->is_anywhere;
}

/* A cover that serves everyone, and now seeks fewer centers, no longer does. */
static bool may_miss_points(const rb_incumbent *incumbent) {
  return incumbent->problem->slack > 0 || rb_objective_of(incumbent) == RB_MISSED;
}

static bool may_miss_and_fits_whole(const rb_incumbent *incumbent) {
  return may_miss_points(incumbent) && rb_fits_whole(incumbent->problem, incumbent->reached.cost);
}

/* ---- Steps that only choose between others -------------------------------------------------- */

static void take_the_only_plan(rb_search *search) {
  rb_incumbent *incumbent = search->incumbent;
  if (is_median(search->problem)) {
    rb_offer(incumbent, &incumbent->best, NULL);
    rb_prove_at_least(incumbent, rb_value_of(incumbent));
  }
  incumbent->has_no_better = true;
}

/* A cover has only centers of use, and a radius on sites gains by any that are left over. */
static void tidy_centers(rb_incumbent *incumbent) {
  if (rb_is_cover(incumbent->problem)) {
    rb_drop_needless_centers(incumbent);
  } else if (!incumbent->problem->is_anywhere) {
    rb_use_spare_centers(incumbent);
  }
}

static void prove_among_dense_sites(rb_search *search, rb_round round) {
  /* With fewer rows than this to a center, a proof on sites gives less than one off them. */
  enum { FEWEST_ROWS_EACH = 16 };
  const rb_problem *problem = search->problem;
  uint64_t least_work = (uint64_t)RB_PROOF_WORK_PER_ENTRY * FEWEST_ROWS_EACH * rb_sites_in(problem);
  if (rb_is_cover(problem) && search->incumbent->reached.count > RB_FEW_CENTERS_TO_PROVE) {
    rb_prove_by_column_generation(search, round);
  } else if (!rb_starts_off_sites(problem) || problem->limits.conflicts ||
             rb_work_left(problem->job, round.deadline) > least_work) {
    uint64_t mark = rb_mark(problem->job);
    rb_search seeded;
    if (search->rows.sites.count > 0) {
      rb_prove_on_some_rows(search, round);
    } else if (rb_search_begin(search->incumbent, problem, &seeded)) {
      rb_seed_rows(&seeded, search->incumbent->reached.cost);
      rb_prove_on_some_rows(&seeded, round);
    }
    rb_free_since(problem->job, mark);
  }
}

/* ---- The table ------------------------------------------------------------------------------ */

/* Enough for some bound, and to settle a tiny problem. */
#define FIRST_PROOF 0.02

/* The counts of centers that earn all of a budget. A median settles sooner than a radius or a cover
 * does, and to share points among given centers sooner still. */
enum { CENTERS_FOR_BUDGET = 100, MEDIANS_FOR_BUDGET = 300, SHARERS_FOR_BUDGET = 10000 };

static const rb_method methods[] = {
    {.name = "sharing",
     .is_for = only_shares_points,
     .budget = rb_budget_for_sharing,
     .centers_for_budget = SHARERS_FOR_BUDGET,
     .prepare = rb_prepare_sharing,
     .improve = rb_improve_sharing,
     .prove = rb_prove_with_loads,
     .first_search = 1.0 / 256,
     .first_proof = FIRST_PROOF},
    {.name = "loads",
     .is_for = has_loads,
     .budget = rb_budget_for_loads,
     .start = rb_start_without_loads,
     .improve = rb_improve_with_loads,
     .prove = rb_prove_with_loads,
     .check = rb_require_sites_for_all,
     .first_search = 1.0 / 32,
     .first_proof = FIRST_PROOF},
    {.name = "fixed",
     .is_for = has_nothing_to_place,
     .budget = rb_budget_for_covering,
     .start = take_the_only_plan},
    {.name = "median",
     .is_for = is_median,
     .budget = rb_budget_for_median,
     .centers_for_budget = MEDIANS_FOR_BUDGET,
     .start = rb_start_from_sample,
     .prepare = rb_prepare_median,
     .improve = rb_improve_median,
     .first_search = 1.0 / 16},
    {.name = "both colors",
     .is_for = needs_both,
     .budget = rb_budget_for_both,
     .start = rb_start_both_colors,
     .improve = rb_improve_both_colors,
     .check = rb_require_solution},

    /* Some weight may go unserved, so no few points stand for all. */
    {.name = "whole",
     .is_for = is_partial,
     .suits = may_miss_and_fits_whole,
     .budget = rb_budget_for_covering,
     .centers_for_budget = CENTERS_FOR_BUDGET,
     .start = rb_start_greedily,
     .prepare = rb_prepare_all_rows,
     .improve = rb_anneal_down,
     .prove = rb_prove_on_rows,
     .tidy_up = tidy_centers,
     .first_proof = FIRST_PROOF},
    {.name = "models",
     .is_for = is_partial,
     .suits = may_miss_points,
     .budget = rb_budget_for_covering,
     .centers_for_budget = CENTERS_FOR_BUDGET,
     .start = rb_start_greedily,
     .improve = rb_improve_by_models,
     .prove = rb_prove_by_column_generation,
     .tidy_up = tidy_centers,
     .first_proof = FIRST_PROOF},

    /* Every point must be served. */
    {.name = "line",
     .is_for = is_radius_on_a_line,
     .budget = rb_budget_for_anywhere,
     .start = rb_start_anywhere,
     .improve = rb_improve_on_line},
    {.name = "anywhere",
     .is_for = is_radius_anywhere,
     .budget = rb_budget_for_anywhere,
     .centers_for_budget = CENTERS_FOR_BUDGET,
     .start = rb_start_anywhere,
     .prepare = rb_prepare_anywhere,
     .improve = rb_improve_anywhere,
     .prove = rb_prove_anywhere},
    {.name = "candidates",
     .is_for = is_anywhere,
     .budget = rb_budget_for_covering,
     .centers_for_budget = CENTERS_FOR_BUDGET,
     .start = rb_start_greedily,
     .prepare = rb_prepare_no_rows,
     .improve = rb_improve_on_candidates,
     .prove = rb_prove_by_column_generation,
     .tidy_up = tidy_centers,
     .first_proof = FIRST_PROOF},
    {.name = "episodes",
     .suits = rb_has_dense_sites,
     .budget = rb_budget_for_covering,
     .centers_for_budget = CENTERS_FOR_BUDGET,
     .start = rb_start_farthest_first,
     .prepare = rb_prepare_no_rows,
     .improve = rb_tighten_in_episodes,
     .prove = prove_among_dense_sites,
     .tidy_up = tidy_centers,
     .first_proof = FIRST_PROOF},
    {.name = "rows",
     .budget = rb_budget_for_covering,
     .centers_for_budget = CENTERS_FOR_BUDGET,
     .start = rb_start_farthest_first,
     .prepare = rb_prepare_seed_rows,
     .improve = rb_tighten,
     .prove = rb_prove_on_rows,
     .tidy_up = tidy_centers,
     .first_proof = FIRST_PROOF}};

static bool is_method_for(const rb_method *method, const rb_problem *problem) {
  return !method->is_for || method->is_for(problem);
}

const rb_method *rb_first_method_for(const rb_problem *problem) {
  const rb_method *method = methods;
  while (!is_method_for(method, problem)) {
    method++;
  }
  return method;
}

const rb_method *rb_method_for(const rb_incumbent *incumbent) {
  const rb_method *method = methods;
  while (!is_method_for(method, incumbent->problem) ||
         (method->suits && !method->suits(incumbent))) {
    method++;
  }
  return method;
}
