/* The names, columns and rows that users' queries depend on. */
#include "db.h"
#include "redblue.h"

#define CENTER_COLUMNS                                                                             \
  "center_id,color,x,y,lat,lon,coords,site_id,served,reach,radius,separation,lower_bound,"

TEST(registered_names_are_pinned) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(db, "SELECT name FROM pragma_module_list WHERE name GLOB '*r*b*l*u*e*' ORDER BY 1",
             "redblue_approx;redblue_assign;redblue_cover;redblue_line;redblue_median;"
             "redblue_paths;redblue_svg");
  CHECK_ROWS(db,
             "SELECT name, narg FROM pragma_function_list WHERE name GLOB 'red*' OR name GLOB "
             "'rb*' ORDER BY 1",
             "redblue_point|3;redblue_version|0");
  CHECK_ROWS(db, "SELECT redblue_version()", REDBLUE_VERSION);
  CHECK_ROWS(db, "CREATE VIRTUAL TABLE t USING redblue_approx", "error: no such module");
  db_close(db);
}

TEST(columns_and_arguments_are_pinned) {
  const db_case cases[] = {
      {"redblue_approx", CENTER_COLUMNS "(points),(p),(q),(alpha),(unit),(params),(effort),"
                                        "(strict),(sites),(fixed),(method),(leave_out),(weighted_"
                                        "by),(road_graph),(cost_table),(both_colors)"},
      {"redblue_median", "center_id,color,x,y,lat,lon,coords,site_id,served,reach,served_weight,"
                         "served_ids,covered,uncovered,mean_distance,radius,separation,mean_bound,("
                         "points),(p),(q),(alpha),(unit),(params),(effort),(sites),(fixed),("
                         "weighted_by),(max_reach),(max_load),(road_graph),(cost_table)"},
      {"redblue_cover",
       "center_id,color,x,y,lat,lon,coords,site_id,served,reach,served_weight,covered,uncovered,"
       "separation,covered_bound,centers_bound,(points),(p),(q),(alpha),(max_reach),(unit),(params)"
       ",(effort),(sites),(fixed),(leave_out),(weighted_by),(road_graph),(cost_table)"},
      {"redblue_line", CENTER_COLUMNS "(points),(p),(q),(alpha),(line),(unit),(params),(method)"},
      {"redblue_assign", "point_id,center_id,color,distance,(points),(centers),(unit),(params),("
                         "road_graph),(cost_table)"},
      {"redblue_paths", "point_id,center_id,color,distance,distance_unit,off_road,geom,(points),("
                        "centers),(unit),(params),(road_graph),(cost_table)"},
      {"redblue_svg", "svg,(points),(centers),(unit),(params),(max_reach),(road_graph),(cost_table)"
                      ",(both_colors)"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT group_concat(iif(hidden, '(' || name || ')', name))"
              " FROM pragma_table_xinfo(%Q)",
              cases);
  db_close(db);
}

/* A new column of one of these names, even a hidden one, would make the user's ambiguous. */
TEST(a_joined_table_keeps_its_own_column_names) {
  const db_case calls[] = {
      {"approx('SELECT 1', 1, 0, 0)", "1|2|3|4|5|6|7|8|9|10"},
      {"cover('SELECT 1', 1, 0, 0, 0)", "1|2|3|4|5|6|7|8|9|10"},
      {"line('SELECT 1', 1, 0, 0)", "1|2|3|4|5|6|7|8|9|10"},
      {"assign('SELECT 1', 'SELECT 1, ''red'' color')", "1|2|3|4|5|6|7|8|9|10"},
      {"svg('SELECT 1', 'SELECT 1, ''red'' color')", "1|2|3|4|5|6|7|8|9|10"}};
  sqlite3 *db =
      db_open("CREATE TABLE own(id, name, weight, cost, share, geometry, geom, node,"
              " population, source); INSERT INTO own VALUES (1, 2, 3, 4, 5, 6, 7, 8, 9, 10)");
  CHECK_CASES(db,
              "SELECT id, name, weight, cost, share, geometry, geom, node, population, source"
              " FROM own JOIN redblue_%s WHERE weight < cost",
              calls);
  db_close(db);
}

/* Unlike the list above, this one is never edited: later arguments may only follow these. */
TEST(released_columns_keep_their_places) {
  const char *released[][2] = {
      {"redblue_approx",
       CENTER_COLUMNS "points,p,q,alpha,unit,params,effort,strict,sites,fixed,method,"},
      {"redblue_line", CENTER_COLUMNS "points,p,q,alpha,line,unit,params,method,"},
      {"redblue_assign", "point_id,center_id,color,distance,points,centers,unit,params,"},
      {"redblue_svg", "svg,points,centers,unit,params,"}};
  const char *visible[] = {"1|13", "1|13", "1|4", "1|1"};
  sqlite3 *db = db_open("");
  for (size_t i = 0; i < sizeof released / sizeof *released; i++) {
    char *sql = sqlite3_mprintf("SELECT instr(group_concat(name) || ',', %Q), sum(NOT hidden)"
                                " FROM pragma_table_xinfo(%Q)",
                                released[i][1], released[i][0]);
    CHECK_ROWS(db, sql, visible[i]);
    sqlite3_free(sql);
  }
  db_close(db);
}

TEST(the_extension_can_be_loaded_twice) {
  sqlite3 *db = db_open("");
  const char *sql = "SELECT x FROM redblue_line('VALUES (2), (4)', 1, 0, 0)";
  CHECK_ROWS(db, sql, "3.0");
  CHECK(sqlite3_load_extension(db, BUILD_DIR "/redblue", NULL, NULL) == SQLITE_OK);
  CHECK_ROWS(db, "SELECT load_extension('" BUILD_DIR "/redblue')", "NULL");
  CHECK_ROWS(db, sql, "3.0");
  db_close(db);
}

TEST(center_rows_have_every_column) {
  const db_case cases[] = {
      {"center_id, color, x, y, lat, lon, coords, site_id, served, reach, radius, separation,"
       " round(lower_bound, 6) FROM redblue_line('VALUES (0), (3)', 1, 0, 1)",
       "1|red|1.5|NULL|NULL|NULL|[1.5]|NULL|2|1.5|1.5|NULL|1.5"},
      {"color FROM redblue_approx('VALUES (0, 0)', 2, 1, 5)", "red;red;blue"},
      {"x, y, lat, coords FROM redblue_approx('VALUES (1, 2, 3)', 0, 1, 0)",
       "1.0|2.0|NULL|[1.0,2.0,3.0]"},
      {"x, y, lat, lon, coords FROM redblue_approx('SELECT 48.5 lat, 2.25 lon', 1, 0, 0)",
       "2.25|48.5|48.5|2.25|[2.25,48.5]"},
      {"center_id, color, x, quote(site_id), served, separation"
       " FROM redblue_approx('VALUES (0), (9)', 1, 0, 5) WHERE sites = 'SELECT ''a'' id, 1'"
       " AND fixed = 'SELECT 70 id, 8, ''blue'' color'",
       "1|red|1.0|'a'|1|7.0;2|blue|8.0|70|1|7.0"},
      {"* FROM redblue_approx('SELECT 1, 2 WHERE 0', 2, 2, 1)", ""},
      {"* FROM redblue_line('SELECT 1, 2 WHERE 0', 2, 2, 1)", ""},
      {"* FROM redblue_assign('SELECT 1, 2 WHERE 0', 'SELECT 1, 2, ''red'' color')", ""},
      {"* FROM redblue_assign('SELECT 1', 'SELECT 1, ''red'' color WHERE 0')",
       "error: redblue_assign: centers has no rows"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT %s", cases);
  db_close(db);
}

TEST(stored_plans_agree_with_assign) {
  const db_case points[] = {{"SELECT x FROM spots", "7|0"},
                            {"SELECT x, y FROM spots", "7|0"},
                            {"SELECT x, y, id % 17 / 3.0 AS z FROM spots", "7|0"},
                            {"SELECT x AS a, y AS b, x * y, id % 5, 1e-7 * id FROM spots", "7|0"},
                            {"SELECT 140 + x AS lon, y AS lat FROM spots", "7|0"}};
  sqlite3 *db = db_open(DB_SPOTS(60) "CREATE TABLE job(sql)");
  CHECK_CASES(db,
              "DELETE FROM job; INSERT INTO job VALUES (%Q); DROP TABLE IF EXISTS plan;"
              "CREATE TABLE plan AS SELECT r.* FROM job, redblue_approx(sql, 4, 3, 30) r;"
              "SELECT count(*), sum(served != n OR reach != far) FROM ("
              " SELECT served, reach, count(distance) n, ifnull(max(distance), 0) far"
              " FROM plan CROSS JOIN job LEFT JOIN redblue_assign(sql, 'SELECT * FROM plan') s"
              " ON s.center_id = plan.center_id GROUP BY plan.center_id)",
              points);
  db_close(db);
}

TEST(a_plan_with_a_far_idle_center_reads_back) {
  const db_case alphas[] = {{"1e140", "red|0.0;red|0.0;1"},
                            {"1e160", "red|0.0;red|0.0;1"},
                            {"1e300", "red|0.0;red|0.0;1"}};
  sqlite3 *db = db_open("CREATE VIEW two AS VALUES (0, 0), (1, 0)");
  CHECK_CASES(
      db,
      "CREATE TABLE plan AS SELECT * FROM redblue_approx('SELECT * FROM two', 2, 1, %s);"
      "SELECT color, distance FROM redblue_assign('SELECT * FROM two', 'SELECT * FROM plan');"
      "SELECT svg NOT GLOB '*[IN][na][fN]*' FROM redblue_svg('SELECT * FROM two', 'SELECT * FROM "
      "plan');"
      "DROP TABLE plan",
      alphas);
  db_close(db);
}

TEST(ties_go_to_the_lowest_center_id) {
  const db_case cases[] = {{"(3), (1), (2)", "1"},
                           {"(9), (8), (7), (6), (5)", "5"},
                           {"(2), (1.5)", "1.5"},
                           {"('b'), ('ab'), ('c')", "'ab'"},
                           {"('10'), ('9'), ('11')", "'9'"},
                           {"('a'), (x'00'), (100)", "100"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT quote(center_id) FROM redblue_assign('VALUES (0)',"
              " 'SELECT column1 AS center_id, 1 AS x, ''red'' AS color FROM (VALUES %q)')",
              cases);
  CHECK_ROWS(db,
             "SELECT * FROM redblue_assign('VALUES (0), (-2), (3)', 'SELECT 7 id, -1 x, ''red''"
             " color UNION ALL SELECT 4, 1, ''blue''')",
             "1|4|blue|1.0;2|7|red|1.0;3|4|blue|2.0");
  db_close(db);
}

TEST(units_scale_alpha_and_every_distance) {
  const db_case cases[] = {{"NULL", "111195.0802"},
                           {"'m'", "111195.0802"},
                           {"'km'", "111.1951"},
                           {"' KM'", "111.1951"},
                           {"'mi'", "69.0934"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT round(distance, 4) FROM redblue_assign('SELECT 0 lat, 179.5 lon',"
              " 'SELECT 0 lat, -179.5 lon, ''red'' color', %s)",
              cases);
  CHECK_ROWS(db,
             "SELECT DISTINCT separation >= 500, round(radius) FROM redblue_line("
             "'SELECT 0 lat, 0 lon', 1, 1, 500, '[[0, 0], [10, 0]]', 'mi')",
             "1|0.0");
  db_close(db);
}
