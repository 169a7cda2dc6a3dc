/* redblue_approx, redblue_cover, redblue_median and redblue_line: a row for each center. */
#include "../arguments.h"
#include "../reader/rows.h"
#include "../reader/served.h"
#include "../tables.h"
#include "../text/coords.h"
#include "center_rows.h"
#include "question.h"

#include <math.h>

/* `kind` is the set whose kind of coordinates the plan has. Returns the count of rows. */
static size_t finish_center_rows(rbx_call *call, const redblue_points *kind,
                                 rbx_center_rows *rows) {
  rows->geographic = kind->globe_radius > 0;
  rows->coords_text = rbx_keep(call, rbx_coords_room(kind->dims), 1);
  return rows->plan.count;
}

/* ---- Anywhere, on sites or on a network ----------------------------------------------------- */

/* The core has seen no coordinates of a set in which some rows lack them. */
static void copy_positions(rbx_call *call, const rbx_question *question, int dims,
                           redblue_plan *plan) {
  double *coords = rbx_keep(call, plan->count, (size_t)dims * sizeof *coords);
  plan->dims = dims;
  for (size_t c = 0; coords && c < plan->count && rbx_continue(call, c); c++) {
    redblue_center *center = &plan->centers[c];
    const redblue_points *set = center->fixed ? &question->fixed.points : &question->sites.points;
    center->coords = coords + c * (size_t)dims;
    for (int axis = 0; axis < dims; axis++) {
      center->coords[axis] = set->dims > 0 ? set->axes[axis][center->site] : NAN;
    }
  }
}

static size_t finish_answer(rbx_call *call, const rbx_question *question, rbx_center_rows *rows) {
  const redblue_points *kind = &question->points.points;
  if (question->extras.network && !question->points.roads) {
    kind = question->sites.points.dims > 0 ? &question->sites.points : &question->fixed.points;
    if (kind->dims > 0 && question->sites.unplaced + question->fixed.unplaced > 0) {
      copy_positions(call, question, kind->dims, &rows->plan);
    }
  }
  rows->site_ids = question->sites.ids;
  rows->fixed_ids = question->fixed.ids;
  return finish_center_rows(call, kind, rows);
}

static bool some_site_reaches(rbx_call *call, const rbx_question *question, size_t point) {
  redblue_network network = *question->extras.network;
  network.point_nodes += point;
  network.center_nodes = network.site_nodes;
  uint32_t nearest = REDBLUE_UNREACHED;
  double cost = 0;
  return question->problem.p + question->problem.q > 0 &&
         rbx_check_core(call, redblue_assign_by_network(&call->context, &network, 1,
                                                        question->site_positions.count, &nearest,
                                                        &cost)) &&
         nearest != REDBLUE_UNREACHED;
}

/* The core knows a point only by its index. */
static void refuse_unreached(rbx_call *call, const rbx_question *question, bool proven,
                             const redblue_coverage *coverage) {
  const char *first = rbx_show_place(call, &question->points, coverage->first_unreached);
  const char *others = coverage->unreached == 1
                           ? "the only such point"
                           : rbx_phrase(call, "and %,lld more", (long long)coverage->unreached - 1);
  const char *verdict = proven ? "is possible" : "was found";
  const char *cure = question->extras.leave_out > 0 ? "raise leave_out" : "give a leave_out";
  bool has_site = some_site_reaches(call, question, coverage->first_unreached);
  const char *missing = rbx_given(call, RBX_ROAD_GRAPH) ? "roads or sites" : "costs";
  if (question->extras.both_colors) {
    rbx_fail(call,
             "no plan %s in which both colors reach every point: a color cannot reach %s, %s; "
             "%s%sadd the missing %s, or drop such points",
             verdict, first, others, has_site ? "place more centers, " : "",
             has_site && question->problem.alpha > 0 ? "lower alpha, " : "", missing);
  } else if (has_site) {
    rbx_fail(
        call,
        "no plan %s that reaches enough points: in the best found, no center can reach %s, %s; "
        "place more centers, %s%s, or use redblue_cover",
        verdict, first, others, question->problem.alpha > 0 ? "lower alpha, " : "", cure);
  } else {
    rbx_fail(call,
             "no plan %s: no center can reach %s, %s; add the missing %s, drop such points, %s, or "
             "use redblue_cover",
             verdict, first, others, missing, cure);
  }
}

