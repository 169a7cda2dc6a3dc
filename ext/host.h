/* The host's SQLite: called directly with SQLITE_CORE, else through the table of routines that the
 * loader passes to the entry point.
 *
 * A process may hold several copies of SQLite, as Node does with two drivers, and all of them load
 * the one copy of this code. So each function that SQLite calls says whose call it is:
 *
 *   rbx_host outer = rbx_enter(instance->host);
 *   ...                         sqlite3_* here, at any depth, goes to that copy
 *   rbx_leave(outer);
 */
#ifndef RBX_HOST_H
#define RBX_HOST_H

#include <sqlite3ext.h>

#if SQLITE_VERSION_NUMBER < 3038000
#error "redblue needs the headers of SQLite 3.38 or later"
#endif

typedef const sqlite3_api_routines *rbx_host;

enum { RBX_MOST_HOSTS = 8 };

/* Records a copy of SQLite and returns its number, from 0, or -1 if there are too many. */
int rbx_add_host(rbx_host host);
rbx_host rbx_host_at(int number);

/* Makes `host` this thread's, and returns the one to go back to. */
rbx_host rbx_enter(rbx_host host);

static inline void rbx_leave(rbx_host outer) {
  rbx_enter(outer);
}

#ifndef SQLITE_CORE
/* NULL once there are two. Until then it saves asking for the thread's, which costs a call. */
extern _Atomic rbx_host rbx_only_host;
rbx_host rbx_thread_host(void);

static inline rbx_host rbx_current_host(void) {
  rbx_host only = rbx_only_host;
  return only ? only : rbx_thread_host();
}

#define sqlite3_api rbx_current_host()
#endif

#define RBX_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#endif
