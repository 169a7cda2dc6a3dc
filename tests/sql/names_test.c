/* Columns under the names that real tables give them. */
#include "db.h"

#include <string.h>

#define POSITION_OF(select) "SELECT coords, lat FROM redblue_approx('SELECT " select "', 1, 0, 0)"

TEST(degrees_go_by_any_pair_of_like_names) {
  const char *pairs[][2] = {{"stop_lat", "stop_lon"},
                            {"decimalLatitude", "decimalLongitude"},
                            {"INTPTLAT", "INTPTLONG"},
                            {"Latitude (deg)", "Longitude (deg)"},
                            {"Lat.", "Long."},
                            {"latitud", "longitud"},
                            {"GPSLatitude", "GPSLongitude"},
                            {"lat1", "lng1"},
                            {"LAT_WGS84", "LONG_WGS84"},
                            {"LATDD", "LONDD"},
                            {"LATGPS", "LONGPS"},
                            {"slat", "slon"},
                            {"nlat", "elon"},
                            {"sd_lat", "sd_lon"},
                            {"Latitude (degrees)", "Longitude"},
                            {"YLAT", "XLONG"},
                            {"Y_LAT", "X_LON"},
                            {"lat_n", "lon_e"},
                            {"Latitude [°N]", "Longitude [°E]"},
                            {"Latitude (degrees north)", "Longitude (degrees east)"},
                            {"location.lat", "location.lng"},
                            {"population_lat", "population_lon"},
                            {"colonyLat", "colonyLon"},
                            {"flat_lat", "flat_lon"},
                            {"latest_lat", "LATEST_LONGITUDE"},
                            {"Site Lat", "site_long"},
                            {"lat", "Long."},
                            {"Breitengrad", "LÄNGENGRAD"},
                            {"geo_breite", "geo_laenge"},
                            {"Latitudine", "Longitudine"},
                            {"Широта", "ДОЛГОТА"},
                            {"纬度", "经度"},
                            {"中心緯度", "中心経度"},
                            {"Lattitude", "Longtitude"}};
  sqlite3 *db = db_open("");
  for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
    char *sql = sqlite3_mprintf(POSITION_OF("5 size, 60 \"%q\", ''A'' name, 10 \"%q\""),
                                pairs[i][0], pairs[i][1]);
    CHECK_ROWS(db, sql, "[10.0,60.0]|60.0");
    sqlite3_free(sql);
  }
  CHECK_ROWS(db,
             "SELECT round(radius) FROM redblue_approx('SELECT 60 stop_lat, 10 stop_lon"
             " UNION ALL SELECT 60, 12', 1, 0, 0)",
             "55595.0");
  db_close(db);
}

TEST(expressions_keep_their_degrees_unless_they_convert_them) {
  const char *degrees = "[10.0,60.0]|60.0";
  const db_case cases[] = {{"avg(lat), avg(lon)", degrees},
                           {"round(lon, 3), round(lat, 4)", degrees},
                           {"CAST(lat AS REAL), CAST(lon AS REAL)", degrees},
                           {"(min(lat) + max(lat)) / 2, (min(lon) + max(lon)) / 2", degrees},
                           {"avg(m.lat), avg(m.lon)", degrees},
                           {"lat * 1.0, lon * 1.0", degrees},
                           {"round(lat * 10) / 10, round(lon * 10) / 10", degrees},
                           {"replace(lat, ',', '.'), replace(lon, ',', '.')", degrees},
                           {"lon * 55, lat * 111", "[550.0,6660.0]|NULL"},
                           {"2 * lon, 2 * lat", "[20.0,120.0]|NULL"},
                           {"min(lat), max(lon)", "error: 'min(lat)' and 'max(lon)', whose names"},
                           {"lat, lon + 0", degrees},
                           {"lat, abs(lon)", "error: has 'lat' but no longitude"}};
  sqlite3 *db = db_open("CREATE TABLE m AS SELECT 60 lat, 10 lon");
  CHECK_CASES(db, POSITION_OF("%q FROM m"), cases);
  db_close(db);
}

