/* Runs the query arguments of a call and reads their rows as places.
 *
 * The other queries must have the same kind of coordinates as the points, and a mistake in one of
 * them should not wait for a million points. So they are read while the points are open:
 *
 *   rbx_reader *reader = rbx_open_points(call, RBX_FOR_ASSIGNING, &points);
 *   rbx_read_centers(reader, &centers);
 *   if (rbx_finish_points(reader)) { ... }
 *
 * Once the call has failed, each step does nothing and is false. The reader may then be NULL. */
#ifndef RBX_READER_H
#define RBX_READER_H

#include "places.h"

/* It decides which parts of a row are read. */
typedef enum rbx_purpose {
  RBX_FOR_PLANNING,
  RBX_FOR_ASSIGNING,
  RBX_FOR_TRACING,
  RBX_FOR_DRAWING
} rbx_purpose;

typedef struct rbx_reader rbx_reader;

/* Reads `points` until their kind is known, which as a rule takes one row. Geographic ones get the
 * radius of the earth in the call's unit. rbx_finish_points must follow, whatever happens. */
rbx_reader *rbx_open_points(rbx_call *call, rbx_purpose purpose, rbx_places *points);

/* Whether there is at least one, read or not. */
bool rbx_has_points(const rbx_reader *points);

/* Reads a few dozen more. True if that leaves some unread, so that there may be many. */
bool rbx_has_many_points(rbx_reader *points);

/* Reads the rest, unless the call has failed, and closes the query. */
bool rbx_finish_points(rbx_reader *points);

/* `sites` and `fixed`, with their ids. */
bool rbx_read_sites(rbx_reader *points, rbx_places *sites);
bool rbx_read_fixed(rbx_reader *points, rbx_places *fixed);

/* `centers`, sorted by id: the core gives a tie to the earlier center, and so to the lower id. */
bool rbx_read_centers(rbx_reader *points, rbx_places *centers);

#endif
