/* redblue_assign. The work is in plan/assign.c, which redblue_draw uses as well. */
#include "plan/assign.h"

#include "plan/check.h"
#include "travel/roads.h"

#include <math.h>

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
  rb_roads roads;
  if (!rb_check_size(&job, "network", network->size, sizeof *network) ||
      !rb_check_nodes(&job, network, "points", network->point_nodes, point_count) ||
      !rb_check_nodes(&job, network, "centers", network->center_nodes, center_count) ||
      !rb_roads_begin(&job, network, false, &roads)) {
    return rb_job_end(&job);
  }
  if (center_count == 0 && point_count > 0) {
    rb_fail(&job, REDBLUE_INVALID, "centers has no rows, so no point has a nearest one");
  }
  rb_search_forward(&roads, network->center_nodes, center_count, INFINITY);
  for (size_t point = 0; point < point_count && rb_spend(&job, 3); point++) {
    uint32_t node = network->point_nodes[point];
    cost[point] = roads.costs[node];
    nearest[point] = isinf(cost[point]) ? REDBLUE_UNREACHED : roads.owners[node];
  }
  return rb_job_end(&job);
}
