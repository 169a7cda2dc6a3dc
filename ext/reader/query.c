#include "query.h"

#include "../arguments.h"
#include "../text/query_check.h"

#include <string.h>

static sqlite3_stmt *prepare_on_params(rbx_call *call, const char *sql) {
  rbx_value params = call->arguments[RBX_PARAMS];
  sqlite3_stmt *statement = NULL;
  if (rbx_check_sqlite(call, sqlite3_prepare_v2(call->db, sql, -1, &statement, NULL), "params")) {
    int code = sqlite3_bind_text(statement, 1, params.bytes, params.size, SQLITE_STATIC);
    rbx_check_sqlite(call, code, "params");
  }
  return statement;
}

/* Not by json_valid, which in some versions answers "no" when it runs out of memory. */
static int count_params(rbx_call *call) {
  int count = -1;
  if (call->arguments[RBX_PARAMS].type == RBX_TEXT) {
    sqlite3_stmt *length =
        prepare_on_params(call, "SELECT json_array_length(?1) WHERE json_type(?1) = 'array'");
    int code = rbx_ok(call) ? sqlite3_step(length) : call->code;
    if (code == SQLITE_ROW) {
      count = sqlite3_column_int(length, 0);
    } else if (code != SQLITE_ERROR) {
      rbx_check_sqlite(call, code, "params");
    }
    sqlite3_finalize(length);
  }
  if (count < 0) {
    rbx_reject(call, RBX_PARAMS, "a JSON array");
  }
  return count;
}

/* Values beyond the query's last parameter are no error: another query of the call may use them. */
static bool bind_params(rbx_call *call, const char *name, sqlite3_stmt *query) {
  int needed = sqlite3_bind_parameter_count(query);
  int count = rbx_given(call, RBX_PARAMS) ? count_params(call) : 0;
  if (count < needed) {
    return rbx_fail(call, "%s uses ?%d, but params has %d value%s", name, needed, count,
                    count == 1 ? "" : "s");
  }
  if (needed > 0) {
    sqlite3_stmt *values = prepare_on_params(call, "SELECT value FROM json_each(?1)");
    for (int i = 1; i <= needed && rbx_ok(call); i++) {
      int code = sqlite3_step(values);
      if (code == SQLITE_ROW) {
        code = sqlite3_bind_value(query, i, sqlite3_column_value(values, 0));
      }
      rbx_check_sqlite(call, code, "params");
    }
    sqlite3_finalize(values);
  }
  return rbx_ok(call);
}

static bool is_one_word(rbx_value text) {
  return text.type == RBX_TEXT && text.size > 0 && !memchr(text.bytes, ' ', (size_t)text.size);
}

static bool check_before_preparing(rbx_call *call, rbx_argument argument) {
  rbx_value sql = call->arguments[argument];
  if (sql.type != RBX_TEXT || !rbx_starts_query(rbx_bytes_of(sql))) {
    return rbx_fail(call, "%s is %s, not the text of a SELECT, VALUES or WITH query%s",
                    rbx_argument_name(argument), rbx_show(sql).text,
                    is_one_word(sql) ? ": for a table, write SELECT * FROM before its name" : "");
  }
  const char *culprit = rbx_find_side_effect(rbx_bytes_of(sql));
  if (culprit) {
    return rbx_fail(call, "%s must be a read-only query, and %s makes changes",
                    rbx_argument_name(argument), culprit);
  }
  return rbx_ok(call);
}

sqlite3_stmt *rbx_prepare_query(rbx_call *call, rbx_argument argument) {
  if (!check_before_preparing(call, argument)) {
    return NULL;
  }
  const char *name = rbx_argument_name(argument);
  rbx_value sql = call->arguments[argument];
  rbx_span tail = rbx_bytes_of(sql);
  sqlite3_stmt *query = NULL;
  int code = sqlite3_prepare_v2(call->db, sql.bytes, sql.size, &query, &tail.at);
  if (rbx_check_sqlite(call, code, name)) {
    if (!rbx_is_empty_sql(tail)) {
      rbx_fail(call, "%s must be one query, but a second statement follows it", name);
    } else if (!sqlite3_stmt_readonly(query)) {
      rbx_fail(call, "%s must be a read-only query, but it writes", name);
    } else if (bind_params(call, name, query)) {
      return query;
    }
  }
  sqlite3_finalize(query);
  return NULL;
}
