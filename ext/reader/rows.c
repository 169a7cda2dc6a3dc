#include "rows.h"

#include "../text/names.h"
#include "query.h"

#include <stdarg.h>
#include <string.h>

bool rbx_open_rows(rbx_call *call, rbx_argument argument, rbx_rows *rows) {
  *rows = (rbx_rows){.call = call, .subject = rbx_argument_name(argument), .id = RBX_NO_COLUMN};
  rows->query = rbx_ok(call) ? rbx_prepare_query(call, argument) : NULL;
  if (rows->query) {
    /* The first step prepares the query again if the schema has changed, and its columns may
     * change with it. So they are looked at only after that step. */
    rows->on_row = rbx_next_row(rows);
    rows->columns = sqlite3_column_count(rows->query);
    while (rows->on_row && rbx_row_is_blank(rows)) {
      rbx_next_row(rows);
    }
  }
  return rbx_ok(call);
}

void rbx_close_rows(rbx_rows *rows) {
  sqlite3_finalize(rows->query);
  rows->query = NULL;
}

bool rbx_end_rows(rbx_rows *rows, int code) {
  rows->on_row = false;
  if (code == SQLITE_ROW) {
    return rbx_fail(rows->call, "%s has more rows than the limit of 100 million", rows->subject);
  }
  rbx_check_sqlite(rows->call, code, rows->subject);
  return false;
}

bool rbx_row_is_blank(const rbx_rows *rows) {
  for (int column = rows->columns - 1; column >= 0; column--) {
    if (!rbx_is_blank(rbx_cell(rows, column))) {
      return false;
    }
  }
  return true;
}

static const char *untrimmed_name(const rbx_rows *rows, int column) {
  const char *name = sqlite3_column_name(rows->query, column);
  if (!name) {
    rbx_fail_memory(rows->call);
  }
  return name ? name : "";
}

rbx_span rbx_column_name(const rbx_rows *rows, int column) {
  const char *name = untrimmed_name(rows, column);
  return rbx_trim((rbx_span){name, name + strlen(name)});
}

static int find_column_by(const rbx_rows *rows, rbx_span name,
                          bool (*matches)(rbx_span, rbx_span)) {
  int found = RBX_NO_COLUMN;
  for (int column = 0; column < rows->columns; column++) {
    if (!matches(rbx_column_name(rows, column), name)) {
      continue;
    }
    if (found != RBX_NO_COLUMN) {
      rbx_fail(rows->call, "%s has two columns named %s: drop one of them", rows->subject,
               rbx_show_name(rows, column));
    }
    found = column;
  }
  return found;
}

int rbx_find_column(const rbx_rows *rows, rbx_span name) {
  return find_column_by(rows, name, rbx_same_name);
}

int rbx_find_loosely(const rbx_rows *rows, const char *name) {
  int column = rbx_find_named(rows, name);
  if (column != RBX_NO_COLUMN) {
    return column;
  }
  return find_column_by(rows, (rbx_span){name, name + strlen(name)}, rbx_same_but_for_marks);
}

int rbx_find_named(const rbx_rows *rows, const char *name) {
  return rbx_find_column(rows, (rbx_span){name, name + strlen(name)});
}

/* ---- Messages ------------------------------------------------------------------------------- */

const char *rbx_phrase(rbx_call *call, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  char *kept = NULL;
  if (text) {
    size_t size = strlen(text) + 1;
    kept = rbx_scratch(call, size, 1);
    if (kept) {
      memcpy(kept, text, size);
    }
    sqlite3_free(text);
  } else {
    rbx_fail_memory(call);
  }
  return kept ? kept : "";
}

const char *rbx_show_name(const rbx_rows *rows, int column) {
  rbx_span name = rbx_column_name(rows, column);
  rbx_shown shown = rbx_show(rbx_text(name.at, rbx_size(name)));
  return rbx_phrase(rows->call, "%s", shown.text);
}

/* True if rbx_show would add nothing but the quotes around it. */
static bool shows_as_it_is(rbx_span name) {
  rbx_shown shown = rbx_show(rbx_text(name.at, rbx_size(name)));
  return strlen(shown.text) == rbx_size(name) + 2 &&
         memcmp(shown.text + 1, name.at, rbx_size(name)) == 0;
}

const char *rbx_show_sql(const rbx_rows *rows, int column) {
  const char *name = untrimmed_name(rows, column);
  rbx_span text = {name, name + strlen(name)};
  if (!shows_as_it_is(text)) {
    return "<that column>";
  }
  size_t word = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
  bool function = word > 0 && name[word] == '(' && strchr(name, ')');
  bool identifier =
      word > 0 && !name[word] && !rbx_at_digit(text) && !sqlite3_keyword_check(name, (int)word);
  return rbx_phrase(rows->call, function || identifier ? "%s" : "\"%w\"", name);
}

const char *rbx_show_columns(const rbx_rows *rows) {
  enum { MOST_SHOWN = 8, LONG_LIST = 100 };
  const char *list = rbx_show_name(rows, 0);
  int shown = 1;
  for (; shown < rows->columns && shown < MOST_SHOWN && strlen(list) < LONG_LIST; shown++) {
    list = rbx_phrase(rows->call, "%s, %s", list, rbx_show_name(rows, shown));
  }
  if (shown < rows->columns) {
    list = rbx_phrase(rows->call, "%s and %d more", list, rows->columns - shown);
  }
  return rbx_phrase(rows->call, "its %s %s", rows->columns == 1 ? "only column is" : "columns are",
                    list);
}

const char *rbx_show_cell(const rbx_rows *rows, int column, const char *complaint,
                          const char *hint) {
  rbx_call *call = rows->call;
  const char *id = "";
  if (rows->id != RBX_NO_COLUMN) {
    rbx_shown shown = rbx_show(rbx_cell(rows, rows->id));
    id = rbx_phrase(call, " (id %s)", shown.text);
  }
  rbx_span name = rbx_column_name(rows, column);
  const char *label = shows_as_it_is(name) ? rbx_phrase(call, "%.*s", (int)rbx_size(name), name.at)
                                           : rbx_show_name(rows, column);
  rbx_shown value = rbx_show(rbx_cell(rows, column));
  return rbx_phrase(call, "%s row %lld%s: %s is %s, %s%s", rows->subject, (long long)rows->number,
                    id, label, value.text, complaint, hint);
}

bool rbx_refuse_cell(const rbx_rows *rows, int column, const char *complaint, const char *hint) {
  return rbx_fail(rows->call, "%s", rbx_show_cell(rows, column, complaint, hint));
}
