/* From picks to the plan that a public call returns. */
#ifndef RB_REPORT_H
#define RB_REPORT_H

#include "discrete/request.h"

/* Writes the plan's centers: on the sites of the picks or, if `coords` is given, at those. Unless
 * the call is a cover, the centers that are left over stand idle on the first of their color. */
bool rb_place_centers(const rb_request *request, const rb_picks *picks, const double *coords,
                      redblue_plan *plan);

/* Measures a plan from its centers, over the points within a cost. A negative cost stands for the
 * least that serves all but the slack. Returns that cost. */
double rb_measure_centers(const rb_request *request, double limit, redblue_plan *plan);

#endif
