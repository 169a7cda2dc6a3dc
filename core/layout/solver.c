#include "layout/solver.h"

#include "plan/plan.h"

#include <float.h>

static bool has_color(const rb_solver *solver, size_t color) {
  for (size_t slot = 0; slot < solver->total && rb_spend(solver->job, 1); slot++) {
    if (rb_color_of(solver, slot) == color) {
      return true;
    }
  }
  return false;
}

void rb_set_alpha(rb_solver *solver, double alpha) {
  bool binds = (rb_quota(solver, REDBLUE_RED) > 0 && has_color(solver, REDBLUE_BLUE)) ||
               (rb_quota(solver, REDBLUE_BLUE) > 0 && has_color(solver, REDBLUE_RED));
  solver->alpha = binds ? alpha : 0;
  solver->apart2 = rb_least_gap2(&solver->space, solver->alpha);
  double rounding = DBL_EPSILON * (double)(solver->dims + 8);
  solver->apart = rb_gap_of(&solver->space, solver->alpha) * (1 + rounding) + solver->noise;
}

static double rounding_noise(const rb_tree *points) {
  size_t dims = points->space.dims;
  double size = rb_on_globe(&points->space) ? 8 : 0; /* a trip through degrees costs more */
  for (size_t a = 0; a < 2 * dims; a++) {
    size = rb_max(size, fabs(points->boxes[a]));
  }
  return 2 * DBL_EPSILON * size * sqrt((double)dims);
}

double *rb_gaps_to_fixed(const rb_solver *solver, const rb_tree *tree, unsigned colors) {
  rb_job *job = solver->job;
  double *gap2 = rb_alloc(job, tree->count, sizeof *gap2);
  double *layout = rb_layout_new(solver, NULL);
  for (size_t slot = solver->movable; slot < solver->total && rb_spend(job, 1); slot++) {
    if (!(colors >> rb_color_of(solver, slot) & 1)) {
      rb_dismiss(solver, layout, slot);
    }
  }
  /* One absent center stands in for the new ones, so that the list is never empty. */
  size_t first = solver->movable - (solver->movable > 0);
  if (rb_ok(job)) {
    rb_survey_gaps(job, tree, layout + first * solver->dims, solver->total - first, gap2);
  }
  rb_free(job, layout);
  return rb_ok(job) ? gap2 : NULL;
}

/* Marks the colors that each site may take, given the fixed centers. */
static bool color_sites(rb_solver *solver) {
  rb_job *job = solver->job;
  solver->site_colors = rb_alloc_zeros(job, solver->sites.count, 1);
  for (size_t color = 0; color < 2; color++) {
    if (rb_quota(solver, color) > 0) {
      double *gap2 = rb_gaps_to_fixed(solver, &solver->sites, 1U << !color);
      for (size_t site = 0; gap2 && site < solver->sites.count && rb_spend(job, 1); site++) {
        solver->site_colors[site] |= (uint8_t)((gap2[site] >= solver->apart2) << color);
      }
      rb_free(job, gap2);
    }
  }
  return rb_ok(job);
}

bool rb_solver_begin(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                     double largest, redblue_plan *plan, rb_solver *solver) {
  size_t movable = (size_t)problem->p + (size_t)problem->q;
  rb_space space = rb_space_of(&problem->points, largest);
  *solver = (rb_solver){.job = job,
                        .problem = problem,
                        .options = options,
                        .space = space,
                        .dims = space.dims,
                        .first = {0, (size_t)problem->p, movable},
                        .movable = movable,
                        .plan = plan,
                        .best2 = INFINITY};
  /* A center on a geographic point returns that row's own degrees, so the globe keeps rows. */
  if (!rb_plan_begin(job, problem, options->fixed, plan) ||
      !rb_tree_build(job, &space, &problem->points, rb_on_globe(&space), &solver->points)) {
    return false;
  }
  solver->total = plan->count;
  solver->noise = rounding_noise(&solver->points);
  rb_set_alpha(solver, problem->alpha);
  solver->services = rb_alloc(job, solver->total, sizeof *solver->services);
  solver->best = rb_layout_new(solver, NULL);
  if (options->sites && movable > 0) {
    return rb_tree_build(job, &space, options->sites, true, &solver->sites) && color_sites(solver);
  }
  return rb_ok(job);
}

double *rb_layout_new(const rb_solver *solver, const double *from) {
  size_t dims = solver->dims;
  double *layout = rb_alloc_zeros(solver->job, solver->total, dims * sizeof *layout);
  for (size_t slot = 0; slot < solver->total && rb_spend(solver->job, dims); slot++) {
    if (from) {
      rb_copy(layout + slot * dims, from + slot * dims, dims);
    } else if (slot < solver->movable) {
      rb_dismiss(solver, layout, slot);
    } else {
      rb_position_of(&solver->space, solver->plan->centers[slot].coords, layout + slot * dims);
    }
  }
  return rb_ok(solver->job) ? layout : NULL;
}

size_t rb_first_slot(const rb_solver *solver, const double *layout, size_t color, bool present) {
  size_t slot = solver->first[color];
  while (slot < solver->first[color + 1] && rb_present(solver, layout, slot) != present) {
    slot++;
  }
  rb_spend(solver->job, (slot - solver->first[color]) / 2);
  return slot < solver->first[color + 1] ? slot : SIZE_MAX;
}

size_t rb_nearest_center(const rb_solver *solver, const double *layout, unsigned colors,
                         const double *position) {
  size_t dims = solver->dims;
  size_t nearest = SIZE_MAX;
  double least2 = INFINITY;
  for (size_t slot = 0, total = solver->total; slot < total; slot++) {
    double gap2 = rb_gap2(position, layout + slot * dims, dims);
    if (gap2 < least2 && colors >> rb_color_of(solver, slot) & 1) {
      least2 = gap2;
      nearest = slot;
    }
  }
  rb_spend(solver->job, solver->total * dims / 2);
  return nearest;
}

bool rb_index_centers(const rb_solver *solver, const double *layout, unsigned colors,
                      rb_tree *tree) {
  uint32_t *slots = rb_alloc(solver->job, solver->total, sizeof *slots);
  size_t count = 0;
  for (size_t slot = 0; slot < solver->total && rb_spend(solver->job, 2); slot++) {
    slots[count] = (uint32_t)slot;
    count += rb_present(solver, layout, slot) && (colors >> rb_color_of(solver, slot) & 1);
  }
  rb_tree_of_positions(solver->job, solver->dims, layout, slots, count, tree);
  rb_free(solver->job, slots);
  return rb_ok(solver->job);
}

void rb_direction(rb_solver *solver, const double *from, const double *to, double *direction) {
  do {
    for (size_t a = 0; a < solver->dims; a++) {
      direction[a] = to ? to[a] - from[a] : rb_random_share(solver) - rb_random_share(solver);
    }
    to = NULL;
    /* Twice: toward an antipode, what the first leaves is all rounding. */
    rb_flatten(&solver->space, from, direction);
    rb_flatten(&solver->space, from, direction);
  } while (!rb_normalize(direction, solver->dims));
}
