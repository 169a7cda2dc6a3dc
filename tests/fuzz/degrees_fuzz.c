/* The degree parser: any text is read consistently, and a well-formed angle is read rightly. */
#include "fuzz.h"
#include "text/degrees.h"

#include <math.h>

static void check_any_text(rbx_span text) {
  double lat = 0;
  double lon = 0;
  double plain = 0;
  rbx_parsed as_lat = rbx_parse_degrees(text, true, &lat);
  rbx_parsed as_lon = rbx_parse_degrees(text, false, &lon);
  EXPECT((as_lat == RBX_NOT_A_NUMBER) == (as_lon == RBX_NOT_A_NUMBER));
  EXPECT(as_lat == RBX_NOT_A_NUMBER || as_lat == RBX_PARSED || as_lon == RBX_PARSED);
  EXPECT(as_lat != RBX_PARSED || !isnan(lat));
  EXPECT(as_lon != RBX_PARSED || !isnan(lon));
  EXPECT(as_lat != RBX_PARSED || as_lon != RBX_PARSED || lat == lon);
  if (rbx_parse_number(text, &plain) != RBX_NOT_A_NUMBER) {
    EXPECT(as_lat == RBX_PARSED && as_lon == RBX_PARSED && lat == plain);
  }
}

/* From five bytes: degrees, minutes, seconds, their hundredths and the hemisphere. */
static void check_spelled_angle(const uint8_t *parts) {
  int side = parts[4] % 4;
  char text[40];
  int size = snprintf(text, sizeof text, "%d\xc2\xb0%d'%d.%02d\"%c", parts[0], parts[1], parts[2],
                      parts[3] % 100, "NSEW"[side]);
  double degrees = 0;
  rbx_parsed parsed = rbx_parse_degrees((rbx_span){text, text + size}, side < 2, &degrees);
  double expected = parts[0] + parts[1] / 60.0 + (parts[2] + parts[3] % 100 / 100.0) / 3600;
  EXPECT((parsed == RBX_PARSED) == (parts[1] < 60 && parts[2] < 60));
  EXPECT(parsed != RBX_PARSED || fabs(degrees - (side % 2 ? -expected : expected)) < 1e-12);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  check_any_text((rbx_span){(const char *)data, (const char *)data + size});
  if (size >= 5) {
    check_spelled_angle(data);
  }
  return 0;
}
