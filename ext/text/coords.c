#include "coords.h"

#include <math.h>

static bool take_punctuation(rbx_span *text, const char *mark) {
  rbx_skip_spaces(text);
  bool found = rbx_take(text, mark);
  rbx_skip_spaces(text);
  return found;
}

static bool take_coords(rbx_span *text, int dims, double *coords) {
  for (int axis = 0; axis < dims; axis++) {
    if (!take_punctuation(text, axis == 0 ? "[" : ",")) {
      return false;
    }
    int sign = rbx_take_sign(text);
    if (!rbx_take_magnitude(text, false, &coords[axis])) {
      return false;
    }
    coords[axis] = copysign(coords[axis], sign);
  }
  return take_punctuation(text, "]");
}

bool rbx_parse_coords(rbx_span text, int dims, double *coords) {
  return take_coords(&text, dims, coords) && rbx_at_end(text);
}

bool rbx_parse_line(rbx_span text, int dims, double *coords) {
  return take_punctuation(&text, "[") && take_coords(&text, dims, coords) &&
         take_punctuation(&text, ",") && take_coords(&text, dims, coords + dims) &&
         take_punctuation(&text, "]") && rbx_at_end(text);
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
