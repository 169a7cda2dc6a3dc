/* The SQL that a broken law prints asks the same question as the call that broke it. */
#include "answer.h"
#include "db.h"
#include "draw.h"
#include "question_sql.h"

#include <math.h>
#include <stdlib.h>

/* For the caller to free. */
static char *sql_of(const question *asked, const char *figure) {
  char *sql = NULL;
  size_t size = 0;
  FILE *file = open_memstream(&sql, &size);
  if (file) {
    write_tables(file, asked);
    (void)fprintf(file, "CREATE TABLE answer AS SELECT %s AS figure ", figure);
    write_call(file, asked);
    (void)fclose(file);
  }
  return sql;
}

static void check_repeats(const question *asked, const char *figure, double wanted) {
  char *sql = sql_of(asked, figure);
  REQUIRE(sql);
  sqlite3 *db = db_open(sql);
  char *rows = db_rows(db, "SELECT ifnull(figure, 0) FROM answer");
  CHECK(fabs(strtod(rows, NULL) - wanted) <= 1e-12 * wanted);
  sqlite3_free(rows);
  db_close(db);
  free(sql);
}

TEST(the_sql_of_a_drawn_question_gives_the_same_answer) {
  int repeated = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    question asked = small_question(seed);
    answer found = question_answer(&asked);
    if (found.status == REDBLUE_OK) {
      repeated++;
      if (asked.function == COVER) {
        check_repeats(&asked, "max(covered)", found.coverage.covered);
      } else if (asked.function == MEDIAN) {
        check_repeats(&asked, "max(mean_distance)",
                      found.coverage.covered > 0 ? found.mean_distance : 0);
      } else {
        check_repeats(&asked, "max(radius)", found.radius);
      }
    }
    question_free(&asked);
  }
  CHECK(repeated > 120);
}
