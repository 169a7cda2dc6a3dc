#include "reader.h"

#include "../arguments.h"
#include "../text/coords.h"
#include "../text/degrees.h"
#include "layout.h"
#include "query.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* One query on its way into an rbx_places. */
typedef struct row_reader {
  rbx_call *call;
  const rbx_request *request;
  sqlite3_stmt *query;
  rbx_layout layout;
  double largest; /* size of a planar coordinate */
  int64_t row;    /* from 1, blank rows included */
  rbx_places *places;
  double **axes;
  size_t count, capacity; /* of rows kept */
  sqlite3_value **cells;  /* of the axes, in the current row */
  double *coords;         /* room to parse a JSON array */
} row_reader;

/* ---- One value ------------------------------------------------------------------------------ */

/* sqlite3_column_value locks the connection once, where a type and then a value would twice. Its
 * result is safe to read because the statement that called us holds that lock throughout. */
static inline rbx_value cell_at(const row_reader *reader, int column) {
  rbx_value value;
  if (!rbx_view(sqlite3_column_value(reader->query, column), &value)) {
    rbx_fail_memory(reader->call);
  }
  return value;
}

static bool row_is_blank(const row_reader *reader) {
  for (int column = sqlite3_column_count(reader->query) - 1; column >= 0; column--) {
    if (!rbx_is_blank(cell_at(reader, column))) {
      return false;
    }
  }
  return true;
}

static bool repeats_name(rbx_value value, rbx_span name) {
  if (value.type != RBX_TEXT) {
    return false;
  }
  rbx_span text = rbx_trim(rbx_bytes_of(value));
  return rbx_size(text) == rbx_size(name) &&
         sqlite3_strnicmp(text.at, name.at, (int)rbx_size(name)) == 0;
}

/* A guess at why a value was refused, or "". Words in the very first row are more often a column
 * that was never meant as a coordinate than one bad value. */
static const char *likely_cause(const row_reader *reader, int column, rbx_span name,
                                rbx_value value) {
  if (repeats_name(value, name)) {
    return " (is the header repeated in the data?)";
  }
  double number = 0;
  bool words =
      value.type == RBX_TEXT && rbx_parse_number(rbx_bytes_of(value), &number) == RBX_NOT_A_NUMBER;
  if (words && reader->count == 0 && reader->layout.in_order && column != reader->layout.color) {
    return " (no columns are named lat and lon, or x and y, so all but the id are coordinates: "
           "select just those, or .import with --skip if the file has lines above its header)";
  }
  return "";
}

/* Gives up on the row because of one of its values. That fails the call, unless the whole row is
 * blank. Returns false. */
static bool refuse_cell(const row_reader *reader, int column, const char *complaint) {
  if (row_is_blank(reader)) {
    return false;
  }
  char id[sizeof(rbx_shown) + sizeof " (id )"] = "";
  if (reader->layout.id != RBX_NO_COLUMN) {
    rbx_shown shown = rbx_show(cell_at(reader, reader->layout.id));
    sqlite3_snprintf(sizeof id, id, " (id %s)", shown.text);
  }
  rbx_span name = rbx_column_name(reader->call, reader->query, column);
  rbx_value value = cell_at(reader, column);
  rbx_shown shown = rbx_show(value);
  return rbx_fail(reader->call, "%s row %lld%s: %.*s is %s, %s%s",
                  rbx_argument_name(reader->request->argument), (long long)reader->row, id,
                  (int)rbx_size(name), name.at, shown.text, complaint,
                  likely_cause(reader, column, name, value));
}

/* What is wrong with a coordinate's size, or NULL. */
static inline const char *range_complaint(const row_reader *reader, int axis, double number) {
  if (!reader->layout.geographic) {
    return fabs(number) <= reader->largest ? NULL : "past the limit of 1e150 in size";
  }
  if (axis == 0) {
    return number >= -180 && number <= 360 ? NULL : "outside -180 to 360";
  }
  return fabs(number) <= 90 ? NULL : "outside -90 to 90 (are latitude and longitude swapped?)";
}

