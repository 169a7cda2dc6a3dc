/* Every function fits in 64 KB of stack, SQLite's own frames included. The thread gets far more,
 * filled with a pattern, so that going over is a failed check and not a crash. */
#include "db.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { PROMISED_STACK = 64 << 10, ROOMY_STACK = 2 << 20, PATTERN = 0xa5 };

typedef struct stack_probe {
  const char *sql;
  uintptr_t top; /* where the thread's own frames begin */
} stack_probe;

/* Points at 2^-i make the deepest trees. */
static const char tables[] = DB_SPOTS(
    1000) "CREATE TABLE halves AS WITH RECURSIVE n(i, x) AS (VALUES (1, 1.0) UNION ALL"
          " SELECT i + 1, iif(i % 100, x / 2, 1.0) FROM n WHERE i < 1000) SELECT i AS id, x FROM n;"
          "CREATE TEMP VIEW v0 AS SELECT x FROM spots LIMIT 9;"
          "CREATE TEMP VIEW v1 AS SELECT x FROM redblue_approx('SELECT x FROM v0', 2, 2, 1);"
          "CREATE TEMP VIEW v2 AS SELECT x FROM redblue_line('SELECT x FROM v1', 2, 2, 1);"
          "CREATE TEMP VIEW v3 AS SELECT x FROM redblue_approx('SELECT x FROM v2', 2, 2, 1);"
          "CREATE TEMP VIEW v4 AS SELECT x FROM redblue_line('SELECT x FROM v3', 2, 2, 1);"
          "CREATE TEMP VIEW v5 AS SELECT x FROM redblue_approx('SELECT x FROM v4', 2, 2, 1);"
          "CREATE TEMP VIEW v6 AS SELECT x FROM redblue_line('SELECT x FROM v5', 2, 2, 1);"
          "CREATE TEMP VIEW v7 AS SELECT x FROM redblue_approx('SELECT x FROM v6', 2, 2, 1)";

#define NODES "'SELECT *, id AS node FROM spots WHERE id < 99'"
#define CHAIN " road_graph = 'SELECT id source, id + 1 target, x cost, y reverse_cost FROM spots'"

