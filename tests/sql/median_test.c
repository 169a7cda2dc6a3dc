/* redblue_median, its max_load, and the served_ids that redblue_assign and redblue_svg follow. */
#include "db.h"

static const char towns[] =
    "CREATE TABLE towns(id, x, y, people);"
    "INSERT INTO towns VALUES ('a', 0, 0, 5), ('b', 1, 0, 3), ('c', 2, 0, 1), ('d', 10, 0, 1);"
    "CREATE TABLE lots(id, x, y, cap);"
    "INSERT INTO lots VALUES ('A', 0, 0, 5), ('B', 2, 0, NULL), ('C', 10, 0, '2');" DB_SPOTS(40);

#define TOWNS "'SELECT * FROM towns'"
#define PLACES "'SELECT id, x, y FROM towns'"
#define LOTS "'SELECT id, x, y FROM lots'"
#define SPOTS "'SELECT * FROM spots'"
#define BY_PEOPLE " weighted_by = 'people'"

TEST(the_median_has_its_columns_and_arguments_in_order) {
  sqlite3 *db = db_open(towns);
  CHECK_ROWS(
      db,
      "SELECT group_concat(name, ' ') FROM pragma_table_xinfo('redblue_median') GROUP BY hidden",
      "center_id color x y lat lon coords site_id served reach served_weight served_ids covered "
      "uncovered mean_distance radius separation mean_bound;"
      "points p q alpha unit params effort sites fixed weighted_by max_reach max_load road_graph "
      "cost_table");
  CHECK_ROWS(db,
             "SELECT * FROM redblue_median(" TOWNS ", 1, 0, 3, NULL, NULL, NULL, " LOTS
             ", 'SELECT 10 x, 0 y, ''blue'' color', 'people', NULL, NULL, NULL, NULL)",
             "1|red|0.0|0.0|NULL|NULL|[0.0,0.0]|A|3|2.0|9.0|NULL|10.0|0.0|0.5|2.0|10.0|0.5;"
             "2|blue|10.0|0.0|NULL|NULL|[10.0,0.0]|1|1|0.0|1.0|NULL|10.0|0.0|0.5|2.0|10.0|0.5");
  db_close(db);
}

