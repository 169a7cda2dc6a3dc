#include "degrees.h"

#include <math.h>

enum { ANGLE_PARTS = 3 };

/* The marks of degrees, minutes and seconds, with what keyboards and editors put in their place. */
static const char *const angle_marks[ANGLE_PARTS][6] = {
    {"\xc2\xb0", "\xc2\xba", "\xcb\x9a", "\xb0", NULL},
    {"'", "\xe2\x80\xb2", "\xe2\x80\x99", "\xc2\xb4", NULL},
    {"\"", "''", "\xe2\x80\xb3", "\xe2\x80\x9d", "\xe2\x80\x99\xe2\x80\x99", NULL}};

/* Steps over a hemisphere's letter and the spaces after it. Returns it in lower case, or 0. */
static int take_hemisphere(rbx_span *text) {
  int letter = rbx_at_end(*text) ? 0 : rbx_lower(*text->at);
  if (letter != 'n' && letter != 's' && letter != 'e' && letter != 'w') {
    return 0;
  }
  text->at++;
  rbx_skip_spaces(text);
  return letter;
}

/* Degrees, then perhaps minutes, then perhaps seconds. Only the last part may have a fraction or
 * lack its mark. */
static bool take_angle(rbx_span *text, double *degrees) {
  double total = 0; /* in the unit of the last part */
  double per_degree = 1;
  for (int part = 0; part < ANGLE_PARTS; part++) {
    double amount = 0;
    if (!rbx_take_magnitude(text, true, &amount) || (part > 0 && amount >= 60)) {
      return false;
    }
    total += amount;
    rbx_skip_spaces(text);
    bool marked = rbx_take_any(text, angle_marks[part]);
    rbx_skip_spaces(text);
    if (!marked || !rbx_at_digit(*text) || amount != floor(amount)) {
      *degrees = total / per_degree;
      return true;
    }
    total *= 60;
    per_degree *= 60;
  }
  return false;
}

rbx_parsed rbx_parse_degrees(rbx_span text, bool latitude, double *degrees) {
  if (rbx_parse_number(text, degrees) != RBX_NOT_A_NUMBER) {
    return RBX_PARSED;
  }
  rbx_skip_spaces(&text);
  int hemisphere = take_hemisphere(&text);
  int sign = rbx_take_sign(&text);
  if (!take_angle(&text, degrees)) {
    return RBX_NOT_A_NUMBER;
  }
  hemisphere = hemisphere ? hemisphere : take_hemisphere(&text);
  if (!rbx_at_end(text) || (sign && hemisphere)) {
    return RBX_NOT_A_NUMBER;
  }
  if (hemisphere && latitude != (hemisphere == 'n' || hemisphere == 's')) {
    return RBX_WRONG_HEMISPHERE;
  }
  if (sign < 0 || hemisphere == 's' || hemisphere == 'w') {
    *degrees = -*degrees;
  }
  return RBX_PARSED;
}
