/* A query argument as it runs: its column names, its current row, and errors that point at a cell.
 * It knows nothing of what the columns mean. */
#ifndef RBX_ROWS_H
#define RBX_ROWS_H

#include "../call.h"

enum { RBX_NO_COLUMN = -1 };

typedef struct rbx_rows {
  rbx_call *call;
  const char *subject; /* the argument's name */
  sqlite3_stmt *query;
  int columns;
  int id;         /* the column that errors show beside a row's number, or RBX_NO_COLUMN */
  int64_t number; /* of the current row, from 1, blank rows included */
  bool on_row;    /* false after the last row, and after a failure */
} rbx_rows;

/* Runs the query as far as its first row that is not blank. Close it even if this fails. */
bool rbx_open_rows(rbx_call *call, rbx_argument argument, rbx_rows *rows);
void rbx_close_rows(rbx_rows *rows);

/* What rbx_next_row does when a step gives no row that may be used. Returns false. */
bool rbx_end_rows(rbx_rows *rows, int code);

/* Blank rows count toward the limit, so that even an endless run of them ends. */
static inline bool rbx_next_row(rbx_rows *rows) {
  int code = rbx_ok(rows->call) ? sqlite3_step(rows->query) : SQLITE_DONE;
  return (code == SQLITE_ROW && ++rows->number <= REDBLUE_MAX_POINTS) || rbx_end_rows(rows, code);
}

static inline rbx_value rbx_view_cell(const rbx_rows *rows, sqlite3_value *cell) {
  rbx_value value;
  if (!rbx_view(cell, &value)) {
    rbx_fail_memory(rows->call);
  }
  return value;
}

/* sqlite3_column_value locks the connection once, where a type and then a value would twice. Its
 * result is safe to read because the statement that called us holds that lock throughout. */
static inline rbx_value rbx_cell(const rbx_rows *rows, int column) {
  return rbx_view_cell(rows, sqlite3_column_value(rows->query, column));
}

/* Points `cells`, which start as NULL, at some columns of the current row. A row's values lie side
 * by side in the statement's registers. While the first stays where it was, so do the rest, and the
 * lock that each sqlite3_column_value takes is saved. */
static inline void rbx_locate_cells(const rbx_rows *rows, const int *columns, int count,
                                    sqlite3_value **cells) {
  if (sqlite3_column_value(rows->query, columns[0]) != cells[0]) {
    for (int i = 0; i < count; i++) {
      cells[i] = sqlite3_column_value(rows->query, columns[i]);
    }
  }
}

bool rbx_row_is_blank(const rbx_rows *rows);

/* A column's name without the spaces around it. It lasts until the rows are closed. */
rbx_span rbx_column_name(const rbx_rows *rows, int column);

/* The column with a name, in any letter case, or RBX_NO_COLUMN. Two of them are an error. */
int rbx_find_column(const rbx_rows *rows, rbx_span name);
int rbx_find_named(const rbx_rows *rows, const char *name);

/* The same, but failing that a column with just those letters and digits: "One Way" for oneway. */
int rbx_find_loosely(const rbx_rows *rows, const char *name);

/* Pieces of error messages, each short and in scratch memory; "" once the call has failed. */
const char *rbx_phrase(rbx_call *call, const char *format, ...); /* as sqlite3_mprintf */
const char *rbx_show_name(const rbx_rows *rows, int column);     /* 'stop lat' */
const char *rbx_show_sql(const rbx_rows *rows, int column);      /* "stop lat", to paste in SQL */
const char *rbx_show_columns(const rbx_rows *rows);              /* its columns are 'a', 'b' */

/* "points row 17 (id 'K12'): lat is 'n/a', <complaint><hint>" */
const char *rbx_show_cell(const rbx_rows *rows, int column, const char *complaint,
                          const char *hint);

/* Fails with that. Returns false. */
bool rbx_refuse_cell(const rbx_rows *rows, int column, const char *complaint, const char *hint);

#endif
