#include "center_rows.h"

#include "../text/coords.h"

#include <math.h>

/* ---- The columns that every solver starts with ---------------------------------------------- */

enum {
  CENTER_ID,
  CENTER_COLOR,
  CENTER_X,
  CENTER_Y,
  CENTER_LAT,
  CENTER_LON,
  CENTER_COORDS,
  CENTER_SITE_ID,
  CENTER_SERVED,
  CENTER_REACH,
  CENTER_COLUMNS
};

#define COLUMNS_OF_A_CENTER                                                                        \
  [CENTER_ID] = {"center_id", "INTEGER", 1}, [CENTER_COLOR] = {"color", "TEXT", 0},                \
  [CENTER_X] = {"x", "REAL", 0}, [CENTER_Y] = {"y", "REAL", 0}, [CENTER_LAT] = {"lat", "REAL", 0}, \
  [CENTER_LON] = {"lon", "REAL", 0}, [CENTER_COORDS] = {"coords", "TEXT", 0},                      \
  [CENTER_SITE_ID] = {"site_id", "", 1}, [CENTER_SERVED] = {"served", "INTEGER", 0},               \
  [CENTER_REACH] = {"reach", "REAL", 0}

static rbx_value site_id_of(const rbx_center_rows *rows, const redblue_center *center) {
  /* Junctions have no ids. */
  if (center->site == REDBLUE_NO_SITE || (!center->fixed && rows->site_ids.count == 0)) {
    return rbx_null();
  }
  return rbx_id_at(center->fixed ? &rows->fixed_ids : &rows->site_ids, center->site);
}

static rbx_value position_cell(const rbx_center_rows *rows, const double *coords, int column) {
  int dims = rows->plan.dims;
  if (dims == 0 || isnan(coords[0])) {
    return rbx_null();
  }
  switch (column) {
  case CENTER_X:
    return rbx_real(coords[0]);
  case CENTER_Y:
    return dims > 1 ? rbx_real(coords[1]) : rbx_null();
  case CENTER_LAT:
    return rows->geographic ? rbx_real(coords[1]) : rbx_null();
  case CENTER_LON:
    return rows->geographic ? rbx_real(coords[0]) : rbx_null();
  default:
    return rbx_text(rows->coords_text, rbx_format_coords(coords, dims, rows->coords_text));
  }
}

static rbx_value center_cell(const rbx_center_rows *rows, size_t row, int column) {
  const redblue_center *center = &rows->plan.centers[row];
  switch (column) {
  case CENTER_ID:
    return rbx_integer((int64_t)row + 1);
  case CENTER_COLOR:
    return rbx_color_value(center->color);
  case CENTER_SITE_ID:
    return site_id_of(rows, center);
  case CENTER_SERVED:
    return rbx_integer((int64_t)center->served);
  case CENTER_REACH:
    return rbx_real(center->reach);
  default:
    return position_cell(rows, center->coords, column);
  }
}

static rbx_value finite_cell(double number) {
  return isfinite(number) ? rbx_real(number) : rbx_null();
}

/* ---- The least radius ----------------------------------------------------------------------- */

enum { PLAN_RADIUS = CENTER_COLUMNS, PLAN_SEPARATION, PLAN_LOWER_BOUND };

const rbx_column rbx_plan_columns[] = {
    COLUMNS_OF_A_CENTER, [PLAN_RADIUS] = {"radius", "REAL", 0},
    [PLAN_SEPARATION] = {"separation", "REAL", 0}, [PLAN_LOWER_BOUND] = {"lower_bound", "REAL", 0}};

rbx_value rbx_plan_cell(const void *rows, size_t row, int column) {
  const redblue_plan *plan = &((const rbx_center_rows *)rows)->plan;
  switch (column) {
  case PLAN_RADIUS:
    return rbx_real(plan->radius);
  case PLAN_SEPARATION:
    return finite_cell(plan->separation);
  case PLAN_LOWER_BOUND:
    return rbx_real(plan->lower_bound);
  default:
    return center_cell(rows, row, column);
  }
}

/* ---- The most served ------------------------------------------------------------------------ */

enum {
  COVER_SERVED_WEIGHT = CENTER_COLUMNS,
  COVER_COVERED,
  COVER_UNCOVERED,
  COVER_SEPARATION,
  COVER_COVERED_BOUND,
  COVER_CENTERS_BOUND
};

const rbx_column rbx_cover_columns[] = {COLUMNS_OF_A_CENTER,
                                        [COVER_SERVED_WEIGHT] = {"served_weight", "REAL", 0},
                                        [COVER_COVERED] = {"covered", "REAL", 0},
                                        [COVER_UNCOVERED] = {"uncovered", "REAL", 0},
                                        [COVER_SEPARATION] = {"separation", "REAL", 0},
                                        [COVER_COVERED_BOUND] = {"covered_bound", "REAL", 0},
                                        [COVER_CENTERS_BOUND] = {"centers_bound", "INTEGER", 0}};

rbx_value rbx_cover_cell(const void *rows, size_t row, int column) {
  const rbx_center_rows *result = rows;
  const redblue_coverage *coverage = &result->coverage;
  switch (column) {
  case COVER_SERVED_WEIGHT:
    return rbx_real(coverage->served_weight[row]);
  case COVER_COVERED:
    return rbx_real(coverage->covered);
  case COVER_UNCOVERED:
    return rbx_real(coverage->uncovered);
  case COVER_SEPARATION:
    return finite_cell(result->plan.separation);
  case COVER_COVERED_BOUND:
    return rbx_real(coverage->covered_bound);
  case COVER_CENTERS_BOUND:
    return coverage->centers_bound == REDBLUE_NO_BOUND
               ? rbx_null()
               : rbx_integer((int64_t)coverage->centers_bound);
  default:
    return center_cell(result, row, column);
  }
}

/* ---- The least average ---------------------------------------------------------------------- */

enum {
  MEDIAN_SERVED_IDS = COVER_SERVED_WEIGHT + 1,
  MEDIAN_COVERED,
  MEDIAN_UNCOVERED,
  MEDIAN_MEAN,
  MEDIAN_RADIUS,
  MEDIAN_SEPARATION,
  MEDIAN_BOUND
};

const rbx_column rbx_median_columns[] = {COLUMNS_OF_A_CENTER,
                                         [COVER_SERVED_WEIGHT] = {"served_weight", "REAL", 0},
                                         [MEDIAN_SERVED_IDS] = {"served_ids", "TEXT", 0},
                                         [MEDIAN_COVERED] = {"covered", "REAL", 0},
                                         [MEDIAN_UNCOVERED] = {"uncovered", "REAL", 0},
                                         [MEDIAN_MEAN] = {"mean_distance", "REAL", 0},
                                         [MEDIAN_RADIUS] = {"radius", "REAL", 0},
                                         [MEDIAN_SEPARATION] = {"separation", "REAL", 0},
                                         [MEDIAN_BOUND] = {"mean_bound", "REAL", 0}};

rbx_value rbx_median_cell(const void *rows, size_t row, int column) {
  const rbx_center_rows *result = rows;
  if (column == MEDIAN_SERVED_IDS) {
    return result->served_ids ? result->served_ids[row] : rbx_null();
  }
  const double figures[] = {result->coverage.covered,    result->coverage.uncovered,
                            result->trips.mean_distance, result->plan.radius,
                            result->plan.separation,     result->trips.mean_bound};
  return column >= MEDIAN_COVERED ? finite_cell(figures[column - MEDIAN_COVERED])
                                  : rbx_cover_cell(rows, row, column);
}
