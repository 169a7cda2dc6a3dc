/* Columns of geometries. tests/sql/files_shell_test.c has those that GDAL wrote. */
#include "db.h"

#include <math.h>
#include <string.h>

/* The doubles 2, 3 and 9, little-endian and big-endian. */
#define LITTLE_XY "00000000000000400000000000000840"
#define BIG_XY "40000000000000004008000000000000"
#define BIG_NINE "4022000000000000"
#define NAN_XY "000000000000F87F000000000000F87F"

#define DEGREES "[2.0,3.0]|3.0"
#define PLANAR "[2.0,3.0]|NULL"
#define MALFORMED "error: cut short or malformed"
#define POSITION_OF(select) "SELECT coords, lat FROM redblue_approx('SELECT " select "', 1, 0, 0"

static const char *const big_endian_points[] = {
    "0000000001" BIG_XY,
    "00000003E9" BIG_XY BIG_NINE,
    "00E0000001000010E6" BIG_XY BIG_NINE BIG_NINE,
    "0000000004000000010101000000" LITTLE_XY,
    "47500000000010E60101000000" LITTLE_XY,
    "47500008000010E6" BIG_XY BIG_XY BIG_XY BIG_XY "0000000001" BIG_XY,
    "0000000010E6" BIG_XY BIG_XY "7C00000001" BIG_XY "FE",
    "0000000010E6" BIG_XY BIG_XY "7C000003EC0000000169000003E9" BIG_XY BIG_NINE "FE",
    "0080000010E601" BIG_XY "FE",
    "0080000010E604" BIG_XY BIG_NINE BIG_NINE "FE"};

TEST(big_endian_points_read_whole_and_never_in_part) {
  sqlite3 *db = db_open("");
  for (size_t i = 0; i < sizeof big_endian_points / sizeof *big_endian_points; i++) {
    const char *hex = big_endian_points[i];
    db_case whole[] = {{hex, DEGREES}};
    db_case longer[] = {{hex, "error: geom is a blob"}};
    CHECK_CASES(db, POSITION_OF("9 pop, x''%s''") ", 'm')", whole);
    CHECK_CASES(db, POSITION_OF("''\\x%s''") ", 'm')", whole);
    CHECK_CASES(db, POSITION_OF("x''%s00'' geom") ", 'm')", longer);
    for (int size = 0; size < (int)strlen(hex); size += 2) {
      char *sql = sqlite3_mprintf(POSITION_OF("x''%.*s'' geom") ", 'm')", size, hex);
      CHECK_ROWS(db, sql, "error: points row 1: geom is a blob");
      sqlite3_free(sql);
    }
  }
  db_close(db);
}

