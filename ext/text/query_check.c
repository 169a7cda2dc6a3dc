#include "query_check.h"

#include <string.h>

static void skip_past(rbx_span *sql, const char *closer) {
  while (!rbx_at_end(*sql) && !rbx_take(sql, closer)) {
    sql->at++;
  }
}

/* Skips exactly what SQLite does between tokens: to skip more could hide the real first keyword. */
static void skip_filler(rbx_span *sql) {
  static const char *const spaces[] = {" ", "\t", "\n", "\f", "\r", "\xef\xbb\xbf", NULL};
  for (;;) {
    if (rbx_take(sql, "--")) {
      skip_past(sql, "\n");
    } else if (rbx_take(sql, "/*")) {
      skip_past(sql, "*/");
    } else if (!rbx_take_any(sql, spaces)) {
      return;
    }
  }
}

static bool at_name_character(rbx_span sql) {
  if (rbx_at_end(sql)) {
    return false;
  }
  int letter = rbx_lower(*sql.at);
  return (letter >= 'a' && letter <= 'z') || rbx_at_digit(sql) || letter == '_' || letter == '$' ||
         (unsigned char)letter >= 0x80;
}

bool rbx_starts_query(rbx_span sql) {
  static const char *const keywords[] = {"select", "values", "with", NULL};
  if (rbx_at_end(sql) || memchr(sql.at, '\0', rbx_size(sql))) {
    return false;
  }
  skip_filler(&sql);
  return rbx_take_any(&sql, keywords) && !at_name_character(sql);
}

bool rbx_is_empty_sql(rbx_span sql) {
  do {
    skip_filler(&sql);
  } while (rbx_take(&sql, ";"));
  return rbx_at_end(sql);
}

const char *rbx_find_side_effect(rbx_span sql) {
  static const char *const names[] = {"pragma_optimize", "load_extension", "fts3_tokenizer"};
  while (!rbx_at_end(sql)) {
    rbx_span word = {sql.at, sql.at};
    while (at_name_character(sql)) {
      word.end = ++sql.at;
    }
    while (rbx_take(&word, "\xef\xbb\xbf")) {
    }
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
      if (rbx_spells(word, names[i])) {
        return names[i];
      }
    }
    sql.at += !rbx_at_end(sql);
  }
  return NULL;
}
