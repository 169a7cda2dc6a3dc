/* Arguments that SQLite is apt to lose on their way: beside an OR, or among many conditions. */
#include "db.h"

#define THREE "'VALUES (0), (5), (9)'"
#define ASSIGN "redblue_assign('VALUES (?1), (5), (9)', 'SELECT 0 x, ''red'' color', NULL, '[0]')"
#define PAIRS_BY_OR "((p = 1 AND q = 1) OR (p = 2 AND q = 1))"

TEST(an_or_on_columns_keeps_null_and_subquery_arguments) {
  const db_case cases[] = {{ASSIGN " WHERE point_id = 1 OR point_id = 2", "2"},
                           {ASSIGN " WHERE point_id = 1 OR center_id = 2", "1"},
                           {"(SELECT 1 a UNION SELECT 2) t LEFT JOIN " ASSIGN
                            " ON point_id = t.a OR center_id = t.a"
                            " WHERE point_id > 0",
                            "4"},
                           {"redblue_approx(" THREE ", 2, 1) WHERE (center_id = 1 OR site_id = 2)"
                            " AND alpha IN (SELECT 1 UNION SELECT 2)",
                            "2"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT count(*) FROM %s", cases);
  db_close(db);
}

/* SQLite shows the table no such OR as a whole, and its branches neither NULL nor a subquery. */
TEST(an_or_of_arguments_gives_its_rows_or_names_the_cure) {
  const db_case cases[] = {
      {"WHERE alpha = 1 AND " PAIRS_BY_OR, "5"},
      {"WHERE alpha = 1 AND params = NULL AND " PAIRS_BY_OR,
       "error: params is NULL, which SQLite cannot pass beside this OR: leave it out, or join a"},
      {"WHERE alpha = (SELECT 1) AND " PAIRS_BY_OR, "error: loses a subquery beside an OR"},
      {"JOIN (VALUES (1, 1), (2, 1)) ON p = column1 AND q = column2"
       " WHERE alpha = (SELECT 1) AND params = NULL",
       "5"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT count(*) FROM redblue_line(" THREE ") %s", cases);
  db_close(db);
}

TEST(an_argument_from_a_later_table_names_the_join_order) {
  const db_case cases[] = {
      {"redblue_approx('VALUES (0)', t.a, 0, 0) CROSS JOIN t", "error: join order"},
      {"redblue_approx('VALUES (0)', 1, 0, 0) CROSS JOIN t WHERE effort = t.a",
       "error: join order"},
      {"redblue_line('VALUES (0)', b.served, 0, 0) a, redblue_line('VALUES (0)', a.served, 0, 0) b",
       "error: join order"},
      {"t CROSS JOIN redblue_approx('VALUES (0)', t.a, 0, 0)", "1"}};
  sqlite3 *db = db_open("CREATE TABLE t AS SELECT 1 AS a");
  CHECK_CASES(db, "SELECT count(*) FROM %s", cases);
  db_close(db);
}

#define FIVE(condition)                                                                            \
  condition " AND " condition " AND " condition " AND " condition " AND " condition

#define NINE_BOUNDS FIVE("x >= 0") " AND x <= 9 AND x <= 10 AND x <= 11 AND x <= 12"

TEST(null_arguments_pass_among_many_conditions) {
  const db_case cases[] = {
      {FIVE("x > -1") " AND " FIVE("color = 'red'") " AND " FIVE("reach < 9") " AND " FIVE(
           "y IS NULL"),
       "2"},
      {FIVE("x >= 0") " AND " FIVE("x > 3") " AND served > 0", "1"},
      {FIVE("x BETWEEN 0 AND 9") " AND " FIVE("served > 0"), "2"},
      {FIVE("served > 0") " AND center_id IN (1, '1', 7) AND (x, served) > (-1, 0) AND x < 99",
       "1"},
      {NINE_BOUNDS, "2"},
      {NINE_BOUNDS " AND served >= 0", "error: method is NULL, which SQLite cannot pass among"},
      {NINE_BOUNDS " AND method = 'fast'", "error: method is NULL"},
      {NINE_BOUNDS " AND +served >= 0", "2"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT count(*) FROM redblue_approx(" THREE
              ", 2, 0, 0, NULL, NULL, NULL, NULL, NULL,"
              " NULL, NULL) WHERE %s LIMIT 9",
              cases);
  db_close(db);
}
