#include "db.h"

#include <string.h>

#define TWO_HUBS                                                                                   \
  "SELECT 1 AS id, 0 AS x, 0 AS y, ''red'' AS color UNION ALL SELECT 2, 3, 4, ''blue''"

/* Steps over one tag, and checks that it closes the element last opened, if any. */
static const char *check_tag(const char *tag, const char **open, int *depth) {
  const char *end = tag + 1 + strcspn(tag + 1, "<>");
  size_t quotes = 0;
  for (const char *at = tag; at < end; at++) {
    quotes += *at == '"';
  }
  CHECK(*end == '>' && quotes % 2 == 0);
  if (tag[1] == '/' && CHECK(*depth > 0)) {
    const char *name = open[--*depth];
    CHECK(name && strncmp(name, tag + 2, strcspn(name, " >")) == 0);
  } else if (end[-1] != '/' && CHECK(*depth < 8)) {
    open[(*depth)++] = tag + 1;
  }
  return end;
}

static void check_well_formed(const char *svg) {
  const char *open[8] = {0};
  int depth = 0;
  REQUIRE(strncmp(svg, "<svg xmlns=", 11) == 0);
  for (const char *at = strchr(svg, '<'); at; at = strchr(at, '<')) {
    at = check_tag(at, open, &depth);
  }
  CHECK(depth == 0);
  for (const char *at = strchr(svg, '&'); at; at = strchr(at + 1, '&')) {
    CHECK(at[1] == '#' && at[2 + strspn(at + 2, "0123456789")] == ';');
  }
  CHECK(!strstr(svg, "NaN") && !strstr(svg, "Inf"));
}

/* Each case's picture must be well formed, and hold the text wanted. */
static void check_pictures(const char *format, const db_case *cases, size_t count) {
  sqlite3 *db = db_open(DB_SPOTS(1500));
  for (size_t i = 0; i < count; i++) {
    char *sql = sqlite3_mprintf(format, cases[i].text);
    char *svg = db_rows(db, sql);
    test_note("%s: no %s in %.200s", sql, cases[i].want, svg);
    check_well_formed(svg);
    CHECK(strstr(svg, cases[i].want) != NULL);
    sqlite3_free(svg);
    sqlite3_free(sql);
  }
  db_close(db);
}

#define CHECK_PICTURES(format, cases) check_pictures(format, cases, sizeof(cases) / sizeof *(cases))

TEST(a_picture_states_the_plan) {
  const char *plan = "'VALUES (0, 1), (-1.5, 0), (3, 6)', '" TWO_HUBS "'";
  const db_case cases[] = {{plan, "<title>1 red and 1 blue center for 3 points</title>"},
                           {plan, "The farthest point is 2 from its center."},
                           {plan, "The closest red and blue are 5 apart."},
                           {plan, ">5</text>"},
                           {plan, "<title>1: red, serves 2, reach 1.5</title>"},
                           {plan, "<title>2: blue, serves 1, reach 2</title>"},
                           {plan, "stroke-linecap=\"round\""},
                           {plan, "stroke-linecap=\"square\""}};
  CHECK_PICTURES("SELECT svg FROM redblue_svg(%s)", cases);
}

TEST(a_picture_of_one_color_does_not_name_the_other) {
  const db_case cases[] = {{"'red', 'blue'", "<title>1 center for 1 point</title>"},
                           {"'red', 'blue'", ">red center, its points<"},
                           {"'blue', 'red'", ">blue center, its points<"}};
  CHECK_PICTURES("WITH colors(used, other) AS (VALUES (%s)) SELECT svg FROM colors,"
                 " redblue_svg('SELECT 0, 1', 'SELECT 0 AS x, 0 AS y, ?1 AS color')"
                 " WHERE params = json_array(used) AND NOT instr(svg, other || ' center')",
                 cases);
}

TEST(a_map_has_units_and_hemispheres) {
  const db_case cases[] = {{"NULL", "is 111,195 m from"},   {"'km'", "is 111.2 km from"},
                           {"'mi'", "is 69.09 mi from"},    {"'km'", ">179.4\xc2\xb0W</text>"},
                           {"'km'", ">180\xc2\xb0</text>"}, {"'km'", ">0.2\xc2\xb0S</text>"}};
  CHECK_PICTURES("SELECT svg FROM redblue_svg('SELECT 0 AS lat, ?1 AS lon UNION SELECT 0, -?1',"
                 " 'SELECT 0 AS lat, 180 AS lon, ''red'' AS color', %s, '[179]')",
                 cases);
}

