/* The binary formats. With the size of each field in bytes, a point is:
 *
 *   WKB         order 1, type 4, [srid 4], x 8, y 8, [z 8], [m 8]
 *   GeoPackage  "GP", version 1, flags 1, srid 4, envelope 0 to 64, then WKB
 *   SpatiaLite  0x00, order 1, srid 4, envelope 32, 0x7c, type 4, x, y, [z], [m], 0xfe
 *   TinyPoint   0x00, 0x80 + order, srid 4, type 1, x, y, [z], [m], 0xfe
 *
 * An order of 1 is little-endian and 0 big-endian. A multipoint has a count in place of x and y,
 * and then its members, each with a type of its own. */
#include "shape.h"

#include <math.h>
#include <string.h>

/* Reading past the end gives zeros and sets `overrun`, so that a parser checks once, at its end. */
typedef struct byte_cursor {
  const uint8_t *at;
  size_t left;
  bool little_endian;
  bool overrun;
} byte_cursor;

enum { LARGEST_FIELD = 64 };

static inline const uint8_t *take_bytes(byte_cursor *bytes, size_t count) {
  static const uint8_t zeros[LARGEST_FIELD] = {0};
  if (count > bytes->left) {
    bytes->overrun = true;
    return zeros;
  }
  bytes->at += count;
  bytes->left -= count;
  return bytes->at - count;
}

static inline uint8_t take_byte(byte_cursor *bytes) {
  return *take_bytes(bytes, 1);
}

static inline uint32_t little_word(const uint8_t *at) {
  return (uint32_t)at[3] << 24 | (uint32_t)at[2] << 16 | (uint32_t)at[1] << 8 | at[0];
}

