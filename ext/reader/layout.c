#include "layout.h"

#include "../text/number.h"

#include <string.h>

typedef enum column_role {
  ROLE_OTHER,
  ROLE_LON,
  ROLE_LAT,
  ROLE_X,
  ROLE_Y,
  ROLE_Z,
  ROLE_COORDS,
  ROLE_COLOR,
  ROLE_SUFFIXED_ID, /* the kinds of id, from the last choice to the first */
  ROLE_ROWID,
  ROLE_ID,
  ROLE_CENTER_ID,
  ROLES
} column_role;

/* The result columns of one query, sorted by what their names suggest. */
typedef struct heading {
  rbx_call *call;
  const rbx_request *request;
  const char *subject;
  sqlite3_stmt *query;
  int count;
  column_role *roles;
  int first[ROLES], second[ROLES]; /* the first two columns in each role */
  column_role id_role;
} heading;

rbx_span rbx_column_name(rbx_call *call, sqlite3_stmt *query, int column) {
  const char *name = sqlite3_column_name(query, column);
  if (!name) {
    rbx_fail_memory(call);
    name = "";
  }
  return rbx_trim((rbx_span){name, name + strlen(name)});
}

static rbx_shown show_name(const heading *columns, int column) {
  rbx_span name = rbx_column_name(columns->call, columns->query, column);
  return rbx_show(rbx_text(name.at, rbx_size(name)));
}

static column_role role_of(rbx_span name, bool centers) {
  static const struct {
    const char *name;
    column_role role;
    bool centers_only;
  } known[] = {{"lon", ROLE_LON, false},     {"lng", ROLE_LON, false},
               {"long", ROLE_LON, false},    {"longitude", ROLE_LON, false},
               {"lat", ROLE_LAT, false},     {"latitude", ROLE_LAT, false},
               {"x", ROLE_X, false},         {"y", ROLE_Y, false},
               {"z", ROLE_Z, false},         {"id", ROLE_ID, false},
               {"rowid", ROLE_ROWID, false}, {"coords", ROLE_COORDS, true},
               {"color", ROLE_COLOR, true},  {"center_id", ROLE_CENTER_ID, true}};
  for (int i = 0; i < RBX_COUNT(known); i++) {
    if ((centers || !known[i].centers_only) && rbx_spells(name, known[i].name)) {
      return known[i].role;
    }
  }
  bool suffixed = rbx_size(name) >= 3 && rbx_spells((rbx_span){name.end - 3, name.end}, "_id");
  return suffixed ? ROLE_SUFFIXED_ID : ROLE_OTHER;
}

static bool has_role(const heading *columns, column_role role) {
  return columns->first[role] != RBX_NO_COLUMN;
}

static void assign_roles(heading *columns) {
  for (int role = 0; role < ROLES; role++) {
    columns->first[role] = columns->second[role] = RBX_NO_COLUMN;
  }
  columns->id_role = ROLE_SUFFIXED_ID;
  for (int column = columns->count - 1; column >= 0; column--) {
    rbx_span name = rbx_column_name(columns->call, columns->query, column);
    column_role role = role_of(name, columns->request->with_colors);
    columns->roles[column] = role;
    columns->second[role] = columns->first[role];
    columns->first[role] = column;
    columns->id_role = role > columns->id_role ? role : columns->id_role;
  }
}

/* The column in a role, if any. Two are an error. */
static int only_column(const heading *columns, column_role role, const char *meaning) {
  if (columns->second[role] != RBX_NO_COLUMN) {
    rbx_shown first = show_name(columns, columns->first[role]);
    rbx_shown second = show_name(columns, columns->second[role]);
    rbx_fail(columns->call, "%s has both %s and %s, so %s is unclear: %s", columns->subject,
             first.text, second.text, meaning,
             role == ROLE_SUFFIXED_ID ? "select one of them AS id" : "drop one of them");
  }
  return columns->first[role];
}

