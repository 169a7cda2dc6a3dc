/* A road_graph of lines. tests/sql/outlines_test.c has the formats, and polygons. */
#include "db.h"

/* It runs 3 km east and then 4 km north, in a system of meters. */
#define ROAD "'SRID=25832;LINESTRING(0 0,3000 0,3000 4000)'"
#define THERE_AND_BACK                                                                             \
  "WITH ends(a, b) AS (VALUES ('0 x, 0 y', '3000 x, 4000 y'), ('3000 x, 4000 y', '0 x, 0 y'))"     \
  " SELECT round(distance, 6) FROM ends CROSS JOIN redblue_assign('SELECT ' || b, 'SELECT ' || a)" \
  " WHERE road_graph = 'SELECT %q'"

#define SYSTEMS                                                                                    \
  "CREATE TABLE gpkg_spatial_ref_sys(srs_id, organization, organization_coordsys_id, definition);" \
  "INSERT INTO gpkg_spatial_ref_sys VALUES (25832, 'EPSG', 25832, "                                \
  "'LOCAL_CS[\"m\",UNIT[\"m\",1]]'),"                                                              \
  " (2263, 'EPSG', 2263, 'LOCAL_CS[\"ft\",UNIT[\"ft\",0.3048]]')"

TEST(the_columns_beside_the_lines_set_the_costs) {
  const db_case cases[] = {
      {ROAD, "7000.0;7000.0"},
      {"7 fid, 'High Street' name, " ROAD " geom, 9 source, 99 length", "7000.0;7000.0"},
      {ROAD ", 60 kmh", "7.0;7.0"},
      {ROAD ", '30' KMH, 'no' oneway", "14.0;14.0"},
      {ROAD ", 60 mph", "4.349598;4.349598"},
      {"'SRID=2263;LINESTRING(0 0,3000 0,3000 4000)', 60 kmh", "2.1336;2.1336"},
      {ROAD ", 5 cost, 8 reverse_cost", "5.0;8.0"},
      {ROAD ", 5 cost, 0 oneway", "5.0;5.0"},
      {ROAD ", 0 cost, 0 oneway", "0.0;0.0"},
      {ROAD ", 'x' other_tags, 'no' oneway", "7000.0;7000.0"},
      {"'SRID=0;MULTILINESTRING((0 0,3000 0),(3000 0,3000 4000))', 5 cost, 8 reverse_cost",
       "5.0;8.0"},
      {ROAD ", NULL kmh", "error: coalesce"},
      {ROAD ", 0 mph", "error: road_graph row 1: mph is 0, not a speed above 0"},
      {ROAD ", '50 mph' kmh", "error: CASE WHEN kmh LIKE '%mph' THEN 1.609344"},
      {"'SRID=0;LINESTRING(0 0,3000 0)', 60 kmh", "error: no known unit of length"},
      {ROAD ", 60 kmh, 40 mph", "error: the cost of travel"},
      {ROAD ", 60 kmh, 4 cost", "error: the cost of travel"},
      {ROAD ", 5 cost", "error: select cost AS reverse_cost"},
      {ROAD ", 5 reverse_cost", "error: as it is drawn AS cost"},
      {ROAD ", 'slow' cost, 0 oneway", "error: cost is 'slow'"},
      {ROAD ", 1e200 cost, 0 oneway", "error: past the limit of 1e150"},
      {ROAD ", -1 cost, NULL reverse_cost", "error: no line that is open"},
      {ROAD ", 'reversible' oneway", "error: not one of yes, true, 1, F, FT (as drawn); -1"},
      {ROAD ", 2 oneway", "error: oneway is 2, not one of"},
      {ROAD ", 'x' other_tags", "error: raw OpenStreetMap"},
      {"'SRID=25832;POINT(0 0)' geom", "error: a POINT, not a LINESTRING or MULTILINESTRING"},
      {"'POLYGON((0 0,3000 0,0 1))' geom", "error: a POLYGON, not a LINESTRING"},
      {"'LINESTRING EMPTY' geom", "error: road_graph has no rows"},
      {"'LINESTRING EMPTY' geom UNION ALL SELECT " ROAD, "7000.0;7000.0"},
      {"'SRID=32633;LINESTRING(0 0,3000 0,3000 4000)', 60 kmh", "7.0;7.0"},
      {"'SRID=27700;LINESTRING(0 0,3000 0)', 60 kmh", "error: definition of SRID 27700 is missing"},
      {ROAD ", 't' oneway", "error: select oneway = 't' AS oneway if they are true and false"},
      {ROAD ", 'f' oneway", "error: or upper(oneway) AS oneway"},
      {ROAD ", '' max_gap_m, NULL road_level, ' ' max_access_m", "7000.0;7000.0"},
      {ROAD ", -1 max_gap_m", "error: max_gap_m is -1, not a finite length of 0 or more"},
      {ROAD ", 'upper' road_level", "error: road_level is 'upper', not a number"},
      {ROAD ", -5 max_access_m", "error: max_access_m is -5, not a length"},
      {"'LINESTRING(0 0,3000)' geom", "error: cut short or malformed"},
      {"'SRID=0;LINESTRING(0 0,1e151 0)' geom", "error: 1e150"},
      {"'SRID=0;LINESTRING(5 5,5 5)'", "error: no line that is open and has a length"},
      {ROAD " geom, 1 fid UNION ALL SELECT NULL, 2",
       "error: road_graph row 2 (id 2): geom is NULL"},
      {"1 a, 2 b", "error: or select a geometry of lines"},
      {ROAD " geom WHERE 0", "error: road_graph has no rows"}};
  sqlite3 *db = db_open(SYSTEMS);
  CHECK_CASES(db, THERE_AND_BACK, cases);
  db_close(db);
}

