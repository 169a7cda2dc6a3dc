#include "problem/incumbent.h"

#include "base/quantile.h"
#include "geometry/lookup.h"
#include "problem/place.h"

#include <float.h>

/* What a solution reaches if it is none. */
#define NO_GOAL ((rb_goal){.cost = INFINITY, .missed = INFINITY, .count = INFINITY})

/* A sum of distances may be off by this share, and a bound anywhere by so many roundings. */
#define SUM_ROUNDING 1e-14
#define ROUNDINGS_IN_BOUND 500.0

/* Neighboring centers are nearly two radii apart, so an alpha of fewer radii than this costs
 * little. */
#define HARD_ALPHA 1.5

/* The farthest points are first sought beyond this share of the cost that is expected. */
#define LIKELY_SHARE_OF_COST 0.9

bool rb_incumbent_begin(const rb_problem *problem, rb_incumbent *incumbent) {
  *incumbent = (rb_incumbent){
      .problem = problem,
      .best = rb_new_solution(problem),
      .reached = {.cost = INFINITY, .missed = problem->slack, .color_costs = {INFINITY, INFINITY}},
      .terms = rb_terms_at(0)};
  if (problem->loads) {
    incumbent->best.owners =
        rb_alloc(problem->job, rb_points_in(problem), sizeof *incumbent->best.owners);
  }
  if (rb_is_cover(problem)) {
    incumbent->reached = (rb_goal){.cost = problem->reach, .missed = problem->total, .count = 0};
    incumbent->bound.count = problem->total > problem->slack;
    incumbent->bound.missed = problem->limits.most == 0 ? problem->total : 0;
  }
  return rb_ok(problem->job);
}

/* ---- The objective -------------------------------------------------------------------------- */

static bool serves_enough(const rb_incumbent *incumbent) {
  return incumbent->reached.missed <= incumbent->problem->slack;
}

rb_objective rb_objective_of(const rb_incumbent *incumbent) {
  if (!rb_is_cover(incumbent->problem)) {
    return incumbent->problem->question == RB_MEDIAN ? RB_SUM : RB_RADIUS;
  }
  return serves_enough(incumbent) || incumbent->problem->serves_all ? RB_CENTERS : RB_MISSED;
}

static double *objective_in(const rb_incumbent *incumbent, rb_goal *goal) {
  switch (rb_objective_of(incumbent)) {
  case RB_MISSED:
    return &goal->missed;
  case RB_CENTERS:
    return &goal->count;
  default:
    return &goal->cost;
  }
}

double rb_value_of(const rb_incumbent *incumbent) {
  rb_goal reached = incumbent->reached;
  if (!serves_enough(incumbent)) { /* as bad as needing more centers than there are */
    reached.count = (double)incumbent->problem->limits.most + 1;
  }
  return *objective_in(incumbent, &reached);
}

double rb_bound_of(const rb_incumbent *incumbent) {
  rb_goal bound = incumbent->bound;
  return *objective_in(incumbent, &bound);
}

rb_goal rb_goal_at(const rb_incumbent *incumbent, double value) {
  const rb_problem *problem = incumbent->problem;
  rb_goal goal = {
      .cost = problem->reach, .missed = problem->slack, .count = (double)problem->limits.most};
  *objective_in(incumbent, &goal) = value;
  goal.count = floor(goal.count);
  return goal;
}

static double step_of(const rb_incumbent *incumbent) {
  return rb_objective_of(incumbent) == RB_MISSED ? incumbent->problem->weight_step : 1;
}

double rb_just_below(const rb_incumbent *incumbent, double value) {
  double step = step_of(incumbent);
  return rb_objective_of(incumbent) == RB_RADIUS ? nextafter(value, 0)
                                                 : (ceil(value / step) - 1) * step;
}

double rb_just_above(const rb_incumbent *incumbent, double value) {
  double step = step_of(incumbent);
  return rb_objective_of(incumbent) == RB_RADIUS ? nextafter(value, INFINITY)
                                                 : (floor(value / step) + 1) * step;
}

double rb_scaled(const rb_incumbent *incumbent, double value, double factor) {
  switch (rb_objective_of(incumbent)) {
  case RB_RADIUS:
    return rb_cost_times(&incumbent->problem->travel, value, factor);
  case RB_SUM:
    return value * factor;
  default:
    return value * factor * factor;
  }
}

/* A plan that beats a bound by more than rounding shows the proof to be false. The report would
 * hide that, since it never gives a bound above the value. */
