#include "solve/related.h"

#include "median/loads/steps.h"
#include "median/weiszfeld.h"
#include "radius/parking.h"

#include <float.h>

/* As radii go. A restriction is not asked, or is given up, once it is proven to gain no more than
 * this. */
#define CLOSE_ENOUGH 1.004

/* A cover that misses more than this share of the weight is far from serving everyone. */
#define NEARLY_ALL 0.03

/* In the plane, a search ends at about 0.73 of the radius of the farthest-point traversal. */
#define USUAL_HOPE 0.62

/* Limits on the loads that raise the sum by more than this factor are not kept by the best plan
 * that ignores them. For few points that plan is too quickly found to guess about. */
#define BINDING_LOADS 1.08
enum { MOST_POINTS_ALWAYS_ASKED = 1000 };

/* Parts of the budget: to find a parking site, and to draw a median's centers into reach. */
enum { PARKING_PART = 20, INTO_REACH_PART = 16 };

/* Solves a sibling and offers its solution. That it has none is no failure. */
static rb_outcome ask_and_offer(rb_search *search, const rb_problem *sibling, rb_terms terms,
                                rb_incumbent *found) {
  if (!rb_ask(search, sibling, terms, found)) {
    return (rb_outcome){.reached.missed = INFINITY};
  }
  rb_solution same = rb_solution_of_sibling(search->problem, found->problem, &found->best);
  return rb_offer(search->incumbent, &same, NULL);
}

static bool is_median_without_loads(const rb_problem *problem) {
  return problem->question == RB_MEDIAN && !problem->loads;
}

/* ---- Relaxations ---------------------------------------------------------------------------- */

/* The median with no reach. Its bound is only for plans that serve everyone. */
static bool ask_without_reach(rb_search *search, int effort) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  if (!is_median_without_loads(problem) || problem->reach == DBL_MAX ||
      incumbent->bound.missed > 0 || !incumbent->terms.asks_siblings) {
    return false;
  }
  rb_incumbent found;
  rb_outcome outcome = ask_and_offer(search, rb_problem_for(problem->request, RB_MEDIAN),
                                     rb_terms_at(effort), &found);
  if (isinf(outcome.reached.missed)) {
    return false;
  }
  rb_prove_at_least(incumbent, found.bound.cost);
  if (outcome.reached.missed > 0 && problem->is_anywhere) {
    rb_move_to_medians(incumbent, &found.best,
                       rb_deadline_in(problem->job, search->budget / INTO_REACH_PART));
  }
  return outcome.reached.missed == 0;
}

/* Fails the job if there is no solution even so. */
static bool solve_without_loads(const rb_search *search, int effort, rb_incumbent *found) {
  rb_problem *unlimited = rb_problem_for(search->problem->request, RB_MEDIAN);
  if (!unlimited) {
    return false;
  }
  unlimited->reach = search->problem->reach;
  rb_terms terms = rb_terms_at(effort);
  terms.asks_siblings = true;
  terms.depth = search->incumbent->terms.depth + 1;
  return search->solve(unlimited, terms, found);
}

/* Returns whether the solution keeps the limits as it is. */
static bool offer_unlimited(rb_search *search, const rb_incumbent *found) {
  rb_solution same = rb_solution_of_sibling(search->problem, found->problem, &found->best);
  rb_prove_at_least(search->incumbent, found->bound.cost);
  return rb_offer_with_loads(search->incumbent, &same, 0);
}

void rb_start_without_loads(rb_search *search) {
  uint64_t mark = rb_mark(search->problem->job);
  rb_incumbent found;
  if (solve_without_loads(search, 0, &found)) {
    offer_unlimited(search, &found);
  }
  rb_free_since(search->problem->job, mark);
}

/* A limit that the plan without limits keeps must cost nothing. A quick plan first shows whether
 * that may be so. */
static bool ask_without_loads(rb_search *search, int effort) {
  const rb_problem *problem = search->problem;
  rb_goal reached = search->incumbent->reached;
  rb_incumbent found;
  if (!problem->loads || problem->limits.most == 0 || effort == 0 ||
      !solve_without_loads(search, 0, &found)) {
    return false;
  }
  bool binds = reached.missed > found.reached.missed + NEARLY_ALL * problem->total ||
               (reached.missed == 0 && found.reached.missed == 0 &&
                reached.cost > BINDING_LOADS * found.reached.cost);
  bool is_worth_asking = !binds || rb_points_in(problem) <= MOST_POINTS_ALWAYS_ASKED;
  return is_worth_asking && solve_without_loads(search, effort, &found) &&
         offer_unlimited(search, &found);
}

bool rb_ask_relaxations(rb_search *search, int effort) {
  uint64_t mark = rb_mark(search->problem->job);
  bool is_answered = ask_without_reach(search, effort) || ask_without_loads(search, effort);
  rb_free_since(search->problem->job, mark);
  return is_answered;
}

/* ---- Restrictions --------------------------------------------------------------------------- */

/* Each returns whether it has improved the incumbent. */
typedef bool restriction(rb_search *search, int effort);

static bool may_gain_much(const rb_incumbent *incumbent) {
  return rb_value_of(incumbent) > rb_scaled(incumbent, rb_bound_of(incumbent), CLOSE_ENOUGH);
}

/* For a restriction with the same objective, which is of use only if it does better. */
static rb_terms terms_to_beat(const rb_incumbent *incumbent, int effort) {
  rb_terms terms = rb_terms_at(effort);
  if (rb_objective_of(incumbent) != RB_MISSED) {
    terms.cutoff = rb_scaled(incumbent, rb_value_of(incumbent), 1 / CLOSE_ENOUGH);
  }
  return terms;
}

