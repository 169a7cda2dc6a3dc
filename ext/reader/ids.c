#include "ids.h"

static rbx_pool *pool_of_ids(rbx_call *call, const rbx_ids *ids) {
  return ids->in_scratch ? &call->scratch : call->kept;
}

static bool resize_ids(rbx_call *call, rbx_ids *ids, size_t capacity) {
  rbx_pool *pool = pool_of_ids(call, ids);
  ids->capacity = capacity;
  ids->types = rbx_resize(call, pool, ids->types, capacity, sizeof *ids->types);
  ids->cells = rbx_resize(call, pool, ids->cells, capacity, sizeof *ids->cells);
  return ids->types && ids->cells;
}

static bool grow_ids(rbx_call *call, rbx_ids *ids) {
  size_t implied = ids->cells ? 0 : ids->count;
  if (!resize_ids(call, ids, ids->count + ids->count / 2 + 16)) {
    return false;
  }
  for (size_t i = 0; i < implied && rbx_continue(call, i); i++) {
    ids->types[i] = RBX_INTEGER;
    ids->cells[i].bits = ids->first + (int64_t)i;
  }
  return rbx_ok(call);
}

/* Records go in blocks that never move, each about as large in bytes as the list is long. */
static const char *add_record(rbx_call *call, rbx_ids *ids, rbx_value id) {
  size_t size = sizeof id.size + (size_t)id.size;
  if (size > ids->spare_size) {
    ids->spare_size = size + ids->capacity;
    ids->spare = rbx_resize(call, pool_of_ids(call, ids), NULL, ids->spare_size, 1);
  }
  char *record = ids->spare;
  if (record) {
    memcpy(record, &id.size, sizeof id.size);
    memcpy(record + sizeof id.size, id.bytes, (size_t)id.size);
    ids->spare += size;
    ids->spare_size -= size;
  }
  return record;
}

bool rbx_add_id(rbx_call *call, rbx_ids *ids, rbx_value id) {
  if (!ids->cells && id.type == RBX_INTEGER) {
    ids->first = ids->count == 0 ? id.integer : ids->first;
    if (id.integer >= ids->first && (uint64_t)id.integer - (uint64_t)ids->first == ids->count) {
      ids->count++;
      return true;
    }
  }
  if ((!ids->cells || ids->count == ids->capacity) && !grow_ids(call, ids)) {
    return false;
  }
  if (rbx_has_bytes(id)) {
    ids->cells[ids->count].record = add_record(call, ids, id);
  } else {
    ids->cells[ids->count].bits = id.integer;
  }
  ids->types[ids->count++] = id.type;
  return rbx_ok(call);
}

bool rbx_trim_ids(rbx_call *call, rbx_ids *ids) {
  return !ids->cells || resize_ids(call, ids, ids->count);
}

/* Merges each two neighboring sorted runs of `width` indexes. */
static void merge_id_runs(rbx_call *call, const rbx_ids *ids, size_t width, const uint32_t *from,
                          uint32_t *to) {
  for (size_t start = 0; start < ids->count && rbx_ok(call); start += 2 * width) {
    size_t middle = start + width < ids->count ? start + width : ids->count;
    size_t end = middle + width < ids->count ? middle + width : ids->count;
    size_t left = start;
    size_t right = middle;
    for (size_t out = start; out < end && rbx_continue(call, out); out++) {
      bool take_left = right == end ||
                       (left < middle &&
                        rbx_compare(rbx_id_at(ids, from[left]), rbx_id_at(ids, from[right])) <= 0);
      to[out] = from[take_left ? left++ : right++];
    }
  }
}

const uint32_t *rbx_order_ids(rbx_call *call, const rbx_ids *ids) {
  uint32_t *order = rbx_scratch(call, ids->count, sizeof *order);
  uint32_t *spare = rbx_scratch(call, ids->count, sizeof *spare);
  if (!order || !spare) {
    return NULL;
  }
  for (size_t i = 0; i < ids->count && rbx_continue(call, i); i++) {
    order[i] = (uint32_t)i;
  }
  for (size_t width = 1; width < ids->count && rbx_ok(call); width *= 2) {
    merge_id_runs(call, ids, width, order, spare);
    uint32_t *merged = spare;
    spare = order;
    order = merged;
  }
  rbx_free(spare);
  return rbx_ok(call) ? order : NULL;
}
