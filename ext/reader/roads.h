/* `road_graph` as a layer of lines: what the columns beside the geometry say that travel costs. */
#ifndef RBX_ROADS_H
#define RBX_ROADS_H

#include "position.h"

/* Each column is RBX_NO_COLUMN if the layer lacks it. */
typedef struct rbx_roads {
  const rbx_rows *rows;
  int geometry, cost, reverse_cost, oneway, speed;
  double speed_meters; /* in an hour, at a speed of 1 */
  double *costs;       /* two for each road */
  size_t count, room;

  /* Once all are read. */
  redblue_lines lines;
  const char *unit; /* of a cost, or NULL if that is unknown */
} rbx_roads;

/* Whether the call has a road_graph without `source` and `target`. It runs no query. */
bool rbx_roads_are_lines(rbx_call *call);

bool rbx_find_road_columns(const rbx_rows *rows, rbx_roads *roads);

/* Reads the costs of the current row. */
bool rbx_read_road(rbx_roads *roads);

/* `meters` are in a unit of the plane, if that is known. */
bool rbx_finish_roads(rbx_roads *roads, const rbx_outline *outline, double globe_radius,
                      double meters);

#endif
