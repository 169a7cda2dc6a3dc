/* Coordinate systems, and redblue_point. .ci/gdal checks the definitions that GDAL writes. */
#include "db.h"

#define SPHEROID "DATUM[\"d\",SPHEROID[\"s\",6378137,298.257]]"
#define GEOGCS_OF(meridian, unit)                                                                  \
  "GEOGCS[\"g\"," SPHEROID ",PRIMEM[\"m\"," meridian "],UNIT[\"u\"," unit "]]"
#define GEOGCS GEOGCS_OF("0", "0.0174532925199433")
#define PROJCS(method, rest)                                                                       \
  "PROJCS[\"p\"," GEOGCS ",PROJECTION[\"" method "\"]," rest "UNIT[\"metre\",1]]"
#define ZONE(meridian)                                                                             \
  PROJCS("Transverse_Mercator", "PARAMETER[\"central_meridian\"," meridian "],")

#define DEFINITIONS(schema)                                                                        \
  "CREATE TABLE " schema                                                                           \
  ".gpkg_spatial_ref_sys(srs_id, organization, organization_coordsys_id, definition);"

#define DEGREES "2.0|3.0"
#define PLANAR "2.0|NULL"
#define WORLD "error: a map of the world, on which distances are not true: transform the layer"

TEST(a_point_is_written_as_a_geopackage_stores_it) {
  const db_case cases[] = {
      {"2, 3, 4326", "47500001E6100000010100000000000000000000400000000000000840"},
      {"' 2', '3,0', '-1'", "47500001FFFFFFFF010100000000000000000000400000000000000840"},
      {"NULL, 3, 0", ""},
      {"'far', 3, NULL", ""},
      {"'NA', 3, 0", "error: redblue_point: x is 'NA', not a finite number"},
      {"2, 9e999, 0", "error: y is Inf"},
      {"2, 3, 0.5", "error: srs_id is 0.5, not a whole number"},
      {"2, 3, 1 << 31", "error: srs_id is 2147483648"}};
  sqlite3 *db = db_open("CREATE VIEW v AS SELECT redblue_point(2, NULL, 0) AS p");
  CHECK_CASES(db, "SELECT hex(redblue_point(%s))", cases);
  CHECK_ROWS(db, "PRAGMA trusted_schema = 0; SELECT p FROM v", "NULL");
  db_close(db);
}

TEST(a_system_is_what_its_definition_says) {
  const db_case cases[] = {
      {GEOGCS, DEGREES},
      {"COMPD_CS[\"a \"\"PROJCS[\"\" b\", " GEOGCS ", VERT_CS[\"h\",UNIT[\"metre\",1]]]", DEGREES},
      {"GEOGCRS (\"g\", ENSEMBLE[\"e\",ELLIPSOID[\"s\",6378137,298]],CS[ellipsoidal,3],\n"
       " AXIS[\"lat\",north,ANGLEUNIT[\"degree\",0.017453292519943295]],"
       " AXIS[\"h\",up,LENGTHUNIT[\"metre\",1]])",
       DEGREES},
      {ZONE("9"), PLANAR},
      {"LOCAL_CS[\"mine\",UNIT[\"kilometre\",1000]]", PLANAR},
      {"LOCAL_CS[\"Undefined Cartesian SRS\"]", PLANAR},
      {"LOCAL_CS[\"Undefined SRS\",UNIT[\"unknown\",0]]", "error: for degrees give a unit"},
      {GEOGCS_OF("2.337", "0.0157079632679489"), "error: another unit than degrees"},
      {GEOGCS_OF("10.72", "0.0174532925199433"), "error: another meridian than Greenwich"},
      {"GEOGCS[\"Mars\",DATUM[\"d\",SPHEROID[\"s\",3396190,0]],UNIT[\"u\",0.0174532925199433]]",
       "error: SRID 4269 ('Mars'), which is degrees on another globe"},
      {"GEOCCS[\"c\"," SPHEROID ",UNIT[\"metre\",1]]", "error: from the center of the earth"},
      {PROJCS("Robinson", ""), WORLD},
      {PROJCS("Gall_Stereographic", ""), WORLD},
      {PROJCS("Mercator_1SP", ""), PLANAR},
      {PROJCS("Mercator_1SP", "PARAMETER[\"false_northing\",-8e6],"), WORLD},
      {PROJCS("Mercator_2SP", "PARAMETER[\"standard_parallel_1\",-41],"), WORLD},
      {PROJCS("Mercator_2SP",
              "PARAMETER[\"standard_parallel_1\",-41],PARAMETER[\"false_northing\",3.8e6],"),
       PLANAR},
      {PROJCS("Equirectangular", "PARAMETER[\"false_northing\",-2e6],"), WORLD},
      {"PROJCS[\"cut short\"," GEOGCS, DEGREES}, /* by its code, then */
      {"undefined", DEGREES}};
  sqlite3 *db = db_open(
      DEFINITIONS("main") "INSERT INTO gpkg_spatial_ref_sys VALUES (4269, 'NONE', 4269, '')");
  CHECK_CASES(db,
              "UPDATE gpkg_spatial_ref_sys SET definition = %Q;"
              "SELECT x, lat FROM redblue_approx('SELECT redblue_point(2, 3, 4269)', 1, 0, 0)",
              cases);
  db_close(db);
}