TEST(the_median_serves_the_most_weight_and_then_the_nearest) {
  const db_case cases[] = {
      {"sites = " LOTS, "0.0|10.0|0.0|1.5|10.0|1.5"},
      {"1", "0.0|10.0|0.0|1.5|10.0|NULL"},
      {"sites = " LOTS " AND max_reach = 8", "2.0|10.0|0.0|2.1|8.0|2.1"},
      {"sites = " LOTS " AND max_reach = 1", "0.0|8.0|2.0|0.375|1.0|NULL"},
      {"max_reach = 0", "0.0|5.0|5.0|0.0|0.0|NULL"},
      {"sites = 'SELECT 5 x, 0 y' AND max_reach = 1", "5.0|0.0|10.0|NULL|0.0|NULL"},
      {"max_reach = -1", "error: max_reach is -1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT round(x, 5), covered, uncovered, round(mean_distance, 5), round(radius, 5), "
              "mean_bound FROM redblue_median(" TOWNS ", 1, 0, 0) WHERE" BY_PEOPLE " AND %s",
              cases);
  db_close(db);
}

TEST(the_median_takes_odd_inputs) {
  const db_case cases[] = {
      {"'SELECT x, y FROM towns WHERE 0', 1, 1, 3", "0|0|NULL"},
      {"'SELECT 1, 2', 2, 3, 3", "5|0|1"},
      {"'SELECT 1, 2 FROM towns', 1, 1, 0", "2|0|1"},
      {PLACES ", 9, 9, 1", "18|0|1"},
      {PLACES ", 1, 1, 1e100", "2|2.75|1"},
      {"'SELECT x FROM towns', 1, 1, 4", "2|0.5|1"},
      {"'SELECT x * 1e140 FROM towns', 1, 1, 4e140", "2|5e+139|1"},
      {"'SELECT x * 1e-140 FROM towns', 1, 1, 4e-140", "2|5e-141|1"},
      {"'SELECT x a, x b, x c, x d, 0 e, 0 f FROM towns', 1, 1, 4", "2|1|1"},
      {"'SELECT 179 lon, 0 lat UNION SELECT -179, 0', 1, 0, 0, 'km'", "1|111|1"},
      {"'SELECT x * 18 lon, 90 lat FROM towns', 1, 1, 20000, 'km'", "2|0|1"},
      {"'SELECT 0 lon, 90 lat', 1, 1, 30000, 'km'", "error: alpha is too large"},
      {PLACES ", 0, 0, 0", "error: p + q is 0"}};
  sqlite3 *db = db_open(towns);
#define SUMMARY                                                                                    \
  "SELECT count(*), printf('%%.3g', mean_distance), min(ifnull(separation >= alpha, 1)) FROM "     \
  "redblue_median(%s)"
  CHECK_CASES(db, SUMMARY, cases);
  CHECK_CASES(db, SUMMARY " WHERE max_load = 4", cases);
  db_close(db);
}

TEST(the_median_takes_odd_weights) {
  const db_case cases[] = {{"people * 1e298 w FROM towns') WHERE max_load = 8.5e298", "2|0.375"},
                           {"people * 1e-310 w FROM towns') WHERE max_load = 8.5e-310", "2|0.375"},
                           {"people * (x < 5) w FROM towns') WHERE 1", "4|0.556"},
                           {"people * (x < 5) w FROM towns') WHERE max_load = 8", "3|0.375"},
                           {"0 w FROM towns') WHERE 1", "error: every weight in 'w' is 0"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT served, round(mean_distance, 3) FROM redblue_median('SELECT x, %s AND (p, q, "
              "alpha) = (1, 0, 0) AND weighted_by = 'w'",
              cases);
  db_close(db);
}

TEST(more_effort_never_makes_the_average_worse) {
  const db_case cases[] = {{"1", "1"},
                           {"sites = " SPOTS, "1"},
                           {"max_load = 4", "1"},
                           {"sites = " SPOTS " AND max_load = 4 AND max_reach = 20", "1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(
      db,
      "SELECT min((uncovered, mean_distance) <= (missed, mean)) FROM (SELECT *, lag(uncovered) "
      "OVER w AS missed, lag(mean_distance) OVER w AS mean FROM redblue_median(" SPOTS
      " || ' LIMIT 12', 2, 1, 40) WHERE %s AND effort IN (0, 1, 2) AND +center_id = 1 WINDOW w AS "
      "(ORDER BY effort))",
      cases);
  db_close(db);
}

/* ---- max_load ------------------------------------------------------------------------------- */

TEST(max_load_is_a_number_or_a_column) {
  const db_case cases[] = {
      {"5 AND fixed = " LOTS, "[\"a\"] [\"b\",\"c\"] [\"d\"]|0.0"},
      {"' 5.5' AND fixed = " LOTS, "[\"a\"] [\"b\",\"c\"] [\"d\"]|0.0"},
      {"3 AND fixed = " LOTS, "[\"b\"] [\"c\"] [\"d\"]|5.0"},
      {"0 AND fixed = " LOTS, "[] [] []|10.0"},
      {"NULL AND fixed = " LOTS, "NULL|0.0"},
      {"'CAP' AND fixed = 'SELECT * FROM lots'", "[\"a\"] [\"b\",\"c\"] [\"d\"]|0.0"},
      {"'cap' AND fixed = 'SELECT x, y, iif(x < 9, 0, '''') cap FROM lots'",
       "[] [] [\"a\",\"b\",\"c\",\"d\"]|0.0"},
      {"-1 AND fixed = " LOTS,
       "error: max_load is -1, not a number, 0 or more, or in quotes the name of a column"},
      {"'-1' AND fixed = " LOTS, "error: for no limit, leave it out"},
      {"x'00' AND fixed = " LOTS, "error: max_load is a blob"},
      {"'cap' AND fixed = " LOTS, "error: max_load is 'cap', but fixed has no column of that name"},
      {"'cap' AND fixed = 'SELECT x, y, -1 cap FROM lots'",
       "error: fixed row 1: cap is -1, but a limit must be 0 or more"},
      {"'cap' AND fixed = 'SELECT x, y, ''big'' cap FROM lots'",
       "error: cap is 'big', not a number (skip the row with WHERE, or select NULL for no limit)"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT group_concat(served_ids, ' '), uncovered FROM redblue_median(" TOWNS
              ", 0, 0, 0) WHERE" BY_PEOPLE " AND max_load = %s",
              cases);
  db_close(db);
}

TEST(a_few_points_are_shared_out_optimally_and_proven) {
  sqlite3 *db = db_open(
      "CREATE TABLE homes AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT "
      "40) "
      "SELECT i AS id, i*i*37 % 1009 AS x, i*i*i % 997 AS y, 10 + i*i*13 % 191 AS pupils FROM n;"
      "CREATE TABLE schools AS SELECT id, x*x % 701 AS x, y*7 % 811 AS y, "
      "(SELECT sum(pupils) * 103 / 100 / 8 FROM homes) AS seats FROM homes WHERE id <= 8");
  CHECK_ROWS(
      db,
      "SELECT DISTINCT uncovered, mean_distance, mean_bound FROM redblue_median('SELECT column1 x, "
      "0 y, column2 w FROM (VALUES (5, 4), (9, 4), (2, 8))', 0, 0, 0) WHERE fixed = 'SELECT "
      "column1 x, 0 y, column2 cap FROM (VALUES (2, 1), (1, 4), (5, NULL))' AND weighted_by = "
      "'w' AND max_load = 'cap'",
      "0.0|2.5|2.5");
  CHECK_ROWS(
      db,
      "SELECT DISTINCT uncovered, round(mean_distance, 2) FROM redblue_median('SELECT * FROM "
      "homes', 0, 0, 0) WHERE fixed = 'SELECT * FROM schools' AND weighted_by = 'pupils' AND "
      "max_load = 'seats'",
      "0.0|235.41");
  db_close(db);
}

TEST(a_limit_that_rounding_would_swallow_is_an_error) {
  const db_case cases[] = {{"1e15", "3.0"}, {"1e30", "error: max_load is lost in the rounding"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db,
      "SELECT covered FROM redblue_median('SELECT 0 x, 0 y, %s w UNION SELECT 1, 0, 3', 1, 0, 0)"
      " WHERE weighted_by = 'w' AND max_load = 20",
      cases);
  db_close(db);
}

TEST(with_max_load_a_site_takes_one_center) {
  const db_case cases[] = {
      {"1, 1, 3) WHERE max_load = 'cap' AND sites = 'SELECT * FROM lots'", "B 9.0;C 1.0"},
      {"3, 0, 0) WHERE max_load = 5 AND sites = " LOTS, "A 5.0;B 4.0;C 1.0"},
      {"2, 2, 0) WHERE max_load = 5 AND sites = " LOTS,
       "error: a site takes one center at most, and p + q is 4, but there are only 3 sites"},
      {"2, 1, 9) WHERE max_load = 5 AND sites = " LOTS, "error: lower p, q or alpha"},
      {"1, 1, 0) WHERE max_load = 'cap' AND sites = " LOTS,
       "error: max_load is 'cap', but sites has no column of that name"},
      {"1, 1, 0) WHERE max_load = 'cap'", "error: not a number, which it must be without sites"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT site_id || ' ' || served_weight FROM redblue_median(" TOWNS
              ", %s AND" BY_PEOPLE " ORDER BY 1",
              cases);
  db_close(db);
}

/* The large sites are far from every point, behind a crowd of small ones. */
TEST(sites_with_room_are_found_among_many_without) {
  sqlite3 *db = db_open(DB_SPOTS(600));
  CHECK_ROWS(db,
             "SELECT DISTINCT uncovered FROM redblue_median(" SPOTS
             ", 2, 2, 5) WHERE effort = 0 AND max_load = 'cap' AND sites = 'SELECT x + 500 * (id > "
             "596) x, y, iif(id > 596, 150, 20) cap FROM spots'",
             "0.0");
  db_close(db);
}

TEST(a_limit_that_the_plain_plan_keeps_costs_nothing) {
  const db_case cases[] = {{"NULL", "1"}, {SPOTS, "1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "WITH plain AS (SELECT max(served) AS most, mean_distance AS mean, sites AS same "
              "FROM redblue_median(" SPOTS ", 2, 2, 30) WHERE effort = 0 AND sites = %s)"
              " SELECT min(uncovered = 0 AND mean_distance <= mean * (1 + 1e-12)) FROM plain CROSS "
              "JOIN redblue_median(" SPOTS
              ", 2, 2, 30) WHERE effort = 0 AND sites = same AND max_load = most",
              cases);
  db_close(db);
}

/* ---- served_ids ----------------------------------------------------------------------------- */

/* The view `named` has the towns under other ids. */
TEST(any_ids_come_back_through_served_ids) {
  const db_case cases[] = {
      {"id", "4|2"},
      {"-x", "4|2"},
      {"9223372036854775807 - x", "4|2"},
      {"x / 3.0", "4|2"},
      {"x * 1e300", "4|2"},
      {"'0' || x", "4|2"},
      {"x || '.50'", "4|2"},
      {"x || ''", "4|2"},
      {"'\"''\\[,] ' || char(10, 1, 233, 128512) || id", "4|2"},
      {"CASE x WHEN 0 THEN 'null' WHEN 1 THEN '[1]' WHEN 2 THEN 1 ELSE 1.5 END", "4|2"},
      {"x % 10", "error: points row 4 (id 0) has an id that repeats"},
      {"nullif(x, 2)", "error: has an id that is blank or cannot be written in JSON"},
      {"CAST(id AS BLOB)", "error: cannot be written in JSON"}};
  for (int wide = 0; wide < 2; wide++) {
    sqlite3 *db = db_open(wide ? "PRAGMA encoding = 'UTF-16'" : "");
    CHECK_ROWS(db, towns, "");
    CHECK_CASES(db,
                "DROP VIEW IF EXISTS named; DROP TABLE IF EXISTS plan; CREATE VIEW named AS SELECT "
                "%s AS id, x, y FROM towns;"
                "CREATE TABLE plan AS SELECT * FROM redblue_median('SELECT * FROM named', 0, 0, 0) "
                "WHERE max_load = 2 AND fixed = 'SELECT 0 x, 0 y UNION SELECT 10, 0';"
                "SELECT count(*), sum(center_id = 2) FROM plan JOIN json_each(served_ids) JOIN "
                "redblue_assign('SELECT * FROM named', 'SELECT * FROM plan') a USING (center_id) "
                "WHERE +a.point_id = value",
                cases);
    db_close(db);
  }
}

/* In each case c goes to the farther center, and nothing reaches or has room for the last point. */
TEST(a_stored_plan_is_assigned_and_drawn_as_it_was_planned) {
  const db_case cases[] = {
      {"NULL, NULL, ''", "a A 0.0;b A 1.0;c C 8.0;d C 0.0;e  ;1|1"},
      {"'SELECT site_id source, point_id target, 2 * cost cost, NULL reverse_cost FROM costs', "
       "NULL, ', id node'",
       "a A 0.0;b A 2.0;c C 16.0;d C 0.0;e  ;1|1"},
      {"'SELECT ''SRID=0;LINESTRING(0 0,99 0)'' geom, 297 cost, 297 reverse_cost', NULL, ''",
       "a A 0.0;b A 3.0;c C 24.0;d C 0.0;e  ;1|1"},
      {"NULL, 'SELECT * FROM costs WHERE point_id <> ''e''', ''",
       "a A 0.0;b A 1.0;c C 8.0;d C 0.0;e  ;1|1"}};
  sqlite3 *db = db_open(towns);
  CHECK_ROWS(db,
             "INSERT INTO towns VALUES ('e', 50, 0, 1); CREATE VIEW costs AS SELECT s.id site_id, "
             "t.id point_id, abs(s.x - t.x) cost FROM lots s, towns t",
             "");
  CHECK_CASES(db,
              "DROP VIEW IF EXISTS way; DROP TABLE IF EXISTS plan; CREATE VIEW way(roads, costs, "
              "node) AS SELECT %s;"
              "CREATE TABLE plan AS SELECT m.* FROM way CROSS JOIN redblue_median('SELECT id, x, "
              "y' || node || ' FROM towns', 1, 1, 9) m"
              " WHERE sites = 'SELECT id, x, y' || node || ' FROM lots' AND max_load = 2 AND "
              "road_graph = roads AND cost_table = costs;"
              "CREATE TEMP VIEW IF NOT EXISTS asked AS SELECT *, 'SELECT id, x, y' || node || ' "
              "FROM towns ORDER BY x DESC' AS places,"
              " 'SELECT *' || replace(node, 'id', 'site_id') || ' FROM plan ORDER BY center_id "
              "DESC' AS stored FROM way;"
              "SELECT printf('%%s %%s %%s', point_id, (SELECT site_id FROM plan WHERE center_id = "
              "a.center_id), round(distance, 9))"
              " FROM asked CROSS JOIN redblue_assign(places, stored) a WHERE road_graph = roads "
              "AND cost_table = costs ORDER BY 1;"
              "SELECT svg LIKE '%%serves 2,%%serves 2,%%', svg LIKE '%%1 point is unserved%%'"
              " FROM asked CROSS JOIN redblue_svg(places, stored) WHERE road_graph = roads AND "
              "cost_table = costs",
              cases);
  CHECK_ROWS(db,
             "SELECT DISTINCT uncovered, mean_distance FROM redblue_median(" PLACES
             ", 0, 0, 0) WHERE fixed = 'SELECT * FROM plan' AND max_load = 3",
             "0.0|8.6");
  db_close(db);
}

TEST(served_ids_may_be_written_by_the_user) {
  const db_case cases[] = {
      {"NULL", "AABC"},
      {"iif(x = 10, '[\"a\", \"z\"]', NULL)", "C---"},
      {"'[]'", "----"},
      {"'[\"a\"]'", "error: the point 'a' is in the served_ids of two centers"},
      {"'[7]'", "error: no id in the served_ids of centers is that of a point"},
      {"'[\"a\"'", "error: not a JSON array of the ids of points"},
      {"7", "error: served_ids is 7, not a JSON array"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT group_concat(ifnull(center_id, '-'), '') FROM redblue_assign(" PLACES
              ", 'SELECT id, x, y, %q served_ids FROM lots')",
              cases);
  db_close(db);
}

TEST(a_point_that_no_road_reaches_is_uncovered) {
  const db_case cases[] = {
      {"NULL", "2|2.0|2.0|NULL"}, {"9", "2|2.0|2.0|NULL"}, {"1", "1|3.0|0.0|NULL"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT served, uncovered, mean_distance, mean_bound FROM redblue_median('SELECT id "
              "node FROM towns', 1, 0, 0) WHERE sites = 'SELECT ''a'' node'"
              " AND road_graph = 'SELECT ''a'' source, ''b'' target, 4 cost, 4 reverse_cost UNION "
              "SELECT ''c'', "
              "''d'', 1, 1' AND max_load = %s",
              cases);
  db_close(db);
}

/* The bound ignores alpha, and so favors other sites than those of the best known plans. */
TEST(a_median_finds_the_sites_that_a_wide_alpha_needs) {
  const db_case cases[] = {
      {"8.46 FROM redblue_median('SELECT * FROM blocks', 3, 2, 20) WHERE max_reach = 17", "1"},
      {"8.35 FROM redblue_median('SELECT * FROM blocks', 2, 2, 18) WHERE max_reach = 19", "1"},
      {"7.87 FROM redblue_median('SELECT * FROM blocks', 3, 3, 22) WHERE max_reach = 19", "1"}};
  sqlite3 *db = db_open_file("sql/county.gpkg", "PRAGMA query_only = 1");
  CHECK_CASES(db,
              "SELECT DISTINCT uncovered = 0 AND mean_distance < %s AND unit = 'km'"
              " AND weighted_by = 'population' AND sites = 'SELECT * FROM lots'"
              " AND road_graph = 'SELECT * FROM roads'",
              cases);
  db_close(db);
}
