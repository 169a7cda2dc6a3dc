#include "reader.h"

#include "../arguments.h"
#include "../geometry/gpkg.h"
#include "fields.h"
#include "hints.h"
#include "kinds.h"
#include "roads.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* One query on its way into an rbx_places. It is in scratch memory. */
struct rbx_reader {
  rbx_call *call;
  rbx_request request;
  rbx_positions from;
  rbx_fields fields;
  rbx_places *places;
  rbx_roads *roads;    /* if these are the lines of road_graph */
  size_t capacity;     /* in rows */
  size_t degrees_rows; /* of planar centers, those whose lon and lat repeat their x and y */
  rbx_reader *next;    /* the points start a list of all the readers of a call */

  /* The reader of the points also holds what the queries of a call share. */
  rbx_reader *model;       /* the first with coordinates, whose kind the others must have */
  rbx_nodes numberings[2]; /* of all nodes; or for a table of costs, of points and of the rest */
};

/* ---- One row -------------------------------------------------------------------------------- */

static bool repeats_axis(const rbx_positions *from, rbx_role role, int axis) {
  int column = from->layout.heading.first[role];
  double number = 0;
  /* The shell exports 15 digits, and coords has all 17. */
  return column != RBX_NO_COLUMN && rbx_as_number(rbx_cell(&from->rows, column), &number) &&
         fabs(number - from->axes[axis][from->count]) <= 1e-14 * fabs(number);
}

static bool read_other_fields(void *context) {
  rbx_reader *reader = context;
  return rbx_read_fields(&reader->fields, reader->from.count);
}

static bool read_center(void *context) {
  rbx_reader *reader = context;
  const rbx_positions *from = &reader->from;
  const rbx_layout *layout = &from->layout;
  reader->degrees_rows += !layout->geographic && layout->dims == 2 &&
                          repeats_axis(from, RBX_ROLE_LON, 0) &&
                          repeats_axis(from, RBX_ROLE_LAT, 1);
  return read_other_fields(reader);
}

static bool read_road_costs(void *context) {
  return rbx_read_road(((rbx_reader *)context)->roads);
}

/* ---- All rows ------------------------------------------------------------------------------- */

enum { FIRST_CAPACITY = 64 };

/* A large array grows by a copy. That can be interrupted, and it keeps the huge pages that realloc
 * would break up. Under a heap limit there may be no room for both copies. */
