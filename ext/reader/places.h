/* The rows of `points`, `sites`, `fixed` or `centers`, once they are read. */
#ifndef RBX_PLACES_H
#define RBX_PLACES_H

#include "nodes.h"

/* A column that may have been meant as the id, in a query that has none. */
typedef struct rbx_key_column {
  int column;
  const char *name; /* for a message */
  rbx_nodes values;
  bool differs; /* from the numbers of the rows */
} rbx_key_column;

/* What the first row of a stored plan says of the whole. Each is NaN if it is missing. */
typedef struct rbx_plan_figures {
  double mean_distance, radius;
} rbx_plan_figures;

/* The ids and colors are in call->kept, and the rest is in scratch memory. */
typedef struct rbx_places {
  rbx_argument argument;
  int32_t srs_id;        /* as a GeoPackage would have it for these coordinates */
  redblue_points points; /* dims and globe_radius are set even when there are no rows */
  double meters;         /* in their unit, if they are planar and that is known; else 0 */
  rbx_ids ids;
  redblue_color *colors; /* for centers */
  double *weights;       /* for points, with weighted_by; for centers, their served_weight or NaN */
  rbx_plan_figures figures; /* for centers */
  double *loads;            /* for sites and fixed centers, if max_load names a column */
  rbx_ids served_ids;       /* for centers, if they have that column */

  bool has_lists;    /* served_ids is not all blank */
  bool north_first;  /* the first axis is a northing */
  bool numbered;     /* the query has no id column, so the ids are the numbers of the rows */
  bool in_row_order; /* none was skipped or sorted, so that place i is row i + 1 */
  bool colorless;    /* the query has no color column, and `colors` are all red */

  /* By road or by a table of costs. Coordinates are then read only where they are of use. dims is 0
   * if there are none, and a row without them has NaN. */
  uint32_t *nodes;
  rbx_nodes *numbering; /* of those nodes, which the queries of a call share */
  size_t unplaced;      /* how many rows have no coordinates */
  rbx_key_column *keys; /* under a table of costs */
  int key_count;

  const struct rbx_roads *roads; /* for points, if road_graph is a layer of lines */
} rbx_places;

/* One of them in a message: "points row 17 (id 'K12')", or the half of that which is known. */
const char *rbx_show_place(rbx_call *call, const rbx_places *places, size_t index);

/* The name of the unit of a straight distance between them, or NULL if it has none. */
const char *rbx_unit_of_places(rbx_call *call, const rbx_places *places);

static inline rbx_value rbx_color_value(redblue_color color) {
  rbx_value name = color == REDBLUE_RED ? rbx_text("red", 3) : rbx_text("blue", 4);
  name.literal = true;
  return name;
}

#endif
