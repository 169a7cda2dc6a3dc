/* A plan as rows, one for each center. */
#ifndef RBX_CENTER_ROWS_H
#define RBX_CENTER_ROWS_H

#include "../reader/places.h"
#include "../table/table.h"

/* On a network, plan.dims may be 0, and a center with no coordinates has NaN. */
typedef struct rbx_center_rows {
  redblue_plan plan;
  redblue_coverage coverage;
  redblue_trips trips;
  rbx_value *served_ids; /* per center, or NULL */
  bool geographic;
  rbx_ids site_ids, fixed_ids;
  char *coords_text; /* room for one center's */
} rbx_center_rows;

enum { RBX_PLAN_COLUMNS = 13, RBX_COVER_COLUMNS = 16, RBX_MEDIAN_COLUMNS = 18 };

/* Those of redblue_approx and redblue_line. */
extern const rbx_column rbx_plan_columns[RBX_PLAN_COLUMNS];
rbx_value rbx_plan_cell(const void *rows, size_t row, int column);

extern const rbx_column rbx_cover_columns[RBX_COVER_COLUMNS];
rbx_value rbx_cover_cell(const void *rows, size_t row, int column);

extern const rbx_column rbx_median_columns[RBX_MEDIAN_COLUMNS];
rbx_value rbx_median_cell(const void *rows, size_t row, int column);

#endif
