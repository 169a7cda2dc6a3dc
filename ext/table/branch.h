/* Telling when SQLite is asking about one branch of an OR.
 *
 * It may run `point_id = 1 OR center_id = 2` as two lookups. It then withholds any argument that is
 * a subquery, and drops every row if one is NULL, so such a plan must be made to lose.
 *
 * xBestIndex is not told that it has a branch. But SQLite asks about the whole statement first, and
 * then about each branch with the same terms again, numbered after the branch's own. A statement
 * that merely looks like a branch of the one prepared just before gets a poorer estimate, and the
 * same rows. */
#ifndef RBX_BRANCH_H
#define RBX_BRANCH_H

#include "table.h"

/* The last question that was not about a branch. All zeros when there is none. */
typedef struct rbx_last_question {
  int constraints;
  uint64_t shape; /* a hash of them */
} rbx_last_question;

/* Call it for every question. One that is not about a branch replaces `last`. */
bool rbx_is_branch(const sqlite3_index_info *info, rbx_last_question *last);

#endif
