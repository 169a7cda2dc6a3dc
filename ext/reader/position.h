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
  bool optional;         /* a row may have none, and then gets NaN */
  size_t unplaced;       /* how many such rows there are */
  sqlite3_value **cells; /* of the axes, in the current row */
  double *coords;        /* room to parse a JSON array */
  double sum;            /* of the first axis so far, which gives a row of totals away */
  /* For geometries. While the system is unknown, every one so far could be degrees. */
  int32_t srid;
  rbx_system system;
} rbx_positions;

/* Call it once the rows are open and the layout is found. */
bool rbx_begin_positions(rbx_positions *positions);

/* Reads the rest of the current row, whose position is at index `count`. False if that fails. */
typedef bool rbx_row_step(void *context);

/* Reads on until there are `most` positions, the rows end or the call fails. Blank rows are
 * skipped. `also` may be NULL. */
void rbx_read_positions(rbx_positions *positions, size_t most, rbx_row_step *also, void *context);

#endif
