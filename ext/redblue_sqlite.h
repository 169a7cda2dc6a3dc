/* redblue as a SQLite extension, for programs that link it in:
 *
 *   sqlite3_auto_extension((void (*)(void))sqlite3_redblue_init);
 *
 * Compile the extension's sources with -DSQLITE_CORE for that. */
#ifndef REDBLUE_SQLITE_H
#define REDBLUE_SQLITE_H

#include <sqlite3.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Registers the redblue functions on a connection. On failure *error is a message to free with
 * sqlite3_free. `error` may be NULL, and so may `api` when compiled with SQLITE_CORE. */
int sqlite3_redblue_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
