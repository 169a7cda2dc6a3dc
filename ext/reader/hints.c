#include "hints.h"

#include "../text/degrees.h"
#include "geometry_column.h"

#include <math.h>
#include <string.h>

#define TOTALS_HINT " (it is the sum of the rows above: drop the row of totals)"
#define REPEATED_HEADER_HINT " (is the header repeated in the data?)"
#define NO_HEADER_CURE "if the file has no header, create the table before the .import"

/* ---- Names ---------------------------------------------------------------------------------- */

static const char *import_mistake(const rbx_rows *rows, rbx_span name) {
  const char *carriage_return = strchr(name.at, '\r');
  rbx_span rest = name;
  rbx_shape shape;
  if (strncmp(name.at, "\xff\xfe", 2) == 0 || strncmp(name.at, "\xfe\xff", 2) == 0) {
    return "the file is in UTF-16, so save it as UTF-8";
  }
  if (carriage_return && carriage_return[1] != '\n' && carriage_return[1] != '\0') {
    return "the file's lines end in a bare CR, so import it with that as the row .separator";
  }
  if (rbx_take(&rest, "sep=") && (rbx_at_end(rest) || strchr(";,|\t", *rest.at))) {
    return "that line is for Excel, so .import with --skip 1 and the .separator that it names";
  }
  if (rbx_parse_text_shape(name, NULL, &shape) == RBX_POINT_SHAPE) {
    return NO_HEADER_CURE;
  }
  /* In an expression, a semicolon could only be in a literal. */
  bool unsplit = rows->columns == 1 && strpbrk(name.at, ";\t") && !strchr(name.at, '\'');
  return unsplit ? "import the file with its own .separator" : NULL;
}

/* A file with no header loses its first row to the names. This counts those that read as numbers,
 * and finds one with a fraction. The names in SELECT 1.5, 2 do not count: their values are not
 * text. */
static int count_numeric_names(const rbx_rows *rows, int *fraction) {
  int count = 0;
  *fraction = RBX_NO_COLUMN;
  for (int column = rows->columns - 1; column >= 0; column--) {
    double number = 0;
    rbx_span name = rbx_column_name(rows, column);
    if (rbx_parse_degrees(name, true, &number) != RBX_NOT_A_NUMBER && rows->on_row &&
        sqlite3_column_type(rows->query, column) == SQLITE_TEXT) {
      count++;
      *fraction = strpbrk(name.at, ".,") ? column : *fraction;
    }
  }
  return count;
}

bool rbx_check_import(const rbx_rows *rows) {
  int fraction = RBX_NO_COLUMN;
  /* Whole numbers prove nothing, since tools number columns so. */
  if (count_numeric_names(rows, &fraction) == rows->columns && fraction != RBX_NO_COLUMN) {
    return rbx_fail(rows->call,
                    "%s has numbers such as %s for column names: " NO_HEADER_CURE
                    "; otherwise rename a column with AS",
                    rows->subject, rbx_show_name(rows, fraction));
  }
  for (int column = 0; column < rows->columns; column++) {
    const char *mistake = import_mistake(rows, rbx_column_name(rows, column));
    if (mistake) {
      return rbx_fail(rows->call, "%s has a column named %s: %s", rows->subject,
                      rbx_show_name(rows, column), mistake);
    }
  }
  return rbx_ok(rows->call);
}

const char *rbx_header_hint(const rbx_rows *rows) {
  int fraction = RBX_NO_COLUMN;
  if (count_numeric_names(rows, &fraction) >= 2) {
    return rbx_phrase(rows->call, " (%s, which look like a row of data: " NO_HEADER_CURE ")",
                      rbx_show_columns(rows));
  }
  return rbx_phrase(rows->call,
                    " (no columns are named lat and lon, or x and y, so all but the id are "
                    "coordinates; %s: select just the coordinates, or .import with --skip if the "
                    "file has lines above its header)",
                    rbx_show_columns(rows));
}

/* Whether a column's name has the letters of another in their order, but for a few. */
static bool is_near_name(rbx_span found, const char *name) {
  enum { MOST_EXTRA = 4 };
  int extra = 0;
  for (; !rbx_at_end(found); found.at++) {
    name += *name == '_';
    bool matches = *name && rbx_lower(*found.at) == *name;
    name += matches;
    extra += !matches && rbx_at_letter(found);
  }
  return !*name && extra <= MOST_EXTRA;
}

