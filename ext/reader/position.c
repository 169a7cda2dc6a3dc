#include "position.h"

#include "../text/coords.h"
#include "../text/degrees.h"
#include "geometry_column.h"
#include "hints.h"

#include <math.h>

bool rbx_begin_positions(rbx_positions *positions) {
  rbx_call *call = positions->rows.call;
  /* With no rows, the kind of coordinates may yet change to any other. */
  size_t dims = positions->layout.any_kind ? REDBLUE_MAX_DIMS : (size_t)positions->layout.dims;
  positions->coords = rbx_scratch(call, dims, sizeof *positions->coords);
  positions->axes = rbx_scratch(call, dims, sizeof *positions->axes);
  positions->cells = rbx_scratch(call, dims, sizeof(sqlite3_value *));
  if (!positions->coords || !positions->axes || !positions->cells) {
    return false;
  }
  for (size_t axis = 0; axis < dims; axis++) {
    positions->axes[axis] = NULL;
    positions->cells[axis] = NULL;
  }
  return true;
}

/* Gives up on the row because of one of its values. That fails the call, unless the whole row is
 * blank. Returns false. */
static bool refuse_value(const rbx_positions *positions, int column, const char *complaint) {
  return !rbx_row_is_blank(&positions->rows) &&
         rbx_refuse_cell(&positions->rows, column, complaint,
                         rbx_value_hint(&positions->layout, column, positions->count == 0));
}

/* ---- Ranges --------------------------------------------------------------------------------- */

static inline bool is_in_degrees_range(int axis, double number) {
  return axis == 0 ? number >= -180 && number <= 360 : fabs(number) <= 90;
}

static inline bool is_in_range(const rbx_positions *positions, int axis, double number) {
  return positions->layout.geographic ? is_in_degrees_range(axis, number)
                                      : fabs(number) <= positions->largest;
}

/* The current row's axes must be written, as far as this one. */
static bool refuse_range(const rbx_positions *positions, int column, int axis) {
  const rbx_layout *layout = &positions->layout;
  const rbx_rows *rows = &positions->rows;
  if (!layout->geographic) {
    return rbx_refuse_cell(rows, column, "past the limit of 1e150 in size", "");
  }
  redblue_points earlier = {.count = positions->count,
                            .axes = (const double *const *)positions->axes};
  double lon = positions->axes[0][positions->count];
  double lat = axis == 1 ? positions->axes[1][positions->count] : 0;
  const char *complaint = axis == 0 ? "outside -180 to 360" : "outside -90 to 90";
  if (layout->form == RBX_GEOMETRY) {
    complaint = rbx_phrase(rows->call, "with %s and read as degrees, but its %s of %.15g is %s",
                           rbx_show_srid(rows->call, positions->srid),
                           axis == 0 ? "longitude" : "latitude", axis == 0 ? lon : lat, complaint);
  }
  return rbx_refuse_cell(rows, column, complaint, rbx_range_hint(layout, axis, lon, lat, &earlier));
}

/* Stores a position that came whole from one column. */
static inline bool store_position(const rbx_positions *positions, const double *coords, int dims) {
  for (int axis = 0; axis < dims; axis++) {
    positions->axes[axis][positions->count] = coords[axis];
    if (!is_in_range(positions, axis, coords[axis])) {
      return refuse_range(positions, positions->layout.axes[0], axis);
    }
  }
  return true;
}

/* ---- A column for each axis ----------------------------------------------------------------- */

/* Returns what is wrong with a text, or NULL. */
static inline const char *parse_coordinate(const rbx_positions *positions, int axis,
                                           sqlite3_value *cell, double *number) {
  static const char *const complaints[] = {
      [RBX_NOT_A_NUMBER] = "not a number",
      [RBX_AMBIGUOUS] = RBX_AMBIGUOUS_COMMA,
      [RBX_WRONG_HEMISPHERE] = "in the wrong direction (are latitude and longitude swapped?)"};
  const char *bytes = (const char *)sqlite3_value_text(cell);
  if (!bytes) {
    rbx_fail_memory(positions->rows.call);
    return complaints[RBX_NOT_A_NUMBER];
  }
  rbx_span text = {bytes, bytes + sqlite3_value_bytes(cell)};
  return complaints[positions->layout.geographic ? rbx_parse_degrees(text, axis == 1, number)
                                                 : rbx_parse_number(text, number)];
}

static inline bool check_not_totals(rbx_positions *positions) {
  const double rounding = 1e-4; /* of a sum, as a spreadsheet may show it */
  double first = positions->axes[0][positions->count];
  double above = positions->sum;
  positions->sum += first;
  return !(fabs(first - above) < rounding * fabs(above)) || positions->count < 2 ||
         rbx_check_not_totals(&positions->rows, positions->layout.axes[0]);
}

static inline bool read_axis(const rbx_positions *positions, int axis) {
  sqlite3_value *cell = positions->cells[axis];
  double *number = &positions->axes[axis][positions->count];
  int type = sqlite3_value_type(cell);
  if (type == SQLITE_FLOAT || type == SQLITE_INTEGER) {
    *number = sqlite3_value_double(cell);
  } else {
    const char *complaint =
        type == SQLITE_TEXT ? parse_coordinate(positions, axis, cell, number) : "not a number";
    if (complaint) {
      return refuse_value(positions, positions->layout.axes[axis], complaint);
    }
  }
  return is_in_range(positions, axis, *number) ||
         refuse_range(positions, positions->layout.axes[axis], axis);
}

