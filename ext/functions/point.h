/* redblue_point(x, y, srs_id): a point as a GeoPackage stores it. */
#ifndef RBX_POINT_H
#define RBX_POINT_H

#include "../host.h"

void rbx_return_point(sqlite3_context *context, sqlite3_value **arguments);

#endif
