#include "problem/problem.h"

#include "geometry/lookup.h"
#include "geometry/survey.h"

#include <float.h>

/* ---- Sites ---------------------------------------------------------------------------------- */

void rb_rival_position(const rb_problem *problem, uint32_t site, double *position) {
  rb_tree_position(&problem->travel.ends[RB_SITES].tree, site, position);
  if (problem->layer_height > 0) {
    position[problem->travel.space.dims - 1] *= -1;
  }
}

/* The sites that may not take the other color once this one is picked, itself among them. */
static size_t find_conflicts(void *user, uint32_t site, uint32_t *found) {
  const rb_problem *problem = user;
  const rb_travel *travel = &problem->travel;
  bool has_layers = problem->layer_height > 0;
  double least2 = problem->separation.least2;
  size_t count = 0;
  if (least2 > 0) {
    if (has_layers) { /* the search must stay in the other layer */
      least2 = rb_min(least2, rb_square(problem->layer_height));
    }
    rb_rival_position(problem, site, travel->position);
    count = rb_points_within(problem->job, &travel->ends[RB_SITES].tree, travel->position,
                             nextafter(least2, 0), found);
  }
  if (has_layers || count == 0) { /* it has not found itself */
    found[count++] = site;
  }
  return count;
}

/* Takes a color from the sites that are too near a fixed center of the other. */
static void keep_clear_of_fixed(const rb_problem *problem, const rb_locations *sites, size_t color,
                                uint8_t *colors) {
  rb_job *job = problem->job;
  size_t dims = problem->travel.space.dims;
  uint64_t mark = rb_mark(job);
  double *others = rb_alloc(job, problem->fixed.count, dims * sizeof *others);
  double *gap2 = rb_alloc(job, sites->count, sizeof *gap2);
  size_t count = 0;
  for (size_t c = 0; c < problem->fixed.count && rb_spend(job, dims); c++) {
    if (problem->fixed_centers->colors[c] != color) {
      rb_copy(others + count++ * dims, problem->fixed.positions + c * dims, dims);
    }
  }
  if (count > 0 && rb_ok(job) && rb_survey_gaps(job, &sites->tree, others, count, gap2)) {
    for (size_t site = 0; site < sites->count && rb_spend(job, 1); site++) {
      if (gap2[site] < problem->separation.least2) {
        colors[site] &= (uint8_t) ~(1U << color);
      }
    }
  }
  rb_free_since(job, mark);
}

/* The colors that each site may take, as bits. Blue has the upper layer, if there are two. */
static uint8_t *colors_of_sites(const rb_problem *problem, const rb_locations *sites) {
  uint8_t *colors = rb_alloc(problem->job, sites->count, sizeof *colors);
  bool has_layers = problem->layer_height > 0;
  for (size_t site = 0; site < sites->count && rb_spend(problem->job, 1); site++) {
    if (has_layers) {
      double height = sites->tree.axes[problem->travel.space.dims - 1][site];
      colors[site] = height > 0 ? RB_BLUE_BIT : RB_RED_BIT;
    } else {
      colors[site] = (uint8_t)rb_colors_wanted(problem);
    }
  }
  bool must_keep_clear =
      !has_layers && problem->separation.least2 > 0 && problem->fixed.positions && sites->count > 0;
  for (uint32_t color = 0; must_keep_clear && color < 2; color++) {
    if (rb_colors_include(rb_colors_wanted(problem), color)) {
      keep_clear_of_fixed(problem, sites, color, colors);
    }
  }
  return rb_ok(problem->job) ? colors : NULL;
}

/* Returns the colors of the sites that stay. */
static uint8_t *drop_unusable_sites(const rb_problem *problem, rb_locations *sites) {
  rb_job *job = problem->job;
  uint8_t *colors = colors_of_sites(problem, sites);
  uint32_t *usable = rb_alloc(job, sites->count, sizeof *usable);
  size_t count = 0;
  for (uint32_t site = 0; colors && site < sites->count && rb_spend(job, 1); site++) {
    usable[count] = site;
    count += colors[site] != 0;
  }
  rb_locations fewer;
  if (count < sites->count && rb_ok(job) && rb_locations_among(job, sites, usable, count, &fewer)) {
    for (size_t site = 0; site < count && rb_spend(job, 1); site++) {
      fewer.ids[site] = sites->ids[fewer.ids[site]];
    }
    *sites = fewer;
    colors = colors_of_sites(problem, sites);
  }
  rb_free(job, usable);
  return colors;
}

rb_problem *rb_copy_problem(const rb_problem *problem) {
  rb_problem *copy = rb_alloc(problem->job, 1, sizeof *copy);
  if (copy) {
    *copy = *problem;
  }
  return copy;
}

