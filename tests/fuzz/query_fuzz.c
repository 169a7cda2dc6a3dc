/* The query check, with SQLite as the judge: text that passes starts with a query, and text called
 * empty holds no statement. Statements are prepared on an empty database and never run. */
#include "fuzz.h"
#include "text/query_check.h"

#include <sqlite3.h>

/* A statement that starts with WITH may write, which sqlite3_stmt_readonly then reports. */
static int allow_only_queries(void *unused, int action, const char *a, const char *b, const char *c,
                              const char *d) {
  (void)unused, (void)a, (void)b, (void)c, (void)d;
  EXPECT(action != SQLITE_TRANSACTION && action != SQLITE_SAVEPOINT && action != SQLITE_PRAGMA);
  EXPECT(action != SQLITE_ATTACH && action != SQLITE_DETACH && action != SQLITE_CREATE_TABLE);
  return SQLITE_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static sqlite3 *db;
  if (!db) {
    EXPECT(sqlite3_open(":memory:", &db) == SQLITE_OK);
    sqlite3_set_authorizer(db, allow_only_queries, NULL);
  }
  rbx_span sql = {(const char *)data, (const char *)data + size};
  bool query = rbx_starts_query(sql);
  bool empty = rbx_is_empty_sql(sql);
  const char *effect = rbx_find_side_effect(sql);
  EXPECT(!query || !empty);
  EXPECT(!effect || size > 0);
  if (query || (empty && size > 0)) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql.at, (int)size, &statement, NULL);
    EXPECT(code != SQLITE_OK || (statement != NULL) == query);
    EXPECT(!statement || !sqlite3_stmt_isexplain(statement));
    EXPECT(!statement || sqlite3_column_count(statement) > 0);
    sqlite3_finalize(statement);
  }
  return 0;
}
