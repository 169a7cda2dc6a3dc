#include "problem/solution.h"

#include "geometry/lookup.h"

rb_picks rb_new_picks(const rb_problem *problem) {
  return (rb_picks){.count = 0,
                    .items = rb_alloc(problem->job, problem->limits.most + 1, sizeof(rb_pick))};
}

rb_solution rb_new_solution(const rb_problem *problem) {
  rb_solution solution = {.picks = rb_new_picks(problem)};
  if (problem->is_anywhere) {
    solution.coords = rb_alloc(problem->job, problem->limits.most + 1,
                               problem->travel.space.coords * sizeof(double));
  }
  return solution;
}

void rb_copy_solution(const rb_problem *problem, rb_solution *to, const rb_solution *from) {
  if (rb_ok(problem->job)) {
    rb_copy_picks(&to->picks, &from->picks);
    if (to->owners) {
      rb_fill(problem->job, to->owners, from->owners, rb_points_in(problem) * sizeof *to->owners);
    }
    if (to->coords) {
      rb_copy(to->coords, from->coords, from->picks.count * problem->travel.space.coords);
    }
  }
}

/* ---- Between problems ----------------------------------------------------------------------- */

static uint32_t color_in(const rb_problem *to, const rb_problem *from, const rb_picks *picks,
                         size_t index) {
  return to->limits.conflicts ? rb_true_color(from, picks, index) : REDBLUE_RED;
}

void rb_picks_into(const rb_problem *problem, const rb_problem *made, const rb_picks *from,
                   rb_picks *to) {
  rb_job *job = made->job;
  const rb_locations *sites = &made->travel.ends[RB_SITES];
  bool same = rb_have_same_sites(problem, made);
  size_t site_end = 0; /* one past the highest that is picked */
  for (size_t i = 0; !same && i < from->count; i++) {
    site_end = rb_max_size(site_end, from->items[i].site + 1);
  }
  /* The new number of each, plus 1. So one that `made` lacks comes out as RB_NONE. */
  uint32_t *numbers = rb_alloc_zeros(job, site_end, sizeof *numbers);
  for (uint32_t site = 0; site_end > 0 && site < sites->count && rb_spend(job, 1); site++) {
    if (sites->ids[site] < site_end) {
      numbers[sites->ids[site]] = site + 1;
    }
  }
  size_t count = 0;
  for (size_t i = 0; i < from->count && rb_ok(job); i++) {
    uint32_t site = same ? from->items[i].site : numbers[from->items[i].site] - 1;
    if (site != RB_NONE) {
      to->items[count++] = (rb_pick){.site = site, .color = color_in(made, problem, from, i)};
    }
  }
  to->count = count;
  rb_free(job, numbers);
}

rb_solution rb_solution_of_sibling(const rb_problem *problem, const rb_problem *sibling,
                                   const rb_solution *solution) {
  rb_job *job = problem->job;
  const rb_picks *picks = &solution->picks;
  const uint32_t *ids = problem->travel.ends[RB_SITES].ids;
  rb_solution same = rb_new_solution(problem);
  rb_copy_solution(problem, &same, solution);
  size_t id_count = problem->is_anywhere ? 0 : problem->request->options.sites->count;
  uint32_t *site_with_id = rb_alloc(job, id_count, sizeof *site_with_id);
  for (uint32_t site = 0; site < rb_sites_in(problem) && rb_spend(job, 1); site++) {
    site_with_id[ids[site]] = site;
  }
  for (size_t i = 0; i < same.picks.count && rb_spend(job, 2); i++) {
    rb_pick *pick = &same.picks.items[i];
    pick->color = color_in(problem, sibling, picks, i);
    if (!problem->is_anywhere) {
      pick->site = site_with_id[sibling->travel.ends[RB_SITES].ids[pick->site]];
    }
  }
  rb_free(job, site_with_id);
  return same;
}

/* A trip through a position can change the last digit of degrees, so a center on a point takes that
 * point's own. */
void rb_coords_of_center(const rb_problem *problem, const double *position, double *coords) {
  /* A few units in the last place of a unit vector: 2 nm on the Earth. */
  const double rounding2 = 1e-31;
  const rb_travel *travel = &problem->travel;
  const rb_locations *points = &travel->ends[RB_POINTS];
  rb_neighbor near;
  if (rb_on_globe(&travel->space) &&
      rb_nearest_points(problem->job, &points->tree, position, rounding2, 1, &near)) {
    rb_coords_at(&problem->request->given->points, points->ids[near.point], coords);
  } else {
    rb_coords_of(&travel->space, position, coords);
  }
}

