#include "roads.h"

#include "../arguments.h"
#include "geometry_column.h"
#include "hints.h"
#include "network.h"
#include "query.h"

#include <math.h>

bool rbx_roads_are_lines(rbx_call *call) {
  if (!rbx_ok(call) || !rbx_given(call, RBX_ROAD_GRAPH)) {
    return false;
  }
  rbx_rows rows = {call, rbx_argument_name(RBX_ROAD_GRAPH),
                   .query = rbx_prepare_query(call, RBX_ROAD_GRAPH)};
  rows.columns = sqlite3_column_count(rows.query);
  bool has_nodes = rbx_find_named(&rows, "source") != RBX_NO_COLUMN &&
                   rbx_find_named(&rows, "target") != RBX_NO_COLUMN;
  rbx_close_rows(&rows);
  return !has_nodes;
}

static int find_line_column(const rbx_rows *rows) {
  rbx_heading heading;
  int column =
      rbx_check_import(rows) && rbx_read_heading(rows, false, &heading) && rbx_study_names(&heading)
          ? rbx_find_geometry_column(&heading, false)
          : RBX_NO_COLUMN;
  if (column == RBX_NO_COLUMN && rbx_ok(rows->call)) {
    rbx_refuse_missing_column(rows,
                              rbx_find_named(rows, "source") == RBX_NO_COLUMN ? "source" : "target",
                              "name its columns source, target, cost and reverse_cost with AS, or "
                              "select a geometry of lines");
  }
  return column;
}

bool rbx_find_road_columns(const rbx_rows *rows, rbx_roads *roads) {
  rbx_call *call = rows->call;
  *roads = (rbx_roads){.geometry = find_line_column(rows), .lines = REDBLUE_LINES_INIT};
  roads->cost = rbx_find_named(rows, "cost");
  roads->reverse_cost = rbx_find_named(rows, "reverse_cost");
  roads->oneway = rbx_find_named(rows, "oneway");
  int kmh = rbx_find_named(rows, "kmh");
  int mph = rbx_find_named(rows, "mph");
  roads->speed = kmh != RBX_NO_COLUMN ? kmh : mph;
  roads->speed_meters = kmh != RBX_NO_COLUMN ? 1000 : 1609.344;
  int rival = roads->cost != RBX_NO_COLUMN ? roads->cost
              : roads->speed == kmh        ? mph
                                           : RBX_NO_COLUMN;
  if (roads->speed != RBX_NO_COLUMN && rival != RBX_NO_COLUMN) {
    rbx_refuse_rivals(rows, roads->speed, rival, "the cost of travel", "drop one of them");
  } else if (roads->oneway == RBX_NO_COLUMN &&
             rbx_find_named(rows, "other_tags") != RBX_NO_COLUMN) {
    rbx_fail(
        call,
        "road_graph has other_tags and no oneway, so it is raw OpenStreetMap, with streams and "
        "fences "
        "among its lines and its one-ways hidden: use the view in the recipe sql/roads_osm.sql");
  } else if (roads->oneway == RBX_NO_COLUMN && roads->reverse_cost == RBX_NO_COLUMN &&
             rbx_find_named(rows, "one_way") != RBX_NO_COLUMN) {
    rbx_refuse_missing_column(rows, "oneway",
                              "select one_way AS oneway, or leave it out to travel both ways");
  } else if (roads->cost == RBX_NO_COLUMN && roads->reverse_cost != RBX_NO_COLUMN) {
    rbx_refuse_missing_column(rows, "cost", "select the cost of each line as it is drawn AS cost");
  } else if (roads->cost != RBX_NO_COLUMN && roads->reverse_cost == RBX_NO_COLUMN &&
             roads->oneway == RBX_NO_COLUMN) {
    rbx_refuse_missing_column(
        rows, "reverse_cost",
        "select cost AS reverse_cost if each line is a two-way road, or give a oneway");
  }
  return rbx_ok(call);
}

