#include "radius/both.h"

#include "problem/place.h"
#include "radius/interleave.h"
#include "radius/layers.h"
#include "radius/traversal.h"

/* The color that does not decide the radius is not planned again if its cost is above this share of
 * the other's, and the centers stand anywhere. Interleaving has then done what it can. */
#define NEARLY_LEVEL_COLORS 0.95

/* The share of alpha that bounds the radius: half, less more than rounding can add. */
#define HALF_ALPHA_BOUND (0.5 - 1e-12)

static void append_center(const rb_problem *problem, const rb_solution *from, size_t index,
                          redblue_color color, rb_solution *to) {
  size_t width = problem->travel.space.coords;
  uint32_t at = (uint32_t)to->picks.count++;
  to->picks.items[at] = (rb_pick){.site = to->coords ? at : from->picks.items[index].site,
                                  .color = problem->limits.conflicts ? color : REDBLUE_RED};
  if (to->coords) {
    rb_copy(to->coords + at * width, from->coords + index * width, width);
  }
}

/* Appends all of another solution's centers, and gives them a color. */
static void append_as_color(const rb_problem *problem, const rb_solution *from, redblue_color color,
                            rb_solution *to) {
  for (size_t i = 0; i < from->picks.count && rb_ok(problem->job); i++) {
    append_center(problem, from, i, color, to);
  }
}

/* Appends only those that have the given color. */
static void append_those_of_color(const rb_problem *problem, const rb_solution *from,
                                  redblue_color color, rb_solution *to) {
  for (size_t i = 0; i < from->picks.count && rb_ok(problem->job); i++) {
    if (rb_true_color(problem, &from->picks, i) == color) {
      append_center(problem, from, i, color, to);
    }
  }
}

/* Appends one color's centers as if the other had no new ones, and raises the bound. */
static void plan_color_alone(rb_search *search, redblue_color color, int effort, rb_solution *to) {
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  const rb_problem *alone = rb_color_alone(problem, color);
  rb_incumbent found;
  if (alone && problem->wanted[color] == 0) {
    rb_prove_at_least(search->incumbent, rb_measure(alone, &(rb_solution){0}, NULL).cost);
  } else if (rb_ask(search, alone, rb_terms_at(effort), &found)) {
    rb_prove_at_least(search->incumbent, found.bound.cost);
    rb_solution same = rb_solution_of_sibling(problem, found.problem, &found.best);
    append_as_color(problem, &same, color, to);
  }
  rb_free_since(problem->job, mark);
}

/* The result need not keep alpha. If the two colors ask the same, the reds serve as blues too. */
static rb_solution plan_each_alone(rb_search *search, int effort) {
  const rb_problem *problem = search->problem;
  rb_solution apart = rb_new_solution(problem);
  plan_color_alone(search, REDBLUE_RED, effort, &apart);
  if (problem->wanted[REDBLUE_RED] == problem->wanted[REDBLUE_BLUE] && problem->fixed.count == 0) {
    rb_solution reds = apart;
    append_as_color(problem, &reds, REDBLUE_BLUE, &apart);
  } else {
    plan_color_alone(search, REDBLUE_BLUE, effort, &apart);
  }
  return apart;
}

static void search_layers(rb_search *search, int effort) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_terms terms = rb_terms_at(effort);
  terms.known_bound = incumbent->bound.cost;
  rb_incumbent found;
  if (rb_ask(search, rb_in_layers(problem), terms, &found)) {
    rb_solution same = rb_solution_of_sibling(problem, found.problem, &found.best);
    rb_offer(incumbent, &same, NULL);
    rb_prove_at_least(incumbent, found.bound.cost);
  }
  rb_free_since(problem->job, mark);
}

