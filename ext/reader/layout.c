#include "layout.h"

#include "geometry_column.h"
#include "hints.h"

#include <string.h>

/* ---- The rules, in the order that they are tried -------------------------------------------- */

/* Takes x, y and z by name, as many as there are but no more than `most`. */
static void take_named_axes(rbx_layout *layout, int most) {
  const rbx_heading *heading = &layout->heading;
  for (rbx_role role = RBX_ROLE_X; role <= RBX_ROLE_Z && rbx_has_role(heading, role); role++) {
    if (layout->dims == most) {
      layout->unused_axis = heading->first[role];
      return;
    }
    layout->axes[layout->dims++] = rbx_only_column(heading, role, "that coordinate");
  }
}

/* A plan has lat and lon, x and y, and coords all at once, so the points decide. */
static bool choose_for_planar_centers(rbx_layout *layout, const rbx_layout *points) {
  const rbx_heading *heading = &layout->heading;
  int lat = heading->first[RBX_ROLE_LAT];
  if (points->any_kind && lat != RBX_NO_COLUMN && !rbx_is_blank(rbx_cell(heading->rows, lat))) {
    return false;
  }
  bool has_x = rbx_has_role(heading, RBX_ROLE_X);
  if (rbx_has_role(heading, RBX_ROLE_COORDS) && (points->dims > 2 || !has_x)) {
    layout->form = RBX_ARRAY;
    layout->axes[0] = rbx_only_column(heading, RBX_ROLE_COORDS, "the position");
    layout->dims = points->dims;
  } else if (has_x && (points->dims == 1 || rbx_has_role(heading, RBX_ROLE_Y))) {
    take_named_axes(layout, points->dims);
  }
  return layout->dims > 0;
}

static bool choose_for_old_plan(rbx_layout *layout, rbx_once_planar points) {
  const rbx_heading *heading = &layout->heading;
  const rbx_role roles[] = {RBX_ROLE_LAT, RBX_ROLE_X, RBX_ROLE_Y};
  for (int i = 0; i < RBX_COUNT(roles); i++) {
    if (!points.is_so || !heading->rows->on_row || !rbx_has_role(heading, roles[i]) ||
        rbx_is_blank(rbx_cell(heading->rows, heading->first[roles[i]])) !=
            (roles[i] == RBX_ROLE_LAT)) {
      return false;
    }
  }
  layout->form = points.in_web_mercator ? RBX_WEB_MERCATOR_AXES : RBX_NAMED_AXES;
  layout->geographic = true;
  layout->axes[layout->dims++] = heading->first[points.north_first ? RBX_ROLE_Y : RBX_ROLE_X];
  layout->axes[layout->dims++] = heading->first[points.north_first ? RBX_ROLE_X : RBX_ROLE_Y];
  return true;
}

static bool choose_for_centers(rbx_layout *layout, const rbx_layout *points) {
  return points->geographic ? choose_for_old_plan(layout, points->once_planar)
                            : choose_for_planar_centers(layout, points);
}

/* With no other query to go by, a plan's first row tells its kind. */
static bool choose_for_lone_plan(rbx_layout *layout) {
  const rbx_heading *heading = &layout->heading;
  if (!heading->rows->on_row || !rbx_has_role(heading, RBX_ROLE_COORDS)) {
    return false;
  }
  rbx_value coords = rbx_cell(heading->rows, heading->first[RBX_ROLE_COORDS]);
  rbx_layout open = {.any_kind = true, .dims = 1};
  for (int i = 0; coords.type == RBX_TEXT && i < coords.size && open.dims < REDBLUE_MAX_DIMS; i++) {
    open.dims += coords.bytes[i] == ',';
  }
  return open.dims > 1 && choose_for_planar_centers(layout, &open);
}

/* 0.1 took every column but the ids for a coordinate, unless the names were the plain ones. */
static bool has_only_two_coordinates(const rbx_heading *heading) {
  int count = 0;
  for (int column = 0; column < heading->rows->columns; column++) {
    count +=
        heading->roles[column] < RBX_ROLE_SUFFIXED_ID && heading->roles[column] != RBX_ROLE_WEIGHT;
  }
  return count == 2;
}

static bool choose_degrees(rbx_layout *layout) {
  rbx_heading *heading = &layout->heading;
  const rbx_rows *rows = heading->rows;
  bool has_plain_names = rbx_has_role(heading, RBX_ROLE_LAT) && rbx_has_role(heading, RBX_ROLE_LON);
  if (!has_plain_names) {
    rbx_find_pair(heading, RBX_LATITUDE);
  }
  bool has_lat = rbx_has_role(heading, RBX_ROLE_LAT);
  if (has_lat != rbx_has_role(heading, RBX_ROLE_LON)) {
    rbx_fail(rows->call, "%s has %s but no %s; %s", rows->subject,
             rbx_show_name(rows, heading->first[has_lat ? RBX_ROLE_LAT : RBX_ROLE_LON]),
             has_lat ? "longitude (lon, lng, long or longitude)" : "latitude (lat or latitude)",
             rbx_show_columns(rows));
  } else if (has_lat) {
    layout->geographic = true;
    layout->axes[layout->dims++] = rbx_only_column(heading, RBX_ROLE_LON, "the longitude");
    layout->axes[layout->dims++] = rbx_only_column(heading, RBX_ROLE_LAT, "the latitude");
    layout->once_planar =
        (rbx_once_planar){.is_so = !has_plain_names && has_only_two_coordinates(heading),
                          .north_first = layout->axes[1] < layout->axes[0]};
  }
  return has_lat || !rbx_ok(rows->call);
}

