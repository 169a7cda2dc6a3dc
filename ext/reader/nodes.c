#include "nodes.h"

#include "../text/number.h"

#include <math.h>

/* True for the text that SQLite writes for an integer, with perhaps a fraction of 0. */
static bool spells_integer(rbx_span text, int64_t *integer) {
  enum { MOST_DIGITS = 19 };
  bool negative = rbx_take(&text, "-");
  const char *first = text.at;
  uint64_t size = 0;
  for (; rbx_at_digit(text); text.at++) {
    size = 10 * size + (uint64_t)(*text.at - '0');
  }
  ptrdiff_t digits = text.at - first;
  if (rbx_take(&text, ".0")) {
    while (rbx_take(&text, "0")) {
    }
  }
  if (!rbx_at_end(text) || digits == 0 || digits > MOST_DIGITS ||
      (*first == '0' && (negative || digits > 1)) || (size > 0 && size - negative > INT64_MAX)) {
    return false;
  }
  *integer = negative ? -(int64_t)(size - 1) - 1 : (int64_t)size;
  return true;
}

/* The one form of a name that is stored: an integer if it can be, and a fraction as its text. */
static inline rbx_value plain_name(rbx_value name, char room[RBX_NUMBER_ROOM]) {
  int64_t integer = 0;
  if (name.type == RBX_TEXT) {
    rbx_span text = rbx_bytes_of(name);
    bool bare = name.size > 0 && (signed char)*text.at > ' ' && (signed char)text.end[-1] > ' ';
    text = bare ? text : rbx_trim(text);
    return spells_integer(text, &integer) ? rbx_integer(integer)
                                          : rbx_text(text.at, rbx_size(text));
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

/* East Asian keyboards type digits and signs as U+FF01 to U+FF3F. */
static rbx_span to_half_width(rbx_span text, char room[RBX_NUMBER_ROOM]) {
  size_t size = 0;
  rbx_span rest = text;
  while (!rbx_at_end(rest) && size < RBX_NUMBER_ROOM) {
    bool wide = rbx_size(rest) >= 3 && rbx_take(&rest, "\xef\xbc");
    room[size++] = (char)(wide ? (*rest.at & 0x3f) + ' ' : *rest.at);
    rest.at++;
  }
  return rbx_at_end(rest) ? (rbx_span){room, room + size} : text;
}

/* What is left of a name without quotes, leading zeros and other ways to write the same number. */
static rbx_value loose_name(rbx_value name, char room[RBX_NUMBER_ROOM]) {
  static const char *const wrappers[] = {"=", "\"", "'", "+", NULL};
  if (name.type != RBX_TEXT) {
    return name;
  }
  rbx_span text = to_half_width(rbx_bytes_of(name), room);
  while (rbx_take_any(&text, wrappers)) {
  }
  text.end -= !rbx_at_end(text) && (text.end[-1] == '"' || text.end[-1] == '\'');
  while (rbx_size(text) > 1 && rbx_take(&text, "0")) {
  }
  int64_t integer = 0;
  double number = 0;
  /* A long run of digits would round to the same real as its neighbors. */
  if (!spells_integer(text, &integer) && rbx_parse_amount(text, &number) == RBX_PARSED &&
      fabs(number) < 0x1p53 && number != 0) {
    return rbx_real(number);
  }
  return rbx_text(text.at, rbx_size(text));
}

uint32_t *rbx_group_lookalikes(const rbx_nodes *nodes) {
  rbx_call *call = nodes->call;
  size_t count = nodes->names.count;
  char room[RBX_NUMBER_ROOM];
  size_t as_written = 0;
  for (; as_written < count && rbx_continue(call, as_written); as_written++) {
    rbx_value name = rbx_id_at(&nodes->names, as_written);
    if (!rbx_identical(loose_name(name, room), name)) {
      break;
    }
  }
  if (as_written == count) {
    return NULL;
  }
  rbx_nodes loose = rbx_no_nodes(call);
  uint32_t *firsts = rbx_scratch(call, count, sizeof *firsts); /* by loose name */
  uint32_t *groups = rbx_scratch(call, count, sizeof *groups);
  for (uint32_t node = 0; node < count && rbx_ok(call) && rbx_continue(call, node); node++) {
    size_t known = loose.names.count;
    uint32_t group = rbx_add_node(&loose, loose_name(rbx_id_at(&nodes->names, node), room));
    if (group != RBX_NO_NODE) {
      groups[node] = firsts[group] = group == known ? node : firsts[group];
    }
  }
  return rbx_ok(call) && loose.names.count < count ? groups : NULL;
}