rb_solution rb_solution_at(const rb_problem *problem, const double *positions,
                           const rb_picks *picks) {
  const rb_space *space = &problem->travel.space;
  rb_solution solution = rb_new_solution(problem);
  for (uint32_t i = 0; i < picks->count && rb_spend(problem->job, 16 * space->dims); i++) {
    rb_coords_of_center(problem, positions + i * space->dims, solution.coords + i * space->coords);
    solution.picks.items[solution.picks.count++] =
        (rb_pick){.site = i, .color = picks->items[i].color};
  }
  return solution;
}

rb_solution rb_solution_of(const rb_problem *problem, const rb_problem *made,
                           const rb_picks *picks) {
  rb_solution solution;
  if (problem->is_anywhere) {
    rb_origins origins = rb_origins_of(made, &(rb_solution){.picks = *picks});
    solution = rb_solution_at(problem, origins.positions, picks);
  } else {
    solution = rb_new_solution(problem);
    solution.picks.count = rb_ok(problem->job) ? picks->count : 0;
  }
  const uint32_t *ids = rb_have_same_sites(problem, made) ? NULL : made->travel.ends[RB_SITES].ids;
  for (uint32_t i = 0; i < solution.picks.count; i++) {
    uint32_t site = picks->items[i].site;
    site = ids ? ids[site] : site;
    solution.picks.items[i] =
        (rb_pick){.site = solution.coords ? i : site, .color = color_in(problem, made, picks, i)};
  }
  return solution;
}

/* ---- Where the centers are ------------------------------------------------------------------ */

rb_origins rb_origins_of(const rb_problem *problem, const rb_solution *solution) {
  rb_job *job = problem->job;
  const rb_space *space = &problem->travel.space;
  const rb_locations *sites = &problem->travel.ends[RB_SITES];
  const rb_origins *fixed = &problem->fixed;
  const rb_picks *picks = &solution->picks;
  size_t count = picks->count + fixed->count;
  bool is_located = !problem->travel.roads || problem->separation.least2 > 0;
  size_t dims = is_located ? space->dims : 0;
  uint32_t *nodes = problem->travel.roads ? rb_alloc(job, count, sizeof *nodes) : NULL;
  double *positions = is_located ? rb_alloc(job, count, dims * sizeof *positions) : NULL;
  for (size_t c = 0; c < count && rb_spend(job, 4 + (solution->coords ? 16 : 1) * dims); c++) {
    bool is_new = c < picks->count;
    if (nodes) {
      nodes[c] = is_new ? sites->nodes[picks->items[c].site] : fixed->nodes[c - picks->count];
    }
    if (positions && !is_new) {
      rb_copy(positions + c * dims, fixed->positions + (c - picks->count) * dims, dims);
    } else if (positions && solution->coords) {
      rb_position_of(space, solution->coords + c * space->coords, positions + c * dims);
    } else if (positions) {
      rb_tree_position(&sites->tree, picks->items[c].site, positions + c * dims);
    }
  }
  return (rb_origins){.count = rb_ok(job) ? count : 0, .positions = positions, .nodes = nodes};
}

redblue_color rb_color_of_origin(const rb_problem *problem, const rb_picks *picks, size_t index) {
  return index < picks->count ? rb_true_color(problem, picks, index)
                              : problem->fixed_centers->colors[index - picks->count];
}

static rb_list origins_of_colors(const rb_problem *problem, const rb_picks *picks,
                                 unsigned colors) {
  size_t all = picks->count + problem->fixed.count;
  uint32_t *chosen = rb_alloc(problem->job, all, sizeof *chosen);
  size_t count = 0;
  for (uint32_t c = 0; c < all && rb_spend(problem->job, 1); c++) {
    if (rb_colors_include(colors, rb_color_of_origin(problem, picks, c))) {
      chosen[count++] = c;
    }
  }
  return (rb_list){.items = chosen, .count = count};
}

rb_list rb_origins_of_color(const rb_problem *problem, const rb_picks *picks, redblue_color color) {
  return origins_of_colors(problem, picks, 1U << color);
}

static double coordinate_of_origin(const rb_problem *problem, const rb_solution *solution,
                                   size_t index, size_t axis) {
  const rb_picks *picks = &solution->picks;
  if (index >= picks->count) {
    return problem->fixed_centers->places.axes[axis][index - picks->count];
  }
  if (solution->coords) {
    return solution->coords[index * problem->travel.space.coords + axis];
  }
  uint32_t row = problem->travel.ends[RB_SITES].ids[picks->items[index].site];
  return problem->request->options.sites->axes[axis][row];
}

