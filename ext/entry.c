#include "redblue_sqlite.h"
#include "tables.h"

#if defined(SQLITE_CORE)
#define RBX_EXPORT
#elif defined(_WIN32)
#define RBX_EXPORT __declspec(dllexport)
#else
#define RBX_EXPORT __attribute__((visibility("default")))
#endif

enum { OLDEST_SQLITE = 3038000 };

typedef void sql_function(sqlite3_context *context, int argc, sqlite3_value **argv);

static void return_version(int host_number, sqlite3_context *context) {
  rbx_host outer = rbx_enter(rbx_host_at(host_number));
  sqlite3_result_text(context, REDBLUE_VERSION, -1, SQLITE_STATIC);
  rbx_leave(outer);
}

/* Only the right copy of SQLite can read a function's context, even to get its user data. So each
 * copy gets a function of its own. */
#define VERSION_FUNCTION(host_number)                                                              \
  static void version_in_##host_number(sqlite3_context *context, int argc, sqlite3_value **argv) { \
    (void)argc;                                                                                    \
    (void)argv;                                                                                    \
    return_version(host_number, context);                                                          \
  }

VERSION_FUNCTION(0)
VERSION_FUNCTION(1)
VERSION_FUNCTION(2)
VERSION_FUNCTION(3)
VERSION_FUNCTION(4)
VERSION_FUNCTION(5)
VERSION_FUNCTION(6)
VERSION_FUNCTION(7)

static sql_function *const version_functions[RBX_MOST_HOSTS] = {
    version_in_0, version_in_1, version_in_2, version_in_3,
    version_in_4, version_in_5, version_in_6, version_in_7};

/* NULL removes it. */
static int register_version(sqlite3 *db, sql_function *function) {
  int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
  return sqlite3_create_function(db, "redblue_version", 0, flags, NULL, function, NULL, NULL);
}

static int register_all(sqlite3 *db, int host_number) {
  const rbx_table *tables[] = {&rbx_approx_table, &rbx_cover_table, &rbx_line_table,
                               &rbx_assign_table, &rbx_svg_table,   NULL};
  int code = register_version(db, version_functions[host_number]);
  /* Busy means loaded twice, from SQL: the running statement keeps the first function in place. */
  if (code == SQLITE_OK || code == SQLITE_BUSY) {
    code = rbx_register_tables(db, rbx_host_at(host_number), tables);
  }
  if (code != SQLITE_OK) {
    register_version(db, NULL); /* SQLite is about to unload its code */
  }
  return code;
}

static int refuse_host(char **error, const char *format) {
  if (error) {
    *error = sqlite3_mprintf(format, sqlite3_libversion());
  }
  return SQLITE_ERROR;
}

RBX_EXPORT int sqlite3_redblue_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  int host_number = rbx_add_host(api);
  rbx_host outer = rbx_enter(api);
  int code = SQLITE_OK;
  if (sqlite3_libversion_number() < OLDEST_SQLITE) {
    code = refuse_host(error, "redblue needs SQLite 3.38 or later, not %s");
  } else if (host_number < 0) {
    code =
        refuse_host(error, "redblue serves 8 copies of SQLite in a process, and this %s is more");
  } else {
    code = register_all(db, host_number);
  }
  rbx_leave(outer);
  return code;
}
