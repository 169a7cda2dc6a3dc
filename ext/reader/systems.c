#include "systems.h"

#include <string.h>

enum { MOST_DATABASES = 128 }; /* SQLite's own limit is 127 */

/* Frees the text. NULL if the call has failed, or if SQLite or the host's authorizer will not have
 * the statement: there is then nothing to learn from it. */
static sqlite3_stmt *prepare_if_allowed(const rbx_rows *rows, char *sql) {
  sqlite3_stmt *statement = NULL;
  int code = sql ? sqlite3_prepare_v2(rows->call->db, sql, -1, &statement, NULL) : SQLITE_NOMEM;
  sqlite3_free(sql);
  if (code != SQLITE_ERROR && code != SQLITE_AUTH) {
    rbx_check_sqlite(rows->call, code, rows->subject);
  }
  return statement;
}

static bool step_to_row(const rbx_rows *rows, sqlite3_stmt *statement) {
  int code = statement && rbx_ok(rows->call) ? sqlite3_step(statement) : SQLITE_DONE;
  return rbx_check_sqlite(rows->call, code, rows->subject) && code == SQLITE_ROW;
}

static rbx_span text_at(const rbx_rows *rows, sqlite3_stmt *statement, int column) {
  rbx_value value = rbx_view_cell(rows, sqlite3_column_value(statement, column));
  return rbx_bytes_of(value.type == RBX_TEXT ? value : rbx_text("", 0));
}

/* A query's program begins a transaction on each database that it reads. Unlike
 * sqlite3_column_database_name, this is in every build of SQLite, and sees through expressions. */
static void mark_databases_read(const rbx_rows *rows, bool is_read[MOST_DATABASES]) {
  enum { OPCODE = 1, DATABASE = 2 };
  sqlite3_stmt *program =
      prepare_if_allowed(rows, sqlite3_mprintf("EXPLAIN %s", sqlite3_sql(rows->query)));
  while (step_to_row(rows, program)) {
    if (rbx_spells(text_at(rows, program, OPCODE), "transaction")) {
      is_read[(unsigned)sqlite3_column_int(program, DATABASE) % MOST_DATABASES] = true;
    }
  }
  sqlite3_finalize(program);
}

/* The columns differ by the format and its version: there may be one definition or two. */
static rbx_system system_in_row(const rbx_rows *rows, sqlite3_stmt *row, int32_t srid) {
  rbx_span authority = text_at(rows, row, 0);
  bool registered = rbx_spells(authority, "epsg") || rbx_spells(authority, "esri");
  int32_t code = registered ? sqlite3_column_int(row, 1) : 0;
  rbx_system by_code = rbx_system_of_code(code > 0 ? code : srid);
  for (int column = 2; column < sqlite3_column_count(row); column++) {
    const char *name = sqlite3_column_name(row, column);
    if (!name) {
      rbx_fail_memory(rows->call);
    } else if (!sqlite3_strglob("definition*", name) || !sqlite3_strglob("sr*[xk]t", name)) {
      rbx_system system = rbx_parse_definition(text_at(rows, row, column));
      system.code = system.kind != RBX_NO_SYSTEM && code > 0 ? code : 0;
      /* Only its code may tell Web Mercator, or a local method that is stretched over the world. */
      if ((by_code.kind == RBX_WEB_MERCATOR && system.cylinder == RBX_MERCATOR) ||
          (by_code.kind == RBX_UNFIT_SYSTEM && code > 0)) {
        system.kind = by_code.kind;
        system.flaw = by_code.flaw;
      }
      if (system.kind != RBX_UNKNOWN_SYSTEM) {
        return system;
      }
    }
  }
  return by_code;
}

static bool look_up_in(const rbx_rows *rows, const char *database, int32_t srid,
                       rbx_system *system) {
  static const char *const formats[][3] = {
      {"gpkg_spatial_ref_sys", "organization, organization_coordsys_id", "srs_id"},
      {"spatial_ref_sys", "auth_name, auth_srid", "srid"}};
  bool found = false;
  for (int i = 0; i < RBX_COUNT(formats) && !found; i++) {
    /* A view of that name could run anything, and is passed over. */
    int code = sqlite3_table_column_metadata(rows->call->db, database, formats[i][0], NULL, NULL,
                                             NULL, NULL, NULL, NULL);
    if (code == SQLITE_ERROR || !rbx_check_sqlite(rows->call, code, rows->subject)) {
      continue;
    }
    sqlite3_stmt *row = prepare_if_allowed(
        rows, sqlite3_mprintf("SELECT %s, * FROM \"%w\".%s WHERE %s = %d", formats[i][1], database,
                              formats[i][0], formats[i][2], (int)srid));
    found = step_to_row(rows, row);
    if (found) {
      *system = system_in_row(rows, row, srid);
    }
    sqlite3_finalize(row);
  }
  return found;
}

rbx_system rbx_find_system(const rbx_rows *rows, int32_t srid) {
  rbx_system system = rbx_system_of_code(srid);
  if (srid <= RBX_PLANAR_SRID || srid == RBX_WGS84_SRID) {
    return system; /* the standard fixes these */
  }
  bool is_read[MOST_DATABASES] = {false};
  mark_databases_read(rows, is_read);
  sqlite3_stmt *databases = prepare_if_allowed(rows, sqlite3_mprintf("PRAGMA database_list"));
  const char *source = NULL;
  for (int pass = 0; pass < 2 && !source; pass++, sqlite3_reset(databases)) {
    while (step_to_row(rows, databases)) {
      const char *name = text_at(rows, databases, 1).at;
      rbx_system found;
      if (is_read[(unsigned)sqlite3_column_int(databases, 0) % MOST_DATABASES] != (pass == 0) ||
          !look_up_in(rows, name, srid, &found)) {
        continue;
      }
      if (source && (found.kind != system.kind ||
                     (found.kind != RBX_DEGREES && rbx_systems_differ(&found, &system)))) {
        rbx_fail(rows->call,
                 "%s has SRID %d, which the databases %s and %s define in two ways: select the "
                 "geometries from one file alone, or " RBX_TRANSFORM_CURE,
                 rows->subject, (int)srid, source, name);
      }
      source = rbx_phrase(rows->call, "%s", name);
      system = found;
    }
  }
  sqlite3_finalize(databases);
  return system;
}

const char *rbx_show_system(rbx_call *call, int32_t srid, const rbx_system *system) {
  if (srid == RBX_NO_SRID) {
    return "no SRID";
  }
  if (!system || !*system->name) {
    return rbx_phrase(call, "SRID %d", (int)srid);
  }
  rbx_shown name = rbx_show(rbx_text(system->name, strlen(system->name)));
  return rbx_phrase(call, "SRID %d (%s)", (int)srid, name.text);
}
