/* redblue_approx and redblue_line: a row for each center. */
#include "../arguments.h"
#include "../reader/reader.h"
#include "../tables.h"
#include "../text/coords.h"

#include <math.h>

typedef struct solver_result {
  redblue_plan plan;
  bool geographic;
  rbx_ids site_ids, fixed_ids;
  char *coords_text; /* room for one center's */
} solver_result;

/* ---- Solving -------------------------------------------------------------------------------- */

/* Everything but the points, which are read last because that may take long. */
static redblue_problem read_problem(rbx_call *call) {
  redblue_problem problem = {.p = rbx_whole_argument(call, RBX_P, REDBLUE_MAX_CENTERS, 0)};
  problem.q = rbx_whole_argument(call, RBX_Q, REDBLUE_MAX_CENTERS, 0);
  problem.alpha = rbx_distance_argument(call, RBX_ALPHA);
  problem.method = rbx_method_argument(call);
  int total = problem.p + problem.q;
  if (total > REDBLUE_MAX_CENTERS || (total == 0 && !rbx_given(call, RBX_FIXED))) {
    rbx_fail(call, "p + q is %d, not from 1 to %d", total, REDBLUE_MAX_CENTERS);
  }
  return problem;
}

static bool finish_problem(rbx_call *call, rbx_reader *reader, const rbx_places *points,
                           redblue_problem *problem, solver_result *result) {
  if (!rbx_finish_points(reader)) {
    return false;
  }
  problem->points = points->points;
  result->geographic = points->points.globe_radius > 0;
  result->coords_text = rbx_keep(call, rbx_coords_room(points->points.dims), 1);
  return rbx_ok(call);
}

/* Fixed centers with no color join the one color that is placed, so that alpha binds none. */
static void color_fixed(rbx_call *call, const redblue_problem *problem, const rbx_places *fixed) {
  if (!fixed->colorless || fixed->points.count == 0) {
    return;
  }
  if (problem->p > 0 && problem->q > 0) {
    rbx_fail(call, "fixed has no color column, which it needs when both colors are placed: "
                   "select 'red' AS color or 'blue' AS color");
  }
  for (size_t i = 0; problem->q > 0 && i < fixed->points.count && rbx_continue(call, i); i++) {
    fixed->colors[i] = REDBLUE_BLUE;
  }
}

static size_t run_approx(rbx_call *call, void *memory) {
  solver_result *result = memory;
  redblue_options options = {0};
  options.effort = rbx_whole_argument(call, RBX_EFFORT, REDBLUE_MAX_EFFORT, 1);
  options.strict = rbx_whole_argument(call, RBX_STRICT, 1, 0);
  redblue_problem problem = read_problem(call);
  rbx_places points;
  rbx_reader *reader = rbx_open_points(call, RBX_WITHOUT_IDS, &points);
  rbx_places sites;
  if (rbx_given(call, RBX_SITES) && rbx_read_sites(reader, &sites)) {
    options.sites = &sites.points;
    result->site_ids = sites.ids;
    if (sites.points.count == 0 && points.points.count > 0 && problem.p + problem.q > 0) {
      rbx_fail(call, "no plan is possible: sites has no rows");
    }
  }
  rbx_places fixed;
  redblue_centers fixed_centers;
  if (rbx_given(call, RBX_FIXED) && rbx_read_fixed(reader, &fixed)) {
    color_fixed(call, &problem, &fixed);
    fixed_centers = (redblue_centers){fixed.points, fixed.colors};
    options.fixed = &fixed_centers;
    result->fixed_ids = fixed.ids;
  }
  if (finish_problem(call, reader, &points, &problem, result)) {
    rbx_check_core(call, redblue_approx(&call->context, &problem, &options, &result->plan));
  }
  return result->plan.count;
}

/* The core is the judge of a line. One center for the first point is enough to hear its verdict. */
static void try_line(rbx_call *call, const redblue_points *points, const double *line) {
  redblue_problem trial = {.points = *points, .p = 1};
  trial.points.count = 1;
  redblue_plan plan;
  rbx_check_core(call, redblue_line(&call->context, &trial, line, &plan));
  redblue_plan_free(&call->context, &plan);
}

static size_t run_line(rbx_call *call, void *memory) {
  solver_result *result = memory;
  redblue_problem problem = read_problem(call);
  rbx_places points;
  rbx_reader *reader = rbx_open_points(call, RBX_WITHOUT_IDS, &points);
  const double *line = rbx_line_argument(call, &points.points);
  if ((line || points.points.globe_radius > 0) && rbx_has_many_points(reader)) {
    try_line(call, &points.points, line);
  }
  if (finish_problem(call, reader, &points, &problem, result)) {
    rbx_check_core(call, redblue_line(&call->context, &problem, line, &result->plan));
  }
  return result->plan.count;
}

