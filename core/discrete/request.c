#include "discrete/request.h"

#include "plan/check.h"

static size_t fixed_count_of(const redblue_options *options) {
  return options->fixed ? options->fixed->places.count : 0;
}

/* Whether a new center has one of the other color to keep alpha from. */
static bool alpha_can_matter(const rb_request *request) {
  const redblue_problem *problem = request->problem;
  bool matters = problem->p > 0 && problem->q > 0;
  for (size_t c = 0; c < fixed_count_of(request->options) && rb_spend(request->job, 1); c++) {
    matters |= (request->options->fixed->colors[c] == REDBLUE_RED ? problem->q : problem->p) > 0;
  }
  return matters && problem->alpha > 0;
}

/* NULL if the set is missing, is empty or has no coordinates. */
static const redblue_points *if_located(const redblue_points *set) {
  return set && set->count > 0 && set->dims != 0 ? set : NULL;
}

/* On a network, only sites and fixed centers have coordinates, and they need not. Writes the set
 * that the others must be like, if any has them. */
static bool check_on_network(const rb_request *request, const redblue_points **model,
                             double *largest) {
  rb_job *job = request->job;
  const redblue_network *network = request->extras.network;
  const redblue_options *options = request->options;
  redblue_problem counts = *request->problem;
  counts.points.count = 0;
  if (!rb_check_size(job, "network", network->size, sizeof *network) ||
      !rb_check_problem(job, &counts, options->fixed != NULL, largest)) {
    return false;
  }
  if (!options->sites && counts.p + counts.q > 0) {
    return rb_fail(job, REDBLUE_INVALID, "travel by road or by a table of costs needs sites");
  }
  const redblue_points *sets[] = {options->sites, options->fixed ? &options->fixed->places : NULL};
  const uint32_t *nodes[] = {network->site_nodes, network->center_nodes};
  static const char *const names[] = {"sites", "fixed"};
  *model = if_located(sets[0]) ? sets[0] : if_located(sets[1]);
  for (size_t i = 0; i < 2 && rb_ok(job); i++) {
    if (!sets[i] || !rb_check_nodes(job, network, names[i], nodes[i], sets[i]->count)) {
      continue;
    }
    if (if_located(sets[i])) {
      rb_check_points(job, names[i], sets[i], *model, largest);
    } else if (sets[i]->count > 0 && alpha_can_matter(request)) {
      rb_fail(job, REDBLUE_INVALID, "%s needs coordinates, since alpha is a straight distance",
              names[i]);
    }
  }
  return rb_check_nodes(job, network, "points", network->point_nodes,
                        request->problem->points.count);
}

static bool check_request(const rb_request *request, const redblue_points **model,
                          double *largest) {
  rb_job *job = request->job;
  const redblue_problem *problem = request->problem;
  if (!(request->extras.leave_out >= 0 && request->extras.leave_out < 1)) {
    return rb_fail(job, REDBLUE_INVALID,
                   "leave_out must be a share, from 0 up to but not including 1");
  }
  if (problem->method == REDBLUE_PAPER) {
    return rb_fail(
        job, REDBLUE_INVALID,
        "method 'paper' does not take strict, sites, fixed, weights, leave_out or a network");
  }
  *model = &problem->points;
  return rb_check_options(job, request->options) &&
         (request->extras.network
              ? check_on_network(request, model, largest)
              : rb_check_problem(job, problem, request->options->fixed != NULL, largest) &&
                    rb_check_places(job, problem, request->options, largest));
}

static double greatest_divisor(double a, double b) {
  uint64_t larger = (uint64_t)a;
  for (uint64_t smaller = (uint64_t)b; smaller > 0;) {
    uint64_t rest = larger % smaller;
    larger = smaller;
    smaller = rest;
  }
  return (double)larger;
}

static double checked_total_weight(const rb_request *request) {
  const double *weights = request->extras.weights;
  double total = 0;
  for (size_t i = 0; i < request->problem->points.count && rb_spend(request->job, 1); i++) {
    if (!(weights[i] >= 0 && weights[i] < INFINITY)) {
      rb_fail(request->job, REDBLUE_INVALID,
              "points row %lu: the weight must be finite and 0 or more", (unsigned long)i + 1);
    }
    total += weights[i];
  }
  if (total == 0) {
    rb_fail(request->job, REDBLUE_INVALID, "every weight is 0, so no point needs serving");
  } else if (total > REDBLUE_MAX_WEIGHT) {
    rb_fail(request->job, REDBLUE_TOO_LARGE,
            "the weights add up to more than 1e300: scale them down");
  }
  return total;
}