static bool is_bound_true(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  if (problem->question == RB_MEDIAN && incumbent->reached.missed > 0) {
    return true;
  }
  double most = rb_value_of(incumbent) * (1 + RB_OPTIMAL_WITHIN);
  if (problem->is_anywhere && rb_objective_of(incumbent) == RB_RADIUS) {
    /* There a bound comes from differences of coordinates, and from alpha. */
    most = rb_square(sqrt(most) +
                     ROUNDINGS_IN_BOUND * (problem->noise + DBL_EPSILON * problem->separation.aim));
  }
  return rb_bound_of(incumbent) <= most;
}

void rb_prove_at_least(rb_incumbent *incumbent, double bound) {
  double *known = objective_in(incumbent, &incumbent->bound);
  if (rb_ok(incumbent->problem->job)) {
    *known = rb_max(*known, bound);
    RB_ASSERT(is_bound_true(incumbent));
  }
}

double rb_sure_bound(const rb_incumbent *incumbent) {
  double gap = sqrt(incumbent->bound.cost) * (1 - RB_OPTIMAL_WITHIN);
  return rb_square(rb_max(gap - incumbent->problem->noise, 0));
}

/* Where every distance is a whole number, so is every sum in steps of weight. */
void rb_prove_sum(rb_incumbent *incumbent, double bound) {
  const rb_problem *problem = incumbent->problem;
  const rb_roads *roads = problem->travel.roads;
  bound *= 1 - SUM_ROUNDING - 2 * rb_travel_blur(&problem->travel);
  rb_prove_at_least(incumbent, roads && roads->is_whole
                                   ? ceil(bound / problem->weight_step) * problem->weight_step
                                   : bound);
}

static bool is_near_bound(const rb_incumbent *incumbent) {
  return rb_value_of(incumbent) <=
         rb_scaled(incumbent, rb_bound_of(incumbent), 1 + RB_OPTIMAL_WITHIN);
}

bool rb_is_proven(const rb_incumbent *incumbent) {
  if (incumbent->has_no_better) {
    return true;
  }
  if (rb_objective_of(incumbent) == RB_SUM) {
    return incumbent->reached.missed == 0 && is_near_bound(incumbent);
  }
  return rb_bound_of(incumbent) >= rb_value_of(incumbent);
}

bool rb_is_settled(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  if (rb_bound_of(incumbent) >= incumbent->terms.cutoff ||
      rb_meets(incumbent->reached, incumbent->terms.enough)) {
    return true;
  }
  if (problem->needs_both) {
    return incumbent->has_no_better; /* even a proven radius leaves the other color to place well */
  }
  /* Centers that may stand anywhere only close in on their optimum. */
  return rb_is_proven(incumbent) ||
         (problem->is_anywhere && rb_objective_of(incumbent) == RB_RADIUS &&
          is_near_bound(incumbent));
}

bool rb_alpha_binds_hard(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  return problem->limits.conflicts &&
         (problem->travel.roads ||
          problem->separation.least2 >= rb_square(HARD_ALPHA) * incumbent->reached.cost);
}

void rb_require_solution(const rb_incumbent *incumbent) {
  if (incumbent->best.picks.count == 0) {
    rb_fail(incumbent->problem->job, REDBLUE_NOT_FOUND,
            "no plan was found: alpha is too large to keep");
  }
}

double rb_in_callers_terms(const rb_incumbent *incumbent, double value) {
  const rb_problem *problem = incumbent->problem;
  switch (rb_objective_of(incumbent)) {
  case RB_RADIUS:
    return rb_distance_of_cost(&problem->travel, value);
  case RB_SUM:
    return value / (problem->total - incumbent->reached.missed);
  case RB_MISSED:
    return ldexp(value, -problem->weight_exponent);
  default:
    return value;
  }
}

/* ---- Offers --------------------------------------------------------------------------------- */

static double farthest_cost(const rb_travel *travel, const rb_origins *origins,
                            rb_findings *findings) {
  /* In a tree, finding only the points near a cost or beyond it is much faster. */
  double floor =
      travel->roads || isinf(findings->beyond) ? -1 : LIKELY_SHARE_OF_COST * findings->beyond;
  size_t count = rb_farthest_points(travel, origins, floor, findings->farthest);
  if (count == 0 && floor >= 0) {
    count = rb_farthest_points(travel, origins, -1, findings->farthest);
  }
  double cost = 0;
  for (size_t i = 0; i < count; i++) {
    cost = rb_max(cost, findings->farthest[i].key);
    if (findings->farthest[i].key > findings->beyond) {
      findings->farthest[findings->farthest_count++] = findings->farthest[i];
    }
  }
  return cost;
}

