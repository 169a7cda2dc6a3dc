/* redblue_paths. The geometries are read back here, byte by byte, with no code of the extension. */
#include "db.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { SRS_AT = 4, TYPE_AT = 9, COUNT_AT = 13, VERTICES_AT = 17, LINE_WITH_Z = 1002 };

static uint64_t little_endian(const unsigned char *bytes, int size) {
  uint64_t bits = 0;
  for (int i = size - 1; i >= 0; i--) {
    bits = bits << 8 | bytes[i];
  }
  return bits;
}

/* as_text(geom): "SRS [[x,y],[x,y]]", so that SQL can take it apart. */
static void as_text(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  const unsigned char *blob = sqlite3_value_blob(values[0]);
  if (!blob) {
    return;
  }
  uint64_t type = little_endian(blob + TYPE_AT, 4);
  uint64_t dims = type == LINE_WITH_Z ? 3 : 2;
  uint64_t numbers = dims * little_endian(blob + COUNT_AT, 4);
  CHECK(memcmp(blob, "GP\0\1", 4) == 0 && (type == 2 || type == LINE_WITH_Z));
  REQUIRE((uint64_t)sqlite3_value_bytes(values[0]) == VERTICES_AT + 8 * numbers);
  sqlite3_str *text = sqlite3_str_new(NULL);
  sqlite3_str_appendf(text, "%d [[", (int32_t)little_endian(blob + SRS_AT, 4));
  for (uint64_t i = 0; i < numbers; i++) {
    uint64_t bits = little_endian(blob + VERTICES_AT + 8 * i, 8);
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    const char *before = i % dims ? "," : "],[";
    sqlite3_str_appendf(text, "%s%.12g", i > 0 ? before : "", number);
  }
  sqlite3_str_appendall(text, "]]");
  sqlite3_result_text(context, sqlite3_str_finish(text), -1, sqlite3_free);
}

static sqlite3 *open_with_reader(const char *setup) {
  sqlite3 *db = db_open(setup);
  sqlite3_create_function(db, "as_text", 1, SQLITE_UTF8, NULL, as_text, NULL, NULL);
  return db;
}

#define SYSTEMS                                                                                    \
  "CREATE TABLE gpkg_spatial_ref_sys(srs_id, organization, organization_coordsys_id, definition);" \
  "INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', 25832, 'LOCAL_CS[\"m\",UNIT[\"m\",1]]'),"   \
  " (8, 'EPSG', 2263, 'LOCAL_CS[\"ft\",UNIT[\"ft\",0.3048]]');"

