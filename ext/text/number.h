/* Numbers as people type them, to the nearest double and back. */
#ifndef RBX_NUMBER_H
#define RBX_NUMBER_H

#include "span.h"

typedef enum rbx_parsed {
  RBX_PARSED,
  RBX_NOT_A_NUMBER,
  RBX_AMBIGUOUS,       /* 1,234: a decimal mark or a thousands separator */
  RBX_WRONG_HEMISPHERE /* a latitude marked E or W, or a longitude marked N or S */
} rbx_parsed;

/* A whole text: spaces, a sign, digits with a decimal point or comma, an exponent, spaces. A number
 * too large for a double is infinite. An ambiguous one is read with a decimal comma. */
rbx_parsed rbx_parse_number(rbx_span text, double *number);

/* The same, and also with the thousands set apart, where that has one meaning: 1,250.5 and
 * 1,234,567 and 12,34,567 and 1 234,5 and 1'234. Points as in 1.234.567 are ambiguous, since the
 * next row may have 1.234. */
rbx_parsed rbx_parse_amount(rbx_span text, double *number);

/* For the text of a number: 48,85 and 1.234,5 have one, and 1,250.5 and 1,234,567 do not. */
bool rbx_has_decimal_comma(rbx_span text);

/* True for 1.200 and 12.345, and false for 0.125, 1.25 and 1234.567. */
bool rbx_point_may_mark_thousands(rbx_span text);

/* Steps over a sign: -1 for a minus, ASCII or Unicode, 1 for a plus, 0 if there is none. */
static inline int rbx_take_sign(rbx_span *text) {
  if (rbx_take(text, "-") || rbx_take(text, "\xe2\x88\x92")) {
    return -1;
  }
  return rbx_take(text, "+");
}

/* Steps over a number that has no sign. */
bool rbx_take_magnitude(rbx_span *text, bool decimal_comma, double *magnitude);

/* Steps over a number as programs write it: perhaps a sign, and no decimal comma. */
bool rbx_take_number(rbx_span *text, double *number);

enum { RBX_NUMBER_ROOM = 26 };

/* Writes a finite number as a JSON real that reads back to the same double, in the fewest digits
 * that leave room for a reader's own small error. Returns the length, without the terminator. */
size_t rbx_format_number(double number, char text[RBX_NUMBER_ROOM]);

#endif