static rb_goal measure_origins(const rb_problem *problem, const rb_origins *origins,
                               rb_findings *findings) {
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  rb_goal reached = {.cost = problem->reach,
                     .missed = problem->slack,
                     .count = (double)(origins->count - problem->fixed.count)};
  double *costs = findings && findings->costs ? findings->costs : travel->costs;
  if (rb_ok(job) && findings && findings->farthest) {
    RB_ASSERT(problem->slack == 0);
    double cost = farthest_cost(travel, origins, findings);
    if (!rb_is_cover(problem)) {
      reached.cost = cost;
    }
    reached.missed = cost <= reached.cost ? 0 : INFINITY;
  } else if (rb_nearest_origins(travel, origins, NULL, costs) && rb_is_cover(problem)) {
    reached.missed =
        rb_weight_above(job, costs, problem->weights, rb_points_in(problem), reached.cost);
  } else if (rb_ok(job)) {
    reached.cost = rb_quantile(job, costs, problem->weights, rb_points_in(problem), problem->slack);
  }
  return rb_ok(job) ? reached : NO_GOAL;
}

static rb_goal measure_trips(const rb_problem *problem, const rb_solution *solution,
                             const rb_origins *origins) {
  const rb_travel *travel = &problem->travel;
  rb_goal reached = {.count = (double)solution->picks.count};
  if (solution->owners) {
    rb_costs_from_owners(travel, origins, solution->owners, travel->costs);
  } else {
    rb_nearest_origins(travel, origins, NULL, travel->costs);
  }
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 2); point++) {
    if (travel->costs[point] > problem->reach) {
      reached.missed += rb_weight_of(problem, point);
      travel->costs[point] = 0;
    }
  }
  rb_to_distances(travel, travel->costs, rb_points_in(problem));
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 1); point++) {
    reached.cost += rb_weight_of(problem, point) * travel->costs[point];
  }
  return reached;
}

/* For a radius that serves every point, the farthest ones tell it. They are sought near `likely`
 * first. */
static double radius_of_origins(const rb_problem *problem, const rb_origins *origins,
                                double likely) {
  rb_findings far = {.farthest = rb_alloc(problem->job, 2 * origins->count + 1, sizeof(rb_ranked)),
                     .beyond = likely};
  return measure_origins(problem, origins, &far).cost;
}

rb_goal rb_measure(const rb_problem *problem, const rb_solution *solution, rb_findings *findings) {
  uint64_t mark = rb_mark(problem->job);
  rb_origins origins = rb_origins_of(problem, solution);
  rb_goal reached = {.count = (double)solution->picks.count};
  double likely = findings ? findings->beyond : INFINITY;
  bool wants_points = findings && (findings->costs || findings->farthest);
  if (problem->question == RB_MEDIAN) {
    reached = measure_trips(problem, solution, &origins);
  } else if (problem->needs_both) {
    for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
      rb_origins own = rb_some_origins(&problem->travel, &origins,
                                       rb_origins_of_color(problem, &solution->picks, color));
      reached.color_costs[color] = radius_of_origins(problem, &own, likely);
      reached.cost = rb_max(reached.cost, reached.color_costs[color]);
    }
  } else if (problem->question == RB_LEAST_RADIUS && problem->slack == 0 && !wants_points) {
    reached.cost = radius_of_origins(problem, &origins, likely);
  } else {
    reached = measure_origins(problem, &origins, findings);
  }
  rb_free_since(problem->job, mark);
  return reached;
}

static bool seat_on_a_site(const rb_problem *problem, uint32_t color, rb_picks *picks) {
  rb_open_sites open;
  rb_open_sites_begin(problem, picks, &open);
  for (uint32_t site = 0; site < rb_sites_in(problem) && rb_spend(problem->job, 1); site++) {
    if (open.colors[site] >> color & 1) {
      rb_take_site(&open, (rb_pick){.site = site, .color = color}, picks);
      return true;
    }
  }
  return false;
}

/* Any plan but a cover has a center of each color, even if that serves nothing. Returns whether the
 * solution is then a plan. */
static bool seat_colors(const rb_problem *problem, rb_solution *solution) {
  const rb_picks *picks = &solution->picks;
  if (rb_is_cover(problem) || picks->count == 0) {
    return rb_is_cover(problem) || problem->limits.most == 0;
  }
  size_t blues = 0;
  for (size_t i = 0; i < picks->count; i++) {
    blues += picks->items[i].color == REDBLUE_BLUE;
  }
  if ((blues > 0 && blues < picks->count) || !problem->limits.conflicts) {
    return true;
  }
  redblue_color missing = blues == 0 ? REDBLUE_BLUE : REDBLUE_RED;
  if (problem->is_anywhere) {
    return rb_seat_anywhere(problem, missing, solution);
  }
  return !problem->limits.needs_each_color || seat_on_a_site(problem, missing, &solution->picks);
}