/* 1 for only as drawn, -1 for only against, and 0 for both ways. */
static double read_oneway(const rbx_roads *roads) {
  static const char *const words[][5] = {
      {"reverse", "t", "tf"}, {"no", "false", "b"}, {"yes", "true", "f", "ft"}};
  rbx_value value =
      roads->oneway == RBX_NO_COLUMN ? rbx_null() : rbx_cell(roads->rows, roads->oneway);
  double way = 0;
  if (rbx_is_blank(value) || (rbx_as_number(value, &way) && (way == 0 || fabs(way) == 1))) {
    return way;
  }
  for (int i = 0; i < RBX_COUNT(words); i++) {
    for (const char *const *word = words[i]; *word; word++) {
      if (rbx_is_word(value, *word)) {
        return i - 1;
      }
    }
  }
  return rbx_refuse_cell(roads->rows, roads->oneway,
                         "not one of yes, true, 1, F, FT (as drawn); -1, reverse, T, TF (against); "
                         "no, false, 0, B, blank (both ways)",
                         "");
}

/* In minutes for a meter. */
static double read_pace(const rbx_roads *roads) {
  const rbx_rows *rows = roads->rows;
  rbx_value value = rbx_cell(rows, roads->speed);
  double speed = 0;
  if (rbx_as_number(value, &speed) && speed >= 1e-100 && speed < INFINITY) {
    return 60 / (speed * roads->speed_meters);
  }
  return rbx_refuse_cell(rows, roads->speed, "not a speed above 0",
                         " (give such roads one, as with coalesce(nullif(CAST(speed AS REAL), 0), "
                         "30), or skip them with WHERE)");
}

bool rbx_read_road(rbx_roads *roads) {
  const rbx_rows *rows = roads->rows;
  rbx_call *call = rows->call;
  if (roads->count == roads->room) {
    roads->room += 64 + roads->room / 2;
    roads->costs =
        rbx_resize(call, &call->scratch, roads->costs, roads->room, 2 * sizeof *roads->costs);
  }
  double cost = roads->speed != RBX_NO_COLUMN ? read_pace(roads) : 1;
  if (roads->cost != RBX_NO_COLUMN) {
    cost = rbx_read_cost(rows, roads->cost, rbx_cell(rows, roads->cost), true);
  }
  double back =
      roads->reverse_cost == RBX_NO_COLUMN
          ? cost
          : rbx_read_cost(rows, roads->reverse_cost, rbx_cell(rows, roads->reverse_cost), true);
  double way = read_oneway(roads);
  if (rbx_ok(call)) {
    roads->costs[2 * roads->count] = way < 0 ? INFINITY : cost;
    roads->costs[2 * roads->count++ + 1] = way > 0 ? INFINITY : back;
  }
  return rbx_ok(call);
}

bool rbx_finish_roads(rbx_roads *roads, const rbx_outline *outline, double globe_radius,
                      double meters) {
  rbx_call *call = roads->rows->call;
  redblue_lines *lines = &roads->lines;
  lines->vertices =
      (redblue_points){outline->count, 2, (const double *const *)outline->axes, globe_radius};
  lines->parts = outline->parts;
  lines->count = outline->part_count;
  lines->costs = roads->costs;
  lines->costs_are_totals = roads->cost != RBX_NO_COLUMN;
  lines->meters = globe_radius > 0 ? rbx_unit_argument(call).meters : meters;
  if (roads->speed == RBX_NO_COLUMN) {
    roads->unit =
        globe_radius > 0 && !lines->costs_are_totals ? rbx_unit_argument(call).name : NULL;
    return rbx_ok(call);
  }
  roads->unit = "min";
  for (size_t i = 0; i < 2 * roads->count && rbx_continue(call, i); i++) {
    roads->costs[i] *= lines->meters;
  }
  return lines->meters > 0 || roads->count == 0 ||
         rbx_fail(call, "road_graph has speeds, but its coordinates have no known unit of length: "
                        "give the layer its "
                        "system, as with ogr2ogr -a_srs, or select each line's minutes AS cost");
}
