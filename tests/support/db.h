/* Connections with the built extension loaded, and checks of what SQL returns. */
#ifndef DB_H
#define DB_H

#include "test.h"

#include <sqlite3.h>

/* An in-memory database, after the setup SQL. Its function tick() counts its own calls in
 * db_ticks and returns 1, so `WHERE (SELECT tick())` counts the runs of a query. */
sqlite3 *db_open(const char *setup);
sqlite3 *db_open_file(const char *path, const char *setup);

/* Fails the running test if a statement was left behind. */
void db_close(sqlite3 *db);

/* Returns the count of ticks and starts it again. */
int db_ticks(sqlite3 *db);

/* Runs statements and returns their rows as "1|red;2|blue", with NULL spelled out, or else
 * "error: " and the message. Free it with sqlite3_free. */
char *db_rows(sqlite3 *db, const char *sql);

bool db_check_rows(sqlite3 *db, const char *sql, const char *want, const char *file, int line);

/* `want` is the rows as db_rows gives them, or "error: " and any part of the message. */
#define CHECK_ROWS(db, sql, want) db_check_rows(db, sql, want, __FILE__, __LINE__)

typedef struct db_case {
  const char *text, *want;
} db_case;

void db_check_cases(sqlite3 *db, const char *format, const db_case *cases, size_t count,
                    const char *file, int line);

/* CHECK_ROWS for each of an array of cases, its text put into the format by sqlite3_mprintf. */
#define CHECK_CASES(db, format, cases)                                                             \
  db_check_cases(db, format, cases, sizeof(cases) / sizeof *(cases), __FILE__, __LINE__)

/* Setup SQL: `spots` (id, x, y) has `count` scattered points, and `hubs` (center_id, x, y, color)
 * has one at every tenth of the first hundred. */
#define DB_SPOTS(count)                                                                            \
  "CREATE TABLE spots(id INTEGER PRIMARY KEY, x REAL, y REAL);"                                    \
  "WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < " #count ")"         \
  "INSERT INTO spots SELECT i, i * 7919 % 10007 / 125.0, i * i % 9973 / 125.0 FROM n;"             \
  "CREATE TABLE hubs AS SELECT id / 10 AS center_id, x, y, iif(id % 20, 'red', 'blue') AS color"   \
  " FROM spots WHERE id % 10 = 0 AND id <= 100;"

/* Quoted queries over `spots`: a road from each to the next, and a small triangle at each. */
#define DB_LINES                                                                                   \
  "'SELECT printf(''SRID=4326;LINESTRING(%f %f,%f %f)'', a.x, a.y, b.x, b.y) geom, 50 kmh,"        \
  " ''no'' oneway FROM spots a JOIN spots b ON b.id = a.id + 1'"
#define DB_AREAS                                                                                   \
  "'SELECT id, printf(''SRID=4326;POLYGON((%f %f,%f %f,%f %f))'', x, y, x + 1, y, x, y + 1) geom"  \
  " FROM spots'"

#endif
