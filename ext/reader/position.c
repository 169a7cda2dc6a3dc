#include "position.h"

#include "../text/coords.h"
#include "../text/degrees.h"
#include "geometry_column.h"
#include "hints.h"

#include <math.h>

/* Gives up on the row because of one of its values. That fails the call, unless the whole row is
 * blank. Returns false. */
static bool refuse_value(const rbx_positions *positions, int column, const char *complaint) {
  return !rbx_row_is_blank(&positions->rows) &&
         rbx_refuse_cell(&positions->rows, column, complaint,
                         rbx_value_hint(&positions->layout, column, positions->count == 0));
}

/* ---- Ranges --------------------------------------------------------------------------------- */

static inline bool is_in_range(const rbx_positions *positions, int axis, double number) {
  if (!positions->layout.geographic) {
    return fabs(number) <= positions->largest;
  }
  return axis == 0 ? number >= -180 && number <= 360 : fabs(number) <= 90;
}

/* Takes degrees that are out of range only by rounding to its end. Returns whether they are. */
static bool round_into_range(int axis, double *degrees) {
  if (!rbx_could_be_degrees(axis ? 0 : *degrees, axis ? *degrees : 0)) {
    return false;
  }
  *degrees = axis == 0 ? fmin(fmax(*degrees, -180), 360) : fmin(fmax(*degrees, -90), 90);
  return true;
}

/* For a coordinate out of range. The current row's axes must be written, as far as this one. */
static bool mend_or_refuse_range(const rbx_positions *positions, int column, int axis) {
  const rbx_layout *layout = &positions->layout;
  const rbx_rows *rows = &positions->rows;
  if (!layout->geographic) {
    return rbx_refuse_cell(rows, column, "past the limit of 1e150 in size", "");
  }
  if (round_into_range(axis, &positions->axes[axis][positions->count])) {
    return true;
  }
  redblue_points earlier = {.count = positions->count,
                            .axes = (const double *const *)positions->axes};
  double lon = positions->axes[0][positions->count];
  double lat = axis == 1 ? positions->axes[1][positions->count] : 0;
  const char *complaint = axis == 0 ? "outside -180 to 360" : "outside -90 to 90";
  if (layout->form == RBX_GEOMETRY) {
    complaint = rbx_phrase(rows->call, "with %s and read as degrees, but its %s of %.15g is %s",
                           rbx_show_system(rows->call, positions->srid, &positions->system),
                           axis == 0 ? "longitude" : "latitude", axis == 0 ? lon : lat, complaint);
  }
  return rbx_refuse_cell(rows, column, complaint, rbx_range_hint(layout, axis, lon, lat, &earlier));
}

/* Stores a position that came whole from one column. */
static inline bool store_position(const rbx_positions *positions, const double *coords, int dims) {
  for (int axis = 0; axis < dims; axis++) {
    positions->axes[axis][positions->count] = coords[axis];
    if (!is_in_range(positions, axis, coords[axis]) &&
        !mend_or_refuse_range(positions, positions->layout.axes[0], axis)) {
      return false;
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
      [RBX_AMBIGUOUS] = RBX_AMBIGUOUS_MARK,
      [RBX_WRONG_HEMISPHERE] = "in the wrong direction (are latitude and longitude swapped?)"};
  const char *bytes = (const char *)sqlite3_value_text(cell);
  if (!bytes) {
    rbx_fail_memory(positions->rows.call);
    return complaints[RBX_NOT_A_NUMBER];
  }
  rbx_span text = {bytes, bytes + sqlite3_value_bytes(cell)};
  if (positions->layout.geographic) {
    return complaints[rbx_parse_degrees(text, axis == 1, number)];
  }
  /* In a column that is not named for an axis, 100,200,300 may be a whole position. */
  return complaints[positions->layout.form == RBX_EVERY_AXIS ? rbx_parse_number(text, number)
                                                             : rbx_parse_amount(text, number)];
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
         mend_or_refuse_range(positions, positions->layout.axes[axis], axis);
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

/* Only a plan from before 0.3 has its centers so. */
static bool read_web_mercator(const rbx_positions *positions) {
  double meters[2];
  for (int axis = 0; axis < 2; axis++) {
    int column = positions->layout.axes[axis];
    if (!rbx_as_number(rbx_cell(&positions->rows, column), &meters[axis])) {
      return refuse_value(positions, column, "not a number");
    }
  }
  rbx_shape point = {.x = meters[0], .y = meters[1]};
  rbx_unproject_web_mercator(&point);
  return store_position(positions, (const double[]){point.x, point.y}, 2);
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
                                    rbx_show_system(call, srid, NULL),
                                    rbx_show_system(call, positions->srid, NULL)),
                         " (mixed SRIDs cannot be compared: transform them to one)");
}

/* Takes the system from the first geometry of a column. */
static void adopt_system(rbx_positions *positions, int column, int32_t srid) {
  positions->srid = srid;
  positions->system = rbx_find_system(&positions->rows, srid);
  positions->blobs = rbx_cell(&positions->rows, column).type == RBX_BLOB;
}

