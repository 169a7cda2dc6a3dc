#include "cover/column_generation.h"

#include "cover/scores.h"
#include "engines/covering/relaxation.h"
#include "geometry/places.h"
#include "problem/net.h"

#include <float.h>

/* Spacings, as shares of the radius. */
#define CELL_SPACING 0.25
#define COLUMN_SPACING 0.25
#define COLUMN_SPACING_BY_ROAD 0.05

/* The side of the smallest boxes, as a share of the radius. It starts fine if the work allows.
 * Anywhere, a search of the boxes takes about so much work for each center, over the square of that
 * share. */
#define COARSEST_BOXES 0.3
#define FIRST_BOXES 0.04
#define FINEST_BOXES 0.004
#define BOX_WORK_PER_CENTER 2400

/* A column that has no share, and scores less than this part of the rate, is dropped. */
#define USEFUL_SCORE 0.85

enum { MANY_POINTS = 150000, MOST_MEMBERS = 100000, SUBGRADIENT_STEPS = 150 };

typedef struct column_proof {
  rb_incumbent *incumbent;
  const rb_problem *problem; /* the incumbent's, or one with fewer points */
  double spread;             /* the cost by which a point and a site may have moved, together */
  const rb_tree *sites;      /* or NULL for anywhere, and by road */
  bool doubles;              /* the points stand in for the sites, which may double any cost */
  double fineness;
  uint64_t round_work; /* that the search of the boxes should take */

  size_t cell_count;
  uint32_t *cells; /* per point */
  double *weights; /* per cell, of the points that no fixed center serves */
  rb_origins columns;
  rb_warm_start warm;
} column_proof;

/* ---- Cells and columns ---------------------------------------------------------------------- */

static bool make_share_net(const rb_problem *problem, rb_end end, double cost, double share,
                           uint64_t work, rb_net *net) {
  return rb_make_net(problem, end, rb_cost_times(&problem->travel, rb_min(cost, DBL_MAX), share),
                     MOST_MEMBERS, work + 100 * (uint64_t)problem->travel.ends[end].count, net);
}

/* If every point must be served, any subset of them will do, and a few decide. */
static bool choose_points(column_proof *proof, double cost, uint64_t work) {
  const rb_problem *problem = proof->problem;
  bool serves_all = problem->slack == 0 && rb_objective_of(proof->incumbent) != RB_MISSED;
  rb_net net;
  if (!serves_all && (double)rb_points_in(problem) <= rb_large_above(MANY_POINTS)) {
    return true;
  }
  /* In the plane, a net has about five members to a center, over the square of its spacing. */
  double share = serves_all ? (problem->is_anywhere ? CELL_SPACING : CELL_SPACING / 2)
                            : sqrt(5 * proof->incumbent->reached.count / MOST_MEMBERS);
  if (share <= CELL_SPACING && make_share_net(problem, RB_POINTS, cost, share, work, &net) &&
      (serves_all || !isinf(net.spread))) {
    proof->problem =
        rb_among_points(problem, net.members, net.count, serves_all ? NULL : net.weights);
    proof->spread = serves_all ? 0 : net.spread;
  }
  return rb_ok(problem->job);
}

static bool make_cells(column_proof *proof, double cost, uint64_t work) {
  const rb_problem *problem = proof->problem;
  rb_job *job = problem->job;
  rb_net net;
  if (!make_share_net(problem, RB_POINTS, cost, CELL_SPACING, work, &net)) {
    return false;
  }
  uint32_t *numbers = rb_alloc(job, rb_points_in(problem), sizeof *numbers);
  for (uint32_t cell = 0; cell < net.count && rb_spend(job, 1); cell++) {
    numbers[net.members[cell]] = cell;
  }
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 1); point++) {
    net.owners[point] = numbers[net.owners[point]];
  }
  proof->cells = net.owners;
  proof->cell_count = net.count;
  proof->weights = rb_alloc(job, net.count, sizeof *proof->weights);
  proof->warm.multipliers = rb_alloc_zeros(job, net.count, sizeof *proof->warm.multipliers);
  return rb_ok(job);
}

