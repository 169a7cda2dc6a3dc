#include "db.h"

#define PAIR "'VALUES (0), (10)'"

TEST(arguments_come_from_anywhere_in_the_statement) {
  const db_case cases[] = {
      {"redblue_line(" PAIR ", 1, 1, 14)", "2.0"},
      {"redblue_line WHERE alpha = 14 AND q = 1 AND p = 1 AND points = " PAIR, "2.0"},
      {"redblue_line(" PAIR ", 1) WHERE 1 = q AND alpha = 7 * 2", "2.0"},
      {"redblue_line(" PAIR ", '1', 1.0, ' 14,0')", "2.0"},
      {"redblue_line(" PAIR ", 1, 1, 14, NULL, NULL, NULL, NULL)", "2.0"},
      {"redblue_line(" PAIR ", 1, 1, 14) WHERE method = NULL", "2.0"},
      {"redblue_line(" PAIR ", 1, 1) WHERE alpha IN (12, 14)", "1.0;2.0"},
      {"redblue_line(" PAIR ", 1, 1) WHERE alpha IN (SELECT alpha FROM sweep)", "1.0;3.0"},
      {"redblue_line(" PAIR ", 1, 1) WHERE alpha = 12 OR alpha = 14", "1.0;2.0"},
      {"redblue_line(" PAIR ", 1) WHERE (q = 1 AND alpha = 12) OR (q = 0 AND alpha = 1)",
       "1.0;5.0"},
      {"redblue_line(" PAIR ", 1, 1, 14) WHERE color = 'red' OR center_id = 2", "2.0"},
      {"sweep s, redblue_line(" PAIR ", 1, 1, s.alpha)", "1.0;3.0"},
      {"redblue_line(" PAIR ", 1, 1, s.alpha), sweep s WHERE s.alpha > 12", "3.0"},
      {"redblue_line(" PAIR ", 1, 1) JOIN sweep USING (alpha)", "1.0;3.0"},
      {"sweep s LEFT JOIN redblue_line(" PAIR ", 1, 1) r ON r.alpha = s.alpha", "1.0;3.0"}};
  sqlite3 *db =
      db_open("CREATE TABLE sweep(alpha PRIMARY KEY); INSERT INTO sweep VALUES (12), (16)");
  CHECK_CASES(db, "SELECT DISTINCT round(radius, 6) FROM %s ORDER BY 1", cases);
  db_close(db);
}

TEST(arguments_may_be_bound) {
  sqlite3 *db = db_open("");
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, "SELECT radius FROM redblue_line(?, 1, 1, ?) WHERE params = ?", -1, &query,
                     NULL);
  sqlite3_bind_text(query, 1, "VALUES (0), (?1) and bytes past the end", 16, SQLITE_STATIC);
  sqlite3_bind_text(query, 3, "[10]", -1, SQLITE_STATIC);
  for (int alpha = 12; alpha < 20; alpha++) {
    sqlite3_bind_int(query, 2, alpha);
    CHECK(sqlite3_step(query) == SQLITE_ROW);
    CHECK_NEAR(sqlite3_column_double(query, 0), (alpha - 10) / 2.0, 1e-9);
    sqlite3_reset(query);
  }
  sqlite3_finalize(query);
  db_close(db);
}

TEST(given_arguments_read_back) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(db,
             "SELECT points, p, q, alpha, unit, effort FROM redblue_approx('SELECT 1', 1, 0, 2.5,"
             " NULL) WHERE effort IN (0, 2)",
             "SELECT 1|1|0|2.5|NULL|0;SELECT 1|1|0|2.5|NULL|2");
  db_close(db);
}

