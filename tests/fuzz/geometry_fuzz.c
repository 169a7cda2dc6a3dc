/* The geometry parsers: any bytes are safe, every spelling of them agrees, a point that is
 * written from them reads back, and an outline is counted alike whatever its room. */
#include "fuzz.h"
#include "geometry/system.h"

#include <math.h>
#include <string.h>

/* Parses a copy with nothing after it, so that ASan sees a read past the end. */
static rbx_shape_status parse_copy(const void *data, size_t size, bool text, rbx_outline *outline,
                                   rbx_shape *shape) {
  char *copy = malloc(size > 0 ? size : 1);
  EXPECT(copy);
  memcpy(copy, data, size);
  rbx_span span = {copy, copy + size};
  rbx_shape_status status = text ? rbx_parse_text_shape(span, outline, shape)
                                 : rbx_parse_binary_shape(span, outline, shape);
  free(copy);
  EXPECT(status != RBX_POINT_SHAPE || (!isnan(shape->x) && !isnan(shape->y)));
  EXPECT(status != RBX_OTHER_SHAPE ||
         (shape->type > RBX_TYPE_POINT && shape->type <= RBX_FEATURE_COLLECTION));
  return status;
}

static void expect_point(const void *data, size_t size, bool text, const rbx_shape *want) {
  rbx_shape got;
  EXPECT(parse_copy(data, size, text, NULL, &got) == RBX_POINT_SHAPE);
  EXPECT(got.x == want->x && got.y == want->y && got.srid == want->srid);
}

static void check_binary(const uint8_t *data, size_t size) {
  enum { LONGEST_POINT = 128 };
  rbx_shape shape;
  if (parse_copy(data, size, false, NULL, &shape) != RBX_POINT_SHAPE) {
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

/* After one vertex and one part of an earlier row, in blocks of just the size of its room. */
static rbx_outline trace(const uint8_t *data, size_t size, bool text, size_t room, size_t part_room,
                         rbx_shape_status *status) {
  EXPECT(room > 0 && part_room > 0);
  rbx_outline outline = {{calloc(room, sizeof(double)), calloc(room, sizeof(double))},
                         1,
                         room,
                         calloc(part_room, sizeof(redblue_part)),
                         1,
                         part_room};
  EXPECT(outline.axes[0] && outline.axes[1] && outline.parts);
  rbx_shape shape;
  *status = parse_copy(data, size, text, &outline, &shape);
  EXPECT(outline.axes[0][0] == 0 && outline.parts[0].count == 0);
  if (*status == RBX_OTHER_SHAPE) {
    EXPECT(outline.count <= 1 + size && outline.part_count <= outline.count);
    EXPECT((outline.count > 1) == (rbx_is_lines(shape.type) || rbx_is_area(shape.type)));
    size_t vertices = 1;
    for (size_t i = 1; i < outline.part_count && i < part_room; i++) {
      EXPECT(outline.parts[i].count > 0 && (i > 1 || !outline.parts[i].belongs_to_last));
      vertices += outline.parts[i].count;
    }
    EXPECT(outline.part_count > part_room || vertices == outline.count);
  }
  free(outline.axes[0]);
  free(outline.axes[1]);
  free(outline.parts);
  return outline;
}

static void check_outline(const uint8_t *data, size_t size, bool text) {
  rbx_shape_status status = RBX_NO_SHAPE;
  rbx_outline counted = trace(data, size, text, 1, 1, &status);
  for (size_t lack = 0; status == RBX_OTHER_SHAPE && lack < 2 && lack < counted.part_count;
       lack++) {
    rbx_outline filled =
        trace(data, size, text, counted.count - lack, counted.part_count - lack, &status);
    EXPECT(status == RBX_OTHER_SHAPE && filled.count == counted.count &&
           filled.part_count == counted.part_count);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  rbx_shape shape;
  parse_copy(data, size, true, NULL, &shape);
  check_outline(data, size, true);
  check_outline(data, size, false);
  check_binary(data, size);
  if (size >= 2 * sizeof(double)) {
    check_written_point(data);
  }
  return 0;
}
