/* Running out of memory. */
#include "db.h"

#include <string.h>

static sqlite3_mem_methods real_allocator;
static int allocations_before_failure = -1; /* negative: none is to fail */
static bool keeps_failing;
static bool has_failed;

static bool must_fail(void) {
  if (allocations_before_failure != 0) {
    allocations_before_failure -= allocations_before_failure > 0;
    return false;
  }
  allocations_before_failure = keeps_failing ? 0 : -1;
  has_failed = true;
  return true;
}

static void *failing_malloc(int size) {
  return must_fail() ? NULL : real_allocator.xMalloc(size);
}

static void *failing_realloc(void *memory, int size) {
  return must_fail() ? NULL : real_allocator.xRealloc(memory, size);
}

static void use_failing_allocator(bool failing) {
  sqlite3_shutdown();
  if (failing) {
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_allocator);
  }
  sqlite3_mem_methods methods = real_allocator;
  methods.xMalloc = failing ? failing_malloc : methods.xMalloc;
  methods.xRealloc = failing ? failing_realloc : methods.xRealloc;
  CHECK(sqlite3_config(SQLITE_CONFIG_MALLOC, &methods) == SQLITE_OK);
}

static int hash_row(void *sum, int count, char **values, char **names) {
  (void)names;
  uint64_t *hash = sum;
  for (int i = 0; i < count; i++) {
    for (const char *at = values[i]; at && *at; at++) {
      *hash = *hash * 1000003 + (unsigned char)*at;
    }
  }
  return 0;
}

/* SQLite gets by without some of its allocations, and then the rows must be right. */
static void fail_each_allocation(sqlite3 *db, const char *sql) {
  uint64_t want = 0;
  REQUIRE(sqlite3_exec(db, sql, hash_row, &want, NULL) == SQLITE_OK && want != 0);
  sqlite3_int64 used = sqlite3_memory_used();
  int refusals = 0;
  has_failed = true;
  for (int turn = 0; has_failed; turn++) {
    uint64_t got = 0;
    has_failed = false;
    keeps_failing = turn % 2;
    allocations_before_failure = turn / 2;
    int code = sqlite3_exec(db, sql, hash_row, &got, NULL) ? sqlite3_errcode(db) : SQLITE_OK;
    allocations_before_failure = -1;
    test_note("%s at allocation %d of %s", sqlite3_errmsg(db), turn / 2, sql);
    CHECK(code == SQLITE_OK ? got == want : code == SQLITE_NOMEM && has_failed);
    refusals += code == SQLITE_NOMEM;
  }
  CHECK(refusals > 50 && sqlite3_memory_used() <= used + 200); /* room for the error message */
}

#define NAMED "'SELECT ''k'' || id AS id, x || '''' AS x, y FROM spots WHERE id > ?1'"
#define PARAMS " params = '[0, \"red\"]'"
#define STOPS "'SELECT ''k'' || id AS node, x, y FROM spots WHERE id % 7 = 1'"
#define BUS_LINE                                                                                   \
  " road_graph = 'SELECT ''k'' || id source, ''k'' || (id + 1) target, 1 cost, ''2'' "             \
  "reverse_cost FROM spots'"
#define LISTS "'SELECT *, json_array(''k'' || center_id) served_ids FROM hubs ORDER BY x'"
#define FARES " cost_table = 'SELECT id / 7 site_id, id % 10 point_id, x cost FROM spots'"

