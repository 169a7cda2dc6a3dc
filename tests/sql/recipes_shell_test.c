/* The scripts in sql/, run as they stand. */
#include "shell.h"

#include <sqlite3.h>
#include <string.h>

/* `claim` is an SQL condition that must hold after the script, and `shown` part of its output. */
static void check_recipe(const char *name, const char *shown, const char *claim) {
  char *path = sqlite3_mprintf("sql/%s.sql", name);
  char *script =
      sqlite3_mprintf("%z\n.mode list\nSELECT 'claim ' || (%s);\n", shell_read(path), claim);
  char *output = shell_run(script, true);
  test_note("%s printed %s", path, output);
  CHECK(strstr(output, shown) != NULL);
  CHECK(strstr(output, "claim 1\n") != NULL);
  sqlite3_free(output);
  sqlite3_free(script);
  sqlite3_free(path);
}

TEST(the_demo_plans_and_draws) {
  (void)remove(SHELL_DIR "/build/demo.svg");
  (void)remove(SHELL_DIR "/build/roads.svg");
  check_recipe(
      "demo", "optimal_radius_km",
      "(SELECT count(*) = 13 FROM named) AND (SELECT sum(served) > 3000"
      " AND min(separation) >= 900 FROM plan) AND CAST(readfile('build/demo.svg') AS TEXT)"
      " LIKE '%<svg%</svg>%' AND (SELECT lower_bound = radius AND separation >= 20 FROM stations)"
      " AND CAST(readfile('build/roads.svg') AS TEXT) LIKE '% min from its center by road%'");
}

TEST(recipes_on_people_served_do_what_they_say) {
  (void)remove(SHELL_DIR "/build/left_out.svg");
  check_recipe("left_out", "people_left_out",
               "SELECT count(*) = 95 - (SELECT sum(served) FROM plan) AND sum(population) <= 0.05 *"
               " (SELECT sum(population) FROM tennessee) AND "
               "instr(CAST(readfile('build/left_out.svg') AS TEXT),"
               " '>' || count(*) || ' points are unserved') FROM left_out");
  check_recipe(
      "further_centers", "people_gained",
      "SELECT count(*) = 7 AND min(b.covered > a.covered) AND min(a.covered + a.uncovered ="
      " (SELECT sum(population) FROM ohio)) FROM steps a JOIN steps b ON b.centers = a.centers + "
      "1");
  check_recipe("served_by_alpha", "9,642,037",
               "SELECT count(*) = 10 AND min(far.covered <= near.covered) FROM tradeoff near"
               " JOIN tradeoff far ON far.alpha > near.alpha");
}

TEST(recipes_on_travel_do_what_they_say) {
  (void)remove(SHELL_DIR "/build/stations.svg");
  check_recipe("fewest_stations", "proven_least",
               "SELECT count(*) = centers_bound AND max(reach) <= 8 AND sum(served) ="
               " (SELECT count(*) FROM blocks) - (SELECT count(*) FROM too_far)"
               " AND instr(CAST(readfile('build/stations.svg') AS TEXT),"
               " '>' || (SELECT count(*) FROM too_far) || ' points are unserved') FROM stations");
  check_recipe(
      "router_matrix", "Cedar",
      "SELECT radius = 9 AND lower_bound = 9 AND (SELECT count(cost) FROM minutes) = 18 FROM plan");
}

TEST(recipes_on_backups_and_averages_do_what_they_say) {
  check_recipe("backups", "farthest_from_a_backup",
               "SELECT count(*) = 3 AND sum(served) = 88 AND separation >= 80 AND"
               " max(reach) = (SELECT max(distance) FROM backups) FROM plan WHERE color = 'blue'"
               " AND site_id NOT IN (SELECT geoid FROM depots)");
  check_recipe("worst_or_average", "average_km",
               "SELECT count(*) = 10 AND min(near.uncovered = 0 AND near.radius <= near.max_reach"
               " AND far.mean_distance <= near.mean_distance) FROM tradeoff near"
               " JOIN tradeoff far ON far.max_reach > near.max_reach");
}

