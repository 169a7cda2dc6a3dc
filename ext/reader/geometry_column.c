#include "geometry_column.h"

#include "../text/number.h"

/* Hexadecimal may be all digits, but no coordinate has as many as a whole geometry. */
static bool reads_as_number(rbx_value value, rbx_shape_status status) {
  enum { LONGEST_NUMBER = 24 };
  double number = 0;
  if (status == RBX_POINT_SHAPE || (status != RBX_NO_SHAPE && value.size > LONGEST_NUMBER)) {
    return false;
  }
  return rbx_is_number(value) ||
         (value.type == RBX_TEXT &&
          rbx_parse_number(rbx_bytes_of(value), &number) != RBX_NOT_A_NUMBER);
}

/* Words such as "Triangle (north)" start as WKT does. */
static bool is_surely_geometry(rbx_value value, rbx_shape_status status, bool by_name) {
  return status == RBX_POINT_SHAPE ||
         (status > RBX_DAMAGED_SHAPE && (by_name || value.type == RBX_BLOB));
}

int rbx_find_geometry_column(const rbx_heading *heading, bool optional) {
  const rbx_rows *rows = heading->rows;
  int found = RBX_NO_COLUMN;
  int named = RBX_NO_COLUMN;
  int damaged = RBX_NO_COLUMN;
  for (int column = rows->columns - 1; column >= 0; column--) {
    if (!rbx_may_be_position(heading, column)) {
      continue;
    }
    rbx_value value = rows->on_row ? rbx_cell(rows, column) : rbx_null();
    rbx_shape shape;
    rbx_shape_status status = rbx_shape_of(value, &shape);
    if (reads_as_number(value, status)) {
      continue; /* it may be a coordinate, even in a column named `shape` */
    }
    bool by_name = heading->names[column].geometry;
    bool sure = is_surely_geometry(value, status, by_name);
    if (sure && found != RBX_NO_COLUMN) {
      rbx_refuse_rivals(rows, column, found, "the geometry", "select only one of them");
    }
    found = sure ? column : found;
    named = by_name && (!optional || rbx_is_blank(value)) ? column : named;
    damaged = status != RBX_NO_SHAPE && (!optional || by_name) ? column : damaged;
  }
  if (found != RBX_NO_COLUMN) {
    return found;
  }
  return damaged != RBX_NO_COLUMN ? damaged : named;
}

int rbx_find_geometry_beside(const rbx_heading *heading) {
  const rbx_rows *rows = heading->rows;
  for (int column = 0; rows->on_row && column < rows->columns; column++) {
    rbx_value value = rbx_cell(rows, column);
    rbx_shape shape;
    rbx_shape_status status = rbx_shape_of(value, &shape);
    if (heading->roles[column] != RBX_ROLE_OTHER ||
        (status == RBX_NO_SHAPE && !rbx_is_blank(value))) {
      continue;
    }
    rbx_name name;
    rbx_study_name(rbx_column_name(rows, column), &name);
    if (name.geometry || is_surely_geometry(value, status, false)) {
      return column;
    }
  }
  return RBX_NO_COLUMN;
}

bool rbx_grow_outline(const rbx_rows *rows, rbx_outline *outline) {
  rbx_call *call = rows->call;
  if (outline->count > REDBLUE_MAX_VERTICES) {
    return rbx_fail(call,
                    "%s row %lld is past the limit of 50 million vertices: simplify the "
                    "geometries, as with ogr2ogr -simplify",
                    rows->subject, (long long)rows->number);
  }
  size_t spare = rbx_heap_is_limited() ? 4 : 1;
  size_t room = outline->count + outline->count / spare;
  outline->room = room < REDBLUE_MAX_VERTICES ? room : REDBLUE_MAX_VERTICES;
  outline->part_room = outline->part_count + outline->part_count / spare;
  for (int axis = 0; axis < 2; axis++) {
    outline->axes[axis] =
        rbx_resize(call, &call->scratch, outline->axes[axis], outline->room, sizeof(double));
  }
  outline->parts =
      rbx_resize(call, &call->scratch, outline->parts, outline->part_room, sizeof *outline->parts);
  return rbx_ok(call);
}

const char *rbx_shape_complaint(const rbx_rows *rows, int column, rbx_shape_status status,
                                const rbx_shape *shape, bool is_road) {
  if (status == RBX_NO_SHAPE) {
    return "not a geometry (GeoPackage, SpatiaLite, WKB, WKT or GeoJSON)";
  }
  if (status == RBX_DAMAGED_SHAPE) {
    return "a geometry that is cut short or malformed";
  }
  if (status == RBX_EMPTY_SHAPE) {
    return "an empty geometry, which has no position: skip the row with WHERE, or give it a weight "
           "of 0 in weighted_by";
  }
  if (shape->type == RBX_FEATURE_COLLECTION) {
    return "a whole FeatureCollection: make a row of each feature with json_each(..., "
           "'$.features')";
  }
  char name[sizeof "geometrycollection"] = "";
  for (size_t i = 0; rbx_shape_name(shape->type)[i]; i++) {
    name[i] = (char)(rbx_shape_name(shape->type)[i] - 'a' + 'A');
  }
  if (is_road) {
    return rbx_phrase(rows->call,
                      "a %s, not a LINESTRING or MULTILINESTRING: skip such rows with WHERE, or "
                      "convert them, as with ogr2ogr -nlt MULTILINESTRING",
                      name);
  }
  return rbx_phrase(
      rows->call,
      "a %s%s, not a point or a polygon: use its centroid, such as ST_Centroid(%s) in GDAL, "
      "SpatiaLite or PostGIS",
      name, shape->type == RBX_TYPE_MULTIPOINT ? " of several" : "", rbx_show_sql(rows, column));
}

const char *rbx_show_relabeled(const rbx_rows *rows, int column, int32_t srid, bool blobs) {
  return rbx_phrase(rows->call, blobs ? "'SRID=%d;' || hex(%s)" : "'SRID=%d;' || %s", (int)srid,
                    rbx_show_sql(rows, column));
}
