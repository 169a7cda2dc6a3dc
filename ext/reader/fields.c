#include "fields.h"

#include "../arguments.h"
#include "../text/number.h"
#include "hints.h"

#include <math.h>

/* ---- Finding the columns -------------------------------------------------------------------- */

/* The one that weighted_by or max_load names. */
static int find_amount_column(const rbx_rows *rows, rbx_argument argument) {
  rbx_value name = rows->call->arguments[argument];
  int column = rbx_find_column(rows, rbx_trim(rbx_bytes_of(name)));
  if (column == RBX_NO_COLUMN) {
    rbx_shown shown = rbx_show(name);
    rbx_fail(rows->call,
             "%s is %s, but %s has no column of that name (%s): select the %s in %s, with AS if it "
             "is an expression, and give its name",
             rbx_argument_name(argument), shown.text, rows->subject, rbx_show_columns(rows),
             argument == RBX_MAX_LOAD ? "limit, or NULL for none," : "weight", rows->subject);
  }
  return column;
}

static int find_node_column(const rbx_rows *rows) {
  int column = rbx_find_named(rows, "node");
  if (column == RBX_NO_COLUMN) {
    bool plan = rbx_find_named(rows, "center_id") != RBX_NO_COLUMN &&
                rbx_find_named(rows, "site_id") != RBX_NO_COLUMN;
    rbx_fail(rows->call, "%s has no column node, which road_graph needs (%s): %s", rows->subject,
             rbx_show_columns(rows),
             plan ? "join the plan to its sites for their node, or select site_id AS node if the "
                    "ids of the sites are nodes"
                  : "select the id of each one's node AS node");
  }
  return column;
}

static int find_other_id(const rbx_heading *heading) {
  for (int role = (int)heading->id_role - 1;
       heading->id_role <= RBX_ROLE_SUFFIXED_ID && role >= RBX_ROLE_ENDS_IN_ID; role--) {
    if (rbx_has_role(heading, (rbx_role)role)) {
      return heading->first[role];
    }
  }
  return RBX_NO_COLUMN;
}

static void find_key_columns(const rbx_heading *heading, rbx_places *places) {
  const rbx_rows *rows = heading->rows;
  places->keys = rbx_scratch(rows->call, (size_t)rows->columns, sizeof *places->keys);
  for (int column = 0; places->keys && column < rows->columns; column++) {
    if (heading->roles[column] == RBX_ROLE_OTHER || heading->roles[column] > RBX_ROLE_WEIGHT) {
      places->keys[places->key_count++] =
          (rbx_key_column){column, rbx_show_name(rows, column), rbx_no_nodes(rows->call), false};
    }
  }
}

/* These are only shown, so a value that is no number is passed over. */
static double figure_in(const rbx_rows *rows, int column) {
  double number = NAN;
  bool is_number =
      column != RBX_NO_COLUMN && rows->on_row && rbx_as_number(rbx_cell(rows, column), &number);
  return is_number && isfinite(number) && number >= 0 ? number : NAN;
}

static void find_plan_figures(rbx_fields *fields) {
  const rbx_rows *rows = fields->rows;
  fields->served_weight = rbx_find_named(rows, "served_weight");
  fields->places->figures =
      (rbx_plan_figures){.mean_distance = figure_in(rows, rbx_find_named(rows, "mean_distance")),
                         .radius = figure_in(rows, rbx_find_named(rows, "radius"))};
}

bool rbx_find_fields(const rbx_layout *layout, const rbx_request *request, rbx_places *places,
                     rbx_fields *fields) {
  const rbx_rows *rows = layout->heading.rows;
  rbx_call *call = rows->call;
  *fields = (rbx_fields){.rows = rows,
                         .layout = layout,
                         .places = places,
                         .with_ids = request->with_ids ||
                                     (request->argument != RBX_ROAD_GRAPH &&
                                      (rbx_has_network(call) || rbx_given(call, RBX_CENTERS))),
                         .with_colors = request->centers,
                         .color = layout->color,
                         .weight = RBX_NO_COLUMN,
                         .load = RBX_NO_COLUMN,
                         .served_ids = RBX_NO_COLUMN,
                         .served_weight = RBX_NO_COLUMN,
                         .node = RBX_NO_COLUMN,
                         .other_id = RBX_NO_COLUMN};
  places->numbered = layout->id == RBX_NO_COLUMN;
  places->colorless = layout->color == RBX_NO_COLUMN;
  if (request->argument == RBX_POINTS && rbx_given(call, RBX_WEIGHTED_BY)) {
    fields->weight = find_amount_column(rows, RBX_WEIGHTED_BY);
  } else if ((request->argument == RBX_SITES || request->argument == RBX_FIXED) &&
             rbx_names_load(call)) {
    fields->load = find_amount_column(rows, RBX_MAX_LOAD);
  } else if (request->argument == RBX_CENTERS) {
    fields->served_ids = rbx_find_named(rows, "served_ids");
    places->served_ids.in_scratch = true;
    find_plan_figures(fields);
  }
  /* A plan's center_id only counts its rows, so as `fixed` too it goes by its site_id. */
  bool may_be_plan = request->argument == RBX_CENTERS ||
                     (request->centers && layout->heading.id_role == RBX_ROLE_CENTER_ID);
  if (rbx_given(call, RBX_ROAD_GRAPH) && places->numbering) {
    fields->node = find_node_column(rows);
  } else if (rbx_given(call, RBX_COST_TABLE) && may_be_plan) {
    fields->node = rbx_find_named(rows, "site_id");
  }
  /* Under a table of costs an id may well repeat, as when homes share the costs of their tract. */
  if (!rbx_given(call, RBX_COST_TABLE)) {
    fields->other_id = request->with_ids ? find_other_id(&layout->heading) : RBX_NO_COLUMN;
  } else if (places->numbered && fields->node == RBX_NO_COLUMN) {
    find_key_columns(&layout->heading, places);
  }
  return rbx_ok(call);
}