static const char *const statements[] = {
    "redblue_approx('SELECT * FROM halves', 200, 200, 0) WHERE effort = 0",
    "redblue_approx('SELECT x, x * x FROM halves LIMIT 200', 3, 3, 0.1)",
    "redblue_approx('SELECT x a, y b, id % 7 c, id % 3 d FROM spots LIMIT 40', 2, 2, 30)",
    "redblue_approx('SELECT x lon, y lat FROM spots LIMIT 99', 2, 2, 900, 'km') WHERE sites ="
    " 'SELECT x lon, y lat FROM hubs' AND fixed = 'SELECT 1 lon, 2 lat, ''red'' color'",
    "redblue_approx('SELECT x, y FROM hubs', 2, 2, 30) WHERE method = 'paper'",
    "redblue_line('SELECT * FROM halves', 200, 200, 1e-9)",
    "redblue_line('SELECT x lon, y / 9 lat FROM spots', 3, 3, 9e5, '[[0,0],[10,1]]')",
    "redblue_line('SELECT x, y FROM hubs', 2, 2, 30) WHERE method = 'paper'",
    "redblue_assign('SELECT * FROM halves', 'SELECT *, ''red'' color FROM halves')"
    " WHERE point_id IN (1, 2.0)",
    "redblue_svg('SELECT * FROM halves', 'SELECT *, iif(id % 2, ''red'', ''blue'') color FROM "
    "halves')",
    "redblue_svg('SELECT x lon, y lat FROM spots', 'SELECT x lon, y lat, color FROM hubs')",
    "redblue_approx('SELECT x, x * x, id w FROM halves LIMIT 60', 2, 2, 0.1) WHERE leave_out = 0.1 "
    "AND weighted_by = 'w'",
    "redblue_cover('SELECT x lon, y lat FROM spots LIMIT 60', 2, 2, 900, 1500, 'km')",
    "redblue_cover('SELECT * FROM spots', 4, 4, 9, 20) WHERE sites = 'SELECT * FROM spots LIMIT "
    "99' AND cost_table = 'SELECT id % 99 site_id, id % 300 point_id, x cost FROM spots'",
    "redblue_approx(" NODES ", 3, 3, 9) WHERE sites = " NODES " AND" CHAIN,
    "redblue_svg(" NODES ", " NODES " || ' LIMIT 5') WHERE max_reach = 99 AND" CHAIN,
    "redblue_approx(" DB_AREAS " || ' LIMIT 60', 2, 2, 9) WHERE road_graph = " DB_LINES
    " || ' LIMIT 99'",
    "redblue_paths(" DB_AREAS ", " DB_AREAS
    " || ' LIMIT 5') WHERE geom NOT NULL AND road_graph = " DB_LINES,
    "redblue_svg(" DB_AREAS ", " DB_AREAS " || ' LIMIT 5') WHERE road_graph = " DB_LINES,
    "redblue_approx('SELECT x, x * x FROM halves LIMIT 60', 2, 2, 0.5) WHERE both_colors = 1",
    "redblue_approx(" NODES ", 2, 2, 30) WHERE both_colors = 1 AND sites = " NODES " AND" CHAIN,
    "redblue_svg('SELECT * FROM spots', 'SELECT * FROM hubs') WHERE both_colors = 1",
    "redblue_median('SELECT x lon, y lat FROM spots LIMIT 20', 2, 2, 900, 'km') WHERE effort = 0 "
    "AND max_reach = 1500 AND max_load = 5",
    "redblue_median(" NODES ", 2, 2, 9) WHERE effort = 0 AND max_load = 30 AND sites = " NODES
    " AND" CHAIN,
    "redblue_assign('SELECT * FROM spots', 'SELECT *, json_array(center_id) served_ids FROM hubs')",
    "redblue_median('SELECT x FROM v7', 1, 1, 1) WHERE max_load = 2",
    "redblue_cover('SELECT x FROM v7', 1, 1, 1, 1)",
    "redblue_approx('SELECT x FROM v7', 1, 1, 1)"};

static void *run_probe(void *data) {
  stack_probe *probe = data;
  probe->top = (uintptr_t)__builtin_frame_address(0);
  sqlite3 *db = db_open(tables);
  char *sql = sqlite3_mprintf("SELECT count(*) > 0 FROM %s", probe->sql);
  CHECK_ROWS(db, sql, "1");
  sqlite3_free(sql);
  db_close(db);
  return NULL;
}

static size_t stack_used_by(const char *sql, unsigned char *stack) {
  stack_probe probe = {sql, 0};
  memset(stack, PATTERN, ROOMY_STACK);
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(pthread_attr_init(&attributes) == 0 &&
        pthread_attr_setstack(&attributes, stack, ROOMY_STACK) == 0 &&
        pthread_create(&thread, &attributes, run_probe, &probe) == 0 &&
        pthread_join(thread, NULL) == 0 && pthread_attr_destroy(&attributes) == 0);
  const unsigned char *deepest = stack;
  while (*deepest == PATTERN) {
    deepest++;
  }
  return probe.top - (uintptr_t)deepest;
}

TEST(every_function_fits_a_small_stack) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  test_skip("a sanitizer enlarges every frame");
  return;
#endif
  enum { PAGE = 64 << 10, FOR_THE_THREAD_ITSELF = 8 << 10 };
  unsigned char *stack = aligned_alloc(PAGE, ROOMY_STACK);
  REQUIRE(stack != NULL);
  for (size_t i = 0; i < sizeof statements / sizeof *statements; i++) {
    size_t used = stack_used_by(statements[i], stack);
    test_note("%zu bytes for %s", used, statements[i]);
    CHECK(used > 1000 && used <= PROMISED_STACK - FOR_THE_THREAD_ITSELF);
  }
  free(stack);
}
