/* Where the lines of road_graph meet, and which of them a place may join. */
#include "db.h"

/* A case is the point, the center and the layer's rows: a line, and the three optional columns. */
#define TRIP(system, axes)                                                                         \
  "WITH asked(point, center, lines) AS (SELECT %s) SELECT round(distance, 2) FROM asked CROSS "    \
  "JOIN"                                                                                           \
  " redblue_assign('WITH p(" axes ") AS (SELECT ' || point || ') SELECT * FROM p',"                \
  " 'WITH p(" axes ") AS (SELECT ' || center || ') SELECT * FROM p') WHERE road_graph ="           \
  " 'SELECT ''SRID=" system                                                                        \
  ";LINESTRING('' || (value ->> 0) || '')'' geom, value ->> 1 max_gap_m,"                          \
  " value ->> 2 road_level, value ->> 3 max_access_m FROM json_each(''[' || lines || ']'')'"

#define LINE(vertices, rules) "[\"" vertices "\"" rules "]"
#define CASE(point, center, one, other) "'" point "', '" center "', '" one "," other "'"

#define LOOP LINE("0 0,1000 0,1000 1000,0 1000,0 0", "")
#define SIDE_STREET(end, rules)                                                                    \
  CASE("500, 100", "600, 0", LOOP, LINE("0 1000,500 500,500 " end, rules))