/* A slow road beside the one under test makes the way back. */
TEST(every_spelling_of_a_one_way) {
#define BESIDE " UNION ALL SELECT 'SRID=25832;LINESTRING(0 0,0 4000,3000 4000)', 9, 9, NULL"
#define WAY(oneway) ROAD ", 1 cost, 2 reverse_cost, " oneway " oneway" BESIDE
  const db_case cases[] = {{WAY("'yes'"), "1.0;9.0"},
                           {WAY("'TRUE'"), "1.0;9.0"},
                           {WAY("1"), "1.0;9.0"},
                           {WAY("'F'"), "1.0;9.0"},
                           {WAY("'FT'"), "1.0;9.0"},
                           {WAY("'1'"), "1.0;9.0"},
                           {WAY("-1"), "9.0;2.0"},
                           {WAY("'reverse'"), "9.0;2.0"},
                           {WAY("'T'"), "9.0;2.0"},
                           {WAY("'TF'"), "9.0;2.0"},
                           {WAY("'no'"), "1.0;2.0"},
                           {WAY("'False'"), "1.0;2.0"},
                           {WAY("0.0"), "1.0;2.0"},
                           {WAY("'B'"), "1.0;2.0"},
                           {WAY("''"), "1.0;2.0"},
                           {WAY("NULL"), "1.0;2.0"},
                           {ROAD ", 1 cost, 2 reverse_cost, 'yes' \"One Way\"" BESIDE, "1.0;9.0"},
                           {ROAD ", 1 cost, 2 reverse_cost, 'yes' \"one-way\"" BESIDE, "1.0;9.0"},
                           {ROAD ", 1 cost, 2 reverse_cost, 'yes' one_way" BESIDE, "1.0;9.0"},
                           {ROAD ", -1 cost, 2 reverse_cost, NULL oneway" BESIDE, "9.0;2.0"},
                           {ROAD ", 1 cost, NULL reverse_cost, NULL oneway" BESIDE, "1.0;9.0"}};
  sqlite3 *db = db_open(SYSTEMS);
  CHECK_CASES(db, THERE_AND_BACK, cases);
  db_close(db);
}

#define FROM_THE_ORIGIN                                                                            \
  "SELECT round(distance, 6) FROM redblue_assign('SELECT 50000 x, 30 y', 'SELECT 0 x, 0 y')"       \
  " WHERE road_graph = 'SELECT ''SRID=25832;LINESTRING(0 0,40000 0,99000 0)'' geom, 0 oneway"      \
  " UNION ALL SELECT ''SRID=25832;'' || column1, column2 FROM (VALUES %q)'"

