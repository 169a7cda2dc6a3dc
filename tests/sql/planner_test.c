/* Whatever plan SQLite picks, a call gives the rows of a stored copy. Each random statement is
 * written twice: with the call, and with a table of its rows for each of three values of one
 * argument, the swept one. */
#include "db.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ARGUMENTS = 16 };

typedef struct planned_function {
  const char *name;
  const char *ids[2]; /* columns with an index */
  const char *measure;
  const char *swept_values[3];
  int swept;
  struct {
    const char *name, *value;
  } arguments[MOST_ARGUMENTS + 1];
} planned_function;

#define PLACES "'SELECT * FROM places'"
#define GAPS(most) "'SELECT * FROM gaps WHERE cost <= " most "'"

static const planned_function functions[] = {
    {"redblue_assign",
     {"point_id", "center_id"},
     "distance",
     {"'[1]'", "'[2]'", "'[3]'"},
     3,
     {{"points", "'SELECT id, x * ?1 AS x FROM places'"},
      {"centers", "'SELECT id, x, ''red'' AS color FROM places WHERE id < 4'"},
      {"unit", "NULL"},
      {"params", NULL},
      {"road_graph", "NULL"},
      {"cost_table", "NULL"}}},
    {"redblue_assign",
     {"point_id", "center_id"},
     "distance",
     {GAPS("1"), GAPS("2"), GAPS("9")},
     5,
     {{"points", PLACES},
      {"centers", "'SELECT id FROM places WHERE id < 4'"},
      {"unit", "NULL"},
      {"params", "NULL"},
      {"road_graph", "NULL"},
      {"cost_table", NULL}}},
    {"redblue_cover",
     {"center_id", "site_id"},
     "reach",
     {"1", "2", "3"},
     4,
     {{"points", PLACES},
      {"p", "2"},
      {"q", "1"},
      {"alpha", "0"},
      {"max_reach", NULL},
      {"unit", "NULL"},
      {"params", "NULL"},
      {"effort", "0"},
      {"sites", PLACES},
      {"fixed", "NULL"},
      {"leave_out", "0.1"},
      {"weighted_by", "'x'"},
      {"road_graph", "NULL"},
      {"cost_table", GAPS("9")}}},
    {"redblue_approx",
     {"center_id", "site_id"},
     "reach",
     {"1", "2", "3"},
     3,
     {{"points", PLACES},
      {"p", "2"},
      {"q", "1"},
      {"alpha", NULL},
      {"unit", "NULL"},
      {"params", "NULL"},
      {"effort", "0"},
      {"strict", "NULL"},
      {"sites", PLACES},
      {"fixed", "NULL"},
      {"method", "NULL"},
      {"leave_out", "0.2"},
      {"weighted_by", "NULL"},
      {"road_graph", "NULL"},
      {"cost_table", "NULL"},
      {"both_colors", "NULL"}}},
    {"redblue_approx",
     {"center_id", "site_id"},
     "reach",
     {"1", "2", "3"},
     3,
     {{"points", PLACES},
      {"p", "2"},
      {"q", "1"},
      {"alpha", NULL},
      {"unit", "NULL"},
      {"params", "NULL"},
      {"effort", "0"},
      {"strict", "NULL"},
      {"sites", PLACES},
      {"fixed", "NULL"},
      {"method", "NULL"},
      {"leave_out", "NULL"},
      {"weighted_by", "NULL"},
      {"road_graph", "NULL"},
      {"cost_table", "NULL"},
      {"both_colors", "1"}}},
    {"redblue_median",
     {"center_id", "site_id"},
     "reach",
     {"1", "2", "3"},
     11,
     {{"points", PLACES},
      {"p", "1"},
      {"q", "1"},
      {"alpha", "2"},
      {"unit", "NULL"},
      {"params", "NULL"},
      {"effort", "0"},
      {"sites", PLACES},
      {"fixed", "NULL"},
      {"weighted_by", "NULL"},
      {"max_reach", "9"},
      {"max_load", NULL},
      {"road_graph", "NULL"},
      {"cost_table", "NULL"}}},
    {"redblue_line",
     {"center_id", "site_id"},
     "reach",
     {"1", "2", "3"},
     3,
     {{"points", PLACES},
      {"p", "2"},
      {"q", "2"},
      {"alpha", NULL},
      {"line", "NULL"},
      {"unit", "NULL"},
      {"params", "NULL"},
      {"method", "'fast'"}}}};

