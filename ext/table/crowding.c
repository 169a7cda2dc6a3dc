#include "crowding.h"

/* SQLite finds a constraint's term through its iTermOffset, so an entry may move. But it notes by
 * position which are IN lists, and which compare row values (they come as <= or >=) and so must be
 * tested again. Those stay where they are. */
static bool can_move(sqlite3_index_info *info, int constraint) {
  int op = info->aConstraint[constraint].op;
  return op != SQLITE_INDEX_CONSTRAINT_LE && op != SQLITE_INDEX_CONSTRAINT_GE &&
         !sqlite3_vtab_in(info, constraint, -1);
}

/* SQLite asks several times with the same array. After the first, nothing is left to swap. */
void rbx_bring_arguments_forward(const rbx_table *table, sqlite3_index_info *info) {
  struct sqlite3_index_constraint *constraints = info->aConstraint;
  int early = 0;
  for (int late = RBX_MOST_OMITTED; late < info->nConstraint; late++) {
    if (!rbx_is_on_argument(table, &constraints[late]) || !can_move(info, late)) {
      continue;
    }
    while (!rbx_is_on_result(table, &constraints[early]) || !can_move(info, early)) {
      if (++early == RBX_MOST_OMITTED) {
        return;
      }
    }
    struct sqlite3_index_constraint argument = constraints[late];
    constraints[late] = constraints[early];
    constraints[early] = argument;
  }
}