const char *rbx_after_header_cures(const rbx_rows *rows, const char *cure) {
  int unnamed = 0;
  for (int column = 0; column < rows->columns; column++) {
    rbx_span name = rbx_column_name(rows, column);
    unnamed += rbx_at_end(name) || *name.at == '?';
  }
  if (unnamed == rows->columns - 1) {
    return rbx_phrase(
        rows->call, "if the file has lines above its header, .import it with --skip; otherwise %s",
        cure);
  }
  int fraction = RBX_NO_COLUMN;
  if (count_numeric_names(rows, &fraction) > 0) {
    return rbx_phrase(rows->call, NO_HEADER_CURE "; otherwise %s", cure);
  }
  return cure;
}

void rbx_refuse_missing_column(const rbx_rows *rows, const char *name, const char *cure) {
  for (int column = rows->columns - 1; column >= 0; column--) {
    if (is_near_name(rbx_column_name(rows, column), name)) {
      cure = rbx_phrase(rows->call, "if %s is meant, select %s AS %s", rbx_show_name(rows, column),
                        rbx_show_sql(rows, column), name);
    }
  }
  rbx_fail(rows->call, "%s has no column %s (%s): %s", rows->subject, name, rbx_show_columns(rows),
           rbx_after_header_cures(rows, cure));
}

const char *rbx_unit_hint(const rbx_layout *layout) {
  const rbx_rows *rows = layout->heading.rows;
  if (layout->form == RBX_GEOMETRY) {
    return rbx_phrase(rows->call, " (the geometries in %s are in a unit of their own: drop unit)",
                      rbx_show_name(rows, layout->axes[0]));
  }
  const char *cure = "drop unit, and give distances in the unit of the coordinates";
  if (layout->form == RBX_NAMED_AXES) {
    cure =
        rbx_phrase(rows->call, "if they are degrees, select %s AS lon, %s AS lat; otherwise %s",
                   rbx_show_sql(rows, layout->axes[0]), rbx_show_sql(rows, layout->axes[1]), cure);
  } else if (layout->form == RBX_EVERY_AXIS) {
    cure = rbx_phrase(rows->call, "if two are degrees, select them AS lon and AS lat; otherwise %s",
                      cure);
  }
  return rbx_phrase(rows->call, " (%s: %s)", rbx_show_columns(rows), cure);
}

/* ---- Values --------------------------------------------------------------------------------- */

/* "(37.75, -122.41)", or without the brackets if a point shows that the comma is no decimal one. */
static bool is_pair_of_degrees(rbx_value value) {
  if (value.type != RBX_TEXT) {
    return false;
  }
  rbx_span text = rbx_trim(rbx_bytes_of(value));
  bool bracketed = rbx_take(&text, "(") && !rbx_at_end(text) && text.end[-1] == ')';
  text.end -= bracketed;
  const char *comma = memchr(text.at, ',', rbx_size(text));
  double degrees = 0;
  return comma &&
         (bracketed || (memchr(text.at, '.', (size_t)(comma - text.at)) &&
                        memchr(comma, '.', (size_t)(text.end - comma)))) &&
         rbx_parse_degrees((rbx_span){text.at, comma}, true, &degrees) == RBX_PARSED &&
         rbx_parse_degrees((rbx_span){comma + 1, text.end}, false, &degrees) == RBX_PARSED;
}

/* Points at a column that has the whole position in the current row. NULL if there is none. */
static const char *hint_at_whole_position(const rbx_layout *layout) {
  const rbx_rows *rows = layout->heading.rows;
  for (int column = 0; column < rows->columns; column++) {
    rbx_value value = rbx_cell(rows, column);
    rbx_shape shape;
    if (is_pair_of_degrees(value)) {
      const char *sql = rbx_show_sql(rows, column);
      return rbx_phrase(rows->call,
                        " (the place seems to be in %s: if its latitude comes first, select "
                        "trim(substr(%s, 1, instr(%s, ',') - 1), '( ') AS lat, "
                        "trim(substr(%s, instr(%s, ',') + 1), ') ') AS lon)",
                        rbx_show_name(rows, column), sql, sql, sql, sql);
    }
    if (layout->form != RBX_GEOMETRY && rbx_shape_of(value, &shape) == RBX_POINT_SHAPE) {
      return rbx_phrase(rows->call,
                        " (%s has a point: to use it, select it without the coordinate columns)",
                        rbx_show_name(rows, column));
    }
  }
  return NULL;
}

