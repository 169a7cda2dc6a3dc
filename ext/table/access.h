/* How a statement gets at a table's rows: xBestIndex chooses a way, and xFilter follows it. */
#ifndef RBX_ACCESS_H
#define RBX_ACCESS_H

#include "branch.h"

/* A lookup by one column, for a join. */
typedef struct rbx_probe {
  int column;
  bool folded;        /* under NOCASE or RTRIM */
  bool matches_null;  /* with IS */
  bool list;          /* with IN: the key is a list for sqlite3_vtab_in_first */
  sqlite3_value *key; /* NULL when every row is wanted */
} rbx_probe;

/* Fills in xBestIndex's answer. On SQLITE_ERROR, replaces *message. */
int rbx_choose_access(const rbx_table *table, sqlite3_index_info *info, rbx_last_question *last,
                      char **message);

/* xFilter's inputs: what rbx_choose_access wrote, and the values that it asked for. */
typedef struct rbx_access {
  int flags;
  const char *roles; /* one character for each value */
  sqlite3_value **values;
} rbx_access;

/* Views the arguments in an array indexed by rbx_argument, which starts as all NULL, and notes
 * which were given a NULL. False if there are no rows to return: the call has failed, or an
 * argument has to equal two different values. */
bool rbx_gather_arguments(rbx_call *call, const rbx_table *table, rbx_access access,
                          rbx_value *arguments, rbx_argument_set *nulls);

rbx_probe rbx_probe_of(rbx_access access);

/* True if every argument is a literal, and so the same each time this access is followed. */
bool rbx_is_constant(rbx_access access);

#endif