static const char tables[] =
    "CREATE TABLE places(id, x); INSERT INTO places VALUES (1, 0), (2, 1), (3, 3), (4, 7), ('5', "
    "8);"
    "CREATE TABLE gaps AS SELECT a.id site_id, b.id point_id, abs(a.x - b.x) cost FROM places a, "
    "places b;"
    "CREATE TABLE t(k INTEGER PRIMARY KEY, a, b TEXT, absent);"
    "INSERT INTO t(a, b) VALUES (1, 2), (3, NULL), ('5', 5), (1, 9);"
    "CREATE TABLE u(k, c); INSERT INTO u VALUES (1, 1), (2, 3), (2, 2); PRAGMA automatic_index = 0";

typedef enum join_kind {
  ALONE,
  COMMA,
  CALL_FIRST,
  CROSS,
  LEFT,
  SCALAR,
  EXISTS,
  JOIN_KINDS
} join_kind;

typedef struct statement_pair {
  uint64_t seed;
  const planned_function *function;
  join_kind join;
  int positional; /* how many arguments */
  bool sweeps_by_or;
  sqlite3_str *call;
  sqlite3_str *live, *stored; /* conditions */
} statement_pair;

static int pick(statement_pair *pair, int count) {
  return test_between(&pair->seed, 0, count - 1);
}

/* ---- Conditions ----------------------------------------------------------------------------- */

/* ?1 is 1, and ?2 is NULL. */
static const char *random_key(statement_pair *pair) {
  const char *keys[] = {"1",          "2",   "'5'", "NULL", "?1",
                        "(SELECT 3)", "t.a", "t.b", "t.k",  "t.k + 1"};
  return keys[pick(pair, pair->join == ALONE ? 6 : 10)];
}

static char *random_condition(statement_pair *pair, int depth) {
  if (depth > 0 && pick(pair, 3) > 0) {
    char *left = random_condition(pair, depth - 1);
    char *right = random_condition(pair, depth - 1);
    return sqlite3_mprintf("(%z %s %z)", left, pick(pair, 4) ? "OR" : "AND", right);
  }
  const char *id = pair->function->ids[pick(pair, 2)];
  const char *key = random_key(pair);
  switch (pick(pair, 8)) {
  case 0:
    return sqlite3_mprintf("s.%s IN (%s, %s)", id, key, random_key(pair));
  case 1:
    return sqlite3_mprintf("s.%s IN (SELECT c FROM u UNION SELECT %s)", id, key);
  case 2:
    return sqlite3_mprintf("s.%s IS %s", id, key);
  case 3:
    return sqlite3_mprintf("s.%s < %s", pair->function->measure, key);
  case 4:
    return sqlite3_mprintf("%s = s.%s", key, id);
  default:
    return sqlite3_mprintf("s.%s = %s", id, key);
  }
}

static void add_to_both(statement_pair *pair, char *condition) {
  sqlite3_str_appendf(pair->live, " AND %s", condition);
  sqlite3_str_appendf(pair->stored, " AND %z", condition);
}

static void add_conditions(statement_pair *pair) {
  for (int count = pick(pair, 2); count > 0; count--) {
    add_to_both(pair, random_condition(pair, 2));
  }
  for (int count = pick(pair, 6) == 0 ? 8 : 0; count > 0; count--) { /* to crowd the arguments */
    add_to_both(pair, sqlite3_mprintf("s.%s > -%d", pair->function->measure, count));
  }
}

/* ---- Arguments ------------------------------------------------------------------------------ */

/* The same value as a literal, a subquery, a parameter or a column of the outer table. */
static char *disguised(statement_pair *pair, const char *value) {
  const char *forms[] = {"%s", "%s", "%s", "(SELECT %s)", "ifnull(?2, %s)", "ifnull(t.absent, %s)"};
  return sqlite3_mprintf(forms[pick(pair, pair->join == ALONE ? 5 : 6)], value);
}

