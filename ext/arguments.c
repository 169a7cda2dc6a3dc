#include "arguments.h"

#include "text/coords.h"

#include <math.h>

bool rbx_reject(rbx_call *call, rbx_argument argument, const char *expected) {
  rbx_shown value = rbx_show(call->arguments[argument]);
  return rbx_fail(call, "%s is %s, not %s", rbx_argument_name(argument), value.text, expected);
}

int rbx_whole_argument(rbx_call *call, rbx_argument argument, int most, int fallback) {
  double number = fallback;
  if (rbx_given(call, argument) && !(rbx_as_number(call->arguments[argument], &number) &&
                                     number >= 0 && number <= most && number == floor(number))) {
    char expected[48];
    sqlite3_snprintf(sizeof expected, expected, "a whole number from 0 to %d", most);
    rbx_reject(call, argument, most == 1 ? "0 or 1" : expected);
    return fallback;
  }
  return (int)number;
}

double rbx_distance_argument(rbx_call *call, rbx_argument argument) {
  double number = 0;
  if (!rbx_as_number(call->arguments[argument], &number) || number < 0 || !isfinite(number)) {
    bool words = call->arguments[argument].type == RBX_TEXT;
    rbx_reject(call, argument,
               words ? "a finite number, 0 or more: give the number alone, and any unit apart, as "
                       "in WHERE unit = 'km'"
                     : "a finite number, 0 or more");
    return 0;
  }
  return number;
}

double rbx_leave_out_argument(rbx_call *call) {
  double share = 0;
  if (rbx_given(call, RBX_LEAVE_OUT) &&
      !(rbx_as_number(call->arguments[RBX_LEAVE_OUT], &share) && share >= 0 && share < 1)) {
    rbx_reject(call, RBX_LEAVE_OUT,
               "a share from 0 up to but not including 1: for 5%, write 0.05; for a count of "
               "points, divide it by their number");
    return 0;
  }
  return share;
}

double rbx_load_argument(rbx_call *call) {
  double load = -1;
  if (rbx_given(call, RBX_MAX_LOAD) && !rbx_names_load(call) &&
      !(rbx_as_amount(call->arguments[RBX_MAX_LOAD], &load) && load >= 0)) {
    rbx_reject(call, RBX_MAX_LOAD,
               "a number, 0 or more, or in quotes the name of a column of sites and fixed: for no "
               "limit, leave it out");
  }
  return load;
}

redblue_method rbx_method_argument(rbx_call *call) {
  if (rbx_is_word(call->arguments[RBX_METHOD], "paper")) {
    return REDBLUE_PAPER;
  }
  if (rbx_given(call, RBX_METHOD) && !rbx_is_word(call->arguments[RBX_METHOD], "fast")) {
    rbx_reject(call, RBX_METHOD, "'fast' or 'paper'");
  }
  return REDBLUE_FAST;
}

static const rbx_unit length_units[] = {{"m", 1}, {"km", 1000}, {"mi", 1609.344}};

const char *rbx_name_of_unit(double meters) {
  for (int i = 0; i < RBX_COUNT(length_units); i++) {
    if (length_units[i].meters == meters) {
      return length_units[i].name;
    }
  }
  return NULL;
}

rbx_unit rbx_unit_argument(rbx_call *call) {
  for (int i = 0; i < RBX_COUNT(length_units); i++) {
    if (rbx_is_word(call->arguments[RBX_UNIT], length_units[i].name)) {
      return length_units[i];
    }
  }
  if (rbx_given(call, RBX_UNIT)) {
    rbx_reject(call, RBX_UNIT, "'m', 'km' or 'mi'");
  }
  return length_units[0];
}

const double *rbx_line_argument(rbx_call *call, const redblue_points *points) {
  rbx_value text = call->arguments[RBX_LINE];
  double *line =
      rbx_given(call, RBX_LINE) ? rbx_scratch(call, (size_t)points->dims, 2 * sizeof *line) : NULL;
  if (line && !(text.type == RBX_TEXT && rbx_parse_line(rbx_bytes_of(text), points->dims, line))) {
    char planar[96];
    sqlite3_snprintf(sizeof planar, planar, "a JSON array of two points with %d coordinate%s each",
                     points->dims, points->dims == 1 ? "" : "s");
    rbx_reject(call, RBX_LINE,
               points->globe_radius > 0 ? "JSON of the form [[lon, lat], [lon, lat]]" : planar);
    return NULL;
  }
  return line;
}