TEST(every_allocation_may_fail) {
  const char *statements[] = {
      "SELECT * FROM redblue_approx(" NAMED ", 2, 1, 40) WHERE" PARAMS,
      "SELECT * FROM redblue_approx('SELECT x lon, y lat FROM spots', 1, 1, 9, 'km') WHERE effort "
      "= 0"
      " AND sites = 'SELECT -id id, x lon, y lat FROM spots'"
      " AND fixed = 'SELECT 1 lon, 2 lat, ?2 color' AND" PARAMS,
      "SELECT * FROM redblue_approx('SELECT * FROM hubs_xy', 1, 1, 9) WHERE method = 'paper'",
      "SELECT * FROM redblue_line(" NAMED ", 2, 1, 30, '[[0,0],[1,1]]') WHERE" PARAMS,
      "SELECT * FROM redblue_line('SELECT * FROM hubs_xy', 1, 1, 9) WHERE method = 'paper'",
      "SELECT (SELECT distance FROM redblue_assign('SELECT id || ''.0'' AS id, x, y FROM spots',"
      " 'SELECT * FROM hubs ORDER BY x') WHERE point_id IN (h.center_id || '.0', 'none'))"
      " FROM hubs h",
      "SELECT * FROM redblue_svg(" NAMED ", 'SELECT * FROM hubs') WHERE" PARAMS,
      "SELECT * FROM redblue_assign('SELECT id AS fid, printf(''POINT(%f %f)'', x * 3, y * 3) FROM "
      "spots', 'SELECT y northing, x easting FROM hubs')",
      "SELECT * FROM redblue_line('SELECT x stop_lon, y stop_lat FROM hubs', 1, 1, 9, "
      "'[[0,0],[9,9]]')",
      "SELECT * FROM redblue_approx('SELECT x a, y b FROM hubs', 0, 1, 9) WHERE sites = 'SELECT y "
      "b, x a FROM hubs' AND fixed = 'SELECT x''010100000000000000000000400000000000000840'''",
      "SELECT * FROM redblue_approx('SELECT * FROM hubs', 1, 1, 9) WHERE effort = 0 AND "
      "weighted_by = 'center_id' AND leave_out = 0.2",
      "SELECT * FROM redblue_approx(" STOPS ", 1, 0, 9) WHERE effort = 0 AND sites = " STOPS
      " AND fixed = 'SELECT ''k3'' node' AND" BUS_LINE,
      "SELECT * FROM redblue_cover('SELECT * FROM hubs', 1, 1, 9, 30) WHERE effort = 0 AND sites = "
      "'SELECT * FROM hubs' AND weighted_by = 'center_id' AND" FARES,
      "SELECT * FROM redblue_assign('SELECT * FROM spots', 'SELECT * FROM hubs ORDER BY x') "
      "WHERE" FARES,
      "SELECT * FROM redblue_assign('SELECT center_id / 2 id FROM hubs', 'SELECT ''a'' name') WHERE"
      " cost_table = 'SELECT 1 site_id, center_id point_id, 2 cost FROM hubs'",
      "SELECT * FROM redblue_assign('SELECT 1 fid, -center_id hub_id, x, y FROM hubs', 'SELECT 0, "
      "0')",
      "SELECT * FROM redblue_svg(" STOPS ", " STOPS
      " || ' LIMIT 2') WHERE max_reach = 9 AND" BUS_LINE,
      "SELECT * FROM redblue_approx('SELECT * FROM hubs', 2, 1, 40) WHERE effort = 0 AND "
      "both_colors = 1",
      "SELECT * FROM redblue_approx('SELECT * FROM hubs', 2, 1, 40) WHERE effort = 0 AND "
      "both_colors = 1 AND sites = 'SELECT * FROM hubs'",
      "SELECT * FROM redblue_svg('SELECT * FROM spots', 'SELECT * FROM hubs') WHERE both_colors = "
      "1",
      "SELECT * FROM redblue_median('SELECT * FROM hubs', 1, 1, 9) WHERE effort = 0 AND max_reach "
      "= 20",
      "SELECT * FROM redblue_median(" NAMED
      " || ' LIMIT 4', 1, 0, 9) WHERE effort = 0 AND max_load = 'cap' AND sites = 'SELECT x, y, 1 "
      "cap FROM hubs' AND fixed = 'SELECT 1 x, 2 y, ''2'' cap' AND" PARAMS,
      "SELECT * FROM redblue_median(" NAMED " || ' LIMIT 4', 0, 0, 0) WHERE max_load = 2 AND fixed "
      "= 'SELECT * FROM hubs LIMIT 2' AND" PARAMS,
      "SELECT * FROM redblue_assign(" NAMED ", " LISTS ") WHERE" PARAMS,
      "SELECT * FROM redblue_svg(" NAMED ", " LISTS ") WHERE" PARAMS,
      "SELECT * FROM redblue_approx(" DB_AREAS
      " || ' LIMIT 5', 1, 1, 9) WHERE effort = 0 AND road_graph = " DB_LINES " || ' LIMIT 9'",
      "SELECT * FROM redblue_paths(" NAMED ", " LISTS ") WHERE" PARAMS,
      "SELECT * FROM redblue_paths(" DB_AREAS " || ' LIMIT 5', " DB_AREAS
      " || ' LIMIT 2') WHERE road_graph = " DB_LINES " || ' LIMIT 9'",
      "SELECT * FROM redblue_svg(" DB_AREAS " || ' LIMIT 5', " DB_AREAS
      " || ' LIMIT 2') WHERE road_graph = " DB_LINES " || ' LIMIT 9'"};
  use_failing_allocator(true);
  for (size_t i = 0; i < sizeof statements / sizeof *statements; i++) {
    const char *encoding = i % 2 ? "PRAGMA encoding = 'UTF-16'" : "";
    sqlite3 *db = db_open(encoding);
    sqlite3_db_config(db, SQLITE_DBCONFIG_LOOKASIDE, NULL, 0, 0);
    CHECK_ROWS(db, DB_SPOTS(70) "CREATE VIEW hubs_xy AS SELECT x, y FROM hubs", "");
    fail_each_allocation(db, statements[i]);
    db_close(db);
  }
  CHECK(sqlite3_memory_used() == 0);
  use_failing_allocator(false);
}

