#include "crowding.h"

/* SQLite finds a constraint's term through its iTermOffset, so an entry may move. But it notes by
 * position which are IN lists, and which compare row values (they come as <= or >=) and so must be
 * tested again. Those stay where they are. */
static bool can_move(sqlite3_index_info *info, int constraint) {
  int op = info->aConstraint[constraint].op;
  return op != SQLITE_INDEX_CONSTRAINT_LE && op != SQLITE_INDEX_CONSTRAINT_GE &&
         !sqlite3_vtab_in(info, constraint, -1);
}

static bool may_be_null(const rbx_table *table, const struct sqlite3_index_constraint *constraint) {
  return rbx_is_on_argument(table, constraint) &&
         !rbx_is_required(table, table->arguments[constraint->iColumn - table->column_count]);
}

/* A constraint that can give up its place, or -1. A condition loses nothing by that. Failing one,
 * it is the last required argument, since the first is a text that would be compared for every row.
 */
static int place_to_take(const rbx_table *table, sqlite3_index_info *info) {
  int required = -1;
  for (int i = 0; i < RBX_MOST_OMITTED; i++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    if (rbx_is_condition(constraint) && can_move(info, i) && !may_be_null(table, constraint)) {
      if (rbx_is_on_result(table, constraint)) {
        return i;
      }
      required = i;
    }
  }
  return required;
}

/* SQLite asks several times with the same array. After the first, nothing is left to swap. */
void rbx_bring_arguments_forward(const rbx_table *table, sqlite3_index_info *info) {
  struct sqlite3_index_constraint *constraints = info->aConstraint;
  for (int late = RBX_MOST_OMITTED; late < info->nConstraint; late++) {
    bool wants_place = may_be_null(table, &constraints[late]) && can_move(info, late);
    int early = wants_place ? place_to_take(table, info) : -1;
    if (early >= 0) {
      struct sqlite3_index_constraint argument = constraints[late];
      constraints[late] = constraints[early];
      constraints[early] = argument;
    }
  }
}