TEST(other_names_are_not_degrees_and_rivals_are_refused) {
  const char *planar = "[1.0,2.0]|NULL";
  const db_case cases[] = {
      {"1 latency, 2 longevity", planar},
      {"1 flat, 2 flon", planar},
      {"1 plate, 2 colony", planar},
      {"1 latest, 2 longest", planar},
      {"1 lat_km, 2 lon_km", planar},
      {"1 lat_rad, 2 lon_rad", planar},
      {"1 stop_lat, 2 size", planar},
      {"1 x, 2 y, 3 lat_error, 4 lon_error", planar},
      {"9 x, 9 y, 1 stop_lat, 2 stop_lon", "[2.0,1.0]|1.0"},
      {"3 a_lat, 4 a_lon, 1 lat, 2 lon, 5 b_lat, 6 b_lon", "[2.0,1.0]|1.0"},
      {"3 a_lat, 4 a_lon, 1 latitud, 2 longitud", "[2.0,1.0]|1.0"},
      {"1 from_lat, 2 to_lat, 3 from_lon, 4 to_lon",
       "error: both 'from_lat', 'from_lon' and 'to_lat', 'to_lon', so the position is unclear"},
      {"1 lat1, 2 lon1, 3 lat2, 4 lon2", "error: both 'lat1', 'lon1' and 'lat2', 'lon2'"},
      {"1 lat_d, 2 lat_m, 3 lon_d, 4 lon_m", "error: both 'lat_d', 'lon_d' and 'lat_m', 'lon_m'"},
      {"1 lat, 2 a_lat, 3 a_lon", "error: both 'lat' and 'a_lat'"},
      {"1 from_lat, 2 to_lon", "error: select them AS lat and AS lon"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, POSITION_OF("%q"), cases);
  db_close(db);
}

TEST(beside_easting_and_northing_only_a_height_counts) {
  const db_case cases[] = {
      {"7 site_no, 1 easting, 2 northing, 50000 population, 'B' alt_name", "[1.0,2.0]|NULL"},
      {"2 northing, 1 easting", "[2.0,1.0]|NULL"},
      {"1 UTM_Easting, 2 UTM_Northing, 33 zone, 4 height_error", "[1.0,2.0]|NULL"},
      {"1 \"Easting (m)\", 2 Northing, 9 pop", "[1.0,2.0]|NULL"},
      {"1 Rechtswert, 2 Hochwert, 9 pop", "[1.0,2.0]|NULL"},
      {"1 easting, 2 northing, 9 pop, 3 \"Elevation (m)\"", "[1.0,2.0,3.0]|NULL"},
      {"3 z_m, 1 easting, 2 northing", "[3.0,1.0,2.0]|NULL"},
      {"1 easting, 2 northing, 3 height, 4 depth", "error: so the height is unclear"},
      {"1 easting1, 2 northing1, 3 easting2, 4 northing2", "error: select one pair AS x and y"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, POSITION_OF("%q"), cases);
  CHECK_ROWS(db,
             "SELECT radius FROM redblue_approx('SELECT 1 site_no, 0 easting, 0 northing,"
             " 50000 population UNION ALL SELECT 2, 1000, 0, 300', 1, 0, 0)",
             "500.0");
  db_close(db);
}

TEST(the_same_names_in_another_order_are_matched) {
  const db_case cases[] = {
      {"'SELECT 3 easting, 7 northing', 'SELECT 7 northing, 3 easting, ''red'' color'", "0.0"},
      {"'SELECT 3 easting, 7 northing', 'SELECT 7 os_northing, 3 os_easting'", "0.0"},
      {"'SELECT 3 x, 7 y', 'SELECT 7 northing, 3 easting'", "0.0"},
      {"'SELECT 7 northing, 3 easting', 'SELECT ''POINT (3 7)'''", "0.0"},
      {"'SELECT ''SRID=0;POINT (3 7)''', 'SELECT 7 northing, 3 easting'", "0.0"},
      {"'SELECT 7 northing, 3 easting', 'SELECT 7 x, 3 y'", "0.0"},
      {"'SELECT 1 a, 2 b, 3 c', 'SELECT 3 C, 1 A, 2 B'", "0.0"},
      {"'SELECT 1 a, 2 b', 'SELECT 1 b, 2 c'", "0.0"},
      {"'SELECT 0, 0, 2, 2', 'SELECT 2, 2, 0, 0'", "4.0"},
      {"'VALUES (1, 2)', 'SELECT column2, column1 FROM (VALUES (2, 1))'", "0.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT distance FROM redblue_assign(%s)", cases);
  CHECK_ROWS(db,
             "SELECT coords, radius FROM redblue_approx('SELECT 1 a, 2 b', 1, 0, 0)"
             " WHERE sites = 'SELECT 2 b, 1 a'",
             "[1.0,2.0]|0.0");
  db_close(db);
}

TEST(the_ids_of_gis_files_are_ids_and_never_coordinates) {
  const db_case cases[] = {{"7 fid", "7|5.0"},
                           {"7 OGC_FID", "7|5.0"},
                           {"7 OBJECTID", "7|5.0"},
                           {"7 gid", "7|5.0"},
                           {"7 GEOID", "7|5.0"},
                           {"7 geonameid", "7|5.0"},
                           {"7 \"Customer ID\"", "7|5.0"},
                           {"7 gbifID", "7|5.0"},
                           {"7 \"Store Id.\"", "7|5.0"},
                           {"7 storeId", "7|5.0"},
                           {"7 \"store-id\"", "7|5.0"},
                           {"8 fid, 7 id, 9 zone_id", "7|5.0"},
                           {"8 fid, 7 shop_id", "7|5.0"},
                           {"9 placeID, 8 objectid, 7 fid", "7|5.0"},
                           {"7 aID, 8 bID", "1|5.0"},
                           {"7 grid", "error: the points have 3"},
                           {"7 VALID", "error: the points have 3"},
                           {"2 * id", "error: the points have 3"},
                           {"-id", "error: the points have 3"}};
  sqlite3 *db = db_open("CREATE TABLE t AS SELECT 1 id");
  CHECK_CASES(db,
              "SELECT point_id, distance FROM redblue_assign('SELECT %q, 3, 4 FROM t',"
              " 'SELECT 0, 0')",
              cases);
  CHECK_ROWS(db,
             "SELECT point_id FROM redblue_assign('SELECT 7 fid, 60 lat, 10 lon',"
             " 'SELECT 0 lat, 0 lon')",
             "7");
  db_close(db);
}

TEST(centers_need_no_color_where_it_does_not_matter) {
  const db_case cases[] = {{"1, 0", "red|10.0|NULL;red|0.0|NULL"},
                           {"0, 1", "blue|10.0|NULL;blue|0.0|NULL"},
                           {"0, 0", "red|0.0|NULL"},
                           {"1, 1", "error: fixed has no color column"}};
  sqlite3 *db = db_open("CREATE TABLE stores(store_id, name, x, y);"
                        "INSERT INTO stores VALUES (5, 'West', 0, 0), (6, 'East', 9, 0)");
  CHECK_CASES(db,
              "SELECT color, x, separation FROM redblue_approx('VALUES (0, 0), (10, 0)', %s, 50)"
              " WHERE fixed = 'SELECT * FROM stores LIMIT 1'",
              cases);
  CHECK_ROWS(db, "SELECT * FROM redblue_assign('VALUES (1, 0), (7, 0)', 'SELECT * FROM stores')",
             "1|5|NULL|1.0;2|6|NULL|2.0");
  CHECK_ROWS(db,
             "SELECT svg LIKE '%>2 centers for 1 point<%', svg LIKE '%>5: serves 1,%',"
             " svg LIKE '%red%' OR svg LIKE '%blue%' OR svg LIKE '%#c62817%'"
             " FROM redblue_svg('VALUES (1, 0)', 'SELECT * FROM stores')",
             "1|1|0");
  db_close(db);
}

TEST(a_plan_on_the_globe_is_refused_for_planar_points) {
  const char *refusal = "error: has lat and lon, but the points are planar";
  const db_case cases[] = {
      {"assign('SELECT 1, 2', 'SELECT * FROM plan')", refusal},
      {"assign('SELECT 1, 2', 'SELECT coords, lat || '''' lat, lon || '''' lon FROM plan')",
       refusal},
      {"approx('SELECT 1, 2', 1, 0, 0) WHERE fixed = 'SELECT * FROM plan'", refusal},
      {"assign('SELECT 1, 2', 'SELECT 500000 x, 6650000 y, 60 lat, 9 lon')", "1"},
      {"assign('SELECT 1 lat, 2 lon', 'SELECT * FROM redblue_approx(''SELECT 1, 2'', 1, 0, 0)')",
       "error: is this a plan for planar points?"}};
  sqlite3 *db = db_open("CREATE TABLE plan AS SELECT * FROM redblue_approx('SELECT 60 lat, 10 lon"
                        " UNION ALL SELECT 61, 12', 1, 0, 0)");
  CHECK_CASES(db, "SELECT count(*) FROM redblue_%s", cases);
  db_close(db);
}

TEST(blank_rows_alone_are_an_error_but_no_rows_are_not) {
  const db_case cases[] = {
      {"NULL lat, NULL lon UNION ALL SELECT '''', ''''", "error: every row is blank"},
      {"avg(1) lat, avg(2) lon WHERE 0", "0"},
      {"NULL lat, NULL lon WHERE 0", "0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT count(*) FROM redblue_approx('SELECT %s', 1, 0, 0)", cases);
  db_close(db);
}

TEST(only_a_whole_word_marks_a_row_of_totals) {
  const db_case cases[] = {{"Summit", "3"},
                           {"Totalen", "3"},
                           {"Sum:", "error: row of totals"},
                           {"SUMME", "error: row of totals"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT served FROM redblue_approx('SELECT ''A'' name, 1 x, 0 y UNION ALL VALUES "
              "(''B'', 2, 0), (''%s'', 3, 0)', 1, 0, 0)",
              cases);
  db_close(db);
}

TEST(a_blank_argument_is_the_default) {
  const db_case cases[] = {
      {"approx('VALUES (1), (3)', 1, 0, 0, '', '', ' ', '', '', '', '', '', '', '', '')", "2.0"},
      {"cover('VALUES (2)', 1, 0, 0, 1, '', '', '', '', '', '', '', '', '')", "2.0"},
      {"line('VALUES (1), (3)', 1, 0, 0, '', '') WHERE params = '' AND method = ''", "2.0"},
      {"approx('SELECT 2 lon, 3 lat', 1, 0, 0, '') WHERE unit = 'km'", "2.0"},
      {"cover('VALUES (1)', 1, 0, 0, '')", "error: max_reach is '', but it is required"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT round(x, 6) FROM redblue_%s", cases);
  db_close(db);
}

TEST(a_bad_argument_does_not_wait_for_the_points) {
#define COUNTED "'SELECT x lon, y lat FROM spots WHERE tick()'"
  const db_case cases[] = {
      {"line(" COUNTED ", 1, 1, 0, '[[0,0]]')", "error: line is"},
      {"line(" COUNTED ", 1, 1, 0, '[[1,1],[1,1]]')", "error: line needs two distinct"},
      {"line(" COUNTED ", 1, 1, 0)", "error: line is required"},
      {"approx(" COUNTED ", 1, 1, 0) WHERE sites = 'SELECT * FROM lots'", "error: no such table"},
      {"approx(" COUNTED ", 1, 1, 0) WHERE sites = 'SELECT 1 WHERE 0'", "error: sites has no rows"},
      {"approx(" COUNTED ", 1, 1, 0) WHERE fixed = 'SELECT 1 lat, 2 lon'", "error: no color"},
      {"assign(" COUNTED ", 'SELECT 1 lat, 2 lon UNION ALL SELECT 99, 0')", "error: centers row 2"},
      {"assign(" COUNTED ", 'SELECT 1 WHERE 0')", "error: centers has no rows"},
      {"svg(" COUNTED ", 'SELECT * FROM hubs')", "error: the points are geographic"}};
  sqlite3 *db = db_open(DB_SPOTS(500));
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    db_check_cases(db, "SELECT * FROM redblue_%s", &cases[i], 1, __FILE__, __LINE__);
    CHECK(db_ticks(db) < 100);
  }
  db_close(db);
}

TEST(a_huge_column_name_gives_a_short_message) {
  const char *selects[] = {"''a'' \"%.*c\"", "NULL \"%.*c\", 1", "1 \"%.*c\", 2 lat"};
  sqlite3 *db = db_open("");
  for (size_t i = 0; i < sizeof selects / sizeof *selects; i++) {
    char *sql = sqlite3_mprintf("SELECT * FROM redblue_approx('SELECT %z', 1, 0, 0)",
                                sqlite3_mprintf(selects[i], i == 0 ? 5000000 : 5000, 'n'));
    char *message = db_rows(db, sql);
    CHECK(strstr(message, "nnnn") && strlen(message) < 500);
    sqlite3_free(message);
    sqlite3_free(sql);
  }
  db_close(db);
}
