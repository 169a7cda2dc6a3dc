/* A table-valued function, declared by its columns, its arguments and two functions. The rest is
 * common to all: arguments from any part of the SQL, one run for each set of them in a statement,
 * and fast joins. */
#ifndef RBX_TABLE_H
#define RBX_TABLE_H

#include "../call.h"

typedef struct rbx_column {
  const char *name;
  const char *type;
  int rows_per_key; /* above 0, joins may look rows up by this column and expect so many */
} rbx_column;

typedef struct rbx_table {
  const char *name;
  const rbx_column *columns;
  int column_count;
  const rbx_argument *arguments; /* in positional order; they are hidden columns after the rest */
  int argument_count;
  rbx_argument_set also_required; /* here, though they come after RBX_ALPHA */
  int costly_column; /* above 0, one that a run need only prepare if call->reads_costly */
  int typical_rows;

  /* Computes the result and returns its count of rows, or fails the call. The result starts as
   * result_size zero bytes. What it points to must be in call->kept, which frees it. */
  size_t result_size;
  size_t (*run)(rbx_call *call, void *result);

  /* One value of a result. Its bytes need last only until the next call of this. */
  rbx_value (*cell)(const void *result, size_t row, int column);
} rbx_table;

static inline bool rbx_is_required(const rbx_table *table, rbx_argument argument) {
  return argument <= RBX_ALPHA || rbx_set_has(table->also_required, argument);
}

#endif
