#include "problem/request.h"

#include "plan/check.h"
#include "travel/roads.h"

bool rb_request_begin(rb_job *job, rb_question question, const redblue_problem *given,
                      const redblue_options *options, const redblue_extras *extras,
                      rb_request *request) {
  *request = (rb_request){.job = job,
                          .question = question,
                          .given = given,
                          .options = options ? *options : (redblue_options){.effort = 1},
                          .extras = REDBLUE_EXTRAS_INIT};
  if (rb_read_sized(job, "extras", extras, RB_END_OF(redblue_extras, network), &request->extras)) {
    request->extras.network = rb_read_network(job, request->extras.network, &request->network);
  }
  return rb_ok(job);
}

bool rb_alpha_matters(const rb_request *request) {
  const redblue_problem *problem = request->given;
  bool matters = problem->p > 0 && problem->q > 0;
  const redblue_centers *fixed = request->options.fixed;
  for (size_t c = 0; fixed && c < fixed->places.count && rb_spend(request->job, 1); c++) {
    int new_rivals = fixed->colors[c] == REDBLUE_RED ? problem->q : problem->p;
    if (new_rivals > 0) {
      matters = true;
    }
  }
  return matters && problem->alpha > 0;
}

/* Checks the sites or the fixed centers, which may be NULL, of a request with a network. */
static void check_set_on_network(rb_request *request, const char *name, const redblue_points *set,
                                 const uint32_t *nodes) {
  rb_job *job = request->job;
  if (!set || !rb_ok(job) ||
      !rb_check_nodes(job, request->extras.network, name, nodes, set->count)) {
    return;
  }
  if (rb_if_located(set)) {
    rb_check_points(job, name, set, request->located, &request->largest);
  } else if (set->count > 0 && rb_alpha_matters(request)) {
    rb_fail(job, REDBLUE_INVALID, "%s needs coordinates, since alpha is a straight distance", name);
  }
}

/* On a network, only sites and fixed centers have coordinates, and they need not. */
static bool check_on_network(rb_request *request) {
  rb_job *job = request->job;
  const redblue_network *network = request->extras.network;
  const redblue_options *options = &request->options;
  redblue_problem counts = *request->given;
  counts.points.count = 0; /* the points need no coordinates, so only p, q and alpha are checked */
  if (!rb_check_problem(job, &counts, options->fixed != NULL, &request->largest)) {
    return false;
  }
  if (!options->sites && counts.p + counts.q > 0) {
    return rb_fail(job, REDBLUE_INVALID, "travel by road or by a table of costs needs sites");
  }
  const redblue_points *fixed = options->fixed ? &options->fixed->places : NULL;
  request->located = rb_if_located(options->sites) ? options->sites : rb_if_located(fixed);
  check_set_on_network(request, "sites", options->sites, network->site_nodes);
  check_set_on_network(request, "fixed", fixed, network->center_nodes);
  return rb_check_nodes(job, network, "points", network->point_nodes, request->given->points.count);
}

static bool check_without_network(rb_request *request) {
  const redblue_options *options = &request->options;
  bool with_fixed = options->fixed != NULL;
  return rb_check_problem(request->job, request->given, with_fixed, &request->largest) &&
         rb_check_places(request->job, request->given, options, &request->largest);
}

static bool check_both_colors(const rb_request *request) {
  if (request->question != RB_LEAST_RADIUS || request->extras.leave_out > 0) {
    return rb_fail(
        request->job, REDBLUE_INVALID,
        "both_colors serves every point, and so goes only with the least radius and no leave_out");
  }
  const redblue_centers *fixed = request->options.fixed;
  bool has_center[] = {request->given->p > 0, request->given->q > 0};
  for (size_t c = 0; fixed && c < fixed->places.count && rb_spend(request->job, 1); c++) {
    has_center[fixed->colors[c]] = true;
  }
  return (has_center[0] && has_center[1]) ||
         rb_fail(request->job, REDBLUE_INVALID,
                 "both_colors needs a center of each color, but %s is 0 and no fixed center is %s",
                 has_center[0] ? "q" : "p", has_center[0] ? "blue" : "red");
}

bool rb_is_plain(const rb_request *request) {
  const redblue_extras *extras = &request->extras;
  return request->question == RB_LEAST_RADIUS && !request->options.sites &&
         !request->options.fixed && !request->options.strict && !extras->weights &&
         extras->leave_out == 0 && !extras->network && !extras->both_colors;
}

static bool check_paper_takes(const rb_request *request) {
  return rb_is_plain(request) ||
         rb_fail(request->job, REDBLUE_INVALID,
                 "method 'paper' does not take strict, sites, fixed, weights, leave_out, "
                 "both_colors or a network");
}

bool rb_check_request(rb_request *request) {
  const redblue_options *options = &request->options;
  rb_job *job = request->job;
  const redblue_problem *problem = request->given;
  if (!(request->extras.leave_out >= 0 && request->extras.leave_out < 1)) {
    return rb_fail(job, REDBLUE_INVALID,
                   "leave_out must be a share, from 0 up to but not including 1");
  }
  if (problem->method == REDBLUE_PAPER && !check_paper_takes(request)) {
    return false;
  }
  request->located = &problem->points;
  if (!rb_check_options(job, options)) {
    return false;
  }
  if (request->extras.network) {
    if (!check_on_network(request)) {
      return false;
    }
  } else if (!check_without_network(request)) {
    return false;
  }
  if (request->extras.both_colors && !check_both_colors(request)) {
    return false;
  }
  if (problem->points.count == 0) {
    return false;
  }
  /* A cover that may place centers but has no site for them simply serves nobody. */
  bool may_have_no_sites = request->question == RB_COVER && problem->p + problem->q > 0;
  return may_have_no_sites || rb_check_supply(job, problem, options);
}