static bool refuse_system(const rbx_positions *positions, int column, const char *flaw) {
  const rbx_rows *rows = &positions->rows;
  return rbx_fail(rows->call,
                  "%s has geometries in %s with %s, which is %s: " RBX_TRANSFORM_CURE
                  "; or to measure them as they are, select %s",
                  rows->subject, rbx_show_name(rows, column),
                  rbx_show_system(rows->call, positions->srid, &positions->system), flaw,
                  rbx_show_relabeled(rows, column, RBX_PLANAR_SRID, positions->blobs));
}

/* Brings a point to degrees, or checks that its plane is true to scale there. */
static inline bool apply_system(rbx_positions *positions, int column, rbx_shape *point) {
  rbx_system *system = &positions->system;
  if (system->kind == RBX_WEB_MERCATOR) {
    rbx_unproject_web_mercator(point);
  } else if (system->kind == RBX_UNFIT_SYSTEM) {
    return refuse_system(positions, column, system->flaw);
  } else if (system->cylinder && !rbx_is_true_to_scale(system, point->y)) {
    return refuse_system(positions, column, RBX_WORLD_MAP);
  } else if (system->kind < RBX_PLANE && !rbx_could_be_degrees(point->x, point->y)) {
    system->kind = RBX_PLANE;
  } else if (system->kind < RBX_PLANE && positions->may_be_degrees) {
    round_into_range(0, &point->x);
    round_into_range(1, &point->y);
  }
  return true;
}

static inline bool store_point(rbx_positions *positions, rbx_shape *point) {
  const rbx_layout *layout = &positions->layout;
  if (!apply_system(positions, layout->axes[0], point)) {
    return false;
  }
  double coords[] = {layout->y_first ? point->y : point->x, layout->y_first ? point->x : point->y};
  return store_position(positions, coords, 2);
}

/* Each vertex from `first` on is checked and converted as a point would be. */
static bool store_outline(rbx_positions *positions, size_t first) {
  rbx_call *call = positions->rows.call;
  const rbx_outline *outline = &positions->outline;
  for (size_t i = first; i < outline->count && rbx_continue(call, i); i++) {
    if (!store_point(positions, &(rbx_shape){.x = outline->axes[0][i], .y = outline->axes[1][i]})) {
      return false;
    }
    outline->axes[0][i] = positions->axes[0][positions->count];
    outline->axes[1][i] = positions->axes[1][positions->count];
  }
  if (positions->are_roads || !rbx_ok(call)) {
    return rbx_ok(call);
  }
  rbx_system_kind kind = positions->system.kind;
  bool in_degrees = kind >= RBX_DEGREES || (kind == RBX_NO_SYSTEM && positions->may_be_degrees);
  redblue_lines rings = REDBLUE_LINES_INIT;
  rings.vertices =
      (redblue_points){outline->count, 2, (const double *const *)outline->axes, in_degrees};
  rings.parts = outline->parts;
  rings.count = outline->part_count;
  double centroid[2];
  return rbx_check_core(call, redblue_centroid(&call->context, &rings, centroid)) &&
         store_position(positions, centroid, 2);
}

static inline rbx_shape_status trace_cell(rbx_positions *positions, rbx_shape *shape) {
  rbx_outline *outline = &positions->outline;
  size_t count = positions->are_roads ? outline->count : 0;
  size_t part_count = positions->are_roads ? outline->part_count : 0;
  rbx_shape_status status = RBX_NO_SHAPE;
  do {
    outline->count = count;
    outline->part_count = part_count;
    status = rbx_trace_shape(rbx_cell(&positions->rows, positions->layout.axes[0]), outline, shape);
  } while (status == RBX_OTHER_SHAPE &&
           (outline->count > outline->room || outline->part_count > outline->part_room) &&
           rbx_grow_outline(&positions->rows, outline));
  return rbx_ok(positions->rows.call) ? status : RBX_NO_SHAPE;
}

/* An empty line carries no traffic, and a place of weight 0 need not be served. */
static bool needs_no_position(const rbx_positions *positions) {
  double weight = 1;
  if (positions->weight != RBX_NO_COLUMN) {
    rbx_as_amount(rbx_cell(&positions->rows, positions->weight), &weight);
  }
  return positions->are_roads || weight == 0;
}

static bool read_geometry(rbx_positions *positions) {
  rbx_layout *layout = &positions->layout;
  const rbx_rows *rows = &positions->rows;
  int column = layout->axes[0];
  size_t first = positions->are_roads ? positions->outline.count : 0;
  rbx_shape shape;
  rbx_shape_status status = trace_cell(positions, &shape);
  if (status == RBX_EMPTY_SHAPE && needs_no_position(positions)) {
    return false;
  }
  bool has_outline = status == RBX_OTHER_SHAPE &&
                     (positions->are_roads ? rbx_is_lines(shape.type) : rbx_is_area(shape.type));
  if (!has_outline && (status != RBX_POINT_SHAPE || positions->are_roads)) {
    return !rbx_row_is_blank(rows) &&
           refuse_value(positions, column,
                        rbx_shape_complaint(rows, column, status, &shape, positions->are_roads));
  }
  if (positions->count == positions->unplaced) {
    adopt_system(positions, column, shape.srid);
    layout->geographic = positions->system.kind >= RBX_DEGREES;
  } else if (shape.srid != positions->srid) {
    return refuse_mixed_srids(positions, shape.srid);
  }
  return has_outline ? store_outline(positions, first) : store_point(positions, &shape);
}

