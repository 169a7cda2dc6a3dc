#include "call.h"

#include <stdarg.h>
#include <string.h>

const char *rbx_argument_name(rbx_argument argument) {
  static const char *const names[RBX_ARGUMENTS] = {[RBX_POINTS] = "points",
                                                   [RBX_CENTERS] = "centers",
                                                   [RBX_P] = "p",
                                                   [RBX_Q] = "q",
                                                   [RBX_ALPHA] = "alpha",
                                                   [RBX_LINE] = "line",
                                                   [RBX_UNIT] = "unit",
                                                   [RBX_PARAMS] = "params",
                                                   [RBX_EFFORT] = "effort",
                                                   [RBX_STRICT] = "strict",
                                                   [RBX_SITES] = "sites",
                                                   [RBX_FIXED] = "fixed",
                                                   [RBX_METHOD] = "method",
                                                   [RBX_MAX_REACH] = "max_reach",
                                                   [RBX_LEAVE_OUT] = "leave_out",
                                                   [RBX_WEIGHTED_BY] = "weighted_by",
                                                   [RBX_ROAD_GRAPH] = "road_graph",
                                                   [RBX_COST_TABLE] = "cost_table",
                                                   [RBX_BOTH_COLORS] = "both_colors",
                                                   [RBX_MAX_LOAD] = "max_load"};
  return names[argument];
}

/* ---- Failures ------------------------------------------------------------------------------- */

static void record_failure(rbx_call *call, int code, const char *format, va_list arguments) {
  if (rbx_ok(call)) {
    char *cause = sqlite3_vmprintf(format, arguments);
    call->message = cause ? sqlite3_mprintf("%s: %z", call->function, cause) : NULL;
    call->code = call->message ? code : SQLITE_NOMEM;
  }
}

bool rbx_fail(rbx_call *call, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record_failure(call, SQLITE_ERROR, format, arguments);
  va_end(arguments);
  return false;
}

bool rbx_fail_with(rbx_call *call, int code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record_failure(call, code, format, arguments);
  va_end(arguments);
  return false;
}

bool rbx_fail_memory(rbx_call *call) {
  if (rbx_ok(call)) {
    call->code = SQLITE_NOMEM;
  }
  return false;
}

bool rbx_check_sqlite(rbx_call *call, int code, const char *subject) {
  int primary = code & 0xff;
  if (!rbx_ok(call) || primary == SQLITE_OK || primary == SQLITE_ROW || primary == SQLITE_DONE) {
    return rbx_ok(call);
  }
  if (primary == SQLITE_NOMEM || primary == SQLITE_INTERRUPT) {
    call->code = code; /* SQLite's own words say it all */
    return false;
  }
  const char *cause = sqlite3_errmsg(call->db);
  if (strncmp(cause, "redblue_", strlen("redblue_")) != 0) {
    return rbx_fail_with(call, code, "%s: %s", subject, cause);
  }
  call->message = sqlite3_mprintf("%s", cause); /* a nested call has named itself */
  call->code = call->message ? code : SQLITE_NOMEM;
  return false;
}

bool rbx_check_core(rbx_call *call, redblue_status status) {
  if (status == REDBLUE_OK) {
    return rbx_ok(call);
  }
  if (status == REDBLUE_NOMEM) {
    return rbx_fail_memory(call);
  }
  return rbx_fail(call, "%s", call->context.message);
}

/* ---- Interruption --------------------------------------------------------------------------- */

/* Before SQLite 3.41 only a running statement notices an interrupt, and in every version only one
 * advances the progress handler. Each column is one instruction to the handler, so with polls a
 * tenth of a millisecond apart, one that asks for every 100,000th is called every 50 ms. */
static bool prepare_heartbeat(rbx_call *call) {
  enum { MOST_COLUMNS = 200 };
  char sql[sizeof "SELECT 0" + MOST_COLUMNS * sizeof ",0"] = "SELECT 0";
  char *end = sql + strlen(sql);
  int allowed = sqlite3_limit(call->db, SQLITE_LIMIT_COLUMN, -1);
  for (int column = 1; column < MOST_COLUMNS && column < allowed; column++) {
    *end++ = ',';
    *end++ = '0';
  }
  int code = sqlite3_prepare_v2(call->db, sql, -1, &call->heartbeat, NULL);
  return rbx_check_sqlite(call, code, "polling");
}

bool rbx_poll(rbx_call *call) {
  if (rbx_ok(call) && (call->heartbeat || prepare_heartbeat(call))) {
    rbx_check_sqlite(call, sqlite3_step(call->heartbeat), "polling");
    sqlite3_reset(call->heartbeat);
  }
  return rbx_ok(call);
}

/* ---- Memory, and the core's context --------------------------------------------------------- */

void *rbx_resize(rbx_call *call, rbx_pool *pool, void *memory, size_t count, size_t size) {
  void *resized = rbx_ok(call) ? rbx_pool_resize(pool, memory, count, size) : NULL;
  if (!resized) {
    rbx_fail_memory(call);
  }
  return resized;
}

rbx_value rbx_keep_text(rbx_call *call, sqlite3_str *out, const char *subject) {
  size_t size = (size_t)sqlite3_str_length(out);
  if (sqlite3_str_errcode(out) == SQLITE_TOOBIG) {
    rbx_fail_with(call, SQLITE_TOOBIG, "%s is longer than this connection allows text to be",
                  subject);
  } else if (sqlite3_str_errcode(out) != SQLITE_OK) {
    rbx_fail_memory(call);
  }
  char *text = rbx_keep(call, size, 1);
  if (text) {
    memcpy(text, sqlite3_str_value(out), size);
  }
  sqlite3_free(sqlite3_str_finish(out));
  return rbx_text(text, size);
}

static void *allocate_for_core(void *call, size_t size) {
  return rbx_keep(call, size, 1);
}

static void release_for_core(void *call, void *memory) {
  (void)call;
  rbx_free(memory);
}

static bool poll_for_core(void *call) {
  return !rbx_poll(call);
}

void rbx_call_begin(rbx_call *call, sqlite3 *db, const char *function, const rbx_value *arguments) {
  *call = (rbx_call){.db = db, .function = function, .arguments = arguments};
  call->context.allocate = allocate_for_core;
  call->context.release = release_for_core;
  call->context.cancelled = poll_for_core;
  call->context.user = call;
  rbx_pool_init(&call->scratch);
}

int rbx_call_end(rbx_call *call, char **message) {
  rbx_pool_clear(&call->scratch);
  if (call->heartbeat) {
    sqlite3_finalize(call->heartbeat);
  }
  if (call->message) {
    sqlite3_free(*message);
    *message = call->message;
  }
  return call->code;
}
