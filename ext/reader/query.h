/* From the text of a query argument to a statement that is safe to run. */
#ifndef RBX_QUERY_H
#define RBX_QUERY_H

#include "../call.h"

/* Prepares the argument's one read-only query and binds `params` to it. The caller finalizes it.
 * NULL on failure. */
sqlite3_stmt *rbx_prepare_query(rbx_call *call, rbx_argument argument);

#endif