static bool make_first_columns(column_proof *proof, double cost, uint64_t work) {
  const rb_problem *problem = proof->problem;
  const rb_travel *travel = &problem->travel;
  rb_job *job = problem->job;
  rb_end end = problem->is_anywhere ? RB_POINTS : RB_SITES;
  const rb_locations *locations = &travel->ends[end];
  rb_net net;
  double share = travel->roads ? COLUMN_SPACING_BY_ROAD : COLUMN_SPACING;
  if (!make_share_net(problem, end, cost, share, work, &net)) {
    return false;
  }
  size_t dims = travel->roads ? 0 : travel->space.dims;
  uint32_t *nodes = rb_alloc(job, net.count, sizeof *nodes);
  proof->columns = (rb_origins){net.count, rb_alloc(job, net.count * dims, sizeof(double)), nodes};
  proof->warm.shares = rb_alloc_zeros(job, net.count, sizeof *proof->warm.shares);
  for (size_t i = 0; i < net.count && rb_spend(job, 2 + dims); i++) {
    if (travel->roads) {
      nodes[i] = locations->nodes[net.members[i]];
    } else {
      rb_tree_position(&locations->tree, net.members[i], proof->columns.positions + i * dims);
    }
  }
  proof->spread = travel->roads ? rb_cost_plus(travel, proof->spread, net.spread) : proof->spread;
  proof->doubles = problem->is_anywhere && dims > RB_MOST_PLACE_DIMS;
  proof->sites = problem->is_anywhere && !proof->doubles ? NULL : &locations->tree;
  return rb_ok(job) && !isinf(proof->spread);
}

/* ---- The small instance --------------------------------------------------------------------- */

/* 0 if a fixed center serves it. */
static double weight_at(const column_proof *proof, size_t point, double cost) {
  const rb_problem *problem = proof->problem;
  return problem->fixed_costs && problem->fixed_costs[point] <= cost ? 0
                                                                     : rb_weight_of(problem, point);
}

/* Lists each column's cells, and returns the weight that it reaches of each. */
static double *list_columns(const column_proof *proof, double cost, double reach, rb_lists *lists) {
  const rb_travel *travel = &proof->problem->travel;
  rb_job *job = travel->job;
  double *sums = rb_alloc_zeros(job, proof->cell_count, sizeof *sums);
  double *reached = rb_alloc(job, 0, sizeof *reached);
  size_t room = 0;
  rb_lists_begin(job, proof->columns.count, 0, lists);
  for (size_t column = 0, end = 0; column < proof->columns.count && rb_ok(job); column++) {
    size_t count = rb_near_origin(travel, &proof->columns, column, reach);
    if (end + count > room) {
      room = 2 * end + count;
      lists->items = rb_resize(job, lists->items, room, sizeof *lists->items);
      reached = rb_resize(job, reached, room, sizeof *reached);
    }
    size_t start = end;
    for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
      uint32_t cell = proof->cells[travel->found[i]];
      double weight = weight_at(proof, travel->found[i], cost);
      lists->items[end] = cell;
      end += sums[cell] == 0 && weight > 0;
      sums[cell] += weight;
    }
    for (size_t i = start; i < end; i++) {
      reached[i] = sums[lists->items[i]];
      sums[lists->items[i]] = 0;
    }
    lists->starts[++lists->count] = (uint32_t)end;
  }
  return reached;
}

static bool make_instance(const column_proof *proof, rb_goal goal, double reach,
                          rb_covering *covering) {
  rb_job *job = proof->problem->job;
  size_t count = (size_t)goal.count;
  /* A cell that is heavier than the slack need not be covered, as a point would have to be. */
  *covering = (rb_covering){.weights = proof->weights,
                            .slack = goal.missed > 0 ? INFINITY : 0,
                            .limits = {count, .quota = {count}}};
  rb_fill(job, proof->weights, NULL, proof->cell_count * sizeof *proof->weights);
  for (size_t point = 0; point < rb_points_in(proof->problem) && rb_spend(job, 2); point++) {
    proof->weights[proof->cells[point]] += weight_at(proof, point, goal.cost);
  }
  double *reached = list_columns(proof, goal.cost, reach, &covering->points_of);
  if (!rb_ok(job) ||
      !rb_transpose(job, &covering->points_of, proof->cell_count, &covering->sites_of)) {
    return false;
  }
  for (size_t i = 0; i < rb_item_count(&covering->points_of) && rb_spend(job, 2); i++) {
    reached[i] = reached[i] / proof->weights[covering->points_of.items[i]] * (1 + 4 * DBL_EPSILON);
  }
  covering->parts = rb_transpose_values(job, &covering->points_of, reached, &covering->sites_of);
  covering->point_ids = rb_sequence(job, proof->cell_count);
  covering->site_ids = rb_sequence(job, proof->columns.count);
  covering->colors = rb_alloc_zeros(job, proof->columns.count, sizeof *covering->colors);
  return rb_ok(job);
}