TEST(a_system_with_no_definition_goes_by_its_code) {
  const db_case cases[] = {{"3, 1", DEGREES},
                           {"3, 2", DEGREES},
                           {"3, 5246", DEGREES},
                           {"3, 4807", "error: SRID 4807, which redblue does not know"},
                           {"3, 3", "error: SRID 3, which redblue does not know"},
                           {"8e6, 3395", WORLD},
                           {"8e6, 4087", WORLD},
                           {"8e6, 54030", WORLD}};
  sqlite3 *db = db_open(
      DEFINITIONS("main") "INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'epsg', 4258, 'undefined');"
                          "ATTACH '' AS lite; CREATE TABLE lite.spatial_ref_sys(srid, auth_name, "
                          "auth_srid, srtext);"
                          "INSERT INTO spatial_ref_sys VALUES (2, 'mine', 2, '" GEOGCS "');"
                          "CREATE TEMP VIEW spatial_ref_sys AS SELECT 3 srid, '' auth_name, 0 "
                          "auth_srid, '" GEOGCS "' srtext");
  CHECK_CASES(db, "SELECT x, lat FROM redblue_approx('SELECT redblue_point(2, %s)', 1, 0, 0, 'km')",
              cases);
  db_close(db);
}

/* The files a and c have one projection under two numbers, and b has another. */
#define FILE_WITH(name, srs_id, definition)                                                        \
  "ATTACH '' AS " name                                                                             \
  ";" DEFINITIONS(name) "INSERT INTO " name ".gpkg_spatial_ref_sys VALUES (" srs_id                \
                        ", 'NONE', 0, '" definition "'); CREATE TABLE " name                       \
                        ".t AS SELECT redblue_point(5e5, 6e6, " srs_id ") geom;"
#define FILES                                                                                      \
  FILE_WITH("a", "100000", ZONE("9"))                                                              \
  FILE_WITH("b", "100000", ZONE("15")) FILE_WITH("c", "7", ZONE("9"))

TEST(each_file_has_its_own_definitions) {
  const db_case cases[] = {
      {"'SELECT * FROM a.t', 'SELECT * FROM a.t'", "0.0"},
      {"'SELECT * FROM b.t', 'SELECT hex(geom) FROM b.t'", "0.0"},
      {"'SELECT * FROM a.t', 'SELECT * FROM c.t'", "0.0"},
      {"'SELECT * FROM a.t', 'SELECT * FROM copied'", "0.0"},
      {"'SELECT * FROM a.t', 'SELECT * FROM b.t'",
       "error: which their file defines in another way"},
      {"'SELECT * FROM b.t', 'SELECT * FROM copied'", "error: mixed systems"},
      {"'SELECT * FROM a.t UNION ALL SELECT * FROM b.t', 'SELECT 1e5, 1e5'",
       "error: the databases a and b define in two ways"},
      {"'SELECT 60 lat, 9 lon, * FROM a.t', 'SELECT * FROM a.t'",
       "error: centers is projected, with SRID 100000 ('p'), but points is in degrees: transform "
       "the layer, as with ogr2ogr -t_srs EPSG:4326"},
      {"'SELECT 60 lat, 9 lon', 'SELECT redblue_point(9, 60, 4817)'", "error: does not know"},
      {"'SELECT 9 x, 60 y', 'SELECT * FROM a.t'",
       "error: points seems to be in degrees, but centers is projected"},
      {"'SELECT * FROM a.t', 'SELECT 9 x, 60 y'", "error: centers seems to be in degrees"},
      {"'SELECT 5e5 easting, 6e6 northing', 'SELECT 9 x, 60 y'",
       "error: with an easting and a northing"},
      {"'SELECT * FROM a.t', 'SELECT 5e5 x, 60 y'", "5999940.0"}};
  sqlite3 *db = db_open(FILES "CREATE TABLE copied AS SELECT * FROM c.t");
  CHECK_CASES(db, "SELECT distance FROM redblue_assign(%s)", cases);
  CHECK_ROWS(db,
             "SELECT * FROM redblue_approx('SELECT 5e5 x, 6e6 y', 1, 0, 0)"
             " WHERE sites = 'SELECT * FROM a.t' AND fixed = 'SELECT * FROM b.t'",
             "error: mixed systems");
  db_close(db);
}

