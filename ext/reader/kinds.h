/* Whether the queries of a call have the same kind of coordinates, and errors that say why not. */
#ifndef RBX_KINDS_H
#define RBX_KINDS_H

#include "position.h"

/* True for geometries that could still be degrees or planar. */
static inline bool rbx_is_unsettled(const rbx_positions *query) {
  return query->layout.form == RBX_GEOMETRY && query->count > query->unplaced &&
         query->system.kind <= RBX_UNKNOWN_SYSTEM;
}

/* Fails for such geometries, and says how to choose. */
void rbx_refuse_unsettled(const rbx_positions *query);

/* Fails unless the kind and count of coordinates are those of the points. */
bool rbx_check_like_points(const rbx_positions *query, const rbx_positions *points);

/* For two queries that are read to the end: fails if they are planar, but not on the same plane. */
bool rbx_check_same_plane(const rbx_positions *one, const rbx_positions *other);

#endif
