/* How often a statement solves, and what a join by id finds. */
#include "db.h"

#define COUNTED "'SELECT * FROM spots WHERE (SELECT tick())'"
#define ASSIGN "redblue_assign(" COUNTED ", 'SELECT * FROM hubs')"
#define PER_ZONE                                                                                   \
  "redblue_line('SELECT x FROM spots WHERE id %% 3 = ?1 AND (SELECT tick())', 1, 0, 0, NULL, "     \
  "NULL,"                                                                                          \
  " json_array(t.id %% 3))"

TEST(a_statement_solves_once_for_each_set_of_arguments) {
  const db_case cases[] = {
      {"SELECT count(*) FROM spots t JOIN " ASSIGN " s ON s.point_id = t.id", "50;1"},
      {"SELECT count(*) FROM spots t LEFT JOIN " ASSIGN " s ON s.point_id = t.id", "50;1"},
      {"SELECT count(*) FROM spots t CROSS JOIN redblue_line(" COUNTED ", 1, 1, 0)", "100;1"},
      {"SELECT count((SELECT color FROM " ASSIGN " WHERE point_id = t.id)) FROM spots t", "50;1"},
      {"SELECT count((SELECT s.color FROM hubs h CROSS JOIN " ASSIGN " s"
       " WHERE h.center_id * 5 = t.id AND point_id = t.id)) FROM spots t",
       "10;1"},
      {"SELECT count(*) FROM spots t WHERE EXISTS (SELECT 1 FROM " ASSIGN " WHERE point_id = t.id)"
       " AND t.id IN (SELECT point_id FROM " ASSIGN " WHERE distance < t.id + 1000)",
       "50;2"},
      {"WITH RECURSIVE walk(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM walk JOIN " ASSIGN
       " ON point_id = n) SELECT max(n) FROM walk",
       "51;1"},
      {"SELECT count(*) FROM spots t CROSS JOIN redblue_line(" COUNTED ", 1)"
       " WHERE (q = 1 AND alpha = 2) OR (q = 0 AND alpha = 1) OR (q = 1 AND alpha = 2 AND served < "
       "99)",
       "150;2"},
      {"UPDATE spots SET x = x + 0 * (SELECT distance FROM " ASSIGN " WHERE point_id = spots.id)",
       "1"}};
  sqlite3 *db =
      db_open(DB_SPOTS(50) "INSERT INTO hubs SELECT center_id + 5, x, y, color FROM hubs");
  CHECK_CASES(db, "%s; SELECT tick('report')", cases);
  const db_case zones[] = {{"", "3;3"}};
  CHECK_CASES(db, "SELECT count(DISTINCT r.x) FROM spots t, " PER_ZONE " r; SELECT tick(%Q)",
              zones);
  CHECK_CASES(db,
              "SELECT count(DISTINCT (SELECT x FROM " PER_ZONE ")) FROM spots t; SELECT tick(%Q)",
              zones);
  db_close(db);
}

static sqlite3_stmt *prepare(sqlite3 *db, const char *sql) {
  sqlite3_stmt *query = NULL;
  CHECK(sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK);
  return query;
}

static double next_value(sqlite3_stmt *query) {
  return sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_double(query, 0) : -1;
}

/* Rows where `wanted` is 0 open a cursor on the solver but never use it. */
static const char sometimes_solves[] =
    "SELECT (SELECT x FROM one CROSS JOIN redblue_line('SELECT x FROM place', 1, 0, 0)"
    " WHERE one.n = wanted) FROM turns";

TEST(no_answer_outlives_its_execution) {
  sqlite3 *db = db_open("CREATE TABLE place AS SELECT 1 AS x; CREATE TABLE one AS SELECT 1 AS n;"
                        "CREATE TABLE turns(wanted); INSERT INTO turns VALUES (0), (1)");
  sqlite3_stmt *queries[] = {prepare(db, sometimes_solves), prepare(db, sometimes_solves)};
  int turn[2] = {0};
  uint64_t seed = 1;
  for (int place = 2; place < 2000; place++) {
    char sql[40];
    CHECK_ROWS(db, sqlite3_snprintf(sizeof sql, sql, "UPDATE place SET x = %d", place), "");
    int which = test_between(&seed, 0, 1);
    if (turn[which] == 2 || test_between(&seed, 0, 3) == 0) {
      sqlite3_reset(queries[which]);
      turn[which] = 0;
    } else {
      CHECK(next_value(queries[which]) == (turn[which]++ ? place : 0));
    }
  }
  sqlite3_finalize(queries[0]);
  sqlite3_finalize(queries[1]);
  db_close(db);
}

