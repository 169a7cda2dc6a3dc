#include "db.h"
#include "shell.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

/* Takes an installed locale with a decimal comma, or compiles one. */
static bool use_decimal_comma(void) {
  if (!setlocale(LC_NUMERIC, "de_DE.UTF-8")) {
    shell_write("comma.def", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\n"
                             "END LC_NUMERIC\n");
    /* NOLINTNEXTLINE(cert-env33-c): running a command is the point */
    CHECK(system("cd '" SHELL_DIR "' && localedef -c -i comma.def ./comma 2>/dev/null") != -1);
    setenv("LOCPATH", SHELL_DIR, true);
    (void)setlocale(LC_NUMERIC, "comma");
    unsetenv("LOCPATH");
  }
  return strcmp(localeconv()->decimal_point, ",") == 0;
}

TEST(the_locale_changes_nothing_read_or_written) {
  const char *sql =
      "CREATE TEMP TABLE plan AS SELECT * FROM redblue_line('SELECT * FROM t', 1, 1, '0.75',"
      " '[[0.5, 0.25, 0], [1.5, 2.5e-30, 1]]');"
      "SELECT coords FROM plan;"
      "SELECT * FROM redblue_assign('SELECT * FROM t', 'SELECT * FROM plan');"
      "SELECT svg FROM redblue_svg('SELECT * FROM t', 'SELECT * FROM plan');"
      "DROP TABLE plan";
  sqlite3 *db = db_open("CREATE TABLE t(x, y, z); INSERT INTO t VALUES ('1.25', '2,5', 0.1),"
                        " ('1.000000000000000000000001', '1234.5e-40', '3.5')");
  char *want = db_rows(db, sql);
  CHECK(strstr(want, "</svg>") != NULL);
  if (use_decimal_comma()) {
    CHECK_ROWS(db, sql, want);
    CHECK_ROWS(db, "SELECT * FROM redblue_line('SELECT 1', 1.5, 0, 0)", "error: p is 1.5,");
  } else {
    test_skip("no locale with a decimal comma to test with");
  }
  (void)setlocale(LC_NUMERIC, "C");
  sqlite3_free(want);
  db_close(db);
}
