/* The nested lists in which both WKT and GeoJSON write lines and polygons. */
#include "shape.h"

/* A list of positions has a depth of 1. */
static bool take_list(rbx_span *text, const rbx_notation *notation, int depth, size_t whole,
                      rbx_shape *shape) {
  size_t first = shape->outline->count;
  if (rbx_take_mark(text, "empty")) {
    return true;
  }
  bool sound = rbx_take_mark(text, notation->open);
  if (!sound || rbx_take_mark(text, notation->close)) {
    return sound;
  }
  do {
    sound = depth > 1 ? take_list(text, notation, depth - 1, first, shape)
                      : notation->take_position(text, shape);
    if (depth == 1) {
      rbx_add_vertex(shape);
    }
  } while (sound && rbx_take_mark(text, ","));
  if (depth == 1) {
    rbx_end_part(shape->outline, first, whole);
  }
  return sound && rbx_take_mark(text, notation->close);
}

rbx_shape_status rbx_parse_lists(rbx_span text, const rbx_notation *notation, rbx_shape *shape) {
  size_t first = shape->outline->count;
  int depth = 1 + rbx_is_area(shape->type) + (shape->type > RBX_TYPE_MULTIPOINT);
  if (!take_list(&text, notation, depth, first, shape) || !rbx_at_end(text)) {
    return RBX_DAMAGED_SHAPE;
  }
  return shape->outline->count > first ? RBX_OTHER_SHAPE : RBX_EMPTY_SHAPE;
}