/* ---- The proof ------------------------------------------------------------------------------ */

static void renew_columns(column_proof *proof, const rb_lagrangian *lagrangian,
                          const rb_scoring *scoring) {
  rb_job *job = proof->problem->job;
  rb_origins *columns = &proof->columns;
  size_t dims = proof->problem->travel.space.dims;
  size_t kept = 0;
  for (size_t i = 0; i < columns->count && rb_spend(job, 2 + dims); i++) {
    rb_copy(columns->positions + kept * dims, columns->positions + i * dims, dims);
    proof->warm.shares[kept] = proof->warm.shares[i];
    kept += proof->warm.shares[i] > 0 || lagrangian->scores[i] >= USEFUL_SCORE * lagrangian->cutoff;
  }
  columns->count = kept + scoring->peak_count;
  columns->positions =
      rb_resize(job, columns->positions, columns->count, dims * sizeof *columns->positions);
  proof->warm.shares =
      rb_resize(job, proof->warm.shares, columns->count, sizeof *proof->warm.shares);
  if (rb_ok(job)) {
    rb_fill(job, columns->positions + kept * dims, scoring->peaks,
            scoring->peak_count * dims * sizeof *scoring->peaks);
    rb_fill(job, proof->warm.shares + kept, NULL, scoring->peak_count * sizeof *proof->warm.shares);
  }
}

/* What some multipliers prove: each center collects no more than the rate, and the rest of the
 * total is missed. */
typedef struct multiplier_total {
  double total, rate;
} multiplier_total;

/* The work goes with the inverse of the fineness, or with its square where the points are sparse.
 */
static void adjust_fineness(column_proof *proof, uint64_t spent, uint64_t wanted) {
  double excess = (double)(spent + 1) / (double)(wanted + 1);
  double factor = excess > 1 ? sqrt(excess) : sqrt(excess * sqrt(sqrt(excess)));
  proof->fineness = rb_clamp(proof->fineness * rb_max(factor, 0.3), FINEST_BOXES, COARSEST_BOXES);
}

static multiplier_total prove_on_points(column_proof *proof, const rb_lagrangian *lagrangian,
                                        rb_goal goal, double cost) {
  enum { OVERRUN = 4 }; /* past so many times its work, a round is given up */
  const rb_problem *problem = proof->problem;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  double *multipliers = rb_alloc(job, count, sizeof *multipliers);
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    double weight = weight_at(proof, point, goal.cost);
    uint32_t cell = proof->cells[point];
    multipliers[point] = weight > 0
                             ? weight * rb_min(lagrangian->multipliers[cell] / proof->weights[cell],
                                               goal.missed > 0 ? 1 : INFINITY)
                             : 0;
  }
  rb_scoring scoring = {&problem->travel.space,
                        &problem->travel.ends[RB_POINTS].tree,
                        proof->sites,
                        multipliers,
                        cost,
                        lagrangian->cutoff,
                        proof->fineness,
                        rb_deadline_in(job, OVERRUN * proof->round_work + 100 * count),
                        .highest = rb_alloc(job, count, sizeof(double))};
  uint64_t start = rb_work_done(job);
  if (!rb_find_high_scores(job, &scoring)) {
    return (multiplier_total){0, 0};
  }
  adjust_fineness(proof, rb_work_done(job) - start, proof->round_work);
  double total = 0;
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    total += multipliers[point] *
             (scoring.highest[point] > 0 ? scoring.rate / scoring.highest[point] : 1);
  }
  renew_columns(proof, lagrangian, &scoring);
  return (multiplier_total){total, scoring.rate};
}

static multiplier_total run_column_round(column_proof *proof, rb_goal goal) {
  const rb_travel *travel = &proof->problem->travel;
  rb_job *job = travel->job;
  uint64_t mark = rb_mark(job);
  /* The points may have moved from the fixed centers too. */
  goal.cost = rb_cost_plus(travel, goal.cost, proof->spread);
  double cost = proof->doubles ? rb_cost_plus(travel, goal.cost, goal.cost) : goal.cost;
  /* A place that stands for a small box reaches as far as the box does. */
  double reach =
      proof->sites || travel->roads ? cost : rb_cost_times(travel, cost, 1 + proof->fineness / 2);
  rb_covering covering;
  rb_lagrangian lagrangian;
  multiplier_total found = {0, 0};
  if (make_instance(proof, goal, reach, &covering) &&
      rb_solve_relaxation(job, &covering, proof->warm,
                          (rb_relaxing){SUBGRADIENT_STEPS,
                                        rb_deadline_in(job, proof->round_work / 2), INFINITY,
                                        false},
                          &lagrangian)) {
    /* Each center more or fewer than these gains or loses the cutoff at best, if each has a column.
     */
    double rate = goal.count <= (double)proof->columns.count ? lagrangian.cutoff : 0;
    found = travel->roads ? (multiplier_total){lagrangian.missed + goal.count * rate, rate}
                          : prove_on_points(proof, &lagrangian, goal, cost);
  }
  rb_free_since(job, mark);
  /* Each sum has fewer terms than there are points, none of them negative. */
  double rounding = 4 * DBL_EPSILON * (double)(rb_points_in(proof->problem) + 8);
  return rb_ok(job) ? (multiplier_total){found.total * (1 - rounding),
                                         found.rate * (1 + rounding) + DBL_MIN}
                    : (multiplier_total){0, 1};
}

