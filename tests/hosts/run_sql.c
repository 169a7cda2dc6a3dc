/* run_sql EXTENSION < SCRIPT prints the rows of a script. It takes the place of SQLite's shell on
 * platforms for which CI has only the library's source. */
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

/* .ci/answers.sql calls two of the shell's functions to expose every bit of a value. Here ieee754
 * prints the bits, and sha3 passes its argument on whole. */
static void show_bits(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  if (sqlite3_value_type(argv[0]) != SQLITE_NULL) {
    double number = sqlite3_value_double(argv[0]);
    sqlite3_uint64 bits = 0;
    memcpy(&bits, &number, sizeof bits);
    sqlite3_result_text(context, sqlite3_mprintf("%016llx", bits), -1, sqlite3_free);
  }
}

static void pass_on(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_result_value(context, argv[0]);
}

static int print_row(void *unused, int count, char **values, char **names) {
  (void)unused;
  (void)names;
  for (int i = 0; i < count; i++) {
    printf("%s%s", values[i] ? values[i] : "", i + 1 < count ? "|" : "\n");
  }
  return 0;
}

static char *read_input(void) {
  sqlite3_str *text = sqlite3_str_new(NULL);
  char block[4096];
  for (size_t size = 0; (size = fread(block, 1, sizeof block, stdin)) > 0;) {
    sqlite3_str_append(text, block, (int)size);
  }
  return sqlite3_str_finish(text);
}

int main(int argc, char **argv) {
  sqlite3 *db = NULL;
  if (argc != 2 || sqlite3_open(":memory:", &db) != SQLITE_OK) {
    (void)fputs("usage: run_sql EXTENSION < SCRIPT\n", stderr);
    return 2;
  }
  sqlite3_create_function(db, "ieee754", 1, SQLITE_UTF8, NULL, show_bits, NULL, NULL);
  sqlite3_create_function(db, "sha3", 1, SQLITE_UTF8, NULL, pass_on, NULL, NULL);
  sqlite3_enable_load_extension(db, 1);
  char *script = read_input();
  char *error = NULL;
  int code = sqlite3_load_extension(db, argv[1], NULL, &error);
  if (code == SQLITE_OK) {
    code = sqlite3_exec(db, script, print_row, NULL, &error);
  }
  if (code != SQLITE_OK) {
    (void)fprintf(stderr, "run_sql: %s\n", error ? error : sqlite3_errstr(code));
  }
  sqlite3_free(error);
  sqlite3_free(script);
  return sqlite3_close(db) != SQLITE_OK || code != SQLITE_OK;
}