static const char *parse_coordinate(const row_reader *reader, int axis, sqlite3_value *cell,
                                    double *number) {
  static const char *const complaints[] = {
      [RBX_NOT_A_NUMBER] = "not a number",
      [RBX_AMBIGUOUS] = "ambiguous: the comma may mark decimals or thousands, so replace() it",
      [RBX_WRONG_HEMISPHERE] = "in the wrong direction (are latitude and longitude swapped?)"};
  const char *bytes = (const char *)sqlite3_value_text(cell);
  if (!bytes) {
    rbx_fail_memory(reader->call);
    return complaints[RBX_NOT_A_NUMBER];
  }
  rbx_span text = {bytes, bytes + sqlite3_value_bytes(cell)};
  return complaints[reader->layout.geographic ? rbx_parse_degrees(text, axis == 1, number)
                                              : rbx_parse_number(text, number)];
}

/* Converts a coordinate. Returns what is wrong with it, or NULL. */
static inline const char *convert_coordinate(const row_reader *reader, int axis,
                                             sqlite3_value *cell, double *number) {
  int type = sqlite3_value_type(cell);
  const char *complaint = NULL;
  if (type == SQLITE_FLOAT || type == SQLITE_INTEGER) {
    *number = sqlite3_value_double(cell);
  } else {
    complaint = type == SQLITE_TEXT ? parse_coordinate(reader, axis, cell, number) : "not a number";
  }
  return complaint ? complaint : range_complaint(reader, axis, *number);
}

/* ---- One row -------------------------------------------------------------------------------- */

/* A row's values lie side by side in the statement's registers. While the first stays where it was,
 * so do the rest, and the lock that each sqlite3_column_value takes is saved. */
static void locate_cells(const row_reader *reader) {
  const rbx_layout *layout = &reader->layout;
  if (sqlite3_column_value(reader->query, layout->axes[0]) != reader->cells[0]) {
    for (int axis = 0; axis < layout->dims; axis++) {
      reader->cells[axis] = sqlite3_column_value(reader->query, layout->axes[axis]);
    }
  }
}

static bool read_axes(const row_reader *reader, size_t index) {
  const rbx_layout *layout = &reader->layout;
  locate_cells(reader);
  for (int axis = 0; axis < layout->dims; axis++) {
    const char *complaint =
        convert_coordinate(reader, axis, reader->cells[axis], &reader->axes[axis][index]);
    if (complaint) {
      return refuse_cell(reader, layout->axes[axis], complaint);
    }
  }
  if (layout->unused_axis != RBX_NO_COLUMN && !rbx_is_blank(cell_at(reader, layout->unused_axis))) {
    return refuse_cell(reader, layout->unused_axis, "but the points have no such dimension");
  }
  return true;
}

static bool read_coords(const row_reader *reader, size_t index) {
  const rbx_layout *layout = &reader->layout;
  rbx_value value = cell_at(reader, layout->coords);
  if (value.type != RBX_TEXT ||
      !rbx_parse_coords(rbx_bytes_of(value), layout->dims, reader->coords)) {
    char complaint[80];
    sqlite3_snprintf(sizeof complaint, complaint,
                     "not a JSON array of %d numbers, one for each dimension of the points",
                     layout->dims);
    return refuse_cell(reader, layout->coords, complaint);
  }
  for (int axis = 0; axis < layout->dims; axis++) {
    const char *complaint = range_complaint(reader, axis, reader->coords[axis]);
    if (complaint) {
      return refuse_cell(reader, layout->coords, complaint);
    }
    reader->axes[axis][index] = reader->coords[axis];
  }
  return true;
}

static bool read_color(const row_reader *reader, size_t index) {
  rbx_value value = cell_at(reader, reader->layout.color);
  bool red = rbx_is_word(value, "red");
  reader->places->colors[index] = red ? REDBLUE_RED : REDBLUE_BLUE;
  return red || rbx_is_word(value, "blue") ||
         refuse_cell(reader, reader->layout.color, "not 'red' or 'blue'");
}

static bool read_id(const row_reader *reader) {
  int column = reader->layout.id;
  rbx_value id = column == RBX_NO_COLUMN ? rbx_integer(reader->row) : cell_at(reader, column);
  return rbx_add_id(reader->call, &reader->places->ids, id);
}