static char *swept_value(statement_pair *pair) {
  const char *const *values = pair->function->swept_values;
  if (pair->join != ALONE && pick(pair, 2)) {
    return sqlite3_mprintf("iif(t.k %% 2, %s, %s)", values[0], values[1]);
  }
  return disguised(pair, values[pick(pair, 3)]);
}

static char *random_sweep(statement_pair *pair, const char *name) {
  const char *const *values = pair->function->swept_values;
  char *first = swept_value(pair);
  switch (pick(pair, 5)) {
  case 0:
    return sqlite3_mprintf("s.%s IN (%z, %s)", name, first, values[2]);
  case 1:
    return sqlite3_mprintf("s.%s IN (SELECT %z UNION SELECT %s)", name, first, values[1]);
  case 2: {
    pair->sweeps_by_or = true;
    char *one = random_condition(pair, 0);
    return sqlite3_mprintf("((s.%s = %z AND %z) OR (s.%s = %s AND %z))", name, first, one, name,
                           values[1], random_condition(pair, 0));
  }
  default:
    return sqlite3_mprintf("s.%s = %z", name, first);
  }
}

static void add_argument(statement_pair *pair, int i) {
  const char *name = pair->function->arguments[i].name;
  bool swept = i == pair->function->swept;
  if (swept && i >= pair->positional) {
    add_to_both(pair, random_sweep(pair, name));
    return;
  }
  char *value = swept ? swept_value(pair) : disguised(pair, pair->function->arguments[i].value);
  if (swept) {
    sqlite3_str_appendf(pair->stored, " AND s.%s = %s", name, value);
  }
  if (i < pair->positional) {
    sqlite3_str_appendf(pair->call, "%s%z", i > 0 ? ", " : "", value);
  } else {
    sqlite3_str_appendf(pair->live, " AND s.%s = %z", name, value);
  }
}

/* ---- Statements ----------------------------------------------------------------------------- */

/* Each takes the columns, the source and the conditions. */
static const char *const shapes[JOIN_KINDS][2] = {
    [ALONE] = {"SELECT %s FROM %s s WHERE %s",
               "SELECT %s || u.c FROM u JOIN %s s ON u.k = s.center_id WHERE %s"},
    [COMMA] = {"SELECT t.k || %s FROM t, %s s WHERE %s",
               "SELECT t.k || %s || u.c FROM t JOIN %s s ON %s JOIN u ON u.c = s.center_id"},
    [CALL_FIRST] = {"SELECT t.k || %s FROM %s s, t WHERE %s",
                    "SELECT DISTINCT t.k || %s FROM %s s JOIN t ON t.k > 1 AND %s"},
    [CROSS] =
        {"SELECT t.k || %s FROM t CROSS JOIN %s s WHERE %s",
         "SELECT t.k || %s || u.c FROM t CROSS JOIN %s s CROSS JOIN u WHERE u.k = t.k AND %s"},
    [LEFT] = {"SELECT t.k || %s FROM t LEFT JOIN %s s ON %s",
              "SELECT t.k || %s || quote(u.c) FROM t LEFT JOIN %s s ON %s"
              " LEFT JOIN u ON u.k = s.center_id WHERE t.k < 4"},
    [SCALAR] = {"SELECT k || (SELECT count(*) || quote(min(%s)) FROM %s s WHERE %s) FROM t",
                "SELECT k || (SELECT quote(max(%s)) FROM u, %s s WHERE u.k = t.k AND %s) FROM t"},
    [EXISTS] = {"SELECT k FROM t WHERE EXISTS (SELECT %s FROM %s s WHERE %s)",
                "SELECT k FROM t WHERE NOT EXISTS (SELECT %s FROM %s s WHERE %s)"}};