/* Scales the weights by a power of two to a total near 2^52, and rounds them. Whole numbers with a
 * lower total lose nothing. */
static bool set_weights(rb_request *request, rb_siting *siting) {
  rb_job *job = request->job;
  const rb_locations *points = &siting->travel.ends[RB_POINTS];
  siting->total = (double)points->count;
  siting->grain = 1;
  if (request->extras.weights) {
    (void)frexp(checked_total_weight(request), &request->weight_exponent);
    request->weight_exponent = 52 - request->weight_exponent;
    siting->weights = rb_alloc(job, points->count, sizeof *siting->weights);
    siting->total = siting->grain = 0;
  }
  for (size_t i = 0; request->extras.weights && i < points->count && rb_spend(job, 20); i++) {
    double given = request->extras.weights[points->ids[i]];
    double scaled = ldexp(given, request->weight_exponent);
    double weight = siting->weights[i] = given > 0 ? rb_max(rint(scaled), 1) : 0;
    request->weight_error += fabs(weight - scaled);
    siting->total += weight;
    siting->grain = siting->grain == 1 ? 1 : greatest_divisor(weight, siting->grain);
  }
  if (!rb_ok(job)) {
    return false;
  }
  /* The margin is for a share such as 0.29, which as a double is a little less, and for the
   * rounding of the weights: what the caller may leave out must never count as too much. */
  double share = request->extras.leave_out;
  double rounding = share > 0 ? (1 + share) * request->weight_error : 0;
  double grains = floor((share * siting->total * (1 + 1e-13) + rounding) / siting->grain);
  siting->slack = rb_min(grains * siting->grain, siting->total - siting->grain);
  return true;
}

static void set_limits(const rb_request *request, rb_siting *siting) {
  const redblue_problem *problem = request->problem;
  const redblue_points *sites = request->options->sites;
  bool matters = alpha_can_matter(request);
  siting->colors = (problem->p > 0) | (unsigned)(problem->q > 0) << 1;
  siting->apart2 = matters && siting->travel.space.dims > 0
                       ? rb_least_gap2(&siting->travel.space, problem->alpha)
                       : 0;
  /* A color has no use for more centers than there are points, or sites. */
  size_t useful = rb_min_size(problem->points.count, sites ? sites->count : SIZE_MAX);
  bool has_colors = matters && siting->colors == RB_EITHER_COLOR;
  size_t reds = (size_t)problem->p + (has_colors ? 0 : (size_t)problem->q);
  rb_limits *limits = &siting->limits;
  limits->quota[REDBLUE_RED] = rb_min_size(reds, useful);
  limits->quota[REDBLUE_BLUE] = has_colors ? rb_min_size((size_t)problem->q, useful) : 0;
  limits->most = limits->quota[REDBLUE_RED] + limits->quota[REDBLUE_BLUE];
  limits->both_colors = has_colors && sites && !request->is_cover;
}

static bool set_fixed(const rb_request *request, rb_siting *siting) {
  const redblue_centers *fixed = request->options->fixed;
  if (fixed_count_of(request->options) == 0) {
    return true;
  }
  siting->fixed.count = fixed->places.count;
  siting->fixed_colors = fixed->colors;
  if (if_located(&fixed->places)) {
    siting->fixed.positions = rb_positions_of(request->job, &siting->travel.space, &fixed->places);
  }
  if (request->extras.network) {
    siting->fixed.nodes = rb_alloc(request->job, fixed->places.count, sizeof *siting->fixed.nodes);
    if (siting->fixed.nodes) {
      rb_fill(request->job, siting->fixed.nodes, request->extras.network->center_nodes,
              fixed->places.count * sizeof *siting->fixed.nodes);
    }
  }
  siting->fixed_costs = rb_alloc(request->job, rb_points_in(siting), sizeof *siting->fixed_costs);
  return rb_nearest_origins(&siting->travel, &siting->fixed, NULL, siting->fixed_costs);
}

