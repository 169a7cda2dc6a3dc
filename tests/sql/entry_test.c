/* The shared object as a loader sees it. */
#include "db.h"

#define SQLITE_CORE
#include <sqlite3ext.h>
#include <stdlib.h>
#include <string.h>

static int old_version_number(void) {
  return 3037002;
}

static const char *old_version(void) {
  return "3.37.2";
}

static void *open_library(const char *path) {
  sqlite3_vfs *system = sqlite3_vfs_find(NULL);
  return system->xDlOpen(system, path);
}

static void *open_extension(void) {
  void *library = open_library(BUILD_DIR "/redblue.so");
  return library ? library : open_library(BUILD_DIR "/redblue.dylib");
}

static void (*symbol_in(void *library, const char *name))(void) {
  sqlite3_vfs *system = sqlite3_vfs_find(NULL);
  return system->xDlSym(system, library, name);
}

static void close_library(void *library) {
  sqlite3_vfs *system = sqlite3_vfs_find(NULL);
  system->xDlClose(system, library);
}

TEST(only_the_entry_point_is_exported_and_it_refuses_an_old_sqlite) {
  void *library = open_extension();
  REQUIRE(library != NULL);
  const char *internal[] = {"redblue_approx", "rb_alloc", "rbx_fail", "rbx_only_host",
                            "sqlite3_api"};
  for (size_t i = 0; i < sizeof internal / sizeof *internal; i++) {
    CHECK(symbol_in(library, internal[i]) == NULL);
  }
  sqlite3_loadext_entry entry = (sqlite3_loadext_entry)symbol_in(library, "sqlite3_redblue_init");
  static const sqlite3_api_routines old = {.libversion_number = old_version_number,
                                           .libversion = old_version,
                                           .mprintf = sqlite3_mprintf};
  char *error = NULL;
  CHECK(entry && entry(NULL, &error, &old) == SQLITE_ERROR);
  CHECK(error && strcmp(error, "redblue needs SQLite 3.38 or later, not 3.37.2") == 0);
  sqlite3_free(error);
  close_library(library);
}

/* ---- Several copies of SQLite --------------------------------------------------------------- */

static const char uses_every_callback[] =
    "SELECT redblue_version() NOT NULL, color, x, unit"
    " FROM redblue_line('VALUES (nested()), (5)', 1, 0, 0, NULL, NULL) WHERE center_id = 1";

/* The routines of the SQLite that is linked here. */
static const sqlite3_api_routines *routines;

static int note_routines(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)db;
  (void)error;
  routines = api;
  return SQLITE_OK;
}

static sqlite3 *open_noting_routines(void) {
  sqlite3 *db = NULL;
  sqlite3_auto_extension((void (*)(void))note_routines);
  CHECK(sqlite3_open(":memory:", &db) == SQLITE_OK);
  sqlite3_cancel_auto_extension((void (*)(void))note_routines);
  return db;
}

/* The stand-in for another copy is the same routines at another address, with some counted. */
static int calls_of_second;

static void counted_result_text(sqlite3_context *context, const char *text, int size,
                                void (*release)(void *)) {
  calls_of_second++;
  sqlite3_result_text(context, text, size, release);
}

static void counted_free(void *memory) {
  calls_of_second++;
  sqlite3_free(memory);
}

/* Runs the statement on another connection, if it has one, from inside a points query. */
static void nested(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  if (sqlite3_user_data(context)) {
    CHECK_ROWS(sqlite3_user_data(context), uses_every_callback, "1|red|3.0|NULL");
  }
  sqlite3_result_int(context, 1);
}

static int calls_made_by(sqlite3 *db, sqlite3 *inner) {
  sqlite3_create_function(db, "nested", 0, SQLITE_UTF8, inner, nested, NULL, NULL);
  calls_of_second = 0;
  CHECK_ROWS(db, uses_every_callback, "1|red|3.0|NULL");
  return calls_of_second;
}

TEST(each_connection_calls_the_sqlite_that_loaded_it) {
  sqlite3 *first = db_open("");
  sqlite3 *second = open_noting_routines();
  void *library = open_extension();
  sqlite3_loadext_entry entry = (sqlite3_loadext_entry)symbol_in(library, "sqlite3_redblue_init");
  static sqlite3_api_routines copy;
  copy = *routines;
  copy.result_text = counted_result_text;
  copy.free = counted_free;
  CHECK(entry(second, NULL, &copy) == SQLITE_OK);

  calls_made_by(second, NULL); /* the first use also declares the table */
  int alone = calls_made_by(second, NULL);
  CHECK(alone > 2);
  CHECK(calls_made_by(first, NULL) == 0);
  CHECK(calls_made_by(second, first) == alone);
  calls_made_by(second, NULL);
  CHECK(calls_made_by(first, second) == alone);
  calls_of_second = 0;
  db_close(first);
  CHECK(calls_of_second == 0);
  db_close(second);
  CHECK(calls_of_second > 0);
  close_library(library);
}

static sqlite3_stmt *counted_next_stmt(sqlite3 *db, sqlite3_stmt *statement) {
  calls_of_second++;
  return sqlite3_next_stmt(db, statement);
}

/* A host may keep thousands prepared. */
TEST(a_correlated_subquery_does_not_walk_the_statements) {
  sqlite3 *db = open_noting_routines();
  void *library = open_extension();
  sqlite3_loadext_entry entry = (sqlite3_loadext_entry)symbol_in(library, "sqlite3_redblue_init");
  static sqlite3_api_routines copy;
  copy = *routines;
  copy.next_stmt = counted_next_stmt;
  CHECK(entry(db, NULL, &copy) == SQLITE_OK);
  calls_of_second = 0;
  CHECK_ROWS(db,
             DB_SPOTS(100) "SELECT count((SELECT color FROM redblue_assign('SELECT * FROM spots',"
                           " 'SELECT * FROM hubs') WHERE point_id IN (t.id, 'none'))) FROM spots t",
             "100");
  CHECK(calls_of_second < 10);
  db_close(db);
  close_library(library);
}

static int keep_first_value(void *text, int count, char **values, char **names) {
  (void)count;
  (void)names;
  sqlite3_snprintf(40, text, "%s", values[0]);
  return 0;
}

#define OTHER(library, function) ((__typeof__(&(function)))symbol_in(library, #function))

TEST(two_real_copies_of_sqlite_share_the_extension) {
  const char *path = getenv("OTHER_SQLITE");
  if (!path) {
    test_skip("OTHER_SQLITE does not name a second SQLite library");
    return;
  }
  void *other = open_library(path);
  REQUIRE(other && OTHER(other, sqlite3_libversion_number)() != sqlite3_libversion_number());
  sqlite3 *first = db_open("");
  sqlite3 *second = NULL;
  OTHER(other, sqlite3_open)(":memory:", &second);
  OTHER(other, sqlite3_enable_load_extension)(second, true);
  CHECK(OTHER(other, sqlite3_load_extension)(second, BUILD_DIR "/redblue", NULL, NULL) ==
        SQLITE_OK);
  const char *sql = "SELECT (redblue_version() > '') || color || x"
                    " FROM redblue_line('VALUES (1), (5)', 1, 0, 0)";
  for (int turn = 0; turn < 2; turn++) {
    char got[40] = "";
    CHECK_ROWS(first, sql, "1red3.0");
    CHECK(OTHER(other, sqlite3_exec)(second, sql, keep_first_value, got, NULL) == SQLITE_OK);
    CHECK(strcmp(got, "1red3.0") == 0);
  }
  db_close(first);
  CHECK(OTHER(other, sqlite3_close)(second) == SQLITE_OK);
}
