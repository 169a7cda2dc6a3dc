/* The binary formats. With the size of each field in bytes, a point is:
 *
 *   WKB         order 1, type 4, [srid 4], x 8, y 8, [z 8], [m 8]
 *   GeoPackage  "GP", version 1, flags 1, srid 4, envelope 0 to 64, then WKB
 *   SpatiaLite  0x00, order 1, srid 4, envelope 32, 0x7c, type 4, x, y, [z], [m], 0xfe
 *   TinyPoint   0x00, 0x80 + order, srid 4, type 1, x, y, [z], [m], 0xfe
 *
 * An order of 1 is little-endian and 0 big-endian. In place of x and y, a line has a count and its
 * vertices, a polygon a count and its rings, and a multiple shape a count and its members, each
 * with its own type. */
#include "shape.h"

#include <math.h>
#include <string.h>

/* Reading past the end gives zeros and sets `overrun`, so that a parser checks once, at its end. */
typedef struct byte_cursor {
  const uint8_t *at;
  size_t left;
  uint8_t *decoded; /* room for a field, if the bytes are in hexadecimal */
  bool is_spatialite;
  bool little_endian;
  bool overrun;
} byte_cursor;

enum { LARGEST_FIELD = 64 };

/* -1 for anything but a hexadecimal digit. */
static int hex_digit(char digit) {
  int letter = rbx_lower(digit);
  if (letter >= 'a' && letter <= 'f') {
    return letter - 'a' + 10;
  }
  return digit >= '0' && digit <= '9' ? digit - '0' : -1;
}

static inline uint8_t peek_byte(const byte_cursor *bytes, size_t index) {
  const char *digits = (const char *)bytes->at;
  return bytes->decoded
             ? (uint8_t)(hex_digit(digits[2 * index]) * 16 + hex_digit(digits[2 * index + 1]))
             : bytes->at[index];
}