/* Offers one center of each color, wherever they keep alpha. It may find no such place. */
static void seat_both_colors(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  rb_solution seated = rb_new_solution(problem);
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE && rb_ok(problem->job); color++) {
    if (problem->wanted[color] > 0 && !rb_seat_anywhere(problem, color, &seated)) {
      return;
    }
  }
  rb_offer(incumbent, &seated, NULL);
}

/* Keeps the color of the incumbent that decides the radius, and plans the other around it. */
static void plan_backups(rb_search *search, int effort) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  const double *costs = incumbent->reached.color_costs;
  redblue_color color = costs[REDBLUE_BLUE] < costs[REDBLUE_RED] ? REDBLUE_BLUE : REDBLUE_RED;
  uint64_t mark = rb_mark(problem->job);
  rb_solution whole = rb_new_solution(problem);
  const uint32_t *nodes = NULL;
  append_those_of_color(problem, &incumbent->best, !color, &whole);
  const redblue_centers *kept = rb_as_fixed(problem, &whole, RB_EITHER_COLOR, &nodes);
  rb_incumbent found;
  if (kept &&
      rb_ask(search, rb_in_one_color(problem, color, kept, nodes), rb_terms_at(effort), &found)) {
    rb_solution backups = rb_solution_of_sibling(problem, found.problem, &found.best);
    append_as_color(problem, &backups, color, &whole);
    rb_offer(incumbent, &whole, NULL);
  }
  rb_free_since(problem->job, mark);
}

static bool may_gain_by_backups(const rb_incumbent *incumbent) {
  const double *costs = incumbent->reached.color_costs;
  const rb_problem *problem = incumbent->problem;
  bool is_level = problem->is_anywhere &&
                  rb_min(costs[0], costs[1]) > NEARLY_LEVEL_COLORS * incumbent->reached.cost;
  return rb_colors_wanted(problem) == RB_EITHER_COLOR && incumbent->best.picks.count > 0 &&
         !is_level;
}

void rb_improve_both_colors(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t work = rb_work_left(job, round.deadline);
  rb_solution apart = plan_each_alone(search, round.effort);
  if (rb_keeps_alpha(problem, &apart)) {
    rb_offer(incumbent, &apart, NULL);
    rb_free_since(job, mark);
    return;
  }
  if (problem->is_anywhere) {
    rb_interleave(incumbent, &apart, rb_deadline_in(job, work));
  } else {
    search_layers(search, round.effort);
  }
  if (problem->is_anywhere && incumbent->best.picks.count == 0) {
    seat_both_colors(incumbent);
  }
  if (may_gain_by_backups(incumbent) && rb_ok(job)) {
    plan_backups(search, round.effort);
  }
  rb_free_since(job, mark);
}

/* In straight lines the radius is at least half of alpha: the red and the blue that serve a point
 * are alpha apart, unless both may be fixed ones. */
static void prove_by_alpha(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  unsigned fixed_colors = 0;
  for (size_t c = 0; c < problem->fixed.count && rb_spend(problem->job, 1); c++) {
    fixed_colors |= 1U << problem->fixed_centers->colors[c];
  }
  if (!problem->travel.roads && problem->separation.least2 > 0 && fixed_colors != RB_EITHER_COLOR) {
    double half = problem->request->given->alpha * HALF_ALPHA_BOUND;
    rb_prove_at_least(incumbent, rb_cost_of_distance(&problem->travel, half));
  }
}

void rb_start_both_colors(rb_search *search) {
  const rb_problem *problem = search->problem;
  rb_picks pair = rb_new_picks(problem);
  if (!problem->is_anywhere && problem->separation.least2 > 0 && rb_ok(problem->job)) {
    /* Only for its error, if no two sites are alpha apart. */
    rb_seat_first_picks(problem, &pair);
  }
  prove_by_alpha(search->incumbent);
  if (rb_ok(problem->job)) { /* the quickest round that there is */
    rb_improve_both_colors(
        search,
        (rb_round){.deadline = rb_deadline_in(problem->job, 0), .effort = 0, .finishes = true});
  }
}
