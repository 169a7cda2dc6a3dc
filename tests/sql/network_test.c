/* Reading road_graph and cost_table, and the places that go with them. */
#include "db.h"

/* A street 1 - 2 - 3 - 4, each block costing 5, and a lane 8 - 9 that is cut off from it. */
static const char town[] =
    "CREATE TABLE roads(source, target, cost, reverse_cost);"
    "INSERT INTO roads VALUES (1, 2, 5, 5), (2, 3, 5, 5), (3, 4, 5, 5), (8, 9, 1, 1);"
    "CREATE TABLE places(id, node, x, y);"
    "INSERT INTO places VALUES ('a', 1, 0, 0), ('b', 2, 1, 0), ('c', 3, 2, 0), ('d', 4, 3, 0),"
    " ('i', 8, 0, 9), ('j', 9, 1, 9);"
    "CREATE VIEW street AS SELECT * FROM places WHERE node < 5;"
    "CREATE VIEW costs AS SELECT s.id AS site_id, p.id AS point_id, 5 * abs(s.node - p.node) AS "
    "cost"
    " FROM street s, street p";

#define ROADS " road_graph = 'SELECT * FROM roads'"
#define COSTS " cost_table = 'SELECT * FROM costs'"
#define STREET "'SELECT * FROM street'"

/* ---- Names and costs ------------------------------------------------------------------------ */

/* Each case is a name as a place has it, and then as the network has it. */
TEST(a_number_matches_its_plain_spellings) {
  const db_case cases[] = {
      {"17, '17'", "3.0"},
      {"'17', 17", "3.0"},
      {"17.0, '17'", "3.0"},
      {"'-4', -4", "3.0"},
      {"0, '0'", "3.0"},
      {"1.5, '1.5'", "3.0"},
      {"'017', '017'", "3.0"},
      {"x'00ff', x'00ff'", "3.0"},
      {"9223372036854775807, '9223372036854775807'", "3.0"},
      {"-9223372036854775807 - 1, '-9223372036854775808'", "3.0"},
      {"'99999999999999999999', '99999999999999999999'", "3.0"},
      {"'017', 17", "error: '017'"},
      {"17, '017'", "error: '017'"},
      {"17, '17.0'", "3.0"},
      {"' k', 'k '", "3.0"},
      {"17, '+17'", "error: '+17'"},
      {"0, '-0'", "error: '-0'"},
      {"'k', 'K'", "error: 'K'"},
      {"'1', x'31'", "error: a blob"},
      {"9007199254740993, 9007199254740992", "error: 9007199254740993"},
      {"-9223372036854775807 - 1, '9223372036854775808'", "error: '9223372036854775808'"}};
  sqlite3 *db = db_open("CREATE TABLE t(ours, theirs)");
  CHECK_CASES(db,
              "DELETE FROM t; INSERT INTO t VALUES (%s); SELECT distance FROM redblue_assign("
              "'SELECT ours AS node FROM t', 'SELECT ''hub'' AS node') WHERE road_graph ="
              " 'SELECT theirs source, ''hub'' target, 7 cost, 3 reverse_cost FROM t'",
              cases);
  CHECK_CASES(db,
              "DELETE FROM t; INSERT INTO t VALUES (%s); SELECT distance FROM redblue_assign("
              "'SELECT ours AS id FROM t', 'SELECT ours AS id FROM t') WHERE cost_table ="
              " 'SELECT theirs site_id, theirs point_id, 3 cost FROM t'",
              cases);
  db_close(db);
}

/* The numbering changes its form when the names stop being consecutive, and again as it grows. */
TEST(a_long_road_is_read_whatever_its_names) {
  const db_case names[] = {{"id", "3000|3000"},
                           {"-id", "3000|3000"},
                           {"id << 40", "3000|3000"},
                           {"'node ' || id", "3000|3000"},
                           {"iif(id < 2000, id, 'x' || id)", "3000|3000"}};
  sqlite3 *db = db_open(DB_SPOTS(3000) "CREATE TABLE t(id INTEGER PRIMARY KEY, node)");
  CHECK_CASES(
      db,
      "DELETE FROM t; INSERT INTO t SELECT id, %s FROM spots;"
      "SELECT count(*), sum(distance = point_id - 1) FROM redblue_assign('SELECT * FROM t',"
      " 'SELECT * FROM t WHERE id = 1') WHERE road_graph = 'SELECT a.node || '''' source, b.node"
      " target, 1 cost, NULL reverse_cost FROM t a JOIN t b ON b.id = a.id + 1'",
      names);
  db_close(db);
}

