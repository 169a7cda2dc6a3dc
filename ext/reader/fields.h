/* What a row holds besides its position: its id, color, weight, load, node and served_ids. */
#ifndef RBX_FIELDS_H
#define RBX_FIELDS_H

#include "layout.h"
#include "places.h"

/* Each column is RBX_NO_COLUMN if it is not read. */
typedef struct rbx_fields {
  const rbx_rows *rows;
  const rbx_layout *layout;
  rbx_places *places;
  bool with_ids, with_colors;
  int color, weight, load, served_ids, served_weight;
  int node;     /* `node`; or for a table of costs the site_id that goes before a center's id */
  int other_id; /* what else could be the id, if that was a guess and is returned */
  double total_weight;
} rbx_fields;

/* Finds the columns that the call's arguments ask for. places->numbering must be set. */
bool rbx_find_fields(const rbx_layout *layout, const rbx_request *request, rbx_places *places,
                     rbx_fields *fields);

static inline bool rbx_has_fields(const rbx_fields *fields) {
  return fields->with_ids || fields->weight != RBX_NO_COLUMN;
}

/* Resizes the arrays that they go in. */
bool rbx_size_fields(const rbx_fields *fields, size_t capacity);

/* Reads those of the current row, which is the place with this index. */
bool rbx_read_fields(rbx_fields *fields, size_t index);

/* Checks what only all the rows together show. */
bool rbx_finish_fields(const rbx_fields *fields);

#endif
