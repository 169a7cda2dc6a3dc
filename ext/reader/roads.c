#include "roads.h"

#include "../arguments.h"
#include "geometry_column.h"
#include "hints.h"
#include "network.h"
#include "query.h"

#include <float.h>
#include <math.h>

#define METERS_IN_A_MILE 1609.344
#define METERS_IN_A_SEA_MILE 1852.0

static const struct {
  const char *name;
  double least, most;
  const char *complaint, *cure;
} road_rules[RBX_ROAD_RULES] = {
    [RBX_MAX_GAP] = {.name = "max_gap_m",
                     .most = DBL_MAX,
                     .complaint = "not a finite length of 0 or more",
                     .cure = " (select NULL for 5 cm)"},
    [RBX_ROAD_LEVEL] = {.name = "road_level",
                        .least = -DBL_MAX,
                        .most = DBL_MAX,
                        .complaint = "not a finite number",
                        .cure = " (select NULL for a line that meets none by crossing it)"},
    [RBX_MAX_ACCESS] = {.name = "max_access_m",
                        .most = INFINITY,
                        .complaint = "not a length of 0 or more",
                        .cure = " (select NULL for any distance, or 0 if nothing may join)"}};

/* ---- Columns -------------------------------------------------------------------------------- */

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
  roads->reverse_cost = rbx_find_loosely(rows, "reverse_cost");
  roads->oneway = rbx_find_loosely(rows, "oneway");
  for (rbx_road_rule rule = 0; rule < RBX_ROAD_RULES; rule++) {
    roads->rule_columns[rule] = rbx_find_loosely(rows, road_rules[rule].name);
  }
  int kmh = rbx_find_named(rows, "kmh");
  int mph = rbx_find_named(rows, "mph");
  roads->speed = kmh != RBX_NO_COLUMN ? kmh : mph;
  roads->speed_meters = kmh != RBX_NO_COLUMN ? 1000 : METERS_IN_A_MILE;
  int rival = roads->cost != RBX_NO_COLUMN ? roads->cost
              : roads->speed == kmh        ? mph
                                           : RBX_NO_COLUMN;
  if (roads->speed != RBX_NO_COLUMN && rival != RBX_NO_COLUMN) {
    rbx_refuse_rivals(rows, roads->speed, rival, "the cost of travel", "drop one of them");
  } else if (roads->oneway == RBX_NO_COLUMN &&
             rbx_find_named(rows, "other_tags") != RBX_NO_COLUMN) {
    rbx_fail(call,
             "road_graph has other_tags and no oneway, so it is raw OpenStreetMap, with streams "
             "and fences among its lines and its one-ways hidden: use the view in the recipe "
             "sql/roads_osm.sql");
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

/* ---- One row -------------------------------------------------------------------------------- */

/* 1 for only as drawn, -1 for only against, and 0 for both ways. */
static double read_oneway(rbx_roads *roads) {
  static const char *const words[][5] = {
      {"reverse", "t", "tf"}, {"no", "false", "b"}, {"yes", "true", "f", "ft"}};
  rbx_value value =
      roads->oneway == RBX_NO_COLUMN ? rbx_null() : rbx_cell(roads->rows, roads->oneway);
  roads->oneways += !rbx_is_blank(value);
  roads->boolean_oneways +=
      value.type == RBX_TEXT && value.size == 1 && (*value.bytes == 't' || *value.bytes == 'f');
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
  /* A bare CAST would drop the unit from '50 mph'. */
  const char *sql = rbx_show_sql(rows, roads->speed);
  return rbx_refuse_cell(
      rows, roads->speed, "not a speed above 0",
      rbx_phrase(
          rows->call,
          " (skip such rows with WHERE, or convert any units and give the rest a speed: "
          "coalesce(nullif(CAST(%s AS REAL), 0) * CASE WHEN %s LIKE '%%mph' THEN %.7g WHEN %s "
          "LIKE '%%km%%' THEN %.7g WHEN %s LIKE '%%knots' THEN %.7g ELSE 1 END, 30))",
          sql, sql, METERS_IN_A_MILE / roads->speed_meters, sql, 1000 / roads->speed_meters, sql,
          METERS_IN_A_SEA_MILE / roads->speed_meters));
}

/* NaN for the default. */
static double read_rule(const rbx_roads *roads, rbx_road_rule rule) {
  int column = roads->rule_columns[rule];
  rbx_value value = rbx_cell(roads->rows, column);
  double number = NAN;
  if (rbx_is_blank(value)) {
    return NAN;
  }
  if (!rbx_as_amount(value, &number)) {
    rbx_refuse_number(roads->rows, column, road_rules[rule].cure);
  } else if (number < road_rules[rule].least || number > road_rules[rule].most) {
    rbx_refuse_cell(roads->rows, column, road_rules[rule].complaint, road_rules[rule].cure);
  }
  return number;
}

static bool make_room_for_roads(rbx_roads *roads) {
  rbx_call *call = roads->rows->call;
  roads->room += 64 + roads->room / 2;
  roads->costs = rbx_resize(call, &call->scratch, roads->costs, roads->room, 2 * sizeof(double));
  for (rbx_road_rule rule = 0; rule < RBX_ROAD_RULES; rule++) {
    if (roads->rule_columns[rule] != RBX_NO_COLUMN) {
      roads->rules[rule] =
          rbx_resize(call, &call->scratch, roads->rules[rule], roads->room, sizeof(double));
    }
  }
  return rbx_ok(call);
}

bool rbx_read_road(rbx_roads *roads) {
  const rbx_rows *rows = roads->rows;
  rbx_call *call = rows->call;
  if (roads->count == roads->room && !make_room_for_roads(roads)) {
    return false;
  }
  for (rbx_road_rule rule = 0; rule < RBX_ROAD_RULES; rule++) {
    if (roads->rules[rule]) {
      roads->rules[rule][roads->count] = read_rule(roads, rule);
    }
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

/* ---- The whole layer ------------------------------------------------------------------------ */

/* To a shapefile T and F are the two directions, and to PostgreSQL t and f are true and false. */
static bool check_oneways_are_clear(const rbx_roads *roads) {
  if (roads->oneways == 0 || roads->boolean_oneways < roads->oneways) {
    return true;
  }
  const char *sql = rbx_show_sql(roads->rows, roads->oneway);
  return rbx_fail(
      roads->rows->call,
      "road_graph has only t and f in %s, which is unclear: select %s = 't' AS oneway if "
      "they are true and false, or upper(%s) AS oneway if F is as drawn and T against",
      rbx_show_name(roads->rows, roads->oneway), sql, sql);
}

static bool refuse_speeds(const rbx_positions *layer) {
  rbx_call *call = layer->rows.call;
  const char *cure = "give the layer its system, as with ogr2ogr -a_srs";
  if (layer->system.code && !layer->system.fingerprint) {
    cure =
        rbx_phrase(call, "the definition of SRID %d is missing, so attach a GeoPackage that has it",
                   (int)layer->srid);
  }
  return rbx_fail(call,
                  "road_graph has speeds, but its coordinates have no known unit of length: %s, or "
                  "select each line's minutes AS cost",
                  cure);
}

bool rbx_finish_roads(rbx_roads *roads, const rbx_positions *layer, double globe_radius,
                      double meters) {
  rbx_call *call = roads->rows->call;
  const rbx_outline *outline = &layer->outline;
  redblue_lines *lines = &roads->lines;
  if (!check_oneways_are_clear(roads)) {
    return false;
  }
  lines->vertices =
      (redblue_points){outline->count, 2, (const double *const *)outline->axes, globe_radius};
  lines->parts = outline->parts;
  lines->count = outline->part_count;
  lines->costs = roads->costs;
  lines->max_gaps = roads->rules[RBX_MAX_GAP];
  lines->levels = roads->rules[RBX_ROAD_LEVEL];
  lines->max_access = roads->rules[RBX_MAX_ACCESS];
  lines->costs_are_totals = roads->cost != RBX_NO_COLUMN;
  lines->meters = globe_radius > 0 ? rbx_unit_argument(call).meters : meters;
  if (roads->speed == RBX_NO_COLUMN) {
    roads->unit = lines->costs_are_totals ? NULL : rbx_name_of_unit(lines->meters);
    return rbx_ok(call);
  }
  roads->unit = "min";
  for (size_t i = 0; i < 2 * roads->count && rbx_continue(call, i); i++) {
    roads->costs[i] *= lines->meters;
  }
  return lines->meters > 0 || roads->count == 0 || refuse_speeds(layer);
}