TEST(binary_shapes_that_are_not_points_are_named) {
  const db_case cases[] = {
      {"010200000002000000" LITTLE_XY LITTLE_XY,
       "error: a LINESTRING, not a point or a polygon: use its centroid"},
      {"010200000000000000", "error: an empty geometry"},
      {"47500001E6100000010600000000000000", "error: an empty geometry"},
      {"0000000010E6" BIG_XY BIG_XY "7C000F424300000000FE", "error: an empty geometry"},
      {"0000000010E6" BIG_XY BIG_XY "7C0000000300000001FE", MALFORMED},
      {"0000000010E6" BIG_XY BIG_XY "7C0000000700000000FE",
       "error: a GEOMETRYCOLLECTION, not a point"},
      {"000000001000000000", "error: a TIN, not a point"},
      {"0104000000020000000101000000" LITTLE_XY "0101000000" LITTLE_XY,
       "error: MULTIPOINT of several"},
      {"010400000000000000", "error: an empty geometry"},
      {"47500011E61000000101000000" NAN_XY, "error: an empty geometry"},
      {"0104000000FFFFFFFF0101000000" LITTLE_XY, MALFORMED},
      {"0104000000010000000102000000" LITTLE_XY, MALFORMED},
      {"4750000FE61000000101000000" LITTLE_XY, MALFORMED},
      {"47500001E61000000101000000000000000000F07F0000000000000000", "error: outside -180 to 360"},
      {"89504E47", "error: not a geometry"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, POSITION_OF("x''%s'' geom") ")", cases);
  db_close(db);
}

TEST(geometries_as_text) {
  const db_case cases[] = {
      {"POINT(2 3)", DEGREES},
      {" point ( +2.0  3e0 ) ", DEGREES},
      {"Point ZM (2 3 4 5)", DEGREES},
      {"PointZ(2 3 nan)", DEGREES},
      {"MULTIPOINT ((2 3))", DEGREES},
      {"{\"coordinates\": [2, 3, 9], \"bbox\": [[\"]\\\"\"]], \"type\": \"Point\"}", DEGREES},
      {"{\"type\":\"Feature\",\"properties\":{\"type\":\"Polygon\",\"coordinates\":[8,8]},"
       "\"geometry\":{\"type\":\"MultiPoint\",\"coordinates\":[[2,3]]}}",
       DEGREES},
      {"POINT (2,5 3,5)", MALFORMED},
      {"POINT (2)", MALFORMED},
      {"POINT (2-3)", MALFORMED},
      {"POINT (2 3", MALFORMED},
      {"POINT (2 3) 4", MALFORMED},
      {"POINT (1 2 3 4 5)", MALFORMED},
      {"{\"type\":\"Point\",\"coordinates\":[2]}", MALFORMED},
      {"{\"type\":\"Point\",\"coordinates\":[2,3],\"coordinates\":[4,5]}", MALFORMED},
      {"POINT EMPTY", "error: an empty geometry"},
      {"{\"type\":\"Feature\",\"geometry\":null}", "error: an empty geometry"},
      {"MULTIPOINT (2 3, 4 5)", "error: a MULTIPOINT of several"},
      {"{\"type\":\"MultiPoint\",\"coordinates\":[[2,3],[4,5]]}", "error: a MULTIPOINT of several"},
      {"CURVEPOLYGON Z ((0 0 0))", "error: a CURVEPOLYGON, not a point"},
      {"{\"type\":\"LineString\",\"coordinates\":[[2,3],[4,5]]}", "error: ST_Centroid(place)"},
      {"{\"type\":\"FeatureCollection\",\"features\":[]}", "error: json_each"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, POSITION_OF("?1 place") ", 'km', json_array(%Q))", cases);
  db_close(db);
}

#define ROWS_OF                                                                                    \
  "SELECT coords, lat FROM redblue_approx('SELECT value g FROM json_each(?1)', 1, 0, 0)"           \
  " WHERE sites = 'SELECT value g FROM json_each(?1) LIMIT 1' AND params = "                       \
  "json_array(json_array(%s))"

TEST(the_srid_or_the_values_or_the_unit_decide_the_kind) {
  const db_case without_unit[] = {
      {"'SRID=4326;POINT(2 3)'", DEGREES},
      {"'srid=4269; POINT(2 3)'", DEGREES},
      {"'SRID=4258;POINT(2 3)'", DEGREES},
      {"'{\"type\":\"Point\",\"coordinates\":[2,3]}'", DEGREES},
      {"'SRID=0;POINT(2 3)'", PLANAR},
      {"'SRID=0;SRID=4326;POINT(2 3)'", PLANAR},
      {"'SRID=0;0101000000" LITTLE_XY "'", PLANAR},
      {"'47500001FFFFFFFF0101000000" LITTLE_XY "'", PLANAR},
      {"'POINT(2 3)', 'POINT(4 5)', 'POINT(0 91)'", PLANAR},
      {"'SRID=27700;POINT(2 3)', 'SRID=27700;POINT(530000 180000)'", PLANAR},
      {"'{\"type\":\"Point\",\"coordinates\":[530000,3],\"crs\":{\"type\":\"name\",\"properties\":"
       "{\"name\":\"urn:ogc:def:crs:EPSG::27700\"}}}'",
       "[530000.0,3.0]|NULL"},
      {"'POINT(2 3)'", "error: give a unit ('m', 'km' or 'mi'); for planar select 'SRID=0;' || g"},
      {"'47500001000000000101000000" LITTLE_XY "'", "error: with no SRID"},
      {"'SRID=100000;POINT(2 3)'", "error: with SRID 100000, which redblue does not know"},
      {"'SRID=4326;POINT(2 95)'", "error: its latitude of 95 is outside -90 to 90 (are latitude"},
      {"'SRID=4326;POINT(2 3)', 'SRID=4269;POINT(2 3)'",
       "error: with SRID 4269, but the rows before it have SRID 4326"},
      {"'SRID=4326;POINT(2 3)', 'POINT(2 3)'", "error: mixed SRIDs"}};
  const db_case with_unit[] = {
      {"'POINT(2 3)'", DEGREES},
      {"'SRID=100000;POINT(2 3)'", "error: for degrees select 'SRID=4326;' || g"},
      {"'SRID=0;POINT(2 3)'", "error: these are planar"},
      {"'POINT(530000 180000)'", "error: these are planar"},
      {"'POINT(2 3)', 'POINT(530000 0)'", "error: read as degrees"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, ROWS_OF, without_unit);
  CHECK_CASES(db, ROWS_OF " AND unit = 'km'", with_unit);
  db_close(db);
}

TEST(a_geometry_is_found_among_other_columns) {
#define PLACE "'SRID=4326;POINT(2 3)'"
  const db_case cases[] = {
      {"'Triangle (north)' name, 5 pop, " PLACE " place", DEGREES},
      {"NULL, NULL UNION ALL SELECT 5, " PLACE, DEGREES},
      {"2 x, 3 y, 'SRID=4326;POINT(8 9)' geom", PLANAR},
      {"2 size, '3' shape", PLANAR},
      {"'000000000100000000' serial", "[100000000.0]|NULL"},
      {"'010200000002000000" LITTLE_XY LITTLE_XY "' road", "error: a LINESTRING, not a point"},
      {PLACE " home, " PLACE " work", "error: both 'home' and 'work', so the geometry is unclear"},
      {"1 fid, 'A' name, NULL geom", "error: (to skip such rows, add WHERE geom <> '')"},
      {"'' lat, '' lon, " PLACE " geom", "error: 'geom' has a point"},
      {"x'0101000000" LITTLE_XY "' geom", "error: select 'SRID=0;' || hex(geom)"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, POSITION_OF("%q") ")", cases);
  db_close(db);
}

TEST(geometries_in_two_queries_must_agree) {
#define NO_ROWS "'SELECT 1 fid, NULL geom, ''A'' name WHERE 0'"
  const db_case cases[] = {
      {"'SELECT 3 lat, 2 lon', 'SELECT ''POINT(2 3)'''", "0.0"},
      {"'SELECT 2 x, 7 y', 'SELECT ''POINT(2 3)'''", "4.0"},
      {"'SELECT ''SRID=3857;POINT(0 0)''', 'SELECT ''SRID=4326;POINT(0 0)'''", "0.0"},
      {"'SELECT 2 x, 3 y', 'SELECT ''SRID=4326;POINT(2 3)'''", "error: the points are planar"},
      {"'SELECT 3 lat, 2 lon', 'SELECT ''POINT(2000 3)'''", "error: the points are geographic"},
      {"'SELECT ''SRID=25832;POINT(5e5 6e6)''', 'SELECT ''SRID=25833;POINT(5e5 6e6)'''",
       "error: centers has SRID 25833, but the points have SRID 25832"},
      {NO_ROWS ", 'SELECT 3 lat, 2 lon', 'km'", ""},
      {NO_ROWS ", 'SELECT 2 x, 3 y, 3 lat, 2 lon'", ""},
      {NO_ROWS ", 'SELECT 2 x, 3 y, NULL lat, NULL lon'", ""}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT distance FROM redblue_assign(%s)", cases);
  CHECK_ROWS(
      db, "SELECT lat FROM redblue_approx('SELECT 3 lat, 2 lon', 1, 0, 0) WHERE fixed = " NO_ROWS,
      "3.0");
  db_close(db);
}

/* Fixed centers come back as they were read. The oracle is libm. */
TEST(web_mercator_becomes_degrees) {
  sqlite3 *db = db_open("CREATE TABLE t AS WITH RECURSIVE n(i) AS (VALUES (-300) UNION ALL SELECT"
                        " i + 1 FROM n WHERE i < 300) SELECT i * i * i * 9 AS y FROM n");
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db,
                     "SELECT site_id, lat, lon FROM redblue_approx('SELECT 0 lat, 0 lon', 0, 0, 0)"
                     " WHERE fixed = 'SELECT y AS id, printf(''SRID=3857;POINT(%d %d)'', y / 18, y)"
                     " FROM t'",
                     -1, &query, NULL);
  const double per_radian = 180 / acos(-1);
  int rows = 0;
  for (; sqlite3_step(query) == SQLITE_ROW; rows++) {
    double y = sqlite3_column_double(query, 0);
    CHECK_NEAR(sqlite3_column_double(query, 1), atan(sinh(y / 6378137)) * per_radian, 4e-15);
    CHECK_NEAR(sqlite3_column_double(query, 2), trunc(y / 18) / 6378137 * per_radian, 1e-15);
  }
  CHECK(rows == 601);
  sqlite3_finalize(query);
  /* To the last bit, so that a CPU which differs fails. */
  const db_case cases[] = {{"1113194.9079327357 8399737.889818361", "[10.0,60.00000000000003]"},
                           {"-20037508.343 1e300", "[-180.0,90.0]"},
                           {"0 1e999", "error: outside -90 to 90"}};
  CHECK_CASES(db,
              "SELECT coords FROM redblue_approx('SELECT 0 lat, 0 lon', 0, 0, 0)"
              " WHERE fixed = 'SELECT ''SRID=900913;POINT(%s)'''",
              cases);
  db_close(db);
}
