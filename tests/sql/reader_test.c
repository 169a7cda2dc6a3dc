/* Which columns count, and what becomes of each row. */
#include "db.h"

TEST(column_names_decide_the_coordinates) {
  const db_case cases[] = {
      {"1 lat, 2 lon", "[2.0,1.0]|1.0"},
      {"'x' name, 2 LNG, 9 x, 1 Latitude", "[2.0,1.0]|1.0"},
      {"1 \"\xef\xbb\xbf lat\xc2\xa0\", 2 \" Long \"", "[2.0,1.0]|1.0"},
      {"1 a_id, 2 b_id, 1 lat, 2 longitude", "[2.0,1.0]|1.0"},
      {"2 y, 1 x", "[1.0,2.0]|NULL"},
      {"3 Z, 7 id, 2 Y, 1 X", "[1.0,2.0,3.0]|NULL"},
      {"1 a_id, 2 b_id, 3 x, 4 y", "[3.0,4.0]|NULL"},
      {"4 b, 7 store_id, 5 a", "[4.0,5.0]|NULL"},
      {"7 rowid, 5 x", "[5.0]|NULL"},
      {"1, 2, 3, 4", "[1.0,2.0,3.0,4.0]|NULL"},
      {"1.5, -2", "[1.5,-2.0]|NULL"},
      {"1 lat, 2 x", "error: points has 'lat' but no longitude"},
      {"1 lng, 2 x, 3 y", "error: points has 'lng' but no latitude"},
      {"1 lat, 2 latitude, 3 lon", "error: both 'lat' and 'latitude'"},
      {"1 x, 2 y, 3 x", "error: both 'x' and 'x'"},
      {"1 x, 2 y, 3 weight, 'A' name, '' \"?\"", "[1.0,2.0]|NULL"},
      {"1 x, 2 y, 3 W", "error: points has 'W' beside x and y"},
      {"1 x, 2 y, 3 z, 4 t", "error: select it AS id, drop it, or use names other"},
      {"1 id", "error: points has no coordinate columns"},
      {"1 \"x;y\"", "error: .separator"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT coords, lat FROM redblue_approx('SELECT %q', 1, 0, 0)", cases);
  db_close(db);
}

TEST(ids_are_found_by_name_and_keep_their_type) {
  const db_case cases[] = {
      {"SELECT 5 x UNION ALL SELECT 6", "1;2"},
      {"SELECT 5 x, '007' \" ID\"", "'007'"},
      {"SELECT 5 x, 8 shop_id", "8"},
      {"SELECT rowid, x FROM t", "41"},
      {"SELECT rowid, 'k' id, x FROM t", "'k'"},
      {"SELECT 5 x, 8 a_id, 9 b_id", "error: both 'a_id' and 'b_id', so the id is unclear"},
      {"SELECT column1 id, 0 FROM (VALUES (4), (5), (6), (6), (2.5), (NULL), (''), (x''), "
       "(x'00ff'))",
       "4;5;6;6;2.5;NULL;'';X'';X'00FF'"},
      {"SELECT 9223372036854775807 id, 0 UNION ALL SELECT -9223372036854775808, 0",
       "9223372036854775807;-9223372036854775808"}};
  sqlite3 *db = db_open("CREATE TABLE t(x); INSERT INTO t(rowid, x) VALUES (41, 0)");
  CHECK_CASES(db, "SELECT quote(point_id) FROM redblue_assign(%Q, 'SELECT 0, ''red'' color')",
              cases);
  db_close(db);
}

TEST(many_ids_of_mixed_types_come_back_in_order) {
  sqlite3 *db = db_open(DB_SPOTS(5000) "CREATE TABLE mixed AS SELECT x, y,"
                                       " iif(id < 700, id, iif(id % 3, printf('%.*c', id % 300,"
                                       " 'k') || id, id / 2.0)) AS id FROM spots");
  CHECK_ROWS(db,
             "CREATE TABLE copy AS SELECT * FROM redblue_assign('SELECT * FROM mixed', 'SELECT * "
             "FROM hubs');"
             "SELECT count(*) FROM copy JOIN mixed ON mixed.rowid = copy.rowid AND quote(id) = "
             "quote(point_id)",
             "5000");
  db_close(db);
}

TEST(the_points_decide_which_columns_of_centers_count) {
  const db_case cases[] = {
      {"'SELECT 0, 0', 'SELECT 3 x, 4 y, NULL lat, NULL lon, ''?'' coords, 8 site_id, 9 center_id,"
       " '' Red '' color, ''Depot'' name'",
       "9|red|5.0"},
      {"'SELECT 0', 'SELECT 3 x, NULL y, ''BLUE'' color, 6 id'", "6|blue|3.0"},
      {"'SELECT 0, 0, 0', 'SELECT 9 x, 9 y, ''[1, 2, -2e0]'' coords, ''red'' color'", "1|red|3.0"},
      {"'SELECT 0, 0, 0', 'SELECT 1 x, 2 y, 2 z, ''red'' color'", "1|red|3.0"},
      {"'SELECT 0, 0', 'SELECT 3, ''red'' color, 4'", "1|red|5.0"},
      {"'SELECT 1 lat, 2 lon', 'SELECT 9 x, 9 y, 1 lat, 2 lon, ''red'' color'", "1|red|0.0"},
      {"'SELECT 0, 0', 'SELECT 3 x, 4 y'", "1|NULL|5.0"},
      {"'SELECT 0', 'SELECT 3, ''green'' color'",
       "error: centers row 1: color is 'green', not 'red' or 'blue'"},
      {"'SELECT 0, 0', 'SELECT 1 lat, 2 lon, ''red'' color'", "error: the points are planar"},
      {"'SELECT 1 lat, 2 lon', 'SELECT 1 x, 2 y, ''red'' color'", "error: points are geographic"},
      {"'SELECT 0, 0', 'SELECT 1, ''red'' color'", "error: has 1 dimension, but the points have 2"},
      {"'SELECT 0, 0', 'SELECT 1 x, 2 y, 3 z, ''red'' color'", "error: z is 3, but the points"},
      {"'SELECT 0, 0, 0', 'SELECT ''[1,2]'' coords, ''red'' color'", "error: array of 3 numbers"},
      {"'SELECT 0, 0, 0', 'SELECT ''[1,2,1e151]'' coords, ''red'' color'", "error: limit"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT center_id, color, distance FROM redblue_assign(%s)", cases);
  CHECK_ROWS(db, "SELECT * FROM redblue_approx('SELECT 0, 0', 1, 0, 0) WHERE sites = 'SELECT 1'",
             "error: sites has 1 dimension, but the points have 2");
  db_close(db);
}

TEST(only_wholly_blank_rows_are_skipped) {
  const db_case cases[] = {
      {"('a', 1, 2), (NULL, NULL, NULL), ('', ' ', '\xc2\xa0'), ('b', 3, 4)", "a;b"},
      {"(NULL, NULL, NULL), ('', '', '')", "error: points has 2 rows, but every row is blank"},
      {"('', '', ''), ('K12', 'n/a', 2)",
       "error: redblue_assign: points row 2 (id 'K12'): lat is 'n/a', not a number"},
      {"(7, NULL, NULL)", "error: points row 1 (id 7): lon is NULL, not a number"},
      {"(NULL, 1, '')", "error: (id NULL): lon is '', not a number"},
      {"(7, x'31', 1)", "error: lat is a blob"},
      {"(7, 9e999, 1)", "error: lat is Inf"},
      {"(7, 90.5, 1)",
       "error: lat is 90.5, outside -90 to 90 (are latitude and longitude swapped?)"},
      {"(7, 1, -180.01)", "error: lon is -180.01, outside -180 to 360"},
      {"(7, 1, 361)", "error: lon is 361, outside"},
      {"(1, 90, 360), (2, -90, -180)", "1;2"},
      {"('id', 'lat', 'LON')", "error: is the header repeated"},
      {"(7, 1, CAST(x'41ff0a' AS TEXT))", "error: lon is 'A\\xff\\x0a'"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT point_id FROM redblue_assign('SELECT column1 id, column2 lat, column3 lon"
              " FROM (VALUES %q)', 'SELECT 0 lat, 0 lon, ''red'' color')",
              cases);
  CHECK_ROWS(
      db,
      "SELECT point_id FROM redblue_assign('VALUES (1), (NULL), (3)', 'SELECT 0, ''red'' color')",
      "1;3");
  db_close(db);
}

TEST(each_branch_of_a_compound_query_is_read) {
  sqlite3 *db = db_open(DB_SPOTS(3));
  CHECK_ROWS(db,
             "SELECT distance FROM redblue_assign('SELECT 3 * id, 4 * id FROM spots UNION ALL"
             " SELECT 5, ''12'' UNION ALL SELECT 0, id FROM spots WHERE id = 2',"
             " 'SELECT 0, 0, ''red'' color')",
             "5.0;10.0;15.0;13.0;2.0");
  db_close(db);
}

TEST(utf16_databases_read_and_join_alike) {
  const char *encodings[] = {"PRAGMA encoding = 'UTF-16le'", "PRAGMA encoding = 'UTF-16be'"};
  for (int i = 0; i < 2; i++) {
    sqlite3 *db = db_open(encodings[i]);
    CHECK_ROWS(db,
               "CREATE TABLE t(id, \" Lat\", lon);"
               "INSERT INTO t VALUES ('Z\xc3\xbcrich', '47,5\xc2\xb0 N', '\xe2\x88\x92"
               "8.5'),"
               " ('12', '47.5', '8.5 W');"
               "CREATE TABLE plan AS SELECT * FROM redblue_approx('SELECT * FROM t WHERE id != ?1',"
               " 1, 0, 0, 'km', '[\"\xc3\xa9\"]');"
               "SELECT point_id, s.color, distance, coords FROM t LEFT JOIN redblue_assign("
               "'SELECT * FROM t', 'SELECT * FROM plan') s ON point_id = id, plan",
               "Z\xc3\xbcrich|red|0.0|[-8.5,47.5];12|red|0.0|[-8.5,47.5]");
    db_close(db);
  }
}
