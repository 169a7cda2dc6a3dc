/* The host's SQLite: called directly with SQLITE_CORE, else through the table of routines that the
 * loader passes to the entry point. */
#ifndef RBX_HOST_H
#define RBX_HOST_H

#include <sqlite3ext.h>

#if SQLITE_VERSION_NUMBER < 3038000
#error "redblue needs the headers of SQLite 3.38 or later"
#endif

#ifndef SQLITE_CORE
/* Every load stores the same address here. Atomic, as threads may load while others run. */
extern const sqlite3_api_routines *_Atomic rbx_api;
#define sqlite3_api rbx_api
#endif

#define RBX_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#endif