TEST(max_reach_marks_and_counts_the_unserved) {
  const db_case cases[] = {{"1.5", ">1 point is unserved: farther than 1.5 from every center.<"},
                           {"1.5", "The farthest served point is 1.5 from its center."},
                           {"1.5", "<title>2: blue, serves 0, reach 0</title>"},
                           {"1.5", ">unserved</text>"},
                           {"0", ">3 points are unserved"},
                           {"2", ">0 points are unserved: all are within 2 of a center.<"}};
  CHECK_PICTURES("SELECT svg FROM redblue_svg('VALUES (0, 1), (-1.5, 0), (3, 6)', '" TWO_HUBS
                 "', NULL, NULL, %s)",
                 cases);
}

#define ONE_WAY                                                                                    \
  "road_graph = 'SELECT id source, id + 1 target, 7 cost, NULL reverse_cost FROM spots'"

TEST(a_picture_by_road_states_costs_without_a_unit) {
  const db_case cases[] = {{ONE_WAY, "The farthest served point is 42 from its center by road."},
                           {ONE_WAY, " km apart in a straight line."},
                           {ONE_WAY, ">2 points are unserved: no center can reach them.<"},
                           {ONE_WAY, "<title>3: red, serves 7, reach 42</title>"},
                           {ONE_WAY " AND max_reach = 35",
                            ">3 points are unserved: farther than 35 from every center. "
                            "No center can reach 2 of them at all.<"},
                           {"cost_table = 'SELECT 3 site_id, id point_id, id cost FROM spots'",
                            "The farthest point is 12 from its center by the table of costs."}};
  CHECK_PICTURES(
      "SELECT svg FROM redblue_svg('SELECT id, id node, x lon, y lat FROM spots LIMIT 12',"
      " 'SELECT id, id node, x lon, y lat, iif(id = 3, ''red'', ''blue'') color FROM spots WHERE "
      "id IN (3, 10)', 'km') WHERE %s",
      cases);
}

TEST(roads_are_drawn_if_nearly_all_join_two_points) {
  const db_case cases[] = {{"1500", "1|1499"}, {"1400", "1|1399"}, {"1300", "0|0"}};
  sqlite3 *db = db_open(DB_SPOTS(1500));
  CHECK_CASES(
      db,
      "SELECT instr(svg, 'Roads are drawn') > 0, length(line) - length(replace(line, 'M', ''))"
      " FROM (SELECT svg, substr(rest, 1, instr(rest, '>')) AS line FROM (SELECT svg,"
      " substr(svg, instr(svg || 'width=\"9\"', 'width=\"9\"')) AS rest"
      " FROM redblue_svg('SELECT *, id node FROM spots LIMIT %s', 'SELECT *, 1 node FROM hubs')"
      " WHERE road_graph = 'SELECT id source, id + 1 target, 1 cost, 2 reverse_cost FROM spots'))",
      cases);
  db_close(db);
}

TEST(a_picture_by_road_needs_named_coordinates) {
  const db_case cases[] = {{"'SELECT 1 node, 2 a, 3 b', 'SELECT 1 node, 2 x, 3 y'",
                            "error: points needs coordinates to be drawn"},
                           {"'SELECT 1 node, 2 x, 3 y', 'SELECT 1 node'",
                            "error: centers needs coordinates to be drawn"},
                           {"'SELECT 1 node, 2 x, 3 y', 'SELECT 1 node, NULL x, NULL y'",
                            "error: centers row 1: x is NULL"}};
  sqlite3 *db = db_open(DB_SPOTS(9));
  CHECK_CASES(db, "SELECT svg FROM redblue_svg(%s) WHERE " ONE_WAY, cases);
  db_close(db);
}

TEST(odd_plans_draw_and_say_what_is_left_out) {
  const db_case cases[] = {
      {"'SELECT * FROM spots WHERE 0', 'SELECT * FROM hubs WHERE 0'", "for 0 points"},
      {"'SELECT * FROM spots WHERE 0', 'SELECT * FROM hubs'", ">idle</text>"},
      {"'VALUES (0, 0)', '" TWO_HUBS "'", "The farthest point is 0 from"},
      {"'SELECT x FROM spots', 'SELECT x, color FROM hubs'", "for 1,500 points"},
      {"'SELECT x, y, id AS z FROM spots', 'SELECT x, y, 0 AS z, color FROM hubs'",
       "first two of 3 dimensions"},
      {"'VALUES (0, 0), (0, 0.01)', '" TWO_HUBS "'", "at its edge: 1 idle center."},
      {"'VALUES (0)', 'SELECT 1.7e308 * (center_id % 3 - 1) AS x, color FROM hubs'",
       ">idle</text>"},
      {"'VALUES (0, 0), (0, 1e100)', '" TWO_HUBS "'", "is 1e+100 from"},
      {"'VALUES (0, 0), (0, 1e-100)', '" TWO_HUBS "'", "is 1e-100 from"}};
  CHECK_PICTURES("SELECT svg FROM redblue_svg(%s)", cases);
}

