/* The geometry parsers: any bytes are safe, every spelling of them agrees, and a point that is
 * written from them reads back. */
#include "fuzz.h"
#include "geometry/system.h"

#include <math.h>
#include <string.h>

/* Parses a copy with nothing after it, so that ASan sees a read past the end. */
static rbx_shape_status parse_copy(const void *data, size_t size, bool text, rbx_shape *shape) {
  char *copy = malloc(size > 0 ? size : 1);
  EXPECT(copy);
  memcpy(copy, data, size);
  rbx_span span = {copy, copy + size};
  rbx_shape_status status =
      text ? rbx_parse_text_shape(span, NULL, shape) : rbx_parse_binary_shape(span, NULL, shape);
  free(copy);
  EXPECT(status != RBX_POINT_SHAPE || (!isnan(shape->x) && !isnan(shape->y)));
  EXPECT(status != RBX_OTHER_SHAPE ||
         (shape->type > RBX_TYPE_POINT && shape->type <= RBX_FEATURE_COLLECTION));
  return status;
}

static void expect_point(const void *data, size_t size, bool text, const rbx_shape *want) {
  rbx_shape got;
  EXPECT(parse_copy(data, size, text, &got) == RBX_POINT_SHAPE);
  EXPECT(got.x == want->x && got.y == want->y && got.srid == want->srid);
}

static void check_binary(const uint8_t *data, size_t size) {
  enum { LONGEST_POINT = 128 };
  rbx_shape shape;
  if (parse_copy(data, size, false, &shape) != RBX_POINT_SHAPE) {
    return;
  }
  EXPECT(size <= LONGEST_POINT);
  char hex[2 * LONGEST_POINT + 1];
  for (size_t i = 0; i < size; i++) {
    (void)snprintf(hex + 2 * i, 3, "%02x", data[i]);
  }
  expect_point(hex, 2 * size, true, &shape);
}

static void check_written_point(const uint8_t *data) {
  rbx_shape point = {.srid = RBX_WGS84_SRID};
  memcpy(&point.x, data, sizeof point.x);
  memcpy(&point.y, data + sizeof point.x, sizeof point.y);
  if (!isfinite(point.x) || !isfinite(point.y)) {
    return;
  }
  char text[120];
  int size = snprintf(text, sizeof text, "SRID=4326;POINT(%.17g %.17g)", point.x, point.y);
  expect_point(text, (size_t)size, true, &point);
  size = snprintf(text, sizeof text, "{\"type\":\"Point\",\"coordinates\":[%.17g,%.17g]}", point.x,
                  point.y);
  expect_point(text, (size_t)size, true, &point);
  double latitude = atan(sinh(point.y / 6378137)) * 180 / acos(-1);
  rbx_unproject_web_mercator(&point);
  EXPECT(fabs(point.y - latitude) < 1e-12 && fabs(point.y) <= 90);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  rbx_shape shape;
  parse_copy(data, size, true, &shape);
  check_binary(data, size);
  if (size >= 2 * sizeof(double)) {
    check_written_point(data);
  }
  return 0;
}
