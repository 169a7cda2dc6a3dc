#include "db.h"

#include <string.h>

static void tick(sqlite3_context *context, int argc, sqlite3_value **argv) {
  int *ticks = sqlite3_user_data(context);
  (void)argv;
  sqlite3_result_int(context, argc == 0 ? 1 : *ticks);
  *ticks = argc == 0 ? *ticks + 1 : 0;
}

sqlite3 *db_open_file(const char *path, const char *setup) {
  sqlite3 *db = NULL;
  CHECK(sqlite3_open(path, &db) == SQLITE_OK);
  sqlite3_enable_load_extension(db, true);
  char *error = NULL;
  if (sqlite3_load_extension(db, BUILD_DIR "/redblue", NULL, &error) != SQLITE_OK) {
    test_check(false, __FILE__, __LINE__, error);
    sqlite3_free(error);
  }
  int *ticks = sqlite3_malloc(sizeof *ticks);
  *ticks = 0;
  sqlite3_create_function_v2(db, "tick", -1, SQLITE_UTF8, ticks, tick, NULL, NULL, sqlite3_free);
  CHECK_ROWS(db, setup, "");
  return db;
}

sqlite3 *db_open(const char *setup) {
  return db_open_file(":memory:", setup);
}

void db_close(sqlite3 *db) {
  CHECK(sqlite3_close(db) == SQLITE_OK);
}

int db_ticks(sqlite3 *db) {
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, "SELECT tick('report')", -1, &query, NULL);
  int ticks = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : -1;
  sqlite3_finalize(query);
  return ticks;
}

static int append_row(void *rows, int count, char **values, char **names) {
  (void)names;
  const char *separator = sqlite3_str_length(rows) > 0 ? ";" : "";
  for (int i = 0; i < count; i++) {
    sqlite3_str_appendf(rows, "%s%s", i ? "|" : separator, values[i] ? values[i] : "NULL");
  }
  return 0;
}

char *db_rows(sqlite3 *db, const char *sql) {
  sqlite3_str *rows = sqlite3_str_new(NULL);
  if (sqlite3_exec(db, sql, append_row, rows, NULL) != SQLITE_OK) {
    sqlite3_str_reset(rows);
    sqlite3_str_appendf(rows, "error: %s", sqlite3_errmsg(db));
  }
  return sqlite3_mprintf("%z", sqlite3_str_finish(rows));
}

bool db_check_rows(sqlite3 *db, const char *sql, const char *want, const char *file, int line) {
  const size_t prefix = strlen("error: ");
  char *got = db_rows(db, sql);
  bool both_errors = strncmp(want, "error: ", prefix) == 0 && strncmp(got, want, prefix) == 0;
  bool passed = both_errors ? strstr(got, want + prefix) != NULL : strcmp(got, want) == 0;
  char *report = sqlite3_mprintf("%.600s\n    got  %.600s\n    want %.600s", sql, got, want);
  test_check(passed, file, line, report);
  sqlite3_free(report);
  sqlite3_free(got);
  return passed;
}

void db_check_cases(sqlite3 *db, const char *format, const db_case *cases, size_t count,
                    const char *file, int line) {
  for (size_t i = 0; i < count; i++) {
    char *sql = sqlite3_mprintf(format, cases[i].text);
    db_check_rows(db, sql, cases[i].want, file, line);
    sqlite3_free(sql);
  }
}