/* Records what a round has proven, and returns the value to try next. */
static double conclude_round(rb_incumbent *incumbent, double value, multiplier_total found) {
  const double caution =
      0.993; /* the next radius is so far short of the one that should just be refuted */
  const rb_problem *problem = incumbent->problem;
  rb_goal goal = rb_goal_at(incumbent, value);
  double needed = (found.total - goal.missed) / found.rate; /* centers */
  if (rb_objective_of(incumbent) == RB_MISSED) {
    rb_prove_at_least(incumbent,
                      ceil((found.total - goal.count * found.rate) / problem->weight_step) *
                          problem->weight_step);
    return value;
  }
  if (rb_objective_of(incumbent) == RB_CENTERS) {
    rb_prove_at_least(incumbent, rb_min(ceil(needed), (double)problem->limits.most + 1));
  } else if (needed > goal.count) {
    rb_prove_at_least(incumbent, rb_just_above(incumbent, value));
  }
  value = rb_scaled(incumbent, value, sqrt(rb_clamp(needed / goal.count, 0.6, 1.3)) * caution);
  return rb_clamp(value, rb_scaled(incumbent, rb_bound_of(incumbent), 1 / caution),
                  rb_just_below(incumbent, rb_value_of(incumbent)));
}

void rb_prove_by_column_generation(rb_search *search, rb_round round) {
  enum {
    USUAL_ROUNDS = 4,
    MOST_ROUNDS = 40,
    MOST_ROUNDS_FOR_ANY_BOUND = 12,
    LEAST_ROUND_WORK = 4000000
  };
  const double first_share = 0.9; /* of the value, as radii go */
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t work = rb_work_left(job, round.deadline);
  double cost = incumbent->reached.cost;
  column_proof proof = {incumbent, search->problem,
                        .round_work = LEAST_ROUND_WORK + work / USUAL_ROUNDS};
  double box_work =
      search->problem->is_anywhere ? BOX_WORK_PER_CENTER * incumbent->reached.count : 0;
  proof.round_work += round.effort > 0 ? (uint64_t)(box_work * 50) : 0;
  proof.fineness = rb_clamp(sqrt(box_work / (double)proof.round_work), FIRST_BOXES, COARSEST_BOXES);
  bool is_ready = choose_points(&proof, cost, work) && make_cells(&proof, cost, work) &&
                  make_first_columns(&proof, cost, work);
  bool is_for_weight = rb_objective_of(incumbent) == RB_MISSED;
  double value = is_for_weight ? rb_value_of(incumbent)
                               : rb_scaled(incumbent, rb_min(rb_value_of(incumbent), DBL_MAX),
                                           first_share / (1 + (proof.sites ? 0 : proof.fineness)));
  uint64_t deadline = rb_deadline_in(job, work);
  for (int made = 0; is_ready && made < MOST_ROUNDS && !rb_is_settled(incumbent) && rb_ok(job);
       made++) {
    bool is_late = made > (round.effort > 0) && !rb_has_time(job, deadline);
    if (is_late &&
        (rb_bound_of(incumbent) > 0 || is_for_weight || made >= MOST_ROUNDS_FOR_ANY_BOUND)) {
      break;
    }
    /* Rather than have no bound at all, it goes on with ever smaller radii, which take less work.
     */
    value = is_late ? rb_scaled(incumbent, value, made < USUAL_ROUNDS ? 0.97 : 0.8) : value;
    value = rb_objective_of(incumbent) == RB_CENTERS ? rb_max(value, 1) : value;
    value =
        conclude_round(incumbent, value, run_column_round(&proof, rb_goal_at(incumbent, value)));
  }
  rb_free_since(job, mark);
}
