/* The number parser against the C library's, and numbers written and read back. */
#include "fuzz.h"
#include "text/number.h"

#include <math.h>
#include <string.h>

static bool same_bits(double a, double b) {
  return a == b && signbit(a) == signbit(b);
}

static void check_round_trip(double number) {
  char text[RBX_NUMBER_ROOM];
  size_t size = rbx_format_number(number, text);
  double back = 0;
  EXPECT(size < sizeof text && strtod(text, NULL) == number);
  EXPECT(rbx_parse_number((rbx_span){text, text + size}, &back) == RBX_PARSED && back == number);
}

/* In these characters the two parsers have the same grammar. */
static void check_against_strtod(rbx_span text, rbx_parsed parsed, double number) {
  char copy[1024] = {0};
  size_t size = rbx_size(text);
  memcpy(copy, text.at, size < sizeof copy ? size : 0);
  if (size > 0 && strspn(copy, "0123456789.eE+-") == size) {
    char *end = NULL;
    double expected = strtod(copy, &end);
    EXPECT((parsed == RBX_PARSED) == (end == copy + size));
    EXPECT(parsed != RBX_PARSED || same_bits(number, expected));
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  rbx_span text = {(const char *)data, (const char *)data + size};
  double number = 0;
  rbx_parsed parsed = rbx_parse_number(text, &number);
  EXPECT(!isnan(number));
  EXPECT(parsed != RBX_AMBIGUOUS || memchr(data, ',', size));
  check_against_strtod(text, parsed, number);
  double amount = 0;
  rbx_parsed as_amount = rbx_parse_amount(text, &amount);
  EXPECT(parsed == RBX_NOT_A_NUMBER || (as_amount == parsed && same_bits(amount, number)));
  if (parsed == RBX_PARSED && isfinite(number)) {
    check_round_trip(number);
  }
  if (size == sizeof number) {
    memcpy(&number, data, size);
    check_round_trip(isfinite(number) ? number : 0);
  }
  return 0;
}