static void reset_other(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_reset(sqlite3_user_data(context));
  sqlite3_result_int(context, 0);
}

/* The function runs after the second statement has opened its cursor, and before it uses it. */
TEST(no_answer_passes_to_another_statement) {
  sqlite3 *db = db_open("CREATE TABLE place AS SELECT 1 AS x");
  sqlite3_stmt *older = prepare(db, "SELECT x FROM redblue_line('SELECT x FROM place', 1, 0, 0)");
  sqlite3_create_function(db, "reset_other", 0, SQLITE_UTF8, older, reset_other, NULL, NULL);
  CHECK(next_value(older) == 1);
  CHECK_ROWS(db,
             "UPDATE place SET x = 2;"
             "SELECT x FROM redblue_line('SELECT x FROM place', 1, 0, reset_other())",
             "2.0");
  sqlite3_finalize(older);
  db_close(db);
}

TEST(resetting_a_statement_frees_its_answers) {
  sqlite3 *db = db_open(DB_SPOTS(20000));
  sqlite3_stmt *query = prepare(db, "SELECT point_id FROM " ASSIGN);
  sqlite3_int64 before = sqlite3_memory_used();
  CHECK(next_value(query) == 1);
  CHECK(sqlite3_memory_used() - before > 200000);
  sqlite3_reset(query);
  CHECK(sqlite3_memory_used() - before < 20000);
  sqlite3_finalize(query);
  db_close(db);
}

/* A soft limit of 400 kB leaves the cache room for about four answers. */
TEST(a_sweep_stays_small_and_a_join_that_returns_stops_dropping) {
  sqlite3 *db = db_open(DB_SPOTS(2000));
  sqlite3_soft_heap_limit64(400000);
  sqlite3_int64 before = sqlite3_memory_used();
  sqlite3_memory_highwater(true);
  const db_case sweep[] = {{"t.id", "200"}};
  const db_case cycle[] = {{"t.id % 10", "200"}};
  const char *format = "SELECT count(*) FROM spots t CROSS JOIN redblue_assign(" COUNTED
                       ", 'SELECT * FROM hubs', NULL, json_array(%s))"
                       " WHERE t.id <= 200 AND point_id + 0 = 1";
  CHECK_CASES(db, format, sweep);
  CHECK(sqlite3_memory_highwater(false) - before < 500000);
  CHECK(db_ticks(db) == 200);
  CHECK_CASES(db, format, cycle);
  CHECK(db_ticks(db) < 20);
  sqlite3_soft_heap_limit64(0);
  db_close(db);
}

/* Under the limit, far fewer dropped answers are remembered than a round has. */
TEST(a_long_cycle_of_arguments_is_computed_twice_at_most) {
  const char *sql = "SELECT count(*) FROM (VALUES (1), (2), (3), (4), (5)) CROSS JOIN spots t"
                    " CROSS JOIN redblue_assign('SELECT 0 WHERE tick()', 'SELECT 0, ''red'' color',"
                    " NULL, json_array(t.id))";
  sqlite3 *db = db_open(DB_SPOTS(1500));
  for (int limit = 40000; limit <= 2000000; limit *= 50) {
    sqlite3_soft_heap_limit64(limit);
    CHECK_ROWS(db, sql, "7500");
    int runs = db_ticks(db);
    test_note("%d runs under a limit of %d", runs, limit);
    CHECK(runs > 1500 && runs < 3200);
  }
  sqlite3_soft_heap_limit64(0);
  db_close(db);
}

static int compare_backwards(void *unused, int a_size, const void *a, int b_size, const void *b) {
  (void)unused;
  (void)a;
  (void)b;
  return b_size - a_size;
}

