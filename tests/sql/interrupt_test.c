/* Stopping a call. Work is counted in calls of the progress handler, never in seconds. */
#include "db.h"

typedef struct watcher {
  sqlite3 *db;
  int calls;
  int stop_at; /* 0 never stops */
  bool by_interrupt;
} watcher;

static int on_progress(void *data) {
  watcher *watch = data;
  bool stop = ++watch->calls == watch->stop_at;
  if (stop && watch->by_interrupt) {
    sqlite3_interrupt(watch->db);
  }
  return stop && !watch->by_interrupt;
}

/* Returns how often the handler was called. */
static int run_watched(watcher watch, const char *sql, int want) {
  sqlite3_progress_handler(watch.db, 200, on_progress, &watch);
  CHECK(sqlite3_exec(watch.db, sql, NULL, NULL, NULL) == want);
  sqlite3_progress_handler(watch.db, 0, NULL, NULL);
  return watch.calls;
}

#define ASSIGN(points, centers)                                                                    \
  "SELECT 1 FROM redblue_assign('SELECT " points "', 'SELECT " centers "')"
#define RED_SPOTS(id) id " AS id, x, y, ''red'' AS color FROM spots"
#define NODES "'SELECT *, -id AS node FROM spots'"
#define CHAIN " road_graph = 'SELECT -id source, 1 - id target, x cost, y reverse_cost FROM spots'"

/* In each pair the first statement reads the same rows as the second, but lacks its last phase. */
TEST(every_phase_can_be_stopped) {
  const char *phases[][2] = {
      {"SELECT 1", ASSIGN("x, y FROM spots WHERE x < 0", "* FROM hubs")},
      {ASSIGN("0, 0", RED_SPOTS("id + 0")), ASSIGN("0, 0", RED_SPOTS("0 - id"))},
      {ASSIGN("* FROM spots", "* FROM hubs") " LIMIT 1",
       ASSIGN("* FROM spots", "* FROM hubs") " WHERE point_id = 7"},
      {NULL, ASSIGN("* FROM spots", "* FROM hubs") " LIMIT 1"},
      {NULL, "SELECT 1 FROM redblue_svg('SELECT * FROM spots', 'SELECT * FROM hubs')"},
      {NULL, "SELECT 1 FROM redblue_approx('SELECT * FROM spots', 20, 20, 1) WHERE effort = 0"},
      {NULL, "SELECT 1 FROM redblue_line('SELECT * FROM spots', 5, 5, 9)"},
      {"SELECT 1", "SELECT 1 FROM redblue_assign('SELECT -1 node', 'SELECT 0 node') WHERE" CHAIN},
      {"SELECT 1", "SELECT 1 FROM redblue_assign('SELECT 1', 'SELECT 1') WHERE cost_table = "
                   "'SELECT 1 site_id, id point_id, x cost FROM spots'"},
      {NULL, "SELECT 1 FROM redblue_svg(" NODES ", " NODES
             " || ' LIMIT 3') WHERE max_reach = 999 AND" CHAIN},
      {NULL, "SELECT 1 FROM redblue_approx(" NODES ", 2, 2, 1) WHERE effort = 0 AND sites = " NODES
             " || ' LIMIT 9' AND" CHAIN},
      {NULL, "SELECT 1 FROM redblue_approx('SELECT * FROM spots', 2, 2, 1) WHERE effort = 0 AND "
             "leave_out = 0.1 AND sites = 'SELECT * FROM hubs'"},
      {NULL, "SELECT 1 FROM redblue_cover('SELECT * FROM spots', 2, 2, 1, 9) WHERE effort = 0 AND "
             "weighted_by = 'id' AND sites = 'SELECT * FROM hubs'"},
      {NULL, "SELECT 1 FROM redblue_approx('SELECT * FROM spots', 2, 2, 30) WHERE effort = 0 AND "
             "both_colors = 1"},
      {NULL, "SELECT 1 FROM redblue_median('SELECT * FROM spots', 2, 2, 1) WHERE effort = 0 AND "
             "sites = 'SELECT * FROM hubs'"},
      {NULL, "SELECT 1 FROM redblue_median('SELECT * FROM spots', 0, 0, 0) WHERE effort = 0 AND "
             "max_load = 16000 AND fixed = 'SELECT * FROM hubs LIMIT 2'"},
      {"SELECT 1",
       "SELECT 1 FROM redblue_assign(" DB_AREAS " || ' LIMIT 3000', 'SELECT 1 lon, 2 lat')"},
      {"SELECT 1", "SELECT geom FROM redblue_paths(" DB_AREAS
                   " || ' LIMIT 300', 'SELECT 1 lon, 2 lat') WHERE road_graph = " DB_LINES
                   " || ' LIMIT 3000' LIMIT 1"},
      {"SELECT 1", "SELECT 1 FROM redblue_svg(" DB_AREAS
                   " || ' LIMIT 300', 'SELECT 1 lon, 2 lat') WHERE road_graph = " DB_LINES
                   " || ' LIMIT 3000'"}};
  sqlite3 *db = db_open(DB_SPOTS(30000));
  for (size_t i = 0; i < sizeof phases / sizeof *phases; i++) {
    const char *sql = phases[i][1];
    test_note("%s", sql);
    watcher watch = {.db = db};
    int start = run_watched(watch, phases[i][0] ? phases[i][0] : "SELECT * FROM spots", SQLITE_OK);
    int end = run_watched(watch, sql, SQLITE_OK);
    REQUIRE(end >= start + 5);
    sqlite3_int64 used = sqlite3_memory_used();
    for (int part = 0; part < 6; part++) {
      watch.stop_at = start + 1 + (end - start - 3) * part / 6;
      watch.by_interrupt = part % 2;
      CHECK(run_watched(watch, sql, SQLITE_INTERRUPT) <= watch.stop_at + 1);
    }
    CHECK(sqlite3_memory_used() <= used + 200);
  }
  db_close(db);
}

TEST(an_endless_query_can_be_stopped) {
  sqlite3 *db = db_open("");
  run_watched((watcher){.db = db, .stop_at = 1000},
              "SELECT * FROM redblue_line('WITH RECURSIVE n(x) AS (VALUES (1) UNION ALL SELECT x"
              " FROM n) SELECT x FROM n', 1, 1, 0)",
              SQLITE_INTERRUPT);
  db_close(db);
}
