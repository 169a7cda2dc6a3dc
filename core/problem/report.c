#include "problem/report.h"

#include "base/quantile.h"
#include "plan/check.h"
#include "plan/plan.h"

bool rb_read_coverage(rb_job *job, const redblue_coverage *given, redblue_coverage *coverage) {
  *coverage = (redblue_coverage)REDBLUE_COVERAGE_INIT;
  rb_read_sized(job, "coverage", given, RB_END_OF(redblue_coverage, first_unreached), coverage);
  *coverage = (redblue_coverage){.size = coverage->size,
                                 .served_weight = coverage->served_weight,
                                 .centers_bound = REDBLUE_NO_BOUND};
  return rb_ok(job);
}

static void stand_center(const rb_problem *problem, const rb_solution *solution, size_t index,
                         redblue_center *center) {
  size_t dims = problem->travel.space.coords;
  if (solution->coords) {
    rb_copy(center->coords, solution->coords + index * dims, dims);
  } else {
    center->site = problem->travel.ends[RB_SITES].ids[solution->picks.items[index].site];
    rb_coords_at(problem->request->options.sites, center->site, center->coords);
  }
}

/* On a network, either the sites or the fixed centers may be without coordinates. */
static bool has_coordinates(const rb_request *request, const redblue_center *center) {
  const redblue_options *options = &request->options;
  const redblue_points *set = center->fixed ? &options->fixed->places : options->sites;
  return !set || set->dims > 0;
}

bool rb_place_centers(const rb_problem *problem, const rb_solution *solution, redblue_plan *plan) {
  const rb_request *request = problem->request;
  const rb_picks *picks = &solution->picks;
  redblue_problem shape = *request->given;
  shape.points.dims = (int)problem->travel.space.coords;
  if (rb_is_cover(problem)) {
    shape.q = 0;
    for (size_t i = 0; i < picks->count; i++) {
      shape.q += rb_true_color(problem, picks, i) == REDBLUE_BLUE;
    }
    shape.p = (int)picks->count - shape.q;
  }
  if (!rb_ok(request->job) || !rb_plan_begin(request->job, &shape, request->options.fixed, plan)) {
    return false;
  }
  size_t next[2] = {0, (size_t)shape.p};
  const size_t ends[2] = {(size_t)shape.p, (size_t)shape.p + (size_t)shape.q};
  size_t first_pick[2] = {0, 0}; /* where colors do not matter, blue may have none of its own */
  for (size_t i = picks->count; i-- > 0;) {
    first_pick[rb_true_color(problem, picks, i)] = i;
  }
  for (size_t i = 0; i < picks->count; i++) {
    redblue_color color = rb_true_color(problem, picks, i);
    stand_center(problem, solution, i, &plan->centers[next[color]++]);
  }
  for (size_t color = 0; color < 2; color++) {
    while (next[color] < ends[color]) {
      stand_center(problem, solution, first_pick[color], &plan->centers[next[color]++]);
    }
  }
  for (size_t c = 0; c < plan->count && rb_spend(request->job, 2); c++) {
    for (int a = 0; a < plan->dims && !has_coordinates(request, &plan->centers[c]); a++) {
      plan->centers[c].coords[a] = NAN;
    }
  }
  return rb_ok(request->job);
}

static rb_origins origins_of_plan(const rb_problem *whole, const redblue_plan *plan) {
  const rb_request *request = whole->request;
  const redblue_network *network = request->extras.network;
  const rb_space *space = &whole->travel.space;
  rb_origins origins = {.count = plan->count};
  uint32_t *nodes = NULL;
  if (network) {
    origins.nodes = nodes = rb_alloc(request->job, plan->count, sizeof *nodes);
  } else {
    origins.positions =
        rb_alloc(request->job, plan->count, space->dims * sizeof *origins.positions);
  }
  for (size_t c = 0; c < plan->count && rb_spend(request->job, 16 * space->dims); c++) {
    const redblue_center *center = &plan->centers[c];
    if (network) {
      nodes[c] = (center->fixed ? network->center_nodes : network->site_nodes)[center->site];
    } else {
      rb_position_of(space, center->coords, origins.positions + c * space->dims);
    }
  }
  return origins;
}

