/* From the arguments of a public call to a siting. */
#ifndef RB_REQUEST_H
#define RB_REQUEST_H

#include "discrete/siting.h"

/* The search for centers placed anywhere that serves every point, which is redblue_approx. */
typedef redblue_status rb_planner(redblue_context *context, const redblue_problem *problem,
                                  const redblue_options *options, redblue_plan *plan);

typedef struct rb_request {
  rb_job *job;
  const redblue_problem *problem;
  const redblue_options *options;
  rb_planner *plan_anywhere;
  bool is_cover; /* colors may go unused, and only the centers that are needed are returned */

  /* Set by rb_request_begin. */
  redblue_extras extras;
  redblue_coverage *coverage; /* the caller's, or else... */
  redblue_coverage unwanted;  /* ...this */

  /* Set by rb_index_request. */
  rb_siting *whole;    /* all the points, some perhaps of weight 0, and the usable sites */
  int weight_exponent; /* its weights are the caller's times 2 to this power, rounded */
  double weight_error; /* the most that this rounding changes any sum, in those units */
} rb_request;

/* Puts defaults in the place of what is NULL, the options included, and clears the coverage. */
bool rb_request_begin(rb_request *request, const redblue_extras *extras,
                      redblue_coverage *coverage);

/* Checks the arguments and indexes them. False if the job has failed or there are no points. */
bool rb_index_request(rb_request *request);

/* The problem of the points that have weight and are wanted. NULL wants them all. Their ids
 * are still the caller's rows. */
rb_siting *rb_some_points(const rb_siting *siting, const bool *is_wanted);

/* A slack that has room for no point becomes 0. */
void rb_set_slack(rb_siting *siting, double slack);

/* The cost of each point from the nearest usable site or fixed center. */
const double *rb_costs_with_all_sites(const rb_siting *siting);

/* The color that a pick has in the plan. */
redblue_color rb_color_in_plan(const rb_request *request, const rb_picks *picks, size_t index);

#endif
