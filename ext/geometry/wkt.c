/* Geometries as text: WKT, and the SRID that may stand before it, GeoJSON or hexadecimal. */
#include "../text/number.h"
#include "shape.h"

#include <math.h>

/* Two to four numbers with spaces between them. GDAL spells a missing Z or M as nan. */
static bool take_wkt_position(rbx_span *text, rbx_shape *shape) {
  double values[4] = {0};
  int count = 0;
  for (bool spaced = true; spaced && count < 4; count++) {
    if (!rbx_take_number(text, &values[count]) && !(count >= 2 && rbx_take(text, "nan"))) {
      break;
    }
    const char *end = text->at;
    rbx_skip_spaces(text);
    spaced = text->at != end;
  }
  shape->x = values[0];
  shape->y = values[1];
  return count >= 2;
}

/* After the opening bracket. The members of a multipoint may have brackets of their own. */
static rbx_shape_status parse_wkt_point(rbx_span text, rbx_shape *shape) {
  bool multiple = shape->type == RBX_TYPE_MULTIPOINT;
  bool bracketed = multiple && rbx_take_mark(&text, "(");
  if (!take_wkt_position(&text, shape) || (bracketed && !rbx_take_mark(&text, ")"))) {
    return RBX_DAMAGED_SHAPE;
  }
  if (multiple && rbx_take_mark(&text, ",")) {
    return RBX_OTHER_SHAPE;
  }
  return rbx_take_mark(&text, ")") && rbx_at_end(text) ? RBX_POINT_SHAPE : RBX_DAMAGED_SHAPE;
}

static rbx_shape_status parse_wkt(rbx_span text, rbx_shape *shape) {
  static const char *const further_axes[] = {"zm", "z", "m", NULL};
  static const rbx_notation notation = {"(", ")", take_wkt_position};
  for (shape->type = 1; shape->type <= RBX_LAST_TYPE; shape->type++) {
    rbx_span rest = text;
    if (!rbx_take_mark(&rest, rbx_shape_name(shape->type))) {
      continue;
    }
    rbx_take_any(&rest, further_axes);
    rbx_span lists = rest;
    if (rbx_take_mark(&rest, "(")) {
      return rbx_may_be_point(shape->type) ? parse_wkt_point(rest, shape)
             : rbx_wants_outline(shape)    ? rbx_parse_lists(lists, &notation, shape)
                                           : RBX_OTHER_SHAPE;
    }
    if (rbx_take_mark(&rest, "empty") && rbx_at_end(rest)) {
      return rbx_may_be_point(shape->type) || rbx_wants_outline(shape) ? RBX_EMPTY_SHAPE
                                                                       : RBX_OTHER_SHAPE;
    }
  }
  return RBX_NO_SHAPE;
}

/* Steps over "SRID=n;". */
static bool take_srid(rbx_span *text, int32_t *srid) {
  rbx_span rest = *text;
  double number = 0;
  if (!rbx_take_mark(&rest, "srid") || !rbx_take_mark(&rest, "=") ||
      !rbx_take_number(&rest, &number) || !rbx_take_mark(&rest, ";") || fabs(number) > INT32_MAX ||
      number != floor(number)) {
    return false;
  }
  *text = rest;
  *srid = (int32_t)number;
  return true;
}

rbx_shape_status rbx_parse_text_shape(rbx_span text, rbx_outline *outline, rbx_shape *shape) {
  int32_t srid = RBX_NO_SRID;
  int32_t overruled = 0;
  rbx_skip_spaces(&text);
  if (take_srid(&text, &srid)) {
    take_srid(&text, &overruled);
  }
  *shape = (rbx_shape){.srid = RBX_NO_SRID, .outline = outline};
  rbx_shape_status status = rbx_parse_hex(text, shape);
  if (status == RBX_NO_SHAPE) {
    bool object = !rbx_at_end(text) && *text.at == '{';
    status = object ? rbx_parse_geojson(text, shape) : parse_wkt(text, shape);
  }
  if (srid == RBX_NO_SRID) {
    return status;
  }
  shape->srid = srid;
  return status == RBX_NO_SHAPE ? RBX_DAMAGED_SHAPE : status;
}
