/* The coordinate system of a query's geometries.
 *
 * An SRID is only a key into a file's own table of definitions: gpkg_spatial_ref_sys, or
 * SpatiaLite's spatial_ref_sys. Where no attached file defines it, it counts as an EPSG code. */
#ifndef RBX_SYSTEMS_H
#define RBX_SYSTEMS_H

#include "../geometry/system.h"
#include "rows.h"

#define RBX_TRANSFORM_CURE "transform the layer, as with ogr2ogr -t_srs EPSG:4326 new.gpkg old.gpkg"

/* The files that the query reads come first, and then the others. Fails if two of them disagree. */
rbx_system rbx_find_system(const rbx_rows *rows, int32_t srid);

/* "SRID 2169 ('LUREF / Luxembourg TM')", "SRID 4326" or "no SRID". `system` may be NULL. */
const char *rbx_show_system(rbx_call *call, int32_t srid, const rbx_system *system);

#endif