/* The same question with nobody left out. */
static bool ask_with_everyone(rb_search *search, int effort) {
  const rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  bool is_of_use = problem->slack > 0;
  if (rb_objective_of(incumbent) == RB_MISSED) {
    is_of_use = incumbent->bound.missed == 0 &&
                incumbent->reached.missed <= problem->slack + NEARLY_ALL * problem->total;
  }
  rb_problem *everyone = is_of_use && may_gain_much(incumbent) ? rb_copy_problem(problem) : NULL;
  if (!everyone) {
    return false;
  }
  everyone->slack = 0;
  everyone->serves_all = true;
  rb_incumbent found;
  return ask_and_offer(search, everyone, terms_to_beat(incumbent, effort), &found).taken;
}

/* The larger color does all the serving, around the other's one center. */
static bool ask_with_color_parked(rb_search *search, rb_terms terms) {
  const rb_problem *problem = search->problem;
  redblue_color serving = rb_larger_color(problem);
  rb_pick parked = {.site =
                        rb_find_parking(search->incumbent, !serving, search->budget / PARKING_PART),
                    .color = !serving};
  if (parked.site == RB_NONE) {
    return false;
  }
  const uint32_t *nodes = NULL;
  const redblue_centers *fixed = rb_as_fixed(
      problem, &(rb_solution){.picks = {.count = 1, .items = &parked}}, RB_EITHER_COLOR, &nodes);
  rb_incumbent found;
  if (!fixed || !rb_ask(search, rb_in_one_color(problem, serving, fixed, nodes), terms, &found)) {
    return false;
  }
  rb_solution whole = rb_solution_of_sibling(problem, found.problem, &found.best);
  if (rb_ok(problem->job)) {
    whole.picks.items[whole.picks.count++] = parked;
  }
  return rb_offer(search->incumbent, &whole, NULL).taken;
}

/* The larger color does all the serving. The search for centers anywhere that serve everyone tries
 * that by itself. */
static bool ask_with_one_color(rb_search *search, int effort) {
  const rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  bool is_radius = problem->question == RB_LEAST_RADIUS;
  if (problem->question == RB_MEDIAN || problem->needs_both || problem->layer_height > 0 ||
      (is_radius && problem->is_anywhere && problem->slack == 0) ||
      !rb_alpha_binds_hard(incumbent) || !may_gain_much(incumbent)) {
    return false;
  }
  rb_terms terms = terms_to_beat(incumbent, effort);
  terms.hope = is_radius ? USUAL_HOPE : 0;
  if (problem->limits.needs_each_color) {
    return ask_with_color_parked(search, terms);
  }
  rb_incumbent found;
  return ask_and_offer(search, rb_in_one_color(problem, rb_larger_color(problem), NULL, NULL),
                       terms, &found)
      .taken;
}

static bool may_serve_enough(const rb_incumbent *incumbent) {
  double slack = incumbent->problem->slack;
  return incumbent->reached.missed > slack && incumbent->bound.missed <= slack;
}

/* For a cover or a median that serves too little: the very plan that redblue_approx finds, in case
 * that is within the reach. */
static bool ask_for_least_radius(rb_search *search, int effort) {
  const rb_problem *problem = search->problem;
  if (!(rb_is_cover(problem) || is_median_without_loads(problem)) ||
      !search->incumbent->terms.asks_siblings || !may_serve_enough(search->incumbent)) {
    return false;
  }
  rb_terms terms = rb_terms_at(effort);
  terms.enough = (rb_goal){.cost = problem->reach, .missed = INFINITY, .count = INFINITY};
  terms.cutoff = nextafter(problem->reach, INFINITY);
  rb_incumbent found;
  return ask_and_offer(search, rb_problem_for(problem->request, RB_LEAST_RADIUS), terms, &found)
      .taken;
}

/* For a median that misses some weight: serving the most is a cover's business. That also bounds
 * what any median misses. */
static bool ask_for_cover(rb_search *search, int effort) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  rb_problem *whole =
      is_median_without_loads(problem) && incumbent->reached.missed > incumbent->bound.missed
          ? rb_copy_problem(problem)
          : NULL;
  if (!whole) {
    return false;
  }
  whole->question = RB_COVER;
  whole->limits.needs_each_color = false;
  double unreachable = 0;
  const rb_problem *cover = rb_points_to_cover(whole, &unreachable);
  rb_terms terms = rb_terms_at(effort);
  terms.enough = (rb_goal){.cost = INFINITY, .missed = 0, .count = INFINITY};
  rb_incumbent found = {.bound.missed = 0};
  bool is_better =
      unreachable < incumbent->reached.missed && ask_and_offer(search, cover, terms, &found).taken;
  incumbent->bound.missed = rb_max(incumbent->bound.missed, unreachable + found.bound.missed);
  return is_better;
}

bool rb_ask_restrictions(rb_search *search, int effort) {
  static restriction *const restrictions[] = {ask_with_everyone, ask_with_one_color,
                                              ask_for_least_radius, ask_for_cover};
  rb_job *job = search->problem->job;
  bool has_improved = false;
  for (size_t i = 0; i < sizeof restrictions / sizeof *restrictions && rb_ok(job); i++) {
    uint64_t mark = rb_mark(job);
    has_improved |= restrictions[i](search, effort);
    rb_free_since(job, mark);
  }
  return has_improved;
}