static double *resize_axis(rbx_reader *reader, double *values, size_t capacity) {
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

static bool set_capacity(rbx_reader *reader, size_t capacity) {
  rbx_call *call = reader->call;
  for (int axis = 0; axis < reader->from.layout.dims && rbx_ok(call); axis++) {
    reader->from.axes[axis] = resize_axis(reader, reader->from.axes[axis], capacity);
    if (!reader->from.axes[axis]) {
      rbx_fail_with(call, SQLITE_NOMEM, "out of memory at %s row %lld", reader->from.rows.subject,
                    (long long)reader->from.rows.number);
    } else if (axis % 16 == 15) {
      rbx_poll(call);
    }
  }
  reader->capacity = capacity;
  return rbx_size_fields(&reader->fields, capacity);
}

/* Growing moves the coordinates, which costs as much as reading them, so it is done in few steps.
 * Room that is never written takes no memory, but it does count toward a heap limit. */
static bool make_room(rbx_reader *reader) {
  size_t now = reader->capacity;
  size_t wanted = now == 0 ? FIRST_CAPACITY : rbx_heap_is_limited() ? now + now / 4 : 4 * now;
  return set_capacity(reader, wanted < REDBLUE_MAX_POINTS ? wanted : REDBLUE_MAX_POINTS);
}

/* Reads on until there are `most` places or no more rows. */
static bool read_rows(rbx_reader *reader, size_t most) {
  rbx_positions *from = &reader->from;
  rbx_row_step *also = rbx_has_fields(&reader->fields) ? read_other_fields : NULL;
  also = reader->request.centers ? read_center : reader->roads ? read_road_costs : also;
  while (from->rows.on_row && from->count < most &&
         (from->count < reader->capacity || make_room(reader))) {
    rbx_read_positions(from, most < reader->capacity ? most : reader->capacity, also, reader);
  }
  reader->places->points.count = from->count;
  reader->places->unplaced = from->unplaced;
  return rbx_ok(reader->call);
}

/* Finds the layout. The reader is NULL only if there is no memory for it. `points` is NULL for the
 * points themselves. It takes over `opened` rows, if they are given. */
static rbx_reader *open_reader(rbx_call *call, rbx_request request, rbx_reader *points,
                               rbx_rows *opened, rbx_places *places) {
  *places = (rbx_places){.argument = request.argument};
  rbx_reader *reader = rbx_scratch(call, 1, sizeof *reader);
  if (!reader) {
    return NULL;
  }
  *reader = (rbx_reader){.call = call, .request = request, .places = places};
  reader->numberings[0] = reader->numberings[1] = rbx_no_nodes(call);
  if (rbx_has_network(call) && request.use != RBX_TO_SNAP) {
    places->numbering =
        points ? &points->numberings[rbx_given(call, RBX_COST_TABLE)] : reader->numberings;
  }
  rbx_positions *from = &reader->from;
  rbx_rows *rows = &from->rows;
  from->optional = request.use == RBX_IF_PRESENT || request.use == RBX_UNUSED;
  /* A huge alpha puts idle centers past the limit. The core sees to it that they stay idle. */
  from->largest = request.argument == RBX_CENTERS ? DBL_MAX : REDBLUE_MAX_COORDINATE;
  if (opened) {
    *rows = *opened;
    opened->query = NULL;
    from->are_roads = true;
  }
  if ((!opened && !rbx_open_rows(call, request.argument, rows)) ||
      !rbx_find_layout(rows, &request, &from->layout) ||
      !rbx_begin_positions(from, rbx_given(call, RBX_UNIT) ||
                                     (request.points && request.points->geographic)) ||
      !rbx_find_fields(&from->layout, &request, places, &reader->fields)) {
    return reader;
  }
  /* One blank row is what avg(lat), avg(lon) gives for no rows. */
  if (!rows->on_row && rows->number > 1) {
    rbx_fail(call,
             "%s has %,lld rows, but every row is blank (%s; a function such as ST_X gives NULL "
             "for a format that it does not know, so select a geometry as it is)",
             rows->subject, (long long)rows->number, rbx_show_columns(rows));
  }
  rows->id = from->layout.id;
  from->weight = reader->fields.weight;
  places->points.axes = (const double *const *)from->axes;
  return reader;
}

/* What a geometry for these places must say. Web Mercator has been turned into degrees. */
static void note_system(const rbx_positions *from, rbx_places *places) {
  const rbx_layout *layout = &from->layout;
  if (layout->geographic) {
    places->srs_id = from->system.kind == RBX_DEGREES ? from->srid : RBX_WGS84_SRID;
    return;
  }
  bool is_named = from->system.kind != RBX_NO_SYSTEM && from->srid > RBX_PLANAR_SRID;
  places->srs_id = is_named ? from->srid : RBX_GPKG_PLANAR_SRS;
  places->meters = from->system.meters;
  places->north_first =
      layout->form == RBX_GRID_AXES && layout->heading.roles[layout->axes[0]] == RBX_ROLE_NORTHING;
}

static bool close_reader(rbx_reader *reader) {
  bool done = rbx_ok(reader->call) && read_rows(reader, SIZE_MAX) &&
              set_capacity(reader, reader->from.count) && rbx_finish_fields(&reader->fields);
  if (done) {
    note_system(&reader->from, reader->places);
  }
  reader->places->in_row_order = reader->from.rows.number == (int64_t)reader->from.count;
  rbx_close_rows(&reader->from.rows);
  return done;
}

/* ---- The kind of coordinates ---------------------------------------------------------------- */

static bool read_first_position(rbx_reader *reader) {
  const rbx_positions *from = &reader->from;
  while (from->count == from->unplaced && from->rows.on_row && rbx_ok(reader->call)) {
    read_rows(reader, from->count + 1);
  }
  return rbx_ok(reader->call);
}

static void set_kind(rbx_reader *reader, int dims, bool geographic) {
  reader->places->points.dims = dims;
  reader->places->points.globe_radius =
      geographic ? REDBLUE_EARTH_RADIUS / rbx_unit_argument(reader->call).meters : 0;
}

/* Geometries of no known system are planar if a single one cannot be degrees, so those that could
 * be are read to the end. With a unit they can only be degrees or an error, and that can wait. */
static void settle_model(rbx_reader *reader) {
  rbx_positions *from = &reader->from;
  rbx_layout *layout = &from->layout;
  bool has_unit = rbx_given(reader->call, RBX_UNIT);
  read_first_position(reader);
  while (rbx_is_unsettled(from) && !has_unit && from->rows.on_row && rbx_ok(reader->call)) {
    read_rows(reader, from->count + 1);
  }
  if (rbx_is_unsettled(from) && (!has_unit || from->system.kind == RBX_UNKNOWN_SYSTEM)) {
    rbx_refuse_unsettled(from);
  } else if (has_unit && (rbx_is_unsettled(from) || layout->any_kind)) {
    layout->geographic = true;
    layout->any_kind = false;
  } else if (has_unit && !layout->geographic) {
    rbx_fail(reader->call, "unit is for geographic %s (lat and lon), and these are planar%s",
             reader->request.centers ? "centers" : from->rows.subject, rbx_unit_hint(layout));
  }
  layout->dims = layout->geographic ? 2 : layout->dims;
  set_kind(reader, layout->dims, layout->geographic);
}

/* Whichever of the two queries leaves its kind open takes that of the other. */
static void settle_like_points(rbx_reader *reader, rbx_reader *points) {
  rbx_positions *from = &reader->from;
  rbx_layout *layout = &from->layout;
  rbx_layout *theirs = &points->from.layout;
  if (layout->form == RBX_GEOMETRY && read_first_position(reader) && rbx_is_unsettled(from)) {
    layout->geographic = theirs->geographic;
    if (layout->geographic && from->system.kind == RBX_UNKNOWN_SYSTEM) {
      rbx_refuse_unsettled(from);
    }
  }
  if (layout->any_kind) {
    set_kind(reader, points->places->points.dims, points->places->points.globe_radius > 0);
    return;
  }
  if (theirs->any_kind) {
    set_kind(points, layout->dims, layout->geographic);
  } else {
    rbx_check_like_points(from, &points->from);
  }
  set_kind(reader, layout->dims, layout->geographic);
}

/* `model` is the query whose kind the others follow, and this one becomes it if there is none. */
static void settle_kind(rbx_reader *reader, rbx_reader **model) {
  if (!rbx_ok(reader->call) || reader->from.layout.form == RBX_NO_POSITION) {
    return;
  }
  if (*model) {
    settle_like_points(reader, *model);
  } else {
    settle_model(reader);
    *model = reader;
  }
}

/* ---- The arguments -------------------------------------------------------------------------- */

/* The lines are read as places, one to a row, so that their system is checked like any other. */
static void read_lines(rbx_reader *points, rbx_rows *rows, rbx_roads *roads) {
  rbx_call *call = points->call;
  rbx_request request = {RBX_ROAD_GRAPH, RBX_TO_SNAP, roads->geometry,
                         .points = &points->from.layout};
  rbx_places *places = rbx_scratch(call, 1, sizeof *places);
  rbx_reader *reader = places ? open_reader(call, request, points, rows, places) : NULL;
  if (!reader) {
    return;
  }
  points->next = reader;
  points->places->roads = reader->roads = roads;
  roads->rows = &reader->from.rows;
  settle_kind(reader, &points->model);
  if (rbx_ok(call) && read_rows(reader, SIZE_MAX)) {
    const rbx_system *system =
        reader->from.system.meters > 0 ? &reader->from.system : &points->from.system;
    rbx_finish_roads(roads, &reader->from, places->points.globe_radius, system->meters);
  }
  close_reader(reader);
}

rbx_reader *rbx_open_points(rbx_call *call, rbx_purpose purpose, rbx_places *points) {
  static const rbx_position_use use_on_network[] = {[RBX_FOR_PLANNING] = RBX_UNUSED,
                                                    [RBX_FOR_ASSIGNING] = RBX_UNUSED,
                                                    [RBX_FOR_TRACING] = RBX_IF_PRESENT,
                                                    [RBX_FOR_DRAWING] = RBX_TO_DRAW};
  rbx_unit_argument(call);
  if (rbx_given(call, RBX_ROAD_GRAPH) && rbx_given(call, RBX_COST_TABLE)) {
    rbx_fail(call, "road_graph and cost_table each replace the distance: give only one of them");
  }
  if (rbx_given(call, RBX_WEIGHTED_BY) && call->arguments[RBX_WEIGHTED_BY].type != RBX_TEXT) {
    rbx_reject(call, RBX_WEIGHTED_BY, "the name of a column of points, in quotes");
  }
  rbx_request request = {
      RBX_POINTS, .with_ids = purpose == RBX_FOR_ASSIGNING || purpose == RBX_FOR_TRACING ||
                              rbx_given(call, RBX_COST_TABLE) || rbx_given(call, RBX_MAX_LOAD)};
  /* A road_graph that is neither lines nor nodes is to be blamed before the points are. */
  rbx_roads *roads = rbx_roads_are_lines(call) ? rbx_scratch(call, 1, sizeof *roads) : NULL;
  rbx_rows lines = {0};
  if (roads && rbx_open_rows(call, RBX_ROAD_GRAPH, &lines) &&
      rbx_find_road_columns(&lines, roads)) {
    request.use = RBX_TO_SNAP;
  } else if (rbx_has_network(call)) {
    request.use = use_on_network[purpose];
  }
  rbx_reader *reader = open_reader(call, request, NULL, NULL, points);
  if (reader) {
    settle_kind(reader, &reader->model);
  }
  if (reader && roads && rbx_ok(call)) {
    read_lines(reader, &lines, roads);
  }
  rbx_close_rows(&lines);
  return reader;
}

bool rbx_has_points(const rbx_reader *points) {
  return points && (points->from.count > 0 || points->from.rows.on_row);
}

bool rbx_has_many_points(rbx_reader *points) {
  return points && rbx_ok(points->call) && read_rows(points, FIRST_CAPACITY) &&
         points->from.rows.on_row;
}

bool rbx_finish_points(rbx_reader *points) {
  if (!points || !close_reader(points)) {
    return false;
  }
  for (const rbx_reader *one = points; one; one = one->next) {
    for (const rbx_reader *other = one->next; other; other = other->next) {
      rbx_check_same_plane(&other->from, &one->from);
    }
  }
  return rbx_ok(points->call);
}

static bool read_beside(rbx_reader *points, rbx_argument argument, rbx_places *places) {
  *places = (rbx_places){0};
  if (!points) {
    return false;
  }
  rbx_call *call = points->call;
  const rbx_layout *model = points->model ? &points->model->from.layout : NULL;
  bool separates = rbx_has_network(call) && !points->places->roads && argument != RBX_CENTERS;
  rbx_request request = {argument, separates ? RBX_IF_PRESENT : points->request.use,
                         .with_ids = true, .centers = argument != RBX_SITES, .points = model};
  rbx_reader *reader = open_reader(call, request, points, NULL, places);
  if (!reader) {
    return false;
  }
  reader->next = points->next;
  points->next = reader;
  settle_kind(reader, &points->model);
  /* A table may have both a projection's x and y and degrees. Only in a plan are they the same. */
  if (close_reader(reader) && model && reader->degrees_rows > 0 &&
      reader->degrees_rows == places->points.count) {
    rbx_fail(call, "%s has lat and lon, but the %s are planar", rbx_argument_name(argument),
             model->heading.rows->subject);
  }
  return rbx_ok(call);
}

bool rbx_read_sites(rbx_reader *points, rbx_places *sites) {
  return read_beside(points, RBX_SITES, sites);
}

bool rbx_read_fixed(rbx_reader *points, rbx_places *fixed) {
  return read_beside(points, RBX_FIXED, fixed);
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
  places->in_row_order = false;
  if (places->nodes) {
    places->nodes =
        in_order(call, &call->scratch, places->nodes, sizeof *places->nodes, order, count);
  }
  if (places->weights) {
    places->weights =
        in_order(call, &call->scratch, places->weights, sizeof *places->weights, order, count);
  }
  places->colors = in_order(call, call->kept, places->colors, sizeof *places->colors, order, count);
  rbx_ids lists = {.in_scratch = true};
  for (size_t i = 0; places->has_lists && i < count && rbx_continue(call, i); i++) {
    rbx_add_id(call, &lists, rbx_id_at(&places->served_ids, order[i]));
  }
  places->served_ids = lists;
  ids->types = in_order(call, call->kept, ids->types, sizeof *ids->types, order, count);
  ids->cells = in_order(call, call->kept, ids->cells, sizeof *ids->cells, order, count);
  return rbx_ok(call);
}

bool rbx_read_centers(rbx_reader *points, rbx_places *centers) {
  if (!read_beside(points, RBX_CENTERS, centers)) {
    return false;
  }
  if (centers->points.count == 0 && rbx_has_points(points)) {
    return rbx_fail(points->call, "centers has no rows, so no point has a nearest one");
  }
  return !centers->ids.cells || sort_by_id(points->call, centers);
}
