/* redblue_paths: the rows of redblue_assign, each with the way there as a geometry. A geometry is
 * written only when its cell is read, into the one buffer that all the rows share. */
#include "../arguments.h"
#include "../geometry/gpkg.h"
#include "../reader/roads.h"
#include "../tables.h"
#include "assignment.h"

enum { MOST_PATH_DIMS = 3, LINE_HEAD = RBX_GPKG_HEAD + 4 };

/* A copy of some places' coordinates. `dims` is 0 if they have none that a geometry can hold. */
typedef struct path_ends {
  int dims;
  const double *axes[MOST_PATH_DIMS];
} path_ends;

typedef struct paths_result {
  rbx_assignment assignment;
  redblue_traced traced; /* all zeros unless the roads are lines */
  const char *unit;
  path_ends points, centers;
  int32_t srs_id;
  bool north_first;
  char *buffer;
  size_t buffer_size;
} paths_result;

/* ---- The run -------------------------------------------------------------------------------- */

static path_ends keep_path_ends(rbx_call *call, const redblue_points *places) {
  path_ends ends = {.dims = places->dims <= MOST_PATH_DIMS ? places->dims : 0};
  for (int a = 0; a < ends.dims && places->count > 0; a++) {
    ends.axes[a] = rbx_move(call->kept, (void *)places->axes[a]);
  }
  return ends;
}

static const char *unit_of_trips(rbx_call *call, const rbx_places *points) {
  if (points->roads) {
    return points->roads->unit;
  }
  if (rbx_has_network(call)) {
    return NULL;
  }
  return rbx_unit_of_places(call, points);
}

static bool trace_along_lines(rbx_call *call, const rbx_places *points, const rbx_places *centers,
                              paths_result *result) {
  rbx_assignment *assignment = &result->assignment;
  if (!rbx_check_core(call, redblue_trace(&call->context, &points->roads->lines, &points->points,
                                          &centers->points, assignment->centers, call->reads_costly,
                                          &result->traced))) {
    return false;
  }
  assignment->centers = result->traced.centers;
  assignment->distances = result->traced.costs;
  return true;
}

static size_t run_paths(rbx_call *call, void *memory) {
  paths_result *result = memory;
  rbx_places points;
  rbx_places centers;
  if (!rbx_read_assignment(call, RBX_FOR_TRACING, &points, &centers, &result->assignment)) {
    return 0;
  }
  bool has_lines = points.roads && points.roads->lines.count > 0 && points.points.count > 0;
  if (has_lines ? !trace_along_lines(call, &points, &centers, result)
                : !rbx_measure_assignment(call, &points, &centers, &result->assignment)) {
    return 0;
  }
  result->unit = unit_of_trips(call, &points);
  result->points = keep_path_ends(call, &points.points);
  result->centers = keep_path_ends(call, &centers.points);
  result->srs_id = points.srs_id;
  result->north_first = points.north_first;
  /* No path has more than all the steps. Room that is never written takes no memory. */
  size_t numbers = 2 * (result->traced.step_count + MOST_PATH_DIMS);
  result->buffer_size = LINE_HEAD + numbers * sizeof(double);
  result->buffer = rbx_keep(call, result->buffer_size, 1);
  return points.points.count;
}

/* ---- A geometry ----------------------------------------------------------------------------- */

/* The steps lead back from the point, so a line is written from its end. */
typedef struct line_writer {
  const paths_result *result;
  int dims;
  char *start;
  uint32_t count;
  double first[MOST_PATH_DIMS];
} line_writer;

static void put_first(line_writer *line, const double *coords) {
  line->start -= (size_t)line->dims * sizeof(double);
  char *at = line->start;
  for (int a = 0; a < line->dims; a++) {
    at = rbx_put_double(at, coords[a < 2 && line->result->north_first ? 1 - a : a]);
    line->first[a] = coords[a];
  }
  line->count++;
}

static bool starts_at(const line_writer *line, const double *coords) {
  return line->first[0] == coords[0] && line->first[1] == coords[1];
}