TEST(without_lines_a_path_is_straight) {
  const db_case cases[] = {
      {"'SELECT 3 x, 4 y', 'SELECT 0 x, 0 y'", "5.0|NULL|NULL|-1 [[0,0],[3,4]]"},
      {"'SELECT 3 x, 4 y', 'SELECT 3 x, 4 y'", "0.0|NULL|NULL|-1 [[3,4],[3,4]]"},
      {"'SELECT 4 northing, 3 easting', 'SELECT 0 northing, 0 easting'",
       "5.0|NULL|NULL|-1 [[0,0],[3,4]]"},
      {"'SELECT 3', 'SELECT 1'", "2.0|NULL|NULL|-1 [[1,0],[3,0]]"},
      {"'SELECT 1, 2, 2', 'SELECT 0, 0, 0'", "3.0|NULL|NULL|-1 [[0,0,0],[1,2,2]]"},
      {"'SELECT 1, 1, 1, 1', 'SELECT 0, 0, 0, 0'", "2.0|NULL|NULL|NULL"},
      {"'SELECT 1 lat, 5 lon', 'SELECT 0 lat, 5 lon'", "111195.1|m|NULL|4326 [[5,0],[5,1]]"},
      {"'SELECT 1 lat, 5 lon', 'SELECT 0 lat, 5 lon', 'mi'", "69.1|mi|NULL|4326 [[5,0],[5,1]]"},
      {"'SELECT ''SRID=3857;POINT(0 0)''', 'SELECT 1 lat, 0 lon', 'km'",
       "111.2|km|NULL|4326 [[0,1],[0,0]]"},
      {"'SELECT redblue_point(3, 4, 7)', 'SELECT 0 x, 0 y'", "5.0|m|NULL|7 [[0,0],[3,4]]"},
      {"'SELECT redblue_point(3, 4, 8)', 'SELECT 0 x, 0 y'", "5.0|NULL|NULL|8 [[0,0],[3,4]]"},
      {"'SELECT 1 id, 3 x, 4 y', 'SELECT 2 id, 0 x, 0 y', NULL, NULL, NULL,"
       " 'SELECT 2 site_id, 1 point_id, 9 cost'",
       "9.0|NULL|NULL|-1 [[0,0],[3,4]]"},
      {"'SELECT 1 node', 'SELECT 2 node', NULL, NULL,"
       " 'SELECT 2 source, 1 target, 9 cost, 9 reverse_cost'",
       "9.0|NULL|NULL|NULL"},
      {"'SELECT 1, 2 WHERE 0', 'SELECT 1, 2'", ""},
      {"'SELECT 1, 2', 'SELECT 1, 2 WHERE 0'", "error: redblue_paths: centers has no rows"}};
  sqlite3 *db = open_with_reader(SYSTEMS);
  CHECK_CASES(db,
              "SELECT round(distance, 1), distance_unit, off_road, as_text(geom)"
              " FROM redblue_paths(%s)",
              cases);
  db_close(db);
}

#define BEND "'SRID=7;LINESTRING(0 0,300 0,300 400)'"

TEST(along_lines_a_path_follows_every_bend) {
  const db_case cases[] = {
      {BEND, "620.0|m|30.0|7 [[10,-40],[10,0],[300,0],[300,260],[330,260]]"},
      {BEND ", 35 max_access_m", "NULL|m|30.0|NULL"},
      {BEND ", 5 max_access_m", "NULL|m|NULL|NULL"},
      {BEND " UNION ALL SELECT 'SRID=7;LINESTRING(50 0,50 10,300 10)'",
       "620.0|m|30.0|7 [[10,-40],[10,0],[50,0],[300,0],[300,10],[300,260],[330,260]]"},
      {BEND " UNION ALL SELECT 'SRID=7;LINESTRING(60 0,300 100)'",
       "540.0|m|30.0|7 [[10,-40],[10,0],[60,0],[300,100],[300,260],[330,260]]"}};
  sqlite3 *db = open_with_reader(SYSTEMS);
  CHECK_CASES(db,
              "SELECT round(distance, 1), distance_unit, off_road, as_text(geom)"
              " FROM redblue_paths('SELECT redblue_point(330, 260, 7)', 'SELECT 10 x, -40 y')"
              " WHERE road_graph = 'SELECT %q'",
              cases);
  CHECK_ROWS(db,
             "SELECT distance_unit, off_road FROM redblue_paths('SELECT 330 x, 260 y',"
             " 'SELECT 10 x, -40 y') WHERE road_graph = 'SELECT ''SRID=7;LINESTRING(0 0,300 0,300"
             " 400)'', 50 kmh'",
             "min|30.0");
  db_close(db);
}

/* Streets of three vertices that cross anywhere, a fifth of them one way, and a plan that sends
 * every seventh point to each center, but none to the last. */
