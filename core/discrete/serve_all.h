/* The least radius among sites that serves every point. */
#ifndef RB_SERVE_ALL_H
#define RB_SERVE_ALL_H

#include "discrete/request.h"

/* Writes the picks, and returns a proven bound on the cost of any plan. */
double rb_serve_all(const rb_request *request, const rb_siting *siting, rb_picks *picks);

#endif
