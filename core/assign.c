/* redblue_assign. The work is in plan/assign.c, which redblue_draw uses as well. */
#include "plan/assign.h"

redblue_status redblue_assign(redblue_context *context, const redblue_points *points,
                              const redblue_points *centers, uint32_t *nearest, double *distance) {
  rb_job job = rb_job_begin(context);
  rb_assign(&job, points, centers, nearest, distance);
  return rb_job_end(&job);
}

redblue_status redblue_assign_by_network(redblue_context *context, const redblue_network *network,
                                         size_t point_count, size_t center_count, uint32_t *nearest,
                                         double *cost) {
  rb_job job = rb_job_begin(context);
  rb_assign_by_network(&job, network, point_count, center_count, nearest, cost);
  return rb_job_end(&job);
}

redblue_status redblue_measure_trips(redblue_context *context, const redblue_points *points,
                                     const redblue_points *centers, const redblue_network *network,
                                     const uint32_t *served_by, double *distance) {
  rb_job job = rb_job_begin(context);
  rb_measure_given(&job, points, centers, network, served_by, distance);
  return rb_job_end(&job);
}