static const char awkward_ids[] =
    "CREATE TABLE ids(id); INSERT INTO ids VALUES (5), (5.0), ('5'), ('05'), (' 5 '), ('5.0'),"
    " ('5e0'), ('+5'), (-0.0), (0), (''), (' '), ('-'), ('a'), ('A'), ('a '), (x'61'), (x'35'), "
    "(NULL),"
    " (0.1), ('0.1'), ('1e400'), (9e999), (9007199254740993), (9007199254740992.0),"
    " ('9007199254740993'), (9223372036854775807), (9223372036854775808), ('9223372036854775807'),"
    " ('00000000000000000000005'), ('10000000000000000000001'), (1e22), ('a' || char(0) || 'b'),"
    " ('A' || char(0) || 'c'), ('\xc3\xa9'), ('\xc3\x89');"
    "CREATE TABLE keys(plain, whole INTEGER, real REAL, text TEXT, nocase TEXT COLLATE NOCASE);"
    "INSERT INTO keys SELECT id, id, id, id, id FROM ids;";

static void check_join(sqlite3 *db, const char *points, const char *condition) {
  const char *format = "SELECT k.rowid, quote(point_id), distance FROM keys k LEFT JOIN %s ON %s"
                       " ORDER BY 1, 3";
  char *call = sqlite3_mprintf("redblue_assign(%Q, 'SELECT 0, ''red'' color')", points);
  char *store = sqlite3_mprintf("DROP TABLE IF EXISTS copy; CREATE TABLE copy AS SELECT * FROM %s;"
                                "PRAGMA automatic_index = 0; %z",
                                call, sqlite3_mprintf(format, "copy", condition));
  char *live = sqlite3_mprintf(format, call, condition);
  char *want = db_rows(db, store);
  CHECK(want[0] == '1');
  CHECK_ROWS(db, live, want);
  sqlite3_free(want);
  sqlite3_free(live);
  sqlite3_free(store);
  sqlite3_free(call);
}

TEST(joins_by_id_match_those_of_a_stored_copy) {
  const char *keys[] = {
      "plain", "whole", "real", "text", "nocase", "+text", "CAST(text AS NUMERIC)"};
  const char *conditions[] = {
      "point_id = %s",
      "%s = point_id",
      "point_id IS %s",
      "point_id = %s COLLATE NOCASE",
      "point_id COLLATE RTRIM = %s",
      "point_id = %s COLLATE by_length",
      "point_id IN (%s, 5, '5', 'a')",
      "point_id IN (SELECT %s FROM keys WHERE rowid = k.rowid)",
      "point_id IN (SELECT %s COLLATE by_length FROM keys WHERE rowid = k.rowid)"};
  sqlite3 *db = db_open(awkward_ids);
  sqlite3_create_collation(db, "by_length", SQLITE_UTF8, NULL, compare_backwards);
  for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
    for (size_t c = 0; c < sizeof conditions / sizeof *conditions; c++) {
      char *condition = sqlite3_mprintf(conditions[c], keys[k]);
      check_join(db, "SELECT id, ids.rowid + 0 FROM ids", condition);
      check_join(db, "SELECT id, ids.rowid + 0 FROM ids WHERE typeof(id) = 'text'", condition);
      sqlite3_free(condition);
    }
  }
  db_close(db);
}

#define LETTERS                                                                                    \
  "redblue_assign('SELECT column1 AS id, 0 FROM (VALUES (''a''), (''b''), (char(233)), "           \
  "(''long''))', 'SELECT 0, ''red'' color')"

