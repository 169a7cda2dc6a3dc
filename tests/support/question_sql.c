#include "question_sql.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

typedef enum role { POINTS, SITES, FIXED, ROLES } role;

static const char *const role_names[ROLES] = {"points", "sites", "fixed"};

__attribute__((format(printf, 2, 3))) static void put(FILE *file, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(file, format, arguments);
  va_end(arguments);
}

/* SQLite may misread the last of 17 digits. So a number that needs them is written as a ratio of
 * whole numbers. */
static void put_number(FILE *file, const char *before, double value) {
  char text[32];
  (void)snprintf(text, sizeof text, "%.15g", value);
  if (isinf(value)) {
    put(file, "%sNULL", before);
  } else if (strtod(text, NULL) == value) {
    put(file, "%s%s", before, text);
  } else {
    int exponent = 0;
    double digits = ldexp(frexp(value, &exponent), 53);
    put(file, "%s(%.0f / pow(2, %d))", before, digits, 53 - exponent);
  }
}

static void put_axes(FILE *file, const question *asked) {
  if (asked->points.points.dims == 2) {
    put(file, "%s", asked->points.points.globe_radius > 0 ? "lon, lat" : "x, y");
    return;
  }
  for (int a = 0; a < asked->points.points.dims; a++) {
    put(file, "%sc%d", a > 0 ? ", " : "", a);
  }
}

/* One table has all the places, numbered as the question's nodes are. `amount` is a point's weight,
 * or the size of a site or a fixed center. */
static void write_places(FILE *file, const question *asked) {
  const sample *sets[ROLES] = {&asked->points, &asked->sites, &asked->fixed};
  size_t points = asked->points.points.count;
  size_t id = 0;
  put(file, "CREATE TABLE places(role, id, node, color, amount, ");
  put_axes(file, asked);
  put(file, ");\nINSERT INTO places VALUES");
  for (role kind = POINTS; kind < ROLES; kind++) {
    for (size_t i = 0; i < sets[kind]->points.count; i++, id++) {
      bool is_blue = kind == FIXED && asked->colors[i] == REDBLUE_BLUE;
      double size = kind != POINTS && asked->sizes ? asked->sizes[id - points] : 1;
      put(file, "%s('%s', %zu, %u, '%s'", id > 0 ? ", " : " ", role_names[kind], id,
          asked->nodes ? asked->nodes[id] : 0, is_blue ? "blue" : "red");
      put_number(file, ", ", kind == POINTS ? question_weight(asked, i) : size);
      for (int a = 0; a < sets[kind]->points.dims; a++) {
        put_number(file, ", ", sets[kind]->axes[a][i]);
      }
      put(file, ")");
    }
  }
  put(file, ";\n");
}

void write_tables(FILE *file, const question *asked) {
  write_places(file, asked);
  if (asked->node_count > 0) {
    put(file, "CREATE TABLE arcs(source, target, cost);\n");
  }
  for (size_t i = 0; i < asked->arc_count; i++) {
    put(file, "%s(%u, %u", i > 0 ? ", " : "INSERT INTO arcs VALUES ", asked->arcs[i].from,
        asked->arcs[i].to);
    put_number(file, ", ", asked->arcs[i].cost);
    put(file, "%s", i + 1 < asked->arc_count ? ")" : ");\n");
  }
}

static void put_query(FILE *file, const question *asked, role kind, size_t count) {
  put(file, "'SELECT id, ");
  put_axes(file, asked);
  put(file, "%s", asked->node_count > 0 && !asked->is_table ? ", node" : "");
  put(file, "%s", kind == FIXED ? ", color" : "");
  if (kind == POINTS && asked->weights) {
    put(file, ", amount AS weight");
  } else if (kind != POINTS && asked->has_loads && asked->sizes) {
    put_number(file, ", amount * ", asked->max_load);
    put(file, " AS seats");
  }
  put(file, " FROM places WHERE role = ''%s'' LIMIT %zu'", role_names[kind], count);
}

static void put_limits(FILE *file, const question *asked) {
  if (asked->function == COVER || asked->has_reach) {
    put_number(file, " AND max_reach = ", asked->max_reach);
  }
  if (asked->has_loads && asked->sizes) {
    put(file, " AND max_load = 'seats'");
  } else if (asked->has_loads) {
    put_number(file, " AND max_load = ", asked->max_load);
  }
  if (asked->leave_out > 0) {
    put_number(file, " AND leave_out = ", asked->leave_out);
  }
  if (asked->function == APPROX) {
    put(file, " AND strict = 1 AND both_colors = %d", asked->both_colors);
  }
}

static void put_travel(FILE *file, const question *asked) {
  if (asked->is_table) {
    /* The rows with no cost tell the reader that the table is meant for these ids. */
    put(file, "\n  AND cost_table = 'SELECT source AS site_id, target AS point_id, cost FROM arcs"
              " UNION ALL SELECT id, 0, NULL FROM places WHERE role != ''points'''");
  } else if (asked->node_count > 0) {
    put(file, "\n  AND road_graph = 'SELECT *, NULL AS reverse_cost FROM arcs'");
  }
  if (asked->points.points.globe_radius > 0) {
    put(file, " AND unit = 'km'");
  }
}

void write_call(FILE *file, const question *asked) {
  static const char *const names[FUNCTIONS] = {"approx", "cover", "median", "line"};
  put(file, "FROM redblue_%s(", names[asked->function]);
  put_query(file, asked, POINTS, asked->points.points.count);
  put(file, ", %d, %d", asked->p, asked->q);
  put_number(file, ", ", asked->alpha);
  if (asked->function == LINE) {
    put(file, ");\n");
    return;
  }
  put(file, ")\nWHERE effort = %d%s", asked->effort,
      asked->weights ? " AND weighted_by = 'weight'" : "");
  put_limits(file, asked);
  if (!asked->is_anywhere) {
    put(file, "\n  AND sites = ");
    put_query(file, asked, SITES, question_offered_sites(asked));
  }
  if (asked->fixed.points.count > 0) {
    put(file, "\n  AND fixed = ");
    put_query(file, asked, FIXED, asked->fixed.points.count);
  }
  put_travel(file, asked);
  put(file, ";\n");
}
