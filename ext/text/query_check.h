/* What must be known of SQL text before SQLite sees it. Most PRAGMAs act when merely prepared, and
 * sqlite3_stmt_readonly is true for them, and for BEGIN, COMMIT and ATTACH. */
#ifndef RBX_QUERY_CHECK_H
#define RBX_QUERY_CHECK_H

#include "span.h"

/* True if the first keyword is SELECT, VALUES or WITH and there is no NUL byte. Preparing such a
 * statement changes nothing, though one that starts with WITH may still turn out to write. */
bool rbx_starts_query(rbx_span sql);

/* True if there is nothing but spaces, comments and semicolons. */
bool rbx_is_empty_sql(rbx_span sql);

/* A few of SQLite's own functions change the database or the connection from inside a SELECT.
 * Returns the name of one that the text mentions, or NULL. Since `optimize`, which is FTS4's, is
 * also a plain word, it counts only where it is called. */
const char *rbx_find_side_effect(rbx_span sql);

/* True if the text has COLLATE, even in a string or comment, and then not BINARY, NOCASE or RTRIM.
 */
bool rbx_names_other_collation(rbx_span sql);

#endif
