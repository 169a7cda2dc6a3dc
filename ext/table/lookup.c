#include "lookup.h"

#include "collation.h"

#include <stdlib.h>
#include <string.h>

/* A chained hash table of one column. Links are a row plus 1, so that 0 ends a chain. */
typedef struct rbx_index {
  struct rbx_index *next;
  int column;
  bool folded;   /* text is hashed without its letter case and trailing spaces */
  bool by_value; /* text that spells a number is hashed as that number */
  bool has_numbers;
  size_t buckets;
  uint32_t *heads, *links;
} rbx_index;

typedef struct key_search {
  rbx_call *call;
  const rbx_table *table;
  rbx_answer *answer;
  const rbx_probe *probe;
  rbx_text_trust *trust;
  rbx_matches *matches;
  sqlite3_stmt **echo; /* makes a value of SQLite's from text, while an index is built */
} key_search;

/* ---- Hashing values that SQL may find equal ------------------------------------------------- */

enum { DIGITS_THAT_FIT = 18 };

static bool only_number_characters(rbx_value text) {
  for (int i = 0; i < text.size; i++) {
    char c = text.bytes[i];
    if (!(c >= '0' && c <= '9') && !strchr("+-.eE \t\n\v\f\r", c)) {
      return false;
    }
  }
  return true;
}

/* Changes `value`, which has the same text. */
static rbx_value converted_by_sqlite(sqlite3_value *value, rbx_value text) {
  if (sqlite3_value_numeric_type(value) != SQLITE_TEXT) {
    rbx_view(value, &text);
  }
  return text;
}

static rbx_value converted_key(rbx_call *call, sqlite3_value *key, rbx_value text) {
  sqlite3_value *copy = sqlite3_value_dup(key);
  if (!copy) {
    rbx_fail_memory(call);
    return text;
  }
  text = converted_by_sqlite(copy, text);
  sqlite3_value_free(copy);
  return text;
}

static rbx_value converted_cell(rbx_call *call, sqlite3_stmt **echo, rbx_value text) {
  if (!*echo &&
      !rbx_check_sqlite(call, sqlite3_prepare_v2(call->db, "SELECT ?1", -1, echo, NULL), "join")) {
    return text;
  }
  if (rbx_check_sqlite(call, sqlite3_bind_text(*echo, 1, text.bytes, text.size, SQLITE_STATIC),
                       "join") &&
      rbx_check_sqlite(call, sqlite3_step(*echo), "join")) {
    text = converted_by_sqlite(sqlite3_column_value(*echo, 0), text);
  }
  sqlite3_reset(*echo);
  return text;
}

/* What numeric affinity makes of the text of a key, or with no `key`, of a cell. Beyond plain
 * digits SQLite itself is asked, because only its own rounding is sure to agree with the
 * comparison. */
static rbx_value with_numeric_affinity(const key_search *search, rbx_value text,
                                       sqlite3_value *key) {
  rbx_span rest = rbx_bytes_of(text);
  int64_t whole = 0;
  for (; text.size <= DIGITS_THAT_FIT && rbx_at_digit(rest); rest.at++) {
    whole = whole * 10 + (*rest.at - '0');
  }
  if (rbx_at_end(rest)) {
    return text.size > 0 ? rbx_integer(whole) : text;
  }
  if (!only_number_characters(text)) {
    return text;
  }
  return key ? converted_key(search->call, key, text)
             : converted_cell(search->call, search->echo, text);
}

/* NOCASE compares no further than a NUL. */
static uint64_t hash_folded(rbx_value text) {
  while (text.size > 0 && text.bytes[text.size - 1] == ' ') {
    text.size--;
  }
  uint64_t hash = 1;
  for (int i = 0; i < text.size && text.bytes[i]; i++) {
    hash = rbx_mix(hash, (uint64_t)rbx_lower(text.bytes[i]));
  }
  return hash;
}

static size_t bucket_of(const key_search *search, const rbx_index *index, rbx_value value,
                        sqlite3_value *key) {
  if (value.type == RBX_TEXT && index->by_value) {
    value = with_numeric_affinity(search, value, key);
  }
  if (value.type == RBX_REAL && value.real >= -0x1p63 && value.real < 0x1p63 &&
      value.real == (double)(int64_t)value.real) {
    value = rbx_integer((int64_t)value.real);
  }
  uint64_t hash = value.type == RBX_TEXT && index->folded ? hash_folded(value) : rbx_hash(value);
  return (size_t)((hash >> 32) * index->buckets >> 32);
}

/* ---- Indexes -------------------------------------------------------------------------------- */

static bool fill_index(const key_search *search, rbx_index *index) {
  rbx_call *call = search->call;
  for (size_t bucket = 0; bucket < index->buckets && rbx_continue(call, bucket); bucket++) {
    index->heads[bucket] = 0;
  }
  /* From the last row back, so that each chain ascends. */
  for (size_t row = search->answer->rows; row-- > 0 && rbx_ok(call) && rbx_continue(call, row);) {
    rbx_value value = search->table->cell(search->answer->result, row, index->column);
    uint32_t *head = &index->heads[bucket_of(search, index, value, NULL)];
    index->has_numbers |= rbx_is_number(value);
    index->links[row] = *head;
    *head = (uint32_t)row + 1;
  }
  return rbx_ok(call);
}