/* The travel's scratch has each point's cost, and its center among the `chosen` ones. */
static void tally_service(const rb_problem *whole, rb_list chosen, double limit, redblue_plan *plan,
                          redblue_coverage *coverage) {
  const rb_request *request = whole->request;
  const rb_travel *travel = &whole->travel;
  const rb_locations *points = &travel->ends[RB_POINTS];
  const double *weights = request->extras.weights;
  double *served = rb_alloc_zeros(request->job, chosen.count, sizeof *served);
  coverage->covered = coverage->uncovered = 0;
  if (!chosen.items) {
    return;
  }
  for (size_t point = 0; point < points->count && rb_spend(request->job, 4); point++) {
    double weight = weights ? weights[points->ids[point]] : 1;
    double cost = travel->costs[point];
    if (cost <= limit && cost < INFINITY) {
      redblue_center *center = &plan->centers[chosen.items[travel->found[point]]];
      center->served++;
      center->reach = rb_max(center->reach, cost);
      served[travel->found[point]] += weight;
    } else {
      coverage->uncovered += weight;
    }
  }
  for (size_t c = 0; c < chosen.count && rb_spend(request->job, 16); c++) {
    redblue_center *center = &plan->centers[chosen.items[c]];
    center->reach = rb_distance_of_cost(travel, center->reach);
    plan->radius = rb_max(plan->radius, center->reach);
    coverage->covered += served[c];
    if (coverage->served_weight) {
      coverage->served_weight[chosen.items[c]] = served[c];
    }
  }
}

static rb_list centers_of_colors(rb_job *job, const redblue_plan *plan, unsigned colors) {
  uint32_t *chosen = rb_alloc(job, plan->count, sizeof *chosen);
  size_t count = 0;
  for (uint32_t c = 0; c < plan->count && rb_spend(job, 1); c++) {
    if (rb_colors_include(colors, plan->centers[c].color)) {
      chosen[count++] = c;
    }
  }
  return (rb_list){.items = chosen, .count = count};
}

/* Writes in the travel's scratch how the centers of some colors serve each point. Returns those
 * centers. */
static rb_list survey_colors(const rb_problem *whole, const redblue_plan *plan, unsigned colors) {
  const rb_travel *travel = &whole->travel;
  rb_origins all = origins_of_plan(whole, plan);
  rb_list chosen = centers_of_colors(whole->job, plan, colors);
  rb_origins some = rb_some_origins(travel, &all, chosen);
  rb_nearest_origins(travel, &some, travel->found, travel->costs);
  return chosen;
}

/* Where every point is served and counts as 1, the tree can tally whole boxes of them at a time. */
static void tally_everyone(const rb_problem *whole, unsigned colors, redblue_plan *plan,
                           redblue_coverage *coverage) {
  const rb_travel *travel = &whole->travel;
  rb_origins all = origins_of_plan(whole, plan);
  rb_list chosen = centers_of_colors(whole->job, plan, colors);
  rb_origins some = rb_some_origins(travel, &all, chosen);
  rb_service *services = rb_alloc(whole->job, chosen.count, sizeof *services);
  if (!services) {
    return;
  }
  rb_survey(whole->job, &travel->ends[RB_POINTS].tree, some.positions, some.count, -1, services);
  for (size_t c = 0; c < chosen.count && rb_spend(whole->job, 16); c++) {
    rb_add_service(&travel->space, services[c], chosen.items[c], plan);
    if (coverage->served_weight) {
      coverage->served_weight[chosen.items[c]] = (double)services[c].served;
    }
  }
  coverage->covered = whole->total;
}