TEST(a_place_joins_the_nearest_line_that_is_no_scrap) {
  const db_case cases[] = {
      {"('LINESTRING(40000 0,40000 29,50000 29)', 0)", "50030.0"},
      {"('LINESTRING(40000 0,40000 20,50000 20,50000 40)', 1)", "50030.0"},
      {"('LINESTRING(49990 30,50010 30)', 0)", "50030.0"},
      {"('LINESTRING(50000 -900,50000 2000)', 0)", "50030.0"},
      {"('LINESTRING(50000 30,50000 999)', 0), ('LINESTRING(50000 999,50000 2029)', 0)", "50030.0"},
      {"('LINESTRING(50000 30,50000 999)', 0), ('LINESTRING(50000 999,50000 2031)', 0)", "NULL"},
      {"('LINESTRING(50000 -9000,50000 9000)', 0)", "NULL"},
      {"('LINESTRING(99000 0,99000 30,0 30,0 0)', 1)", "148030.0"},
      {"('LINESTRING(0 9,0 100000)', 1)", "error: do not meet: 50% of their length"},
      {"('LINESTRING(0 9,0 900000)', 1)", "error: Select 0 AS road_level if they cross"}};
  sqlite3 *db = db_open(SYSTEMS);
  CHECK_CASES(db, FROM_THE_ORIGIN, cases);
  db_close(db);
}

TEST(the_lines_and_the_places_must_be_in_one_system) {
#define EQUATOR "'SELECT ''SRID=4326;LINESTRING(0 0,1 0)''"
#define ENDS "'SELECT 1 lon, 0 lat', 'SELECT 0 lon, 0 lat'"
#define FLAT_ENDS "'SELECT 1 x, 0 y', 'SELECT 0 x, 0 y'"
  const db_case cases[] = {
      {ENDS ") WHERE road_graph = " EQUATOR "'", "111195.08"},
      {ENDS ", 'mi') WHERE road_graph = " EQUATOR "'", "69.093"},
      {ENDS ", 'mi') WHERE road_graph = " EQUATOR ", 60 kmh'", "111.195"},
      {ENDS ", 'km') WHERE road_graph = 'SELECT ''LINESTRING(0 0,1 0)'''", "111.195"},
      {ENDS ", 'km') WHERE road_graph = 'SELECT ''SRID=3857;LINESTRING(0 0,222639 0)'', 60 mph'",
       "69.093"},
      {"'SELECT -179.5 lon, 0 lat', 'SELECT 179.5 lon, 0 lat', 'km') WHERE road_graph = 'SELECT"
       " ''MULTILINESTRING((179 0,180 0),(-180 0,-179 0))'''",
       "111.195"},
      {FLAT_ENDS ") WHERE road_graph = 'SELECT ''LINESTRING(0 0,1 0)'''", "1.0"},
      {FLAT_ENDS ") WHERE road_graph = " EQUATOR "'", "error: the points are planar"},
      {ENDS ") WHERE road_graph = 'SELECT ''LINESTRING(0 0,5000 0)'''", "error: geographic"},
      {ENDS ") WHERE road_graph = 'SELECT ''SRID=4326;LINESTRING(0 0,0 91)'''", "error: -90 to 90"},
      {ENDS ") WHERE road_graph = " EQUATOR " UNION ALL SELECT ''SRID=4269;LINESTRING(1 0,2 0)'''",
       "error: mixed SRIDs"},
      {"'SELECT ''SRID=25832;POINT(0 0)''', 'SELECT 0 x, 0 y') WHERE road_graph = 'SELECT"
       " ''SRID=2263;LINESTRING(0 0,1 0)'''",
       "error: road_graph has SRID 2263"},
      {"'SELECT 1 x, 0 y, 5 z', 'SELECT 0 x, 0 y, 5 z') WHERE road_graph = 'SELECT"
       " ''SRID=0;LINESTRING(0 0,1 0)'''",
       "error: dimensions"},
      {"'SELECT 1 node', 'SELECT 0 lon, 0 lat') WHERE road_graph = " EQUATOR "'",
       "error: points needs coordinates to join the lines"},
      {"'SELECT 1 \"Homes\", 2 \"?\"', 'SELECT 0 lon, 0 lat') WHERE road_graph = " EQUATOR "'",
       "error: .import it with --skip"},
      {"'SELECT 1 lon, 0 lat', 'SELECT 1 node') WHERE road_graph = " EQUATOR "'", "error: centers"},
      {"'SELECT 1 lon, 0 lat WHERE 0', 'SELECT 0 lon, 0 lat') WHERE road_graph = " EQUATOR "'", ""},
      {"'SELECT 1 lon, 0 lat WHERE 0', 'SELECT 0 lon, 0 lat') WHERE road_graph = " EQUATOR
       " geom WHERE 0'",
       ""}};
  sqlite3 *db = db_open(SYSTEMS);
  CHECK_CASES(db, "SELECT round(distance, 3) FROM redblue_assign(%s", cases);
  db_close(db);
}

