/* What query text and a database file cannot do, and how inner failures arrive. */
#include "db.h"

#include <stdio.h>
#include <string.h>

static const char state_of_connection[] =
    "SELECT count(*) FROM spots; SELECT count(*) FROM sqlite_schema; PRAGMA foreign_keys;"
    "PRAGMA user_version; PRAGMA query_only; SELECT group_concat(name) FROM pragma_database_list";

TEST(query_text_changes_nothing) {
  const db_case cases[] = {
      {"DELETE FROM spots RETURNING x, y", "error: not the text of a SELECT, VALUES or WITH"},
      {"DROP TABLE spots", "error: not the text"},
      {"BEGIN", "error: not the text"},
      {"SAVEPOINT s", "error: not the text"},
      {"ATTACH ':memory:' AS other", "error: not the text"},
      {"PRAGMA foreign_keys = 1", "error: not the text"},
      {"/* SELECT */ -- SELECT\n PRAGMA query_only = 1", "error: not the text"},
      {"EXPLAIN PRAGMA foreign_keys = 1", "error: not the text"},
      {"; PRAGMA foreign_keys = 1", "error: not the text"},
      {"selection", "error: not the text"},
      {"", "error: points is '', but it is required"},
      {"WITH t AS (SELECT 1) DELETE FROM spots RETURNING x",
       "error: read-only query, but it writes"},
      {"SELECT 1; PRAGMA foreign_keys = 1", "error: points must be one query"},
      {"SELECT 1; /* */ ; PRAGMA user_version = 7", "error: points must be one query"},
      {"SELECT 1 FROM \"PRAGMA_optimize\"(65535)", "error: pragma_optimize makes changes"},
      {"SELECT load_extension('absent')", "error: load_extension makes changes"},
      {"\xef\xbb\xbf -- note\n/**/select(1); ; -- done", "1.0"},
      {"with t(x) as (values (2)) select * from t where ';' != '' /* open", "2.0"}};
  sqlite3 *db = db_open(DB_SPOTS(5));
  char *before = db_rows(db, state_of_connection);
  CHECK_CASES(db, "SELECT x FROM redblue_approx(%Q, 1, 0, 0)", cases);
  CHECK_ROWS(db, "SELECT * FROM redblue_line('SELECT 1' || char(0) || ', 2', 1, 0, 0)",
             "error: not the text");
  const db_case others[] = {{"assign('SELECT 1') WHERE centers", "error: centers is 'DELETE"},
                            {"svg('SELECT 1') WHERE centers", "error: centers is 'DELETE"},
                            {"approx('SELECT 1', 1, 0, 0) WHERE sites", "error: sites is 'DELETE"},
                            {"approx('SELECT 1', 1, 0, 0) WHERE fixed", "error: fixed is 'DELETE"}};
  CHECK_CASES(db, "SELECT * FROM redblue_%s = 'DELETE FROM spots'", others);
  CHECK_ROWS(db, state_of_connection, before);
  CHECK(sqlite3_get_autocommit(db));
  sqlite3_free(before);
  db_close(db);
}