rb_problem *rb_as_sibling_of(const rb_problem *problem, rb_end end, rb_problem *made) {
  for (size_t i = 0; made && i < made->travel.ends[end].count && rb_spend(made->job, 2); i++) {
    uint32_t *id = &made->travel.ends[end].ids[i];
    *id = problem->travel.ends[end].ids[*id];
  }
  return rb_ok(problem->job) ? made : NULL;
}

/* Whether it matters which of the new centers has which color. */
static bool tells_colors_apart(const rb_problem *problem) {
  return rb_colors_wanted(problem) == RB_EITHER_COLOR &&
         (problem->separation.least2 > 0 || problem->needs_both);
}

rb_problem *rb_with_sites(const rb_problem *problem, rb_locations sites) {
  rb_problem *made = rb_copy_problem(problem);
  if (!made) {
    return NULL;
  }
  made->limits.colors = drop_unusable_sites(problem, &sites);
  made->travel.ends[RB_SITES] = sites;

  /* The scratch is shared where it is large enough. */
  if (sites.count > rb_max_size(rb_points_in(problem), rb_sites_in(problem))) {
    rb_travel_begin(&made->travel);
  }
  if (tells_colors_apart(problem)) {
    made->limits.conflicts = &made->conflicts;
    rb_conflicts_begin(problem->job, sites.count, find_conflicts, made, &made->conflicts);
  }
  return rb_ok(problem->job) ? made : NULL;
}

rb_problem *rb_with_sites_at(const rb_problem *problem, const double *positions, size_t count) {
  rb_problem on_sites = *problem;
  rb_locations sites;
  on_sites.is_anywhere = false;
  if (!rb_ok(problem->job) ||
      !rb_locations_at(problem->job, problem->travel.space.dims, positions, count, &sites)) {
    return NULL;
  }
  return rb_with_sites(&on_sites, sites);
}

rb_problem *rb_among_sites(const rb_problem *problem, const uint32_t *chosen, size_t count) {
  rb_locations sites;
  if (!rb_locations_among(problem->job, &problem->travel.ends[RB_SITES], chosen, count, &sites)) {
    return NULL;
  }
  return rb_with_sites(problem, sites);
}

/* ---- Points --------------------------------------------------------------------------------- */

rb_problem *rb_among_points(const rb_problem *problem, const uint32_t *chosen, size_t count,
                            const double *weights) {
  rb_job *job = problem->job;
  rb_problem *made = rb_copy_problem(problem);
  if (!made || !rb_locations_among(job, &problem->travel.ends[RB_POINTS], chosen, count,
                                   &made->travel.ends[RB_POINTS])) {
    return NULL;
  }
  made->weights = weights ? rb_alloc(job, count, sizeof *made->weights) : NULL;
  made->fixed_costs = problem->fixed_costs ? rb_alloc(job, count, sizeof *made->fixed_costs) : NULL;
  made->total = 0;
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    uint32_t id = made->travel.ends[RB_POINTS].ids[point];
    if (weights) {
      made->weights[point] = weights[id];
    }
    if (problem->fixed_costs) {
      made->fixed_costs[point] = problem->fixed_costs[id];
    }
    made->total += rb_weight_of(made, point);
  }
  return rb_ok(job) ? made : NULL;
}

rb_problem *rb_some_points(const rb_problem *problem, const bool *is_wanted, double slack) {
  rb_job *job = problem->job;
  if (!problem->weights && !is_wanted && slack == problem->slack) {
    return rb_copy_problem(problem);
  }
  uint32_t *chosen = rb_alloc(job, rb_points_in(problem), sizeof *chosen);
  size_t count = 0;
  double lightest = INFINITY;
  for (uint32_t point = 0; point < rb_points_in(problem) && rb_spend(job, 1); point++) {
    if (rb_weight_of(problem, point) > 0 && (!is_wanted || is_wanted[point])) {
      chosen[count++] = point;
      lightest = rb_min(lightest, rb_weight_of(problem, point));
    }
  }
  bool has_all = count == rb_points_in(problem);
  rb_problem *some =
      has_all ? rb_copy_problem(problem)
              : rb_as_sibling_of(problem, RB_POINTS,
                                 rb_among_points(problem, chosen, count, problem->weights));
  if (some) {
    some->slack = lightest <= slack ? slack : 0;
  }
  rb_free(job, chosen);
  return rb_ok(job) ? some : NULL;
}