/* Streets a hundredth of a degree apart, every third of them one-way, and places among them. */
#define TOWN                                                                                       \
  DB_SPOTS(200)                                                                                    \
  "CREATE VIEW homes AS SELECT id, x / 1000 lon, y / 1000 lat FROM spots;"                         \
  "CREATE TABLE streets AS SELECT printf('SRID=4326;LINESTRING(%.2f %.2f,%.2f %.2f)', x, y,"       \
  " x + east, y + 0.01 - east) geom, id % 3 = 0 oneway, 30 + id % 4 * 10 kmh FROM (SELECT id,"     \
  " id / 2 % 9 * 0.01 x, id / 18 * 0.01 y, id % 2 * 0.01 east FROM spots WHERE id < 162);"
#define HOMES "'SELECT * FROM homes'"
#define STREETS " road_graph = 'SELECT * FROM streets'"

TEST(a_stored_plan_goes_straight_back) {
  const char *sites[] = {"'SELECT * FROM homes WHERE id % 5 = 0'", "NULL"};
  for (int i = 0; i < 2; i++) {
    sqlite3 *db = db_open(TOWN);
    db_case planning[] = {{sites[i], ""}};
    CHECK_CASES(db,
                "CREATE TABLE plan AS SELECT * FROM redblue_approx(" HOMES ", 2, 2, 3, 'km')"
                " WHERE sites = %s AND" STREETS,
                planning);
    CHECK_ROWS(db, "SELECT count(*), count(site_id), min(separation) >= 3 FROM plan",
               i == 0 ? "4|4|1" : "4|0|1");
    CHECK_ROWS(db,
               "SELECT sum(served) FROM plan JOIN (SELECT center_id, count(*) n, max(distance) far"
               " FROM redblue_assign(" HOMES ", 'SELECT * FROM plan', 'km') WHERE" STREETS
               " GROUP BY 1) USING (center_id) WHERE n = served AND far = reach",
               "200");
    CHECK_ROWS(db,
               "SELECT count(*), max(radius) = (SELECT radius FROM plan) FROM redblue_approx(" HOMES
               ", 0, 0, 3, 'km') WHERE fixed = 'SELECT * FROM plan' AND" STREETS,
               "4|1");
    CHECK_ROWS(
        db,
        "SELECT count(*), max(radius) <= (SELECT radius FROM plan) FROM redblue_approx(" HOMES
        ", 1, 0, 3, 'km') WHERE fixed = 'SELECT * FROM plan' AND" STREETS,
        "5|1");
    CHECK_ROWS(db,
               "SELECT instr(svg, (SELECT printf('%.4g min', radius) FROM plan)) > 0 FROM"
               " redblue_svg(" HOMES ", 'SELECT * FROM plan', 'km') WHERE" STREETS,
               "1");
    db_close(db);
  }
}

