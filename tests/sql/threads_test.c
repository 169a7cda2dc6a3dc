#include "db.h"

#include <pthread.h>
#include <string.h>

enum { THREADS = 4 };

static const char all_functions[] =
    "SELECT * FROM redblue_approx('SELECT * FROM spots', 2, 2, 30) WHERE effort = 0;"
    "SELECT * FROM redblue_approx('SELECT * FROM spots LIMIT 30', 2, 2, 30);"
    "SELECT * FROM redblue_line('SELECT * FROM spots', 2, 2, 30);"
    "SELECT sum((SELECT distance FROM redblue_assign('SELECT * FROM spots', 'SELECT * FROM hubs')"
    " WHERE point_id = t.id)) FROM spots t;"
    "SELECT svg FROM redblue_svg('SELECT * FROM spots', 'SELECT * FROM hubs')";

/* Loads the extension too, while others are using it. */
static void *run_on_own_connection(void *unused) {
  (void)unused;
  sqlite3 *db = db_open(DB_SPOTS(300));
  char *rows = db_rows(db, all_functions);
  db_close(db);
  return rows;
}

TEST(connections_on_threads_get_the_same_answers) {
  sqlite3 *db = db_open(DB_SPOTS(300));
  char *want = db_rows(db, all_functions);
  CHECK(strstr(want, "</svg>") != NULL);
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++) {
    CHECK(pthread_create(&threads[i], NULL, run_on_own_connection, NULL) == 0);
  }
  for (int i = 0; i < THREADS; i++) {
    void *got = NULL;
    CHECK(pthread_join(threads[i], &got) == 0 && strcmp(got, want) == 0);
    sqlite3_free(got);
  }
  sqlite3_free(want);
  db_close(db);
}

TEST(two_calls_in_one_statement_keep_apart) {
  sqlite3 *db = db_open("");
  CHECK_ROWS(
      db,
      "SELECT a.coords, b.coords, (SELECT coords FROM redblue_line('SELECT ?1 + ?2', 1, 0, 0)"
      " WHERE params = json_array(a.x, b.x))"
      " FROM redblue_line('VALUES (1), (2)', 2, 0, 0) a,"
      " redblue_line('VALUES (10), (20)', 2, 0, 0) b ORDER BY a.x, b.x",
      "[1.0]|[10.0]|[11.0];[1.0]|[20.0]|[21.0];[2.0]|[10.0]|[12.0];[2.0]|[20.0]|[22.0]");
  db_close(db);
}
