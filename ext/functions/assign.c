/* redblue_assign: a row for each point, with its nearest center or the one that lists it. */
#include "../tables.h"
#include "assignment.h"

static size_t run_assign(rbx_call *call, void *result) {
  rbx_places points;
  rbx_places centers;
  bool done = rbx_read_assignment(call, RBX_FOR_ASSIGNING, &points, &centers, result) &&
              rbx_measure_assignment(call, &points, &centers, result);
  return done ? points.points.count : 0;
}

static const rbx_column assign_columns[] = {[RBX_POINT_ID_COLUMN] = {"point_id", "", 1},
                                            [RBX_CENTER_ID_COLUMN] = {"center_id", "", 1000},
                                            [RBX_COLOR_COLUMN] = {"color", "TEXT", 0},
                                            [RBX_DISTANCE_COLUMN] = {"distance", "REAL", 0}};

static rbx_value assign_cell(const void *result, size_t row, int column) {
  return rbx_assignment_cell(result, row, column);
}

static const rbx_argument assign_arguments[] = {RBX_POINTS, RBX_CENTERS,    RBX_UNIT,
                                                RBX_PARAMS, RBX_ROAD_GRAPH, RBX_COST_TABLE};

const rbx_table rbx_assign_table = {.name = "redblue_assign",
                                    .columns = assign_columns,
                                    .column_count = RBX_COUNT(assign_columns),
                                    .arguments = assign_arguments,
                                    .argument_count = RBX_COUNT(assign_arguments),
                                    .typical_rows = 1000000,
                                    .result_size = sizeof(rbx_assignment),
                                    .run = run_assign,
                                    .cell = assign_cell};