TEST(a_geometry_tells_what_the_x_and_y_beside_it_are) {
#define UNCLEAR "error: so the position is unclear: select one or the other"
  const db_case cases[] = {
      {"2 x, 3 y, redblue_point(2, 3, 4326) place", DEGREES},
      {"3.0004 X, 2 Y, 9 z, redblue_point(2, 3, 4269) place", DEGREES},
      {"0 x, 1e-9 y, redblue_point(0, 0, 3857) place", "0.0|0.0"},
      {"2 x, 3 y, redblue_point(2, 3, 0) place", PLANAR},
      {"2 x, 3 y, redblue_point(2, 3, 7) place", PLANAR},
      {"2 x, 3e6 y, redblue_point(9, 60, 4326) place", PLANAR},
      {"2 x, 3 y, NULL geom", PLANAR},
      {"2 x, 8e6 y, redblue_point(2, 8e6, 3395) place", WORLD},
      {"2 x, 3 y, redblue_point(5e5, 6e6, 7) place", UNCLEAR},
      {"2 x, 3 y, redblue_point(222638, 334111, 3857) place", UNCLEAR},
      {"2 x, 3 y, NULL geom UNION ALL SELECT 4, 5, redblue_point(4, 5, 4326)", UNCLEAR}};
  sqlite3 *db = db_open(FILES);
  CHECK_CASES(db, "SELECT x, lat FROM redblue_approx('SELECT %s', 1, 0, 0)", cases);
  CHECK_ROWS(
      db,
      "SELECT x, lat FROM redblue_approx('SELECT 2 x, 3 y, redblue_point(2, 3, 0)', 1, 0, 0, 'km')",
      DEGREES);
  db_close(db);
}

TEST(a_definition_with_no_code_tells_the_unit_and_web_mercator) {
#define SPHERE "GEOGCS[\"g\",DATUM[\"d\",SPHEROID[\"s\",6378137,0]],UNIT[\"u\",0.0174532925199433]]"
  const db_case cases[] = {
      {"PROJCRS[\"polar\",CONVERSION[\"c\",METHOD[\"Polar Stereographic\"]],CS[Cartesian,2],"
       "AXIS[\"x\",south,MERIDIAN[45,ANGLEUNIT[\"degree\",0.01745]],LENGTHUNIT[\"metre\",1]]]",
       "6.0"},
      {"PROJCS[\"p\"," SPHERE
       ",PROJECTION[\"Mercator_1SP\"],PARAMETER[\"scale_factor\",1],UNIT[\"m\",1]]",
       "3.0"},
      {PROJCS("Mercator_1SP", "EXTENSION[\"PROJ4\",\"+proj=merc +a=6378137 +b=6378137\"],"), "3.0"},
      {"PROJCS[\"p\"," SPHERE
       ",PROJECTION[\"Mercator_1SP\"],PARAMETER[\"central_meridian\",9],UNIT[\"m\",1]]",
       WORLD}};
  sqlite3 *db = db_open(DEFINITIONS("main"));
  CHECK_CASES(
      db,
      "DELETE FROM gpkg_spatial_ref_sys; INSERT INTO gpkg_spatial_ref_sys VALUES (9, 'NONE', 9, "
      "%Q);"
      "SELECT round(distance, 1) FROM redblue_assign('SELECT ''SRID=9;POINT(6000 8400000)''',"
      " 'SELECT ''SRID=9;POINT(0 8400000)''')"
      " WHERE road_graph = 'SELECT ''SRID=9;LINESTRING(0 8400000,6000 8400000)'', 60 kmh'",
      cases);
  db_close(db);
}

TEST(degrees_may_pass_the_edge_of_the_map_by_a_rounding) {
  const db_case cases[] = {
      {"-180.00000000000006 lon, 90.00000000000001 lat", "90.0"},
      {"'POINT(-180.00000000000006 0)' geom", "0.0"},
      {"'SRID=4326;POLYGON((-180.00000000000006 0,-179 0,-179 3))' geom", "1.0"},
      {"-180.000001 lon, 0 lat", "error: outside -180 to 360"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT round(lat, 6) FROM redblue_approx('SELECT %q', 1, 0, 0, 'km')", cases);
  db_close(db);
}
