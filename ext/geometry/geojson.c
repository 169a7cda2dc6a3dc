/* GeoJSON (RFC 7946), with the `crs` member of its 2008 form. It is not left to SQLite's JSON,
 * which does not keep every bit of a double. Members that do not matter are skipped unchecked. */
#include "../text/number.h"
#include "shape.h"

/* Steps over a string and gives its inside, with any escapes as they stand. */
static bool take_json_string(rbx_span *text, rbx_span *inside) {
  if (!rbx_take(text, "\"")) {
    return false;
  }
  inside->at = text->at;
  while (!rbx_at_end(*text) && *text->at != '"') {
    text->at += *text->at == '\\' && rbx_size(*text) > 1 ? 2 : 1;
  }
  inside->end = text->at;
  return rbx_take(text, "\"");
}

/* Steps to the comma or bracket that ends a value. Depth is a count, so it takes no stack. */
static bool skip_json_value(rbx_span *text) {
  for (size_t depth = 0; !rbx_at_end(*text);) {
    char next = *text->at;
    bool closes = next == '}' || next == ']';
    rbx_span ignored;
    if (depth == 0 && (closes || next == ',')) {
      return true;
    }
    if (next == '"') {
      take_json_string(text, &ignored);
    } else {
      depth += next == '{' || next == '[';
      depth -= closes;
      text->at++;
    }
  }
  return false;
}

/* The value of a member. False unless the whole text is an object with exactly one of that name. */
static bool find_member(rbx_span text, const char *name, rbx_span *value) {
  int found = 0;
  for (const char *mark = "{"; rbx_take_mark(&text, mark); mark = ",") {
    rbx_span key;
    if (!take_json_string(&text, &key) || !rbx_take_mark(&text, ":")) {
      return false;
    }
    const char *start = text.at;
    if (!skip_json_value(&text)) {
      return false;
    }
    if (rbx_spells(key, name)) {
      *value = (rbx_span){start, text.at};
      found++;
    }
  }
  return found == 1 && rbx_take_mark(&text, "}") && rbx_at_end(text);
}

static bool find_string_member(rbx_span object, const char *name, rbx_span *inside) {
  rbx_span value;
  return find_member(object, name, &value) && take_json_string(&value, inside);
}

/* Names end in their code: "EPSG:3857", "urn:ogc:def:crs:EPSG::27700", "...:OGC:1.3:CRS84". */
static void read_crs(rbx_span object, int32_t *srid) {
  enum { LONGEST_CODE = 9 };
  rbx_span crs;
  rbx_span properties;
  rbx_span name;
  if (!find_member(object, "crs", &crs) || rbx_take(&crs, "null")) {
    return;
  }
  *srid = RBX_NO_SRID;
  if (find_member(crs, "properties", &properties) &&
      find_string_member(properties, "name", &name)) {
    rbx_span code = {name.end, name.end};
    while (code.at > name.at && code.at[-1] != ':' && code.at[-1] != '/') {
      code.at--;
    }
    int32_t number = 0;
    for (int digits = 0; digits < LONGEST_CODE && rbx_at_digit(code); digits++) {
      number = number * 10 + (*code.at++ - '0');
    }
    if (number > 0 && rbx_at_end(code)) {
      *srid = number;
    } else if (rbx_spells(code, "crs84")) {
      *srid = RBX_WGS84_SRID;
    }
  }
}

static bool take_json_position(rbx_span *text, rbx_shape *shape) {
  bool sound = rbx_take_mark(text, "[") && rbx_take_number(text, &shape->x) &&
               rbx_take_mark(text, ",") && rbx_take_number(text, &shape->y);
  for (double ignored = 0; sound && rbx_take_mark(text, ",");) {
    sound = rbx_take_number(text, &ignored) || rbx_take(text, "null");
  }
  return sound && rbx_take_mark(text, "]");
}

static rbx_shape_status parse_json_point(rbx_span text, rbx_shape *shape) {
  bool multiple = shape->type == RBX_TYPE_MULTIPOINT;
  rbx_span inside = text;
  if (!rbx_take_mark(&inside, "[")) {
    return RBX_DAMAGED_SHAPE;
  }
  if (rbx_take_mark(&inside, "]")) {
    return RBX_EMPTY_SHAPE;
  }
  text = multiple ? inside : text;
  if (!take_json_position(&text, shape)) {
    return RBX_DAMAGED_SHAPE;
  }
  if (multiple && rbx_take_mark(&text, ",")) {
    return RBX_OTHER_SHAPE;
  }
  return (!multiple || rbx_take_mark(&text, "]")) && rbx_at_end(text) ? RBX_POINT_SHAPE
                                                                      : RBX_DAMAGED_SHAPE;
}

static rbx_shape_status parse_json_geometry(rbx_span object, rbx_span type, rbx_shape *shape) {
  static const rbx_notation notation = {"[", "]", take_json_position};
  rbx_span coordinates;
  read_crs(object, &shape->srid);
  for (shape->type = 1; shape->type <= RBX_LAST_TYPE; shape->type++) {
    if (!rbx_spells(type, rbx_shape_name(shape->type))) {
      continue;
    }
    if (!rbx_may_be_point(shape->type) && !rbx_wants_outline(shape)) {
      return RBX_OTHER_SHAPE;
    }
    if (!find_member(object, "coordinates", &coordinates)) {
      return RBX_DAMAGED_SHAPE;
    }
    return rbx_wants_outline(shape) ? rbx_parse_lists(coordinates, &notation, shape)
                                    : parse_json_point(coordinates, shape);
  }
  return RBX_NO_SHAPE;
}

rbx_shape_status rbx_parse_geojson(rbx_span text, rbx_shape *shape) {
  rbx_span type;
  rbx_span geometry;
  *shape = (rbx_shape){.srid = RBX_WGS84_SRID, .outline = shape->outline};
  if (!find_string_member(text, "type", &type)) {
    return RBX_NO_SHAPE;
  }
  if (rbx_spells(type, "featurecollection")) {
    shape->type = RBX_FEATURE_COLLECTION;
    return RBX_OTHER_SHAPE;
  }
  if (!rbx_spells(type, "feature")) {
    return parse_json_geometry(text, type, shape);
  }
  read_crs(text, &shape->srid);
  if (!find_member(text, "geometry", &geometry)) {
    return RBX_DAMAGED_SHAPE;
  }
  if (!find_string_member(geometry, "type", &type)) {
    return rbx_take(&geometry, "null") ? RBX_EMPTY_SHAPE : RBX_DAMAGED_SHAPE;
  }
  return parse_json_geometry(geometry, type, shape);
}