/* ---- Weights -------------------------------------------------------------------------------- */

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
  for (size_t i = 0; i < request->given->points.count && rb_spend(request->job, 1); i++) {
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
static void scale_weights(rb_problem *problem) {
  const rb_locations *points = &problem->travel.ends[RB_POINTS];
  int exponent_of_total = 0;
  (void)frexp(checked_total_weight(problem->request), &exponent_of_total);
  problem->weight_exponent = DBL_MANT_DIG - 1 - exponent_of_total;
  problem->weights = rb_alloc(problem->job, points->count, sizeof *problem->weights);
  for (size_t i = 0; i < points->count && rb_spend(problem->job, 20); i++) {
    double given = problem->request->extras.weights[points->ids[i]];
    double scaled = ldexp(given, problem->weight_exponent);
    double weight = given > 0 ? rb_max(rint(scaled), 1) : 0;
    double error = fabs(weight - scaled);
    problem->weights[i] = weight;
    problem->total += weight;
    problem->weight_error += error;
    problem->weight_distortion = rb_max(problem->weight_distortion, error / rb_max(weight, 1));
    if (problem->weight_step != 1) {
      problem->weight_step = greatest_divisor(weight, problem->weight_step);
    }
  }
}

/* What the caller may leave out must never count as too much. So there are margins for a share such
 * as 0.29, which as a double is a little less, and for the rounding of the weights. */
static double slack_for_share(const rb_problem *problem, double share) {
  const double share_rounding = 1e-13;
  double rounding = share > 0 ? (1 + share) * problem->weight_error : 0;
  double weight = share * problem->total * (1 + share_rounding) + rounding;
  double steps = floor(weight / problem->weight_step);
  return rb_min(steps * problem->weight_step, problem->total - problem->weight_step);
}

static bool set_weights(rb_problem *problem) {
  if (problem->request->extras.weights) {
    scale_weights(problem);
  } else {
    problem->total = (double)rb_points_in(problem);
    problem->weight_step = 1;
  }
  if (rb_ok(problem->job)) {
    problem->slack = slack_for_share(problem, problem->request->extras.leave_out);
  }
  return rb_ok(problem->job);
}

/* ---- Rules ---------------------------------------------------------------------------------- */

static void set_limits(rb_problem *problem) {
  const size_t *wanted = problem->wanted;
  /* A color has no use for more centers than there are points, or sites. */
  size_t useful = rb_min_size(problem->request->given->points.count,
                              problem->is_anywhere ? SIZE_MAX : rb_sites_in(problem));
  bool has_colors = tells_colors_apart(problem);
  size_t reds = rb_min_size(wanted[0] + (has_colors ? 0 : wanted[1]), useful);
  size_t blues = has_colors ? rb_min_size(wanted[1], useful) : 0;
  problem->limits =
      (rb_limits){.most = reds + blues,
                  .quota = {[REDBLUE_RED] = reds, [REDBLUE_BLUE] = blues},
                  .needs_each_color = has_colors && !problem->is_anywhere && !rb_is_cover(problem)};
}

rb_separation rb_separation_of(const rb_problem *problem, double alpha) {
  const rb_space *space = &problem->travel.space;
  double rounding = DBL_EPSILON * (double)(space->dims + 8);
  return (rb_separation){.alpha = alpha,
                         .least2 = rb_least_gap2(space, alpha),
                         .aim = rb_gap_of(space, alpha) * (1 + rounding) + problem->noise};
}

static void forget_alpha_without_rivals(rb_problem *problem) {
  unsigned colors = rb_colors_wanted(problem);
  for (size_t c = 0; c < problem->fixed.count && rb_spend(problem->job, 1); c++) {
    colors |= 1U << problem->fixed_centers->colors[c];
  }
  if (colors != RB_EITHER_COLOR) {
    problem->separation = (rb_separation){0};
  }
}

bool rb_set_fixed(rb_problem *problem, const redblue_centers *fixed, const uint32_t *nodes) {
  rb_job *job = problem->job;
  problem->fixed_centers = NULL;
  problem->fixed = (rb_origins){0};
  problem->fixed_costs = NULL;
  if (fixed && fixed->places.count > 0) {
    problem->fixed_centers = fixed;
    problem->fixed = (rb_origins){.count = fixed->places.count, .nodes = nodes};
  }
  forget_alpha_without_rivals(problem);
  if (!problem->fixed_centers) {
    return rb_ok(job);
  }
  if (rb_if_located(&fixed->places)) {
    problem->fixed.positions = rb_positions_of(job, &problem->travel.space, &fixed->places);
  }
  problem->fixed_costs = rb_alloc(job, rb_points_in(problem), sizeof *problem->fixed_costs);
  return rb_nearest_origins(&problem->travel, &problem->fixed, NULL, problem->fixed_costs);
}

rb_problem *rb_in_one_color(const rb_problem *problem, redblue_color color,
                            const redblue_centers *fixed, const uint32_t *fixed_nodes) {
  rb_problem made = *problem;
  made.wanted[!color] = 0;
  set_limits(&made);
  if (fixed && !rb_set_fixed(&made, fixed, fixed_nodes)) {
    return NULL;
  }
  forget_alpha_without_rivals(&made);
  return rb_with_sites(&made, problem->travel.ends[RB_SITES]);
}

rb_problem *rb_without_sites(const rb_problem *problem, const uint32_t *chosen, size_t count,
                             size_t centers) {
  rb_problem *made =
      chosen ? rb_as_sibling_of(problem, RB_POINTS, rb_among_points(problem, chosen, count, NULL))
             : rb_copy_problem(problem);
  if (!made) {
    return NULL;
  }
  made->question = RB_LEAST_RADIUS;
  made->is_anywhere = true;
  made->loads = NULL;
  made->weights = NULL;
  made->total = (double)rb_points_in(made);
  made->weight_step = 1;
  made->slack = 0;
  /* The larger color is used up first, so that there is as little border as can be. */
  redblue_color larger = rb_larger_color(problem);
  size_t most_of_larger = problem->limits.conflicts ? problem->limits.quota[larger] : centers;
  made->wanted[larger] = rb_min_size(centers, most_of_larger);
  made->wanted[!larger] = centers - made->wanted[larger];
  forget_alpha_without_rivals(made);
  set_limits(made);
  return rb_with_sites(made, (rb_locations){0});
}

/* ---- The caller's problem ------------------------------------------------------------------- */

static bool index_travel(const rb_request *request, rb_travel *travel) {
  rb_job *job = request->job;
  const redblue_network *network = request->extras.network;
  const redblue_points *points = &request->given->points;
  const redblue_points *sites = request->options.sites;
  *travel = (rb_travel){.job = job};
  if (request->located) {
    travel->space = rb_space_of(request->located, request->largest);
  }
  travel->roads = network ? rb_alloc(job, 1, sizeof *travel->roads) : NULL;
  if (travel->roads) {
    rb_roads_begin(job, network, true, travel->roads);
  }
  size_t nodes = network ? network->node_count : 0;
  return rb_ok(job) &&
         rb_locations_begin(job, &travel->space, points->count, network ? NULL : points,
                            network ? network->point_nodes : NULL, nodes,
                            &travel->ends[RB_POINTS]) &&
         rb_locations_begin(job, &travel->space, sites ? sites->count : 0, rb_if_located(sites),
                            network ? network->site_nodes : NULL, nodes, &travel->ends[RB_SITES]) &&
         rb_travel_begin(travel);
}

/* It goes by the largest coordinate. On the globe, a trip through degrees rounds more than that. */
static double rounding_noise(const rb_travel *travel) {
  const double size_on_globe = 8;
  const rb_tree *points = &travel->ends[RB_POINTS].tree;
  size_t dims = points->space.dims;
  double size = rb_on_globe(&travel->space) ? size_on_globe : 0;
  for (size_t a = 0; a < 2 * dims; a++) {
    size = rb_max(size, fabs(points->boxes[a]));
  }
  return 2 * DBL_EPSILON * size * sqrt((double)dims);
}

rb_problem *rb_problem_of(rb_request *request) {
  const redblue_problem *given = request->given;
  rb_problem problem = {.job = request->job,
                        .request = request,
                        .question = request->question,
                        .reach = DBL_MAX,
                        .needs_both = request->extras.both_colors,
                        .wanted = {(size_t)given->p, (size_t)given->q},
                        .is_anywhere = !request->options.sites && !request->extras.network};
  if (!rb_check_request(request) || !index_travel(request, &problem.travel) ||
      !set_weights(&problem) ||
      !rb_set_fixed(&problem, request->options.fixed, request->network.center_nodes)) {
    return NULL;
  }
  problem.noise = rounding_noise(&problem.travel);
  if (rb_alpha_matters(request) && request->located) {
    problem.separation = rb_separation_of(&problem, given->alpha);
  }
  set_limits(&problem);
  return rb_with_sites(&problem, problem.travel.ends[RB_SITES]);
}

rb_problem *rb_problem_for(const rb_request *request, rb_question question) {
  rb_request *same = rb_alloc(request->job, 1, sizeof *same);
  if (!same) {
    return NULL;
  }
  *same = *request;
  same->question = question;
  const rb_problem *whole = rb_problem_of(same);
  return whole ? rb_some_points(whole, NULL, whole->slack) : NULL;
}
