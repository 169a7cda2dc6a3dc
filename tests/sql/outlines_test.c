/* Lines and polygons in every format, and polygons as places. */
#include "db.h"

#include <string.h>

enum { ISO_WKB, EWKB, GEOPACKAGE, SPATIALITE, COMPRESSED, FORMATS };
enum { LINE = 2, POLYGON, MULTILINE = 5, MULTIPOLYGON };

typedef struct blob_writer {
  int format;
  bool is_little, has_z, has_m;
  sqlite3_str *hex;
} blob_writer;

static void put(const blob_writer *out, uint64_t bits, int size) {
  for (int i = 0; i < size; i++) {
    int shift = 8 * (out->is_little ? i : size - 1 - i);
    sqlite3_str_appendf(out->hex, "%02X", (int)(bits >> shift & 0xff));
  }
}

static void put_number(const blob_writer *out, double number, bool is_short) {
  float rounded = (float)number;
  uint32_t half = 0;
  uint64_t whole = 0;
  memcpy(&half, &rounded, sizeof half);
  memcpy(&whole, &number, sizeof whole);
  put(out, is_short ? half : whole, is_short ? 4 : 8);
}

static void put_run(const blob_writer *out, const double *xy, size_t count) {
  put(out, count, 4);
  for (size_t i = 0; i < count; i++) {
    bool is_step = out->format == COMPRESSED && i > 0 && i + 1 < count;
    for (size_t at = 2 * i; at < 2 * i + 2; at++) {
      put_number(out, xy[at] - (is_step ? xy[at - 2] : 0), is_step);
    }
    if (out->has_z) {
      put_number(out, 77, is_step);
    }
    if (out->has_m) {
      put_number(out, 88, false);
    }
  }
}

static void put_type(const blob_writer *out, uint32_t type, bool is_member) {
  if (out->format >= SPATIALITE) {
    put(out, is_member ? 0x69 : 0x7c, 1);
    type += out->format == COMPRESSED && type <= POLYGON ? 1000000 : 0;
  } else {
    put(out, out->is_little, 1);
  }
  if (out->format != EWKB) {
    put(out, type + 1000U * out->has_z + 2000U * out->has_m, 4);
    return;
  }
  put(out, type | (4U * out->has_z + 2U * out->has_m + !is_member) << 29, 4);
  put(out, 4326, is_member ? 0 : 4);
}

/* The lines run from (1, 0) to (1, 1) the long way round. The polygons have their centroid at
 * (3.125, 3.125). */
static void put_shape(const blob_writer *out, uint32_t type, bool is_member) {
  static const double line[] = {1, 0, 2, 0, 3, 0, 3, 1, 1, 1};
  static const double shell[] = {0, 0, 6, 0, 6, 6, 0, 6, 0, 0};
  static const double hole[] = {1, 1, 3, 1, 3, 3, 1, 3, 1, 1};
  put_type(out, type, is_member);
  if (type == LINE) {
    put_run(out, line, 5);
    return;
  }
  put(out, 2, 4);
  if (type == POLYGON) {
    put_run(out, shell, 5);
    put_run(out, hole, 5);
  } else if (type == MULTIPOLYGON) {
    put_shape(out, POLYGON, true);
    put_shape(out, POLYGON, true);
  } else {
    put_type(out, LINE, true);
    put_run(out, line, 3);
    put_type(out, LINE, true);
    put_run(out, line + 4, 3);
  }
}

static char *hex_of(blob_writer out, uint32_t type) {
  out.hex = sqlite3_str_new(NULL);
  if (out.format >= GEOPACKAGE) {
    sqlite3_str_appendall(out.hex, out.format == GEOPACKAGE ? "475000" : "00");
    put(&out, (out.format == GEOPACKAGE ? 2U : 0) + out.is_little, 1);
    put(&out, 4326, 4);
    sqlite3_str_appendchar(out.hex, 64, '0');
  }
  put_shape(&out, type, false);
  sqlite3_str_appendall(out.hex, out.format >= SPATIALITE ? "FE" : "");
  return sqlite3_str_finish(out.hex);
}

#define ALONG(geometry)                                                                            \
  "SELECT round(distance) FROM redblue_assign('SELECT 1 lon, 1 lat', 'SELECT 1 lon, 0 lat', 'km')" \
  " WHERE road_graph = 'SELECT " geometry " geom'"
#define CENTROID_OF(geometry)                                                                      \
  "SELECT round(x, 6), round(y, 6) FROM redblue_approx('SELECT " geometry " geom', 1, 0, 0, 'km')"
#define LENGTH "556.0"
#define CENTROID "3.125|3.125"

static void check_blob(sqlite3 *db, blob_writer out, uint32_t type) {
  bool is_line = type == LINE || type == MULTILINE;
  char *hex = hex_of(out, type);
  db_case whole[] = {{hex, is_line ? LENGTH : CENTROID}};
  db_case damaged[] = {{hex, "error: row 1: geom is a blob"}};
  CHECK_CASES(db, is_line ? ALONG("x''%s''") : CENTROID_OF("x''%s''"), whole);
  CHECK_CASES(db, is_line ? ALONG("''%s''") : CENTROID_OF("''%s''"), whole);
  CHECK_CASES(db, is_line ? ALONG("x''%s00''") : CENTROID_OF("x''%s00''"), damaged);
  for (size_t size = strlen(hex); size > 2; size -= size > 80 ? 38 : 2) {
    hex[size - 2] = '\0';
    CHECK_CASES(db, is_line ? ALONG("x''%s''") : CENTROID_OF("x''%s''"), damaged);
  }
  sqlite3_free(hex);
}