TEST(without_sites_the_centers_stand_at_junctions) {
#define FORK " road_graph = 'SELECT ''SRID=0;MULTILINESTRING((0 0,4 0,5 0,9 0),(5 0,5 1))'''"
#define TIPS "'SELECT 0 x, 0 y UNION ALL SELECT 8, 0'"
  const db_case cases[] = {
      {"approx(" TIPS ", 1, 0, 0) WHERE" FORK, "[5.0,0.0]|NULL|5.0"},
      {"cover(" TIPS ", 1, 0, 0, 5) WHERE" FORK, "[5.0,0.0]|NULL|5.0"},
      {"approx(" TIPS ", 1, 0, 0) WHERE sites = 'SELECT 7 id, 4 x, -1 y' AND" FORK,
       "[4.0,-1.0]|7|5.0"},
      {"approx(" TIPS ", 1, 1, 10) WHERE" FORK, "error: alpha"},
      {"approx(" TIPS ", 1, 0, 0) WHERE sites = 'SELECT 0 x, 0 y WHERE 0' AND" FORK,
       "error: sites"},
      {"approx(" TIPS ", 1, 0, 0) WHERE sites = 'SELECT 1 node' AND" FORK, "error: sites"},
      {"approx('SELECT 0 x, 0 y WHERE 0', 1, 0, 0) WHERE" FORK, ""},
      {"approx('SELECT NULL geom WHERE 0', 1, 0, 0) WHERE" FORK, ""},
      {"approx('SELECT 0 x, 0 y WHERE 0', 1, 0, 0) WHERE" FORK " || ' geom WHERE 0'", ""},
      {"approx(" TIPS ", 1, 0, 0) WHERE road_graph = 'SELECT ''SRID=0;MULTILINESTRING((0 0,3 0),"
       "(5 0,8 0))'''",
       "error: reach"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT coords, site_id, reach FROM redblue_%s", cases);
  db_close(db);
}

#define PICTURE(columns)                                                                           \
  "SELECT " columns " FROM redblue_svg('SELECT 0 lon, 0 lat UNION ALL SELECT 1, 1',"               \
  " 'SELECT 0 lon, 0 lat', 'km') WHERE road_graph = 'SELECT %q'"

TEST(the_picture_names_the_unit_of_a_cost_where_it_is_known) {
#define CORNER "'LINESTRING(0 0,1 0,1 1)'"
  const db_case cases[] = {{CORNER, "1|0|1|0"},
                           {CORNER ", 60 kmh", "0|1|1|0"},
                           {CORNER ", 222.4 cost, 0 oneway", "0|0|1|0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              PICTURE("instr(svg, '222.4 km') > 0, instr(svg, '222.4 min') > 0,"
                      " instr(svg, '222.4') > 0, instr(svg, 'drawn straight')"),
              cases);
  db_close(db);
}

/* n lines across the picture from its center, with 100 strokes each. */
#define COMB(n)                                                                                    \
  "'MULTILINESTRING(' || group_concat(line) || ')' FROM (SELECT '(0 0,' || group_concat(printf("   \
  "'%f %f', b.id / 100.0, a.id / " #n ".0 - b.id % 2 / 500.0)) || ')' line FROM spots a, spots b"  \
  " WHERE a.id <= " #n " AND b.id <= 100 GROUP BY a.id)"

/* Counts the runs and the spots in the roads' path. */
#define ROADS_DRAWN(columns)                                                                       \
  "WITH picture AS MATERIALIZED (" PICTURE(                                                        \
      "substr(svg, instr(svg, '#b4bbc4')) rest") "),"                                              \
                                                 " path AS (SELECT substr(rest, instr(rest, "      \
                                                 "'M'), instr(rest, '/>') - instr(rest, 'M')) d "  \
                                                 "FROM picture)"                                   \
                                                 " SELECT " columns                                \
                                                 " FROM (SELECT length(d) - length(replace(d, "    \
                                                 "'M', '')) runs,"                                 \
                                                 " (length(d) - length(replace(replace(d, 'M', "   \
                                                 "''), ' ', ''))) / 2 spots FROM path)"

TEST(the_picture_draws_the_roads_and_thins_many) {
  const db_case few[] = {{COMB(1), "1|101"}, {COMB(50), "50|5050"}};
  const db_case many[] = {{COMB(900), "1"}};
  sqlite3 *db = db_open(DB_SPOTS(900));
  CHECK_CASES(db, ROADS_DRAWN("runs, spots"), few);
  CHECK_CASES(db, ROADS_DRAWN("spots BETWEEN 15000 AND 30000"), many);
  db_close(db);
}