static size_t run_approx(rbx_call *call, void *memory) {
  rbx_center_rows *rows = memory;
  rbx_question question;
  if (!rbx_read_question(call, &question)) {
    return 0;
  }
  rows->coverage = (redblue_coverage)REDBLUE_COVERAGE_INIT;
  redblue_status status = redblue_approx_with(&call->context, &question.problem, &question.options,
                                              &question.extras, &rows->plan, &rows->coverage);
  if ((status == REDBLUE_IMPOSSIBLE || status == REDBLUE_NOT_FOUND) && question.extras.network &&
      rows->coverage.unreached > 0) {
    refuse_unreached(call, &question, status == REDBLUE_IMPOSSIBLE, &rows->coverage);
  }
  return rbx_check_core(call, status) ? finish_answer(call, &question, rows) : 0;
}

static size_t most_centers(const rbx_question *question) {
  return (size_t)question->problem.p + (size_t)question->problem.q + question->fixed.points.count;
}

static bool begin_coverage(rbx_call *call, rbx_question *question, rbx_center_rows *rows) {
  rows->coverage = (redblue_coverage)REDBLUE_COVERAGE_INIT;
  if (rbx_read_question(call, question)) {
    rows->coverage.served_weight =
        rbx_keep(call, most_centers(question), sizeof *rows->coverage.served_weight);
  }
  return rbx_ok(call);
}

static size_t run_cover(rbx_call *call, void *memory) {
  rbx_center_rows *rows = memory;
  double max_reach = rbx_distance_argument(call, RBX_MAX_REACH);
  rbx_question question;
  bool solved = begin_coverage(call, &question, rows) &&
                rbx_check_core(call, redblue_cover(&call->context, &question.problem, max_reach,
                                                   &question.options, &question.extras, &rows->plan,
                                                   &rows->coverage));
  return solved ? finish_answer(call, &question, rows) : 0;
}

static bool begin_loads(rbx_call *call, const rbx_question *question, redblue_trips *trips) {
  if (rbx_names_load(call) && !rbx_given(call, RBX_SITES) &&
      question->problem.p + question->problem.q > 0) {
    return rbx_reject(
        call, RBX_MAX_LOAD,
        "a number, which it must be without sites: give one, or sites with a column of that name");
  }
  trips->max_load = rbx_names_load(call) ? INFINITY : trips->max_load;
  trips->site_loads = question->sites.loads;
  trips->fixed_loads = question->fixed.loads;
  trips->served_by = rbx_scratch(call, question->points.points.count, sizeof *trips->served_by);
  return rbx_check_listable(call, &question->points);
}

static size_t run_median(rbx_call *call, void *memory) {
  rbx_center_rows *rows = memory;
  redblue_trips *trips = &rows->trips;
  *trips = (redblue_trips)REDBLUE_TRIPS_INIT;
  trips->max_reach =
      rbx_given(call, RBX_MAX_REACH) ? rbx_distance_argument(call, RBX_MAX_REACH) : -1;
  trips->max_load = rbx_load_argument(call);
  rbx_question question;
  if (!begin_coverage(call, &question, rows) ||
      (rbx_given(call, RBX_MAX_LOAD) && !begin_loads(call, &question, trips)) ||
      !rbx_check_core(call,
                      redblue_median(&call->context, &question.problem, &question.options,
                                     &question.extras, trips, &rows->plan, &rows->coverage))) {
    return 0;
  }
  if (trips->served_by && rows->plan.count > 0) {
    rows->served_ids = rbx_write_served(call, &question.points, trips->served_by, rows->plan.count);
  }
  return finish_answer(call, &question, rows);
}

/* ---- On a line ------------------------------------------------------------------------------ */

/* The core is the judge of a line. One center for the first point is enough to hear its verdict. */
static void try_line(rbx_call *call, const redblue_points *points, const double *line) {
  redblue_problem trial = {.points = *points, .p = 1};
  trial.points.count = 1;
  redblue_plan plan;
  rbx_check_core(call, redblue_line(&call->context, &trial, line, &plan));
  redblue_plan_free(&call->context, &plan);
}