/* The list is looked up once for each of three outer rows. */
TEST(a_list_is_matched_under_its_own_collation) {
  const db_case cases[] = {{"COLLATE by_length", "9"},
                           {"collate/**/'by_length'", "9"},
                           {"COLLATE \"NOCASE\"", "3"},
                           {"", "0"}};
  const char *formats[] = {"%s",
                           "DROP VIEW IF EXISTS v; CREATE TEMP VIEW v AS %s; SELECT * FROM v"};
  sqlite3 *db = db_open("CREATE TABLE words(n); INSERT INTO words VALUES ('A'), ('four'), ('z')");
  sqlite3_create_collation(db, "by_length", SQLITE_UTF8, NULL, compare_backwards);
  for (int i = 0; i < 2; i++) {
    char *format = sqlite3_mprintf(formats[i], "SELECT count(*) FROM words CROSS JOIN " LETTERS
                                               " WHERE point_id IN (SELECT n %s FROM words)");
    CHECK_CASES(db, format, cases);
    sqlite3_free(format);
  }
  db_close(db);
}

/* As NOCASE, but for Latin-1 too. */
static int compare_wider_case(void *unused, int a_size, const void *a, int b_size, const void *b) {
  (void)unused;
  for (int i = 0; i < a_size && i < b_size; i++) {
    int order = (((const unsigned char *)a)[i] | 0x20) - (((const unsigned char *)b)[i] | 0x20);
    if (order != 0) {
      return order;
    }
  }
  return a_size - b_size;
}

TEST(a_host_may_redefine_the_standard_collations) {
  const db_case cases[] = {{"NOCASE", "1"}, {"RTRIM", "1"}, {"BINARY", "1"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    sqlite3 *db = db_open("");
    sqlite3_create_collation(db, cases[i].text, SQLITE_UTF8, NULL, compare_wider_case);
    db_check_cases(db, "SELECT count(*) FROM " LETTERS " WHERE point_id = char(201) COLLATE %s",
                   &cases[i], 1, __FILE__, __LINE__);
    db_close(db);
  }
}

/* SQLite's count of instructions stands in for time. A scan for each row would take millions. */
TEST(joins_by_id_take_linear_work) {
  const char *ids[] = {"id", "id * 4096 + 9007199254740992", "'K' || id", "id || '.5'",
                       "'9400100000000000' || (1000000 + id)"};
  const char *joins[] = {
      "named t JOIN %s WHERE point_id = t.id AND t.x >= 0 AND unit = NULL",
      "json_each((SELECT ids FROM list)) JOIN %s ON point_id = value AND unit = NULL",
      "named t LEFT JOIN %s ON point_id = t.id",
      "named t JOIN %s ON point_id = t.id COLLATE NOCASE",
      "named t LEFT JOIN %s ON point_id IN (t.id, -1)",
      "named t WHERE EXISTS (SELECT 1 FROM %s WHERE point_id = t.id)"};
  sqlite3 *db = db_open(DB_SPOTS(2000));
  CHECK_ROWS(db, "CREATE VIEW list AS SELECT json_group_array(id) AS ids FROM named", "");
  sqlite3_create_collation(db, "unused", SQLITE_UTF8, NULL,
                           compare_backwards); /* as the shell has */
  for (size_t i = 0; i < sizeof ids / sizeof *ids; i++) {
    char *setup = sqlite3_mprintf(
        "DROP TABLE IF EXISTS named; CREATE TABLE named AS SELECT %s AS id, x, y FROM spots",
        ids[i]);
    CHECK_ROWS(db, setup, "");
    sqlite3_free(setup);
    for (size_t j = 0; j < sizeof joins / sizeof *joins; j++) {
      char *sql = sqlite3_mprintf(
          "SELECT count(*) FROM %z",
          sqlite3_mprintf(joins[j], "redblue_assign('SELECT * FROM named', 'SELECT * FROM hubs')"));
      test_note("%s with ids %s", sql, ids[i]);
      sqlite3_stmt *query = prepare(db, sql);
      CHECK(next_value(query) == 2000);
      CHECK(sqlite3_stmt_status(query, SQLITE_STMTSTATUS_VM_STEP, false) < 2000 * 100);
      sqlite3_finalize(query);
      sqlite3_free(sql);
    }
  }
  db_close(db);
}

TEST(a_list_that_matches_very_many_rows_finds_each_once) {
  sqlite3 *db = db_open(DB_SPOTS(12000));
  CHECK_ROWS(db, "SELECT count(*) FROM " ASSIGN " WHERE point_id IN (SELECT id + 5 FROM spots)",
             "11995");
  db_close(db);
}
