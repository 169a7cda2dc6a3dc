/* The SQL in the manual, run as it stands. The blocks of a page are told apart by their fences:
 *
 *   sql             runs in the page's one session
 *   output          lines that the session prints, after those of the blocks before
 *   output roughly  the same, for figures that are not proven and so may move a little
 *   error           part of the message with which the sql block before it fails. That block runs
 *                   in a session of its own, after the first of the page. */
#include "shell.h"

#include <glob.h>
#include <math.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

/* The share by which a rough figure may be off. */
static const double rough_share = 0.08;

typedef struct page_block {
  const char *kind, *text;
} page_block;

/* Cuts the next block out of a page, in place, and moves past it. At the end, `kind` is NULL. */
static page_block next_block(char **page) {
  char *fence = strstr(*page, "\n```");
  char *end = fence ? strstr(fence + 1, "\n```") : NULL;
  if (!end) {
    return (page_block){NULL, NULL};
  }
  char *text = strchr(fence + 1, '\n') + 1;
  text[-1] = end[1] = '\0';
  *page = end + 2;
  return (page_block){fence + 4, text};
}

static bool is_kind(page_block block, const char *kind) {
  return block.kind && strcmp(block.kind, kind) == 0;
}

/* Returns what follows the lines `shown` if `printed` starts with them, else NULL. Spaces do not
 * count, since shells pad their columns in different ways. */
static const char *after_lines(const char *printed, const char *shown, bool is_rough) {
  while (*shown) {
    printed += strspn(printed, " ");
    shown += strspn(shown, " ");
    if (is_rough && strspn(shown, "0123456789") > 0) {
      char *printed_end = NULL;
      char *shown_end = NULL;
      double figure = strtod(shown, &shown_end);
      if (fabs(strtod(printed, &printed_end) - figure) > rough_share * figure ||
          printed_end == printed) {
        return NULL;
      }
      printed = printed_end;
      shown = shown_end;
    } else if (*printed++ != *shown++) {
      return NULL;
    }
  }
  return printed;
}

/* The same, for lines anywhere in `printed`. */
static const char *after_finding(const char *printed, const char *shown, bool is_rough) {
  for (const char *line = printed; *line;) {
    const char *rest = after_lines(line, shown, is_rough);
    if (rest) {
      return rest;
    }
    line += strcspn(line, "\n");
    line += *line == '\n';
  }
  return NULL;
}

static void check_error(const char *setup, const char *sql, const char *shown) {
  char *script = sqlite3_mprintf("%s%s", setup, sql);
  char *message = sqlite3_mprintf("%.*s", (int)strcspn(shown, "\n"), shown);
  char *printed = shell_run(script, false);
  test_note("%sprinted %s", sql, printed);
  CHECK(strstr(printed, message) != NULL);
  sqlite3_free(printed);
  sqlite3_free(message);
  sqlite3_free(script);
}

enum { MOST_BLOCKS = 100 };

static void check_blocks(const char *path, const page_block *blocks) {
  const char *setup = NULL;
  char *script = NULL;
  for (const page_block *block = blocks; block->kind; block++) {
    if (is_kind(*block, "sql") && is_kind(block[1], "error")) {
      check_error(setup ? setup : "", block->text, block[1].text);
    } else if (is_kind(*block, "sql")) {
      setup = setup ? setup : block->text;
      script = sqlite3_mprintf("%z%s", script, block->text);
    }
  }
  test_note("%s", path);
  char *printed = script ? shell_run(script, true) : NULL;
  const char *rest = printed ? printed : "";
  for (const page_block *block = blocks; block->kind && rest; block++) {
    bool is_rough = is_kind(*block, "output roughly");
    if (is_rough || is_kind(*block, "output")) {
      test_note("%s shows\n%sand printed\n%s", path, block->text, rest);
      rest = after_finding(rest, block->text, is_rough);
      CHECK(rest != NULL);
    }
  }
  sqlite3_free(printed);
  sqlite3_free(script);
}

static void check_page(const char *path) {
  char *page = shell_read(path);
  char *rest = page;
  page_block blocks[MOST_BLOCKS + 1] = {{NULL, NULL}};
  for (size_t i = 0; i < MOST_BLOCKS; i++) {
    blocks[i] = next_block(&rest);
  }
  CHECK(next_block(&rest).kind == NULL);
  check_blocks(path, blocks);
  sqlite3_free(page);
}

TEST(the_sql_in_the_manual_runs) {
  glob_t pages;
  REQUIRE(glob("docs/*.md", 0, NULL, &pages) == 0);
  (void)glob("*.md", GLOB_APPEND, NULL, &pages);
  for (size_t i = 0; i < pages.gl_pathc; i++) {
    check_page(pages.gl_pathv[i]);
  }
  globfree(&pages);
}

TEST(shown_lines_match_whole_and_rough_figures_within_their_share) {
  CHECK(after_finding("a\n8  | 8\nb\n", "8|8\n", false) != NULL);
  CHECK(after_finding("18|8\n", "8|8\n", false) == NULL);
  CHECK(after_finding("8|81\n", "8|8\n", false) == NULL);
  CHECK(after_finding("km 104.0\n", "km 100.0\n", false) == NULL);
  CHECK(after_finding("km 104.0\n", "km 100.0\n", true) != NULL);
  CHECK(after_finding("km 110.0\n", "km 100.0\n", true) == NULL);
  CHECK(after_finding("km\n", "km 0\n", true) == NULL);
}
