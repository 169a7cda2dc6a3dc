/* What each column of a query means, decided from the names. */
#ifndef RBX_LAYOUT_H
#define RBX_LAYOUT_H

#include "../call.h"

enum { RBX_NO_COLUMN = -1 };

typedef struct rbx_request {
  rbx_argument argument;
  bool with_ids;
  bool with_colors;             /* centers: they may be a solver's output, with columns to spare */
  const redblue_points *points; /* whose kind of coordinates it must have, or NULL */
} rbx_request;

/* Each int is the index of a column, or RBX_NO_COLUMN. */
typedef struct rbx_layout {
  bool geographic;
  bool in_order; /* no names were recognized, so every column but the id is an axis */
  int dims;
  int *axes;  /* one column for each, unless they are all in `coords` */
  int coords; /* a JSON array */
  int id;
  int color;
  int unused_axis; /* one that the points lack, which must be blank: y in one dimension */
} rbx_layout;

bool rbx_find_layout(rbx_call *call, const rbx_request *request, sqlite3_stmt *query,
                     rbx_layout *layout);

/* A column's name without the spaces around it. */
rbx_span rbx_column_name(rbx_call *call, sqlite3_stmt *query, int column);

#endif
