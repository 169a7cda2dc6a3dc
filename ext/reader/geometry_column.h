/* Positions from a column of geometries: finding the column, and what its SRID makes of them. */
#ifndef RBX_GEOMETRY_COLUMN_H
#define RBX_GEOMETRY_COLUMN_H

#include "../geometry/srid.h"
#include "heading.h"

static inline rbx_shape_status rbx_shape_of(rbx_value value, rbx_shape *shape) {
  if (value.type == RBX_BLOB) {
    return rbx_parse_binary_shape(rbx_bytes_of(value), shape);
  }
  return value.type == RBX_TEXT ? rbx_parse_text_shape(rbx_bytes_of(value), shape) : RBX_NO_SHAPE;
}

/* The column that holds a geometry in the current row; two are an error. Failing that, one that
 * seems meant to, so that reading it tells what is wrong. If the query may do without, that
 * takes the name of a geometry, and no other value under it. The heading's names must be studied.
 */
int rbx_find_geometry_column(const rbx_heading *heading, bool optional);

/* Why a value is not a point, as a complaint for rbx_refuse_cell. */
const char *rbx_shape_complaint(const rbx_rows *rows, int column, rbx_shape_status status,
                                const rbx_shape *shape);

/* "SRID 4326" or "no SRID". */
const char *rbx_show_srid(rbx_call *call, int32_t srid);

/* Fails because the column could be degrees or planar, and says how to choose. */
void rbx_refuse_unknown_system(const rbx_rows *rows, int column, int32_t srid, bool blobs);

#endif
