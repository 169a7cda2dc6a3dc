#include "functions/point.h"
#include "redblue_sqlite.h"
#include "table/module.h"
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

/* The count of arguments tells the two scalar functions apart. */
static void call_scalar(int host_number, sqlite3_context *context, int argc, sqlite3_value **argv) {
  rbx_host outer = rbx_enter(rbx_host_at(host_number));
  if (argc == 0) {
    sqlite3_result_text(context, REDBLUE_VERSION, -1, SQLITE_STATIC);
  } else {
    rbx_return_point(context, argv);
  }
  rbx_leave(outer);
}

/* Only the right copy of SQLite can read a function's context, even to get its user data. So each
 * copy gets a function of its own. */
#define SCALAR_FUNCTION(host_number)                                                               \
  static void scalar_in_##host_number(sqlite3_context *context, int argc, sqlite3_value **argv) {  \
    call_scalar(host_number, context, argc, argv);                                                 \
  }

SCALAR_FUNCTION(0)
SCALAR_FUNCTION(1)
SCALAR_FUNCTION(2)
SCALAR_FUNCTION(3)
SCALAR_FUNCTION(4)
SCALAR_FUNCTION(5)
SCALAR_FUNCTION(6)
SCALAR_FUNCTION(7)

static sql_function *const scalar_functions[RBX_MOST_HOSTS] = {
    scalar_in_0, scalar_in_1, scalar_in_2, scalar_in_3,
    scalar_in_4, scalar_in_5, scalar_in_6, scalar_in_7};

/* NULL removes it. Busy means loaded twice, from SQL: the running statement keeps the first
 * function in place. */
static int register_scalar(sqlite3 *db, const char *name, int argc, sql_function *function) {
  int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
  int code = sqlite3_create_function(db, name, argc, flags, NULL, function, NULL, NULL);
  return code == SQLITE_BUSY ? SQLITE_OK : code;
}

static int register_scalars(sqlite3 *db, sql_function *function) {
  int code = register_scalar(db, "redblue_version", 0, function);
  return code == SQLITE_OK ? register_scalar(db, "redblue_point", 3, function) : code;
}

static int register_all(sqlite3 *db, int host_number) {
  const rbx_table *tables[] = {
      &rbx_approx_table, &rbx_cover_table, &rbx_median_table, &rbx_line_table,
      &rbx_assign_table, &rbx_paths_table, &rbx_svg_table,    NULL};
  int code = register_scalars(db, scalar_functions[host_number]);
  if (code == SQLITE_OK) {
    code = rbx_register_tables(db, rbx_host_at(host_number), tables);
  }
  if (code != SQLITE_OK) {
    register_scalars(db, NULL); /* SQLite is about to unload their code */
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
