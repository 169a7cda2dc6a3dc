#include "number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Reading -------------------------------------------------------------------------------- */

enum { DIGITS_IN_64_BITS = 19, LARGEST_EXACT_TEN = 22 };

static const double exact_tens[LARGEST_EXACT_TEN + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* digits * 10^exponent, however many digits there are. strtod rounds correctly, and sees no decimal
 * point, the one thing in a number that depends on the locale. */
static double convert_any(rbx_span digits, int64_t exponent) {
  /* Halfway between two doubles takes at most 768 digits. Past them, only "not 0" matters. */
  enum { MOST_DIGITS = 770 };
  char text[MOST_DIGITS + 32] = "0";
  size_t size = 1;
  for (; !rbx_at_end(digits); digits.at++) {
    if (!rbx_at_digit(digits) || (size == 1 && *digits.at == '0')) {
      continue;
    }
    if (size <= MOST_DIGITS) {
      text[size++] = *digits.at;
    } else {
      exponent++;
      if (*digits.at != '0') {
        text[MOST_DIGITS] = '1';
      }
    }
  }
  (void)snprintf(text + size, sizeof text - size, "e%ld",
                 (long)fmax(-1e6, fmin((double)exponent, 1e6)));
  return strtod(text, NULL);
}

/* whole / 10^places where `whole` needs over 53 bits, as in a double printed in full.
 *
 * The quotient whole / 5^places, taken in doubles, is mantissa * 2^-shift to within 2 units of the
 * mantissa. So whole * 2^shift - mantissa * 5^places is small, arithmetic modulo 2^64 finds it
 * exactly, and it tells the nearest mantissa; 5^places is odd, so there is no tie. */
static bool divide_wide(uint64_t whole, int places, double *quotient) {
  const uint64_t lowest_mantissa = (uint64_t)1 << 52;
  double twos = (double)((uint64_t)1 << places);
  double fives = exact_tens[places] / twos;
  double estimate = (double)whole / fives;
  uint64_t bits = 0;
  memcpy(&bits, &estimate, sizeof bits);
  uint64_t fraction = bits % lowest_mantissa;
  int shift = 1075 - (int)(bits / lowest_mantissa);
  if (shift < 0 || shift > 63 || fraction < 4 || fraction > lowest_mantissa - 4) {
    return false;
  }
  int64_t divisor = (int64_t)fives;
  int64_t twice =
      2 * (int64_t)((whole << shift) - (lowest_mantissa + fraction) * (uint64_t)divisor);
  bits += (uint64_t)((twice > divisor) + (twice > 3 * divisor));
  bits -= (uint64_t)((twice < -divisor) + (twice < -3 * divisor));
  memcpy(&estimate, &bits, sizeof bits);
  *quotient = estimate / twos;
  return true;
}

/* whole * 10^exponent in the common cases that need no long arithmetic. */
static bool convert_short(uint64_t whole, int64_t exponent, double *number) {
  if (FLT_EVAL_METHOD == 2 || exponent < -LARGEST_EXACT_TEN || exponent > LARGEST_EXACT_TEN) {
    return false;
  }
  if (whole >> 53 != 0) {
    return exponent < 0 && divide_wide(whole, (int)-exponent, number);
  }
  /* Both operands are exact, so the one rounding is the right one. */
  double exact = (double)(int64_t)whole;
  *number = exponent < 0 ? exact / exact_tens[-exponent] : exact * exact_tens[exponent];
  return true;
}

/* The value of eight digits at once, or -1 if any byte is not a digit. */
static inline int64_t eight_digits(const char *text) {
  const uint64_t each_byte = 0x0101010101010101U;
  uint64_t lanes = 0;
  for (int i = 0; i < 8; i++) {
    lanes |= (uint64_t)(unsigned char)text[i] << 8 * i;
  }
  lanes ^= each_byte * '0';
  if ((lanes | (lanes + each_byte * 6)) & each_byte * 0xf0) {
    return -1;
  }
  lanes = (lanes * 10 + (lanes >> 8)) & 0x00ff00ff00ff00ffU;
  lanes = (lanes * 100 + (lanes >> 16)) & 0x0000ffff0000ffffU;
  return (int64_t)((lanes * 10000 + (lanes >> 32)) & 0xffffffffU);
}

/* Appends digits to a whole number, modulo 2^64, and returns how many there were. */
static inline int64_t take_digits(rbx_span *text, uint64_t *whole) {
  rbx_span rest = *text;
  uint64_t sum = *whole;
  for (; rbx_size(rest) >= 8 && eight_digits(rest.at) >= 0; rest.at += 8) {
    sum = sum * 100000000 + (uint64_t)eight_digits(rest.at);
  }
  for (; rbx_at_digit(rest); rest.at++) {
    sum = sum * 10 + (uint64_t)(*rest.at - '0');
  }
  int64_t count = rest.at - text->at;
  *text = rest;
  *whole = sum;
  return count;
}

static int64_t count_leading_zeros(rbx_span digits) {
  int64_t zeros = 0;
  for (; !rbx_at_end(digits) && (*digits.at == '0' || !rbx_at_digit(digits)); digits.at++) {
    zeros += *digits.at == '0';
  }
  return zeros;
}

/* An `e` with no digits after it is left alone: it may mean east. */
static int64_t take_exponent(rbx_span *text) {
  rbx_span rest = *text;
  if (!rbx_take(&rest, "e")) {
    return 0;
  }
  int sign = rbx_take_sign(&rest);
  int64_t exponent = 0;
  while (rbx_at_digit(rest)) {
    exponent = exponent < INT32_MAX ? exponent * 10 + (*rest.at - '0') : exponent;
    text->at = ++rest.at;
  }
  return sign < 0 ? -exponent : exponent;
}

bool rbx_take_magnitude(rbx_span *text, bool decimal_comma, double *magnitude) {
  rbx_span rest = *text;
  uint64_t whole = 0;
  int64_t count = take_digits(&rest, &whole);
  int64_t places = 0;
  if (rbx_take(&rest, ".") || (decimal_comma && rbx_take(&rest, ","))) {
    places = take_digits(&rest, &whole);
    count += places;
  }
  if (count == 0) {
    return false;
  }
  rbx_span digits = {text->at, rest.at};
  int64_t exponent = take_exponent(&rest) - places;
  bool fits =
      count <= DIGITS_IN_64_BITS || count - count_leading_zeros(digits) <= DIGITS_IN_64_BITS;
  if (!fits || !convert_short(whole, exponent, magnitude)) {
    *magnitude = convert_any(digits, exponent);
  }
  *text = rest;
  return true;
}

bool rbx_take_number(rbx_span *text, double *number) {
  rbx_span rest = *text;
  int sign = rbx_take_sign(&rest);
  if (!rbx_take_magnitude(&rest, false, number)) {
    return false;
  }
  *number = copysign(*number, sign);
  *text = rest;
  return true;
}

/* Whether a number is one to three digits, the first not 0, then a comma and three digits. */
static bool may_group_thousands(rbx_span number) {
  size_t size = rbx_size(number);
  if (size < 5 || size > 7 || number.end[-4] != ',' || *number.at == '0') {
    return false;
  }
  uint64_t group = 0;
  number.at = number.end - 3;
  return take_digits(&number, &group) == 3;
}

rbx_parsed rbx_parse_number(rbx_span text, double *number) {
  rbx_skip_spaces(&text);
  int sign = rbx_take_sign(&text);
  rbx_span magnitude = text;
  if (!rbx_take_magnitude(&text, true, number)) {
    return RBX_NOT_A_NUMBER;
  }
  *number = copysign(*number, sign);
  magnitude.end = text.at;
  rbx_skip_spaces(&text);
  if (!rbx_at_end(text)) {
    return RBX_NOT_A_NUMBER;
  }
  return may_group_thousands(magnitude) ? RBX_AMBIGUOUS : RBX_PARSED;
}

/* Steps over what may stand between thousands, and returns ',' or '.' or else ' '. Or 0. */
static char take_separator(rbx_span *text) {
  if (rbx_take(text, ",") || rbx_take(text, ".")) {
    return text->at[-1];
  }
  return rbx_take(text, "'") || rbx_take(text, "\xe2\x80\x99") || rbx_take_space(text) ? ' ' : 0;
}

rbx_parsed rbx_parse_amount(rbx_span text, double *number) {
  rbx_parsed parsed = rbx_parse_number(text, number);
  char plain[64] = "-";
  if (parsed != RBX_NOT_A_NUMBER || rbx_size(text) >= sizeof plain) {
    return parsed;
  }
  rbx_skip_spaces(&text);
  char *end = plain + (rbx_take_sign(&text) < 0);
  char separator = 0;
  for (;;) {
    const char *group = text.at;
    while (rbx_at_digit(text)) {
      *end++ = *text.at++;
    }
    ptrdiff_t size = text.at - group;
    rbx_span rest = text;
    char next = take_separator(&rest);
    bool goes_on = next && (!separator || next == separator) && rbx_at_digit(rest);
    bool sound = separator ? size == 3 || (size == 2 && goes_on && separator == ',')
                           : goes_on && size >= 1 && size <= 3 && *group != '0';
    if (!sound) {
      return RBX_NOT_A_NUMBER;
    }
    if (!goes_on) {
      break;
    }
    separator = next;
    text = rest;
  }
  memcpy(end, text.at, rbx_size(text));
  parsed = rbx_parse_number((rbx_span){plain, end + rbx_size(text)}, number);
  return parsed != RBX_NOT_A_NUMBER && separator == '.' ? RBX_AMBIGUOUS : parsed;
}

bool rbx_has_decimal_comma(rbx_span text) {
  const char *comma = memchr(text.at, ',', rbx_size(text));
  if (!comma) {
    return false;
  }
  size_t rest = (size_t)(text.end - comma - 1);
  return !memchr(comma + 1, ',', rest) && !memchr(comma + 1, '.', rest);
}

static size_t skip_digits(rbx_span *text) {
  size_t count = 0;
  for (; rbx_at_digit(*text); text->at++) {
    count++;
  }
  return count;
}

bool rbx_point_may_mark_thousands(rbx_span text) {
  text = rbx_trim(text);
  rbx_take_sign(&text);
  size_t leading = rbx_take(&text, "0") ? 0 : skip_digits(&text);
  return leading >= 1 && leading <= 3 && rbx_take(&text, ".") && skip_digits(&text) == 3 &&
         rbx_at_end(text);
}

/* ---- Writing -------------------------------------------------------------------------------- */

enum { DIGITS_OF_A_DOUBLE = 17 };

/* Writes the significant digits of a positive number, and returns the power of 10 of the first. */
static int shortest_digits(double number, char digits[RBX_NUMBER_ROOM]) {
  /* The number is head + tail, in units of its 17th digit. The locale spells the decimal point. */
  char printed[64];
  (void)snprintf(printed, sizeof printed, "%.24e", number);
  const char *e = strrchr(printed, 'e');
  uint64_t head = (uint64_t)(printed[0] - '0');
  uint64_t tail_digits = 0;
  take_digits(&(rbx_span){e - 24, e - 8}, &head);
  take_digits(&(rbx_span){e - 8, e}, &tail_digits);
  double tail = (double)tail_digits / 1e8;

  /* Anything within half the gap to the next double reads back. Some versions of SQLite round
   * twice as they read, and get it right only with a little to spare. */
  double below = 0.499 * (double)head * ((nextafter(number, 0) - number) / number);
  double above = 0.499 * (double)head * ((nextafter(number, DBL_MAX) - number) / number);
  uint64_t rounded = head + (tail >= 0.5);
  for (uint64_t step = 10; step <= head; step *= 10) {
    uint64_t shorter = (head + step / 2) / step * step;
    double error = (double)((int64_t)shorter - (int64_t)head) - tail;
    rounded = error > below && error < above ? shorter : rounded;
  }
  int count = 0;
  for (uint64_t rest = rounded; rest > 0; rest /= 10) {
    count++;
  }
  memset(digits, 0, RBX_NUMBER_ROOM);
  for (int i = count - 1; i >= 0; i--, rounded /= 10) {
    if (rounded % 10 != 0 || digits[i + 1]) {
      digits[i] = (char)('0' + rounded % 10);
    }
  }
  return (int)strtol(e + 1, NULL, 10) + count - DIGITS_OF_A_DOUBLE;
}

size_t rbx_format_number(double number, char text[RBX_NUMBER_ROOM]) {
  char digits[RBX_NUMBER_ROOM] = "0";
  int power = number == 0 ? 0 : shortest_digits(fabs(number), digits);
  int count = (int)strlen(digits);
  bool scientific = power < -4 || power > 15;
  int units = scientific ? 0 : power; /* the index of the digit before the point */
  char *out = text;
  if (signbit(number)) {
    *out++ = '-';
  }
  for (int i = units < 0 ? units : 0; i < count || i <= units + 1; i++) {
    *out++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    if (i == units) {
      *out++ = '.';
    }
  }
  *out = '\0';
  if (scientific) {
    out += snprintf(out, sizeof "e-324", "e%d", power % 1000);
  }
  return (size_t)(out - text);
}