/* Frees the text. */
static void fail_each_in_refusal(sqlite3 *db, char *sql) {
  CHECK(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_ERROR);
  char *want = sqlite3_mprintf("%s", sqlite3_errmsg(db));
  keeps_failing = false;
  has_failed = true;
  for (int turn = 0; has_failed; turn++) {
    has_failed = false;
    allocations_before_failure = turn;
    int code = sqlite3_exec(db, sql, NULL, NULL, NULL);
    allocations_before_failure = -1;
    const char *got = sqlite3_errmsg(db);
    test_note("%s at allocation %d of %s", got, turn, sql);
    /* SQLite has its own words for a message that it had no room to copy. */
    CHECK(code == SQLITE_NOMEM ||
          (code == SQLITE_ERROR && (!strstr(got, "redblue") || strcmp(got, want) == 0)));
  }
  sqlite3_free(want);
  sqlite3_free(sql);
}

/* A message with a hint is put together from many pieces. It must come whole or not at all. */
TEST(every_allocation_of_a_refusal_may_fail) {
  const char *queries[] = {"'' lat, '' lon, '(1, 2)' place, 7 id",
                           "'a' title, 'b' other",
                           "'POINT(1 2)' wkt",
                           "'POLYGON EMPTY' wkt",
                           "1 a_lat, 2 a_lon, 3 b_lat, 4 b_lon",
                           "'SRID=4326;POINT(1 99)'",
                           "redblue_point(2, 8e6, 3395)",
                           "redblue_point(2, 3, 7), 5 x, 6 y",
                           "NULL UNION ALL SELECT NULL"};
  const char *on_roads[] = {"1 node",      "1 w",         "1 node, NULL w",
                            "7 node, 1 w", "2 node, 1 w", "'01' node, 1 w"};
  use_failing_allocator(true);
  sqlite3 *db =
      db_open("CREATE TABLE spatial_ref_sys AS SELECT 7 srid, 'epsg' auth_name, 2169 auth_srid,"
              " 'LOCAL_CS[grid]' srtext");
  sqlite3_db_config(db, SQLITE_DBCONFIG_LOOKASIDE, NULL, 0, 0);
  for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
    fail_each_in_refusal(
        db, sqlite3_mprintf("SELECT * FROM redblue_approx('SELECT %q', 1, 0, 0)", queries[i]));
  }
  for (size_t i = 0; i < sizeof on_roads / sizeof *on_roads; i++) {
    fail_each_in_refusal(
        db,
        sqlite3_mprintf("SELECT * FROM redblue_approx('SELECT %q', 1, 0, 0) WHERE weighted_by = "
                        "'w' AND sites = 'SELECT 1 node'"
                        " AND road_graph = 'SELECT 1 source, 2 target, -1 cost, 1 reverse_cost'",
                        on_roads[i]));
  }
  db_close(db);
  CHECK(sqlite3_memory_used() == 0);
  use_failing_allocator(false);
}

TEST(loading_and_first_use_may_run_out_of_memory) {
  use_failing_allocator(true);
  keeps_failing = false;
  has_failed = true;
  for (int turn = 0; has_failed; turn++) {
    test_note("allocation %d", turn);
    sqlite3 *db = NULL;
    sqlite3_open(":memory:", &db);
    sqlite3_enable_load_extension(db, true);
    CHECK_ROWS(db, "SELECT count(*) FROM sqlite_schema", "0");
    has_failed = false;
    allocations_before_failure = turn;
    if (sqlite3_load_extension(db, BUILD_DIR "/redblue", NULL, NULL) == SQLITE_OK) {
      CHECK(sqlite3_exec(db, "SELECT * FROM redblue_line('SELECT ''?''', 1, 0, 0)", NULL, NULL,
                         NULL) != SQLITE_OK);
    }
    allocations_before_failure = -1;
    db_close(db);
    CHECK(sqlite3_memory_used() == 0);
  }
  use_failing_allocator(false);
}

TEST(the_hard_heap_limit_covers_the_solvers) {
  const char *sql = "SELECT count(*) FROM redblue_approx('SELECT x, y FROM spots', 9, 9, 0)"
                    " WHERE effort = 0";
  sqlite3 *db = db_open(DB_SPOTS(65000));
  sqlite3_int64 limit = sqlite3_memory_used() + 1500000; /* enough to read the points only */
  sqlite3_hard_heap_limit64(limit);
  sqlite3_memory_highwater(true);
  CHECK(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_NOMEM);
  CHECK(strcmp(sqlite3_errmsg(db), "out of memory") == 0);
  CHECK(sqlite3_memory_highwater(false) <= limit);
  sqlite3_hard_heap_limit64(0);
  sqlite3_soft_heap_limit64(0);
  CHECK_ROWS(db, sql, "18");
  db_close(db);
}

TEST(arrays_keep_their_values_as_they_grow_large) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(
      db,
      "SELECT count(*), sum(point_id = 2 * distance) FROM redblue_assign('WITH RECURSIVE n(x)"
      " AS (VALUES (1) UNION ALL SELECT x + 1 FROM n LIMIT 270000) SELECT x, 2 * x AS id"
      " FROM n', 'SELECT 0, ''red'' color')",
      "270000|270000");
  db_close(db);
}
