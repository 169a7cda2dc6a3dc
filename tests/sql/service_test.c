/* Small seeded problems in straight lines, by road and by table. SQL works out the true cost of
 * each pair, what a plan's rows really serve, and the best of all plans. */
#include "db.h"

#include <math.h>
#include <string.h>

enum { SEEDS = 40, NODES = 9, HOMES = 9, LOTS = 5 };

typedef enum travel { ANYWHERE, ON_SITES, BY_ROAD, BY_TABLE } travel;

/* A cost of 1e9 stands for no way at all. */
static const char schema[] =
    "CREATE TABLE homes(id, node, x, y, w); CREATE TABLE lots(id, node, x, y);"
    "CREATE TABLE old(id, node, x, y, color); CREATE TABLE job(p, q, alpha, percent, max_reach);"
    "CREATE TABLE roads(source, target, cost, reverse_cost);"
    "CREATE TABLE costs(site_id, point_id, cost); CREATE TABLE truth(site_id, point_id, cost);"
    "CREATE VIEW origins AS SELECT id, node, x, y FROM lots UNION ALL SELECT id, node, x, y FROM "
    "old;"
    "CREATE VIEW slack AS SELECT sum(w) * percent / 100 AS slack FROM homes, job;"
    /* Every legal choice of up to two lots. The first is red, and the second blue if q is 1. */
    "CREATE VIEW choices AS WITH maybe AS (SELECT id, x, y FROM lots UNION SELECT NULL, NULL, NULL)"
    " SELECT a.id AS a, b.id AS b FROM maybe a, maybe b, job WHERE NOT EXISTS (SELECT 1 FROM"
    "  (SELECT a.x x, a.y y UNION SELECT b.x, b.y WHERE q = 0 UNION SELECT x, y FROM old"
    "   WHERE color = 'red') r,"
    "  (SELECT b.x x, b.y y WHERE q = 1 UNION SELECT x, y FROM old WHERE color = 'blue') s"
    "  WHERE apart(r.x - s.x, r.y - s.y) < alpha);"
    "CREATE VIEW outcomes AS SELECT a, b, w, ifnull((SELECT min(cost) FROM truth WHERE point_id = "
    "h.id"
    " AND (site_id IN (a, b) OR site_id IN (SELECT id FROM old))), 1e9) AS cost FROM choices, "
    "homes h;"
    "CREATE VIEW nearest AS SELECT id, w, ifnull(min(cost), 1e9) AS cost, (SELECT center_id FROM "
    "links"
    " WHERE point_id = homes.id ORDER BY cost, center_id) AS center_id"
    " FROM homes LEFT JOIN links ON point_id = id GROUP BY id";

static const char straight_truth[] =
    "INSERT INTO truth SELECT o.id, h.id, apart(o.x - h.x, o.y - h.y)"
    " FROM origins o, homes h";

static const char *const truths[] = {
    [ANYWHERE] = straight_truth,
    [ON_SITES] = straight_truth,
    [BY_ROAD] =
        "WITH RECURSIVE arcs AS (SELECT source + 0 AS a, target AS b, cost + 0 AS cost FROM roads"
        " UNION ALL SELECT target, source + 0, reverse_cost FROM roads),"
        " walk(id, node, cost) AS (SELECT id, node, 0 FROM origins UNION SELECT id, b,"
        " walk.cost + arcs.cost FROM walk JOIN arcs ON a = node AND arcs.cost >= 0"
        " WHERE walk.cost < 50) INSERT INTO truth SELECT walk.id, homes.id, min(cost)"
        " FROM walk JOIN homes USING (node) GROUP BY 1, 2",
    [BY_TABLE] = "INSERT INTO truth SELECT site_id + 0, point_id, min(cost) FROM costs"
                 " WHERE cost NOT NULL GROUP BY 1, 2"};

static const char *const travel_arguments[] = {[ANYWHERE] = "1",
                                               [ON_SITES] = "1",
                                               [BY_ROAD] = "road_graph = 'SELECT * FROM roads'",
                                               [BY_TABLE] = "cost_table = 'SELECT * FROM costs'"};

static void apart(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  double x = sqlite3_value_double(argv[0]);
  double y = sqlite3_value_double(argv[1]);
  if (sqlite3_value_type(argv[0]) != SQLITE_NULL) {
    sqlite3_result_double(context, sqrt(x * x + y * y));
  }
}

static void check_built(sqlite3 *db, char *sql, const char *want) {
  CHECK_ROWS(db, sql, want);
  sqlite3_free(sql);
}

static void add_place(sqlite3_str *sql, uint64_t *seed, const char *table, int id) {
  int node = test_between(seed, 1, NODES);
  int x = test_between(seed, 0, 9);
  int y = test_between(seed, 0, 9);
  sqlite3_str_appendf(sql, "INSERT INTO %s VALUES (%d, %d, %d, %d", table, id, node, x, y);
}