/* False if the place has no position. */
static bool read_path_end(const path_ends *ends, size_t index, double *coords) {
  for (int a = 0; a < ends->dims; a++) {
    coords[a] = ends->axes[a][index];
  }
  return ends->dims > 0 && !isnan(coords[0]);
}

static rbx_value geometry_of_path(const paths_result *result, size_t row) {
  double point[MOST_PATH_DIMS] = {0};
  double center[MOST_PATH_DIMS] = {0};
  if (!rbx_is_served(&result->assignment, row) || !read_path_end(&result->points, row, point) ||
      !read_path_end(&result->centers, result->assignment.centers[row], center)) {
    return rbx_null();
  }
  bool has_z = result->points.dims == MOST_PATH_DIMS;
  char *end = result->buffer + result->buffer_size;
  line_writer line = {.result = result, .dims = has_z ? MOST_PATH_DIMS : 2, .start = end};
  put_first(&line, point);
  const redblue_step *steps = result->traced.steps;
  uint32_t step = steps ? result->traced.last_steps[row] : REDBLUE_NO_STEP;
  for (; step != REDBLUE_NO_STEP; step = steps[step].before) {
    const double coords[MOST_PATH_DIMS] = {steps[step].coords[0], steps[step].coords[1]};
    if (!starts_at(&line, coords)) {
      put_first(&line, coords);
    }
  }
  if (line.count == 1 || !starts_at(&line, center)) {
    put_first(&line, center);
  }
  char *head = line.start - LINE_HEAD;
  uint32_t type = RBX_TYPE_LINE + (has_z ? RBX_GPKG_WITH_Z : 0);
  rbx_put_bits(rbx_put_gpkg_head(head, result->srs_id, type), line.count, 4);
  return (rbx_value){.type = RBX_BLOB, .size = (int)(end - head), .bytes = head};
}

/* ---- The table ------------------------------------------------------------------------------ */

enum { PATHS_UNIT = RBX_ASSIGNMENT_COLUMNS, PATHS_OFF_ROAD, PATHS_GEOM };

static const rbx_column paths_columns[] = {
    [RBX_POINT_ID_COLUMN] = {"point_id", "", 1}, [RBX_CENTER_ID_COLUMN] = {"center_id", "", 1000},
    [RBX_COLOR_COLUMN] = {"color", "TEXT", 0},   [RBX_DISTANCE_COLUMN] = {"distance", "REAL", 0},
    [PATHS_UNIT] = {"distance_unit", "TEXT", 0}, [PATHS_OFF_ROAD] = {"off_road", "REAL", 0},
    [PATHS_GEOM] = {"geom", "GEOMETRY", 0}};

static rbx_value paths_cell(const void *memory, size_t row, int column) {
  const paths_result *result = memory;
  const double *off_road = result->traced.off_road;
  switch (column) {
  case PATHS_UNIT:
    return result->unit ? rbx_text(result->unit, strlen(result->unit)) : rbx_null();
  case PATHS_OFF_ROAD:
    return off_road && !isnan(off_road[row]) ? rbx_real(off_road[row]) : rbx_null();
  case PATHS_GEOM:
    return geometry_of_path(result, row);
  default:
    return rbx_assignment_cell(&result->assignment, row, column);
  }
}

static const rbx_argument paths_arguments[] = {RBX_POINTS, RBX_CENTERS,    RBX_UNIT,
                                               RBX_PARAMS, RBX_ROAD_GRAPH, RBX_COST_TABLE};

const rbx_table rbx_paths_table = {.name = "redblue_paths",
                                   .columns = paths_columns,
                                   .column_count = RBX_COUNT(paths_columns),
                                   .arguments = paths_arguments,
                                   .argument_count = RBX_COUNT(paths_arguments),
                                   .costly_column = PATHS_GEOM,
                                   .typical_rows = 1000000,
                                   .result_size = sizeof(paths_result),
                                   .run = run_paths,
                                   .cell = paths_cell};
