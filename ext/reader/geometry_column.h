/* Positions from a column of geometries: finding the column, and what its SRID makes of them. */
#ifndef RBX_GEOMETRY_COLUMN_H
#define RBX_GEOMETRY_COLUMN_H

#include "heading.h"
#include "systems.h"

static inline rbx_shape_status rbx_trace_shape(rbx_value value, rbx_outline *outline,
                                               rbx_shape *shape) {
  if (value.type == RBX_BLOB) {
    return rbx_parse_binary_shape(rbx_bytes_of(value), outline, shape);
  }
  return value.type == RBX_TEXT ? rbx_parse_text_shape(rbx_bytes_of(value), outline, shape)
                                : RBX_NO_SHAPE;
}

static inline rbx_shape_status rbx_shape_of(rbx_value value, rbx_shape *shape) {
  return rbx_trace_shape(value, NULL, shape);
}

/* For an outline that the current row has overfilled. */
bool rbx_grow_outline(const rbx_rows *rows, rbx_outline *outline);

/* The column that holds a geometry in the current row; two are an error. Failing that, one that
 * seems meant to, so that reading it tells what is wrong. If the query may do without, that
 * takes the name of a geometry, and no other value under it. The heading's names must be studied.
 */
int rbx_find_geometry_column(const rbx_heading *heading, bool optional);

/* For a query whose position is x and y: the first column with a geometry in the current row, or
 * that is blank there and has the name of one. */
int rbx_find_geometry_beside(const rbx_heading *heading);

/* Why a value is not a place, or not a road, as a complaint for rbx_refuse_cell. */
const char *rbx_shape_complaint(const rbx_rows *rows, int column, rbx_shape_status status,
                                const rbx_shape *shape, bool is_road);

/* How to say that a column of geometries is in another system: 'SRID=0;' || hex(geom). */
const char *rbx_show_relabeled(const rbx_rows *rows, int column, int32_t srid, bool blobs);

#endif
