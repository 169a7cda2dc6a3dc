/* The position in each row of a query, in whichever form its layout has. */
#ifndef RBX_POSITION_H
#define RBX_POSITION_H

#include "layout.h"
#include "systems.h"

#include <math.h>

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

  /* For geometries, or x and y that repeat one. While the system is none or unknown, every position
   * so far could be degrees. */
  int32_t srid;
  rbx_system system;
  bool blobs;
  bool may_be_degrees; /* by the call's unit or its points, whatever the system */
  int weight;          /* the column of weights, or RBX_NO_COLUMN */
  bool are_roads;      /* each row has lines, and its position is one of their vertices */
  rbx_outline outline; /* of all the roads, or of the current polygon */
  int beside; /* a column beside x and y whose first geometry is yet to come, or RBX_NO_COLUMN */
} rbx_positions;

/* Call it once the rows are open and the layout is found. The layout turns to a geometry if x and y
 * only repeat one in degrees. One with no system counts as that if the call is `geographic`. */
bool rbx_begin_positions(rbx_positions *positions, bool geographic);

/* Transformations may leave a point on the edge of the map so far beyond it. */
#define RBX_DEGREES_ROUNDING 1e-9

static inline bool rbx_could_be_degrees(double x, double y) {
  return x >= -180 - RBX_DEGREES_ROUNDING && x <= 360 + RBX_DEGREES_ROUNDING &&
         fabs(y) <= 90 + RBX_DEGREES_ROUNDING;
}

/* Reads the rest of the current row, whose position is at index `count`. False if that fails. */
typedef bool rbx_row_step(void *context);

/* Reads on until there are `most` positions, the rows end or the call fails. Blank rows are
 * skipped. `also` may be NULL. */
void rbx_read_positions(rbx_positions *positions, size_t most, rbx_row_step *also, void *context);

#endif
