#include "served.h"

#include "../text/number.h"
#include "rows.h"

#include <math.h>

bool rbx_check_listable(rbx_call *call, const rbx_places *points) {
  rbx_nodes seen = rbx_no_nodes(call);
  for (size_t i = 0;
       points->ids.cells && i < points->ids.count && rbx_ok(call) && rbx_continue(call, i); i++) {
    rbx_value id = rbx_id_at(&points->ids, i);
    bool is_listable = !rbx_is_blank(id) && id.type != RBX_BLOB &&
                       (id.type != RBX_REAL || isfinite(id.real)) &&
                       (id.type != RBX_TEXT || !memchr(id.bytes, 0, (size_t)id.size));
    if (!is_listable || rbx_add_node(&seen, id) != i) {
      rbx_fail(call,
               "%s has an id that %s, and max_load lists each center's points by their ids: select "
               "a different number or text for each AS id, such as its rowid",
               rbx_show_place(call, points, i),
               is_listable ? "repeats" : "is blank or cannot be written in JSON");
    }
  }
  return rbx_ok(call);
}

static sqlite3_stmt *prepare_for_lists(rbx_call *call, const char *sql) {
  sqlite3_stmt *statement = NULL;
  if (rbx_ok(call)) {
    rbx_check_sqlite(call, sqlite3_prepare_v2(call->db, sql, -1, &statement, NULL), "served_ids");
  }
  return statement;
}

static void append_id(rbx_call *call, sqlite3_str *out, sqlite3_stmt *quoting, rbx_value id) {
  char digits[RBX_NUMBER_ROOM];
  if (id.type == RBX_INTEGER) {
    sqlite3_str_appendf(out, "%lld", (long long)id.integer);
  } else if (id.type == RBX_REAL) {
    sqlite3_str_append(out, digits, (int)rbx_format_number(id.real, digits));
  } else if (rbx_check_sqlite(call, sqlite3_bind_text(quoting, 1, id.bytes, id.size, SQLITE_STATIC),
                              "served_ids") &&
             rbx_check_sqlite(call, sqlite3_step(quoting), "served_ids")) {
    rbx_value quoted;
    if (!rbx_view(sqlite3_column_value(quoting, 0), &quoted)) {
      rbx_fail_memory(call);
    }
    sqlite3_str_append(out, quoted.bytes, quoted.size);
    sqlite3_reset(quoting);
  }
}

rbx_value *rbx_write_served(rbx_call *call, const rbx_places *points, const uint32_t *served_by,
                            size_t center_count) {
  rbx_value *lists = rbx_keep(call, center_count, sizeof *lists);
  /* The points of each center, as a linked list. */
  uint32_t *firsts = rbx_scratch(call, center_count, sizeof *firsts);
  uint32_t *nexts = rbx_scratch(call, points->points.count, sizeof *nexts);
  if (!lists || !firsts || !nexts) {
    return NULL;
  }
  memset(firsts, UINT8_MAX, center_count * sizeof *firsts);
  for (size_t i = points->points.count; i-- > 0 && rbx_continue(call, i);) {
    if (served_by[i] != REDBLUE_UNREACHED) {
      nexts[i] = firsts[served_by[i]];
      firsts[served_by[i]] = (uint32_t)i;
    }
  }
  sqlite3_stmt *quoting = prepare_for_lists(call, "SELECT json_quote(?1)");
  for (size_t c = 0, step = 0; c < center_count && rbx_ok(call); c++) {
    sqlite3_str *out = sqlite3_str_new(call->db);
    sqlite3_str_appendall(out, "[");
    for (uint32_t i = firsts[c]; i != UINT32_MAX && rbx_ok(call) && rbx_continue(call, step++);
         i = nexts[i]) {
      sqlite3_str_appendall(out, i == firsts[c] ? "" : ",");
      append_id(call, out, quoting, rbx_id_at(&points->ids, i));
    }
    sqlite3_str_appendall(out, "]");
    lists[c] = rbx_keep_text(call, out, "served_ids");
  }
  sqlite3_finalize(quoting);
  return rbx_ok(call) ? lists : NULL;
}

/* The ids of the points are numbered first, and `owners` are by those numbers. */
typedef struct list_reader {
  rbx_call *call;
  const rbx_places *centers;
  rbx_nodes names;
  uint32_t *owners;
  size_t listed, matched;
  sqlite3_stmt *each;
} list_reader;

static void read_list(list_reader *reader, uint32_t center) {
  rbx_call *call = reader->call;
  rbx_value list = rbx_id_at(&reader->centers->served_ids, center);
  rbx_span start = list.type == RBX_TEXT ? rbx_bytes_of(list) : (rbx_span){0};
  int code = rbx_take_mark(&start, "[")
                 ? sqlite3_bind_text(reader->each, 1, list.bytes, list.size, SQLITE_STATIC)
                 : SQLITE_ERROR;
  while ((code == SQLITE_OK || code == SQLITE_ROW) && rbx_ok(call) &&
         (code = sqlite3_step(reader->each)) == SQLITE_ROW) {
    rbx_value id;
    if (!rbx_view(sqlite3_column_value(reader->each, 0), &id)) {
      rbx_fail_memory(call);
    }
    uint32_t name = rbx_find_node(&reader->names, id);
    reader->listed++;
    if (name != RBX_NO_NODE && reader->owners[name] != REDBLUE_UNREACHED &&
        reader->owners[name] != center) {
      rbx_shown shown = rbx_show(id);
      rbx_fail(call,
               "the point %s is in the served_ids of two centers: select the rows of one plan, or "
               "leave served_ids out",
               shown.text);
    } else if (name != RBX_NO_NODE) {
      reader->owners[name] = center;
      reader->matched++;
    }
  }
  if (code == SQLITE_ERROR) {
    rbx_shown shown = rbx_show(list);
    rbx_fail(call, "%s: served_ids is %s, not a JSON array of the ids of points",
             rbx_show_place(call, reader->centers, center), shown.text);
  }
  rbx_check_sqlite(call, code, "served_ids");
  sqlite3_reset(reader->each);
}

uint32_t *rbx_read_served(rbx_call *call, const rbx_places *points, const rbx_places *centers) {
  size_t count = points->points.count;
  uint32_t *served_by = centers->has_lists ? rbx_keep(call, count, sizeof *served_by) : NULL;
  list_reader reader = {call, centers, rbx_no_nodes(call),
                        .owners = served_by ? rbx_scratch(call, count, sizeof(uint32_t)) : NULL};
  if (!served_by || !reader.owners) {
    return NULL;
  }
  for (size_t i = 0; i < count && rbx_continue(call, i); i++) {
    served_by[i] = rbx_add_node(&reader.names, rbx_id_at(&points->ids, i));
    reader.owners[i] = REDBLUE_UNREACHED;
  }
  reader.each = prepare_for_lists(call, "SELECT value FROM json_each(?1)");
  for (uint32_t c = 0; c < centers->served_ids.count && rbx_ok(call); c++) {
    if (!rbx_is_blank(rbx_id_at(&centers->served_ids, c))) {
      read_list(&reader, c);
    }
  }
  sqlite3_finalize(reader.each);
  if (count > 0 && reader.listed > 0 && reader.matched == 0) {
    rbx_fail(
        call,
        "no id in the served_ids of centers is that of a point: select the points with the ids "
        "that they were planned with, or leave served_ids out to assign each to the nearest");
  }
  for (size_t i = 0; i < count && rbx_ok(call) && rbx_continue(call, i); i++) {
    served_by[i] = reader.owners[served_by[i]];
  }
  return rbx_ok(call) ? served_by : NULL;
}
