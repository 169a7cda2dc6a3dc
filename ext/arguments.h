/* The arguments of a call as C values. One of the wrong form fails the call, naming the argument;
 * the getter then returns the default. */
#ifndef RBX_ARGUMENTS_H
#define RBX_ARGUMENTS_H

#include "call.h"

/* Fails with "<argument> is <its value>, not <expected>". Returns false. */
bool rbx_reject(rbx_call *call, rbx_argument argument, const char *expected);

/* A whole number from 0 to `most`. */
int rbx_whole_argument(rbx_call *call, rbx_argument argument, int most, int fallback);

/* A finite number, 0 or more. */
double rbx_distance_argument(rbx_call *call, rbx_argument argument);

/* A share from 0, the default, up to but not including 1. */
double rbx_leave_out_argument(rbx_call *call);

/* Whether travel is by `road_graph` or `cost_table`, and not in straight lines. */
static inline bool rbx_has_network(const rbx_call *call) {
  return rbx_given(call, RBX_ROAD_GRAPH) || rbx_given(call, RBX_COST_TABLE);
}

/* Whether max_load is the name of a column, and not a number. */
static inline bool rbx_names_load(const rbx_call *call) {
  double number = 0;
  rbx_value load = call->arguments[RBX_MAX_LOAD];
  return load.type == RBX_TEXT && !rbx_is_blank(load) && !rbx_as_amount(load, &number);
}

/* -1 unless it is a number. */
double rbx_load_argument(rbx_call *call);

redblue_method rbx_method_argument(rbx_call *call);

typedef struct rbx_unit {
  const char *name;
  double meters;
} rbx_unit;

rbx_unit rbx_unit_argument(rbx_call *call);

/* 'm', 'km' or 'mi' for a unit of so many meters, or else NULL. */
const char *rbx_name_of_unit(double meters);

/* The two points of `line`, one after the other, in scratch memory. NULL if it is not given. */
const double *rbx_line_argument(rbx_call *call, const redblue_points *points);

#endif
