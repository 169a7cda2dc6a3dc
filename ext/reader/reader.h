/* Runs a query argument and reads its rows as places. */
#ifndef RBX_READER_H
#define RBX_READER_H

#include "ids.h"

/* The coordinates are in scratch memory. The ids and colors are in call->kept. */
typedef struct rbx_places {
  redblue_points points; /* dims and globe_radius are set even when there are no rows */
  rbx_ids ids;
  redblue_color *colors; /* for centers */
} rbx_places;

typedef enum rbx_id_use { RBX_WITHOUT_IDS, RBX_WITH_IDS } rbx_id_use;

/* `points`. Geographic ones get the radius of the earth in the call's unit. */
bool rbx_read_points(rbx_call *call, rbx_id_use ids, rbx_places *points);

/* `sites` and `fixed`, with their ids. They must have the same kind of coordinates as the points.
 */
bool rbx_read_sites(rbx_call *call, const redblue_points *points, rbx_places *sites);
bool rbx_read_fixed(rbx_call *call, const redblue_points *points, rbx_places *fixed);

/* `centers`, sorted by id: the core gives a tie to the earlier center, and so to the lower id. */
bool rbx_read_centers(rbx_call *call, const redblue_points *points, rbx_places *centers);

static inline rbx_value rbx_color_value(redblue_color color) {
  rbx_value name = color == REDBLUE_RED ? rbx_text("red", 3) : rbx_text("blue", 4);
  name.literal = true;
  return name;
}

#endif
