#include "nodes.h"

#include "../text/number.h"

#include <math.h>

/* True for the very text that SQLite writes for an integer. */
static bool spells_integer(rbx_span text, int64_t *integer) {
  enum { MOST_DIGITS = 19 };
  bool negative = rbx_take(&text, "-");
  if (!rbx_at_digit(text) || rbx_size(text) > MOST_DIGITS ||
      (*text.at == '0' && (negative || rbx_size(text) > 1))) {
    return false;
  }
  uint64_t size = 0;
  for (; rbx_at_digit(text); text.at++) {
    size = 10 * size + (uint64_t)(*text.at - '0');
  }
  if (!rbx_at_end(text) || size - negative > INT64_MAX) {
    return false;
  }
  *integer = negative ? -(int64_t)(size - 1) - 1 : (int64_t)size;
  return true;
}

/* The one form of a name that is stored: an integer if it can be, and a fraction as its text. */
static inline rbx_value plain_name(rbx_value name, char room[RBX_NUMBER_ROOM]) {
  int64_t integer = 0;
  if (name.type == RBX_TEXT && spells_integer(rbx_bytes_of(name), &integer)) {
    return rbx_integer(integer);
  }
  if (name.type != RBX_REAL || !isfinite(name.real)) {
    return name;
  }
  if (fabs(name.real) < 0x1p63 && name.real == (double)(int64_t)name.real) {
    return rbx_integer((int64_t)name.real);
  }
  return rbx_text(room, rbx_format_number(name.real, room));
}

/* The slot that holds a plain name, or else the empty one where it belongs. */
static uint32_t *slot_of_name(const rbx_nodes *nodes, rbx_value name) {
  size_t mask = nodes->slot_count - 1;
  size_t at = (size_t)rbx_hash(name) & mask;
  while (nodes->slots[at] != RBX_NO_NODE &&
         !rbx_identical(rbx_id_at(&nodes->names, nodes->slots[at]), name)) {
    at = (at + 1) & mask;
  }
  return &nodes->slots[at];
}

static inline uint32_t find_plain_name(const rbx_nodes *nodes, rbx_value name) {
  if (nodes->slots) {
    return *slot_of_name(nodes, name);
  }
  if (name.type != RBX_INTEGER) {
    return RBX_NO_NODE;
  }
  uint64_t offset = (uint64_t)name.integer - (uint64_t)nodes->names.first;
  return offset < nodes->names.count ? (uint32_t)offset : RBX_NO_NODE;
}

uint32_t rbx_find_node(const rbx_nodes *nodes, rbx_value name) {
  char room[RBX_NUMBER_ROOM];
  return find_plain_name(nodes, plain_name(name, room));
}

/* The table is kept at most half full, so that a search takes about two steps. */
static void rehash_names(rbx_nodes *nodes) {
  rbx_call *call = nodes->call;
  size_t count = 64;
  while (count <= 2 * nodes->names.count) {
    count *= 2;
  }
  rbx_free(nodes->slots);
  nodes->slots = rbx_scratch(call, count, sizeof *nodes->slots);
  nodes->slot_count = count;
  if (!nodes->slots) {
    return;
  }
  for (size_t at = 0; at < count && rbx_continue(call, at); at++) {
    nodes->slots[at] = RBX_NO_NODE;
  }
  for (uint32_t node = 0; node < nodes->names.count && rbx_ok(call); node++) {
    *slot_of_name(nodes, rbx_id_at(&nodes->names, node)) = node;
    rbx_continue(call, node);
  }
}

uint32_t rbx_add_node(rbx_nodes *nodes, rbx_value name) {
  char room[RBX_NUMBER_ROOM];
  if (!rbx_ok(nodes->call)) {
    return RBX_NO_NODE;
  }
  name = plain_name(name, room);
  uint32_t node = find_plain_name(nodes, name);
  if (node != RBX_NO_NODE) {
    return node;
  }
  node = (uint32_t)nodes->names.count;
  if (rbx_add_id(nodes->call, &nodes->names, name) && nodes->names.cells) {
    if (2 * nodes->names.count > nodes->slot_count) {
      rehash_names(nodes);
    } else {
      *slot_of_name(nodes, name) = node;
    }
  }
  return rbx_ok(nodes->call) ? node : RBX_NO_NODE;
}
