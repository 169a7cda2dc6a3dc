/* What redblue_assign and redblue_paths share: each point's center, and the first four columns. */
#ifndef RBX_ASSIGNMENT_H
#define RBX_ASSIGNMENT_H

#include "../reader/reader.h"

#include <math.h>

typedef struct rbx_assignment {
  rbx_ids point_ids, center_ids;
  const redblue_color *colors; /* NULL if the centers have none */
  uint32_t *centers;           /* per point, or REDBLUE_UNREACHED */
  double *distances;
} rbx_assignment;

enum {
  RBX_POINT_ID_COLUMN,
  RBX_CENTER_ID_COLUMN,
  RBX_COLOR_COLUMN,
  RBX_DISTANCE_COLUMN,
  RBX_ASSIGNMENT_COLUMNS
};

/* Reads both queries. `centers` is then set if there are served_ids to follow, and else NULL. */
bool rbx_read_assignment(rbx_call *call, rbx_purpose purpose, rbx_places *points,
                         rbx_places *centers, rbx_assignment *assignment);

/* Fills in the rest, by the call's kind of travel. */
bool rbx_measure_assignment(rbx_call *call, const rbx_places *points, const rbx_places *centers,
                            rbx_assignment *assignment);

static inline bool rbx_is_served(const rbx_assignment *assignment, size_t point) {
  return assignment->centers[point] != REDBLUE_UNREACHED && !isinf(assignment->distances[point]);
}

rbx_value rbx_assignment_cell(const rbx_assignment *assignment, size_t row, int column);

#endif
