/* The position in each row of a query, in whichever form its layout has. */
#ifndef RBX_POSITION_H
#define RBX_POSITION_H

#include "../geometry/srid.h"
#include "layout.h"

typedef struct rbx_positions {
  rbx_rows rows;
  rbx_layout layout;
  double largest;        /* size of a planar coordinate */
  double **axes;         /* where they go: an array for each dimension, which the caller sizes */
  size_t count;          /* read so far */
  sqlite3_value **cells; /* of the axes, in the current row */
  double *coords;        /* room to parse a JSON array */
  double sum;            /* of the first axis so far, which gives a row of totals away */
  /* For geometries. While the system is unknown, every one so far could be degrees. */
  int32_t srid;
  rbx_system system;
} rbx_positions;

/* Call it once the rows are open and the layout is found. */
bool rbx_begin_positions(rbx_positions *positions);

/* Writes the current row's position at index `count`. False if the row is blank or it fails. */
bool rbx_read_position(rbx_positions *positions);

/* Gives up on the row because of one of its values. That fails the call, unless the whole row is
 * blank. Returns false. */
bool rbx_refuse_value(const rbx_positions *positions, int column, const char *complaint);

#endif