TEST(ids_of_any_bytes_become_valid_xml) {
  const db_case cases[] = {
      {"'<script>&\"''</text>'", ">&#60;script&#62;&#38;&#34;&#39;&#60;/text&#62;</text>"},
      {"'Z\xc3\xbcrich %d'", ">Z\xc3\xbcrich %d</text>"},
      {"CAST(x'610001ff62' AS TEXT)", ">a\\x00\\x01\\xffb</text>"},
      {"CAST(x'eda080efbfbee08080f4908080' AS TEXT)",
       ">\\xed\\xa0\\x80\\xef\\xbf\\xbe\\xe0\\x80\\x80\\xf4\\x90\\x80\\x80</text>"},
      {"x'3c80'", ">&#60;\\x80</text>"},
      {"printf('%.9999c', 'a')", "aaa...</text>"},
      {"2.5", ">2.5</text>"}};
  CHECK_PICTURES("SELECT svg FROM redblue_svg('VALUES (1)',"
                 " 'SELECT %q AS id, 0 AS x, ''red'' AS color')",
                 cases);
}

TEST(the_most_crowded_picture_stays_under_2_mb) {
  sqlite3 *db = db_open(DB_SPOTS(60000) "CREATE VIEW globe AS SELECT id, id * 0.618034 * 360"
                                        " - 360 * CAST(id * 0.618034 AS INT) AS lon,"
                                        " id * 0.002 - 60 AS lat FROM spots");
  CHECK_ROWS(db,
             "SELECT length(svg) BETWEEN 1e6 AND 2e6, instr(svg, 'one stands for the rest') > 0"
             " FROM redblue_svg('SELECT * FROM globe', 'SELECT lon, lat + 0.7 AS lat,"
             " iif(id % 12, ''red'', ''blue'') AS color FROM globe WHERE id % 6 = 0')",
             "1|1");
  db_close(db);
}

/* Each reach crosses the date line, so its outline is traced on both sides of the map. */
TEST(a_world_map_says_when_it_leaves_out_the_reaches) {
  sqlite3 *db = db_open(DB_SPOTS(9000) "CREATE VIEW seam AS SELECT id, id / 100.0 - 45 AS lat,"
                                       " iif(id > 8, 180, id * 40 - 180) AS lon FROM spots");
  const db_case cases[] = {{"9000", "1|0"}, {"900", "0|1"}};
  CHECK_CASES(db,
              "SELECT instr(svg, 'The reaches are not drawn') > 0, instr(svg, '<path d=') > 0"
              " FROM redblue_svg('SELECT lat, lon - 3 * (lon > 0) AS lon FROM seam WHERE id <= ?1',"
              " 'SELECT *, ''red'' AS color FROM seam WHERE id <= ?1', NULL, '[%s]')",
              cases);
  db_close(db);
}

TEST(a_picture_that_cannot_be_made_says_why) {
  sqlite3 *db = db_open(DB_SPOTS(1500));
  const db_case cases[] = {{" WHERE 0", "error: redblue_svg: centers has no rows"},
                           {"", "error: redblue_svg: the picture is longer than"}};
  sqlite3_limit(db, SQLITE_LIMIT_LENGTH, 10000);
  CHECK_CASES(db, "SELECT svg FROM redblue_svg('SELECT * FROM spots', 'SELECT * FROM hubs%s')",
              cases);
  db_close(db);
}

TEST(a_stray_point_is_dashed_to_its_road_across_an_ocean) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(db,
             "SELECT svg LIKE '%dashed line is a long way off the road%'"
             " FROM redblue_svg('SELECT 0 lat, 0 lon UNION ALL SELECT 36, -76.1', 'SELECT 36 lat, "
             "-76 lon')"
             " WHERE road_graph = 'SELECT ''SRID=4326;LINESTRING(-76 36,-76.1 36)'''",
             "1");
  db_close(db);
}

TEST(a_projected_layer_names_its_unit) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(db,
             "SELECT svg LIKE '%is 500 m from%' FROM redblue_svg("
             "'SELECT redblue_point(300, 400, 32618)', 'SELECT redblue_point(0, 0, 32618)')",
             "1");
  db_close(db);
}
