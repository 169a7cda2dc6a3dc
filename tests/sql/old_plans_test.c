/* Plans as earlier releases stored them, for points that those read as planar and are now
 * geographic. */
#include "db.h"

#define OLD_PLAN(x, y)                                                                             \
  "CREATE TABLE plan(center_id, color, x, y, lat, lon, coords, site_id);"                          \
  "INSERT INTO plan VALUES (1, 'red', " #x ", " #y ", NULL, NULL, '[" #x "," #y "]', NULL);"

typedef struct old_plan_case {
  const char
      *setup; /* a point at 60 north and 11 east, and a plan with its center one degree south */
  const char *want;
} old_plan_case;

TEST(a_plan_with_no_lat_and_lon_still_serves) {
  const old_plan_case cases[] = {
      {"CREATE TABLE homes AS SELECT 11 x, 60 y, 'SRID=4326;POINT(11 60)' geom;" OLD_PLAN(11, 59),
       "111.0"},
      {"CREATE TABLE homes AS SELECT 60 x, 11 y, 'SRID=4326;POINT(11 60)' geom;" OLD_PLAN(59, 11),
       "111.0"},
      {"CREATE TABLE homes AS SELECT 1224514.4 x, 8399737.9 y, 'SRID=3857;POINT(1224514.4 "
       "8399737.9)' geom;" OLD_PLAN(1224514.4, 8180386.9),
       "111.0"},
      {"CREATE TABLE homes AS SELECT 7 id, 60 stop_lat, 11 stop_lon;" OLD_PLAN(59, 11), "111.0"},
      {"CREATE TABLE homes AS SELECT 11 stop_lon, 60 stop_lat;" OLD_PLAN(11, 59), "111.0"},
      {"CREATE TABLE homes AS SELECT 7 fid, 60 stop_lat, 11 stop_lon;" OLD_PLAN(7, 59),
       "error: planar"},
      {"CREATE TABLE homes AS SELECT 60 lat, 11 lon;" OLD_PLAN(11, 59), "error: planar"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    test_note("%s", cases[i].setup);
    sqlite3 *db = db_open(cases[i].setup);
    CHECK_ROWS(db,
               "SELECT round(distance) FROM redblue_assign('SELECT * FROM homes', 'SELECT * FROM "
               "plan', 'km')",
               cases[i].want);
    CHECK_ROWS(db,
               "SELECT round(radius) FROM redblue_approx('SELECT * FROM homes', 0, 0, 0, 'km')"
               " WHERE fixed = 'SELECT * FROM plan'",
               cases[i].want);
    db_close(db);
  }
}

/* The program for shards that came with 0.2 and 0.3 samples so, and its bound rests on it. */
TEST(a_first_plan_with_many_centers_is_a_sample_of_the_points) {
  sqlite3 *db = db_open(DB_SPOTS(3000));
  CHECK_ROWS(db,
             "SELECT p, count(*), sum((x, y) IN (SELECT x, y FROM spots))"
             " FROM redblue_approx('SELECT * FROM spots')"
             " WHERE p IN (500, 2000) AND q = 0 AND alpha = 0 AND effort = 0 GROUP BY p",
             "500|500|500;2000|2000|2000");
  db_close(db);
}