static bool index_checked(rb_request *request, const redblue_points *model, double largest) {
  rb_job *job = request->job;
  const redblue_network *network = request->extras.network;
  const redblue_points *points = &request->problem->points;
  const redblue_points *sites = request->options->sites;
  rb_siting siting = {.job = job, .travel = {.job = job}};
  siting.travel.space = model ? rb_space_of(model, largest) : (rb_space){0};
  rb_travel *travel = &siting.travel;
  travel->roads = network ? rb_alloc(job, 1, sizeof *travel->roads) : NULL;
  if (travel->roads) {
    rb_roads_begin(job, network, true, travel->roads);
  }
  size_t nodes = network ? network->node_count : 0;
  bool done =
      rb_ok(job) &&
      rb_locations_begin(job, &travel->space, points->count, network ? NULL : points,
                         network ? network->point_nodes : NULL, nodes, &travel->ends[RB_POINTS]) &&
      rb_locations_begin(job, &travel->space, sites ? sites->count : 0, if_located(sites),
                         network ? network->site_nodes : NULL, nodes, &travel->ends[RB_SITES]) &&
      rb_travel_begin(travel) && set_weights(request, &siting) && set_fixed(request, &siting);
  if (done) {
    set_limits(request, &siting);
    request->whole = rb_with_sites(&siting, travel->ends[RB_SITES]);
  }
  return rb_ok(job);
}

bool rb_request_begin(rb_request *request, const redblue_extras *extras,
                      redblue_coverage *coverage) {
  static const redblue_options defaults = {.effort = 1};
  rb_job *job = request->job;
  request->options = request->options ? request->options : &defaults;
  request->unwanted = (redblue_coverage)REDBLUE_COVERAGE_INIT;
  request->coverage = coverage = coverage ? coverage : &request->unwanted;
  if ((extras && !rb_check_size(job, "extras", extras->size, sizeof *extras)) ||
      !rb_check_size(job, "coverage", coverage->size, sizeof *coverage)) {
    return false;
  }
  *coverage = (redblue_coverage){coverage->size, coverage->served_weight,
                                 .centers_bound = REDBLUE_NO_BOUND};
  request->extras = extras ? *extras : (redblue_extras)REDBLUE_EXTRAS_INIT;
  return true;
}

bool rb_index_request(rb_request *request) {
  rb_job *job = request->job;
  const redblue_points *model = NULL;
  double largest = 0;
  if (!check_request(request, &model, &largest) || request->problem->points.count == 0) {
    return false;
  }
  bool may_have_no_sites = request->is_cover && request->problem->p + request->problem->q > 0;
  return (may_have_no_sites || rb_check_supply(job, request->problem, request->options)) &&
         index_checked(request, model, largest);
}

rb_siting *rb_some_points(const rb_siting *siting, const bool *is_wanted) {
  rb_job *job = siting->job;
  uint32_t *chosen = rb_alloc(job, rb_points_in(siting), sizeof *chosen);
  size_t count = 0;
  for (uint32_t point = 0; point < rb_points_in(siting) && rb_spend(job, 1); point++) {
    chosen[count] = point;
    count += rb_weight_of(siting, point) > 0 && (!is_wanted || is_wanted[point]);
  }
  rb_siting *some = NULL;
  if (count == rb_points_in(siting) && (some = rb_alloc(job, 1, sizeof *some))) {
    *some = *siting;
  } else if (rb_ok(job) && (some = rb_among_points(siting, chosen, count, siting->weights))) {
    uint32_t *ids = some->travel.ends[RB_POINTS].ids;
    for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
      ids[point] = siting->travel.ends[RB_POINTS].ids[ids[point]];
    }
  }
  rb_free(job, chosen);
  return rb_ok(job) ? some : NULL;
}

void rb_set_slack(rb_siting *siting, double slack) {
  double lightest = INFINITY;
  for (size_t point = 0;
       point < rb_points_in(siting) && lightest > slack && rb_spend(siting->job, 1); point++) {
    lightest = rb_min(lightest, rb_weight_of(siting, point));
  }
  siting->slack = lightest <= slack ? slack : 0;
}

const double *rb_costs_with_all_sites(const rb_siting *siting) {
  rb_picks all = {rb_sites_in(siting), rb_alloc(siting->job, rb_sites_in(siting), sizeof(rb_pick))};
  for (uint32_t site = 0; site < all.count && rb_spend(siting->job, 1); site++) {
    all.items[site] = (rb_pick){site, REDBLUE_RED};
  }
  const double *costs = rb_costs_of(siting, &all);
  rb_free(siting->job, all.items);
  return costs;
}

redblue_color rb_color_in_plan(const rb_request *request, const rb_picks *picks, size_t index) {
  if (request->whole->limits.conflicts) {
    return (redblue_color)picks->items[index].color;
  }
  return index < (size_t)request->problem->p ? REDBLUE_RED : REDBLUE_BLUE;
}
