#include "shell.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <sys/stat.h>

static const char start_command[] =
    "root=$PWD; cd '" SHELL_DIR "' && mkdir -p build && ln -sfn \"$root/sql\" sql &&"
    " ln -sfn \"$root/tests\" tests &&"
    " ln -sf \"$(dirname \"$PWD\")\"/redblue.* build && echo $$ &&"
    " exec ${SQLITE3:-sqlite3} -init /dev/null -bail -cmd '.load build/redblue' <script.sql 2>&1";

static char *read_all(FILE *stream) {
  sqlite3_str *text = sqlite3_str_new(NULL);
  char block[4096];
  for (size_t size = 0; stream && (size = fread(block, 1, sizeof block, stream)) > 0;) {
    sqlite3_str_append(text, block, (int)size);
  }
  return sqlite3_mprintf("%z", sqlite3_str_finish(text));
}

char *shell_read(const char *path) {
  FILE *file = fopen(path, "rb");
  char *text = read_all(file);
  test_check(file && fclose(file) == 0, __FILE__, __LINE__, path);
  return text;
}

void shell_write(const char *name, const char *text) {
  (void)mkdir(SHELL_DIR, 0777);
  char *path = sqlite3_mprintf(SHELL_DIR "/%s", name);
  FILE *file = fopen(path, "wb");
  CHECK(file && fputs(text, file) >= 0);
  CHECK(file && fclose(file) == 0);
  sqlite3_free(path);
}

FILE *shell_start(const char *script) {
  shell_write("script.sql", script);
  return popen(start_command, "r"); /* NOLINT(cert-env33-c): running a command is the point */
}

char *shell_finish(FILE *shell, bool *succeeded) {
  char *output = read_all(shell);
  *succeeded = shell && pclose(shell) == 0;
  return output;
}

char *shell_run(const char *script, bool succeeds) {
  FILE *shell = shell_start(script);
  char process_id[32];
  CHECK(shell && fgets(process_id, sizeof process_id, shell));
  bool succeeded = false;
  char *output = shell_finish(shell, &succeeded);
  test_check(succeeded == succeeds, __FILE__, __LINE__, output);
  return output;
}
