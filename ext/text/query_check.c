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
  return rbx_at_letter(sql) || rbx_at_digit(sql) ||
         (!rbx_at_end(sql) && (*sql.at == '_' || *sql.at == '$' || (unsigned char)*sql.at >= 0x80));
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

/* Takes the next run of name characters, wherever it is. It is empty at the end of the text. */
static rbx_span take_any_name(rbx_span *sql) {
  while (!rbx_at_end(*sql) && !at_name_character(*sql)) {
    sql->at++;
  }
  rbx_span word = {sql->at, sql->at};
  while (at_name_character(*sql)) {
    word.end = ++sql->at;
  }
  while (rbx_take(&word, "\xef\xbb\xbf")) {
  }
  return word;
}

/* Takes a token, given that one starts here. A name loses its quotes, and a string keeps them. */
static rbx_span take_sql_token(rbx_span *sql) {
  static const char *const quotes[][2] = {{"\"", "\""}, {"`", "`"}, {"[", "]"}};
  if (at_name_character(*sql)) {
    return take_any_name(sql);
  }
  const char *start = sql->at;
  for (size_t i = 0; i < sizeof quotes / sizeof *quotes; i++) {
    if (rbx_take(sql, quotes[i][0])) {
      skip_past(sql, quotes[i][1]);
      return (rbx_span){start + 1, sql->at - (sql->at > start + 1)};
    }
  }
  if (*sql->at++ == '\'') {
    skip_past(sql, "'");
  }
  return (rbx_span){start, sql->at};
}

/* To SQLite a vertical tab is a space too, though not at the start of a run of them. */
static bool take_next_token(rbx_span *sql, rbx_span *token) {
  do {
    skip_filler(sql);
  } while (rbx_take(sql, "\v"));
  if (rbx_at_end(*sql)) {
    return false;
  }
  *token = take_sql_token(sql);
  return true;
}

/* After "name(": whether "a, b) AS (" follows, which defines a table and calls nothing. */
static bool lists_columns_of_cte(rbx_span sql) {
  rbx_span token = {sql.at, sql.at};
  while (take_next_token(&sql, &token) && !rbx_spells(token, "(") && !rbx_spells(token, ")")) {
  }
  if (!rbx_spells(token, ")") || !take_next_token(&sql, &token) || !rbx_spells(token, "as")) {
    return false;
  }
  while (take_next_token(&sql, &token) &&
         (rbx_spells(token, "not") || rbx_spells(token, "materialized"))) {
  }
  return rbx_spells(token, "(") && sql.at[-1] == '('; /* not a name in quotes */
}

static bool calls_sql_function(rbx_span sql, const char *name) {
  bool after_name = false;
  for (rbx_span token; take_next_token(&sql, &token); after_name = rbx_spells(token, name)) {
    if (after_name && rbx_spells(token, "(") && !lists_columns_of_cte(sql)) {
      return true;
    }
  }
  return false;
}

const char *rbx_find_side_effect(rbx_span sql) {
  static const char *const names[] = {"pragma_optimize", "load_extension", "fts3_tokenizer"};
  bool mentions_optimize = false;
  for (rbx_span rest = sql; !rbx_at_end(rest);) {
    rbx_span word = take_any_name(&rest);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
      if (rbx_spells(word, names[i])) {
        return names[i];
      }
    }
    mentions_optimize |= rbx_spells(word, "optimize");
  }
  return mentions_optimize && calls_sql_function(sql, "optimize") ? "optimize()" : NULL;
}

bool rbx_names_other_collation(rbx_span sql) {
  while (!rbx_at_end(sql)) {
    if (rbx_spells(take_any_name(&sql), "collate")) {
      rbx_span rest = sql;
      rbx_span name = {sql.at, sql.at};
      take_next_token(&rest, &name);
      if (!rbx_spells(name, "binary") && !rbx_spells(name, "nocase") &&
          !rbx_spells(name, "rtrim")) {
        return true;
      }
    }
  }
  return false;
}
