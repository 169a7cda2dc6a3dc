#include "cover/master.h"

#include "geometry/places.h"
#include "problem/net.h"

#include <float.h>

/* ---- Tuning --------------------------------------------------------------------------------- */

/* Spacings, as shares of the radius. Finer ones give better multipliers, and slower rounds. */
#define CELL_SPACING 0.25
#define COLUMN_SPACING 0.25
#define COLUMN_SPACING_BY_ROAD 0.05 /* there no column is added, and the bound gives this up */

/* Of the points that are kept where every one must be served, again as shares of the radius. */
#define KEPT_SPACING_ANYWHERE CELL_SPACING
#define KEPT_SPACING_ON_SITES (CELL_SPACING / 2)

enum {
  MOST_UNMERGED = 150000, /* more are merged first, since each round looks at every one */
  MOST_MEMBERS = 100000,  /* of any net here */
  /* In the plane, a net has about so many members to a center, over the square of its spacing. */
  NET_MEMBERS_PER_CENTER = 5,
  MASTER_NET_WORK_PER_LOCATION = 100 /* that a net may take, beyond the work given */
};

/* A column that has no share, and scores less than this part of the rate, is dropped. */
#define USEFUL_SCORE 0.85

/* ---- Cells and columns ---------------------------------------------------------------------- */

static bool make_share_net(const rb_problem *problem, rb_end end, double cost, double share,
                           uint64_t work, rb_net *net) {
  double spacing = rb_cost_times(&problem->travel, rb_min(cost, DBL_MAX), share);
  work += MASTER_NET_WORK_PER_LOCATION * (uint64_t)problem->travel.ends[end].count;
  return rb_make_net(problem, end, spacing, MOST_MEMBERS, work, net);
}

/* If every point must be served, any subset of them will do, and a few decide. */
static void keep_some_points(rb_master *master, double cost, uint64_t work) {
  const rb_problem *problem = master->problem;
  double share = problem->is_anywhere ? KEPT_SPACING_ANYWHERE : KEPT_SPACING_ON_SITES;
  rb_net net;
  if (make_share_net(problem, RB_POINTS, cost, share, work, &net)) {
    master->problem = rb_among_points(problem, net.members, net.count, NULL);
  }
}

/* Otherwise all the weight counts. Very many points are merged into the finest net that is
 * affordable, unless that is coarser than the cells, and the bound gives up its spread. */
static void merge_many_points(rb_master *master, double centers, double cost, uint64_t work) {
  const rb_problem *problem = master->problem;
  double share = sqrt(NET_MEMBERS_PER_CENTER * centers / MOST_MEMBERS);
  rb_net net;
  if (share <= CELL_SPACING && make_share_net(problem, RB_POINTS, cost, share, work, &net) &&
      !isinf(net.spread)) {
    master->problem = rb_among_points(problem, net.members, net.count, net.weights);
    master->spread = net.spread;
  }
}

static bool make_cells(rb_master *master, double cost, uint64_t work) {
  const rb_problem *problem = master->problem;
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
  master->cells = net.owners;
  master->cell_count = net.count;
  master->weights = rb_alloc(job, net.count, sizeof *master->weights);
  master->warm.multipliers = rb_alloc_zeros(job, net.count, sizeof *master->warm.multipliers);
  return rb_ok(job);
}

/* The first columns are a net of the sites, or of the points if centers may stand anywhere. */
static bool make_first_columns(rb_master *master, double cost, uint64_t work) {
  const rb_problem *problem = master->problem;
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
  master->columns = (rb_origins){.count = net.count,
                                 .positions = rb_alloc(job, net.count * dims, sizeof(double)),
                                 .nodes = nodes};
  master->warm.shares = rb_alloc_zeros(job, net.count, sizeof *master->warm.shares);
  for (size_t i = 0; i < net.count && rb_spend(job, 2 + dims); i++) {
    if (travel->roads) {
      nodes[i] = locations->nodes[net.members[i]];
    } else {
      rb_tree_position(&locations->tree, net.members[i], master->columns.positions + i * dims);
    }
  }
  if (travel->roads) {
    master->spread = rb_cost_plus(travel, master->spread, net.spread);
  }
  master->doubles = problem->is_anywhere && dims > RB_MOST_PLACE_DIMS;
  master->sites = problem->is_anywhere && !master->doubles ? NULL : &locations->tree;
  return rb_ok(job) && !isinf(master->spread);
}