/* False for the id, for its rivals if there are several, and for the color. */
static bool may_be_axis(const heading *columns, int column) {
  column_role role = columns->roles[column];
  return role != columns->id_role && role < ROLE_ROWID && role != ROLE_COLOR;
}

static void choose_geographic(const heading *columns, rbx_layout *layout) {
  bool has_lat = has_role(columns, ROLE_LAT);
  if (has_lat != has_role(columns, ROLE_LON)) {
    rbx_shown name = show_name(columns, columns->first[has_lat ? ROLE_LAT : ROLE_LON]);
    rbx_fail(columns->call, "%s has %s but no %s", columns->subject, name.text,
             has_lat ? "longitude (lon, lng, long or longitude)" : "latitude (lat or latitude)");
  }
  layout->geographic = true;
  layout->axes[layout->dims++] = only_column(columns, ROLE_LON, "the longitude");
  layout->axes[layout->dims++] = only_column(columns, ROLE_LAT, "the latitude");
}

/* Takes x, y and z by name, as many as there are but no more than `most`. */
static void choose_named(const heading *columns, int most, rbx_layout *layout) {
  for (column_role role = ROLE_X; role <= ROLE_Z && has_role(columns, role); role++) {
    if (layout->dims == most) {
      layout->unused_axis = columns->first[role];
      return;
    }
    layout->axes[layout->dims++] = only_column(columns, role, "that coordinate");
  }
}

static void refuse_unnamed(const heading *columns) {
  for (int column = 0; column < columns->count; column++) {
    column_role role = columns->roles[column];
    if (may_be_axis(columns, column) && (role < ROLE_X || role > ROLE_Z)) {
      rbx_shown name = show_name(columns, column);
      rbx_fail(columns->call,
               "%s has %s beside x and y, which may or may not be a coordinate: select it AS id, "
               "drop it, or use names other than x and y for four or more dimensions",
               columns->subject, name.text);
    }
  }
}

/* The shell imports some files wrongly without a word, and only the names show it: the table may
 * be empty, or its values may even look like numbers. */
static const char *import_mistake(const heading *columns, const char *name) {
  const char *carriage_return = strchr(name, '\r');
  if (strncmp(name, "\xff\xfe", 2) == 0 || strncmp(name, "\xfe\xff", 2) == 0) {
    return "the file is in UTF-16, so save it as UTF-8";
  }
  if (carriage_return && carriage_return[1] != '\n' && carriage_return[1] != '\0') {
    return "the file's lines end in a bare CR, so import it with that as the row .separator";
  }
  /* In an expression, a semicolon could only be in a literal. */
  bool unsplit = columns->count == 1 && strpbrk(name, ";\t") && !strchr(name, '\'');
  return unsplit ? "import the file with its own .separator" : NULL;
}

/* A file with no header loses its first row to the names. Whole numbers prove nothing, since tools
 * number columns so, and nor do the names in SELECT 1.5, 2, whose values are not text. */
static bool names_are_data(const heading *columns) {
  bool fraction = false;
  for (int column = 0; column < columns->count; column++) {
    double number = 0;
    rbx_span name = rbx_column_name(columns->call, columns->query, column);
    if (rbx_parse_number(name, &number) == RBX_NOT_A_NUMBER ||
        sqlite3_column_type(columns->query, column) != SQLITE_TEXT) {
      return false;
    }
    fraction |= strpbrk(name.at, ".,") != NULL;
  }
  return fraction;
}

static void refuse_bad_import(const heading *columns) {
  if (names_are_data(columns)) {
    rbx_shown first = show_name(columns, 0);
    rbx_fail(columns->call,
             "%s has numbers such as %s for column names: if the file has no header, "
             "create the table before the .import; otherwise rename a column with AS",
             columns->subject, first.text);
  }
  for (int column = 0; column < columns->count; column++) {
    const char *name = rbx_column_name(columns->call, columns->query, column).at;
    const char *mistake = import_mistake(columns, name);
    if (mistake) {
      rbx_shown shown = show_name(columns, column);
      rbx_fail(columns->call, "%s has a column named %s: %s", columns->subject, shown.text,
               mistake);
    }
  }
}

