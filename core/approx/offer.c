#include "offer.h"

#include "separate.h"
#include "spares.h"

/* Writes the coordinates of a position. A site or a geographic point has its own, which a trip
 * through a position might change in the last digit. Returns the site, if any. */
static size_t coordinates_at(const rb_solver *solver, const double *position, double *coords) {
  if (rb_has_sites(solver)) {
    size_t site = rb_row_at(solver->job, &solver->sites, position, 0);
    if (site != SIZE_MAX) {
      rb_coords_at(solver->options->sites, site, coords);
    }
    return site;
  }
  size_t row =
      solver->points.rows ? rb_row_at(solver->job, &solver->points, position, 1e-31) : SIZE_MAX;
  if (row != SIZE_MAX) {
    rb_coords_at(&solver->problem->points, row, coords);
  } else {
    rb_coords_of(&solver->space, position, coords);
  }
  return REDBLUE_NO_SITE;
}

static bool is_legal(const rb_solver *solver, const double *layout) {
  size_t dims = solver->dims;
  rb_rivalry *pairs = rb_alloc(solver->job, solver->movable * RB_RIVALS, sizeof *pairs);
  bool legal = pairs != NULL;
  for (size_t i = 0; legal && i < solver->movable * dims; i++) {
    legal = isfinite(layout[i]);
  }
  return legal && rb_list_rivalries(solver, layout, solver->apart2, pairs) == 0;
}

/* The squared covering gap over all the points. */
static double covering_gap2(const rb_solver *solver, const double *layout, rb_service *services) {
  if (!rb_survey(solver->job, &solver->points, layout, solver->total, -1, services)) {
    return INFINITY;
  }
  double most2 = 0;
  for (size_t slot = 0; slot < solver->total; slot++) {
    most2 = rb_max(most2, services[slot].reach2);
  }
  return most2;
}

bool rb_offer(rb_solver *solver, const double *layout) {
  rb_job *job = solver->job;
  size_t dims = solver->dims;
  size_t width = solver->space.coords;
  uint64_t mark = rb_mark(job);
  double *trial = rb_layout_new(solver, layout);
  double *coords = rb_alloc_zeros(job, solver->movable, width * sizeof *coords);
  size_t *sites = rb_alloc_zeros(job, solver->movable, sizeof *sites);
  rb_service *services = rb_alloc(job, solver->total, sizeof *services);
  bool taken = rb_ok(job) && rb_park_spares(solver, trial);
  for (size_t slot = 0; taken && slot < solver->movable; slot++) {
    sites[slot] = coordinates_at(solver, trial + slot * dims, coords + slot * width);
    rb_position_of(&solver->space, coords + slot * width, trial + slot * dims);
    taken = rb_spend(job, 20 * dims);
  }
  double gap2 = taken && is_legal(solver, trial) ? covering_gap2(solver, trial, services) : NAN;
  taken = rb_ok(job) && gap2 <= solver->best2;
  if (taken) {
    solver->best2 = gap2;
    rb_layout_copy(solver, solver->best, trial);
    memcpy(solver->services, services, solver->total * sizeof *services);
    for (size_t slot = 0; slot < solver->movable; slot++) {
      solver->plan->centers[slot].site = sites[slot];
      rb_copy(solver->plan->centers[slot].coords, coords + slot * width, width);
    }
  }
  rb_free_since(job, mark);
  return taken;
}