TEST(recipes_on_loads_do_what_they_say) {
  (void)remove(SHELL_DIR "/build/territories.svg");
  check_recipe("share_pupils", "pupils_with_no_seat",
               "SELECT count(*) = 4 AND max(uncovered) = 0 AND min(served_weight <= seats AND"
               " served_weight = (SELECT sum(pupils) FROM trips JOIN homes h ON h.fid = block"
               " WHERE school = street)) FROM plan JOIN schools ON fid = site_id");
  check_recipe("territories", "office",
               "SELECT count(*) = 4 AND sum(counties) = 88 AND max(people) <= 1.05 * avg(people)"
               " AND CAST(readfile('build/territories.svg') AS TEXT) LIKE '%<svg%</svg>%' FROM"
               " (SELECT count(*) AS counties, sum(population) AS people FROM territories"
               " JOIN ohio ON geoid = county GROUP BY territory)");
  check_recipe("least_reach_that_fits", "reach_km",
               "SELECT uncovered = 0 AND max(served_weight) <= 2.2e6 AND"
               " radius - (SELECT max(too_short) FROM steps) <= 1 FROM plan");
}

/* `setup` makes a source's table, and `streets`, which has the name and longitude of each side
 * street. Those run north from latitude 0 to 0.001, between two main streets. `want` has the speed
 * in km/h up each and down it, where 0 is a long way round. `hour` is in the view's own costs. */
static void check_view(const char *source, const char *setup, int hour, const char *want) {
  char *script = sqlite3_mprintf(
      "%s\n.read sql/roads_%s.sql\n"
      "WITH trips AS (SELECT name, start, 0.111195 * %d / distance AS kmh"
      " FROM streets, (SELECT 0 AS start UNION SELECT 0.001) CROSS JOIN redblue_assign("
      " 'SELECT ?1 AS lon, 0.001 - ?2 AS lat', 'SELECT ?1 AS lon, ?2 AS lat', 'km',"
      " json_array(lon, start), 'SELECT * FROM roads'))"
      " SELECT printf('%%s %%.0f %%.0f', name, sum(kmh * (start = 0)), sum(kmh * (start > 0)))"
      " FROM trips GROUP BY name ORDER BY name;\n",
      setup, source, hour);
  char *output = shell_run(script, true);
  test_note("the view for %s printed\n%s", source, output);
  CHECK(strcmp(output, want) == 0);
  sqlite3_free(output);
  sqlite3_free(script);
}

TEST(the_view_for_openstreetmap_reads_its_tags) {
  check_view("osm",
             ".import --csv tests/data/village.csv village\n"
             "CREATE VIEW lines AS SELECT WKT AS geom, highway, nullif(other_tags, '') AS"
             " other_tags FROM village;\n"
             "CREATE VIEW streets AS SELECT name, CAST(substr(WKT, 13) AS REAL) AS lon"
             " FROM village WHERE name <> 'main';",
             60,
             "against 0 30\nalternating 50 50\nbicycles 30 30\ncars only 15 15\nclosed 0 0\n"
             "footway 0 0\nkmh 80 80\nmotorway 110 0\nmph 40 40\nno cars 0 0\nplain 30 30\n"
             "private 0 0\nramp 40 40\nreversible 0 0\nroundabout 60 0\nstream 0 0\n"
             "two-way motorway 110 110\nyes 30 0\nzone 30 30\n");
}