#define TOWN                                                                                       \
  DB_SPOTS(400)                                                                                    \
  "CREATE TABLE streets AS SELECT printf('LINESTRING(%f %f,%f %f,%f %f)', a.x, a.y, b.x, a.y + 3," \
  " b.x, b.y) geom, a.id % 5 = 0 oneway, 0 road_level FROM spots a JOIN spots b"                   \
  " ON b.id = a.id + 200 WHERE a.id % 4 = 1;"                                                      \
  "CREATE TABLE listed AS SELECT *, (SELECT json_group_array(id) FROM spots"                       \
  " WHERE id % 7 = center_id) served_ids FROM hubs WHERE center_id <= 6;"                          \
  "CREATE TABLE questions(plan, roads);"                                                           \
  "INSERT INTO questions SELECT 'SELECT * FROM ' || a.column1, b.column1"                          \
  " FROM (VALUES ('hubs'), ('listed')) a, (VALUES (NULL), ('SELECT * FROM streets')) b"

static double length_of_path(sqlite3_stmt *row, int column) {
  const unsigned char *blob = sqlite3_column_blob(row, column);
  double length = 0;
  for (uint64_t i = 1; i < little_endian(blob + COUNT_AT, 4); i++) {
    double ends[4];
    for (uint64_t j = 0; j < 4; j++) {
      uint64_t bits = little_endian(blob + VERTICES_AT + 16 * (i - 1) + 8 * j, 8);
      memcpy(&ends[j], &bits, sizeof bits);
    }
    length += hypot(ends[2] - ends[0], ends[3] - ends[1]);
  }
  return length;
}

TEST(a_path_is_as_long_as_its_distance) {
  sqlite3 *db = db_open(TOWN);
  sqlite3_stmt *row = NULL;
  REQUIRE(sqlite3_prepare_v2(db,
                             "SELECT distance, geom FROM questions CROSS JOIN redblue_paths("
                             "'SELECT * FROM spots', plan) WHERE road_graph = roads",
                             -1, &row, NULL) == SQLITE_OK);
  int served = 0;
  while (sqlite3_step(row) == SQLITE_ROW) {
    bool has_path = sqlite3_column_type(row, 1) != SQLITE_NULL;
    CHECK(has_path == (sqlite3_column_type(row, 0) != SQLITE_NULL));
    CHECK(!has_path || fabs(length_of_path(row, 1) - sqlite3_column_double(row, 0)) < 1e-6);
    served += has_path;
  }
  CHECK(sqlite3_finalize(row) == SQLITE_OK && served > 1400 && served < 1600);
  db_close(db);
}

/* Whether `geom` is read or not, which decides how the rows are found. */
TEST(the_rows_are_those_of_redblue_assign) {
  const db_case cases[] = {{"1", "1600|1600"}, {"p.geom IS NOT 0", "1600|1600"}};
  sqlite3 *db = db_open(TOWN);
  CHECK_CASES(db,
              "SELECT count(*), sum(a.center_id IS p.center_id AND a.color IS p.color"
              " AND a.distance IS p.distance AND %s) FROM questions q"
              " CROSS JOIN redblue_assign('SELECT * FROM spots', plan) a"
              " CROSS JOIN redblue_paths('SELECT * FROM spots', plan) p USING (point_id)"
              " WHERE a.road_graph = roads AND p.road_graph = roads",
              cases);
  db_close(db);
}

TEST(the_memory_does_not_grow_with_the_paths_read) {
  sqlite3 *db = db_open(TOWN);
  sqlite3_stmt *row = NULL;
  REQUIRE(sqlite3_prepare_v2(db,
                             "SELECT geom FROM redblue_paths('SELECT * FROM spots', 'SELECT * FROM"
                             " listed') WHERE road_graph = 'SELECT * FROM streets'",
                             -1, &row, NULL) == SQLITE_OK);
  CHECK(sqlite3_step(row) == SQLITE_ROW);
  sqlite3_int64 at_first = sqlite3_memory_used();
  sqlite3_int64 bytes = 0;
  sqlite3_int64 most = 0;
  while (sqlite3_step(row) == SQLITE_ROW) {
    bytes += sqlite3_column_bytes(row, 0);
    most = sqlite3_memory_used() > most ? sqlite3_memory_used() : most;
  }
  CHECK(sqlite3_finalize(row) == SQLITE_OK && most - at_first < bytes / 20);
  db_close(db);
}
