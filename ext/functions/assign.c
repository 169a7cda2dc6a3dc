/* redblue_assign: a row for each point, with its nearest center or the one that lists it. */
#include "../reader/network.h"
#include "../reader/reader.h"
#include "../reader/served.h"
#include "../tables.h"

#include <math.h>

typedef struct assign_result {
  rbx_ids point_ids, center_ids;
  const redblue_color *colors; /* NULL if the centers have none */
  uint32_t *nearest;
  double *distance;
} assign_result;

static size_t run_assign(rbx_call *call, void *memory) {
  assign_result *result = memory;
  rbx_places points;
  rbx_places centers;
  rbx_reader *reader = rbx_open_points(call, RBX_FOR_ASSIGNING, &points);
  rbx_read_centers(reader, &centers);
  if (!rbx_finish_points(reader)) {
    return 0;
  }
  size_t count = points.points.count;
  *result = (assign_result){points.ids, centers.ids, centers.colorless ? NULL : centers.colors,
                            NULL, NULL};
  uint32_t *served_by = rbx_read_served(call, &points, &centers);
  result->nearest = served_by ? served_by : rbx_keep(call, count, sizeof *result->nearest);
  result->distance = rbx_keep(call, count, sizeof *result->distance);
  const redblue_network *network = rbx_read_network(call, &points, NULL, &centers, NULL);
  if (served_by && rbx_ok(call)) {
    rbx_check_core(call, redblue_measure_trips(&call->context, &points.points, &centers.points,
                                               network, served_by, result->distance));
  } else if (network) {
    rbx_check_core(call,
                   redblue_assign_by_network(&call->context, network, count, centers.points.count,
                                             result->nearest, result->distance));
  } else if (rbx_ok(call)) {
    rbx_check_core(call, redblue_assign(&call->context, &points.points, &centers.points,
                                        result->nearest, result->distance));
  }
  return count;
}

enum { ASSIGN_POINT_ID, ASSIGN_CENTER_ID, ASSIGN_COLOR, ASSIGN_DISTANCE };

static const rbx_column assign_columns[] = {[ASSIGN_POINT_ID] = {"point_id", "", 1},
                                            [ASSIGN_CENTER_ID] = {"center_id", "", 1000},
                                            [ASSIGN_COLOR] = {"color", "TEXT", 0},
                                            [ASSIGN_DISTANCE] = {"distance", "REAL", 0}};

static rbx_value assign_cell(const void *memory, size_t row, int column) {
  const assign_result *result = memory;
  if (column != ASSIGN_POINT_ID &&
      (result->nearest[row] == REDBLUE_UNREACHED || isinf(result->distance[row]))) {
    return rbx_null();
  }
  switch (column) {
  case ASSIGN_POINT_ID:
    return rbx_id_at(&result->point_ids, row);
  case ASSIGN_CENTER_ID:
    return rbx_id_at(&result->center_ids, result->nearest[row]);
  case ASSIGN_COLOR:
    return result->colors ? rbx_color_value(result->colors[result->nearest[row]]) : rbx_null();
  default:
    return rbx_real(result->distance[row]);
  }
}

static const rbx_argument assign_arguments[] = {RBX_POINTS, RBX_CENTERS,    RBX_UNIT,
                                                RBX_PARAMS, RBX_ROAD_GRAPH, RBX_COST_TABLE};

const rbx_table rbx_assign_table = {.name = "redblue_assign",
                                    .columns = assign_columns,
                                    .column_count = RBX_COUNT(assign_columns),
                                    .arguments = assign_arguments,
                                    .argument_count = RBX_COUNT(assign_arguments),
                                    .typical_rows = 1000000,
                                    .result_size = sizeof(assign_result),
                                    .run = run_assign,
                                    .cell = assign_cell};