static double better_color_cost(rb_goal goal) {
  return rb_min(goal.color_costs[REDBLUE_RED], goal.color_costs[REDBLUE_BLUE]);
}

static bool is_better_cover(const rb_incumbent *incumbent, rb_goal offered) {
  rb_goal best = incumbent->reached;
  bool both_serve_enough = offered.missed <= incumbent->problem->slack && serves_enough(incumbent);
  if (both_serve_enough ? offered.count != best.count : offered.missed == best.missed) {
    return offered.count < best.count;
  }
  return offered.missed < best.missed;
}

static bool is_better(const rb_incumbent *incumbent, rb_goal offered) {
  const rb_problem *problem = incumbent->problem;
  rb_goal best = incumbent->reached;
  if (rb_is_cover(problem)) {
    return is_better_cover(incumbent, offered);
  }
  if (problem->question == RB_MEDIAN) {
    return isinf(best.cost) || offered.missed < best.missed ||
           (offered.missed == best.missed && offered.cost < best.cost);
  }
  if (problem->is_anywhere && problem->slack == 0 && !problem->needs_both) {
    return offered.cost <= best.cost;
  }
  return offered.cost < best.cost || best.count == 0 ||
         (offered.cost == best.cost && better_color_cost(offered) < better_color_cost(best));
}

rb_outcome rb_offer(rb_incumbent *incumbent, const rb_solution *solution, rb_findings *findings) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_outcome outcome = {.reached = NO_GOAL, .taken = false};
  RB_ASSERT(solution->picks.count <= problem->limits.most);
  rb_solution whole = rb_new_solution(problem);
  rb_copy_solution(problem, &whole, solution);
  whole.owners = solution->owners;
  if (rb_ok(job) && seat_colors(problem, &whole)) {
    outcome.reached = rb_measure(problem, &whole, findings);
    outcome.taken = is_better(incumbent, outcome.reached) &&
                    (!problem->is_anywhere || rb_keeps_alpha(problem, &whole)) && rb_ok(job);
  }
  if (outcome.taken) {
    rb_copy_solution(problem, &incumbent->best, &whole);
    incumbent->reached = outcome.reached;
    RB_ASSERT(is_bound_true(incumbent));
  }
  rb_free_since(job, mark);
  return outcome;
}

/* A trip through a position can change the last digit of degrees, and so break alpha. So a center
 * that has not moved keeps the coordinates that it has in the incumbent, whose centers are
 * `former`. */
static void find_coordinates(const rb_incumbent *incumbent, const rb_tree *former,
                             const double *position, double *coords) {
  const rb_problem *problem = incumbent->problem;
  size_t width = problem->travel.space.coords;
  size_t same = rb_row_at(problem->job, former, position, 0);
  if (same < incumbent->best.picks.count) {
    rb_copy(coords, incumbent->best.coords + same * width, width);
  } else {
    rb_coords_of_center(problem, position, coords);
  }
}

rb_outcome rb_offer_centers(rb_incumbent *incumbent, const rb_centers *centers,
                            rb_findings *findings) {
  const rb_problem *problem = incumbent->problem;
  const rb_space *space = &problem->travel.space;
  uint64_t mark = rb_mark(problem->job);
  rb_solution solution = rb_new_solution(problem);
  rb_tree former = {.count = 0};
  if (rb_on_globe(space)) {
    rb_centers best = rb_centers_of(problem, &incumbent->best);
    rb_index_centers(&best, RB_EITHER_COLOR, &former);
  }
  for (size_t c = 0; c < centers->movable && rb_spend(problem->job, 16 * space->dims); c++) {
    if (rb_is_finite(rb_center_at(centers, c), space->dims)) {
      uint32_t index = (uint32_t)solution.picks.count++;
      solution.picks.items[index] = (rb_pick){
          .site = index, .color = problem->limits.conflicts ? centers->colors[c] : REDBLUE_RED};
      find_coordinates(incumbent, &former, rb_center_at(centers, c),
                       solution.coords + index * space->coords);
    }
  }
  rb_outcome outcome = rb_offer(incumbent, &solution, findings);
  rb_free_since(problem->job, mark);
  return outcome;
}

rb_outcome rb_offer_picks(rb_incumbent *incumbent, const rb_problem *made, const rb_picks *picks,
                          rb_findings *findings) {
  uint64_t mark = rb_mark(made->job);
  rb_solution solution = rb_solution_of(incumbent->problem, made, picks);
  rb_outcome outcome = rb_offer(incumbent, &solution, findings);
  rb_free_since(made->job, mark);
  return outcome;
}