TEST(a_query_cannot_optimize_a_full_text_index) {
  const db_case cases[] = {
      {"SELECT 1 FROM docs WHERE optimize(docs) NOT NULL", "error: optimize() makes changes"},
      {"SELECT length([OPTIMIZE] /* ( */ \v(docs)) FROM docs", "error: optimize() makes"},
      {"SELECT '--' IS \"optimize\"(docs) FROM docs", "error: optimize() makes"},
      {"SELECT optimize(docs) AS materialized FROM docs", "error: optimize() makes"},
      {"SELECT optimize(docs) AS \"(\" FROM docs", "error: optimize() makes"},
      {"WITH optimize(x) AS (SELECT optimize(docs) FROM docs) SELECT 1", "error: optimize() makes"},
      {"WITH optimize(x, y) AS NOT MATERIALIZED (VALUES (4, 0)) SELECT * FROM optimize", "4.0"},
      {"SELECT 3 AS optimize", "3.0"},
      {"SELECT length('optimize(') -- optimize(", "9.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT x FROM redblue_line(%Q, 1, 0, 0)", cases);
  db_close(db);
}

TEST(only_the_application_can_call_the_functions) {
  const char *calls[] = {"approx('SELECT 1', 1, 0, 0)", "line('SELECT 1', 1, 0, 0)",
                         "assign('SELECT 1', 'SELECT 1, ''red'' color')",
                         "svg('SELECT 1', 'SELECT 1, ''red'' color')"};
  const db_case uses[] = {
      {"CREATE VIEW v AS SELECT 1 FROM redblue_%s; SELECT * FROM v", "error: unsafe use"},
      {"CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1 FROM redblue_%s; END;"
       "INSERT INTO t VALUES (1)",
       "error: unsafe use"},
      {"CREATE TEMP VIEW w AS SELECT 1 FROM redblue_%s; SELECT * FROM w", "1"}};
  for (int c = 0; c < 4; c++) {
    sqlite3 *db = db_open("CREATE TABLE t(a)");
    for (int u = 0; u < 3; u++) {
      char *sql = sqlite3_mprintf(uses[u].text, calls[c]);
      CHECK_ROWS(db, sql, uses[u].want);
      sqlite3_free(sql);
    }
    db_close(db);
  }
}

static int forbid_y(void *unused, int action, const char *table, const char *column,
                    const char *database, const char *trigger) {
  (void)unused;
  (void)database;
  (void)trigger;
  bool hit = action == SQLITE_READ && strcmp(table, "spots") == 0 && strcmp(column, "y") == 0;
  return hit ? SQLITE_DENY : SQLITE_OK;
}

TEST(the_authorizer_sees_the_inner_query_and_stays_in_place) {
  sqlite3 *db = db_open(DB_SPOTS(5));
  sqlite3_set_authorizer(db, forbid_y, NULL);
  CHECK_ROWS(db, "SELECT served FROM redblue_approx('SELECT x FROM spots', 1, 0, 0)", "5");
  CHECK_ROWS(db, "SELECT served FROM redblue_approx('SELECT x, y FROM spots', 1, 0, 0)",
             "error: redblue_approx: points: access to spots.y is prohibited");
  CHECK(sqlite3_errcode(db) == SQLITE_AUTH);
  db_close(db);
}

TEST(inner_errors_keep_their_message_and_code) {
  const db_case cases[] = {{"SELECT x FROM nowhere", "error: points: no such table: nowhere"},
                           {"SELECT FROM", "error: points: near \"FROM\": syntax error"},
                           {"VALUES (1), (abs(-9223372036854775808))", "error: integer overflow"},
                           {"SELECT zeroblob(3000000000)", "error: too big"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT * FROM redblue_line(%Q, 1, 0, 0)", cases);
  CHECK(sqlite3_errcode(db) == SQLITE_TOOBIG);
  db_close(db);
}

/* The locked file is attached, so that it is the inner query which meets the lock. */
TEST(busy_stays_busy) {
  const char *sql = "SELECT served FROM redblue_approx('SELECT x FROM other.spots', 1, 0, 0)";
  (void)remove(BUILD_DIR "/busy.db");
  sqlite3 *writer = db_open_file(BUILD_DIR "/busy.db", "PRAGMA synchronous = 0;" DB_SPOTS(5));
  sqlite3 *db = db_open("ATTACH '" BUILD_DIR "/busy.db' AS other");
  CHECK_ROWS(writer, "BEGIN EXCLUSIVE", "");
  CHECK_ROWS(db, sql, "error: redblue_approx: points: database is locked");
  CHECK(sqlite3_errcode(db) == SQLITE_BUSY);
  CHECK_ROWS(writer, "COMMIT", "");
  CHECK_ROWS(db, sql, "5");

  /* The query is prepared against a stale schema, and again when it starts. */
  CHECK_ROWS(writer, "DROP TABLE hubs; CREATE TABLE hubs AS SELECT 2 AS y, 1 AS x", "");
  CHECK_ROWS(db, "SELECT coords FROM redblue_approx('SELECT * FROM other.hubs', 1, 0, 0)",
             "[1.0,2.0]");
  db_close(db);
  db_close(writer);
  CHECK(remove(BUILD_DIR "/busy.db") == 0);
}

/* SQLite starts a statement afresh after a table's error, even SQLITE_BUSY. */
TEST(a_sorted_sweep_can_be_stepped_again_after_busy) {
  (void)remove(BUILD_DIR "/busy.db");
  sqlite3 *writer = db_open_file(BUILD_DIR "/busy.db", "PRAGMA synchronous = 0;" DB_SPOTS(5));
  sqlite3 *db = db_open("ATTACH '" BUILD_DIR "/busy.db' AS other");
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db,
                     "SELECT served FROM redblue_line WHERE p = 1 AND q = 0 AND alpha = 0"
                     " AND points IN ('SELECT 1', 'SELECT x FROM other.spots') ORDER BY served",
                     -1, &query, NULL);
  CHECK_ROWS(writer, "BEGIN EXCLUSIVE", "");
  CHECK(sqlite3_step(query) == SQLITE_BUSY);
  CHECK_ROWS(writer, "COMMIT", "");
  CHECK(sqlite3_step(query) == SQLITE_ROW && sqlite3_column_int(query, 0) == 1);
  CHECK(sqlite3_step(query) == SQLITE_ROW && sqlite3_column_int(query, 0) == 5);
  CHECK(sqlite3_step(query) == SQLITE_DONE);
  sqlite3_finalize(query);
  db_close(db);
  db_close(writer);
  CHECK(remove(BUILD_DIR "/busy.db") == 0);
}

TEST(a_sorted_sweep_does_not_see_its_own_inserts) {
  sqlite3 *db = db_open("CREATE TABLE t AS SELECT 1 AS x");
  CHECK_ROWS(db,
             "INSERT INTO t SELECT served FROM redblue_line('SELECT x FROM t', 1, 0)"
             " WHERE alpha IN (1, 2, 3) ORDER BY alpha; SELECT * FROM t",
             "1;1;1;1");
  db_close(db);
}

TEST(calls_nest_eight_deep_and_no_deeper) {
  sqlite3 *db = db_open("CREATE TEMP VIEW v0 AS SELECT 7 AS x;"
                        "CREATE TEMP VIEW self AS SELECT x FROM"
                        " redblue_line('SELECT x FROM self', 1, 0, 0)");
  for (int depth = 1; depth <= 9; depth++) {
    char *sql = sqlite3_mprintf(
        "CREATE TEMP VIEW v%d AS SELECT x FROM redblue_%s('SELECT x FROM v%d', 1, 0, 0)", depth,
        depth % 2 ? "line" : "approx", depth - 1);
    CHECK_ROWS(db, sql, "");
    sqlite3_free(sql);
  }
  CHECK_ROWS(db, "SELECT * FROM v9", "error: nested past the limit of 8");
  CHECK_ROWS(db, "SELECT * FROM self", "error: nested past the limit of 8");
  CHECK_ROWS(db, "SELECT * FROM v8", "7.0");
  db_close(db);
}

#define ENDLESS "'WITH RECURSIVE n(x) AS (VALUES (1) UNION ALL SELECT %s FROM n) SELECT x FROM n'"

TEST(limits_are_refused_under_a_cap_on_memory) {
  const db_case centers[] = {{"x", "error: p + q is 20000"}};
  const db_case rows[] = {{"x + 1", "error: redblue_approx: out of memory at points row"},
                          {"x * 10.0", "error: past the limit of 1e150"}};
  const db_case columns[] = {{"999", "1"}, {"1000", "error: the limit is 1,000 dimensions"}};
  sqlite3 *db = db_open("");
  sqlite3_hard_heap_limit64(sqlite3_memory_used() + 2000000);
  CHECK_CASES(db, "SELECT * FROM redblue_approx(" ENDLESS ", 10000, 10000, 0)", centers);
  CHECK_CASES(db, "SELECT * FROM redblue_approx(" ENDLESS ", 1, 1, 0)", rows);
  sqlite3_hard_heap_limit64(sqlite3_memory_used() + 20000000);
  CHECK_CASES(db,
              "SELECT served FROM redblue_line('SELECT 0' || replace(printf('%%.%sc', 'a'), 'a',"
              " ', 0'), 1, 0, 0)",
              columns);
  sqlite3_hard_heap_limit64(0);
  sqlite3_soft_heap_limit64(0);
  db_close(db);
}
