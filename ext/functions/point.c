#include "point.h"

#include "../value.h"

#include <math.h>
#include <string.h>

static void put_little_endian(char *at, uint64_t bits, int size) {
  for (int i = 0; i < size; i++) {
    at[i] = (char)(uint8_t)(bits >> 8 * i);
  }
}

void rbx_return_point(sqlite3_context *context, sqlite3_value **arguments) {
  enum { SRS_ID = 2, ARGUMENTS };
  static const char *const names[ARGUMENTS] = {"x", "y", "srs_id"};
  rbx_value values[ARGUMENTS];
  for (int i = 0; i < ARGUMENTS; i++) {
    if (!rbx_view(arguments[i], &values[i])) {
      sqlite3_result_error_nomem(context);
      return;
    }
    if (values[i].type == RBX_NULL) {
      return;
    }
  }
  /* "GP", version 0, flags for little-endian and no envelope, the srs_id, and a WKB point. */
  enum { SRS_ID_AT = 4, X_AT = 13, SIZE = 29 };
  char blob[SIZE] = "GP\0\1....\1\1\0\0\0";
  for (int i = 0; i < ARGUMENTS; i++) {
    double number = 0;
    if (!rbx_as_number(values[i], &number) || !isfinite(number) ||
        (i == SRS_ID && (number != floor(number) || fabs(number) > INT32_MAX))) {
      char message[160];
      rbx_shown shown = rbx_show(values[i]);
      sqlite3_snprintf(sizeof message, message, "redblue_point: %s is %s, not a %s", names[i],
                       shown.text, i == SRS_ID ? "whole number of 32 bits" : "finite number");
      sqlite3_result_error(context, message, -1);
      return;
    }
    if (i == SRS_ID) {
      put_little_endian(blob + SRS_ID_AT, (uint32_t)(int32_t)number, 4);
    } else {
      uint64_t bits = 0;
      memcpy(&bits, &number, sizeof bits);
      put_little_endian(blob + X_AT + (size_t)i * sizeof bits, bits, sizeof bits);
    }
  }
  rbx_return(context, (rbx_value){.type = RBX_BLOB, .size = SIZE, .bytes = blob});
}
