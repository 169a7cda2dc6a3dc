/* both_colors, on redblue_approx and redblue_svg. */
#include "db.h"

static const char towns[] =
    "CREATE TABLE towns(id, x, y); INSERT INTO towns VALUES ('a', 0, 0), ('b', 1, 0), ('c', 2, 0), "
    "('d', 10, 0);"
    "CREATE VIEW costs AS SELECT s.id site_id, t.id point_id, abs(s.x - t.x) cost FROM towns s, "
    "towns t;"
    "CREATE VIEW roads AS SELECT site_id source, point_id target, cost, NULL reverse_cost FROM "
    "costs;" DB_SPOTS(60);

#define TOWNS "'SELECT * FROM towns'"
#define NODES "'SELECT *, id node FROM towns'"
#define SPOTS "'SELECT * FROM spots'"

TEST(both_colors_is_0_or_1_and_refuses_what_it_cannot_do) {
  const db_case cases[] = {
      {"1, 1, 0) WHERE both_colors = 0", "1.0"},
      {"1, 1, 0) WHERE both_colors = NULL", "1.0"},
      {"1, 1, 0) WHERE both_colors = 1", "8.0"},
      {"1, 1, 0) WHERE both_colors = '1' AND leave_out = 0", "8.0"},
      {"1, 1, 1) WHERE both_colors = 1", "9.0"},
      {"1, 1, 3) WHERE both_colors = 1", "10.0"},
      {"1, 1, 0) WHERE both_colors = 2", "error: both_colors is 2, not 0 or 1"},
      {"1, 1, 11) WHERE both_colors = 1", "error: no plan is possible"},
      {"1, 0, 0) WHERE both_colors = 1",
       "error: a center of each color, but q is 0 and no fixed center is blue"},
      {"0, 1, 0) WHERE both_colors = 1 AND fixed = 'SELECT 0 x, 0 y, ''blue'' color'",
       "error: p is 0 and no fixed center is red"},
      {"1, 1, 0) WHERE both_colors = 1 AND leave_out = 0.1", "error: it takes no leave_out"},
      {"1, 1, 0) WHERE both_colors = 1 AND method = 'paper'", "error: both_colors: drop method"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db, "SELECT DISTINCT radius FROM redblue_approx(" TOWNS ", %s AND sites = " TOWNS,
              cases);
  db_close(db);
}

TEST(both_colors_is_the_sixteenth_argument) {
  const db_case cases[] = {
      {"1)", "2|9.0"},
      {"NULL)", "2|1.0"},
      {"1) WHERE color = 'red' AND reach > 0 AND served = 4 AND center_id IN (1, 2)", "1|9.0"},
      {"1, 1)", "error: too many arguments"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT count(*), max(radius) FROM redblue_approx(" TOWNS
              ", 1, 1, 1, NULL, NULL, NULL, NULL, " TOWNS
              ", NULL, NULL, NULL, NULL, NULL, NULL, %s",
              cases);
  db_close(db);
}

TEST(each_center_serves_the_points_nearest_to_it_among_its_color) {
  const db_case cases[] = {{"1", "5|1|1"},
                           {"sites = " SPOTS, "5|1|1"},
                           {"fixed = 'SELECT * FROM hubs LIMIT 1'", "6|1|1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "DROP TABLE IF EXISTS plan; CREATE TABLE plan AS SELECT * FROM redblue_approx(" SPOTS
              ", 3, 2, 20) WHERE both_colors = 1 AND effort = 0 AND %s;"
              "SELECT count(*), min((served, reach) = (SELECT count(*), ifnull(max(distance), 0) "
              "FROM redblue_assign(" SPOTS ", 'SELECT * FROM plan WHERE color = ' || "
              "quote(c.color)) a WHERE a.center_id = c.center_id)),"
              " max(reach) = max(radius) AND min(separation) >= 20 AND max(lower_bound) <= "
              "max(radius) FROM plan c",
              cases);
  db_close(db);
}

/* The red at 0 decides the radius, wherever the blues are. */
TEST(backups_are_placed_as_well_as_they_can_be) {
  const db_case cases[] = {{"fixed = 'SELECT 0 x, 0 y, ''red'' color'", "1.0|10.0"},
                           {"fixed = 'SELECT 0 x, 0 y'", "1.0|10.0"},
                           {"fixed = 'SELECT 0 x, 0 y' AND sites = " TOWNS, "1.0|10.0"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT round(max(reach), 5), radius FROM redblue_approx(" TOWNS
              ", 0, 2, 0.5) WHERE both_colors = 1 AND color = 'blue' AND %s",
              cases);
  db_close(db);
}

TEST(both_colors_go_by_road_and_by_table) {
  const db_case cases[] = {
      {"road_graph = 'SELECT * FROM roads'", "9.0|9.0"},
      {"cost_table = 'SELECT * FROM costs'", "9.0|9.0"},
      {"cost_table = 'SELECT * FROM costs WHERE point_id <> ''d'''",
       "error: no plan is possible in which both colors reach every point: a color cannot reach "
       "points row 4 (id 'd'), the only such point; add the missing costs, or drop such points"},
      {"cost_table = 'SELECT * FROM costs WHERE point_id <> ''d'' OR site_id = ''d'''",
       "error: place more centers, lower alpha, add the missing costs, or drop such points"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT DISTINCT radius, lower_bound FROM redblue_approx(" NODES
              ", 1, 1, 1) WHERE both_colors = 1 AND sites = " NODES " AND %s",
              cases);
  db_close(db);
}

TEST(both_colors_take_odd_inputs) {
  const db_case cases[] = {
      {"'SELECT * FROM towns WHERE 0', 1, 1, 3", "0|NULL|NULL"},
      {"'SELECT 1, 2', 2, 3, 3", "5|1.5|1"},
      {"'SELECT 1, 2 FROM towns', 1, 1, 0", "2|0|1"},
      {TOWNS ", 9, 9, 0", "18|0|1"},
      {TOWNS ", 1, 1, 1e100", "2|5e+99|1"},
      {"'SELECT x FROM towns', 1, 1, 4", "2|7|1"},
      {"'SELECT x * 1e140 FROM towns', 1, 1, 4e140", "2|7e+140|1"},
      {"'SELECT x * 1e-140 FROM towns', 1, 1, 4e-140", "2|7e-140|1"},
      {"'SELECT x a, 0 b, 0 c, 0 d, 0 e, 0 f FROM towns', 1, 1, 24", "2|13|1"},
      {"'SELECT 179 lon, 0 lat UNION SELECT -179, 0', 1, 1, 0, 'km'", "2|111.2|1"},
      {"'SELECT x * 18 lon, 90 lat FROM towns', 1, 1, 100, 'km'", "2|50|1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT count(*), iif(count(*), printf('%%.4g', radius), NULL), min(separation >= "
              "alpha AND lower_bound <= radius) FROM redblue_approx(%s) WHERE both_colors = 1",
              cases);
  db_close(db);
}

TEST(more_effort_is_never_worse_with_both_colors) {
  const db_case cases[] = {{"NULL", "1"}, {SPOTS, "1"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT min(radius <= before) FROM (SELECT radius, lag(radius) OVER (ORDER BY "
              "effort) AS before FROM redblue_approx(" SPOTS
              ", 3, 2, 30) WHERE both_colors = 1 AND sites = %s AND effort IN (0, 1, 2) AND "
              "+center_id = 1)",
              cases);
  db_close(db);
}

TEST(a_picture_of_both_colors_gives_each_point_two_centers) {
  const db_case cases[] = {
      {"*", "1|1"},
      {"x, y, 'red' color", "error: a center of each color, but centers has no blue one"},
      {"*, json_array(id) served_ids", "error: cannot follow served_ids"}};
  sqlite3 *db = db_open(towns);
  CHECK_CASES(db,
              "SELECT svg LIKE '%%red, serves 4, reach 10<%%', svg LIKE '%%blue, serves 4, reach "
              "8<%%' FROM redblue_svg(" TOWNS
              ", 'SELECT %q FROM (SELECT *, iif(x, ''blue'', ''red'') color FROM towns WHERE x IN "
              "(0, 2))') WHERE both_colors = 1",
              cases);
  db_close(db);
}
