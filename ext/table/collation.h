/* Whether the hash of a text can stand in for comparing it. The indexes know SQLite's own BINARY,
 * NOCASE and RTRIM, but a host may redefine those or add others. Each answer here takes a query or
 * two, and is false when in doubt. */
#ifndef RBX_COLLATION_H
#define RBX_COLLATION_H

#include "../call.h"

/* True if the three tell apart a sample of texts, as SQLite's own do. */
bool rbx_collations_are_standard(rbx_call *call);

/* SQLite does not tell a table the collation of `IN (SELECT ...)`. True if it can only be one of
 * the three, because nothing that can hold a call names another: no running statement, and
 * no temporary view or trigger. */
bool rbx_no_other_collation_is_named(rbx_call *call);

#endif
