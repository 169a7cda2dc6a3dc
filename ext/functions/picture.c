/* redblue_svg: one row, with a picture of the plan. */
#include "../arguments.h"
#include "../reader/network.h"
#include "../reader/reader.h"
#include "../reader/roads.h"
#include "../reader/served.h"
#include "../svg/page.h"
#include "../tables.h"

#include <math.h>

/* A plan does not name its unit. But its radius, beside the one that the picture has measured,
 * shows whether that is the picture's own, another length, or a cost that is unknown. */
static void read_mean(const rbx_plan_figures *plan, rbx_svg *svg) {
  static const double meters[] = {1, 1000, 1609.344};
  const double rounding = 1e-6;
  double measured = svg->picture->radius;
  svg->mean = plan->mean_distance;
  svg->mean_has_unit = !(plan->radius > 0);
  for (int from = 0; from < RBX_COUNT(meters) && !svg->mean_has_unit; from++) {
    for (int to = 0; to < RBX_COUNT(meters) && !svg->mean_has_unit; to++) {
      double factor = meters[from] / meters[to];
      svg->mean_has_unit = fabs(plan->radius * factor - measured) <= rounding * measured;
      svg->mean *= svg->mean_has_unit ? factor : 1;
    }
  }
}

static size_t run_svg(rbx_call *call, void *result) {
  redblue_service service = REDBLUE_SERVICE_INIT;
  if (rbx_given(call, RBX_MAX_REACH)) {
    service.max_reach = rbx_distance_argument(call, RBX_MAX_REACH);
  }
  service.both_colors = rbx_whole_argument(call, RBX_BOTH_COLORS, 1, 0);
  rbx_places points;
  rbx_places centers;
  rbx_reader *reader = rbx_open_points(call, RBX_FOR_DRAWING, &points);
  rbx_read_centers(reader, &centers);
  if (!rbx_finish_points(reader)) {
    return 0;
  }
  service.network = rbx_read_network(call, &points, NULL, &centers, NULL);
  service.lines = points.roads && points.points.count > 0 ? &points.roads->lines : NULL;
  service.served_by = rbx_read_served(call, &points, &centers);
  service.hides_reaches = !isnan(centers.figures.mean_distance);
  redblue_picture picture;
  redblue_centers colored = {centers.points, centers.colors};
  if (!rbx_ok(call) || !rbx_check_core(call, redblue_draw_with(&call->context, &points.points,
                                                               &colored, &service, &picture))) {
    return 0;
  }
  const char *unit = rbx_unit_of_places(call, &points);
  rbx_svg svg = {.out = sqlite3_str_new(call->db),
                 .picture = &picture,
                 .service = &service,
                 .points = &points.points,
                 .centers = &centers,
                 .unit = unit,
                 .cost_unit = unit};
  read_mean(&centers.figures, &svg);
  if (service.network) {
    svg.travel = rbx_given(call, RBX_ROAD_GRAPH) ? "by road" : "by the table of costs";
    svg.cost_unit = points.roads ? points.roads->unit : NULL;
  }
  rbx_svg_page(&svg);
  redblue_picture_free(&call->context, &picture);
  *(rbx_value *)result = rbx_keep_text(call, svg.out, "the picture");
  return 1;
}

static rbx_value svg_cell(const void *result, size_t row, int column) {
  (void)row;
  (void)column;
  return *(const rbx_value *)result;
}

static const rbx_column svg_columns[] = {{"svg", "TEXT", 0}};
static const rbx_argument svg_arguments[] = {RBX_POINTS,     RBX_CENTERS,    RBX_UNIT,
                                             RBX_PARAMS,     RBX_MAX_REACH,  RBX_ROAD_GRAPH,
                                             RBX_COST_TABLE, RBX_BOTH_COLORS};

const rbx_table rbx_svg_table = {.name = "redblue_svg",
                                 .columns = svg_columns,
                                 .column_count = RBX_COUNT(svg_columns),
                                 .arguments = svg_arguments,
                                 .argument_count = RBX_COUNT(svg_arguments),
                                 .typical_rows = 1,
                                 .result_size = sizeof(rbx_value),
                                 .run = run_svg,
                                 .cell = svg_cell};