bool rbx_size_fields(const rbx_fields *fields, size_t capacity) {
  rbx_call *call = fields->rows->call;
  rbx_places *places = fields->places;
  if (fields->with_colors) {
    places->colors = rbx_resize(call, call->kept, places->colors, capacity, sizeof *places->colors);
  }
  if (fields->weight != RBX_NO_COLUMN || fields->served_weight != RBX_NO_COLUMN) {
    places->weights =
        rbx_resize(call, &call->scratch, places->weights, capacity, sizeof *places->weights);
  }
  if (fields->load != RBX_NO_COLUMN) {
    places->loads =
        rbx_resize(call, &call->scratch, places->loads, capacity, sizeof *places->loads);
  }
  if (places->numbering) {
    places->nodes =
        rbx_resize(call, &call->scratch, places->nodes, capacity, sizeof *places->nodes);
  }
  return rbx_ok(call);
}

/* ---- One row -------------------------------------------------------------------------------- */

static bool read_color(const rbx_fields *fields, redblue_color *color) {
  *color = REDBLUE_RED;
  if (fields->color == RBX_NO_COLUMN) {
    return true;
  }
  rbx_value value = rbx_cell(fields->rows, fields->color);
  if (rbx_is_word(value, "red")) {
    return true;
  }
  *color = REDBLUE_BLUE;
  return rbx_is_word(value, "blue") ||
         rbx_refuse_cell(fields->rows, fields->color, "not 'red' or 'blue'", "");
}

static bool has_decimal_commas(const rbx_fields *fields) {
  const rbx_layout *layout = fields->layout;
  bool in_axes = layout->form != RBX_GEOMETRY && layout->form != RBX_ARRAY;
  for (int axis = 0; in_axes && axis < layout->dims; axis++) {
    rbx_value value = rbx_cell(fields->rows, layout->axes[axis]);
    if (value.type == RBX_TEXT && rbx_has_decimal_comma(rbx_bytes_of(value))) {
      return true;
    }
  }
  return false;
}

/* Beside coordinates with decimal commas, 1.200 is as likely to be 1200. */
static bool check_point_is_decimal(const rbx_fields *fields, int column, rbx_value value) {
  if (value.type == RBX_TEXT && rbx_point_may_mark_thousands(rbx_bytes_of(value)) &&
      has_decimal_commas(fields)) {
    return rbx_refuse_cell(fields->rows, column, RBX_AMBIGUOUS_MARK, "");
  }
  return true;
}

static bool read_weight(rbx_fields *fields, double *weight) {
  const rbx_rows *rows = fields->rows;
  int column = fields->weight;
  rbx_value value = rbx_cell(rows, column);
  if (!rbx_as_amount(value, weight)) {
    return rbx_is_blank(value)
               ? rbx_refuse_cell(rows, column, "not a number",
                                 rbx_phrase(rows->call,
                                            " (give it a weight, 0 if it need not be served, or "
                                            "skip such rows with WHERE trim(%s) <> '')",
                                            rbx_show_sql(rows, column)))
               : rbx_refuse_number(rows, column, " (correct it, or skip the row with WHERE)");
  }
  if (!check_point_is_decimal(fields, column, value)) {
    return false;
  }
  if (*weight < 0) {
    return rbx_refuse_cell(rows, column, "but a weight must be 0 or more",
                           " (give 0 to a point that need not be served)");
  }
  fields->total_weight += *weight;
  return fields->total_weight <= REDBLUE_MAX_WEIGHT ||
         rbx_refuse_cell(rows, column, "which takes the total weight past the limit of 1e300",
                         " (weights must be finite: scale them down)");
}

