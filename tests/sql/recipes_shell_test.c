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
      " LIKE '%<svg%</svg>%' AND (SELECT abs(radius - 14.77) < 1e-9 FROM stations)"
      " AND CAST(readfile('build/roads.svg') AS TEXT) LIKE '%14.77 from its center by road%'");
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
  /* At this latitude a degree of longitude is 0.807 of one of latitude, and 0.807^2 is 0.651. */
  check_recipe("snap_to_roads", "moved_m",
               "SELECT count(*) = 8 AND (SELECT sum(served) FROM plan) = 8 FROM snapped JOIN "
               "(SELECT f.id, n.id AS node,"
               " min((n.lat - f.lat) * (n.lat - f.lat) + 0.651 * (n.lon - f.lon) * (n.lon - f.lon))"
               " FROM farms f, nodes n GROUP BY f.id) USING (id, node)");
  /* The longest edge with no speed is 0.04 degrees of latitude, or 4.448 km. */
  check_recipe("roads_from_lines", "minutes",
               "SELECT count(*) = 7 AND count(cost) = 6 AND count(reverse_cost) = 6"
               " AND sum(abs(cost - 4.4478 / 50 * 60) < 1e-4) = 1"
               " AND (SELECT abs(kmh - 80.4672) < 1e-9 FROM rules WHERE road = 0)"
               " AND (SELECT backward AND NOT forward FROM rules WHERE road = 3)"
               " AND (SELECT served = 7 FROM plan) FROM edges");
  (void)remove(SHELL_DIR "/build/stations.svg");
  check_recipe("fewest_stations", "proven_least",
               "SELECT count(*) = centers_bound AND max(reach) <= 12 AND sum(served) ="
               " (SELECT count(*) FROM homes) - (SELECT count(*) FROM too_far)"
               " AND instr(CAST(readfile('build/stations.svg') AS TEXT),"
               " '>' || (SELECT count(*) FROM too_far) || ' points are unserved') FROM stations");
  check_recipe(
      "router_matrix", "Cedar",
      "SELECT radius = 9 AND lower_bound = 9 AND (SELECT count(cost) FROM minutes) = 18 FROM plan");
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
