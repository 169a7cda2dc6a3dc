/* Location tables as their publishers and GDAL write them, from tests/data. */
#include "shell.h"

#include <sqlite3.h>
#include <string.h>

#define CSV(file) ".import --csv " file " t\n"
#define SEPARATED(separator, file)                                                                 \
  ".mode csv\n.separator " separator "\n.import " file " t\n.mode list\n"
#define TABS(file) SEPARATED("\\t", file)

/* The first row's id and position, and the count of rows. */
#define FIRST_OF(query, unit)                                                                      \
  "SELECT site_id, coords, lat IS NOT NULL, served FROM redblue_approx('" query                    \
  "', 1, 0, 0, " unit ")"                                                                          \
  " WHERE sites = '" query " LIMIT 1';\n"
#define FIRST FIRST_OF("SELECT * FROM t", "NULL")
#define FIRST_IN_KM FIRST_OF("SELECT * FROM t", "'km'")

static void check_output(const char *script, bool succeeds, const char *want) {
  char *output = shell_run(script, succeeds);
  test_note("%s gave %s", script, output);
  CHECK(strstr(output, want) != NULL);
  sqlite3_free(output);
}

static void check_refusal(const char *file, const char *script, const char *want) {
  shell_write("t.csv", file);
  check_output(script, false, want);
}

#define TOWNS(file)                                                                                \
  ".open --readonly " file "\n.load build/redblue\n"                                               \
  "SELECT DISTINCT round(radius, 3) FROM redblue_approx('SELECT * FROM towns', 1, 1, 100000);\n"   \
  "SELECT DISTINCT round(radius, 3) FROM redblue_approx('SELECT * FROM towns', 1, 1, 100, "        \
  "'km');\n"                                                                                       \
  "SELECT group_concat(point_id) FROM redblue_assign('SELECT * FROM towns WHERE pop < 900',"       \
  " 'SELECT * FROM towns');\n"

TEST(a_geopackage_and_a_spatialite_file_need_no_other_extension) {
  check_output(TOWNS("tests/data/towns.gpkg"), true, "156350.546\n156.351\n2,3,4\n");
  check_output(TOWNS("tests/data/towns.sqlite"), true, "156350.546\n156.351\n2,3,4\n");
}

/* .ci/gdal wrote the file: one airport in every format. Blobs are in it as hexadecimal. */
TEST(every_format_that_gdal_writes_gives_the_same_point) {
  char *file = shell_read("tests/data/geometries.csv");
  char *script = sqlite3_mprintf("%s", CSV("tests/data/geometries.csv"));
  int blobs = 0;
  for (const char *at = file; (at = strstr(at, ",blob,")); blobs++) {
    at += strlen(",blob,");
    int size = (int)strcspn(at, "\r\n");
    script = sqlite3_mprintf("%zINSERT INTO t VALUES ('', 'blob', x'%.*s');\n", script, size, at);
  }
  script = sqlite3_mprintf(
      "%zSELECT count(*), sum(distance < 1e-6) FROM t, redblue_assign('SELECT value FROM t WHERE"
      " rowid = ' || t.rowid, 'SELECT -33.393 lat, -70.7858 lon', 'm');\n",
      script);
  CHECK(blobs == 21);
  check_output(script, true, "68|68\n");
  sqlite3_free(script);
  sqlite3_free(file);
}

TEST(published_files_read_as_they_are) {
  check_output(TABS("tests/data/gazetteer.txt") FIRST, true, "90001|[-83.1,40.1]|1|4\n");
  check_output(TABS("tests/data/gbif.csv") FIRST, true, "4000000001|[12.89,50.88]|1|4\n");
  check_output(CSV("tests/data/mymaps.csv") FIRST_IN_KM, true, "1|[2.35,48.85]|1|3\n");
  check_output(CSV("tests/data/towns_xy.csv") FIRST, true, "1|[10.7,59.9]|0|4\n");
  check_output(CSV("tests/data/towns_xyz.csv") FIRST, true, "1|[10.7,59.9,20.0]|0|4\n");
  check_output(SEPARATED(";", "tests/data/utm_semicolon.csv") FIRST, true,
               "1|[558353.51,4117090.68]|0|3\n");
}

