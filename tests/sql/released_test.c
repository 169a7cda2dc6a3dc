/* The answers that released versions gave. tests/data/released.sql says how it is laid out. */
#include "db.h"

#include <stdio.h>
#include <string.h>

TEST(released_answers_stay_the_same) {
  static char text[1 << 17];
  FILE *file = fopen("tests/data/released.sql", "rb");
  REQUIRE(file != NULL);
  size_t size = fread(text, 1, sizeof text, file);
  REQUIRE(fclose(file) == 0 && size < sizeof text);

  sqlite3 *db = db_open("");
  int answers = 0;
  char *sql = text;
  for (char *mark = NULL; (mark = strstr(sql, "\n--> ")); answers++) {
    char *rows = strstr(mark, ": ");
    char *end = strchr(mark + 1, '\n');
    if (!rows || !end || rows > end) {
      break;
    }
    *mark = *rows = *end = '\0';
    test_note("as answered by %s", mark + strlen("\n--> "));
    CHECK_ROWS(db, sql, rows + strlen(": "));
    sql = end + 1;
  }
  CHECK(*sql == '\0'); /* no query is left without an answer */
  CHECK(answers >= 100);
  db_close(db);
}
