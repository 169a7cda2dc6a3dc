/* Numbers as text, in and out. The C library is the oracle. */
#include "db.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NBSP "\xc2\xa0"
#define MINUS "\xe2\x88\x92"
#define DEGREE "\xc2\xb0"

TEST(planar_text_is_read_as_people_type_it) {
  const db_case cases[] = {{" 12 ", "[12.0]"},
                           {NBSP "+1.5\t" NBSP, "[1.5]"},
                           {MINUS ".5", "[-0.5]"},
                           {"5.", "[5.0]"},
                           {"1,5E+3", "[1500.0]"},
                           {"25e" MINUS "6", "[2.5e-5]"},
                           {"0,234", "[0.234]"},
                           {"1234,567", "[1234.567]"},
                           {"1,2345", "[1.2345]"},
                           {"1e150", "[1.0e150]"},
                           {"1e-99999999999999999999", "[0.0]"},
                           {"1,234", "error: is '1,234', ambiguous"},
                           {"-999,000 ", "error: ambiguous"},
                           {"1,234.5", "error: not a number"},
                           {"1 234", "error: not a number"},
                           {"12abc", "error: not a number"},
                           {"0x10", "error: not a number"},
                           {"NaN", "error: not a number"},
                           {"Infinity", "error: not a number"},
                           {"-", "error: not a number"},
                           {".", "error: not a number"},
                           {"--1", "error: not a number"},
                           {"1e", "error: not a number"},
                           {"1234567:", "error: not a number"},
                           {"48" DEGREE, "error: not a number"},
                           {"1.1e150", "error: past the limit of 1e150"},
                           {"1e99999999999999999999", "error: past the limit"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT coords FROM redblue_approx('SELECT ?1 AS x', 1, 0, 0, NULL, json_array(%Q))",
              cases);
  db_close(db);
}

TEST(degrees_are_read_as_people_type_them) {
  const db_case latitudes[] = {{"48,856", "48.856"},
                               {"48.85" DEGREE, "48.85"},
                               {"48.85 N", "48.85"},
                               {"s48.85" DEGREE, "-48.85"},
                               {"48" DEGREE "51'36\"N", "48.86"},
                               {"48\xc2\xba 51\xe2\x80\xb2 36,0\xe2\x80\xb3 S", "-48.86"},
                               {"48" DEGREE "51'36''", "48.86"},
                               {"N 48" DEGREE " 51.6'", "48.86"},
                               {MINUS "0" DEGREE "30'", "-0.5"},
                               {"48.85 E", "error: swapped"},
                               {"91 N", "error: swapped"},
                               {"-48 S", "error: not a number"},
                               {"N 48 N", "error: not a number"},
                               {"48" DEGREE "60'", "error: not a number"},
                               {"48.5" DEGREE "10'", "error: not a number"},
                               {"48" DEGREE "1'2\"3", "error: not a number"},
                               {"48 51", "error: not a number"},
                               {"51'", "error: not a number"},
                               {"N", "error: not a number"}};
  const db_case longitudes[] = {
      {"W 2.35", "-2.35"}, {"2.35E", "2.35"}, {"2e1", "20.0"}, {"2 N", "error: swapped"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(
      db, "SELECT lat FROM redblue_approx('SELECT ?1 lat, 0 lon', 1, 0, 0, NULL, json_array(%Q))",
      latitudes);
  CHECK_CASES(
      db, "SELECT lon FROM redblue_approx('SELECT 0 lat, ?1 lon', 1, 0, 0, NULL, json_array(%Q))",
      longitudes);
  db_close(db);
}

/* Short and long, with every size of exponent, and often next to halfway between two doubles. */
static void random_numeral(uint64_t *seed, char *text, size_t room) {
  int span = test_between(seed, 0, 3) ? 70 : 490;
  double number = ldexp(1 + test_uniform(seed), test_between(seed, -span, span));
  switch (test_between(seed, 0, 4)) {
  case 0:
    (void)snprintf(text, room, "%.*g", test_between(seed, 1, 21), -number);
    break;
  case 1:
    (void)snprintf(text, room, "%.17g", number);
    break;
  case 2:
    (void)snprintf(text, room, "%.*e", test_between(seed, 14, 19), ldexp(1, ilogb(number)));
    break;
  default:
    (void)snprintf(text, room, "%.*Le", test_between(seed, 0, 9) ? test_between(seed, 15, 20) : 800,
                   ((long double)number + nextafter(number, 0)) / 2);
  }
}

static size_t significant_digits(const char *text) {
  size_t count = 0;
  size_t zeros = 0;
  for (text += strcspn(text, "123456789"); *text && *text != 'e' && *text != ']'; text++) {
    if (*text != '.') {
      zeros = *text == '0' ? zeros + 1 : 0;
      count++;
    }
  }
  return count - zeros;
}

static bool has_shorter_form(double number, size_t digits) {
  char text[40];
  (void)snprintf(text, sizeof text, "%.*e", (int)digits - 2, number);
  return digits > 1 && strtod(text, NULL) == number;
}

/* Fixed centers come back as they were read. */
TEST(text_rounds_correctly_and_coords_read_back) {
  enum { COUNT = 10000 };
  sqlite3 *db = db_open("CREATE TABLE numerals(x)");
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, "INSERT INTO numerals VALUES (?)", -1, &query, NULL);
  char text[900];
  uint64_t seed = 1;
  for (int i = 0; i < COUNT; i++) {
    random_numeral(&seed, text, sizeof text);
    sqlite3_bind_text(query, 1, text, -1, SQLITE_STATIC);
    sqlite3_step(query);
    sqlite3_reset(query);
  }
  sqlite3_finalize(query);

  sqlite3_prepare_v2(db,
                     "SELECT site_id, x, coords, coords ->> 0 FROM redblue_approx('SELECT 0', 0, 0,"
                     " 0) WHERE fixed = 'SELECT x AS id, x, ''red'' AS color FROM numerals'",
                     -1, &query, NULL);
  int rows = 0;
  int longer_than_needed = 0;
  for (; sqlite3_step(query) == SQLITE_ROW; rows++) {
    const char *numeral = (const char *)sqlite3_column_text(query, 0);
    const char *coords = (const char *)sqlite3_column_text(query, 2);
    double want = strtod(numeral, NULL);
    test_note("%s as %s", numeral, coords);
    CHECK(sqlite3_column_double(query, 1) == want);
    CHECK(strtod(coords + 1, NULL) == want);
    CHECK_NEAR(sqlite3_column_double(query, 3), want, 1e-15);
    longer_than_needed += has_shorter_form(want, significant_digits(coords));
  }
  CHECK(rows == COUNT && longer_than_needed < COUNT / 100);
  sqlite3_finalize(query);
  db_close(db);
}

TEST(coords_are_short_json_reals) {
  const db_case cases[] = {
      {"0.1", "[0.1]"},           {"0.30000000000000004", "[0.30000000000000004]"},
      {"0.0001", "[0.0001]"},     {"1e15", "[1000000000000000.0]"},
      {"1e16", "[1.0e16]"},       {"9007199254740993", "[9007199254740992.0]"},
      {"4.9e-324", "[5.0e-324]"}, {"-2.2250738585072014e-308", "[-2.2250738585072014e-308]"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db,
              "SELECT coords FROM redblue_approx('SELECT 0', 0, 0, 0)"
              " WHERE fixed = 'SELECT ''%s'' AS x, ''red'' AS color'",
              cases);
  db_close(db);
}