/* False if the row is blank or the call has failed. */
static bool read_row(const row_reader *reader, size_t index) {
  bool in_array = reader->layout.coords != RBX_NO_COLUMN;
  return (in_array ? read_coords(reader, index) : read_axes(reader, index)) &&
         (!reader->request->with_colors || read_color(reader, index)) &&
         (!reader->request->with_ids || read_id(reader));
}

/* ---- All rows ------------------------------------------------------------------------------- */

/* A large array grows by a copy. That can be interrupted, and it keeps the huge pages that realloc
 * would break up. Under a heap limit there may be no room for both copies. */
static double *resize_axis(row_reader *reader, double *values, size_t capacity) {
  enum { COPIED_AT_ONCE = 1 << 16 };
  rbx_call *call = reader->call;
  size_t count = reader->capacity;
  if (capacity <= count || count < COPIED_AT_ONCE || rbx_heap_is_limited()) {
    return rbx_pool_resize(&call->scratch, values, capacity, sizeof *values);
  }
  double *grown = rbx_pool_resize(&call->scratch, NULL, capacity, sizeof *values);
  for (size_t done = 0; grown && done < count && rbx_poll(call); done += COPIED_AT_ONCE) {
    size_t batch = count - done < COPIED_AT_ONCE ? count - done : COPIED_AT_ONCE;
    memcpy(grown + done, values + done, batch * sizeof *values);
  }
  rbx_free(values);
  return grown;
}

static bool set_capacity(row_reader *reader, size_t capacity) {
  rbx_call *call = reader->call;
  rbx_places *places = reader->places;
  for (int axis = 0; axis < reader->layout.dims && rbx_ok(call); axis++) {
    reader->axes[axis] = resize_axis(reader, reader->axes[axis], capacity);
    if (!reader->axes[axis]) {
      rbx_fail_with(call, SQLITE_NOMEM, "out of memory at %s row %lld",
                    rbx_argument_name(reader->request->argument), (long long)reader->row);
    } else if (axis % 16 == 15) {
      rbx_poll(call);
    }
  }
  if (reader->request->with_colors) {
    places->colors = rbx_resize(call, call->kept, places->colors, capacity, sizeof *places->colors);
  }
  reader->capacity = capacity;
  return rbx_ok(call);
}

/* Growing moves the coordinates, which costs as much as reading them, so it is done in few steps.
 * Room that is never written takes no memory, but it does count toward a heap limit. */
static bool make_room(row_reader *reader) {
  enum { FIRST_CAPACITY = 64 };
  size_t now = reader->capacity;
  size_t wanted = now == 0 ? FIRST_CAPACITY : rbx_heap_is_limited() ? now + now / 4 : 4 * now;
  return set_capacity(reader, wanted < REDBLUE_MAX_POINTS ? wanted : REDBLUE_MAX_POINTS);
}

/* Blank rows count toward the limit, so that even an endless run of them ends. */
static bool next_row(row_reader *reader) {
  int code = sqlite3_step(reader->query);
  if (code == SQLITE_ROW && ++reader->row <= REDBLUE_MAX_POINTS) {
    return true;
  }
  const char *subject = rbx_argument_name(reader->request->argument);
  if (code == SQLITE_ROW) {
    return rbx_fail(reader->call, "%s has more rows than the limit of 100 million", subject);
  }
  rbx_check_sqlite(reader->call, code, subject);
  return false;
}

/* The first step prepares the query again if the schema has changed, and its columns may change
 * with it. So they are looked at only after that step. */
