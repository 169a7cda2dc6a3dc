#include "discrete/report.h"

#include "base/quantile.h"
#include "plan/plan.h"

static void stand_center(const rb_request *request, const rb_picks *picks, size_t index,
                         const double *coords, const redblue_plan *plan, redblue_center *center) {
  size_t dims = (size_t)plan->dims;
  if (coords) {
    rb_copy(center->coords, coords + index * dims, dims);
  } else {
    center->site = request->whole->travel.ends[RB_SITES].ids[picks->items[index].site];
    rb_coords_at(request->options->sites, center->site, center->coords);
  }
}

/* On a network, either the sites or the fixed centers may be without coordinates. */
static bool has_coordinates(const rb_request *request, const redblue_center *center) {
  const redblue_options *options = request->options;
  const redblue_points *set = center->fixed ? &options->fixed->places : options->sites;
  return !set || set->dims > 0;
}

bool rb_place_centers(const rb_request *request, const rb_picks *picks, const double *coords,
                      redblue_plan *plan) {
  redblue_problem shape = *request->problem;
  shape.points.dims = (int)request->whole->travel.space.coords;
  if (request->is_cover) {
    shape.q = 0;
    for (size_t i = 0; i < picks->count; i++) {
      shape.q += rb_color_in_plan(request, picks, i) == REDBLUE_BLUE;
    }
    shape.p = (int)picks->count - shape.q;
  }
  if (!rb_ok(request->job) || !rb_plan_begin(request->job, &shape, request->options->fixed, plan)) {
    return false;
  }
  size_t next[2] = {0, (size_t)shape.p};
  const size_t ends[2] = {(size_t)shape.p, (size_t)shape.p + (size_t)shape.q};
  size_t first_pick[2] = {0, 0}; /* where colors do not matter, blue may have none of its own */
  for (size_t i = picks->count; i-- > 0;) {
    first_pick[rb_color_in_plan(request, picks, i)] = i;
  }
  for (size_t i = 0; i < picks->count; i++) {
    redblue_color color = rb_color_in_plan(request, picks, i);
    stand_center(request, picks, i, coords, plan, &plan->centers[next[color]++]);
  }
  for (size_t color = 0; color < 2; color++) {
    while (next[color] < ends[color]) {
      stand_center(request, picks, first_pick[color], coords, plan, &plan->centers[next[color]++]);
    }
  }
  for (size_t c = 0; c < plan->count && rb_spend(request->job, 2); c++) {
    for (int a = 0; a < plan->dims && !has_coordinates(request, &plan->centers[c]); a++) {
      plan->centers[c].coords[a] = NAN;
    }
  }
  return rb_ok(request->job);
}

static rb_origins origins_of_plan(const rb_request *request, const redblue_plan *plan) {
  const redblue_network *network = request->extras.network;
  const rb_space *space = &request->whole->travel.space;
  rb_origins origins = {plan->count, NULL, NULL};
  if (network) {
    origins.nodes = rb_alloc(request->job, plan->count, sizeof *origins.nodes);
  } else {
    origins.positions =
        rb_alloc(request->job, plan->count, space->dims * sizeof *origins.positions);
  }
  for (size_t c = 0; c < plan->count && rb_spend(request->job, 16 * space->dims); c++) {
    const redblue_center *center = &plan->centers[c];
    if (network) {
      origins.nodes[c] =
          (center->fixed ? network->center_nodes : network->site_nodes)[center->site];
    } else {
      rb_position_of(space, center->coords, origins.positions + c * space->dims);
    }
  }
  return origins;
}

static void tally_service(const rb_request *request, double limit, redblue_plan *plan) {
  const rb_travel *travel = &request->whole->travel;
  const rb_locations *points = &travel->ends[RB_POINTS];
  const double *weights = request->extras.weights;
  redblue_coverage *coverage = request->coverage;
  double *served = rb_alloc_zeros(request->job, plan->count, sizeof *served);
  for (size_t point = 0; point < points->count && rb_spend(request->job, 4); point++) {
    double weight = weights ? weights[points->ids[point]] : 1;
    double cost = travel->costs[point];
    if (cost <= limit && cost < INFINITY) {
      redblue_center *center = &plan->centers[travel->found[point]];
      center->served++;
      center->reach = rb_max(center->reach, cost);
      served[travel->found[point]] += weight;
    } else {
      coverage->uncovered += weight;
    }
  }
  for (size_t c = 0; c < plan->count && rb_spend(request->job, 16); c++) {
    plan->centers[c].reach = rb_distance_of_cost(travel, plan->centers[c].reach);
    plan->radius = rb_max(plan->radius, plan->centers[c].reach);
    coverage->covered += served[c];
    if (coverage->served_weight) {
      coverage->served_weight[c] = served[c];
    }
  }
}

double rb_measure_centers(const rb_request *request, double limit, redblue_plan *plan) {
  rb_job *job = request->job;
  const rb_siting *whole = request->whole;
  const rb_travel *travel = &whole->travel;
  uint64_t mark = rb_mark(job);
  rb_origins origins = origins_of_plan(request, plan);
  if (!rb_nearest_origins(travel, &origins, travel->found, travel->costs)) {
    return INFINITY;
  }
  if (limit < 0) {
    limit = rb_quantile(job, travel->costs, whole->weights, rb_points_in(whole), whole->slack);
    /* Several squared gaps may be one distance, and the radius takes in all of those. */
    limit = isinf(limit) ? limit : rb_cost_of_distance(travel, rb_distance_of_cost(travel, limit));
  }
  tally_service(request, limit, plan);
  bool located = plan->dims > 0;
  for (size_t c = 0; c < plan->count && rb_spend(job, 1); c++) {
    located = located && has_coordinates(request, &plan->centers[c]);
  }
  plan->separation = located ? rb_plan_separation(job, &travel->space, plan, NULL) : INFINITY;
  rb_free_since(job, mark);
  return limit;
}