static size_t run_line(rbx_call *call, void *memory) {
  rbx_center_rows *rows = memory;
  redblue_problem problem = rbx_read_problem(call);
  rbx_places points;
  rbx_reader *reader = rbx_open_points(call, RBX_FOR_PLANNING, &points);
  const double *line = rbx_line_argument(call, &points.points);
  if ((line || points.points.globe_radius > 0) && rbx_has_many_points(reader)) {
    try_line(call, &points.points, line);
  }
  if (!rbx_finish_points(reader)) {
    return 0;
  }
  problem.points = points.points;
  rbx_check_core(call, redblue_line(&call->context, &problem, line, &rows->plan));
  return finish_center_rows(call, &points.points, rows);
}

/* ---- Declarations --------------------------------------------------------------------------- */

static const rbx_argument approx_arguments[] = {
    RBX_POINTS,      RBX_P,          RBX_Q,          RBX_ALPHA,      RBX_UNIT,   RBX_PARAMS,
    RBX_EFFORT,      RBX_STRICT,     RBX_SITES,      RBX_FIXED,      RBX_METHOD, RBX_LEAVE_OUT,
    RBX_WEIGHTED_BY, RBX_ROAD_GRAPH, RBX_COST_TABLE, RBX_BOTH_COLORS};

const rbx_table rbx_approx_table = {.name = "redblue_approx",
                                    .columns = rbx_plan_columns,
                                    .column_count = RBX_PLAN_COLUMNS,
                                    .arguments = approx_arguments,
                                    .argument_count = RBX_COUNT(approx_arguments),
                                    .typical_rows = 100,
                                    .result_size = sizeof(rbx_center_rows),
                                    .run = run_approx,
                                    .cell = rbx_plan_cell};

static const rbx_argument cover_arguments[] = {
    RBX_POINTS,    RBX_P,           RBX_Q,          RBX_ALPHA,     RBX_MAX_REACH,
    RBX_UNIT,      RBX_PARAMS,      RBX_EFFORT,     RBX_SITES,     RBX_FIXED,
    RBX_LEAVE_OUT, RBX_WEIGHTED_BY, RBX_ROAD_GRAPH, RBX_COST_TABLE};

const rbx_table rbx_cover_table = {.name = "redblue_cover",
                                   .columns = rbx_cover_columns,
                                   .column_count = RBX_COVER_COLUMNS,
                                   .arguments = cover_arguments,
                                   .argument_count = RBX_COUNT(cover_arguments),
                                   .also_required = 1U << RBX_MAX_REACH,
                                   .typical_rows = 100,
                                   .result_size = sizeof(rbx_center_rows),
                                   .run = run_cover,
                                   .cell = rbx_cover_cell};

static const rbx_argument median_arguments[] = {
    RBX_POINTS,    RBX_P,        RBX_Q,          RBX_ALPHA,     RBX_UNIT,
    RBX_PARAMS,    RBX_EFFORT,   RBX_SITES,      RBX_FIXED,     RBX_WEIGHTED_BY,
    RBX_MAX_REACH, RBX_MAX_LOAD, RBX_ROAD_GRAPH, RBX_COST_TABLE};

const rbx_table rbx_median_table = {.name = "redblue_median",
                                    .columns = rbx_median_columns,
                                    .column_count = RBX_MEDIAN_COLUMNS,
                                    .arguments = median_arguments,
                                    .argument_count = RBX_COUNT(median_arguments),
                                    .typical_rows = 100,
                                    .result_size = sizeof(rbx_center_rows),
                                    .run = run_median,
                                    .cell = rbx_median_cell};

static const rbx_argument line_arguments[] = {RBX_POINTS, RBX_P,    RBX_Q,      RBX_ALPHA,
                                              RBX_LINE,   RBX_UNIT, RBX_PARAMS, RBX_METHOD};

const rbx_table rbx_line_table = {.name = "redblue_line",
                                  .columns = rbx_plan_columns,
                                  .column_count = RBX_PLAN_COLUMNS,
                                  .arguments = line_arguments,
                                  .argument_count = RBX_COUNT(line_arguments),
                                  .typical_rows = 100,
                                  .result_size = sizeof(rbx_center_rows),
                                  .run = run_line,
                                  .cell = rbx_plan_cell};