uint32_t *rb_owners_in_plan(const rb_problem *whole, const rb_problem *problem,
                            const rb_solution *solution, const redblue_plan *plan) {
  rb_job *job = whole->job;
  const rb_picks *picks = &solution->picks;
  size_t count = rb_points_in(whole);
  uint32_t *centers = rb_alloc(job, picks->count + problem->fixed.count, sizeof *centers);
  uint32_t *by_row = rb_alloc(job, count, sizeof *by_row);
  uint32_t *owners = rb_alloc(job, count, sizeof *owners);
  uint32_t next_new[2] = {
      [REDBLUE_RED] = 0, [REDBLUE_BLUE] = (uint32_t)problem->wanted[REDBLUE_RED]};
  uint32_t next_fixed = (uint32_t)(plan->count - problem->fixed.count);
  for (size_t c = 0; c < picks->count + problem->fixed.count && rb_spend(job, 1); c++) {
    centers[c] = c < picks->count ? next_new[rb_true_color(problem, picks, c)]++ : next_fixed++;
  }
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 2); point++) {
    uint32_t owner = solution->owners[point];
    by_row[problem->travel.ends[RB_POINTS].ids[point]] =
        owner == RB_NONE ? RB_NONE : centers[owner];
  }
  survey_colors(whole, plan, RB_EITHER_COLOR); /* a point without weight goes to its nearest */
  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    owners[point] = rb_weight_of(whole, point) > 0
                        ? by_row[whole->travel.ends[RB_POINTS].ids[point]]
                        : whole->travel.found[point];
  }
  return owners;
}

/* Several squared gaps may be one distance, and the radius takes in all of those. */
static double least_limit(const rb_problem *whole) {
  const rb_travel *travel = &whole->travel;
  double limit = rb_ok(whole->job) ? rb_quantile(whole->job, travel->costs, whole->weights,
                                                 rb_points_in(whole), whole->slack)
                                   : 0;
  return isinf(limit) ? limit : rb_cost_of_distance(travel, rb_distance_of_cost(travel, limit));
}

/* The arguments are as for rb_measure_centers. Returns the limit. */
static double tally_point_by_point(const rb_problem *whole, double limit, const uint32_t *owners,
                                   redblue_plan *plan, redblue_coverage *coverage) {
  const rb_travel *travel = &whole->travel;
  bool is_given = limit >= 0;
  static const unsigned in_turn[] = {RB_RED_BIT, RB_BLUE_BIT};
  rb_list chosen = {.count = 0};
  for (int turn = 0; turn < (whole->needs_both ? 2 : 1) && limit < INFINITY; turn++) {
    chosen = survey_colors(whole, plan, whole->needs_both ? in_turn[turn] : RB_EITHER_COLOR);
    if (!is_given) {
      limit = rb_max(limit, least_limit(whole));
    }
  }
  if (owners && rb_fill(whole->job, travel->found, owners, rb_points_in(whole) * sizeof *owners)) {
    rb_origins origins = origins_of_plan(whole, plan);
    rb_costs_from_owners(travel, &origins, owners, travel->costs);
  }
  tally_service(whole, chosen, limit, plan, coverage);
  if (whole->needs_both && limit < INFINITY) {
    tally_service(whole, survey_colors(whole, plan, RB_RED_BIT), limit, plan, coverage);
  }
  return limit;
}

bool rb_measure_centers(const rb_problem *whole, double limit, const uint32_t *owners,
                        redblue_plan *plan, redblue_coverage *coverage) {
  rb_job *job = whole->job;
  uint64_t mark = rb_mark(job);
  if (limit >= 0 || whole->weights || whole->slack > 0 || whole->travel.roads) {
    limit = tally_point_by_point(whole, limit, owners, plan, coverage);
  } else if (whole->needs_both) {
    tally_everyone(whole, RB_RED_BIT, plan, coverage);
    tally_everyone(whole, RB_BLUE_BIT, plan, coverage);
  } else {
    tally_everyone(whole, RB_EITHER_COLOR, plan, coverage);
  }
  bool located = plan->dims > 0;
  for (size_t c = 0; c < plan->count && rb_spend(job, 1); c++) {
    located = located && has_coordinates(whole->request, &plan->centers[c]);
  }
  plan->separation = located ? rb_plan_separation(job, &whole->travel.space, plan, NULL) : INFINITY;
  rb_free_since(job, mark);
  return limit < INFINITY;
}
