/* Ids that a spreadsheet or a CSV reader has changed, and columns that may or may not be the id. */
#include "db.h"

TEST(an_id_that_only_looks_like_one_in_the_table_is_an_error) {
#define BOTH(ours, theirs)                                                                         \
  "error: goes by " ours ", which is not in cost_table, though " theirs " is"
  const db_case cases[] = {{"'09001', 9001", BOTH("'09001'", "9001")},
                           {"9001, '09001'", BOTH("9001", "'09001'")},
                           {"'009001', '09001.0'", BOTH("'009001'", "'09001.0'")},
                           {"'0A7', 'A7'", BOTH("'0A7'", "'A7'")},
                           {"100000, '1e+05'", BOTH("100000", "'1e+05'")},
                           {"'101.10', 101.1", BOTH("'101.10'", "'101.1'")},
                           {"9001, '=\"09001\"'", BOTH("9001", "'=\"09001\"'")},
                           {"' 09001', '09001\xc2\xa0'", "2"},
                           {"9007199254740993, 9007199254740992", "1"},
                           {"'a', 'A'", "1"}};
  sqlite3 *db = db_open("CREATE TABLE t(ours, theirs);"
                        "CREATE VIEW ids AS SELECT ours AS id FROM t UNION ALL SELECT 25013;"
                        "CREATE VIEW listed AS SELECT theirs AS id FROM t UNION ALL SELECT 25013");
  CHECK_CASES(db,
              "DELETE FROM t; INSERT INTO t VALUES (%s); SELECT served FROM redblue_cover("
              "'SELECT * FROM ids', 1, 0, 0, 5) WHERE sites = 'SELECT 1 id' AND cost_table ="
              " 'SELECT 1 site_id, id point_id, 3 cost FROM listed'",
              cases);
  CHECK_CASES(
      db,
      "DELETE FROM t; INSERT INTO t VALUES (%s); SELECT radius FROM redblue_approx("
      "'SELECT 1 id', 1, 0, 0) WHERE sites = 'SELECT * FROM ids' AND cost_table ="
      " 'SELECT id site_id, 1 point_id, iif(id = 25013, 1, 0) cost FROM listed'",
      ((const db_case[]){{"'09001', 9001", BOTH("'09001'", "9001")}, {"9001, '9001.0'", "0.0"}}));
  db_close(db);
}

TEST(a_road_is_not_cut_by_the_spelling_of_its_nodes) {
  const db_case cases[] = {
      {"(1, ' 2'), ('2', ' 3')", "10.0"},
      {"(1, '2.0'), ('2', '3.00')", "10.0"},
      {"(1, '02'), ('2', 3)", "error: has the nodes '02' and 2, and no road joins them"},
      {"(1, '\xef\xbc\x92'), ('2', 3)", "error: no road joins them"},
      {"(1, 'NA'), ('NA', 3)", "error: row 1: target is 'NA', not a node"},
      {"(1, 'ZA'), ('ZA', 'NA'), ('NA', 'AO'), ('AO', 3)", "20.0"},
      {"('NA', 3), (1, 'ZA'), ('ZA', 'NA')", "15.0"},
      {"(1, '02'), ('02', 2), (2, 3)", "15.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT distance FROM redblue_assign('SELECT 3 node', 'SELECT 1 node') WHERE "
              "road_graph = 'SELECT"
              " column1 source, column2 target, 5 cost, 5 reverse_cost FROM (VALUES %q)'",
              cases);
  db_close(db);
}

TEST(row_numbers_do_not_stand_in_for_the_column_that_the_table_is_keyed_by) {
  const db_case cases[] = {
      {"3 tract UNION ALL VALUES (1), (2)", "error: but 'tract' has the ids that cost_table uses"},
      {"'2' tract UNION ALL VALUES ('3')", "error: 'tract'"},
      {"1 tract UNION ALL VALUES (2), (3)", "10.0;20.0;30.0"},
      {"1 zone UNION ALL VALUES (1), (2)", "10.0;20.0;30.0"},
      {"500 pop UNION ALL VALUES (1)", "10.0;20.0"},
      {"2 x, 1 y UNION ALL VALUES (1, 2)", "10.0;20.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT distance FROM redblue_assign('SELECT %q', 'SELECT 1 id') WHERE cost_table ="
              " 'SELECT 1 site_id, value point_id, 10 * value cost FROM json_each(''[1,2,3]'')'",
              cases);
  db_close(db);
}

TEST(places_that_share_an_id_must_share_its_costs) {
  const db_case cases[] = {{"(1, 7, 4), (1, 8, 2), (1, 8, 3)", "4.0"},
                           {"(1, 7, 4), (1, 7, '4'), (1, 8, 2)", "4.0"},
                           {"(1, 7, 4), (1, 8, 2), (1, 7, 9)",
                            "error: row 3: point_id is 7, which is the id of several "
                            "points, and this pair has two costs"},
                           {"(1, 7, NULL), (1, 8, 2), (1, 7, 9)", "error: two costs"},
                           {"(1, 7, 4), (2, 8, 2), (2, 8, 3)", "error: the id of several sites"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT radius FROM redblue_approx('SELECT 7 id UNION ALL VALUES (8), (7)', 1, 0, 0)"
              " WHERE sites = 'SELECT 1 id UNION ALL VALUES (2), (2)' AND cost_table ="
              " 'WITH t(site_id, point_id, cost) AS (VALUES %q) SELECT * FROM t'",
              cases);
  db_close(db);
}

TEST(a_guessed_id_that_repeats_is_an_error_beside_another) {
  const db_case cases[] = {{"fid, district_id",
                            "error: both 'district_id' and 'fid', and 1 repeats in the first, so "
                            "the id is unclear: select one of them AS id"},
                           {"fid, 9 - fid AS shop_id", "8;7;6"},
                           {"district_id", "2;1;1"},
                           {"fid, district_id AS id", "2;1;1"},
                           {"9 - fid AS \"Store ID\", district_id AS \"Region ID\"", "1;2;3"}};
  sqlite3 *db =
      db_open("CREATE TABLE t(fid, district_id); INSERT INTO t VALUES (1, 2), (2, 1), (3, 1)");
  CHECK_CASES(db,
              "SELECT point_id FROM redblue_assign('SELECT %s, 0 x, 0 y FROM t', 'SELECT 0, 0')",
              cases);
  db_close(db);
}
