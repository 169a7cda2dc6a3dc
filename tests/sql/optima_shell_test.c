/* Cases whose optimum was proven with the HiGHS mixed-integer solver. The roads of Perquimans
 * County are from the US Census Bureau's TIGER/Line 2020, with lengths computed from its lines. */
#include "shell.h"

#include <sqlite3.h>
#include <string.h>

static void check_output(const char *script, const char *want) {
  char *output = shell_run(script, true);
  test_note("it printed\n%s", output);
  CHECK(strcmp(output, want) == 0);
  sqlite3_free(output);
}

TEST(the_perquimans_optima_are_found_and_proven) {
  check_output(
      ".import --csv tests/data/perquimans_nodes.csv nodes\n"
      ".import --csv tests/data/perquimans_roads.csv roads\n"
      "WITH cases(step, reds, blues, km) AS (VALUES (20, 3, 2, 14), (15, 4, 3, 10), (1, 10, 0, 0))"
      " SELECT round(radius, 1), lower_bound = radius, ifnull(separation >= km, 1)"
      " FROM cases CROSS JOIN redblue_approx('SELECT id AS node FROM nodes', reds, blues, km, 'km')"
      " WHERE sites = 'SELECT *, id AS node FROM nodes WHERE id % ' || step || ' = 0' AND "
      "+center_id = 1"
      " AND road_graph = 'SELECT source, target, meters AS cost, meters AS reverse_cost FROM "
      "roads';\n",
      "14770.0|1|1\n12123.7|1|1\n9300.3|1|1\n");
}

#define COUNTIES ".import --csv sql/counties.csv counties\n"
#define OF_STATE "'SELECT * FROM counties WHERE state = ?1'"
#define ON_COUNTIES " WHERE sites = " OF_STATE " AND params = json_array(state) AND +center_id = 1"

TEST(the_optima_with_a_share_left_out_are_found) {
  check_output(
      COUNTIES
      "WITH cases(state, reds, blues, km, weight, share) AS (VALUES"
      " ('Ohio', 3, 3, 150, 'population', 0.05), ('Tennessee', 3, 3, 200, 'population', 0.02),"
      " ('Illinois', 4, 3, 190, NULL, 0.05))"
      " SELECT round(radius, 6), lower_bound <= radius, separation >= km"
      " FROM cases CROSS JOIN redblue_approx(" OF_STATE ", reds, blues, km, 'km')" ON_COUNTIES
      " AND weighted_by = weight AND leave_out = share;\n",
      "75.498191|1|1\n91.744871|1|1\n92.459734|1|1\n");
}

TEST(the_most_people_within_reach_are_found) {
  check_output(COUNTIES
               "WITH cases(state, reds, blues, km, within) AS (VALUES ('Ohio', 3, 3, 150, 55),"
               " ('Iowa', 4, 2, 170, 55), ('Nebraska', 3, 2, 220, 70))"
               " SELECT covered, covered_bound >= covered, separation >= km"
               " FROM cases CROSS JOIN redblue_cover(" OF_STATE
               ", reds, blues, km, within, 'km')" ON_COUNTIES " AND weighted_by = 'population';\n",
               "9642037.0|1|1\n2219527.0|1|1\n1680322.0|1|1\n");
}

TEST(the_optima_with_both_colors_are_found_and_proven) {
  check_output(
      COUNTIES
      "WITH cases(state, reds, blues, km) AS (VALUES ('Ohio', 3, 3, 100), ('California', 4, 4, "
      "200), ('New York', 4, 3, 120), ('Washington', 3, 3, 120), ('Oregon', 4, 4, 130))"
      " SELECT round(radius, 6), lower_bound = radius, separation >= km"
      " FROM cases CROSS JOIN redblue_approx(" OF_STATE ", reds, blues, km, 'km')" ON_COUNTIES
      " AND both_colors = 1;\n",
      "147.536788|1|1\n281.846396|1|1\n164.213893|1|1\n183.06591|1|1\n182.79975|1|1\n");
}

TEST(the_least_averages_are_found) {
  check_output(COUNTIES
               "WITH cases(state, reds, blues, km, within) AS (VALUES ('Washington', 3, 3, 220, "
               "NULL), ('Oregon', 4, 4, 230, NULL), ('Ohio', 3, 3, 100, 105))"
               " SELECT round(mean_distance, 6), mean_bound <= mean_distance, separation >= km"
               " FROM cases CROSS JOIN redblue_median(" OF_STATE
               ", reds, blues, km, 'km')" ON_COUNTIES
               " AND weighted_by = 'population' AND max_reach = within;\n",
               "29.261536|1|1\n25.743586|1|1\n35.585401|1|1\n");
}