bool rb_master_begin(const rb_incumbent *incumbent, const rb_problem *problem, uint64_t work,
                     rb_master *master) {
  double cost = incumbent->reached.cost;
  *master = (rb_master){.problem = problem};
  if (problem->slack == 0 && rb_objective_of(incumbent) != RB_MISSED) {
    keep_some_points(master, cost, work);
  } else if ((double)rb_points_in(problem) > rb_large_above(MOST_UNMERGED)) {
    merge_many_points(master, incumbent->reached.count, cost, work);
  }
  return rb_ok(problem->job) && make_cells(master, cost, work) &&
         make_first_columns(master, cost, work);
}

/* ---- The instance --------------------------------------------------------------------------- */

/* Lists each column's cells, and returns the weight that it reaches of each. */
static double *list_columns(const rb_master *master, double cost, double reach, rb_lists *lists) {
  const rb_travel *travel = &master->problem->travel;
  rb_job *job = travel->job;
  double *sums = rb_alloc_zeros(job, master->cell_count, sizeof *sums);
  double *reached = rb_alloc(job, 0, sizeof *reached);
  size_t room = 0;
  rb_lists_begin(job, master->columns.count, 0, lists);
  for (size_t column = 0, end = 0; column < master->columns.count && rb_ok(job); column++) {
    size_t count = rb_near_origin(travel, &master->columns, column, reach);
    if (end + count > room) {
      room = 2 * end + count;
      lists->items = rb_resize(job, lists->items, room, sizeof *lists->items);
      reached = rb_resize(job, reached, room, sizeof *reached);
    }
    size_t start = end;
    for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
      uint32_t cell = master->cells[travel->found[i]];
      double weight = rb_weight_to_cover(master, travel->found[i], cost);
      if (sums[cell] == 0 && weight > 0) {
        lists->items[end++] = cell;
      }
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

bool rb_master_instance(const rb_master *master, rb_goal goal, double reach,
                        rb_covering *covering) {
  rb_job *job = master->problem->job;
  size_t count = (size_t)goal.count;
  /* A cell that is heavier than the slack need not be covered, as a point would have to be. */
  *covering = (rb_covering){.weights = master->weights,
                            .slack = goal.missed > 0 ? INFINITY : 0,
                            .limits = {.most = count, .quota = {count}}};
  rb_fill(job, master->weights, NULL, master->cell_count * sizeof *master->weights);
  for (size_t point = 0; point < rb_points_in(master->problem) && rb_spend(job, 2); point++) {
    master->weights[master->cells[point]] += rb_weight_to_cover(master, point, goal.cost);
  }
  double *reached = list_columns(master, goal.cost, reach, &covering->points_of);
  if (!rb_ok(job) ||
      !rb_transpose(job, &covering->points_of, master->cell_count, &covering->sites_of)) {
    return false;
  }
  /* Each weight becomes a part of its cell, rounded up so that no column covers too little. */
  for (size_t i = 0; i < rb_item_count(&covering->points_of) && rb_spend(job, 2); i++) {
    reached[i] = reached[i] / master->weights[covering->points_of.items[i]] * (1 + 4 * DBL_EPSILON);
  }
  covering->parts = rb_transpose_values(job, &covering->points_of, reached, &covering->sites_of);
  covering->point_ids = rb_sequence(job, master->cell_count);
  covering->site_ids = rb_sequence(job, master->columns.count);
  covering->colors = rb_alloc_zeros(job, master->columns.count, sizeof *covering->colors);
  return rb_ok(job);
}

/* ---- The next round ------------------------------------------------------------------------- */

void rb_renew_columns(rb_master *master, const rb_lagrangian *lagrangian,
                      const rb_scoring *scoring) {
  rb_job *job = master->problem->job;
  rb_origins *columns = &master->columns;
  size_t dims = master->problem->travel.space.dims;
  size_t kept = 0;
  for (size_t i = 0; i < columns->count && rb_spend(job, 2 + dims); i++) {
    if (master->warm.shares[i] > 0 || lagrangian->scores[i] >= USEFUL_SCORE * lagrangian->cutoff) {
      rb_copy(columns->positions + kept * dims, columns->positions + i * dims, dims);
      master->warm.shares[kept++] = master->warm.shares[i];
    }
  }
  columns->count = kept + scoring->peak_count;
  columns->positions =
      rb_resize(job, columns->positions, columns->count, dims * sizeof *columns->positions);
  master->warm.shares =
      rb_resize(job, master->warm.shares, columns->count, sizeof *master->warm.shares);
  if (rb_ok(job)) {
    rb_fill(job, columns->positions + kept * dims, scoring->peaks,
            scoring->peak_count * dims * sizeof *scoring->peaks);
    rb_fill(job, master->warm.shares + kept, NULL,
            scoring->peak_count * sizeof *master->warm.shares);
  }
}