/* The sorted rows, or the error. */
static char *rows_of(sqlite3 *db, const char *shape, const planned_function *function,
                     const char *source, sqlite3_str *conditions) {
  char *columns = sqlite3_mprintf("printf(' %%s/%%s/%%s', s.%s, s.%s, s.%s)", function->ids[0],
                                  function->ids[1], function->measure);
  char *text = sqlite3_mprintf("%z", sqlite3_str_finish(conditions));
  char *sql =
      sqlite3_mprintf("%z ORDER BY 1", sqlite3_mprintf(shape, columns, source,
                                                       *text ? text + strlen(" AND ") : "1"));
  sqlite3_str *rows = sqlite3_str_new(db);
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, sql, -1, &query, NULL);
  sqlite3_bind_int(query, 1, 1);
  while (query && sqlite3_step(query) == SQLITE_ROW) {
    sqlite3_str_appendf(rows, "%s;", sqlite3_column_text(query, 0));
  }
  if (!query || sqlite3_finalize(query) != SQLITE_OK) {
    sqlite3_str_appendf(rows, "error: %s", sqlite3_errmsg(db));
  }
  sqlite3_free(columns);
  sqlite3_free(text);
  return sqlite3_mprintf("%z\n    from %z", sqlite3_str_finish(rows), sql);
}

static void store_copy(sqlite3 *db, const planned_function *function) {
  sqlite3_str *sql = sqlite3_str_new(db);
  const char *swept = function->arguments[function->swept].name;
  sqlite3_str_appendf(
      sql, "CREATE TABLE stored_%d AS SELECT *, %s FROM %s WHERE %s IN (%s, %s, %s)",
      (int)(function - functions), swept, function->name, swept, function->swept_values[0],
      function->swept_values[1], function->swept_values[2]);
  for (int i = 0; function->arguments[i].name; i++) {
    if (i != function->swept) {
      sqlite3_str_appendf(sql, " AND %s = %s", function->arguments[i].name,
                          function->arguments[i].value);
    }
  }
  CHECK_ROWS(db, sqlite3_str_value(sql), "");
  sqlite3_free(sqlite3_str_finish(sql));
}

/* Where the manual says that an OR of arguments keeps SQLite from passing another. */
static bool is_fair_refusal(const statement_pair *pair, const char *rows) {
  return pair->sweeps_by_or &&
         (strstr(rows, "cannot pass beside this OR") || strstr(rows, "is used but not given"));
}

/* Returns whether both statements gave rows. */
static bool compare_pair(sqlite3 *db, uint64_t seed) {
  statement_pair pair = {.seed = seed,
                         .call = sqlite3_str_new(db),
                         .live = sqlite3_str_new(db),
                         .stored = sqlite3_str_new(db)};
  const planned_function *function = pair.function =
      &functions[pick(&pair, sizeof functions / sizeof *functions)];
  pair.join = (join_kind)pick(&pair, JOIN_KINDS);
  int count = 0;
  while (function->arguments[count].name) {
    count++;
  }
  pair.positional = pick(&pair, 2) ? count : pick(&pair, count);
  sqlite3_str_appendf(pair.call, "%s(", function->name);
  add_conditions(&pair);
  for (int i = 0; i < count; i++) {
    add_argument(&pair, i);
  }
  sqlite3_str_appendall(pair.call, ")");
  add_conditions(&pair);

  const char *shape = shapes[pair.join][pick(&pair, 2)];
  char *table = sqlite3_mprintf("stored_%d", (int)(function - functions));
  char *want = rows_of(db, shape, function, table, pair.stored);
  char *got = rows_of(db, shape, function, sqlite3_str_value(pair.call), pair.live);
  bool same = strncmp(got, want, strcspn(want, "\n") + 1) == 0 && !strstr(want, "error: ");
  char *report = sqlite3_mprintf("seed %llu\n    got  %s\n    want %s", seed, got, want);
  test_check(same || is_fair_refusal(&pair, got), __FILE__, __LINE__, report);
  bool has_rows = same && want[0] != '\n';
  sqlite3_free(report);
  sqlite3_free(got);
  sqlite3_free(want);
  sqlite3_free(table);
  sqlite3_free(sqlite3_str_finish(pair.call));
  return has_rows;
}

/* PLANNER_STATEMENTS in the environment asks for a longer run. */
TEST(random_statements_give_the_rows_of_a_stored_copy) {
  const char *wanted = getenv("PLANNER_STATEMENTS");
  uint64_t count = wanted ? strtoull(wanted, NULL, 10) : 800;
  sqlite3 *db = db_open(tables);
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
    store_copy(db, &functions[i]);
  }
  uint64_t with_rows = 0;
  for (uint64_t seed = 1; seed <= count; seed++) {
    with_rows += compare_pair(db, seed);
  }
  CHECK(with_rows > count / 2);
  db_close(db);
}
