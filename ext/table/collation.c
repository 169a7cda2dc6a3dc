#include "collation.h"

#include "../text/query_check.h"

#include <string.h>

/* These queries are ours, so a lock or an authorizer that stops one must not stop the call. */
static bool went_as_expected(rbx_call *call, int code, int expected) {
  if ((code & 0xff) == SQLITE_NOMEM || (code & 0xff) == SQLITE_INTERRUPT) {
    rbx_check_sqlite(call, code, "join");
  }
  return code == expected;
}

static sqlite3_stmt *prepare_inquiry(rbx_call *call, const char *sql) {
  sqlite3_stmt *query = NULL;
  int code = sqlite3_prepare_v2(call->db, sql, -1, &query, NULL);
  return went_as_expected(call, code, SQLITE_OK) ? query : NULL;
}

/* The sample has what other collations take for equal: letter case outside ASCII, accents composed
 * or not, ligatures, wide letters, spaces, punctuation and leading zeros. */
bool rbx_collations_are_standard(rbx_call *call) {
  sqlite3_stmt *query = prepare_inquiry(
      call, "SELECT min(count(DISTINCT column1 COLLATE NOCASE),"
            " count(DISTINCT column1 COLLATE RTRIM), count(DISTINCT column1)) = count(*)"
            " AND 'e' NOT IN ('E', 'e ')"
            " FROM (VALUES ('e'), ('f'), (char(233)), (char(201)), (char(101, 769)), (char(1078)),"
            " (char(1046)), (char(223)), ('ss'), (char(65349)), (char(305)), ('i'), (' e'),"
            " (char(101, 9)), ('ef'), ('fe'), ('e f'), ('e-f'), ('e_f'), ('1'), ('01'), ('1.0'))");
  bool standard = query && went_as_expected(call, sqlite3_step(query), SQLITE_ROW) &&
                  sqlite3_column_int(query, 0);
  sqlite3_finalize(query);
  return standard;
}

static bool names_only_standard(const char *sql) {
  return sql && !rbx_names_other_collation((rbx_span){sql, sql + strlen(sql)});
}

bool rbx_no_other_collation_is_named(rbx_call *call) {
  sqlite3 *db = call->db;
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    if (sqlite3_stmt_busy(each) && !names_only_standard(sqlite3_sql(each))) {
      return false;
    }
  }
  sqlite3_stmt *query =
      prepare_inquiry(call, "SELECT sql FROM temp.sqlite_schema WHERE type IN ('view', 'trigger')");
  int code = query ? sqlite3_step(query) : SQLITE_ERROR;
  while (code == SQLITE_ROW && names_only_standard((const char *)sqlite3_column_text(query, 0))) {
    code = sqlite3_step(query);
  }
  sqlite3_finalize(query);
  return went_as_expected(call, code, SQLITE_DONE);
}
