/* redblue_approx on sites, with weights or with a share left out. */
#ifndef RB_LEAST_RADIUS_H
#define RB_LEAST_RADIUS_H

#include "discrete/request.h"

void rb_plan_least_radius(const rb_request *request, redblue_plan *plan);

#endif
