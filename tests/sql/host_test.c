/* What hosts do, or are built with, that the shell is not. */
#include "db.h"

#include <stdio.h>
#include <string.h>

/* Ids such as '1.5' make the lookup ask SQLite for their value. */
TEST(a_host_may_finalize_every_statement_that_it_finds) {
  sqlite3 *db = db_open(DB_SPOTS(20));
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db,
                     "SELECT s.distance FROM spots t CROSS JOIN redblue_assign('SELECT id || ''.5''"
                     " AS id, x, y FROM spots', 'SELECT * FROM hubs') s ON point_id = t.id || '.5'",
                     -1, &query, NULL);
  CHECK(sqlite3_step(query) == SQLITE_ROW);
  CHECK(sqlite3_next_stmt(db, NULL) == query && sqlite3_next_stmt(db, query) == NULL);
  sqlite3_finalize(query);
  db_close(db);
}

TEST(the_hard_heap_limit_holds_where_sqlite_counts_no_memory) {
  const char *sql =
      "SELECT count(*) FROM redblue_assign('SELECT x, y FROM spots', 'SELECT * FROM hubs')";
  sqlite3_shutdown();
  CHECK(sqlite3_config(SQLITE_CONFIG_MEMSTATUS, false) == SQLITE_OK);
  sqlite3 *db = db_open(DB_SPOTS(20000));
  sqlite3_hard_heap_limit64(200000);
  CHECK(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_NOMEM);
  sqlite3_hard_heap_limit64(0);
  sqlite3_hard_heap_limit64(2000000);
  for (int run = 0; run < 5; run++) {
    CHECK_ROWS(db, sql, "20000");
  }
  sqlite3_hard_heap_limit64(0);
  sqlite3_soft_heap_limit64(0);
  db_close(db);
  sqlite3_shutdown();
  CHECK(sqlite3_config(SQLITE_CONFIG_MEMSTATUS, true) == SQLITE_OK);
}

/* How many of the process's mappings ask for huge pages. */
static int advised_mappings(void) {
  FILE *maps = fopen("/proc/self/smaps", "r");
  int count = 0;
  for (char line[512]; maps && fgets(line, sizeof line, maps);) {
    count += strncmp(line, "VmFlags:", strlen("VmFlags:")) == 0 && strstr(line, " hg");
  }
  CHECK(!maps || fclose(maps) == 0);
  return count;
}

/* The second call is served from the heap proper, once malloc has seen blocks of that size freed.
 */
TEST(advice_for_huge_pages_ends_with_the_statement) {
  int before = advised_mappings();
  int during = before;
  sqlite3 *db = db_open("");
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(
      db,
      "SELECT * FROM redblue_assign('WITH RECURSIVE n(x) AS (VALUES (1) UNION ALL"
      " SELECT x + 1 FROM n LIMIT 140000) SELECT x FROM n', 'SELECT 0, ''red'' color')",
      -1, &query, NULL);
  for (int run = 0; run < 2; run++) {
    CHECK(sqlite3_step(query) == SQLITE_ROW);
    during = advised_mappings();
    sqlite3_reset(query);
  }
  sqlite3_finalize(query);
  db_close(db);
  if (during == before) {
    test_skip("this system does not give huge pages on request");
    return;
  }
  CHECK(advised_mappings() == before);
}
