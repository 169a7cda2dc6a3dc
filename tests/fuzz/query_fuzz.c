/* The query check, with SQLite as the judge: text that passes starts with a query, and text called
 * empty holds no statement. Statements are prepared on an empty database and never run. */
#include "fuzz.h"
#include "text/query_check.h"

#include <sqlite3.h>

/* A statement that starts with WITH may write, which sqlite3_stmt_readonly then reports. */
static int allow_only_queries(void *optimizes, int action, const char *a, const char *b,
                              const char *c, const char *d) {
  (void)a, (void)c, (void)d;
  *(bool *)optimizes |= action == SQLITE_FUNCTION && sqlite3_stricmp(b, "optimize") == 0;
  EXPECT(action != SQLITE_TRANSACTION && action != SQLITE_SAVEPOINT && action != SQLITE_PRAGMA);
  EXPECT(action != SQLITE_ATTACH && action != SQLITE_DETACH && action != SQLITE_CREATE_TABLE);
  return SQLITE_OK;
}

static void do_nothing(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)context, (void)argc, (void)argv;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static sqlite3 *db;
  static bool optimizes;
  if (!db) {
    EXPECT(sqlite3_open(":memory:", &db) == SQLITE_OK);
    sqlite3_set_authorizer(db, allow_only_queries, &optimizes);
    sqlite3_create_function(db, "optimize", -1, SQLITE_UTF8, NULL, do_nothing, NULL, NULL);
  }
  optimizes = false;
  rbx_span sql = {(const char *)data, (const char *)data + size};
  bool query = rbx_starts_query(sql);
  bool empty = rbx_is_empty_sql(sql);
  const char *effect = rbx_find_side_effect(sql);
  EXPECT(!query || !empty);
  EXPECT(!rbx_names_other_collation(sql) || size >= sizeof "collate" - 1);
  EXPECT(!effect || size > 0);
  if (query || (empty && size > 0)) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql.at, (int)size, &statement, NULL);
    EXPECT(code != SQLITE_OK || (statement != NULL) == query);
    EXPECT(!statement || !sqlite3_stmt_isexplain(statement));
    EXPECT(!statement || sqlite3_column_count(statement) > 0);
    EXPECT(!statement || !optimizes || effect);
    sqlite3_finalize(statement);
  }
  return 0;
}
