/* What only the shell does: importing files, Ctrl-C and .progress. */
#include "shell.h"

#include <signal.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

static void check_import(const char *file, const char *separator, const char *want) {
  shell_write("points.csv", file);
  char *script = sqlite3_mprintf(
      ".mode csv\n.separator %s\n.import points.csv t\n.mode list\n"
      "CREATE TABLE plan AS SELECT * FROM redblue_approx('SELECT * FROM t', 1, 0, 0)"
      " WHERE sites = 'SELECT * FROM t LIMIT 1';\n"
      "SELECT site_id, coords, served, round(radius / 1000) FROM plan;\n",
      separator);
  bool clean = strchr(want, '|') != NULL;
  char *output = shell_run(script, clean);
  test_note("%s gave %s", file, output);
  CHECK(strstr(output, want) != NULL);
  sqlite3_free(output);
  sqlite3_free(script);
}

TEST(files_as_spreadsheets_save_them_give_the_clean_result) {
  const char *want = "Paris|[2.35,48.85]|2|391.0\n";
  check_import("id,lat,lon\nParis,48.85,2.35\nLyon,45.76,4.84\n", ",", want);
  check_import("\xef\xbb\xbfid,lat,lon\r\nParis,48.85,2.35\r\nLyon,45.76,4.84\r\n", ",", want);
  check_import("ID ; Latitude ; LONGITUDE\nParis; 48,85;2,350\nLyon;45,76 ;4,84\n", ";", want);
  check_import("id,lat,lon\nParis,48.85,2.35\n\n,,\n , ,\nLyon,45.76,4.84\n\n", ",", want);
  check_import("id,lat,lon\nParis,48\xc2\xb0"
               "51'N,2.35 E\nLyon,\"45,76\",4.84\xb0\n",
               ",", want);
}

TEST(files_that_cannot_be_read_name_the_cause) {
  check_import("id,lat,lon\na,1,2\nid,lat,lon\n", ",", "row 2 (id 'id'): lon is 'lon'");
  check_import("x;y\n1,5;2,5\n", ",", "'x;y': import the file with its own .separator");
  check_import("x;y\n1,500;2\n", ";", "x is '1,500', ambiguous");
  check_import("x,y\r1,2\r3,4\r", ",", "bare CR");
  check_import("\xff\xfex", ",", "UTF-16");
  check_import("48.85,2.35\n45.76,4.84\n", ",",
               "'48.85' for column names: if the file has no header");
  check_import("Stores\n\nid,lat,lon\na,1,2\n", ",", "lines above its header");
  check_import("name,east,north\na,1,2\n", ",", "name is 'a', not a number (no columns are named");
  check_import("east,north\n1,2\na,2\n", ",", "east is 'a', not a number\n");
  check_import("1;48,85;2\n2;45,76;4\n", ";", "the file has no header");
}

TEST(numbered_columns_are_a_header) {
  check_import("0,1\n3.5,0\n3.5,2000\n", ",", "1|[3.5,0.0]|2|2.0\n");
}

/* Reading these points takes under 400 ticks, so the later ones come from the solver. */
TEST(progress_ticks_during_a_solve_and_ctrl_c_stops_it) {
  FILE *shell = shell_start(
      ".progress 1000\n"
      "SELECT 'finished' FROM redblue_approx('SELECT value' || replace(printf('%.19c', 'a'), 'a',"
      " ', random()') || ' FROM generate_series(1, 12000)', 5000, 5000, 0) WHERE effort = 9;\n");
  char line[80];
  REQUIRE(shell && fgets(line, sizeof line, shell));
  pid_t process = (pid_t)strtol(line, NULL, 10);
  while (fgets(line, sizeof line, shell) && strcmp(line, "Progress 600\n") != 0) {
  }
  CHECK(strcmp(line, "Progress 600\n") == 0 && process > 0 && kill(process, SIGINT) == 0);
  bool succeeded = true;
  char *rest = shell_finish(shell, &succeeded);
  CHECK(!succeeded && strstr(rest, "interrupted") && !strstr(rest, "finished"));
  sqlite3_free(rest);
}