/* On a network they have coordinates only where alpha matters. */
const redblue_centers *rb_as_fixed(const rb_problem *problem, const rb_solution *solution,
                                   unsigned colors, const uint32_t **nodes) {
  rb_job *job = problem->job;
  rb_list chosen = origins_of_colors(problem, &solution->picks, colors);
  rb_origins all = rb_origins_of(problem, solution);
  size_t dims = all.positions ? problem->travel.space.coords : 0;
  redblue_centers *centers = rb_alloc(job, 1, sizeof *centers);
  redblue_color *their_colors = rb_alloc(job, chosen.count, sizeof *their_colors);
  const double **axes = rb_alloc(job, dims, sizeof *axes);
  double *values = rb_alloc(job, chosen.count, dims * sizeof *values);
  for (size_t c = 0; c < chosen.count && rb_spend(job, 2 + dims); c++) {
    their_colors[c] = rb_color_of_origin(problem, &solution->picks, chosen.items[c]);
    for (size_t a = 0; a < dims; a++) {
      axes[a] = values + a * chosen.count;
      values[a * chosen.count + c] = coordinate_of_origin(problem, solution, chosen.items[c], a);
    }
  }
  *nodes = rb_some_origins(&problem->travel, &all, chosen).nodes;
  if (!rb_ok(job)) {
    return NULL;
  }
  centers->places = (redblue_points){.count = chosen.count,
                                     .dims = (int)dims,
                                     .axes = axes,
                                     .globe_radius = problem->travel.space.globe_radius};
  centers->colors = their_colors;
  return centers;
}

double *rb_costs_of(const rb_problem *problem, const rb_solution *solution, double *costs) {
  uint64_t mark = rb_mark(problem->job);
  rb_origins origins = rb_origins_of(problem, solution);
  rb_nearest_origins(&problem->travel, &origins, NULL, costs);
  rb_free_since(problem->job, mark);
  return costs;
}

rb_origins rb_origins_of_all_sites(const rb_problem *problem) {
  rb_picks all = {.count = rb_sites_in(problem)};
  all.items = rb_alloc(problem->job, all.count, sizeof *all.items);
  for (uint32_t site = 0; site < all.count && rb_spend(problem->job, 1); site++) {
    all.items[site] = (rb_pick){.site = site, .color = REDBLUE_RED};
  }
  return rb_origins_of(problem, &(rb_solution){.picks = all});
}

const double *rb_costs_with_all_sites(const rb_problem *problem) {
  uint64_t mark = rb_mark(problem->job);
  rb_origins all = rb_origins_of_all_sites(problem);
  rb_nearest_origins(&problem->travel, &all, NULL, problem->travel.costs);
  rb_free_since(problem->job, mark);
  return problem->travel.costs;
}

rb_problem *rb_points_to_cover(const rb_problem *whole, double *unreachable) {
  size_t count = rb_points_in(whole);
  const double *costs =
      whole->is_anywhere && whole->limits.most > 0 ? NULL : rb_costs_with_all_sites(whole);
  bool *is_wanted = rb_alloc(whole->job, count, sizeof *is_wanted);
  *unreachable = 0;
  for (size_t point = 0; point < count && rb_spend(whole->job, 2); point++) {
    bool is_reachable = !costs || costs[point] <= whole->reach;
    is_wanted[point] =
        is_reachable && !(whole->fixed_costs && whole->fixed_costs[point] <= whole->reach);
    *unreachable += is_reachable ? 0 : rb_weight_of(whole, point);
  }
  rb_problem *problem = rb_some_points(whole, is_wanted, whole->slack - *unreachable);
  rb_free(whole->job, is_wanted);
  return problem;
}

/* ---- Keeping alpha -------------------------------------------------------------------------- */

static void close_sites_around(rb_open_sites *open, rb_pick pick) {
  const rb_limits *limits = &open->problem->limits;
  rb_list near = limits->conflicts ? rb_conflicts_of(limits->conflicts, pick.site) : (rb_list){0};
  for (size_t i = 0; i < near.count; i++) {
    open->colors[near.items[i]] &= (uint8_t)(1U << pick.color);
  }
  open->colors[pick.site] = 0;
  open->picked[pick.color]++;
}

bool rb_open_sites_begin(const rb_problem *problem, const rb_picks *picks, rb_open_sites *open) {
  *open = (rb_open_sites){.problem = problem};
  open->colors = rb_alloc(problem->job, rb_sites_in(problem), sizeof *open->colors);
  for (size_t site = 0; site < rb_sites_in(problem) && rb_spend(problem->job, 1); site++) {
    open->colors[site] = problem->limits.conflicts ? problem->limits.colors[site] : RB_RED_BIT;
  }
  for (size_t i = 0; i < picks->count && rb_ok(problem->job); i++) {
    close_sites_around(open, picks->items[i]);
  }
  return rb_ok(problem->job);
}

void rb_take_site(rb_open_sites *open, rb_pick pick, rb_picks *picks) {
  RB_ASSERT(rb_colors_include(open->colors[pick.site], pick.color));
  picks->items[picks->count++] = pick;
  close_sites_around(open, pick);
}