/* .import stores a blank as '', which IS NOT NULL lets through. */
static const char *hint_at_blank(const rbx_layout *layout, int column) {
  const rbx_heading *heading = &layout->heading;
  const rbx_rows *rows = heading->rows;
  int x = heading->first[RBX_ROLE_X];
  if (layout->geographic && x != RBX_NO_COLUMN && rbx_has_role(heading, RBX_ROLE_COLOR) &&
      !rbx_is_blank(rbx_cell(rows, x))) {
    return " (is this a plan for planar points? The points are geographic)";
  }
  if (rbx_spells(rbx_column_name(rows, column), "?")) {
    return " (a separator at the end of each line makes such a column: select the others)";
  }
  return rbx_phrase(rows->call,
                    layout->form == RBX_GEOMETRY ? " (to skip such rows, add WHERE %s <> '')"
                                                 : " (to skip such rows, add WHERE trim(%s) <> '')",
                    rbx_show_sql(rows, column));
}

static bool repeats_header(const rbx_rows *rows, int column) {
  rbx_value value = rbx_cell(rows, column);
  return value.type == RBX_TEXT &&
         rbx_same_name(rbx_trim(rbx_bytes_of(value)), rbx_column_name(rows, column));
}

bool rbx_refuse_number(const rbx_rows *rows, int column, const char *cure) {
  rbx_value value = rbx_cell(rows, column);
  double number = 0;
  if (value.type == RBX_TEXT && rbx_parse_amount(rbx_bytes_of(value), &number) == RBX_AMBIGUOUS) {
    return rbx_refuse_cell(rows, column, RBX_AMBIGUOUS_MARK, "");
  }
  return rbx_refuse_cell(rows, column, "not a number",
                         repeats_header(rows, column) ? REPEATED_HEADER_HINT : cure);
}

const char *rbx_value_hint(const rbx_layout *layout, int column, bool first) {
  const rbx_rows *rows = layout->heading.rows;
  rbx_value value = rbx_cell(rows, column);
  bool blank = rbx_is_blank(value);
  double number = 0;
  bool words = !blank && value.type == RBX_TEXT &&
               rbx_parse_number(rbx_bytes_of(value), &number) == RBX_NOT_A_NUMBER;
  if (words && repeats_header(rows, column)) {
    return REPEATED_HEADER_HINT;
  }
  const char *elsewhere = blank || (words && first) ? hint_at_whole_position(layout) : NULL;
  if (elsewhere) {
    return elsewhere;
  }
  /* Words in the very first row are more often a column that was never meant as a coordinate than
   * one bad value. */
  if (words && first && layout->form == RBX_EVERY_AXIS) {
    return rbx_header_hint(rows);
  }
  return blank ? hint_at_blank(layout, column) : "";
}

bool rbx_check_not_totals(const rbx_rows *rows, int column) {
  static const char *const labels[] = {
      "total", "totals", "totale",      "grand total",    "subtotal", "sum",  "summe",
      "summa", "gesamt", "gesamtsumme", "gesamtergebnis", "somme",    "合计", "合計"};
  for (int other = 0; other < rows->columns; other++) {
    rbx_value value = rbx_cell(rows, other);
    for (int i = 0; value.type == RBX_TEXT && i < RBX_COUNT(labels); i++) {
      rbx_span text = rbx_trim(rbx_bytes_of(value));
      if (rbx_take(&text, labels[i]) && !rbx_at_letter(text)) {
        return rbx_refuse_cell(rows, column, "not a coordinate", TOTALS_HINT);
      }
    }
  }
  return rbx_ok(rows->call);
}

const char *rbx_range_hint(const rbx_layout *layout, int axis, double lon, double lat,
                           const redblue_points *earlier) {
  const rbx_rows *rows = layout->heading.rows;
  double sum = 0;
  double degrees = axis == 0 ? lon : lat;
  bool swappable = axis == 1 && lat >= -180 && lat <= 360 && fabs(lon) <= 90;
  for (size_t i = 0; i < earlier->count && rbx_continue(rows->call, i); i++) {
    sum += earlier->axes[axis][i];
    swappable &= fabs(earlier->axes[0][i]) <= 90;
  }
  /* A spreadsheet may round its sum to a whole number. */
  if (earlier->count >= 2 && fabs(sum - degrees) <= 0.5) {
    return TOTALS_HINT;
  }
  return swappable ? " (are latitude and longitude swapped?)" : "";
}
