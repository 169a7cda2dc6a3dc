/* Which columns of a query hold each part of a place. The names decide, except that a geometry is
 * known by its value in the first row. docs/reading.md has the rules. */
#ifndef RBX_LAYOUT_H
#define RBX_LAYOUT_H

#include "heading.h"

/* How a position is stored. */
typedef enum rbx_form {
  RBX_NAMED_AXES,        /* lon and lat; or x, y and z */
  RBX_GRID_AXES,         /* an easting, a northing and perhaps a height, in the query's order */
  RBX_EVERY_AXIS,        /* no names were recognized, so every column but the ids, in order */
  RBX_WEB_MERCATOR_AXES, /* the x and y of an old plan, for points in that system */
  RBX_ARRAY,             /* a plan's coords */
  RBX_GEOMETRY,
  RBX_NO_POSITION
} rbx_form;

/* Earlier releases read some geographic points as planar. The plans that they stored have no lat
 * and lon, and their x and y are those two columns of the points. */
typedef struct rbx_once_planar {
  bool is_so;
  bool north_first, in_web_mercator;
} rbx_once_planar;

/* Each column is an index, or RBX_NO_COLUMN. */
typedef struct rbx_layout {
  rbx_heading heading;
  rbx_form form;
  bool geographic; /* for a geometry, its values decide later */
  bool any_kind;   /* there is neither a name nor a row to tell the kind of coordinates by */
  int dims;
  int *axes;       /* a column for each dimension, or the one that holds them all */
  bool y_first;    /* a geometry's y goes on the first axis, where the points have a northing */
  int unused_axis; /* one that the points lack, which must be blank: y in one dimension */
  rbx_once_planar once_planar;
  int id;
  int color;
} rbx_layout;

/* What the position is needed for. On a network, only names and geometries make one. */
typedef enum rbx_position_use {
  RBX_TO_MEASURE, /* there is no network */
  RBX_TO_DRAW,
  RBX_TO_SNAP,    /* to roads that are lines */
  RBX_IF_PRESENT, /* for alpha or a path, so the query or any row of it may do without */
  RBX_UNUSED
} rbx_position_use;

typedef struct rbx_request {
  rbx_argument argument;
  rbx_position_use use;
  int geometry;             /* for road_graph, the column of its lines */
  bool with_ids;            /* they must be certain, as they are returned or matched */
  bool centers;             /* they may have a color, and may be a plan with columns to spare */
  const rbx_layout *points; /* whose kind of coordinates it must have, or NULL. They are the sites
                               if the points have none. */
} rbx_request;

bool rbx_find_layout(const rbx_rows *rows, const rbx_request *request, rbx_layout *layout);

#endif
