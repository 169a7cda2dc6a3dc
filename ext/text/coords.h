/* Coordinates as JSON arrays. SQLite's own JSON does not keep every bit of a double. */
#ifndef RBX_COORDS_H
#define RBX_COORDS_H

#include "number.h"

/* A whole text that is an array of exactly `dims` numbers. */
bool rbx_parse_coords(rbx_span text, int dims, double *coords);

/* A whole text that is an array of two such arrays. Writes 2 * dims numbers. */
bool rbx_parse_line(rbx_span text, int dims, double *coords);

static inline size_t rbx_coords_room(int dims) {
  return (size_t)dims * RBX_NUMBER_ROOM + 2;
}

/* Writes an array into rbx_coords_room bytes, with no terminator, and returns its length. */
size_t rbx_format_coords(const double *coords, int dims, char *text);

#endif
