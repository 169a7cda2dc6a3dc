#include "discrete/anywhere.h"

rb_free_plan rb_new_free_plan(const rb_siting *siting) {
  size_t size = siting->travel.space.coords * sizeof(double);
  double *coords = rb_alloc(siting->job, siting->limits.most + 1, size);
  return (rb_free_plan){coords, rb_new_picks(siting), INFINITY, 0};
}

/* Room for so many points of the call's kind, to be filled in through the returned axes. */
static double **new_point_set(const rb_request *request, size_t count, redblue_points *set) {
  *set = request->problem->points;
  double **axes = rb_alloc(request->job, (size_t)set->dims, sizeof *axes);
  for (int a = 0; a < set->dims && rb_ok(request->job); a++) {
    axes[a] = rb_alloc(request->job, count, sizeof **axes);
  }
  set->count = count;
  set->axes = (const double *const *)axes;
  return rb_ok(request->job) ? axes : NULL;
}

/* That the search finds no plan does not fail the job. */
static void append_planned(const rb_request *request, const redblue_problem *problem,
                           const redblue_options *options, rb_free_plan *found) {
  rb_job *job = request->job;
  redblue_context context = *job->context;
  redblue_plan plan = {0};
  redblue_status status =
      rb_ok(job) ? request->plan_anywhere(&context, problem, options, &plan) : job->status;
  if (status == REDBLUE_NOMEM || status == REDBLUE_CANCELLED) {
    rb_fail(job, status, "%s", context.message);
  }
  size_t dims = (size_t)plan.dims;
  for (size_t c = 0; c < plan.count && !plan.centers[c].fixed; c++) {
    redblue_color color = request->whole->limits.conflicts ? plan.centers[c].color : REDBLUE_RED;
    rb_copy(found->coords + found->picks.count * dims, plan.centers[c].coords, dims);
    found->picks.items[found->picks.count++] = (rb_pick){0, color};
  }
  found->radius = status == REDBLUE_OK ? plan.radius : INFINITY;
  found->lower_bound = plan.lower_bound;
  redblue_plan_free(&context, &plan);
}

rb_free_plan rb_plan_anywhere(const rb_request *request, const rb_siting *siting,
                              const uint32_t *chosen, size_t count, size_t centers, int effort) {
  rb_job *job = siting->job;
  rb_free_plan plan = rb_new_free_plan(siting);
  uint64_t mark = rb_mark(job);
  redblue_problem problem = *request->problem;
  double **axes = chosen || count < problem.points.count
                      ? new_point_set(request, count, &problem.points)
                      : NULL;
  const uint32_t *rows = siting->travel.ends[RB_POINTS].ids;
  for (int a = 0; axes && a < problem.points.dims; a++) {
    for (size_t i = 0; i < count && rb_spend(job, 3); i++) {
      axes[a][i] = request->problem->points.axes[a][rows[chosen ? chosen[i] : i]];
    }
  }
  /* The larger color is used up first, so that there is as little border as can be. */
  const size_t *quota = siting->limits.quota;
  bool blue_first = siting->limits.conflicts ? quota[1] > quota[0] : problem.p == 0;
  size_t first = rb_min_size(centers, rb_max_size(quota[0], quota[1]));
  problem.p = (int)(blue_first ? centers - first : first);
  problem.q = (int)centers - problem.p;
  append_planned(request, &problem, &(redblue_options){effort, true, NULL, request->options->fixed},
                 &plan);
  rb_free_since(job, mark);
  return plan;
}

double rb_bound_of_free_plan(const rb_siting *siting, const rb_free_plan *plan) {
  double gap = rb_gap_of(&siting->travel.space, plan->lower_bound) * (1 - 1e-9);
  return rb_square(rb_max(gap - (rb_on_globe(&siting->travel.space) ? 1e-14 : 0), 0));
}

/* Plans that one center with all the others fixed. */
bool rb_seat_color_anywhere(const rb_request *request, const rb_siting *siting,
                            rb_free_plan *plan) {
  const rb_picks *picks = &plan->picks;
  size_t blues = 0;
  for (size_t i = 0; i < picks->count; i++) {
    blues += picks->items[i].color;
  }
  if (picks->count == 0 || !siting->limits.conflicts || (blues > 0 && blues < picks->count)) {
    return picks->count > 0;
  }
  const redblue_centers *given = request->options->fixed;
  size_t count = picks->count + siting->fixed.count;
  redblue_centers fixed;
  double **axes = new_point_set(request, count, &fixed.places);
  redblue_color *colors = rb_alloc(request->job, count, sizeof *colors);
  size_t dims = (size_t)fixed.places.dims;
  for (size_t c = 0; axes && c < count && rb_spend(request->job, dims); c++) {
    bool is_new = c < picks->count;
    colors[c] = is_new ? (redblue_color)picks->items[c].color : given->colors[c - picks->count];
    for (size_t a = 0; a < dims; a++) {
      axes[a][c] = is_new ? plan->coords[c * dims + a] : given->places.axes[a][c - picks->count];
    }
  }
  fixed.colors = colors;
  redblue_problem problem = *request->problem;
  problem.points.count = 1;
  problem.p = blues > 0;
  problem.q = blues == 0;
  append_planned(request, &problem, &(redblue_options){0, true, NULL, &fixed}, plan);
  return plan->radius < INFINITY;
}
