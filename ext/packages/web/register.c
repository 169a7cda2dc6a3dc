/* SQLite calls this once as it starts (SQLITE_EXTRA_INIT), so every connection has redblue. */
#include "redblue_sqlite.h"

int redblue_register(const char *unused);

int redblue_register(const char *unused) {
  (void)unused;
  return sqlite3_auto_extension((void (*)(void))sqlite3_redblue_init);
}
