/* Places and networks made of awkward values, through the SQL functions. A call may refuse them,
 * but a plan that it returns must agree with redblue_assign, and must be drawn or refused cleanly.
 */
#include "fuzz.h"
#include "redblue_sqlite.h"

#include <sqlite3.h>
#include <stdbool.h>
#include <string.h>

typedef struct byte_source {
  const uint8_t *at, *end;
  uint32_t state; /* a hash of the bytes so far */
} byte_source;

/* Past the input come bytes that it seeds, all for plain values, so a short one fills the tables.
 */
static int next_byte(byte_source *bytes) {
  int byte = bytes->at < bytes->end ? *bytes->at++ : (int)((bytes->state >> 16) % 240);
  bytes->state = (bytes->state + (uint32_t)byte) * 1664525U + 1013904223U;
  return byte;
}

/* Mostly a small number, so that ids match and plans exist. */
static const char *next_value(byte_source *bytes) {
  static const char *const plain[] = {"1", "2", "3", "4", "'1'", "'2'", "3.0", "0"};
  static const char *const awkward[] = {"NULL",
                                        "''",
                                        "'01'",
                                        "'a'",
                                        "x'31'",
                                        "-1",
                                        "0.1",
                                        "'1,234'",
                                        "9e999",
                                        "1e150",
                                        "1e-300",
                                        "1e300",
                                        "' 2.0'",
                                        "-0.0",
                                        "9223372036854775807",
                                        "'-9223372036854775808'"};
  int byte = next_byte(bytes);
  return byte < 240 ? plain[byte % 8] : awkward[byte - 240];
}

static void fill_table(sqlite3 *db, byte_source *bytes, const char *table, int columns, int most) {
  sqlite3_str *sql = sqlite3_str_new(db);
  sqlite3_str_appendf(sql, "DELETE FROM %s;", table);
  for (int rows = next_byte(bytes) % (most + 1); rows > 0; rows--) {
    sqlite3_str_appendf(sql, "INSERT INTO %s VALUES (%s", table, next_value(bytes));
    for (int column = 1; column < columns; column++) {
      sqlite3_str_appendf(sql, ", %s", next_value(bytes));
    }
    sqlite3_str_appendall(sql, ");");
  }
  EXPECT(sqlite3_exec(db, sqlite3_str_value(sql), NULL, NULL, NULL) == SQLITE_OK);
  sqlite3_free(sqlite3_str_finish(sql));
}

static int expect_true(void *unused, int count, char **values, char **names) {
  (void)unused, (void)count, (void)names;
  EXPECT(!values[0] || strcmp(values[0], "1") == 0);
  return 0;
}

/* Frees the text. Any row must be true, and any error the extension's own. */
static bool run_checked(sqlite3 *db, char *sql) {
  int code = sqlite3_exec(db, sql, expect_true, NULL, NULL);
  sqlite3_free(sql);
  EXPECT(code == SQLITE_OK ||
         (code == SQLITE_ERROR && strncmp(sqlite3_errmsg(db), "redblue_", 8) == 0));
  return code == SQLITE_OK;
}

static sqlite3 *open_database(void) {
  sqlite3 *db = NULL;
  EXPECT(sqlite3_open(":memory:", &db) == SQLITE_OK &&
         sqlite3_redblue_init(db, NULL, NULL) == SQLITE_OK);
  EXPECT(sqlite3_exec(
             db,
             "CREATE TABLE homes(node, x, y, w); CREATE TABLE lots(node, x, y);"
             "CREATE TABLE old(node, x, y); CREATE TABLE ways(source, target, cost, reverse_cost);"
             "CREATE TABLE plan(center_id, site_id, color, x, y, served, reach);"
             "CREATE VIEW places AS SELECT node AS id, node, x, y FROM homes;"
             "CREATE VIEW centers AS SELECT *, site_id AS node FROM plan",
             NULL, NULL, NULL) == SQLITE_OK);
  return db;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const networks[] = {
      "road_graph = 'SELECT * FROM ways'",
      "cost_table = 'SELECT source AS site_id, target AS point_id, cost FROM ways'"};
  static sqlite3 *db;
  db = db ? db : open_database();
  byte_source bytes = {data, data + size, 0};
  int choice = next_byte(&bytes);
  int counts = next_byte(&bytes);
  const char *network = networks[choice & 1];
  fill_table(db, &bytes, "ways", 4, 20);
  fill_table(db, &bytes, "homes", 4, 12);
  fill_table(db, &bytes, "lots", 3, 6);
  fill_table(db, &bytes, "old", 3, 2);
  char *solve = sqlite3_mprintf(
      "DELETE FROM plan; INSERT INTO plan SELECT center_id, site_id, color, x, y, served, reach"
      " FROM redblue_%s('SELECT node AS id, * FROM homes', %d, %d, %d%s) WHERE %s"
      " AND sites = 'SELECT node AS id, * FROM lots' AND weighted_by = %Q AND leave_out = %d / 4.0"
      " AND fixed = 'SELECT node AS id, *, ''blue'' AS color FROM old'",
      choice & 2 ? "cover" : "approx", counts & 3, counts >> 2 & 3, counts >> 4 & 3,
      choice & 2 ? ", 3" : "", network, choice & 4 ? "w" : NULL, choice >> 3 & 3);
  if (run_checked(db, solve)) {
    run_checked(db, sqlite3_mprintf(
                        "SELECT served = (SELECT count(*) FROM redblue_assign('SELECT node AS id, "
                        "* FROM homes', 'SELECT * FROM centers')"
                        " WHERE %s AND center_id = plan.center_id AND distance <= %s) FROM plan",
                        network, choice & 2 ? "3" : "(SELECT max(reach) FROM plan)"));
    run_checked(db, sqlite3_mprintf("SELECT svg NOT GLOB '*[IN][na][fN]*' FROM redblue_svg('SELECT "
                                    "* FROM places', 'SELECT * FROM centers')"
                                    " WHERE %s AND max_reach = nullif(%d, 7)",
                                    network, choice >> 5));
  }
  return 0;
}
