#include "check.h"
#include "survey.h"

static bool assign_points(rb_job *job, const redblue_points *points, const redblue_points *centers,
                          uint32_t *nearest, double *distance) {
  double largest = 0;
  if (!rb_check_points(job, "points", points, points, &largest) ||
      !rb_check_points(job, "centers", centers, points, &largest) || points->count == 0) {
    return rb_ok(job);
  }
  if (centers->count == 0) {
    return rb_fail(job, REDBLUE_INVALID, "centers has no rows, so no point has a nearest one");
  }
  rb_space space = rb_space_of(points, largest);
  const double *positions = rb_positions_of(job, &space, centers);
  rb_tree tree;
  if (!rb_tree_build(job, &space, points, true, &tree) ||
      !rb_survey_each(job, &tree, positions, centers->count, nearest, distance)) {
    return false;
  }
  for (size_t i = 0; i < points->count && rb_spend(job, 8); i++) {
    distance[i] = rb_distance_of(&space, distance[i]);
  }
  return rb_ok(job);
}

redblue_status redblue_assign(redblue_context *context, const redblue_points *points,
                              const redblue_points *centers, uint32_t *nearest, double *distance) {
  rb_job job = rb_job_begin(context);
  assign_points(&job, points, centers, nearest, distance);
  return rb_job_end(&job);
}
