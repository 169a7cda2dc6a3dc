/* Room for NULL arguments among many constraints.
 *
 * SQLite leaves only the first 16 of a table's constraints wholly to the table. It tests the rest
 * again, and `method = NULL` is never true. It lists the conditions of the WHERE before positional
 * arguments, so with 15 of those and two conditions the last argument could not be NULL. */
#ifndef RBX_CROWDING_H
#define RBX_CROWDING_H

#include "table.h"

enum { RBX_MOST_OMITTED = 16 };

/* LIMIT and OFFSET come as constraints too, with a meaningless column. */
static inline bool rbx_is_condition(const struct sqlite3_index_constraint *constraint) {
  return constraint->op != SQLITE_INDEX_CONSTRAINT_LIMIT &&
         constraint->op != SQLITE_INDEX_CONSTRAINT_OFFSET && constraint->iColumn >= 0;
}

static inline bool rbx_is_on_result(const rbx_table *table,
                                    const struct sqlite3_index_constraint *constraint) {
  return rbx_is_condition(constraint) && constraint->iColumn < table->column_count;
}

static inline bool rbx_is_on_argument(const rbx_table *table,
                                      const struct sqlite3_index_constraint *constraint) {
  return rbx_is_condition(constraint) && constraint->iColumn >= table->column_count;
}

/* Swaps optional arguments past the first 16 with other constraints before them. Call it first in
 * xBestIndex: SQLite remembers by position what sqlite3_vtab_rhs_value has returned. */
void rbx_bring_arguments_forward(const rbx_table *table, sqlite3_index_info *info);

#endif
