#include "coords.h"

static bool take_coords(rbx_span *text, int dims, double *coords) {
  for (int axis = 0; axis < dims; axis++) {
    if (!rbx_take_mark(text, axis == 0 ? "[" : ",") || !rbx_take_number(text, &coords[axis])) {
      return false;
    }
  }
  return rbx_take_mark(text, "]");
}

bool rbx_parse_coords(rbx_span text, int dims, double *coords) {
  return take_coords(&text, dims, coords) && rbx_at_end(text);
}

bool rbx_parse_line(rbx_span text, int dims, double *coords) {
  return rbx_take_mark(&text, "[") && take_coords(&text, dims, coords) &&
         rbx_take_mark(&text, ",") && take_coords(&text, dims, coords + dims) &&
         rbx_take_mark(&text, "]") && rbx_at_end(text);
}

size_t rbx_format_coords(const double *coords, int dims, char *text) {
  size_t size = 0;
  for (int axis = 0; axis < dims; axis++) {
    text[size++] = axis == 0 ? '[' : ',';
    size += rbx_format_number(coords[axis], text + size);
  }
  text[size++] = ']';
  return size;
}
