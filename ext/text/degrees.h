/* Latitudes and longitudes as people type them. */
#ifndef RBX_DEGREES_H
#define RBX_DEGREES_H

#include "number.h"

/* A whole text: a number, or a form like 48.85°, 48.85 N, W 2.35 or 48°51'24"N. A comma is always a
 * decimal comma. The caller checks the range. */
rbx_parsed rbx_parse_degrees(rbx_span text, bool latitude, double *degrees);

#endif