static bool begin_rows(row_reader *reader) {
  rbx_call *call = reader->call;
  const rbx_layout *layout = &reader->layout;
  rbx_unit unit = rbx_unit_argument(call);
  if (!rbx_ok(call) || !rbx_find_layout(call, reader->request, reader->query, &reader->layout)) {
    return false;
  }
  if (!layout->geographic && rbx_given(call, RBX_UNIT)) {
    return rbx_fail(call, "unit is for geographic points (lat and lon), and these are planar");
  }
  reader->coords = rbx_scratch(call, (size_t)layout->dims, sizeof *reader->coords);
  reader->axes = rbx_scratch(call, (size_t)layout->dims, sizeof *reader->axes);
  reader->cells = rbx_scratch(call, (size_t)layout->dims, sizeof(sqlite3_value *));
  if (!reader->coords || !reader->axes || !reader->cells) {
    return false;
  }
  for (int axis = 0; axis < layout->dims; axis++) {
    reader->axes[axis] = NULL;
    reader->cells[axis] = NULL;
  }
  reader->places->points =
      (redblue_points){.dims = layout->dims,
                       .axes = (const double *const *)reader->axes,
                       .globe_radius = layout->geographic ? REDBLUE_EARTH_RADIUS / unit.meters : 0};
  return true;
}

static bool read_rows(row_reader *reader) {
  bool more = next_row(reader);
  if (!begin_rows(reader)) {
    return false;
  }
  while (more && (reader->count < reader->capacity || make_room(reader))) {
    reader->count += read_row(reader, reader->count);
    more = rbx_ok(reader->call) && next_row(reader);
  }
  reader->places->points.count = reader->count;
  return set_capacity(reader, reader->count) && rbx_trim_ids(reader->call, &reader->places->ids);
}

static bool read_places(rbx_call *call, rbx_request request, rbx_places *places) {
  *places = (rbx_places){0};
  row_reader reader = {.call = call, .request = &request, .places = places};
  /* A huge alpha puts idle centers past the limit. The core sees to it that they stay idle. */
  reader.largest = request.argument == RBX_CENTERS ? DBL_MAX : REDBLUE_MAX_COORDINATE;
  reader.query = rbx_prepare_query(call, request.argument);
  bool done = reader.query && read_rows(&reader);
  sqlite3_finalize(reader.query);
  return done;
}

bool rbx_read_points(rbx_call *call, rbx_id_use ids, rbx_places *points) {
  return read_places(call, (rbx_request){RBX_POINTS, .with_ids = ids == RBX_WITH_IDS}, points);
}

bool rbx_read_sites(rbx_call *call, const redblue_points *points, rbx_places *sites) {
  return read_places(call, (rbx_request){RBX_SITES, .with_ids = true, .points = points}, sites);
}

bool rbx_read_fixed(rbx_call *call, const redblue_points *points, rbx_places *fixed) {
  rbx_request request = {RBX_FIXED, .with_ids = true, .with_colors = true, .points = points};
  return read_places(call, request, fixed);
}

/* ---- Centers in the order of their ids ------------------------------------------------------ */

static void *in_order(rbx_call *call, rbx_pool *pool, const void *items, size_t size,
                      const uint32_t *order, size_t count) {
  char *sorted = rbx_resize(call, pool, NULL, count, size);
  for (size_t i = 0; sorted && i < count && rbx_continue(call, i); i++) {
    memcpy(sorted + i * size, (const char *)items + order[i] * size, size);
  }
  return sorted;
}

static bool sort_by_id(rbx_call *call, rbx_places *places) {
  rbx_ids *ids = &places->ids;
  size_t count = ids->count;
  const uint32_t *order = rbx_order_ids(call, ids);
  const double **axes = rbx_scratch(call, (size_t)places->points.dims, sizeof *axes);
  if (!order || !axes) {
    return false;
  }
  for (int axis = 0; axis < places->points.dims; axis++) {
    axes[axis] =
        in_order(call, &call->scratch, places->points.axes[axis], sizeof **axes, order, count);
  }
  places->points.axes = axes;
  places->colors = in_order(call, call->kept, places->colors, sizeof *places->colors, order, count);
  ids->types = in_order(call, call->kept, ids->types, sizeof *ids->types, order, count);
  ids->cells = in_order(call, call->kept, ids->cells, sizeof *ids->cells, order, count);
  return rbx_ok(call);
}

bool rbx_read_centers(rbx_call *call, const redblue_points *points, rbx_places *centers) {
  rbx_request request = {RBX_CENTERS, .with_ids = true, .with_colors = true, .points = points};
  return read_places(call, request, centers) && (!centers->ids.cells || sort_by_id(call, centers));
}
