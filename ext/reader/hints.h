/* The likely causes of bad input, and their cures. Most are ways in which the shell's .import goes
 * wrong without a word. A hint is in brackets after a space, to end a message with, or is "". */
#ifndef RBX_HINTS_H
#define RBX_HINTS_H

#include "layout.h"

#define RBX_AMBIGUOUS_MARK                                                                         \
  "ambiguous: a comma or point may mark decimals or thousands, so replace() it"

/* Fails if the names show a bad import: the table may be empty, or its values may look right. */
bool rbx_check_import(const rbx_rows *rows);

/* For a query in which no name was recognized: the columns found, and why they may be wrong. */
const char *rbx_header_hint(const rbx_rows *rows);

/* A cure for columns that are missing, after that of a bad header if the names suggest one. */
const char *rbx_after_header_cures(const rbx_rows *rows, const char *cure);

/* Fails because a query lacks the column that it needs, and lists those that it has. `cure` is the
 * advice if no likelier cause shows. */
void rbx_refuse_missing_column(const rbx_rows *rows, const char *name, const char *cure);

/* For a value in the current row that is not a coordinate. `first` is true if no row was good. */
const char *rbx_value_hint(const rbx_layout *layout, int column, bool first);

/* Fails for a weight or cost in the current row that is no number. `cure` is the hint if no
 * likelier cause shows. Returns false. */
bool rbx_refuse_number(const rbx_rows *rows, int column, const char *cure);

/* For a longitude (axis 0) or latitude out of range in the current row, after `earlier` rows. */
const char *rbx_range_hint(const rbx_layout *layout, int axis, double lon, double lat,
                           const redblue_points *earlier);

/* Call it for a row whose first coordinate is the sum of those above. Fails if a word in the row
 * confirms that it is a spreadsheet's row of totals. */
bool rbx_check_not_totals(const rbx_rows *rows, int column);

/* For planar points in a call with a unit. */
const char *rbx_unit_hint(const rbx_layout *layout);

#endif
