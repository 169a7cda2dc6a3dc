/* The shared object as a loader sees it. */
#include "test.h"

#define SQLITE_CORE
#include <sqlite3ext.h>
#include <string.h>

static int old_version_number(void) {
  return 3037002;
}

static const char *old_version(void) {
  return "3.37.2";
}

TEST(only_the_entry_point_is_exported_and_it_refuses_an_old_sqlite) {
  sqlite3_vfs *system = sqlite3_vfs_find(NULL);
  void *library = system->xDlOpen(system, BUILD_DIR "/redblue.so");
  library = library ? library : system->xDlOpen(system, BUILD_DIR "/redblue.dylib");
  REQUIRE(library != NULL);
  const char *internal[] = {"redblue_approx", "rb_alloc", "rbx_fail", "rbx_api", "sqlite3_api"};
  for (size_t i = 0; i < sizeof internal / sizeof *internal; i++) {
    CHECK(system->xDlSym(system, library, internal[i]) == NULL);
  }
  sqlite3_loadext_entry entry =
      (sqlite3_loadext_entry)system->xDlSym(system, library, "sqlite3_redblue_init");
  static const sqlite3_api_routines old = {.libversion_number = old_version_number,
                                           .libversion = old_version,
                                           .mprintf = sqlite3_mprintf};
  char *error = NULL;
  CHECK(entry && entry(NULL, &error, &old) == SQLITE_ERROR);
  CHECK(error && strcmp(error, "redblue needs SQLite 3.38 or later, not 3.37.2") == 0);
  sqlite3_free(error);
  system->xDlClose(system, library);
}
