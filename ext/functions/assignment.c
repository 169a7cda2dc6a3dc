#include "assignment.h"

#include "../reader/network.h"
#include "../reader/served.h"

bool rbx_read_assignment(rbx_call *call, rbx_purpose purpose, rbx_places *points,
                         rbx_places *centers, rbx_assignment *assignment) {
  rbx_reader *reader = rbx_open_points(call, purpose, points);
  rbx_read_centers(reader, centers);
  if (!rbx_finish_points(reader)) {
    return false;
  }
  *assignment = (rbx_assignment){.point_ids = points->ids,
                                 .center_ids = centers->ids,
                                 .colors = centers->colorless ? NULL : centers->colors,
                                 .centers = rbx_read_served(call, points, centers)};
  return rbx_ok(call);
}

bool rbx_measure_assignment(rbx_call *call, const rbx_places *points, const rbx_places *centers,
                            rbx_assignment *assignment) {
  size_t count = points->points.count;
  const uint32_t *served_by = assignment->centers;
  if (!served_by) {
    assignment->centers = rbx_keep(call, count, sizeof *assignment->centers);
  }
  assignment->distances = rbx_keep(call, count, sizeof *assignment->distances);
  const redblue_network *network = rbx_read_network(call, points, NULL, centers, NULL);
  if (!rbx_ok(call)) {
    return false;
  }
  redblue_context *context = &call->context;
  if (served_by) {
    return rbx_check_core(call, redblue_measure_trips(context, &points->points, &centers->points,
                                                      network, served_by, assignment->distances));
  }
  if (network) {
    return rbx_check_core(call,
                          redblue_assign_by_network(context, network, count, centers->points.count,
                                                    assignment->centers, assignment->distances));
  }
  return rbx_check_core(call, redblue_assign(context, &points->points, &centers->points,
                                             assignment->centers, assignment->distances));
}

rbx_value rbx_assignment_cell(const rbx_assignment *assignment, size_t row, int column) {
  if (column == RBX_POINT_ID_COLUMN) {
    return rbx_id_at(&assignment->point_ids, row);
  }
  if (!rbx_is_served(assignment, row)) {
    return rbx_null();
  }
  uint32_t center = assignment->centers[row];
  switch (column) {
  case RBX_CENTER_ID_COLUMN:
    return rbx_id_at(&assignment->center_ids, center);
  case RBX_COLOR_COLUMN:
    return assignment->colors ? rbx_color_value(assignment->colors[center]) : rbx_null();
  default:
    return rbx_real(assignment->distances[row]);
  }
}