static bool choose_x_and_y(rbx_layout *layout, bool ignores_others) {
  const rbx_heading *heading = &layout->heading;
  const rbx_rows *rows = heading->rows;
  if (!rbx_has_role(heading, RBX_ROLE_X) || !rbx_has_role(heading, RBX_ROLE_Y)) {
    return false;
  }
  take_named_axes(layout, 3);
  for (int column = 0; column < rows->columns && !ignores_others; column++) {
    rbx_span name = rbx_column_name(rows, column);
    if (heading->roles[column] == RBX_ROLE_OTHER && rbx_size(name) == 1 &&
        rbx_lower(*name.at) >= 'a' && rbx_lower(*name.at) < 'x') {
      rbx_fail(rows->call,
               "%s has %s beside x and y, which may or may not be a coordinate: select it AS id, "
               "drop it, or use names other than x and y for four or more dimensions",
               rows->subject, rbx_show_name(rows, column));
    }
  }
  return true;
}

static bool choose_grid(rbx_layout *layout) {
  rbx_heading *heading = &layout->heading;
  if (!rbx_find_pair(heading, RBX_EASTING)) {
    return !rbx_ok(heading->rows->call);
  }
  layout->form = RBX_GRID_AXES;
  rbx_only_column(heading, RBX_ROLE_HEIGHT, "the height");
  for (int column = 0; column < heading->rows->columns; column++) {
    if (heading->roles[column] >= RBX_ROLE_EASTING && heading->roles[column] <= RBX_ROLE_HEIGHT) {
      layout->axes[layout->dims++] = column;
    }
  }
  return true;
}

static bool take_geometry(rbx_layout *layout, int column) {
  if (column != RBX_NO_COLUMN) {
    layout->form = RBX_GEOMETRY;
    layout->axes[0] = column;
    layout->dims = 2;
  }
  return column != RBX_NO_COLUMN;
}

/* To measure degrees as a plane would be wrong, and to pair these two would be a guess. */
static void refuse_unlike_degrees(const rbx_layout *layout) {
  const rbx_rows *rows = layout->heading.rows;
  int lat = RBX_NO_COLUMN;
  int lon = RBX_NO_COLUMN;
  for (int axis = layout->dims - 1; axis >= 0; axis--) {
    int column = layout->axes[axis];
    const rbx_mention *mentions = layout->heading.names[column].mentions;
    if (mentions[RBX_LATITUDE] >= RBX_AS_A_WORD && mentions[RBX_LONGITUDE] < RBX_AS_A_WORD) {
      lat = column;
    } else if (mentions[RBX_LONGITUDE] >= RBX_AS_A_WORD && mentions[RBX_LATITUDE] < RBX_AS_A_WORD) {
      lon = column;
    }
  }
  if (lat != RBX_NO_COLUMN && lon != RBX_NO_COLUMN) {
    rbx_fail(rows->call,
             "%s has %s and %s, whose names differ too much to be taken for a pair: select them "
             "AS lat and AS lon, or AS y and AS x if they are planar",
             rows->subject, rbx_show_name(rows, lat), rbx_show_name(rows, lon));
  }
}

static void choose_every_column(rbx_layout *layout) {
  const rbx_rows *rows = layout->heading.rows;
  layout->form = RBX_EVERY_AXIS;
  for (int column = 0; column < rows->columns; column++) {
    if (rbx_may_be_position(&layout->heading, column)) {
      layout->axes[layout->dims++] = column;
    }
  }
  if (layout->dims == 0) {
    rbx_fail(rows->call, "%s has no coordinate columns%s", rows->subject, rbx_header_hint(rows));
  } else if (layout->dims > REDBLUE_MAX_DIMS) {
    rbx_fail(rows->call, "%s has %d coordinate columns; the limit is %,d dimensions", rows->subject,
             layout->dims, REDBLUE_MAX_DIMS);
  }
  refuse_unlike_degrees(layout);
}

/* ---- The axes of one query in the order of another's ---------------------------------------- */

/* The names of SELECT 0, 1 and of VALUES are made up, and say nothing of an axis. */
static bool is_chosen_name(rbx_span name) {
  if (rbx_at_end(name) || (rbx_take(&name, "column") && rbx_at_digit(name))) {
    return false;
  }
  return rbx_at_end(name) || *name.at == '_' || (unsigned char)rbx_lower(*name.at) >= 'a';
}

/* Which of easting, northing and height an axis is, where its layout tells. */
static rbx_role direction_of(const rbx_layout *layout, int axis) {
  return layout->form == RBX_GRID_AXES ? layout->heading.roles[layout->axes[axis]]
                                       : (rbx_role)(RBX_ROLE_EASTING + axis);
}

