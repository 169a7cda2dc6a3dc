#include "point.h"

#include "../geometry/gpkg.h"
#include "../geometry/shape.h"
#include "../value.h"

#include <math.h>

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
  double numbers[ARGUMENTS];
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
    numbers[i] = number;
  }
  char blob[RBX_GPKG_HEAD + 2 * sizeof(double)];
  char *at = rbx_put_gpkg_head(blob, (int32_t)numbers[SRS_ID], RBX_TYPE_POINT);
  rbx_put_double(rbx_put_double(at, numbers[0]), numbers[1]);
  rbx_return(context, (rbx_value){.type = RBX_BLOB, .size = sizeof blob, .bytes = blob});
}