/* Ties, zeros, loops, parallel and one-way roads, missing and repeated pairs, and ids as text. The
 * ids of homes and lots overlap, so that a table whose costs chained would show. */
static void add_ways(sqlite3_str *sql, uint64_t *seed) {
  for (int i = 0; i < NODES + 5; i++) {
    int target = test_between(seed, 1, NODES);
    int cost = test_between(seed, -1, 5);
    int reverse = test_between(seed, -2, 5);
    sqlite3_str_appendf(sql, "INSERT INTO roads VALUES ('%d', %d, '%d', nullif(%d, -2));",
                        1 + i % NODES, target, cost, reverse);
  }
  for (int i = 0; i < 50; i++) {
    int point = test_between(seed, 1, HOMES + 1);
    int cost = test_between(seed, -1, 9);
    sqlite3_str_appendf(sql, "INSERT INTO costs VALUES ('%d', %d, nullif(%d, -1));",
                        1 + i % (LOTS + 2), point, cost);
  }
}

static sqlite3 *random_problem(uint64_t seed, travel way) {
  test_note("seed %d, travel %d", (int)seed, way);
  sqlite3 *db = db_open(schema);
  sqlite3_create_function(db, "apart", 2, SQLITE_UTF8, NULL, apart, NULL, NULL);
  sqlite3_str *sql = sqlite3_str_new(db);
  for (int id = 1; id <= HOMES; id++) {
    add_place(sql, &seed, "homes", id);
    sqlite3_str_appendf(sql, ", %d);", test_between(&seed, id == 1, 5));
  }
  for (int id = 1; id <= LOTS; id++) {
    add_place(sql, &seed, "lots", id);
    sqlite3_str_appendall(sql, ");");
  }
  if (test_between(&seed, 0, 2) == 0) {
    add_place(sql, &seed, "old", LOTS + 1);
    sqlite3_str_appendf(sql, ", '%s');", test_between(&seed, 0, 1) ? "red" : "blue");
  }
  add_ways(sql, &seed);
  int q = test_between(&seed, 0, 2) > 0;
  int alpha = test_between(&seed, 0, 8);
  int percent = 10 * test_between(&seed, 0, 4);
  sqlite3_str_appendf(sql, "INSERT INTO job VALUES (%d, %d, %d, %d, %d); %s", 2 - q, q, alpha,
                      percent, test_between(&seed, 0, 6), truths[way]);
  check_built(db, sqlite3_str_finish(sql), "");
  return db;
}

/* Stores `plan`, and as `links` the true cost from each of its centers. Returns "" or the error. */
static char *store_plan(sqlite3 *db, travel way, const char *function) {
  char *sql = sqlite3_mprintf(
      "CREATE TABLE plan AS SELECT c.*, (SELECT node FROM origins WHERE id = site_id) AS node,"
      " site_id IS %d AS is_old"
      " FROM job j, %s c WHERE sites = %Q AND fixed = 'SELECT * FROM old' AND weighted_by = 'w'"
      " AND leave_out = percent / 100.0 AND %s; CREATE TABLE links AS SELECT center_id, %s",
      LOTS + 1, function, way == ANYWHERE ? NULL : "SELECT * FROM lots", travel_arguments[way],
      way == ANYWHERE ? "id AS point_id, apart(c.x - h.x, c.y - h.y) AS cost FROM plan c, homes h"
                      : "point_id, cost FROM plan JOIN truth USING (site_id)");
  char *outcome = db_rows(db, sql);
  sqlite3_free(sql);
  return outcome;
}

/* What both solvers promise of a plan that serves the points within `limit`. */
static void check_service(sqlite3 *db, travel way, const char *limit) {
  check_built(db,
              sqlite3_mprintf("SELECT center_id FROM plan WHERE (served, reach) IS NOT (SELECT"
                              " count(*), ifnull(max(cost), 0) FROM nearest WHERE cost <= (%s) AND"
                              " center_id = plan.center_id)",
                              limit),
              "");
  CHECK_ROWS(db,
             "SELECT center_id FROM plan, job WHERE separation < alpha OR separation IS NOT"
             " (SELECT min(apart(r.x - b.x, r.y - b.y)) FROM plan r, plan b"
             " WHERE r.color = 'red' AND b.color = 'blue')",
             "");
  check_built(
      db,
      sqlite3_mprintf("SELECT sum(n.center_id IS s.center_id AND cost = ifnull(distance, 1e9))"
                      " FROM nearest n JOIN redblue_assign('SELECT id, node, x, y FROM homes',"
                      " 'SELECT * FROM plan') s ON point_id = id WHERE %s",
                      travel_arguments[way]),
      "9");
  check_built(
      db,
      sqlite3_mprintf("SELECT svg LIKE '%%>' || (SELECT sum(cost > (%s)) FROM nearest) ||"
                      " ' point%% unserved:%%' FROM redblue_svg('SELECT id, node, x, y FROM homes',"
                      " 'SELECT * FROM plan') WHERE max_reach = (%s) AND %s",
                      limit, limit, travel_arguments[way]),
      "1");
}

