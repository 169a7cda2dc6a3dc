/* What the numbers of a geometry measure: its coordinate system. That is told by a definition in
 * well-known text, or failing one by a code of the EPSG or Esri registry. */
#ifndef RBX_SYSTEM_H
#define RBX_SYSTEM_H

#include "shape.h"

typedef enum rbx_system_kind {
  RBX_NO_SYSTEM,      /* none is named, so the values or the call's unit decide */
  RBX_UNKNOWN_SYSTEM, /* one is named, but not understood. It is never taken for degrees. */
  RBX_UNFIT_SYSTEM,   /* understood, and of no use for measuring: see `flaw` */
  RBX_PLANE,
  RBX_DEGREES, /* east of Greenwich, and x is the longitude, as all the formats store it */
  RBX_WEB_MERCATOR
} rbx_system_kind;

/* These projections span the world, and are true to scale only near one latitude. */
typedef enum rbx_cylinder { RBX_NO_CYLINDER, RBX_MERCATOR, RBX_EQUIRECTANGULAR } rbx_cylinder;

#define RBX_EQUATOR_RADIUS 6378137.0 /* in meters, and that of Web Mercator's sphere */

#define RBX_WORLD_MAP "a map of the world, on which distances are not true"

typedef struct rbx_system {
  rbx_system_kind kind;
  const char *flaw;
  char name[64];
  int32_t code;         /* in either registry, or 0 */
  uint64_t fingerprint; /* of the definition, or 0 */
  double meters;        /* in a unit of a plane, or 0 if that is unknown */

  rbx_cylinder cylinder;
  double equator_y, scale_factor, standard_parallel; /* the last in degrees */
} rbx_system;

rbx_system rbx_system_of_code(int32_t code);

/* Reads WKT 1, with Esri's dialect, or WKT 2. The text is untrusted, as a geometry is (shape.h). */
rbx_system rbx_parse_definition(rbx_span text);

/* Whether two planes can be told apart. Those that name no system cannot. */
bool rbx_systems_differ(const rbx_system *a, const rbx_system *b);

/* Whether a cylinder's scale is within 2% of true at this northing. */
bool rbx_is_true_to_scale(const rbx_system *system, double y);

/* Turns a point's meters into degrees, with the same bits on every CPU. */
void rbx_unproject_web_mercator(rbx_shape *point);

#endif
