#include "question.h"

#include "../arguments.h"
#include "../reader/network.h"
#include "../reader/roads.h"

#include <math.h>

redblue_problem rbx_read_problem(rbx_call *call) {
  redblue_problem problem = {.p = rbx_whole_argument(call, RBX_P, REDBLUE_MAX_CENTERS, 0)};
  problem.q = rbx_whole_argument(call, RBX_Q, REDBLUE_MAX_CENTERS, 0);
  problem.alpha = rbx_distance_argument(call, RBX_ALPHA);
  problem.method = rbx_method_argument(call);
  int total = problem.p + problem.q;
  if (total > REDBLUE_MAX_CENTERS || (total == 0 && !rbx_given(call, RBX_FIXED))) {
    rbx_fail(call, "p + q is %d, not from 1 to %d", total, REDBLUE_MAX_CENTERS);
  }
  return problem;
}

/* Fixed centers with no color join the one color that is placed, so that alpha binds none. With
 * both_colors they are the other, which the new ones back up. */
static void color_fixed(rbx_call *call, const rbx_question *question) {
  const redblue_problem *problem = &question->problem;
  const rbx_places *fixed = &question->fixed;
  if (!fixed->colorless || fixed->points.count == 0) {
    return;
  }
  if (problem->p > 0 && problem->q > 0) {
    rbx_fail(call, "fixed has no color column, which it needs when both colors are placed: "
                   "select 'red' AS color or 'blue' AS color");
  }
  for (size_t i = 0; (question->extras.both_colors ? problem->p : problem->q) > 0 &&
                     i < fixed->points.count && rbx_continue(call, i);
       i++) {
    fixed->colors[i] = REDBLUE_BLUE;
  }
}

/* Whether a new center has one of the other color to keep alpha from. */
static bool alpha_has_a_pair(rbx_call *call, const rbx_question *question) {
  const redblue_problem *problem = &question->problem;
  bool found = problem->p > 0 && problem->q > 0;
  for (size_t i = 0; !found && i < question->fixed.points.count && rbx_continue(call, i); i++) {
    found = (question->fixed.colors[i] == REDBLUE_RED ? problem->q : problem->p) > 0;
  }
  return found && problem->alpha > 0;
}

/* The core takes coordinates for all of a set or for none. */
static redblue_points positions_for_core(rbx_call *call, const rbx_question *question,
                                         const rbx_places *places) {
  if (places->unplaced == 0) {
    return places->points;
  }
  if (alpha_has_a_pair(call, question)) {
    size_t first = 0;
    while (places->points.dims > 0 && !isnan(places->points.axes[0][first]) &&
           rbx_continue(call, first)) {
      first++;
    }
    rbx_fail(
        call,
        "%s has no coordinates, which alpha needs, since it is a straight distance: select lat "
        "and lon, x and y, or a geometry, or make alpha 0",
        places->points.dims > 0 ? rbx_show_place(call, places, first)
                                : rbx_argument_name(places->argument));
  }
  return (redblue_points){.count = places->points.count};
}

static void check_combination(rbx_call *call, const rbx_question *question) {
  const redblue_problem *problem = &question->problem;
  if (problem->method == REDBLUE_PAPER &&
      (question->extras.leave_out > 0 || question->extras.both_colors ||
       rbx_given(call, RBX_WEIGHTED_BY) || rbx_has_network(call))) {
    rbx_fail(call, "method 'paper' does not take leave_out, weighted_by, road_graph, cost_table or "
                   "both_colors: "
                   "drop method");
  }
  if (question->extras.both_colors && question->extras.leave_out > 0) {
    rbx_fail(call, "both_colors serves every point, so it takes no leave_out: drop one of them");
  }
  if (rbx_has_network(call) && !rbx_given(call, RBX_SITES) && problem->p + problem->q > 0 &&
      !rbx_roads_are_lines(call)) {
    bool by_road = rbx_given(call, RBX_ROAD_GRAPH);
    rbx_fail(call,
             "%s needs sites: give a query for the places where centers may stand, each with %s",
             by_road ? "road_graph" : "cost_table",
             by_road ? "its node, or select only the lines of the roads, without source and target"
                     : "its site_id in the table");
  }
}

bool rbx_read_question(rbx_call *call, rbx_question *question) {
  *question = (rbx_question){.extras = REDBLUE_EXTRAS_INIT};
  redblue_options *options = &question->options;
  options->effort = rbx_whole_argument(call, RBX_EFFORT, REDBLUE_MAX_EFFORT, 1);
  options->strict = rbx_whole_argument(call, RBX_STRICT, 1, 0);
  question->problem = rbx_read_problem(call);
  question->extras.leave_out = rbx_leave_out_argument(call);
  question->extras.both_colors = rbx_whole_argument(call, RBX_BOTH_COLORS, 1, 0);
  check_combination(call, question);

  rbx_reader *reader = rbx_open_points(call, RBX_FOR_PLANNING, &question->points);
  if (rbx_given(call, RBX_SITES) && rbx_read_sites(reader, &question->sites)) {
    options->sites = &question->site_positions;
  }
  if (rbx_given(call, RBX_FIXED) && rbx_read_fixed(reader, &question->fixed)) {
    color_fixed(call, question);
    options->fixed = &question->fixed_centers;
  }
  if (rbx_ok(call)) {
    question->site_positions = positions_for_core(call, question, &question->sites);
    question->fixed_centers = (redblue_centers){
        positions_for_core(call, question, &question->fixed), question->fixed.colors};
  }
  /* With no site, redblue_cover can still say what the fixed centers cover. */
  bool needs_site = question->problem.p + question->problem.q > 0 &&
                    !(options->fixed && rbx_given(call, RBX_MAX_REACH));
  if (options->sites && options->sites->count == 0 && needs_site && rbx_has_points(reader)) {
    rbx_fail(call, "no plan is possible: sites has no rows");
  }
  if (!rbx_finish_points(reader)) {
    return false;
  }
  question->problem.points = question->points.points;
  question->extras.weights = question->points.weights;
  question->extras.network =
      rbx_read_network(call, &question->points, options->sites ? &question->sites : NULL,
                       options->fixed ? &question->fixed : NULL, &question->site_positions);
  if (question->points.roads) {
    options->sites = &question->site_positions;
  }
  return rbx_ok(call);
}
