#include "anywhere/on_line.h"

#include "anywhere/layout/layout.h"
#include "line/centering.h"
#include "line/coordinates.h"
#include "line/radius.h"
#include "paper/constrained.h"
#include "plan/check.h"
#include "plan/plan.h"

/* As shares of the radius, a round number is a multiple of about 2^-12, and a center moves
 * to one by under about 2^-43. That is some hundreds of roundings, and few centers are so
 * near by chance. */
enum { ROUND_NUMBER_BITS = 12, ROUNDING_ERROR_BITS = 43 };

static bool line_rules(rb_job *job, const redblue_problem *problem, const rb_track *track,
                       rb_rules *rules) {
  double alpha = problem->p > 0 && problem->q > 0 ? problem->alpha : 0;
  *rules = (rb_rules){.quota = {(size_t)problem->p, (size_t)problem->q},
                      .alpha = rb_track_length(track, alpha),
                      .lap = track->lap};
  if (track->lap == 0 || alpha <= track->space.globe_radius * RB_PI) {
    return true;
  }
  return rb_fail(job, REDBLUE_IMPOSSIBLE,
                 "alpha cannot be kept: no two places on the globe are that far apart");
}

/* The least reach for the feet, less what rounding may have added to it in finding them. */
static double proven_reach(const rb_track *track, const rb_feet *feet, double reach2) {
  if (track->aligned) {
    return reach2;
  }
  double reach = sqrt(reach2);
  double farthest = rb_max(-feet->along[0], feet->along[feet->count - 1]);
  return rb_square(rb_max(reach - rb_track_blur(track, farthest + reach), 0));
}

/* The search ends a rounding error from the optimum, and so do the centers that it pins down. Where
 * that leaves one beside a round number, the round number is the answer. */
static void round_stands(rb_lineup *lineup, double reach2) {
  int exponent = 0;
  (void)frexp(sqrt(reach2), &exponent);
  for (size_t c = 0; c < lineup->count && reach2 > 0; c++) {
    double *along = &lineup->stands[c].along;
    double excess = remainder(*along, ldexp(1, exponent - ROUND_NUMBER_BITS));
    if (fabs(excess) < ldexp(1, exponent - ROUNDING_ERROR_BITS)) {
      *along -= excess;
    }
  }
}

/* Writes the centers' coordinates and the lower bound. */
static bool solve_on_track(rb_job *job, const redblue_problem *problem, const rb_track *track,
                           redblue_plan *plan) {
  uint64_t mark = rb_mark(job);
  rb_rules rules;
  rb_lineup lineup;
  rb_feet feet;
  double reach2 = 0;
  if (!line_rules(job, problem, track, &rules) || !rb_lineup_begin(job, rules, &lineup) ||
      !rb_feet_of(job, track, &problem->points, &feet)) {
    return false;
  }
  bool is_solved = false;
  if (problem->method == REDBLUE_PAPER) {
    is_solved = rb_paper_line(job, &feet, &lineup, &reach2);
  } else {
    is_solved = rb_least_reach(job, track, &feet, &lineup, &reach2);
  }
  if (!is_solved) {
    return false;
  }
  double proven2 = proven_reach(track, &feet, reach2);
  plan->lower_bound = rb_track_distance(track, proven2);
  if (track->lap == 0) {
    round_stands(&lineup, reach2);
  }
  if (rb_center_lineup(job, track, &feet, &lineup)) {
    rb_write_coordinates(job, track, problem, proven2 == 0 && !track->aligned, &lineup, plan);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}

bool rb_solve_on_line(rb_job *job, const redblue_problem *problem, const double *line,
                      redblue_plan *plan) {
  *plan = (redblue_plan){0};
  double largest = 0;
  rb_track track;
  if (!rb_check_problem(job, problem, false, &largest) || problem->points.count == 0 ||
      !rb_track_through(job, &problem->points, line, largest, &track)) {
    return rb_ok(job);
  }
  if (problem->method == REDBLUE_PAPER && !rb_paper_line_fits(job, problem)) {
    return rb_ok(job);
  }
  if (rb_plan_begin(job, problem, NULL, plan) && solve_on_track(job, problem, &track, plan)) {
    rb_plan_measure(job, &track.space, problem, plan);
  }
  return rb_ok(job);
}

void rb_improve_on_line(rb_search *search, rb_round round) {
  if (round.effort != 1) {
    return; /* effort 1 finds the optimum, which leaves nothing for the others */
  }
  const rb_problem *problem = search->problem;
  const rb_tree *tree = &problem->travel.ends[RB_POINTS].tree;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  double *coords = rb_alloc(job, tree->count, sizeof *coords);
  rb_anywhere anywhere;
  if (!coords || !rb_anywhere_begin(search->incumbent, &anywhere)) {
    return;
  }
  for (size_t point = 0; point < tree->count && rb_spend(job, 2); point++) {
    rb_coords_of(anywhere.space, &tree->axes[0][point], &coords[point]);
  }
  redblue_problem on_line = {
      .points = {.count = tree->count, .dims = 1, .axes = (const double *[]){coords}},
      .p = (int)rb_quota(&anywhere, REDBLUE_RED),
      .q = (int)rb_quota(&anywhere, REDBLUE_BLUE),
      .alpha = problem->separation.alpha};
  redblue_plan plan;
  double *layout = rb_layout_new(&anywhere, NULL);
  if (layout && rb_solve_on_line(job, &on_line, NULL, &plan)) {
    for (size_t slot = 0; slot < plan.count; slot++) {
      rb_position_of(anywhere.space, plan.centers[slot].coords, &layout[slot]);
    }
    rb_offer_layout(&anywhere, layout, INFINITY);
    rb_prove_radius(&anywhere, plan.lower_bound);
  }
  rb_free_since(job, mark);
}
