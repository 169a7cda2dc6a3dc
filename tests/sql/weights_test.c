/* weighted_by, leave_out and the rows of redblue_cover. */
#include "db.h"

/* With one center on a site, the town at 10 decides the plan unless it may be left out. */
static const char towns[] =
    "CREATE TABLE towns(id, x, y, people);"
    "INSERT INTO towns VALUES ('a', 0, 0, 50), ('b', 1, 0, 30), ('c', 2, 0, 15), ('d', 10, 0, 5);"
    "CREATE TABLE hundred AS WITH RECURSIVE n(x) AS (VALUES (0) UNION ALL SELECT x + 1 FROM n"
    " LIMIT 100) SELECT x FROM n";

TEST(leaving_out_goes_by_weight) {
  const db_case cases[] = {{"weighted_by = 'people'", "8.0|4"},
                           {"weighted_by = 'people' AND leave_out = 0.049", "8.0|4"},
                           {"weighted_by = 'people' AND leave_out = 0.05", "1.0|3"},
                           {"weighted_by = ' PEOPLE' AND leave_out = '0.05'", "1.0|3"},
                           {"weighted_by = 'people' AND leave_out = 0.5", "0.0|1"},
                           {"weighted_by = NULL AND leave_out = 0.05", "8.0|4"},
                           {"leave_out = 0.25", "1.0|3"},
                           {"leave_out = 0.999999", "0.0|1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT radius, served FROM redblue_approx('SELECT * FROM towns', 1, 0, 0)"
              " WHERE sites = 'SELECT * FROM towns' AND %s",
              cases);
  db_close(db);
}

TEST(a_share_is_not_lost_to_rounding) {
  const db_case cases[] = {
      {"0.29", "71"}, {"0.57", "43"}, {"0.58", "42"}, {"0.289", "72"}, {"0", "100"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT served FROM redblue_approx('SELECT x FROM hundred', 0, 0, 0)"
              " WHERE fixed = 'SELECT 0' AND leave_out = %s",
              cases);
  db_close(db);
}

TEST(a_weight_is_never_a_coordinate) {
  const db_case cases[] = {{"x, y, people AS w", "[1.0,0.0]|95.0"},
                           {"x AS a, people AS w, y AS b", "[1.0,0.0]|95.0"},
                           {"people AS W, x AS a", "[1.0]|95.0"},
                           {"x, y, people || ' ' AS w", "[1.0,0.0]|95.0"},
                           {"x, y, people || ',5' AS w", "[1.0,0.0]|96.5"},
                           {"printf('SRID=0;POINT(%d 0)', x), people AS w", "[1.0,0.0]|95.0"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT coords, covered FROM (SELECT 'SELECT %q FROM towns' AS sql),"
              " redblue_cover(sql, 1, 0, 0, 1) WHERE sites = sql AND weighted_by = 'w'",
              cases);
  CHECK_ROWS(db,
             "SELECT coords, radius FROM redblue_approx('SELECT 1 x, 2 y, 9 z UNION SELECT 7, 7, "
             "0', 1, 0, 0)"
             " WHERE weighted_by = 'z'",
             "[1.0,2.0]|0.0");
  db_close(db);
}

TEST(bad_weights_say_what_to_do) {
  const db_case cases[] = {
      {"iif(id = 'c', -1, 1) w",
       "error: points row 3 (id 'c'): w is -1, but a weight must be 0 or more (give 0"},
      {"NULL w", "error: row 1 (id 'a'): w is NULL, not a number (give it a weight, 0 if"},
      {"'' w", "error: or skip such rows with WHERE trim(w) <> ''"},
      {"'n/a' w", "error: w is 'n/a', not a number (correct it"},
      {"x'01' w", "error: w is a blob, not a number"},
      {"'w' w", "error: is the header repeated"},
      {"'1,234' w", "error: w is '1,234', ambiguous: a comma or point may mark decimals"},
      {"9e999 w", "error: w is Inf, which takes the total weight past the limit of 1e300 (weights"},
      {"4e299 w", "error: row 3 (id 'c'): w is 4.0e299, which takes the total weight past"},
      {"0 w", "error: every weight in 'w' is 0, so no point needs serving: give some a weight"},
      {"people", "error: weighted_by is 'w', but points has no column of that name (its columns are"
                 " 'id', 'x', 'y', 'people'): select the weight"},
      {"1 w, 2 W", "error: points has two columns named 'W'"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT * FROM redblue_approx('SELECT id, x, y, %q FROM towns', 1, 0, 0) WHERE "
              "weighted_by = 'w'",
              cases);
  CHECK_CASES(db,
              "SELECT * FROM redblue_cover('SELECT id, x, y, %q FROM towns', 1, 0, 0, 1) WHERE "
              "weighted_by = 'w'",
              cases);
  db_close(db);
}

TEST(bad_shares_and_reaches_say_what_to_do) {
  const db_case cases[] = {
      {"approx('SELECT 1', 1, 0, 0) WHERE leave_out = 5",
       "error: leave_out is 5, not a share from 0 up to but not including 1: for 5%, write 0.05"},
      {"cover('SELECT 1', 1, 0, 0, 1) WHERE leave_out = 1", "error: leave_out is 1, not a share"},
      {"approx('SELECT 1', 1, 0, 0) WHERE leave_out = -0.1", "error: leave_out is -0.1, not"},
      {"approx('SELECT 1', 1, 0, 0) WHERE leave_out = '5%'", "error: leave_out is '5%', not"},
      {"approx('SELECT 1', 1, 0, 0) WHERE weighted_by = 3",
       "error: weighted_by is 3, not the name of a column"},
      {"approx('SELECT 1, 2', 1, 0, 0) WHERE leave_out = 0.1 AND method = 'paper'",
       "error: drop method"},
      {"cover('SELECT 1', 1, 0, 0)", "error: max_reach"},
      {"cover('SELECT 1', 1, 0, 0, NULL)", "error: max_reach is NULL, but it is required"},
      {"cover('SELECT 1', 1, 0, 0, -1)", "error: max_reach is -1, not a finite number, 0 or more"},
      {"cover('SELECT 1', 1, 0, 0, 'km')", "error: max_reach is 'km', not a finite number"},
      {"cover('SELECT 1', 0, 0, 0, 1)", "error: p + q is 0"},
      {"svg('SELECT 1', 'SELECT 1') WHERE max_reach = -1", "error: max_reach is -1, not"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT * FROM redblue_%s", cases);
  db_close(db);
}

TEST(cover_rows_have_every_column) {
  const db_case cases[] = {
      {"1, 0, 0, 1) WHERE sites = 'SELECT * FROM towns'",
       "1|red|1.0|0.0|NULL|NULL|[1.0,0.0]|b|3|1.0|95.0|95.0|5.0|NULL|95.0|NULL"},
      {"0, 9, 3, 1) WHERE sites = 'SELECT * FROM towns' AND fixed = 'SELECT 7 id, 9 x, 0 y, "
       "''red'' color'",
       "1|blue|1.0|0.0|NULL|NULL|[1.0,0.0]|b|3|1.0|95.0|100.0|0.0|8.0|100.0|1;"
       "2|red|9.0|0.0|NULL|NULL|[9.0,0.0]|7|1|1.0|5.0|100.0|0.0|8.0|100.0|1"},
      {"0, 0, 0, 1) WHERE fixed = 'SELECT 7 id, 9 x, 0 y'",
       "1|red|9.0|0.0|NULL|NULL|[9.0,0.0]|7|1|1.0|5.0|5.0|95.0|NULL|5.0|NULL"},
      {"2, 0, 0, 1) WHERE fixed = 'SELECT 7 id, 9 x, 0 y' AND sites = 'SELECT * FROM towns WHERE "
       "0'",
       "1|red|9.0|0.0|NULL|NULL|[9.0,0.0]|7|1|1.0|5.0|5.0|95.0|NULL|5.0|NULL"},
      {"2, 2, 0, 1) WHERE sites = 'SELECT 50 x, 50 y'", ""},
      {"2, 2, 0, 1) WHERE sites = 'SELECT * FROM towns WHERE 0'", "error: sites has no rows"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT * FROM redblue_cover('SELECT * FROM towns', %s AND weighted_by = 'people'",
              cases);
  CHECK_ROWS(db,
             "SELECT * FROM redblue_cover('SELECT * FROM towns WHERE 0', 1, 1, 0, 1) WHERE "
             "weighted_by = 'people'",
             "");
  db_close(db);
}

TEST(a_cover_is_a_plan_for_the_other_functions) {
  const db_case points[] = {{"SELECT x FROM spots", "1|1"},
                            {"SELECT x, y, id % 17 AS z FROM spots", "1|1"},
                            {"SELECT 180 + x / 1e6 AS lon, y / 1e4 AS lat FROM spots", "1|1"}};
  sqlite3 *db = db_open(DB_SPOTS(40) "CREATE TABLE job(sql)");
  CHECK_CASES(
      db,
      "DELETE FROM job; INSERT INTO job VALUES (%Q); DROP TABLE IF EXISTS plan;"
      "CREATE TABLE plan AS SELECT c.* FROM job, redblue_cover(sql, 2, 1, 20, 12) c;"
      "SELECT covered = (SELECT count(*) FROM job, redblue_assign(sql, 'SELECT * FROM plan')"
      " WHERE distance <= 12), covered = (SELECT covered FROM job, redblue_cover(sql, 0, 0, 0, 12)"
      " WHERE fixed = 'SELECT * FROM plan') FROM plan LIMIT 1",
      points);
  db_close(db);
}

TEST(thousands_are_read_where_they_have_one_meaning) {
  const db_case cases[] = {{"1,234,567", "1234567.0"},
                           {"+1,250.5", "1250.5"},
                           {"12,34,567", "1234567.0"},
                           {"1\xe2\x80\xaf"
                            "234,5",
                            "1234.5"},
                           {"1'234 ", "1234.0"},
                           {"1.234.567", "error: ambiguous"},
                           {"1.250,5", "error: ambiguous"},
                           {"1,2,3", "error: not a number"},
                           {"0,123,456", "error: not a number"},
                           {"1234,567.8", "error: not a number"},
                           {"1,234 567", "error: not a number"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT covered FROM redblue_cover('SELECT 0, ?1 w', 1, 0, 0, 1) WHERE weighted_by = "
              "'w' AND params = json_array(%Q)",
              cases);
  CHECK_ROWS(db, "SELECT y FROM redblue_approx('SELECT 0 x, ''-6,543,210.5'' y', 1, 0, 0)",
             "-6543210.5");
  CHECK_ROWS(db, "SELECT x FROM redblue_approx('SELECT ''100,200,300'' place', 1, 0, 0)",
             "error: not a number");
  db_close(db);
}

/* Each weight is rounded for the search, and over many points that adds up. */
TEST(a_share_that_fractional_weights_meet_exactly_may_be_left_out) {
  const db_case cases[] = {{"50, 0.01, 0.19, 0.05", "0.0|0.0|1"},
                           {"3000, 0.1, 0.3, 0.25", "0.0|0.0|1"},
                           {"999, 0.07, 0.63, 0.1", "0.0|0.0|1"},
                           {"50, 0.01, 0.19, 0.0499999", "1000.0|1000.0|2"}};
  sqlite3 *db = db_open(DB_SPOTS(3000) "CREATE TABLE t(n, far, near, share); CREATE VIEW homes AS"
                                       " SELECT 1000 x, 0 y, far w FROM spots, t WHERE id <= n "
                                       "UNION ALL SELECT 0, 0, near FROM spots, t WHERE id <= n");
#define HOMES                                                                                      \
  "sites = 'SELECT * FROM homes' AND weighted_by = 'w' AND leave_out = (SELECT share FROM t)"
  CHECK_CASES(
      db,
      "DELETE FROM t; INSERT INTO t VALUES (%s); SELECT radius, lower_bound,"
      " (SELECT centers_bound FROM redblue_cover('SELECT * FROM homes', 2, 0, 0, 1) WHERE " HOMES
      ")"
      " FROM redblue_approx('SELECT * FROM homes', 1, 0, 0) WHERE " HOMES,
      cases);
  db_close(db);
}

TEST(a_point_between_thousands_is_refused_beside_decimal_commas) {
  const db_case cases[] = {{"'48,85' lat, '2,35' lon, '1.200' w", "error: w is '1.200', ambiguous"},
                           {"'48,85' lat, '2,35' lon, '1.25' w", "1.25"},
                           {"'48,85' lat, '2,35' lon, '0.125' w", "0.125"},
                           {"'48.85' lat, '2.35' lon, '1.200' w", "1.2"},
                           {"'1,250.5' x, '2' y, '1.200' w", "1.2"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db, "SELECT served_weight FROM redblue_median('SELECT %q', 1, 0, 0) WHERE weighted_by = 'w'",
      cases);
  CHECK_ROWS(
      db,
      "SELECT * FROM redblue_median('SELECT 48 lat, 2 lon', 0, 0, 0) WHERE max_load = 'seats'"
      " AND fixed = 'SELECT ''48,85'' lat, ''2,35'' lon, ''1.200'' seats'",
      "error: seats is '1.200', ambiguous");
  db_close(db);
}

TEST(an_empty_shape_is_passed_over_only_if_it_weighs_nothing) {
  const db_case cases[] = {{"0", "1|5.0"},
                           {"2", "error: which has no position: skip the row with WHERE"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db,
      "SELECT served, served_weight FROM redblue_median('SELECT ''POLYGON EMPTY'' geom, %s w"
      " UNION ALL SELECT ''SRID=0;POINT(1 1)'', 5', 1, 0, 0) WHERE weighted_by = 'w'",
      cases);
  db_close(db);
}