static const rbx_index *index_for(const key_search *search, bool by_value) {
  const rbx_probe *probe = search->probe;
  rbx_answer *answer = search->answer;
  rbx_index *index = answer->indexes;
  for (; index; index = index->next) {
    if (index->column == probe->column && index->folded == probe->folded &&
        index->by_value == by_value) {
      return index;
    }
  }
  index = rbx_keep(search->call, 1, sizeof *index);
  if (!index) {
    return NULL;
  }
  *index = (rbx_index){.next = answer->indexes,
                       .column = probe->column,
                       .folded = probe->folded,
                       .by_value = by_value,
                       .buckets = 2 * answer->rows + 1};
  index->heads = rbx_keep(search->call, index->buckets, sizeof *index->heads);
  index->links = rbx_keep(search->call, answer->rows, sizeof *index->links);
  if (!index->heads || !index->links || !fill_index(search, index)) {
    return NULL;
  }
  answer->indexes = index;
  return index;
}

/* Serial numbers too long for an integer round to the same few doubles, and by value they would
 * share a chain. So a long text key looks for the same text, unless there are numbers to equal. */
static const rbx_index *index_for_key(const key_search *search, rbx_value key) {
  if (key.type == RBX_TEXT && key.size > DIGITS_THAT_FIT) {
    const rbx_index *as_text = index_for(search, false);
    if (!as_text || !as_text->has_numbers) {
      return as_text;
    }
  }
  return index_for(search, true);
}

/* ---- Matching ------------------------------------------------------------------------------- */

static bool add_match(const key_search *search, uint32_t row) {
  rbx_matches *matches = search->matches;
  if (matches->count == matches->capacity) {
    size_t capacity = 2 * matches->capacity + 16;
    uint32_t *rows = sqlite3_realloc64(matches->rows, (uint64_t)capacity * sizeof *rows);
    if (!rows) {
      return rbx_fail_memory(search->call);
    }
    matches->rows = rows;
    matches->capacity = capacity;
  }
  matches->rows[matches->count++] = row;
  return rbx_continue(search->call, matches->count);
}

/* A list is most often looked up once, and then one scan costs no more than asking. */
static bool can_hash_text(const key_search *search) {
  rbx_text_trust *trust = search->trust;
  if (search->probe->list) {
    if (!trust->seen_list) {
      trust->seen_list = true;
      return false;
    }
    if (!trust->asked_named) {
      trust->asked_named = true;
      trust->none_named = rbx_no_other_collation_is_named(search->call);
    }
    if (!trust->none_named) {
      return false;
    }
  }
  if (!trust->asked_standard) {
    trust->asked_standard = true;
    trust->standard = rbx_collations_are_standard(search->call);
  }
  return trust->standard;
}

/* False if there is no use in going on: the call has failed, or every row is offered. */
static bool match_key(const key_search *search, sqlite3_value *source) {
  rbx_value key;
  if (!rbx_view(source, &key)) {
    return rbx_fail_memory(search->call);
  }
  if (key.type == RBX_TEXT && !can_hash_text(search)) {
    search->matches->all = true;
    return false;
  }
  bool wanted = key.type != RBX_NULL || search->probe->matches_null;
  const rbx_index *index = wanted ? index_for_key(search, key) : NULL;
  uint32_t link = index ? index->heads[bucket_of(search, index, key, source)] : 0;
  while (link && add_match(search, link - 1)) {
    link = index->links[link - 1];
  }
  return rbx_ok(search->call);
}

static int compare_rows(const void *a, const void *b) {
  return (*(const uint32_t *)a > *(const uint32_t *)b) -
         (*(const uint32_t *)a < *(const uint32_t *)b);
}

/* Two keys of a list may find the same rows. A list that finds very many is not worth sorting, and
 * every row is offered. */
static void match_list(const key_search *search) {
  enum { MOST_TO_SORT = 10000 };
  rbx_matches *matches = search->matches;
  sqlite3_value *key = NULL;
  int code = sqlite3_vtab_in_first(search->probe->key, &key);
  for (size_t step = 0; code == SQLITE_OK && rbx_continue(search->call, step); step++) {
    bool few = match_key(search, key) && matches->count <= MOST_TO_SORT;
    code = few ? sqlite3_vtab_in_next(search->probe->key, &key) : SQLITE_DONE;
  }
  if (code != SQLITE_DONE) {
    rbx_fail_with(search->call, code, "%s", sqlite3_errstr(code));
  } else if (matches->count > MOST_TO_SORT) {
    matches->all = true;
  } else if (matches->count > 1) {
    qsort(matches->rows, matches->count, sizeof *matches->rows, compare_rows);
    size_t distinct = 1;
    for (size_t i = 1; i < matches->count; i++) {
      matches->rows[distinct] = matches->rows[i];
      distinct += matches->rows[i] != matches->rows[distinct - 1];
    }
    matches->count = distinct;
  }
}

bool rbx_look_up(rbx_call *call, const rbx_table *table, rbx_answer *answer, rbx_probe probe,
                 rbx_text_trust *trust, rbx_matches *matches) {
  sqlite3_stmt *echo = NULL;
  key_search search = {call, table, answer, &probe, trust, matches, &echo};
  call->kept = &answer->memory;
  matches->count = 0;
  matches->all = !probe.key;
  if (probe.list) {
    match_list(&search);
  } else if (probe.key) {
    match_key(&search, probe.key);
  }
  sqlite3_finalize(echo); /* a host may finalize every statement that it finds between steps */
  matches->count = matches->all ? answer->rows : matches->count;
  return rbx_ok(call);
}

void rbx_matches_free(rbx_matches *matches) {
  sqlite3_free(matches->rows);
}