/* Each row is a name, a class and the other tags, which GDAL may also write as JSON. */
TEST(the_view_for_openstreetmap_closes_roads_and_keeps_places_off_some) {
  char *output =
      shell_run("CREATE TABLE lines AS SELECT column1 AS geom, column2 AS highway, column3 AS "
                "other_tags FROM (VALUES"
                " ('road', 'road', NULL), ('motorway', 'motorway_link', NULL),"
                " ('tunnel', 'primary', '\"tunnel\"=>\"yes\"'), ('passage', 'service', "
                "'{\"tunnel\":\"building_passage\"}'),"
                " ('ferry', NULL, "
                "'{\"route\":\"ferry\",\"motor_vehicle\":\"yes\",\"maxspeed\":\"10 knots\"}'),"
                " ('foot ferry', NULL, '{\"route\":\"ferry\"}'), ('no cars', NULL, "
                "'{\"route\":\"ferry\",\"motorcar\":\"no\"}'),"
                " ('walk', 'service', "
                "'{\"maxspeed\":\"walk\",\"oneway:motor_vehicle\":\"-1\",\"oneway\":\"no\"}'),"
                " ('bus', 'service', '{\"access\":\"bus\"}'), ('farm', 'service', "
                "'{\"access\":\"agricultural; forestry\"}'),"
                " ('visitors', 'service', '{\"access\":\"forestry;destination\"}'),"
                " ('fire', 'service', '{\"service\":\"emergency_access\"}'), ('gone', 'primary', "
                "'{\"impassable\":\"yes\"}'));\n"
                ".read sql/roads_osm.sql\n"
                "SELECT geom, kmh, oneway, max_access_m FROM roads ORDER BY geom;\n",
                true);
  test_note("the view printed\n%s", output);
  CHECK(strcmp(output,
               "ferry|18.52|0|0\nmotorway|60|0|0\npassage|15|0|\nroad|30|0|\ntunnel|70|0|0\n"
               "visitors|15|0|\nwalk|6|-1|\n") == 0);
  sqlite3_free(output);
}

#define SIDE_STREETS                                                                               \
  "CREATE TABLE streets AS SELECT column1 AS name, column2 AS lon FROM"                            \
  " (VALUES ('a', 0), ('b', 0.3), ('c', 0.6), ('d', 0.9));\n"
#define MAIN_STREETS "'MULTILINESTRING ((0 0,.3 0,.6 0,.9 0),(0 .001,.3 .001,.6 .001,.9 .001))'"
#define UP(lon) "'LINESTRING (" #lon " 0," #lon " 0.001)'"
#define DOWN(lon) "'LINESTRING (" #lon " 0.001," #lon " 0)'"

TEST(the_views_for_other_sources_of_roads_keep_speeds_and_one_ways) {
  /* clang-format off */
  check_view("geofabrik", SIDE_STREETS
             "CREATE TABLE gis_osm_roads_free_1(geom, fclass, oneway, maxspeed);"
             "INSERT INTO gis_osm_roads_free_1 VALUES (" MAIN_STREETS ", 'primary', 'B', 0),"
             " (" UP(0) ", 'residential', 'B', 0), (" UP(0.3) ", 'primary', 'F', 80),"
             " (" UP(0.6) ", 'trunk_link', 'T', 0), (" UP(0.9) ", 'footway', 'B', 0);",
             60, "a 30 30\nb 80 0\nc 0 50\nd 0 0\n");
  check_view("osmnx", SIDE_STREETS
             "CREATE TABLE edges(geom, oneway, reversed, speed_kph);"
             "INSERT INTO edges VALUES (" MAIN_STREETS ", 0, '[False, True]', 50),"
             " (" UP(0) ", 'False', 'False', 30), (" DOWN(0) ", 'False', 'True', 30),"
             " (" UP(0.3) ", 1, 0, 80), (" DOWN(0.6) ", 'True', 'False', '48.3'),"
             " (" DOWN(0.9) ", 0, 1, 20);",
             60, "a 30 30\nb 80 0\nc 0 48\nd 20 20\n");
  check_view("osm2pgrouting", SIDE_STREETS
             "CREATE TABLE ways(the_geom, source, target, cost, cost_s, reverse_cost_s, oneway);"
             "INSERT INTO ways VALUES (" MAIN_STREETS ", 1, 2, 1.8, 9000, 9000, 'NO'),"
             " (" UP(0) ", 1, 3, 0.001, 10, 20, 'UNKNOWN'),"
             " (" UP(0.3) ", 4, 5, 0.001, 5, -5, 'YES'),"
             " (" UP(0.6) ", 6, 7, -0.001, -8, 8, 'REVERSED'),"
             " (" DOWN(0.9) ", 8, 2, 0.001, 10, -10, 'YES');",
             3600, "a 40 20\nb 80 0\nc 0 50\nd 0 40\n");
  /* clang-format on */
}

