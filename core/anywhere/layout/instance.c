#include "anywhere/layout/instance.h"

#include <float.h>

static double rounding_noise(const rb_tree *points) {
  size_t dims = points->space.dims;
  double size = rb_on_globe(&points->space) ? 8 : 0; /* a trip through degrees costs more */
  for (size_t a = 0; a < 2 * dims; a++) {
    size = rb_max(size, fabs(points->boxes[a]));
  }
  return 2 * DBL_EPSILON * size * sqrt((double)dims);
}

bool rb_instance_begin(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                       double largest, rb_instance *instance) {
  size_t movable = (size_t)problem->p + (size_t)problem->q;
  rb_space space = rb_space_of(&problem->points, largest);
  *instance = (rb_instance){.job = job,
                            .problem = problem,
                            .options = options,
                            .space = space,
                            .dims = space.dims,
                            .first = {0, (size_t)problem->p, movable},
                            .movable = movable,
                            .total = movable};
  /* A center on a geographic point returns that row's own degrees, so the globe keeps rows. */
  if (!rb_tree_build(job, &space, &problem->points, rb_on_globe(&space), &instance->points)) {
    return false;
  }
  instance->noise = rounding_noise(&instance->points);
  if (options->fixed) {
    instance->total += options->fixed->places.count;
    instance->fixed_positions = rb_positions_of(job, &space, &options->fixed->places);
  }
  return rb_ok(job);
}
