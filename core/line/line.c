/* redblue_line: the points become feet on a track, a search finds the least radius that has a plan,
 * and that plan is settled, written out and measured. docs/line.md gives the reasoning. */
#include "check.h"
#include "coordinates.h"
#include "paper/paper.h"
#include "plan.h"
#include "radius.h"
#include "settle.h"

enum { LINE_SLICE = 1 << 16, LINE_SLICE_PER_CENTER = 512 }; /* points measured at a time */

static bool line_rules(rb_job *job, const redblue_problem *problem, const rb_track *track,
                       rb_rules *rules) {
  double alpha = problem->p > 0 && problem->q > 0 ? problem->alpha : 0;
  *rules = (rb_rules){
      {(size_t)problem->p, (size_t)problem->q}, rb_track_length(track, alpha), track->lap};
  return track->lap == 0 || alpha <= track->space.globe_radius * RB_PI ||
         rb_fail(job, REDBLUE_IMPOSSIBLE,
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
    double excess = remainder(*along, ldexp(1, exponent - 12));
    *along -= fabs(excess) < ldexp(1, exponent - 43) ? excess : 0;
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
      !rb_feet_of(job, track, &problem->points, &feet) ||
      !(problem->method == REDBLUE_PAPER ? rb_paper_line(job, &feet, &lineup, &reach2)
                                         : rb_least_reach(job, track, &feet, &lineup, &reach2))) {
    return false;
  }
  double proven2 = proven_reach(track, &feet, reach2);
  plan->lower_bound = rb_track_distance(track, proven2);
  if (track->lap == 0) {
    round_stands(&lineup, reach2);
  }
  if (rb_settle(job, track, &feet, &lineup)) {
    rb_write_coordinates(job, track, problem, proven2 == 0 && !track->aligned, &lineup, plan);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}

/* Measures the plan on a slice of the points at a time. Nothing else here needs their tree, and
 * small trees stay in the cache and share one piece of memory. */
static void measure_by_slices(rb_job *job, const rb_space *space, const redblue_problem *problem,
                              redblue_plan *plan) {
  const redblue_points *points = &problem->points;
  size_t step = rb_max_size(LINE_SLICE, LINE_SLICE_PER_CENTER * plan->count);
  const double **axes = rb_alloc(job, space->coords, sizeof *axes);
  redblue_plan part = *plan;
  part.centers = rb_alloc(job, plan->count, sizeof *part.centers);
  for (size_t first = 0; first < points->count && rb_ok(job); first += step) {
    uint64_t mark = rb_mark(job);
    redblue_points slice = {rb_min_size(step, points->count - first), points->dims, axes,
                            points->globe_radius};
    for (size_t a = 0; a < space->coords; a++) {
      axes[a] = points->axes[a] + first;
    }
    memcpy(part.centers, plan->centers, plan->count * sizeof *part.centers);
    rb_tree tree;
    if (rb_tree_build(job, space, &slice, false, &tree) &&
        rb_plan_measure(job, &tree, problem->alpha, &part)) {
      for (size_t c = 0; c < plan->count; c++) {
        plan->centers[c].served += part.centers[c].served;
        plan->centers[c].reach = rb_max(plan->centers[c].reach, part.centers[c].reach);
      }
      plan->radius = rb_max(plan->radius, part.radius);
    }
    rb_free_since(job, mark);
  }
  plan->separation = part.separation;
  plan->lower_bound = rb_min(plan->lower_bound, plan->radius);
}

redblue_status redblue_line(redblue_context *context, const redblue_problem *problem,
                            const double *line, redblue_plan *plan) {
  rb_job job = rb_job_begin(context);
  *plan = (redblue_plan){0};
  double largest = 0;
  rb_track track;
  if (rb_check_problem(&job, problem, false, &largest) && problem->points.count > 0 &&
      rb_track_through(&job, &problem->points, line, largest, &track) &&
      (problem->method != REDBLUE_PAPER || rb_paper_line_fits(&job, problem)) &&
      rb_plan_begin(&job, problem, NULL, plan) && solve_on_track(&job, problem, &track, plan)) {
    measure_by_slices(&job, &track.space, problem, plan);
  }
  return rb_plan_end(&job, plan);
}