TEST(binary_lines_and_polygons_read_whole_and_never_in_part) {
  const uint32_t types[] = {LINE, POLYGON, MULTILINE, MULTIPOLYGON};
  sqlite3 *db = db_open("");
  for (int form = 0; form < 8 * FORMATS; form++) {
    for (size_t i = 0; i < 4; i++) {
      check_blob(db, (blob_writer){form / 8, form & 1, form & 2, form & 4, NULL}, types[i]);
    }
  }
  db_close(db);
}

#define MALFORMED "error: cut short or malformed"
#define JSON(type, coordinates) "{\"type\":\"" type "\",\"coordinates\":" coordinates "}"

TEST(lines_as_text) {
  const db_case cases[] = {
      {"LINESTRING(1 0,3 0,3 1,1 1)", LENGTH},
      {" linestring zm ( 1 0 7 8 , 3 0 7 8, 3 1 nan 8, 1 1 7 8 ) ", LENGTH},
      {"MULTILINESTRING((1 0,3 0),EMPTY,(1 1,3 1,3 0))", LENGTH},
      {JSON("LineString", "[[1,0],[3,0,9],[3,1],[1,1]]"), LENGTH},
      {"{\"type\":\"Feature\",\"geometry\":" JSON("MultiLineString",
                                                  "[[[1,0],[3,0]],[],[[3,0],[3,1],[1,1]]]") "}",
       LENGTH},
      {"LINESTRING(1 0,3 0,)", MALFORMED},
      {"LINESTRING((1 0,3 0))", MALFORMED},
      {"MULTILINESTRING(1 0,3 0)", MALFORMED},
      {"LINESTRING(1 0,3 0) 4", MALFORMED},
      {JSON("LineString", "[1,0]"), MALFORMED},
      {"0102000000FFFFFFFF", MALFORMED},
      {"0105000000010000000103000000", MALFORMED},
      {"010200000001000000000000000000F87F000000000000F87F", "error: road_graph row 1: geom"},
      {"CIRCULARSTRING(1 0,3 0,1 1)", "error: a CIRCULARSTRING, not a LINESTRING"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, ALONG("''%s''"), cases);
  db_close(db);
}

TEST(polygons_as_text) {
  const db_case cases[] = {
      {"POLYGON((0 0,6 0,6 6,0 6,0 0),(1 1,3 1,3 3,1 3,1 1))", CENTROID},
      {"MULTIPOLYGON Z(((0 0 1,2 0 1,2 2 1,0 2 1)),EMPTY,((4 0 1,6 0 1,6 2 1,4 2 1)))", "3.0|1.0"},
      {JSON("Polygon", "[[[0,0],[6,0],[6,6],[0,6]],[[1,1],[3,1],[3,3],[1,3]]]"), CENTROID},
      {JSON("MultiPolygon", "[[[[178,0],[180,0],[180,2],[178,2]]],"
                            "[[[-180,0],[-176,0],[-176,2],[-180,2]]]]"),
       "-179.0|1.0"},
      {"POLYGON((178 0,-176 0,-176 2,178 2))", "-179.0|1.0"},
      {"SRID=3857;POLYGON((0 0,222638.98 0,222638.98 222684.21,0 222684.21))", "1.0|1.0"},
      {"SRID=4326;POLYGON((0 0,1 0,1 95))", "error: outside -90 to 90"},
      {"POLYGON(0 0,1 0,1 1)", MALFORMED},
      {"MULTIPOLYGON((0 0,1 0,1 1))", MALFORMED},
      {"POLYGON(EMPTY)", "error: an empty geometry"},
      {"LINESTRING(0 0,1 1)", "error: a LINESTRING, not a point or a polygon"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, CENTROID_OF("''%s''"), cases);
  db_close(db);
}

TEST(a_polygon_is_a_place_in_every_query) {
#define LOT "'SELECT ''SRID=0;POLYGON((0 0,600 0,600 800,0 800))'''"
#define ORIGIN "'SELECT 0 x, 0 y'"
  const db_case cases[] = {
      {"distance FROM redblue_assign(" LOT ", " ORIGIN ")", "500.0"},
      {"distance FROM redblue_assign(" ORIGIN ", " LOT ")", "500.0"},
      {"distance FROM redblue_assign(" LOT " || ' UNION ALL SELECT ''SRID=0;POINT(0 1)''', " ORIGIN
       ")",
       "500.0;1.0"},
      {"radius FROM redblue_approx(" ORIGIN ", 1, 0, 0) WHERE sites = " LOT, "500.0"},
      {"reach FROM redblue_cover(" ORIGIN ", 0, 0, 0, 999) WHERE fixed = " LOT, "500.0"},
      {"radius FROM redblue_line(" LOT ", 1, 0, 0)", "400.0"},
      {"instr(svg, '500') > 0 FROM redblue_svg(" LOT ", " ORIGIN ")", "1"},
      {"distance FROM redblue_assign('SELECT ''POLYGON((-170 0,170 0,170 8,-170 8))''', " ORIGIN
       ")",
       "error: give a unit"},
      {"distance FROM redblue_assign(" ORIGIN
       ", 'SELECT ''POLYGON((-170 0,170 0,170 8,-170 8))''')",
       "4.0"}};
  sqlite3 *db = db_open("");
  CHECK_CASES(db, "SELECT %s", cases);
  db_close(db);
}
