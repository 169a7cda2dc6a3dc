/* What the numbers of a geometry measure, by its spatial reference id (SRID). */
#ifndef RBX_SRID_H
#define RBX_SRID_H

#include "shape.h"

typedef enum rbx_system {
  RBX_UNKNOWN_SYSTEM,
  RBX_PLANE,
  RBX_DEGREES, /* x is the longitude, as all the formats store it */
  RBX_WEB_MERCATOR
} rbx_system;

rbx_system rbx_system_of(int32_t srid);

/* Turns a point's meters into degrees, with the same bits on every CPU. */
void rbx_unproject_web_mercator(rbx_shape *point);

#endif
