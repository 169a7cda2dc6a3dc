/* The point in a stored geometry, whatever its format.
 *
 * The bytes are untrusted. The parsers read nothing outside their span, allocate nothing, take time
 * in proportion to its length at most, and know nothing of SQLite. Of a shape that is not a point
 * they read only as much as names it. */
#ifndef RBX_SHAPE_H
#define RBX_SHAPE_H

#include "../text/span.h"

#include <stdint.h>

typedef enum rbx_shape_status {
  RBX_NO_SHAPE,      /* nothing about it suggests a geometry */
  RBX_DAMAGED_SHAPE, /* it starts like one */
  RBX_EMPTY_SHAPE,   /* a point or multipoint with no position */
  RBX_OTHER_SHAPE,   /* see `type` */
  RBX_POINT_SHAPE    /* a point, or a multipoint of one */
} rbx_shape_status;

/* The codes of Simple Features (ISO 19125 and 13249-3), which all the formats share. */
enum { RBX_TYPE_POINT = 1, RBX_TYPE_MULTIPOINT = 4, RBX_LAST_TYPE = 17 };

enum { RBX_FEATURE_COLLECTION = RBX_LAST_TYPE + 1 }; /* of GeoJSON: a whole file in one value */

#define RBX_NO_SRID INT32_MIN
enum { RBX_PLANAR_SRID = 0, RBX_WGS84_SRID = 4326 };

typedef struct rbx_shape {
  double x, y; /* never NaN in a point; Z and M are dropped */
  int32_t srid;
  int type;
} rbx_shape;

/* A GeoPackage or SpatiaLite blob, or WKB in its plain, ISO or PostGIS form. */
rbx_shape_status rbx_parse_binary_shape(rbx_span bytes, rbx_shape *shape);

/* WKT, GeoJSON, or a binary form in hexadecimal. "SRID=n;" before any of them sets the SRID. */
rbx_shape_status rbx_parse_text_shape(rbx_span text, rbx_shape *shape);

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

#endif