/* ---- Rows ----------------------------------------------------------------------------------- */

enum {
  CENTER_ID,
  CENTER_COLOR,
  CENTER_X,
  CENTER_Y,
  CENTER_LAT,
  CENTER_LON,
  CENTER_COORDS,
  CENTER_SITE_ID,
  CENTER_SERVED,
  CENTER_REACH,
  CENTER_RADIUS,
  CENTER_SEPARATION,
  CENTER_LOWER_BOUND
};

static const rbx_column center_columns[] = {[CENTER_ID] = {"center_id", "INTEGER", 1},
                                            [CENTER_COLOR] = {"color", "TEXT", 0},
                                            [CENTER_X] = {"x", "REAL", 0},
                                            [CENTER_Y] = {"y", "REAL", 0},
                                            [CENTER_LAT] = {"lat", "REAL", 0},
                                            [CENTER_LON] = {"lon", "REAL", 0},
                                            [CENTER_COORDS] = {"coords", "TEXT", 0},
                                            [CENTER_SITE_ID] = {"site_id", "", 1},
                                            [CENTER_SERVED] = {"served", "INTEGER", 0},
                                            [CENTER_REACH] = {"reach", "REAL", 0},
                                            [CENTER_RADIUS] = {"radius", "REAL", 0},
                                            [CENTER_SEPARATION] = {"separation", "REAL", 0},
                                            [CENTER_LOWER_BOUND] = {"lower_bound", "REAL", 0}};

static rbx_value site_id_of(const solver_result *result, const redblue_center *center) {
  if (center->site == REDBLUE_NO_SITE) {
    return rbx_null();
  }
  return rbx_id_at(center->fixed ? &result->fixed_ids : &result->site_ids, center->site);
}

static rbx_value center_cell(const void *memory, size_t row, int column) {
  const solver_result *result = memory;
  const redblue_plan *plan = &result->plan;
  const redblue_center *center = &plan->centers[row];
  switch (column) {
  case CENTER_ID:
    return rbx_integer((int64_t)row + 1);
  case CENTER_COLOR:
    return rbx_color_value(center->color);
  case CENTER_X:
    return rbx_real(center->coords[0]);
  case CENTER_Y:
    return plan->dims > 1 ? rbx_real(center->coords[1]) : rbx_null();
  case CENTER_LAT:
    return result->geographic ? rbx_real(center->coords[1]) : rbx_null();
  case CENTER_LON:
    return result->geographic ? rbx_real(center->coords[0]) : rbx_null();
  case CENTER_COORDS:
    return rbx_text(result->coords_text,
                    rbx_format_coords(center->coords, plan->dims, result->coords_text));
  case CENTER_SITE_ID:
    return site_id_of(result, center);
  case CENTER_SERVED:
    return rbx_integer((int64_t)center->served);
  case CENTER_REACH:
    return rbx_real(center->reach);
  case CENTER_RADIUS:
    return rbx_real(plan->radius);
  case CENTER_SEPARATION:
    return isinf(plan->separation) ? rbx_null() : rbx_real(plan->separation);
  default:
    return rbx_real(plan->lower_bound);
  }
}

/* ---- Declarations --------------------------------------------------------------------------- */

static const rbx_argument approx_arguments[] = {RBX_POINTS, RBX_P,      RBX_Q,      RBX_ALPHA,
                                                RBX_UNIT,   RBX_PARAMS, RBX_EFFORT, RBX_STRICT,
                                                RBX_SITES,  RBX_FIXED,  RBX_METHOD};

const rbx_table rbx_approx_table = {.name = "redblue_approx",
                                    .columns = center_columns,
                                    .column_count = RBX_COUNT(center_columns),
                                    .arguments = approx_arguments,
                                    .argument_count = RBX_COUNT(approx_arguments),
                                    .typical_rows = 100,
                                    .result_size = sizeof(solver_result),
                                    .run = run_approx,
                                    .cell = center_cell};

static const rbx_argument line_arguments[] = {RBX_POINTS, RBX_P,    RBX_Q,      RBX_ALPHA,
                                              RBX_LINE,   RBX_UNIT, RBX_PARAMS, RBX_METHOD};

const rbx_table rbx_line_table = {.name = "redblue_line",
                                  .columns = center_columns,
                                  .column_count = RBX_COUNT(center_columns),
                                  .arguments = line_arguments,
                                  .argument_count = RBX_COUNT(line_arguments),
                                  .typical_rows = 100,
                                  .result_size = sizeof(solver_result),
                                  .run = run_line,
                                  .cell = center_cell};
