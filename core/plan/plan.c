#include "plan/plan.h"

#include "base/assert.h"

#include <float.h>

/* Rounding moves a distance by a share of the numbers that it comes from: the coordinates, the
 * radius and alpha. On the globe a distance near an antipode keeps only half its digits. */
#define ROUNDING_SHARE 1e-13
#define ANTIPODE_SHARE 1e-7

bool rb_plan_begin(rb_job *job, const redblue_problem *problem, const redblue_centers *fixed,
                   redblue_plan *plan) {
  size_t placed = (size_t)problem->p + (size_t)problem->q;
  size_t count = placed + (fixed ? fixed->places.count : 0);
  size_t dims = (size_t)problem->points.dims;
  /* One block: the centers, then all their coordinates. */
  redblue_center *centers = rb_alloc_zeros(job, count, sizeof *centers + dims * sizeof(double));
  if (!centers) {
    return false;
  }
  *plan = (redblue_plan){.count = count, .dims = problem->points.dims, .centers = centers};
  double *coords = (double *)(void *)(centers + count);
  for (size_t c = 0; c < count && rb_spend(job, 8 + dims); c++) {
    redblue_center *center = &centers[c];
    center->coords = coords + c * dims;
    center->color = c < (size_t)problem->p ? REDBLUE_RED : REDBLUE_BLUE;
    center->site = REDBLUE_NO_SITE;
    if (fixed && c >= placed) {
      center->fixed = true;
      center->site = c - placed;
      center->color = fixed->colors[center->site];
      rb_coords_at(&fixed->places, center->site, center->coords);
    }
  }
  return rb_ok(job);
}

/* The centers of one color as a point set, with the index in the plan of each. */
typedef struct color_group {
  redblue_points points;
  size_t *members;
} color_group;

static color_group gather_color(rb_job *job, const rb_space *space, const redblue_plan *plan,
                                redblue_color color, double *largest) {
  size_t *members = rb_alloc(job, plan->count, sizeof *members);
  size_t count = 0;
  for (size_t c = 0; c < plan->count && rb_spend(job, 2); c++) {
    if (plan->centers[c].color == color) {
      members[count++] = c;
    }
  }
  const double **axes = rb_alloc(job, space->coords, sizeof *axes);
  for (size_t a = 0; a < space->coords && rb_ok(job); a++) {
    double *values = rb_alloc(job, count, sizeof *values);
    for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
      values[i] = plan->centers[members[i]].coords[a];
      *largest = rb_max(*largest, fabs(values[i]));
    }
    axes[a] = values;
  }
  redblue_points points = {
      .count = count, .dims = plan->dims, .axes = axes, .globe_radius = space->globe_radius};
  return (color_group){.points = points, .members = members};
}

double rb_plan_separation(rb_job *job, const rb_space *space, const redblue_plan *plan,
                          size_t *pair) {
  uint64_t mark = rb_mark(job);
  double largest = 0;
  color_group reds = gather_color(job, space, plan, REDBLUE_RED, &largest);
  color_group blues = gather_color(job, space, plan, REDBLUE_BLUE, &largest);
  /* Idle centers may stand far outside the points, so the centers get a scale of their own. */
  rb_space own = rb_space_of(&reds.points, largest);
  const double *positions = rb_positions_of(job, &own, &blues.points);
  uint32_t *nearest = rb_alloc(job, reds.points.count, sizeof *nearest);
  double *gap2 = rb_alloc(job, reds.points.count, sizeof *gap2);
  double separation = INFINITY;
  rb_tree tree;
  if (reds.points.count > 0 && blues.points.count > 0 &&
      rb_tree_build(job, &own, &reds.points, true, &tree) &&
      rb_survey_each(job, &tree, positions, blues.points.count, nearest, gap2)) {
    size_t closest = 0;
    for (size_t i = 1; i < reds.points.count; i++) {
      closest = gap2[i] < gap2[closest] ? i : closest;
    }
    size_t red = reds.members[closest];
    size_t blue = blues.members[nearest[closest]];
    separation = rb_distance(space, plan->centers[red].coords, plan->centers[blue].coords);
    if (pair) {
      pair[0] = red;
      pair[1] = blue;
    }
  }
  rb_free_since(job, mark);
  return separation;
}

void rb_add_service(const rb_space *space, rb_service service, size_t index, redblue_plan *plan) {
  redblue_center *center = &plan->centers[index];
  center->served += service.served;
  center->reach = rb_max(center->reach, rb_distance_of(space, service.reach2));
  plan->radius = rb_max(plan->radius, center->reach);
}

static void survey_by_slices(rb_job *job, const rb_space *space, const redblue_points *points,
                             redblue_plan *plan) {
  double *positions = rb_alloc(job, plan->count, space->dims * sizeof *positions);
  rb_service *services = rb_alloc(job, plan->count, sizeof *services);
  for (size_t c = 0; c < plan->count && rb_spend(job, 16 * space->dims); c++) {
    rb_position_of(space, plan->centers[c].coords, positions + c * space->dims);
  }
  rb_slice slice = {.first = 0};
  while (rb_next_slice(job, space, points, plan->count, false, &slice)) {
    rb_survey(job, &slice.tree, positions, plan->count, -1, services);
    for (size_t c = 0; c < plan->count && rb_spend(job, 16); c++) {
      rb_add_service(space, services[c], c, plan);
    }
  }
}

/* How far rounding can have moved a plan's radius. */
static double rounding_of_radius(const redblue_problem *problem, double radius,
                                 const redblue_plan *plan) {
  double length = radius + problem->alpha;
  if (problem->points.globe_radius > 0) {
    return ROUNDING_SHARE * problem->points.globe_radius + ANTIPODE_SHARE * length;
  }
  double largest = 0;
  for (size_t c = 0; c < plan->count; c++) {
    for (int a = 0; a < plan->dims; a++) {
      largest = rb_max(largest, fabs(plan->centers[c].coords[a]));
    }
  }
  return ROUNDING_SHARE * (largest + length) + DBL_MIN;
}

void rb_plan_clamp_bound(const redblue_problem *problem, double radius, redblue_plan *plan) {
  if (plan->lower_bound > radius &&
      plan->lower_bound - radius <= rounding_of_radius(problem, radius, plan)) {
    plan->lower_bound = radius;
  }
  RB_ASSERT(plan->lower_bound <= radius);
}

bool rb_plan_measure(rb_job *job, const rb_space *space, const redblue_problem *problem,
                     redblue_plan *plan) {
  survey_by_slices(job, space, &problem->points, plan);
  plan->separation = rb_plan_separation(job, space, plan, NULL);
  if (rb_ok(job) && plan->separation >= problem->alpha) {
    rb_plan_clamp_bound(problem, plan->radius, plan);
  }
  return rb_ok(job);
}

redblue_status rb_plan_end(rb_job *job, redblue_plan *plan) {
  if (!rb_ok(job)) {
    *plan = (redblue_plan){0};
  }
  rb_keep(job, plan->centers);
  return rb_job_end(job);
}

void redblue_plan_free(const redblue_context *context, redblue_plan *plan) {
  rb_free_kept(context, plan->centers);
  *plan = (redblue_plan){0};
}