static inline const uint8_t *take_bytes(byte_cursor *bytes, size_t count) {
  static const uint8_t zeros[LARGEST_FIELD] = {0};
  if (count > bytes->left) {
    bytes->overrun = true;
    return zeros;
  }
  for (size_t i = 0; bytes->decoded && i < count; i++) {
    bytes->decoded[i] = peek_byte(bytes, i);
  }
  const uint8_t *field = bytes->decoded ? bytes->decoded : bytes->at;
  bytes->at += bytes->decoded ? 2 * count : count;
  bytes->left -= count;
  return field;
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

/* What a vertex has after its x and y. SpatiaLite may store those between the ends of a line as
 * steps, with four bytes for each of x, y and z. */
typedef struct vertex_form {
  bool has_z, has_m, is_compressed;
} vertex_form;

/* ISO adds 1000 to a type for Z, 2000 for M and 3000 for both. PostGIS marks Z, M and an SRID in
 * the three highest bits. SpatiaLite adds a million if it is compressed. False for an unknown code.
 */
static inline bool take_type(byte_cursor *bytes, rbx_shape *shape, vertex_form *form) {
  uint32_t code = take_uint32(bytes);
  uint32_t flags = bytes->is_spatialite ? 0 : code >> 29;
  form->is_compressed = bytes->is_spatialite && code >= 1000000;
  code = bytes->is_spatialite ? code % 1000000 : code & 0x1fffffff;
  form->has_z = flags & 4 || code / 1000 & 1;
  form->has_m = flags & 2 || code / 1000 & 2;
  shape->type = (int)(code % 1000);
  if (flags & 1) {
    shape->srid = (int32_t)take_uint32(bytes);
  }
  return code < 4000 && shape->type >= 1 && shape->type <= RBX_LAST_TYPE;
}

/* Of WKB, or of a member of a multiple shape. */
static inline bool take_header(byte_cursor *bytes, rbx_shape *shape, vertex_form *form) {
  enum { MEMBER_START = 0x69 };
  uint8_t first = take_byte(bytes);
  bytes->little_endian = bytes->is_spatialite ? bytes->little_endian : first == 1;
  return (bytes->is_spatialite ? first == MEMBER_START : first <= 1) &&
         take_type(bytes, shape, form);
}

static double take_float(byte_cursor *bytes) {
  uint32_t bits = take_uint32(bytes);
  float number = 0;
  memcpy(&number, &bits, sizeof number);
  return number;
}

/* A line, or the rings of a polygon. */
static void take_parts(byte_cursor *bytes, vertex_form form, size_t whole, rbx_shape *shape) {
  whole = shape->type == RBX_TYPE_POLYGON ? shape->outline->count : whole;
  for (uint32_t parts = shape->type == RBX_TYPE_POLYGON ? take_uint32(bytes) : 1;
       parts > 0 && !bytes->overrun; parts--) {
    size_t first = shape->outline->count;
    uint32_t count = take_uint32(bytes);
    for (uint32_t i = 0; i < count && !bytes->overrun; i++) {
      bool is_step = form.is_compressed && i > 0 && i + 1 < count;
      shape->x = is_step ? shape->x + take_float(bytes) : take_double(bytes);
      shape->y = is_step ? shape->y + take_float(bytes) : take_double(bytes);
      take_bytes(bytes, (form.has_z ? (is_step ? 4U : 8U) : 0) + (form.has_m ? 8U : 0));
      rbx_add_vertex(shape);
    }
    rbx_end_part(shape->outline, first, whole);
  }
}

static rbx_shape_status parse_outline(byte_cursor bytes, vertex_form form, rbx_shape *shape) {
  size_t first = shape->outline->count;
  bool is_multiple = shape->type > RBX_TYPE_MULTIPOINT;
  int type = is_multiple ? shape->type - RBX_TYPE_MULTIPOINT + RBX_TYPE_POINT : shape->type;
  for (uint32_t members = is_multiple ? take_uint32(&bytes) : 1; members > 0 && !bytes.overrun;
       members--) {
    rbx_shape member = *shape;
    if (is_multiple && (!take_header(&bytes, &member, &form) || member.type != type)) {
      return RBX_DAMAGED_SHAPE;
    }
    take_parts(&bytes, form, first, &member);
  }
  if (bytes.overrun || bytes.left > 0) {
    return RBX_DAMAGED_SHAPE;
  }
  return shape->outline->count > first ? RBX_OTHER_SHAPE : RBX_EMPTY_SHAPE;
}

/* What follows the type. */
static inline rbx_shape_status parse_body(byte_cursor bytes, vertex_form form, rbx_shape *shape) {
  if (shape->type == RBX_TYPE_MULTIPOINT) {
    uint32_t count = take_uint32(&bytes);
    if (count != 1 && !bytes.overrun && count <= bytes.left) {
      return count == 0 ? RBX_EMPTY_SHAPE : RBX_OTHER_SHAPE;
    }
    if (count != 1 || !take_header(&bytes, shape, &form) || shape->type != RBX_TYPE_POINT) {
      return RBX_DAMAGED_SHAPE;
    }
  }
  if (shape->type == RBX_TYPE_POINT) {
    return take_position(&bytes, (size_t)form.has_z + form.has_m, shape);
  }
  return rbx_wants_outline(shape) ? parse_outline(bytes, form, shape) : RBX_OTHER_SHAPE;
}

static inline rbx_shape_status parse_wkb(byte_cursor bytes, rbx_shape *shape) {
  vertex_form form;
  return take_header(&bytes, shape, &form) ? parse_body(bytes, form, shape) : RBX_NO_SHAPE;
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

static rbx_shape_status parse_spatialite(byte_cursor bytes, rbx_shape *shape) {
  enum { BLOB_END = 0xfe, ENVELOPE_END = 0x7c, TINY_FLAG = 0x80 };
  if (bytes.left < 3 || peek_byte(&bytes, 0) != 0 || (peek_byte(&bytes, 1) & ~TINY_FLAG) > 1 ||
      peek_byte(&bytes, bytes.left - 1) != BLOB_END) {
    return RBX_NO_SHAPE;
  }
  bytes.left--;
  bytes.is_spatialite = true;
  int order = take_bytes(&bytes, 2)[1];
  bytes.little_endian = order & 1;
  shape->srid = take_file_srid(&bytes);
  if (!(order & TINY_FLAG)) {
    vertex_form form;
    take_bytes(&bytes, 4 * sizeof(double));
    return take_byte(&bytes) == ENVELOPE_END && take_type(&bytes, shape, &form)
               ? parse_body(bytes, form, shape)
               : RBX_NO_SHAPE;
  }
  size_t kind = take_byte(&bytes); /* 1 to 4: XY, XYZ, XYM, XYZM */
  shape->type = RBX_TYPE_POINT;
  return kind >= 1 && kind <= 4 ? take_position(&bytes, kind / 2, shape) : RBX_NO_SHAPE;
}

static inline rbx_shape_status parse_any_binary(byte_cursor bytes, rbx_shape *shape) {
  if (bytes.left >= 2 && peek_byte(&bytes, 0) == 'G' && peek_byte(&bytes, 1) == 'P') {
    return parse_geopackage(bytes, shape);
  }
  /* Big-endian WKB starts as SpatiaLite does, but no whole shape of one is as long as one of the
   * other. */
  rbx_shape other = *shape;
  rbx_outline before = shape->outline ? *shape->outline : (rbx_outline){.count = 0};
  rbx_shape_status as_wkb = parse_wkb(bytes, shape);
  if (as_wkb == RBX_POINT_SHAPE || (as_wkb == RBX_OTHER_SHAPE && rbx_wants_outline(shape))) {
    return as_wkb;
  }
  if (shape->outline) {
    *shape->outline = before;
  }
  rbx_shape_status as_spatialite = parse_spatialite(bytes, &other);
  /* WKB that was only named has shown five bytes, and SpatiaLite all its marks. */
  if (as_spatialite == RBX_NO_SHAPE || (as_spatialite < as_wkb && as_wkb != RBX_OTHER_SHAPE)) {
    return as_wkb;
  }
  *shape = other;
  return as_spatialite;
}

rbx_shape_status rbx_parse_binary_shape(rbx_span bytes, rbx_outline *outline, rbx_shape *shape) {
  *shape = (rbx_shape){.srid = RBX_NO_SRID, .outline = outline};
  return parse_any_binary((byte_cursor){.at = (const uint8_t *)bytes.at, .left = rbx_size(bytes)},
                          shape);
}

/* As PostGIS exports a geometry; it puts \x before a bytea. */
rbx_shape_status rbx_parse_hex(rbx_span text, rbx_shape *shape) {
  enum { SHORTEST = 9 };
  uint8_t decoded[LARGEST_FIELD];
  rbx_take(&text, "\\x");
  byte_cursor bytes = {.at = (const uint8_t *)text.at, .decoded = decoded};
  for (; rbx_size(text) >= 2 && hex_digit(text.at[0]) >= 0 && hex_digit(text.at[1]) >= 0;
       text.at += 2) {
    bytes.left++;
  }
  rbx_skip_spaces(&text);
  return bytes.left >= SHORTEST && rbx_at_end(text) ? parse_any_binary(bytes, shape) : RBX_NO_SHAPE;
}
