/* A list of ids of any SQL type. Consecutive integers take no room, and other numbers 9 bytes. */
#ifndef RBX_IDS_H
#define RBX_IDS_H

#include "../call.h"

#include <string.h>

/* All zeros is an empty list. */
typedef struct rbx_ids {
  bool in_scratch; /* or else its memory is call->kept */
  size_t count, capacity;
  int64_t first;  /* while there are no cells, the ids are first, first + 1, ... */
  uint8_t *types; /* an rbx_type for each cell */
  union rbx_id_cell {
    int64_t bits;       /* of an integer or a real */
    const char *record; /* an int for the size, then the bytes */
  } * cells;
  char *spare; /* room for more records */
  size_t spare_size;
} rbx_ids;

/* Appends a copy. */
bool rbx_add_id(rbx_call *call, rbx_ids *ids, rbx_value id);

/* Gives back the room that was set aside for more. */
bool rbx_trim_ids(rbx_call *call, rbx_ids *ids);

static inline rbx_value rbx_id_at(const rbx_ids *ids, size_t index) {
  if (!ids->cells) {
    return rbx_integer(ids->first + (int64_t)index);
  }
  rbx_value id = {.type = ids->types[index]};
  if (rbx_has_bytes(id)) {
    memcpy(&id.size, ids->cells[index].record, sizeof id.size);
    id.bytes = ids->cells[index].record + sizeof id.size;
  } else {
    id.integer = ids->cells[index].bits;
  }
  return id;
}

/* The indexes of the ids from the lowest id up, by rbx_compare; equal ids keep their order. The
 * array is in scratch memory. NULL on failure. */
const uint32_t *rbx_order_ids(rbx_call *call, const rbx_ids *ids);

#endif