static bool is_same_axis(const rbx_layout *layout, int axis, const rbx_layout *points, int theirs) {
  if (layout->form == RBX_GRID_AXES && points->form != RBX_EVERY_AXIS) {
    return direction_of(layout, axis) == direction_of(points, theirs);
  }
  if (points->form == RBX_GEOMETRY) {
    return false;
  }
  rbx_span name = rbx_column_name(layout->heading.rows, layout->axes[axis]);
  return is_chosen_name(name) &&
         rbx_same_name(name, rbx_column_name(points->heading.rows, points->axes[theirs]));
}

/* Leaves the order as it is unless every axis of the points has its match. x and y are left alone,
 * since in a plan they are the points' first two axes, whatever those are named. */
static void match_axes(rbx_layout *layout, const rbx_layout *points) {
  rbx_call *call = layout->heading.rows->call;
  layout->y_first = layout->form == RBX_GEOMETRY && points->form == RBX_GRID_AXES &&
                    direction_of(points, 0) == RBX_ROLE_NORTHING;
  if ((layout->form != RBX_GRID_AXES && layout->form != RBX_EVERY_AXIS) ||
      layout->dims != points->dims) {
    return;
  }
  rbx_layout matched = *layout;
  matched.axes = rbx_scratch(call, (size_t)layout->dims, sizeof *matched.axes);
  if (!matched.axes) {
    return;
  }
  memcpy(matched.axes, layout->axes, (size_t)layout->dims * sizeof *matched.axes);
  size_t tried = 0;
  for (int theirs = 0; theirs < points->dims; theirs++) {
    int axis = theirs;
    while (axis < matched.dims && !is_same_axis(&matched, axis, points, theirs)) {
      axis = rbx_continue(call, tried++) ? axis + 1 : matched.dims;
    }
    if (axis == matched.dims) {
      return;
    }
    int column = matched.axes[axis];
    matched.axes[axis] = matched.axes[theirs];
    matched.axes[theirs] = column;
  }
  layout->axes = matched.axes;
}

/* ---- The whole layout ----------------------------------------------------------------------- */

static bool choose_by_name(rbx_layout *layout, const rbx_request *request) {
  const rbx_layout *points = request->points;
  if (request->centers &&
      (points ? choose_for_centers(layout, points) : choose_for_lone_plan(layout))) {
    return true;
  }
  return choose_degrees(layout) ||
         choose_x_and_y(layout, request->centers || request->use != RBX_TO_MEASURE) ||
         choose_grid(layout);
}

static void choose_position(rbx_layout *layout, const rbx_request *request) {
  const rbx_rows *rows = layout->heading.rows;
  if (request->argument == RBX_ROAD_GRAPH) {
    take_geometry(layout, request->geometry);
    layout->any_kind = !rows->on_row;
    return;
  }
  if (choose_by_name(layout, request)) {
    return;
  }
  if (take_geometry(layout,
                    rbx_find_geometry_column(&layout->heading, request->use == RBX_IF_PRESENT))) {
    layout->any_kind = !rows->on_row;
  } else if (request->use == RBX_TO_MEASURE) {
    choose_every_column(layout);
    layout->any_kind = !rows->on_row;
  } else if (request->use != RBX_IF_PRESENT) {
    rbx_fail(rows->call, "%s needs coordinates to %s (%s): %s", rows->subject,
             request->use == RBX_TO_DRAW ? "be drawn" : "join the lines of road_graph",
             rbx_show_columns(rows),
             rbx_after_header_cures(rows, "select lat and lon, x and y, or a geometry"));
  } else {
    layout->form = RBX_NO_POSITION;
  }
}

/* Of two rivals with the weaker names, such as `Store ID` and `Region ID`, neither is the id. */
static int choose_id(const rbx_heading *heading, bool certain) {
  rbx_role role = heading->id_role;
  if (!certain) {
    return heading->first[role];
  }
  return role < RBX_ROLE_SUFFIXED_ID && heading->second[role] != RBX_NO_COLUMN
             ? RBX_NO_COLUMN
             : rbx_only_column(heading, role, "the id");
}

bool rbx_find_layout(const rbx_rows *rows, const rbx_request *request, rbx_layout *layout) {
  const rbx_layout *points = request->points;
  rbx_heading *heading = &layout->heading;
  *layout = (rbx_layout){.form = RBX_NAMED_AXES, .unused_axis = RBX_NO_COLUMN};
  layout->axes = rbx_scratch(rows->call, (size_t)rows->columns + 1, sizeof *layout->axes);
  if (!layout->axes || !rbx_read_heading(rows, request->centers, heading) ||
      !rbx_check_import(rows)) {
    return false;
  }
  layout->id = choose_id(heading, request->with_ids);
  layout->color = rbx_only_column(heading, RBX_ROLE_COLOR, "the color");
  if (request->use == RBX_UNUSED) {
    layout->form = RBX_NO_POSITION;
  } else {
    choose_position(layout, request);
  }
  if (points && rbx_ok(rows->call)) {
    match_axes(layout, points);
  }
  return rbx_ok(rows->call);
}