static bool read_load(const rbx_fields *fields, double *load) {
  const char *cure = " (skip the row with WHERE, or select NULL for no limit)";
  rbx_value value = rbx_cell(fields->rows, fields->load);
  *load = INFINITY;
  if (!rbx_is_blank(value) && !rbx_as_amount(value, load)) {
    return rbx_refuse_number(fields->rows, fields->load, cure);
  }
  if (*load < 0) {
    return rbx_refuse_cell(fields->rows, fields->load, "but a limit must be 0 or more", cure);
  }
  return check_point_is_decimal(fields, fields->load, value);
}

/* Under a table of costs, the name by which a fixed center was matched becomes its id, so that the
 * plan that it is part of can be matched in turn. */
static bool read_node(const rbx_fields *fields, rbx_value *id, uint32_t *node) {
  const rbx_rows *rows = fields->rows;
  rbx_value name = fields->node == RBX_NO_COLUMN ? rbx_null() : rbx_cell(rows, fields->node);
  if (rbx_given(rows->call, RBX_ROAD_GRAPH)) {
    if (rbx_is_blank(name)) {
      return rbx_refuse_cell(rows, fields->node, "not a node",
                             " (give it the nearest one, or skip the row with WHERE)");
    }
  } else if (rbx_is_blank(name)) {
    name = *id;
    if (rbx_is_blank(name)) {
      return rbx_refuse_cell(rows, rows->id, "which cannot be matched to cost_table",
                             " (give it an id, or skip the row with WHERE)");
    }
  } else if (fields->places->argument == RBX_FIXED) {
    *id = name;
  }
  *node = rbx_add_node(fields->places->numbering, name);
  return *node != RBX_NO_NODE;
}

/* A column with a fraction in it is no key, and is dropped. */
static void read_keys(const rbx_rows *rows, rbx_places *places) {
  for (int i = places->key_count - 1; i >= 0; i--) {
    rbx_key_column *key = &places->keys[i];
    rbx_value value = rbx_cell(rows, key->column);
    if (value.type == RBX_REAL && value.real != floor(value.real)) {
      *key = places->keys[--places->key_count];
    } else if (!rbx_is_blank(value)) {
      uint32_t node = rbx_add_node(&key->values, value);
      key->differs |= node != rbx_find_node(&key->values, rbx_integer(rows->number));
    }
  }
}

bool rbx_read_fields(rbx_fields *fields, size_t index) {
  const rbx_rows *rows = fields->rows;
  rbx_places *places = fields->places;
  if ((fields->with_colors && !read_color(fields, &places->colors[index])) ||
      (fields->weight != RBX_NO_COLUMN && !read_weight(fields, &places->weights[index])) ||
      (fields->load != RBX_NO_COLUMN && !read_load(fields, &places->loads[index]))) {
    return false;
  }
  if (fields->served_weight != RBX_NO_COLUMN) {
    places->weights[index] = figure_in(rows, fields->served_weight);
  }
  if (fields->served_ids != RBX_NO_COLUMN) {
    places->has_lists |= !rbx_is_blank(rbx_cell(rows, fields->served_ids));
    rbx_add_id(rows->call, &places->served_ids, rbx_cell(rows, fields->served_ids));
  }
  if (!fields->with_ids) {
    return true;
  }
  read_keys(rows, places);
  rbx_value id = rows->id == RBX_NO_COLUMN ? rbx_integer(rows->number) : rbx_cell(rows, rows->id);
  return (!places->numbering || read_node(fields, &id, &places->nodes[index])) &&
         rbx_add_id(rows->call, &places->ids, id);
}

static bool check_ids_differ(const rbx_fields *fields) {
  const rbx_rows *rows = fields->rows;
  const rbx_ids *ids = &fields->places->ids;
  rbx_nodes seen = rbx_no_nodes(rows->call);
  for (size_t i = 0; ids->cells && i < ids->count && rbx_continue(rows->call, i); i++) {
    if (rbx_add_node(&seen, rbx_id_at(ids, i)) != i) {
      rbx_shown id = rbx_show(rbx_id_at(ids, i));
      return rbx_fail(rows->call,
                      "%s has both %s and %s, and %s repeats in the first, so the id is unclear: "
                      "select one of them AS id",
                      rows->subject, rbx_show_name(rows, rows->id),
                      rbx_show_name(rows, fields->other_id), id.text);
    }
  }
  return rbx_ok(rows->call);
}

bool rbx_finish_fields(const rbx_fields *fields) {
  const rbx_rows *rows = fields->rows;
  if (fields->weight != RBX_NO_COLUMN && fields->places->points.count > 0 &&
      fields->total_weight == 0) {
    return rbx_fail(rows->call,
                    "every weight in %s is 0, so no point needs serving: give some a weight above "
                    "0, or drop weighted_by to count each point as 1",
                    rbx_show_name(rows, fields->weight));
  }
  return (fields->other_id == RBX_NO_COLUMN || check_ids_differ(fields)) &&
         rbx_trim_ids(rows->call, &fields->places->ids);
}