TEST(gtfs_stops_read_once_the_advice_is_taken) {
#define STOPS CSV("tests/data/gtfs_stops.txt")
#define PLACED "WHERE trim(stop_lon) <> ''"
  check_output(STOPS "SELECT * FROM redblue_approx('SELECT * FROM t', 1, 0, 0);", false,
               "row 5 (id 'n-1'): stop_lon is '', not a number (to skip such rows, add " PLACED
               ")");
  check_output(STOPS
               "DELETE FROM t WHERE rowid NOT IN (SELECT rowid FROM t " PLACED ");\n"
               "SELECT served, round(radius) FROM redblue_approx('SELECT * FROM t', 1, 0, 0);\n"
               "ALTER TABLE t DROP zone_id;\n" FIRST,
               true, "4|6497.0\n101|[24.95,60.16]|1|4\n");
  check_output(STOPS "SELECT * FROM redblue_assign('SELECT * FROM t', 'SELECT 0 lat, 0 lon');",
               false, "both 'stop_id' and 'zone_id'");
}

TEST(a_place_in_one_text_column_gets_a_recipe_that_works) {
#define SPLIT                                                                                      \
  "trim(substr(point, 1, instr(point, ',') - 1), '( ') AS lat, "                                   \
  "trim(substr(point, instr(point, ',') + 1), ') ') AS lon"
  check_output(CSV("tests/data/socrata.csv") FIRST, false,
               "in 'point': if its latitude comes first, select " SPLIT);
  check_output(CSV("tests/data/socrata.csv") "CREATE VIEW v AS SELECT OBJECTID, " SPLIT
                                             " FROM t;\n" FIRST_OF("SELECT * FROM v", "NULL"),
               true, "1|[-122.4376,37.7965]|1|2\n");
}

TEST(a_unit_does_not_hide_why_points_were_read_as_planar) {
  check_output(
      CSV("tests/data/towns_xy.csv") FIRST_IN_KM, false,
      "(its columns are 'X', 'Y', 'name', 'pop': if they are degrees, select X AS lon, Y AS lat");
  check_refusal(
      "Our stores\nid,lat,lon\n1,2,3\n", CSV("t.csv") FIRST_IN_KM,
      "its only column is 'Our stores': select just the coordinates, or .import with --skip");
  check_refusal("sep=;\nlat;lon\n2;3\n", CSV("t.csv") FIRST_IN_KM,
                "'sep=;': that line is for Excel, so .import with --skip 1");
  check_refusal("sep=;\nlat;lon\n2;3\n", SEPARATED(";", "t.csv") FIRST_IN_KM, "--skip 1");
}

TEST(a_missing_header_is_told_from_a_title) {
  char *output = shell_run(TABS("tests/data/geonames.txt") FIRST_IN_KM, false);
  CHECK(strstr(output, "if the file has no header") && !strstr(output, "--skip"));
  sqlite3_free(output);
  check_refusal("POINT (2 48),A\nPOINT (3 49),B\n", CSV("t.csv") FIRST_IN_KM, "has no header");
  check_refusal(
      "Depots,,\ncolor,lat,lon\nred,2,3\n",
      CSV("t.csv") "SELECT * FROM redblue_assign('SELECT 0 lat, 0 lon', 'SELECT * FROM t');",
      "its columns are 'Depots', ");
}

TEST(a_row_of_totals_is_no_point) {
  check_refusal("name,x,y\nA,1.5,2\nB,2,3\nTOTAL,3.5,5\n", CSV("t.csv") FIRST,
                "drop the row of totals");
  shell_write("t.csv", "name,x,y\nA,1,2\nB,2,3\nC,3,5\nTotal,4,4\n");
  check_output(CSV("t.csv") FIRST, true, "1|[1.0,2.0]|0|4\n");
}

TEST(a_separator_at_the_end_of_each_line_is_named) {
  check_refusal("u,v,\n1,2,\n", CSV("t.csv") FIRST, "a separator at the end of each line");
}

TEST(a_swap_is_suggested_only_where_it_would_help) {
  check_refusal("name,lat,lon\nA,48.85,2.35\nB,45.76,4.84\nTotal,94.61,7.19\n", CSV("t.csv") FIRST,
                "outside -90 to 90 (it is the sum of the rows above: drop the row of totals)\n");
  check_refusal("lat,lon\n40,-100\n95,20\n", CSV("t.csv") FIRST, "outside -90 to 90\n");
  check_refusal("lat,lon\n400,20\n", CSV("t.csv") FIRST, "outside -90 to 90\n");
  check_refusal("lat,lon\n-80,30\n-120,40\n", CSV("t.csv") FIRST, "swapped?)\n");
}
