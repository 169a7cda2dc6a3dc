#include "redblue_sqlite.h"
#include "tables.h"

#if defined(SQLITE_CORE)
#define RBX_EXPORT
#elif defined(_WIN32)
#define RBX_EXPORT __declspec(dllexport)
#else
#define RBX_EXPORT __attribute__((visibility("default")))
#endif

#ifndef SQLITE_CORE
const sqlite3_api_routines *_Atomic rbx_api;
#endif

enum { OLDEST_SQLITE = 3038000 };

static void version_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, REDBLUE_VERSION, -1, SQLITE_STATIC);
}

/* NULL removes it. */
static int register_version(sqlite3 *db,
                            void (*function)(sqlite3_context *, int, sqlite3_value **)) {
  int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
  return sqlite3_create_function(db, "redblue_version", 0, flags, NULL, function, NULL, NULL);
}

RBX_EXPORT int sqlite3_redblue_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
#ifdef SQLITE_CORE
  (void)api;
#else
  rbx_api = api;
#endif
  if (sqlite3_libversion_number() < OLDEST_SQLITE) {
    if (error) {
      *error = sqlite3_mprintf("redblue needs SQLite 3.38 or later, not %s", sqlite3_libversion());
    }
    return SQLITE_ERROR;
  }
  const rbx_table *tables[] = {&rbx_approx_table, &rbx_line_table, &rbx_assign_table,
                               &rbx_svg_table, NULL};
  int code = register_version(db, version_function);
  /* Busy means loaded twice, from SQL: the running statement keeps the first function in place. */
  if (code == SQLITE_OK || code == SQLITE_BUSY) {
    code = rbx_register_tables(db, tables);
  }
  if (code != SQLITE_OK) {
    register_version(db, NULL); /* SQLite is about to unload its code */
  }
  return code;
}