/* Returns whether there was a plan. */
static bool check_least_radius(uint64_t seed, travel way) {
  sqlite3 *db = random_problem(seed, way);
  CHECK_ROWS(
      db,
      "CREATE TABLE o AS SELECT * FROM outcomes WHERE a + b NOT NULL;"
      "CREATE TABLE best AS SELECT ifnull(min(cost), 1e9) AS best FROM o, slack WHERE slack >="
      " (SELECT total(w) FROM o far WHERE (far.a, far.b) = (o.a, o.b) AND far.cost > o.cost)",
      "");
  char *error = store_plan(db, way, "redblue_approx('SELECT * FROM homes', j.p, j.q, j.alpha)");
  bool planned = !*error;
  if (planned) {
    check_service(db, way, "SELECT radius FROM plan");
    CHECK_ROWS(
        db,
        "SELECT count(*) - sum(is_old), radius = (SELECT min(cost) FROM nearest n WHERE slack >="
        " (SELECT total(w) FROM nearest WHERE cost > n.cost)), lower_bound <= min(best, radius)"
        " FROM plan, slack, best",
        "2|1|1");
    if (way != ANYWHERE) {
      CHECK_ROWS(db, "SELECT DISTINCT radius = best, lower_bound = best FROM plan, best", "1|1");
    }
  } else {
    test_check(strstr(error, "no plan is possible") != NULL, __FILE__, __LINE__, error);
    CHECK_ROWS(db, "SELECT best = 1e9 FROM best", "1");
  }
  sqlite3_free(error);
  db_close(db);
  return planned;
}

static void check_cover_rows(sqlite3 *db, travel way) {
  check_service(db, way, "SELECT max_reach FROM job");
  CHECK_ROWS(
      db,
      "SELECT center_id FROM plan, job WHERE (served_weight, covered, uncovered) IS NOT (SELECT"
      " total(w * (cost <= max_reach AND center_id = plan.center_id)),"
      " total(w * (cost <= max_reach)), total(w * (cost > max_reach)) FROM nearest)",
      "");
  /* Each new center is the only one for some point that counts. */
  CHECK_ROWS(db,
             "SELECT center_id FROM plan WHERE NOT is_old EXCEPT SELECT center_id FROM links"
             " JOIN homes ON id = point_id, job WHERE w > 0 AND cost <= max_reach"
             " GROUP BY id HAVING count(*) = 1",
             "");
  CHECK_ROWS(db,
             "SELECT total(color = 'red') <= (SELECT p FROM job), total(color = 'blue') <="
             " (SELECT q FROM job) FROM plan WHERE NOT is_old",
             "1|1");
  CHECK_ROWS(db,
             "SELECT DISTINCT covered_bound >= max(covered, most), (centers_bound NOT NULL) ="
             " (uncovered <= slack), ifnull(centers_bound <= fewest, 1) FROM plan, best, slack",
             "1|1|1");
  if (way != ANYWHERE) {
    CHECK_ROWS(db,
               "SELECT iif(fewest IS NULL, covered = most AND covered_bound = most,"
               " sum(NOT is_old) = fewest AND centers_bound = fewest) FROM plan, best",
               "1");
  }
}

static bool check_most_served(uint64_t seed, travel way) {
  sqlite3 *db = random_problem(seed, way);
  CHECK_ROWS(
      db,
      "CREATE TABLE best AS SELECT max(covered) AS most, min(iif(missed <= slack, centers, NULL))"
      " AS fewest FROM slack, (SELECT (a NOT NULL) + (b NOT NULL) AS centers,"
      " sum(w * (cost <= max_reach)) AS covered, sum(w * (cost > max_reach)) AS missed"
      " FROM outcomes, job GROUP BY a, b)",
      "");
  char *error =
      store_plan(db, way, "redblue_cover('SELECT * FROM homes', j.p, j.q, j.alpha, j.max_reach)");
  char *count = db_rows(db, "SELECT count(*) FROM plan");
  bool planned = test_check(!*error, __FILE__, __LINE__, error) && strcmp(count, "0") != 0;
  if (planned) {
    check_cover_rows(db, way);
  } else {
    CHECK_ROWS(db, "SELECT most FROM best", "0");
  }
  sqlite3_free(count);
  sqlite3_free(error);
  db_close(db);
  return planned;
}

static void check_all_seeds(bool (*check)(uint64_t seed, travel way)) {
  for (travel way = ANYWHERE; way <= BY_TABLE; way++) {
    int planned = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
      planned += check(seed, way);
    }
    CHECK(planned > SEEDS / 2);
  }
}

TEST(the_least_radius_agrees_with_its_rows_and_with_brute_force) {
  check_all_seeds(check_least_radius);
}

TEST(the_most_served_agrees_with_its_rows_and_with_brute_force) {
  check_all_seeds(check_most_served);
}