static inline uint32_t big_word(const uint8_t *at) {
  return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

static inline uint32_t take_uint32(byte_cursor *bytes) {
  const uint8_t *at = take_bytes(bytes, 4);
  return bytes->little_endian ? little_word(at) : big_word(at);
}

static inline double take_double(byte_cursor *bytes) {
  const uint8_t *at = take_bytes(bytes, 8);
  uint64_t bits = bytes->little_endian ? (uint64_t)little_word(at + 4) << 32 | little_word(at)
                                       : (uint64_t)big_word(at) << 32 | big_word(at + 4);
  double number = 0;
  memcpy(&number, &bits, sizeof number);
  return number;
}

/* The position, which must be the last of the bytes. Writers spell an empty point as NaN. */
static inline rbx_shape_status take_position(byte_cursor *bytes, size_t further_axes,
                                             rbx_shape *shape) {
  shape->x = take_double(bytes);
  shape->y = take_double(bytes);
  if (bytes->overrun || bytes->left != further_axes * sizeof(double)) {
    return RBX_DAMAGED_SHAPE;
  }
  return isnan(shape->x) || isnan(shape->y) ? RBX_EMPTY_SHAPE : RBX_POINT_SHAPE;
}

/* ISO adds 1000 to a type for Z, 2000 for M and 3000 for both. False for an unknown code. */
static inline bool split_type(uint32_t code, int *type, size_t *further_axes) {
  *type = (int)(code % 1000);
  *further_axes = (code / 1000 + 1) / 2;
  return code < 4000 && *type >= 1 && *type <= RBX_LAST_TYPE;
}

/* What a multipoint is, if its count of members is not 1. */
static rbx_shape_status status_of_count(const byte_cursor *bytes, uint32_t count) {
  if (bytes->overrun || count > bytes->left) {
    return RBX_DAMAGED_SHAPE;
  }
  return count == 0 ? RBX_EMPTY_SHAPE : RBX_OTHER_SHAPE;
}

/* PostGIS marks Z, M and an SRID in the three highest bits of the type. */
static inline bool take_wkb_header(byte_cursor *bytes, rbx_shape *shape, size_t *further_axes) {
  uint8_t order = take_byte(bytes);
  bytes->little_endian = order == 1;
  uint32_t code = take_uint32(bytes);
  if (order > 1 || !split_type(code & 0x1fffffff, &shape->type, further_axes)) {
    return false;
  }
  *further_axes += (code >> 31) + (code >> 30 & 1);
  if (code >> 29 & 1) {
    shape->srid = (int32_t)take_uint32(bytes);
  }
  return true;
}

static inline rbx_shape_status parse_wkb(byte_cursor bytes, rbx_shape *shape) {
  size_t further_axes = 0;
  if (!take_wkb_header(&bytes, shape, &further_axes)) {
    return RBX_NO_SHAPE;
  }
  if (shape->type == RBX_TYPE_MULTIPOINT) {
    uint32_t count = take_uint32(&bytes);
    if (count != 1) {
      return status_of_count(&bytes, count);
    }
    if (!take_wkb_header(&bytes, shape, &further_axes) || shape->type != RBX_TYPE_POINT) {
      return RBX_DAMAGED_SHAPE;
    }
  }
  return shape->type == RBX_TYPE_POINT ? take_position(&bytes, further_axes, shape)
                                       : RBX_OTHER_SHAPE;
}

/* In these two formats -1 is an undefined Cartesian system. 0 is by their rules an undefined
 * geographic one, but GDAL writes it for any layer that has no system, so it tells nothing. */
static inline int32_t take_file_srid(byte_cursor *bytes) {
  int32_t srid = (int32_t)take_uint32(bytes);
  if (srid == -1) {
    return RBX_PLANAR_SRID;
  }
  return srid == 0 ? RBX_NO_SRID : srid;
}

static rbx_shape_status parse_geopackage(byte_cursor bytes, rbx_shape *shape) {
  enum { EMPTY_FLAG = 0x10, EXTENDED_FLAG = 0x20, ENVELOPE_KINDS = 5 };
  static const uint8_t envelope_sizes[ENVELOPE_KINDS] = {0, 32, 48, 48, LARGEST_FIELD};
  const uint8_t *header = take_bytes(&bytes, 4);
  int flags = header[3];
  int envelope = flags >> 1 & 7;
  if (header[2] != 0 || flags & EXTENDED_FLAG || envelope >= ENVELOPE_KINDS) {
    return RBX_DAMAGED_SHAPE;
  }
  bytes.little_endian = flags & 1;
  shape->srid = take_file_srid(&bytes);
  take_bytes(&bytes, envelope_sizes[envelope]);
  rbx_shape_status status = parse_wkb(bytes, shape);
  if (status == RBX_NO_SHAPE || bytes.overrun) {
    return RBX_DAMAGED_SHAPE;
  }
  return status == RBX_POINT_SHAPE && flags & EMPTY_FLAG ? RBX_EMPTY_SHAPE : status;
}

/* From the envelope on, without the final 0xfe. A compressed type has a million added. */
static rbx_shape_status parse_spatialite_body(byte_cursor bytes, rbx_shape *shape) {
  enum { ENVELOPE_END = 0x7c, MEMBER_START = 0x69 };
  size_t further_axes = 0;
  take_bytes(&bytes, 4 * sizeof(double));
  if (take_byte(&bytes) != ENVELOPE_END ||
      !split_type(take_uint32(&bytes) % 1000000, &shape->type, &further_axes)) {
    return RBX_NO_SHAPE;
  }
  if (shape->type == RBX_TYPE_MULTIPOINT) {
    uint32_t count = take_uint32(&bytes);
    if (count != 1) {
      return status_of_count(&bytes, count);
    }
    if (take_byte(&bytes) != MEMBER_START ||
        !split_type(take_uint32(&bytes), &shape->type, &further_axes) ||
        shape->type != RBX_TYPE_POINT) {
      return RBX_DAMAGED_SHAPE;
    }
  }
  return shape->type == RBX_TYPE_POINT ? take_position(&bytes, further_axes, shape)
                                       : RBX_OTHER_SHAPE;
}

static rbx_shape_status parse_spatialite(byte_cursor bytes, rbx_shape *shape) {
  enum { BLOB_END = 0xfe, TINY_FLAG = 0x80 };
  if (bytes.left < 3 || bytes.at[0] != 0 || (bytes.at[1] & ~TINY_FLAG) > 1 ||
      bytes.at[bytes.left - 1] != BLOB_END) {
    return RBX_NO_SHAPE;
  }
  bytes.left--;
  int order = take_bytes(&bytes, 2)[1];
  bytes.little_endian = order & 1;
  shape->srid = take_file_srid(&bytes);
  if (!(order & TINY_FLAG)) {
    return parse_spatialite_body(bytes, shape);
  }
  size_t kind = take_byte(&bytes); /* 1 to 4: XY, XYZ, XYM, XYZM */
  shape->type = RBX_TYPE_POINT;
  return kind >= 1 && kind <= 4 ? take_position(&bytes, kind / 2, shape) : RBX_NO_SHAPE;
}

rbx_shape_status rbx_parse_binary_shape(rbx_span bytes, rbx_shape *shape) {
  byte_cursor cursor = {.at = (const uint8_t *)bytes.at, .left = rbx_size(bytes)};
  *shape = (rbx_shape){.srid = RBX_NO_SRID};
  if (cursor.left >= 2 && bytes.at[0] == 'G' && bytes.at[1] == 'P') {
    return parse_geopackage(cursor, shape);
  }
  /* Big-endian WKB starts as SpatiaLite does, but no whole point of one is as long as one of the
   * other. */
  rbx_shape_status as_wkb = parse_wkb(cursor, shape);
  if (as_wkb == RBX_POINT_SHAPE) {
    return as_wkb;
  }
  rbx_shape other = {.srid = RBX_NO_SRID};
  rbx_shape_status as_spatialite = parse_spatialite(cursor, &other);
  if (as_spatialite < as_wkb) {
    return as_wkb;
  }
  *shape = other;
  return as_spatialite;
}
