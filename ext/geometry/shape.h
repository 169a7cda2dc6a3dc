/* The point, lines or polygons in a stored geometry, whatever its format.
 *
 * The bytes are untrusted. The parsers read nothing outside their span, allocate nothing, take time
 * in proportion to its length at most, and know nothing of SQLite. Of any other shape, and
 * of lines and polygons unless they are given an outline to fill, they read only as much as names
 * it. */
#ifndef RBX_SHAPE_H
#define RBX_SHAPE_H

#include "../text/span.h"
#include "redblue.h"

#include <stdint.h>

typedef enum rbx_shape_status {
  RBX_NO_SHAPE,      /* nothing about it suggests a geometry */
  RBX_DAMAGED_SHAPE, /* it starts like one */
  RBX_EMPTY_SHAPE,   /* with no position */
  RBX_OTHER_SHAPE,   /* see `type`. Lines or polygons have been added to the outline, if any. */
  RBX_POINT_SHAPE    /* a point, or a multipoint of one */
} rbx_shape_status;

/* The codes of Simple Features (ISO 19125 and 13249-3), which all the formats share. */
enum {
  RBX_TYPE_POINT = 1,
  RBX_TYPE_LINE,
  RBX_TYPE_POLYGON,
  RBX_TYPE_MULTIPOINT,
  RBX_TYPE_MULTILINE,
  RBX_TYPE_MULTIPOLYGON,
  RBX_LAST_TYPE = 17
};

enum { RBX_FEATURE_COLLECTION = RBX_LAST_TYPE + 1 }; /* of GeoJSON: a whole file in one value */

#define RBX_NO_SRID INT32_MIN
enum { RBX_PLANAR_SRID = 0, RBX_WGS84_SRID = 4326 };

/* Vertices, in the caller's room. What does not fit is only counted, so that the caller can make
 * room and parse again. */
typedef struct rbx_outline {
  double *axes[2];
  size_t count, room;
  redblue_part *parts;
  size_t part_count, part_room;
} rbx_outline;

typedef struct rbx_shape {
  double x, y; /* never NaN in a point; Z and M are dropped */
  int32_t srid;
  int type;
  rbx_outline *outline; /* the one that was given */
} rbx_shape;

/* A GeoPackage or SpatiaLite blob, or WKB in its plain, ISO or PostGIS form. */
rbx_shape_status rbx_parse_binary_shape(rbx_span bytes, rbx_outline *outline, rbx_shape *shape);

/* WKT, GeoJSON, or a binary form in hexadecimal. "SRID=n;" before any of them sets the SRID. */
rbx_shape_status rbx_parse_text_shape(rbx_span text, rbx_outline *outline, rbx_shape *shape);

/* ---- For the parsers ------------------------------------------------------------------------ */

/* The binary forms, with two digits to a byte. */
rbx_shape_status rbx_parse_hex(rbx_span text, rbx_shape *shape);

/* A GeoJSON geometry, or a Feature that holds one. */
rbx_shape_status rbx_parse_geojson(rbx_span text, rbx_shape *shape);

/* A type from 1 to RBX_LAST_TYPE as WKT spells it, in lower case. */
static inline const char *rbx_shape_name(int type) {
  static const char *const names[RBX_LAST_TYPE] = {"point",
                                                   "linestring",
                                                   "polygon",
                                                   "multipoint",
                                                   "multilinestring",
                                                   "multipolygon",
                                                   "geometrycollection",
                                                   "circularstring",
                                                   "compoundcurve",
                                                   "curvepolygon",
                                                   "multicurve",
                                                   "multisurface",
                                                   "curve",
                                                   "surface",
                                                   "polyhedralsurface",
                                                   "tin",
                                                   "triangle"};
  return names[type - 1];
}

static inline bool rbx_may_be_point(int type) {
  return type == RBX_TYPE_POINT || type == RBX_TYPE_MULTIPOINT;
}

static inline bool rbx_is_lines(int type) {
  return type == RBX_TYPE_LINE || type == RBX_TYPE_MULTILINE;
}

static inline bool rbx_is_area(int type) {
  return type == RBX_TYPE_POLYGON || type == RBX_TYPE_MULTIPOLYGON;
}

static inline bool rbx_wants_outline(const rbx_shape *shape) {
  return shape->outline && (rbx_is_lines(shape->type) || rbx_is_area(shape->type));
}

/* Adds the shape's x and y. */
static inline void rbx_add_vertex(const rbx_shape *shape) {
  rbx_outline *outline = shape->outline;
  if (outline->count < outline->room) {
    outline->axes[0][outline->count] = shape->x;
    outline->axes[1][outline->count] = shape->y;
  }
  outline->count++;
}

/* Makes a part of the vertices from `first` on, if there are any. Those of its polygon, or of all
 * the lines, start at `whole`. */
static inline void rbx_end_part(rbx_outline *outline, size_t first, size_t whole) {
  if (outline->part_count < outline->part_room) {
    outline->parts[outline->part_count] = (redblue_part){outline->count - first, first > whole};
  }
  outline->part_count += outline->count > first;
}

/* How a text format writes lists, and the positions in them. */
typedef struct rbx_notation {
  const char *open, *close;
  bool (*take_position)(rbx_span *text, rbx_shape *shape);
} rbx_notation;

/* The nested lists of lines or polygons, which must be the whole text. */
rbx_shape_status rbx_parse_lists(rbx_span text, const rbx_notation *notation, rbx_shape *shape);

#endif