TEST(a_loose_end_joins_the_line_that_it_touches) {
#define CUT_ROAD LINE("0 0,1000 0", "") "," LINE("1000.000000001 0,2000 0", "")
#define NOOSE LINE("0 0,1000 0,1000 500,500 500,500 0", "")
  const db_case cases[] = {
      {SIDE_STREET("0", ""), "200.0"},
      {SIDE_STREET("0", ",0"), "2707.11"},
      {SIDE_STREET("0.04", ""), "200.0"},
      {SIDE_STREET("0.06", ""), "2707.11"},
      {SIDE_STREET("-0.04", ""), "200.08"},
      {SIDE_STREET("7", ",8"), "200.0"},
      {CASE("2000, 0", "0, 0", CUT_ROAD, LINE("2000 0,2000 9000,0 9000,0 0", "")), "2000.0"},
      {CASE("500, 100", "0, 0", NOOSE, NOOSE), "600.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, TRIP("32633", "x, y"), cases);
  db_close(db);
}

TEST(with_no_unit_the_gap_is_a_millionth_of_the_diagonal) {
  const db_case cases[] = {{SIDE_STREET("0.0014", ""), "200.0"},
                           {SIDE_STREET("0.0015", ""), "2707.11"},
                           {SIDE_STREET("7", ",8"), "200.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, TRIP("0", "x, y"), cases);
  db_close(db);
}

/* Halfway, the main road's great arc is 27 m north of its line on the map. */
TEST(in_degrees_an_end_may_touch_the_line_on_the_map_or_the_great_arc) {
#define COAST(from, to, rules)                                                                     \
  CASE("10.25, " from, "10, 58", LINE("10 58,10.5 58", rules),                                     \
       LINE("10.25 " from ",10.25 " to, rules))
  const db_case cases[] = {{COAST("57.9", "58", ""), "25850.6"},
                           {COAST("58.1", "58", ",null,0"), "25850.6"},
                           {COAST("57.9", "58.0002451", ""), "25877.83"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, TRIP("4326", "lon, lat"), cases);
  db_close(db);
}

TEST(levels_tell_junctions_from_bridges) {
#define STREETS(one, other) CASE("500, 600", "400, 500", LOOP "," one, other)
#define CROSS(middle, east, north)                                                                 \
  STREETS(LINE("0 500," middle "1000 500", ",null," east),                                         \
          LINE("500 0," middle "500 1000", ",null," north))
  const db_case cases[] = {
      {CROSS("", "0", "0"), "200.0"},
      {CROSS("", "0", "1"), "1800.0"},
      {CROSS("", "null", "null"), "1800.0"},
      {CROSS("", "0", "null"), "1800.0"},
      {CROSS("500 500,", "0", "0"), "200.0"},
      {CROSS("500 500,", "0", "-1"), "1800.0"},
      {CROSS("500 500,", "0", "null"), "200.0"},
      {STREETS(LINE("0 500,500 500,1000 500", ",0,0"), LINE("500 500,500 1000", ",0,1")), "200.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, TRIP("32633", "x, y"), cases);
  db_close(db);
}

TEST(a_layer_that_could_mean_bridges_or_crossings_is_refused) {
#define WINDOW(lines) "(0 0,0 1000,1000 1000,1000 0,0 0)," lines
  const db_case cases[] = {
      {WINDOW("(0 500,1000 500),(500 0,500 1000)"),
       "error: 4 of its 5 junctions are loose ends on a line, and lines cross with no vertex at 1 "
       "place, "
       "such as (500 500). Select 0 AS road_level if they meet there, or NULL AS road_level"},
      {WINDOW("(0 500,1000 500),(500 500,500 1000)"), "200.0"},
      {WINDOW("(0 500,1000 500),(500 499.97,500 1000)"), "200.06"},
      {"(0 0,0 500,0 1000,500 1000,1000 1000,1000 500,1000 0,500 0,0 0),(0 500,1000 500),(500 "
       "0,500 1000)",
       "1800.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db,
      "SELECT round(distance, 2) FROM redblue_assign('SELECT 500 x, 600 y', 'SELECT 400 x, 500 y')"
      " WHERE road_graph = 'SELECT ''SRID=32633;MULTILINESTRING(%s)'''",
      cases);
  db_close(db);
}

TEST(a_place_joins_only_a_line_that_allows_it) {
#define ABOVE(point, street, tunnel)                                                               \
  CASE(point, "0, 0", LINE("0 0,0 100,1000 100", ",null,null," street),                            \
       LINE("0 0,-5000 0,-5000 140,6000 140", ",null,null," tunnel))
  const db_case cases[] = {
      {ABOVE("900, 130", "null", "null"), "11050.0"}, {ABOVE("900, 130", "null", "0"), "1030.0"},
      {ABOVE("900, 140", "null", "0"), "1040.0"},     {ABOVE("900, 130", "null", "9"), "1030.0"},
      {ABOVE("900, 130", "null", "10"), "11050.0"},   {ABOVE("900, 130", "29", "0"), "NULL"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, TRIP("32633", "x, y"), cases);
  db_close(db);
}

TEST(no_center_stands_where_nothing_can_join) {
  const db_case cases[] = {{"NULL", "[500.0,0.0]"}, {"0", "[100.0,0.0]"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db,
      "SELECT coords FROM redblue_approx('SELECT 0 x, 0 y UNION SELECT 950, 0', 1, 0, 0)"
      " WHERE road_graph = 'SELECT ''SRID=0;MULTILINESTRING((0 0,100 0),(900 0,1000 0))'',"
      " NULL max_access_m UNION ALL SELECT ''SRID=0;MULTILINESTRING((100 0,500 0),(500 0,900 0))'',"
      " %s'",
      cases);
  CHECK_ROWS(db,
             "SELECT * FROM redblue_approx('SELECT 0 x, 0 y', 1, 0, 0)"
             " WHERE road_graph = 'SELECT ''SRID=0;LINESTRING(0 0,100 0)'', 0 max_access_m'",
             "error: no junction where a center may stand");
  db_close(db);
}

TEST(a_far_off_piece_is_a_network_of_its_own) {
#define OFFSHORE(point, center, island) CASE(point, center, LINE("0 0,90000 0", ""), island)
#define WITH_A_STRAY LINE("0 5000,300 5000", "") "," LINE("280 5040,300 5040", "")
  const db_case cases[] = {{OFFSHORE("300, 2100", "0, 0", LINE("0 2100,300 2100", "")), "NULL"},
                           {OFFSHORE("300, 2100", "0, 2100", LINE("0 2100,300 2100", "")), "300.0"},
                           {OFFSHORE("300, 1900", "0, 0", LINE("0 1900,300 1900", "")), "2200.0"},
                           {OFFSHORE("300, 5040", "0, 5000", WITH_A_STRAY), "340.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, TRIP("32633", "x, y"), cases);
  db_close(db);
}
