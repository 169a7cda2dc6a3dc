/* redblue_assign. The work is in plan/assign.c, which redblue_draw uses as well. */
#include "plan/assign.h"

redblue_status redblue_assign(redblue_context *context, const redblue_points *points,
                              const redblue_points *centers, uint32_t *nearest, double *distance) {
  rb_job job = rb_job_begin(context);
  rb_assign(&job, points, centers, nearest, distance);
  return rb_job_end(&job);
}