TEST(recipes_do_what_they_say) {
  check_recipe("import_and_plan", "reach_km",
               "SELECT count(*) = 5 AND sum(served) = 209 AND separation >= 300 FROM plan");
  check_recipe("join_locations", "miles",
               "SELECT count(*) = 100 AND max(distance) = (SELECT radius FROM plan) FROM service");
  check_recipe("candidate_sites", "Cleveland-Hopkins",
               "SELECT count(*) = 6 AND sum(name LIKE '%Muni%') = 4 AND separation >= 80"
               " FROM plan JOIN ohio ON id = site_id");
  check_recipe("grow_a_plan", "old",
               "SELECT count(*) = 4 AND grown.radius < plan.radius AND grown.separation >= 80"
               " FROM grown JOIN plan USING (site_id, color, coords) WHERE grown.center_id > 2");
  check_recipe("radius_by_alpha", "lower_bound_km",
               "SELECT count(*) = 5 AND min(lower_bound <= radius) AND max(radius) > min(radius)"
               " FROM tradeoff");
  check_recipe("plan_per_region", "WA",
               "SELECT count(*) = 3 FROM regions r WHERE (SELECT count(*) = reds + blues AND"
               " separation >= apart_km AND sum(served) = (SELECT count(*) FROM airports a WHERE"
               " a.state = r.state) FROM plans p WHERE p.state = r.state)");
  check_recipe("corridor", "blue",
               "SELECT count(*) = 5 AND separation >= 200 AND radius - lower_bound < 1e-6"
               " AND min(lat BETWEEN 35 AND 37) FROM plan");
  check_recipe(
      "geojson", "{\"type\":\"FeatureCollection\"",
      "SELECT count(*) = 4 FROM map, json_each(geojson, '$.features') f JOIN plan"
      " ON center_id = f.value ->> 'id' AND lon = f.value ->> '$.geometry.coordinates[0]'");
}

TEST(the_geopackage_recipe_writes_the_plan_and_can_run_again) {
  (void)remove(SHELL_DIR "/build/plan.gpkg");
  for (int run = 0; run < 2; run++) {
    check_recipe("geopackage", "",
                 "SELECT count(*) = 4 AND max(distance) = 0 AND (SELECT min(hex(geom) LIKE"
                 " '47500001E6100000%') FROM redblue_plan) FROM redblue_assign('SELECT * FROM "
                 "redblue_plan', 'SELECT * FROM plan')");
  }
}

TEST(the_view_for_a_routers_csv_file_makes_no_trip_of_0_from_text) {
  char *recipe = shell_read("sql/router_matrix.sql");
  char *view = strstr(recipe, "--   CREATE VIEW");
  REQUIRE(view != NULL);
  strchr(view, ';')[1] = '\0';
  for (char *mark = view; (mark = strstr(mark, "--"));) {
    mark[0] = mark[1] = ' ';
  }
  shell_write("pairs.csv", "origin,destination,seconds\nS,a,300\nS,b,NA\nS,c,\nS,d,\"1,200\"\n");
  char *script =
      sqlite3_mprintf(".import --csv pairs.csv pairs\n%s\nSELECT cost FROM minutes;", view);
  char *output = shell_run(script, true);
  CHECK(strcmp(output, "5.0\n\n\n1,200 s\n") == 0);
  sqlite3_free(output);
  sqlite3_free(script);
  sqlite3_free(recipe);
}