static void choose_in_order(const heading *columns, rbx_layout *layout) {
  layout->in_order = true;
  for (int column = 0; column < columns->count; column++) {
    if (may_be_axis(columns, column)) {
      layout->axes[layout->dims++] = column;
    }
  }
  if (layout->dims == 0) {
    rbx_fail(columns->call, "%s has no coordinate columns", columns->subject);
  } else if (layout->dims > REDBLUE_MAX_DIMS) {
    rbx_fail(columns->call, "%s has %d coordinate columns; the limit is %,d dimensions",
             columns->subject, layout->dims, REDBLUE_MAX_DIMS);
  }
}

/* A plan has lat and lon, x and y, and coords all at once, so the points decide. False if the
 * query has none of the columns that planar points would use. */
static bool choose_for_planar_centers(const heading *columns, rbx_layout *layout) {
  const redblue_points *points = columns->request->points;
  if (!columns->request->with_colors || points->globe_radius > 0) {
    return false;
  }
  if (has_role(columns, ROLE_COORDS) && (points->dims > 2 || !has_role(columns, ROLE_X))) {
    layout->coords = only_column(columns, ROLE_COORDS, "the position");
    layout->dims = points->dims;
    return true;
  }
  if (has_role(columns, ROLE_X) && (points->dims == 1 || has_role(columns, ROLE_Y))) {
    choose_named(columns, points->dims, layout);
  }
  return layout->dims > 0;
}

static void choose_axes(const heading *columns, rbx_layout *layout) {
  if (choose_for_planar_centers(columns, layout)) {
    return;
  }
  if (has_role(columns, ROLE_LAT) || has_role(columns, ROLE_LON)) {
    choose_geographic(columns, layout);
  } else if (has_role(columns, ROLE_X) && has_role(columns, ROLE_Y)) {
    choose_named(columns, 3, layout);
    if (!columns->request->with_colors) {
      refuse_unnamed(columns);
    }
  } else {
    choose_in_order(columns, layout);
  }
}

static void check_against_points(const heading *columns, const rbx_layout *layout) {
  const redblue_points *points = columns->request->points;
  if (layout->geographic != (points->globe_radius > 0)) {
    rbx_fail(columns->call, "%s has %s, but the points are %s", columns->subject,
             layout->geographic ? "lat and lon" : "no lat and lon",
             layout->geographic ? "planar" : "geographic");
  } else if (layout->dims != points->dims) {
    rbx_fail(columns->call, "%s has %d dimension%s, but the points have %d", columns->subject,
             layout->dims, layout->dims == 1 ? "" : "s", points->dims);
  }
}

bool rbx_find_layout(rbx_call *call, const rbx_request *request, sqlite3_stmt *query,
                     rbx_layout *layout) {
  heading columns = {.call = call,
                     .request = request,
                     .subject = rbx_argument_name(request->argument),
                     .query = query,
                     .count = sqlite3_column_count(query)};
  *layout = (rbx_layout){.coords = RBX_NO_COLUMN, .unused_axis = RBX_NO_COLUMN};
  columns.roles = rbx_scratch(call, (size_t)columns.count, sizeof *columns.roles);
  layout->axes = rbx_scratch(call, (size_t)columns.count + 1, sizeof *layout->axes);
  if (!columns.roles || !layout->axes) {
    return false;
  }
  assign_roles(&columns);
  refuse_bad_import(&columns);
  layout->id = columns.first[columns.id_role];
  if (request->with_ids) {
    only_column(&columns, columns.id_role, "the id");
  }
  layout->color = only_column(&columns, ROLE_COLOR, "the color");
  if (request->with_colors && layout->color == RBX_NO_COLUMN) {
    rbx_fail(call, "%s has no color column", columns.subject);
  }
  choose_axes(&columns, layout);
  if (request->points) {
    check_against_points(&columns, layout);
  }
  return rbx_ok(call);
}