TEST(an_argument_given_twice_must_agree) {
  const db_case cases[] = {
      {"redblue_line(" PAIR ", 1, 0, 3) WHERE alpha = 3.0", "1"},
      {"redblue_line(" PAIR ", 1, 0, 3) WHERE alpha = 4", "error: alpha is given twice"},
      {"redblue_line(" PAIR ", 1, 0, 3, NULL) WHERE line = '[[0], [1]]'", "1"},
      {"redblue_line(" PAIR ", 1, 0, 3) WHERE alpha IN (2, 3, 4)", "1"},
      {"(SELECT 1 a UNION SELECT 2), redblue_line(" PAIR ", 1, 0, a) WHERE alpha = 2", "1"},
      {"redblue_line(" PAIR ", 1, 0, 3) a JOIN redblue_line(" PAIR ", 2, 0, 3) b USING (alpha)",
       "2"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT count(*) FROM %s", cases);
  db_close(db);
}

TEST(other_conditions_on_arguments_are_errors) {
  const db_case cases[] = {{"effort > 2", "error: effort is an argument, so only = or IN"},
                           {"alpha <= 9", "error: alpha is an argument"},
                           {"effort BETWEEN 1 AND 2", "error: effort is an argument"},
                           {"unit != 'km'", "error: unit is an argument"},
                           {"method LIKE 'f%'", "error: method is an argument"},
                           {"sites IS NULL", "error: sites is an argument"},
                           {"strict IS 1", "error: strict is an argument"},
                           {"effort NOT IN (1, 2)", "error: effort is used but not given"},
                           {"effort + 0 = 1", "error: effort is used but not given"},
                           {"strict", "error: strict is used but not given"},
                           {"effort = 0 OR served = 1", "error: effort is used but not given"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT * FROM redblue_approx(" PAIR ", 1, 1, 1) WHERE %s", cases);
  db_close(db);
}

TEST(arguments_that_sqlite_does_not_pass_are_errors) {
  const db_case cases[] = {
      {"(SELECT x FROM redblue_line(" PAIR ", 1, 0, alpha)) FROM job", "error: t.alpha"},
      {"(SELECT x FROM redblue_approx(" PAIR ", 1, 0, 0, unit)) FROM job", "error: t.unit"},
      {"x FROM job LEFT JOIN redblue_approx(" PAIR ", 1, 0, 0) r WHERE r.effort = 0",
       "error: ON clause"}};
  sqlite3 *db = db_open("CREATE TABLE job AS SELECT 1 AS alpha, 'km' AS unit");
  CHECK_CASES(db, "SELECT %s", cases);
  db_close(db);
}

TEST(a_materialized_sweep_takes_any_condition) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(db,
             "WITH s AS MATERIALIZED (SELECT DISTINCT alpha FROM redblue_line(" PAIR ", 1, 1)"
             " WHERE alpha IN (10, 14, 20)) SELECT * FROM s WHERE alpha > 10",
             "14;20");
  CHECK_ROWS(db,
             "WITH s AS MATERIALIZED (SELECT * FROM redblue_assign('SELECT ''7'' id, 0',"
             " 'SELECT 0, ''red'' color') LIMIT -1 OFFSET 0) SELECT point_id FROM s"
             " WHERE (point_id, center_id) IN (SELECT CAST(7 AS INTEGER), 1)",
             "7");
  db_close(db);
}

TEST(bad_arguments_are_named) {
  const db_case cases[] = {
      {"approx", "error: redblue_approx: points is missing: give the text of a query"},
      {"approx(" PAIR ")", "error: redblue_approx: p is missing"},
      {"line(" PAIR ", 1, 1)", "error: redblue_line: alpha is missing: give it by position"},
      {"assign(" PAIR ")", "error: redblue_assign: centers is missing"},
      {"approx(NULL, 1, 1, 1)", "error: points is NULL"},
      {"approx(7, 1, 1, 1)", "error: points is 7, not the text of a SELECT"},
      {"approx('stores', 1, 1, 1)", "error: points is 'stores', not the text of a SELECT"},
      {"approx('stores', 1, 1, 1)", "error: for a table, write SELECT * FROM before its name"},
      {"approx(" PAIR ", 1, NULL, 1)", "error: q is NULL"},
      {"approx(" PAIR ", 1.5, 1, 1)", "error: p is 1.5, not a whole number from 0 to 10000"},
      {"approx(" PAIR ", -1, 1, 1)", "error: p is -1, not"},
      {"approx(" PAIR ", 1, 4294967297, 1)", "error: q is 4294967297, not"},
      {"approx(" PAIR ", 'two', 1, 1)", "error: p is 'two', not"},
      {"approx(" PAIR ", 0, 0, 1)", "error: p + q is 0, not from 1 to 10000"},
      {"line(" PAIR ", 5000, 5001, 1)", "error: p + q is 10001"},
      {"approx(" PAIR ", 1, 1, -0.5)", "error: alpha is -0.5, not a finite number, 0 or more"},
      {"approx(" PAIR ", 1, 1, 9e999)", "error: alpha is Inf"},
      {"approx(" PAIR ", 1, 1, '5 km')", "error: alpha is '5 km'"},
      {"cover(" PAIR ", 1, 1, 5, 'km')", "error: give the number alone, and any unit apart"},
      {"approx(" PAIR ", 1, 1, x'35')", "error: alpha is a blob"},
      {"approx(" PAIR ", 1, 1, 1, 'ft')", "error: unit is 'ft', not 'm', 'km' or 'mi'"},
      {"approx(" PAIR ", 1, 1, 1, 'm')", "error: unit is for geographic points"},
      {"approx(" PAIR ", 1, 1, 1) WHERE effort = 10", "error: effort is 10, not a whole number"},
      {"approx(" PAIR ", 1, 1, 1) WHERE strict = 2", "error: strict is 2, not 0 or 1"},
      {"approx(" PAIR ", 1, 1, 1) WHERE method = 'best'", "error: method is 'best'"},
      {"approx(" PAIR ", 1, 1, 1) WHERE sites = 5", "error: sites is 5"},
      {"assign(" PAIR ", 'SELECT 1', NULL, NULL, NULL, NULL, 1)", "error: too many arguments"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT * FROM redblue_%s", cases);
  db_close(db);
}

TEST(line_is_two_points_as_json) {
  const db_case cases[] = {
      {"NULL", "3.0|0.0"},
      {"' [ [0, 0], [0, 1e-3] ] '", "0.0|4.0"},
      {"json_array(json_array(-1.5, 4), json_array(7, 4))", "3.0|4.0"},
      {"'[[0,0]]'", "error: line is '[[0,0]]', not a JSON array of two points with 2 coordinates"},
      {"'[[0,0],[1,1],[2,2]]'", "error: line is"},
      {"'[[0,0,0],[1,1,1]]'", "error: line is"},
      {"'[[0,0],[1,null]]'", "error: line is"},
      {"'[[0,0],[1,1]] x'", "error: line is"},
      {"3", "error: line is 3"},
      {"'[[0,0],[1,1e999]]'", "error: line"},
      {"'[[1,1],[1,1]]'", "error: line"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT round(x, 6), round(y, 6) FROM redblue_line('VALUES (3, 4)', 1, 0, 0, %s)",
              cases);
  CHECK_ROWS(db, "SELECT * FROM redblue_line('SELECT 1 lat, 2 lon', 1, 0, 0)", "error: line");
  db_close(db);
}

TEST(params_keep_their_types) {
  const db_case cases[] = {{"[9007199254740993]", "9007199254740993"},
                           {"[2.0]", "2.0"},
                           {"[\"it's \\u00e9\"]", "'it''s \xc3\xa9'"},
                           {"[null]", "NULL"},
                           {"[true]", "1"},
                           {"[false, \"spare\"]", "0"},
                           {"[[1,2]]", "'[1,2]'"},
                           {"[]", "error: points uses ?1, but params has 0 values"},
                           {"{\"a\":1}", "error: params is '{\"a\":1}', not a JSON array"},
                           {"[1,", "error: params is '[1,', not a JSON array"},
                           {"", "error: params has 0 values"},
                           {NULL, "error: points uses ?1, but params has 0 values"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT quote(point_id) FROM redblue_assign('SELECT ?1 AS id, 0',"
              " 'SELECT 0, ''red'' color') WHERE params = %Q",
              cases);
  CHECK_ROWS(db,
             "SELECT x, color FROM redblue_approx('SELECT ?1', 1, 0, 0) WHERE sites = 'SELECT ?2'"
             " AND fixed = 'SELECT ?3, ?4 AS color' AND params = '[1, 2, 30, \"blue\"]'",
             "2.0|red;30.0|blue");
  db_close(db);
}
