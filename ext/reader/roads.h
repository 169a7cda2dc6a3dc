/* `road_graph` as a layer of lines: what the columns beside the geometry say of travel. */
#ifndef RBX_ROADS_H
#define RBX_ROADS_H

#include "position.h"

/* The optional columns that hold one number for each road. */
typedef enum rbx_road_rule {
  RBX_MAX_GAP,
  RBX_ROAD_LEVEL,
  RBX_MAX_ACCESS,
  RBX_ROAD_RULES
} rbx_road_rule;

/* Each column is RBX_NO_COLUMN if the layer lacks it. */
typedef struct rbx_roads {
  const rbx_rows *rows;
  int geometry, cost, reverse_cost, oneway, speed;
  int rule_columns[RBX_ROAD_RULES];
  double speed_meters; /* in an hour, at a speed of 1 */

  double *costs; /* two for each road */
  double *rules[RBX_ROAD_RULES];
  size_t count, room;
  size_t oneways, boolean_oneways; /* that are not blank; that are t or f */

  /* Once all are read. */
  redblue_lines lines;
  const char *unit; /* of a cost, or NULL if that is unknown */
} rbx_roads;

/* Whether the call has a road_graph without `source` and `target`. It runs no query. */
bool rbx_roads_are_lines(rbx_call *call);

bool rbx_find_road_columns(const rbx_rows *rows, rbx_roads *roads);

/* Reads the current row, but for its geometry. */
bool rbx_read_road(rbx_roads *roads);

/* For after the last row, while the rows are still open. `meters` are in a unit of the plane, if
 * that is known. */
bool rbx_finish_roads(rbx_roads *roads, const rbx_positions *layer, double globe_radius,
                      double meters);

#endif