TEST(travel_runs_from_the_center_where_the_road_is_open) {
  const db_case cases[] = {
      {"(1, 2, 4, 9)", "4.0"},
      {"(2, 1, 4, 9)", "9.0"},
      {"(1, 2, 0, 9)", "0.0"},
      {"(1, 2, -1, 9)", "NULL"},
      {"(1, 2, NULL, 9)", "NULL"},
      {"(2, 1, 4, '')", "NULL"},
      {"(1, 2, ' 2,5', '-1')", "2.5"},
      {"(1, 2, 7, 7), (1, 1, 1, 1), ('', NULL, '', ''), (2, 1, 8, 6)", "6.0"},
      {"(1, 2, 'far', 1)",
       "error: road_graph row 1: cost is 'far', not a number (select NULL where"},
      {"(1, 2, 1, 1), (1, 2, 1, '1,234')", "error: row 2: reverse_cost is '1,234', ambiguous"},
      {"(1, 2, 9e999, 1), (1, 2, ' Inf', 1), (1, 2, 'NA', 1), (1, 2, 'NaN', 'NULL')", "NULL"},
      {"(1, 2, '1,250.5', 1)", "1250.5"},
      {"(1, 2, 1, 1), (1, NULL, 1, 1)",
       "error: road_graph row 2: TARGET is NULL, not a node (give"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db,
      "SELECT distance FROM redblue_assign('SELECT 2 node', 'SELECT 1 node') WHERE road_graph ="
      " 'WITH t(Source, TARGET, cost, reverse_cost) AS (VALUES %q) SELECT * FROM t'",
      cases);
  db_close(db);
}

TEST(a_table_of_costs_is_read_pair_by_pair) {
  const db_case cases[] = {
      {"(1, 2, 4), (1, 2, 3), (1, 2, NULL), (1, 2, 5)", "3.0"},
      {"(1, 2, NULL)", "NULL"},
      {"(1, 2, '')", "NULL"},
      {"(1, 3, 1), (3, 2, 1), (2, 1, 1)", "NULL"},
      {"(7, 2, 'junk'), (NULL, 2, 1), (1, 7, -1), (1, 2, '0')", "0.0"},
      {"(1, 2, -1)",
       "error: cost_table row 1: cost is -1, but a cost must be 0 or more (select NULL"},
      {"(1, 2, '#N/A')", "NULL"},
      {"(1, 2, 'nah')", "error: cost is 'nah', not a number"},
      {"(1, 2, 1e200)", "error: past the limit of 1e150"},
      {"(1, 'b', 1)",
       "error: no id of points, such as 2, matches a point_id of cost_table, such as 'b': select"},
      {"('S1', 2, 1)",
       "error: no id of centers, such as 1, matches a site_id of cost_table, such as 'S1'"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT distance FROM redblue_assign('SELECT 2 id', 'SELECT 1 id') WHERE cost_table ="
              " 'WITH t(site_id, point_id, cost) AS (VALUES %q) SELECT * FROM t'",
              cases);
  db_close(db);
}

TEST(a_network_that_cannot_be_used_says_what_to_do) {
  const db_case cases[] = {
      {ROADS, "error: road_graph needs sites: give a query"},
      {COSTS, "error: cost_table needs sites: give a query"},
      {"sites = " STREET " AND" ROADS " AND" COSTS, "error: give only one of them"},
      {"sites = " STREET " AND road_graph = 'SELECT source, target, cost FROM roads'",
       "error: select cost AS reverse_cost if each row is a two-way road, or NULL AS reverse_cost"},
      {"sites = " STREET
       " AND road_graph = 'SELECT source, target, cost, 1 \"Reverse Cost\" FROM roads'",
       "error: 'cost', 'Reverse Cost'): if 'Reverse Cost' is meant, select \"Reverse Cost\" AS "
       "reverse_cost"},
      {"sites = " STREET " AND road_graph = 'SELECT 1 \"Road report\", 2 \"?_2\", 3 \"?_3\"'",
       "error: if the file has lines above its header, .import it with --skip"},
      {"sites = " STREET " AND road_graph = 'SELECT 1 a, 2 b'",
       "error: road_graph has no column source (its columns are 'a', 'b'): name its columns"},
      {"sites = " STREET " AND cost_table = 'SELECT site_id, point_id FROM costs'",
       "error: cost_table has no column cost"},
      {"sites = " STREET " AND cost_table = 'SELECT *, 1 cost FROM costs'",
       "error: two columns named 'cost'"},
      {"sites = " STREET " AND road_graph = 'roads'", "error: not the text of a SELECT"},
      {"sites = " STREET " AND cost_table = 'SELECT 1; DROP TABLE roads'",
       "error: must be one query"},
      {"sites = " STREET " AND road_graph = 'SELECT * FROM roads WHERE 0'",
       "error: road_graph has no rows"},
      {"sites = " STREET " AND cost_table = 'SELECT * FROM costs WHERE 0'",
       "error: cost_table has no rows"},
      {"sites = " STREET " AND road_graph = 'SELECT * FROM roads WHERE source = 1'",
       "error: points row 3 (id 'c') is at node 3, which is not in road_graph, and nor are those "
       "of 1 more "
       "(its nodes are such as 1)"},
      {"sites = 'SELECT 1 node UNION ALL SELECT 77' AND" ROADS,
       "error: sites row 2 is at node 77, which is not in road_graph (its"},
      {"sites = " STREET " AND fixed = 'SELECT 5 id, ''01'' node' AND" ROADS,
       "error: fixed row 1 (id 5) goes by '01', which is not in road_graph, though 1 is"},
      {"sites = 'SELECT NULL id, NULL node UNION ALL SELECT 6, 77' AND" ROADS,
       "error: sites id 6 is at node 77"},
      {"sites = 'SELECT id FROM street' AND" ROADS,
       "error: sites has no column node, which road_graph needs"},
      {"sites = 'SELECT 1 id, NULL node' AND" ROADS,
       "error: sites row 1 (id 1): node is NULL, not a node"},
      {"sites = 'SELECT NULL id, 1 node' AND" COSTS,
       "error: id is NULL, which cannot be matched to cost_table"},
      {"sites = 'SELECT x, y FROM street' AND" COSTS,
       "error: it has no id column, so select one AS id"},
      {"sites = " STREET " AND fixed = 'SELECT ''z'' id' AND" COSTS,
       "error: no id of fixed, such as 'z', matches"},
      {"sites = 'SELECT * FROM street WHERE 0' AND" ROADS, "error: sites has no rows"}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db, "SELECT * FROM redblue_approx(" STREET ", 1, 0, 0) WHERE %s", cases);
  CHECK_CASES(db, "SELECT * FROM redblue_cover(" STREET ", 1, 0, 0, 5) WHERE %s", cases);
  db_close(db);
}

TEST(params_reach_the_network_and_no_points_give_no_rows) {
  const db_case cases[] = {{"[9, 1]", "10.0"}, {"[9, 3]", "30.0"}, {"[0, 1]", ""}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db,
              "SELECT radius FROM redblue_approx('SELECT * FROM street WHERE node < ?1', 1, 0, 0)"
              " WHERE sites = " STREET " AND params = '%s' AND cost_table ="
              " 'SELECT site_id, point_id, cost * ?2 AS cost FROM costs WHERE ?1'",
              cases);
  db_close(db);
}

/* ---- Points out of reach -------------------------------------------------------------------- */

TEST(a_point_out_of_reach_is_named_unless_it_may_be_left_out) {
  const db_case cases[] = {
      {"sites = " STREET " AND" ROADS,
       "error: no plan is possible: no center can reach points row 5 (id "
       "'i'), and 1 more; add the missing roads"},
      {"sites = " STREET " AND" COSTS,
       "error: points row 5 (id 'i'), and 1 more; add the missing costs"},
      {"sites = " STREET " AND leave_out = 0.3 AND" ROADS, "error: raise leave_out"},
      {"sites = " STREET " AND leave_out = 0.34 AND" ROADS, "10.0|4"},
      {"sites = " STREET " AND weighted_by = 'near' AND" COSTS, "10.0|4"},
      {"sites = 'SELECT * FROM places' AND" ROADS,
       "error: more; place more centers, give a leave_out"}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db,
              "SELECT radius, served FROM redblue_approx('SELECT *, node < 5 AS near FROM places', "
              "1, 0, 0) WHERE %s",
              cases);
  CHECK_ROWS(db,
             "SELECT * FROM redblue_approx('SELECT node FROM places LIMIT 5', 0, 0, 0) WHERE fixed "
             "= " STREET " AND" ROADS,
             "error: no center can reach points row 5, the only such point;");
  CHECK_ROWS(db,
             "SELECT covered, uncovered, centers_bound FROM redblue_cover('SELECT * FROM places', "
             "9, 0, 0, 99)"
             " WHERE sites = " STREET " AND" ROADS,
             "4.0|2.0|NULL");
  CHECK_ROWS(db,
             "SELECT * FROM redblue_assign('SELECT * FROM places WHERE node > 3', 'SELECT 7 id, 1 "
             "node, ''red'' color') WHERE" ROADS,
             "d|7|red|15.0;i|NULL|NULL|NULL;j|NULL|NULL|NULL");
  CHECK_ROWS(db,
             "SELECT count(*) FROM redblue_assign('SELECT * FROM places', 'SELECT 1 node') WHERE "
             "center_id IS NULL AND" ROADS,
             "2");
  db_close(db);
}

/* ---- Coordinates ---------------------------------------------------------------------------- */

TEST(only_names_and_geometries_place_a_site) {
  const db_case cases[] = {
      {"2 node", "NULL|NULL|NULL|NULL|NULL"},
      {"2 node, 5 a, 6 b, 'Point Pleasant' name, 'round' shape", "NULL|NULL|NULL|NULL|NULL"},
      {"2 node, 5 x", "NULL|NULL|NULL|NULL|NULL"},
      {"2 node, NULL lat, '' lon", "NULL|NULL|NULL|NULL|NULL"},
      {"2 node, 5 x, 6 y, 1 k", "5.0|6.0|NULL|NULL|[5.0,6.0]"},
      {"2 node, 5 stop_lon, 6 stop_lat", "5.0|6.0|6.0|5.0|[5.0,6.0]"},
      {"2 node, 5 easting, 6 northing", "5.0|6.0|NULL|NULL|[5.0,6.0]"},
      {"8 node, NULL geom UNION ALL SELECT 2, 'SRID=4326;POINT(5 6)'", "5.0|6.0|6.0|5.0|[5.0,6.0]"},
      {"2 node, NULL x, NULL y UNION ALL SELECT 8, 5, 6", "NULL|NULL|NULL|NULL|NULL"},
      {"2 node, 5 lon, NULL lat", "error: lat is NULL, not a number"}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db,
              "SELECT x, y, lat, lon, coords FROM redblue_approx('SELECT node, ''?'' lat, 1 a_id, "
              "2 b_id FROM street', 1, 0, 9)"
              " WHERE sites = 'SELECT %q' AND" ROADS,
              cases);
  db_close(db);
}

#define NODES_ONLY " WHERE sites = 'SELECT id, node FROM street'"

TEST(coordinates_are_needed_only_where_alpha_matters) {
  const db_case cases[] = {
      {"1, 1, 3) WHERE sites = " STREET, "5.0|3.0"},
      {"1, 1, 333, 'km') WHERE sites = 'SELECT node, x lon, y lat FROM street'", "5.0|333.585"},
      {"1, 1, 4) WHERE sites = " STREET, "error: no plan is possible"},
      {"1, 1, 0, 'km')" NODES_ONLY, "5.0|NULL"},
      {"2, 0, 9)" NODES_ONLY " AND fixed = 'SELECT 1 node, ''red'' color'", "5.0|NULL"},
      {"1, 1, 1)" NODES_ONLY, "error: sites has no coordinates, which alpha needs"},
      {"1, 0, 1) WHERE sites = " STREET " AND fixed = 'SELECT 1 node, ''blue'' color'",
       "error: fixed has no coordinates"},
      {"1, 1, 1) WHERE sites = 'SELECT id, node, nullif(x, 2) x, iif(x = 2, '''', y) y FROM "
       "street'",
       "error: sites row 3 (id 'c') has no coordinates"},
      {"1, 0, 1) WHERE sites = " STREET " AND fixed = 'SELECT 1 node, 0 lat, 0 lon'",
       "error: fixed has lat and lon, but the sites are planar"},
      {"1, 1, 1, 'km') WHERE sites = " STREET, "error: unit is for geographic sites"}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db,
              "SELECT DISTINCT radius, round(separation, 3) FROM redblue_approx('SELECT node FROM "
              "street', %s AND" ROADS,
              cases);
  CHECK_ROWS(db,
             "SELECT coords FROM redblue_approx(" STREET ", 1, 0, 0)" NODES_ONLY
             " AND fixed = 'SELECT 1 node, 7 x, 8 y' AND" ROADS,
             "NULL;[7.0,8.0]");
  db_close(db);
}

/* ---- Stored plans --------------------------------------------------------------------------- */

TEST(a_stored_plan_serves_as_centers_and_as_fixed) {
  const db_case sites[] = {
      {"id, node", "d|NULL|15.0;d|NULL|15.0;1|15.0;1|15.0"},
      {"id, node, x, y", "d|[3.0,0.0]|15.0;d|[3.0,0.0]|15.0;1|15.0;1|15.0"},
      {"id, node, x, y, 2 z", "d|[3.0,0.0,2.0]|15.0;d|[3.0,0.0,2.0]|15.0;1|15.0;1|15.0"},
      {"id, node, x lon, y lat", "d|[3.0,0.0]|15.0;d|[3.0,0.0]|15.0;1|15.0;1|15.0"}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db,
              "DROP TABLE IF EXISTS plan; CREATE TABLE plan AS SELECT *, 4 AS node FROM "
              "redblue_approx(" STREET
              ", 1, 0, 0) WHERE sites = 'SELECT %s FROM street WHERE node = 4' AND" ROADS ";"
              "SELECT site_id, coords, radius FROM redblue_approx(" STREET
              ", 0, 0, 0) WHERE fixed = 'SELECT * FROM plan' AND" COSTS ";"
              "SELECT iif(site_id = 1, 'd', ''), coords, reach FROM redblue_cover(" STREET
              ", 0, 0, 0, 99) WHERE fixed = 'SELECT * FROM plan' AND" ROADS ";"
              "SELECT center_id, max(distance) FROM redblue_assign(" STREET
              ", 'SELECT * FROM plan') WHERE" COSTS ";"
              "SELECT center_id, max(distance) FROM redblue_assign(" STREET
              ", 'SELECT * FROM plan') WHERE" ROADS,
              sites);
  CHECK_ROWS(db,
             "SELECT * FROM redblue_assign(" STREET
             ", 'SELECT center_id, site_id FROM plan') WHERE" ROADS,
             "error: join the plan to its sites for their node, or select site_id AS node");
  db_close(db);
}

TEST(centers_go_by_site_id_else_id_and_ties_by_the_lowest_id) {
  const db_case cases[] = {{"9 id, 'a' site_id UNION ALL SELECT 4, 'c'", "9;4;4;4"},
                           {"'c' id UNION ALL SELECT 'a'", "a;a;c;c"},
                           {"'d' center_id, NULL site_id UNION ALL SELECT 'z', 'b'", "z;z;d;d"},
                           {"'a' id UNION ALL SELECT 'unknown'", "a;a;a;a"}};
  sqlite3 *db = db_open(town);
  CHECK_CASES(db, "SELECT center_id FROM redblue_assign(" STREET ", 'SELECT %q') WHERE" COSTS,
              cases);
  CHECK_ROWS(db,
             "SELECT center_id FROM redblue_assign(" STREET
             ", 'SELECT 9 id, 1 node UNION ALL SELECT 4, 3') WHERE" ROADS,
             "9;4;4;4");
  db_close(db);
}