static bool read_axes(const rbx_positions *positions) {
  const rbx_layout *layout = &positions->layout;
  rbx_locate_cells(&positions->rows, layout->axes, layout->dims, positions->cells);
  /* The first two are spelled out, which lets the compiler settle their ranges. */
  if (!read_axis(positions, 0) || (layout->dims > 1 && !read_axis(positions, 1))) {
    return false;
  }
  for (int axis = 2; axis < layout->dims; axis++) {
    if (!read_axis(positions, axis)) {
      return false;
    }
  }
  return layout->unused_axis == RBX_NO_COLUMN ||
         rbx_is_blank(rbx_cell(&positions->rows, layout->unused_axis)) ||
         refuse_value(positions, layout->unused_axis, "but the points have no such dimension");
}

/* ---- One column for them all ---------------------------------------------------------------- */

static bool read_array(const rbx_positions *positions) {
  const rbx_layout *layout = &positions->layout;
  const rbx_rows *rows = &positions->rows;
  rbx_value value = rbx_cell(rows, layout->axes[0]);
  if (value.type == RBX_TEXT &&
      rbx_parse_coords(rbx_bytes_of(value), layout->dims, positions->coords)) {
    return store_position(positions, positions->coords, layout->dims);
  }
  return !rbx_row_is_blank(rows) &&
         refuse_value(
             positions, layout->axes[0],
             rbx_phrase(rows->call,
                        "not a JSON array of %d numbers, one for each dimension of the points",
                        layout->dims));
}

static bool refuse_mixed_srids(const rbx_positions *positions, int32_t srid) {
  rbx_call *call = positions->rows.call;
  return rbx_refuse_cell(&positions->rows, positions->layout.axes[0],
                         rbx_phrase(call, "with %s, but the rows before it have %s",
                                    rbx_show_srid(call, srid),
                                    rbx_show_srid(call, positions->srid)),
                         " (mixed SRIDs cannot be compared: transform them to one)");
}

static bool read_geometry(rbx_positions *positions) {
  rbx_layout *layout = &positions->layout;
  const rbx_rows *rows = &positions->rows;
  int column = layout->axes[0];
  rbx_shape shape;
  rbx_shape_status status = rbx_shape_of(rbx_cell(rows, column), &shape);
  if (status != RBX_POINT_SHAPE) {
    return !rbx_row_is_blank(rows) &&
           refuse_value(positions, column, rbx_shape_complaint(rows, column, status, &shape));
  }
  if (positions->count == positions->unplaced) {
    positions->srid = shape.srid;
    positions->system = rbx_system_of(shape.srid);
    layout->geographic = positions->system >= RBX_DEGREES;
  } else if (shape.srid != positions->srid) {
    return refuse_mixed_srids(positions, shape.srid);
  }
  if (positions->system == RBX_WEB_MERCATOR) {
    rbx_unproject_web_mercator(&shape);
  } else if (positions->system == RBX_UNKNOWN_SYSTEM &&
             !(is_in_degrees_range(0, shape.x) && is_in_degrees_range(1, shape.y))) {
    positions->system = RBX_PLANE;
  }
  double coords[] = {layout->y_first ? shape.y : shape.x, layout->y_first ? shape.x : shape.y};
  return store_position(positions, coords, 2);
}

/* ---- None at all ---------------------------------------------------------------------------- */

static bool lacks_position(const rbx_positions *positions) {
  const rbx_layout *layout = &positions->layout;
  int columns = layout->form == RBX_GEOMETRY || layout->form == RBX_ARRAY ? 1 : layout->dims;
  for (int i = 0; i < columns; i++) {
    if (!rbx_is_blank(rbx_cell(&positions->rows, layout->axes[i]))) {
      return false;
    }
  }
  return true;
}

static bool leave_unplaced(rbx_positions *positions) {
  if (rbx_row_is_blank(&positions->rows)) {
    return false;
  }
  for (int axis = 0; axis < positions->layout.dims; axis++) {
    positions->axes[axis][positions->count] = NAN;
  }
  positions->unplaced++;
  return true;
}

void rbx_read_positions(rbx_positions *positions, size_t most, rbx_row_step *also, void *context) {
  rbx_form form = positions->layout.form;
  bool in_axes = form != RBX_GEOMETRY && form != RBX_ARRAY;
  for (bool more = positions->rows.on_row; more && positions->count < most;
       more = rbx_next_row(&positions->rows)) {
    bool placed = false;
    if (positions->optional && lacks_position(positions)) {
      placed = leave_unplaced(positions);
    } else if (in_axes) {
      placed = read_axes(positions) && check_not_totals(positions);
    } else {
      placed = form == RBX_GEOMETRY ? read_geometry(positions) : read_array(positions);
    }
    if (placed && (!also || also(context))) {
      positions->count++;
    }
  }
}
