#include "solve/both.h"

#include "improve/interleave.h"
#include "improve/traversal.h"
#include "problem/layers.h"
#include "problem/off_sites.h"
#include "solve/routes.h"
#include "solve/solve.h"

/* Appends those of another solution's centers that have a color. */
static void append_color(const rb_problem *problem, const rb_solution *from, redblue_color color,
                         bool takes_all, rb_solution *to) {
  size_t width = problem->travel.space.coords;
  for (size_t i = 0; i < from->picks.count && rb_ok(problem->job); i++) {
    uint32_t at = (uint32_t)to->picks.count;
    if (takes_all || rb_true_color(problem, &from->picks, i) == color) {
      to->picks.items[to->picks.count++] =
          (rb_pick){to->coords ? at : from->picks.items[i].site,
                    problem->limits.conflicts ? color : REDBLUE_RED};
      if (to->coords) {
        rb_copy(to->coords + at * width, from->coords + i * width, width);
      }
    }
  }
}

/* Appends one color's centers as if the other had no new ones, and raises the bound. */
static void plan_color_alone(rb_incumbent *incumbent, redblue_color color, int effort,
                             rb_solution *to) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  const rb_problem *alone = rb_color_alone(problem, color);
  rb_incumbent found;
  if (alone && problem->wanted[color] == 0) {
    rb_prove_at_least(incumbent, rb_measure(alone, &(rb_solution){0}, NULL).cost);
  } else if (alone && problem->is_anywhere) {
    rb_off_sites plan =
        rb_plan_off_sites(alone, NULL, rb_points_in(alone), alone->limits.most, effort);
    rb_prove_at_least(incumbent, plan.bound);
    append_color(problem, &plan.solution, color, true, to);
  } else if (alone && rb_solve(alone, effort, &found)) {
    rb_prove_at_least(incumbent, found.bound.cost);
    rb_solution plan = rb_solution_of(problem, found.problem, &found.best.picks);
    append_color(problem, &plan, color, true, to);
  }
  rb_free_since(problem->job, mark);
}

static rb_solution plan_each_alone(rb_incumbent *incumbent, int effort) {
  const rb_problem *problem = incumbent->problem;
  rb_solution apart = rb_new_solution(problem);
  plan_color_alone(incumbent, REDBLUE_RED, effort, &apart);
  if (problem->wanted[0] == problem->wanted[1] && problem->fixed.count == 0) {
    rb_solution reds = apart;
    append_color(problem, &reds, REDBLUE_BLUE, true, &apart);
  } else {
    plan_color_alone(incumbent, REDBLUE_BLUE, effort, &apart);
  }
  return apart;
}

static void search_layers(rb_incumbent *incumbent, int effort) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  const rb_problem *layers = rb_in_layers(problem);
  rb_incumbent found;
  if (layers && rb_solve_from(layers, incumbent->bound.cost, effort, &found)) {
    rb_offer_picks(incumbent, found.problem, &found.best.picks, NULL);
    rb_prove_at_least(incumbent, found.bound.cost);
  }
  rb_free_since(problem->job, mark);
}

/* Some plan, or else the reason why there is none: one center of each color, wherever they keep
 * alpha. */
static void seat_both_colors(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  rb_solution seated = rb_new_solution(problem);
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE && rb_ok(problem->job); color++) {
    if (problem->wanted[color] > 0 && !rb_seat_off_sites(problem, color, &seated)) {
      return;
    }
  }
  rb_offer(incumbent, &seated, NULL);
}

static void solve_at_effort(rb_incumbent *incumbent, int effort, uint64_t work);

/* Keeps one color of a solution, and plans the other around it. */
static void plan_backups(rb_incumbent *incumbent, const rb_solution *solution, redblue_color color,
                         int effort, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_solution whole = rb_new_solution(problem);
  const uint32_t *nodes = NULL;
  append_color(problem, solution, !color, false, &whole);
  const redblue_centers *kept = rb_as_fixed(problem, &whole, RB_EITHER_COLOR, &nodes);
  const rb_problem *around = kept ? rb_in_one_color(problem, color, kept, nodes) : NULL;
  rb_incumbent backups;
  if (around && rb_incumbent_begin(around, &backups)) {
    solve_at_effort(&backups, effort, work);
    rb_solution found =
        problem->is_anywhere ? backups.best : rb_solution_of(problem, around, &backups.best.picks);
    append_color(problem, &found, color, true, &whole);
  }
  if (rb_forgive(problem->job)) {
    rb_offer(incumbent, &whole, NULL);
  }
  rb_free_since(problem->job, mark);
}

static void solve_at_effort(rb_incumbent *incumbent, int effort, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_solution apart = plan_each_alone(incumbent, effort);
  if (rb_keeps_alpha(problem, &apart)) {
    rb_offer(incumbent, &apart, NULL);
    rb_free_since(job, mark);
    return;
  }
  if (problem->is_anywhere) {
    rb_interleave(incumbent, &apart, rb_deadline_in(job, work));
  } else {
    search_layers(incumbent, effort);
  }
  if (problem->is_anywhere && incumbent->best.picks.count == 0) {
    seat_both_colors(incumbent);
  }
  const double *costs = incumbent->reached.color_costs;
  /* Interleaving has done what it can for a color that is nearly as far as the other. */
  bool are_level =
      problem->is_anywhere && rb_min(costs[0], costs[1]) > 0.95 * incumbent->reached.cost;
  if (rb_colors_wanted(problem) == RB_EITHER_COLOR && !are_level &&
      incumbent->best.picks.count > 0 && rb_ok(job)) {
    plan_backups(incumbent, &incumbent->best, costs[REDBLUE_BLUE] < costs[REDBLUE_RED], effort,
                 work / 4);
  }
  rb_free_since(job, mark);
}

/* The red and the blue that serve a point are alpha apart, unless both may be fixed ones. */
static void prove_by_alpha(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  unsigned fixed_colors = 0;
  for (size_t c = 0; c < problem->fixed.count && rb_spend(problem->job, 1); c++) {
    fixed_colors |= 1U << problem->fixed_centers->colors[c];
  }
  if (!problem->travel.roads && problem->apart2 > 0 && fixed_colors != RB_EITHER_COLOR) {
    rb_prove_at_least(
        incumbent,
        rb_cost_of_distance(&problem->travel, problem->request->given->alpha * (0.5 - 1e-12)));
  }
}

bool rb_solve_for_both(const rb_problem *problem, int effort, rb_incumbent *incumbent) {
  rb_job *job = problem->job;
  if (!rb_incumbent_begin(problem, incumbent) || problem->limits.most == 0) {
    return rb_ok(job);
  }
  rb_picks pair = rb_new_picks(problem);
  if (!problem->is_anywhere && problem->apart2 > 0 && rb_ok(job)) {
    rb_seat_first_picks(problem, &pair); /* or else no plan is possible */
  }
  prove_by_alpha(incumbent);
  /* Every effort is run in turn, so that a higher one can only be better. */
  for (int level = 0; level <= effort && rb_ok(job); level++) {
    solve_at_effort(incumbent, level, level > 0 ? rb_base_work(incumbent) << (level - 1) >> 2 : 0);
  }
  return incumbent->best.picks.count > 0
             ? rb_ok(job)
             : rb_fail(job, REDBLUE_NOT_FOUND, "no plan was found: alpha is too large to keep");
}
