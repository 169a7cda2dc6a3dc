/* Plans depots for some cities, with redblue linked into the program.
 *
 *   cc plan.c $(pkg-config --cflags --libs redblue) -o plan && ./plan */
#include <redblue_sqlite.h>
#include <sqlite3.h>
#include <stdio.h>

static const char cities[] =
    "CREATE TABLE cities(name, country, lat, lon);"
    "INSERT INTO cities VALUES"
    "  ('Lille', 'FR', 50.63, 3.06), ('Paris', 'FR', 48.86, 2.35), ('Bern', 'CH', 46.95, 7.45),"
    "  ('Rouen', 'FR', 49.44, 1.10), ('Lyon', 'FR', 45.76, 4.84), ('Nice', 'FR', 43.71, 7.26)";

/* A value reaches the inner query through `params`, never by being spliced into its text. */
static const char plan[] =
    "SELECT served, radius"
    "  FROM redblue_approx('SELECT lat, lon FROM cities WHERE country = ?1', 1, 1, :alpha)"
    "  WHERE unit = 'km' AND params = json_array(:country) ORDER BY served";

static int print_plan(sqlite3 *db, double alpha, const char *country) {
  sqlite3_stmt *rows = NULL;
  int status = sqlite3_prepare_v2(db, plan, -1, &rows, NULL);
  if (status != SQLITE_OK) {
    return status;
  }
  sqlite3_bind_double(rows, 1, alpha);
  sqlite3_bind_text(rows, 2, country, -1, SQLITE_STATIC);
  while (sqlite3_step(rows) == SQLITE_ROW) {
    printf("A depot serves %d cities, none over %.0f km away.\n", sqlite3_column_int(rows, 0),
           sqlite3_column_double(rows, 1));
  }
  return sqlite3_finalize(rows);
}

int main(void) {
  sqlite3 *db = NULL;
  sqlite3_auto_extension((void (*)(void))sqlite3_redblue_init);
  int failed = sqlite3_open(":memory:", &db) || sqlite3_exec(db, cities, NULL, NULL, NULL) ||
               print_plan(db, 300, "FR");
  if (failed) {
    (void)fprintf(stderr, "%s\n", sqlite3_errmsg(db));
  }
  sqlite3_close(db);
  return failed;
}
