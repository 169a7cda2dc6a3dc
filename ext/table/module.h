/* The virtual-table module behind every rbx_table. */
#ifndef RBX_MODULE_H
#define RBX_MODULE_H

#include "table.h"

/* The list ends with NULL. A failure leaves none registered. */
int rbx_register_tables(sqlite3 *db, rbx_host host, const rbx_table *const *tables);

#endif