/* ---- A geometry beside x and y ------------------------------------------------------------- */

/* To within a rounded export, or a shift of the datum. Either of x and y may come first. */
static bool repeats_point(const rbx_shape *point, double x, double y) {
  double margin = rbx_could_be_degrees(x, y) ? 0.01 : 1;
  return fmin(fmax(fabs(x - point->x), fabs(y - point->y)),
              fmax(fabs(y - point->x), fabs(x - point->y))) <= margin;
}

/* The first geometry beside x and y tells what they are. Returns whether it should be read in their
 * place, as is only possible before the first row is. */
static bool consult_geometry(rbx_positions *positions, bool geographic) {
  const rbx_rows *rows = &positions->rows;
  const int *axes = positions->layout.axes;
  int column = positions->beside;
  rbx_shape shape;
  rbx_shape_status status = rbx_shape_of(rbx_cell(rows, column), &shape);
  double x = 0;
  double y = 0;
  if (status < RBX_OTHER_SHAPE || !rbx_as_number(rbx_cell(rows, axes[0]), &x) ||
      !rbx_as_number(rbx_cell(rows, axes[1]), &y)) {
    return false;
  }
  positions->beside = RBX_NO_COLUMN;
  adopt_system(positions, column, shape.srid);
  rbx_system_kind kind = positions->system.kind;
  bool unclear = rbx_could_be_degrees(x, y) && kind != RBX_NO_SYSTEM && shape.srid != 0;
  if (status == RBX_POINT_SHAPE && repeats_point(&shape, x, y)) {
    if (kind < RBX_DEGREES && !(kind == RBX_NO_SYSTEM && geographic)) {
      apply_system(positions, column, &shape);
      return false;
    }
    if (positions->count == 0) {
      bool x_is_second =
          fabs(y - shape.x) + fabs(x - shape.y) < fabs(x - shape.x) + fabs(y - shape.y);
      positions->layout.once_planar = (rbx_once_planar){
          .is_so = true, .north_first = x_is_second, .in_web_mercator = kind == RBX_WEB_MERCATOR};
      return true;
    }
    unclear = true;
  } else if (kind == RBX_DEGREES) {
    unclear = false; /* x and y are something else, such as the place of a label */
  }
  if (unclear) {
    rbx_fail(rows->call,
             "%s has both %s, %s and geometries in %s with %s, so the position is unclear: select "
             "one or the other, and degrees AS lon and lat",
             rows->subject, rbx_show_name(rows, axes[0]), rbx_show_name(rows, axes[1]),
             rbx_show_name(rows, column),
             rbx_show_system(rows->call, shape.srid, &positions->system));
  }
  positions->system = rbx_system_of_code(RBX_NO_SRID);
  return false;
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

/* ---- All rows ------------------------------------------------------------------------------- */

bool rbx_begin_positions(rbx_positions *positions, bool geographic) {
  rbx_call *call = positions->rows.call;
  rbx_layout *layout = &positions->layout;
  bool has_x_and_y = layout->form == RBX_NAMED_AXES && !layout->geographic && layout->dims > 1;
  int beside = has_x_and_y ? rbx_find_geometry_beside(&layout->heading) : RBX_NO_COLUMN;
  positions->beside = beside;
  positions->may_be_degrees = geographic;
  if (beside != RBX_NO_COLUMN && consult_geometry(positions, geographic)) {
    layout->form = RBX_GEOMETRY;
    layout->axes[0] = beside;
    layout->dims = 2;
  }
  /* With no rows, the kind of coordinates may yet change to any other. */
  size_t dims = layout->any_kind ? REDBLUE_MAX_DIMS : (size_t)layout->dims;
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

void rbx_read_positions(rbx_positions *positions, size_t most, rbx_row_step *also, void *context) {
  rbx_form form = positions->layout.form;
  bool in_axes = form != RBX_GEOMETRY && form != RBX_ARRAY;
  for (bool more = positions->rows.on_row; more && positions->count < most;
       more = rbx_next_row(&positions->rows)) {
    bool placed = false;
    if (positions->optional && lacks_position(positions)) {
      placed = leave_unplaced(positions);
    } else if (form == RBX_WEB_MERCATOR_AXES) {
      placed = read_web_mercator(positions);
    } else if (in_axes) {
      if (positions->beside != RBX_NO_COLUMN) {
        consult_geometry(positions, false);
      }
      placed = read_axes(positions) && check_not_totals(positions);
    } else {
      placed = form == RBX_GEOMETRY ? read_geometry(positions) : read_array(positions);
    }
    if (placed && (!also || also(context))) {
      positions->count++;
    }
  }
}
