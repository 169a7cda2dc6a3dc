/* The sqlite3 shell, or the command in $SQLITE3, run as a user would run it.
 *
 * It runs in a scratch folder under BUILD_DIR where `sql`, `tests` and `build/redblue` are as in
 * the project's root, so that scripts work unchanged and what they write stays out of the way. */
#ifndef SHELL_H
#define SHELL_H

#include "test.h"

#include <stdio.h>

#define SHELL_DIR BUILD_DIR "/shell"

/* Starts the shell on a script, with the extension loaded, stopping at the first error. The stream
 * has its process id on the first line, then its output and errors. */
FILE *shell_start(const char *script);

/* Reads the rest and waits. Returns the text, to free with sqlite3_free. */
char *shell_finish(FILE *shell, bool *succeeded);

/* The output of a script. Fails the running test unless the shell ends as expected. */
char *shell_run(const char *script, bool succeeds);

/* Writes a file in the scratch folder. */
void shell_write(const char *name, const char *text);

/* A whole file, to free with sqlite3_free. Fails the running test if it is missing. */
char *shell_read(const char *path);

#endif
