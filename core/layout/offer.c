#include "layout/offer.h"

#include "layout/separate.h"
#include "layout/spares.h"

/* A layout on its way to becoming the plan. */
typedef struct offer {
  rb_solver *solver;
  double *layout;
  double *coords;
  size_t *sites;
  rb_tree former; /* on the globe, the best layout's centers */
} offer;

/* A trip through a position can change a coordinate's last digit. So a site, a geographic point and
 * a center that has not moved give their own. */
static void find_coordinates(const offer *made, size_t slot) {
  const rb_solver *solver = made->solver;
  const double *position = made->layout + slot * solver->dims;
  double *coords = made->coords + slot * solver->space.coords;
  size_t row = SIZE_MAX;
  made->sites[slot] = rb_row_at(solver->job, &solver->sites, position, 0);
  if (made->sites[slot] != REDBLUE_NO_SITE) {
    rb_coords_at(solver->options->sites, made->sites[slot], coords);
  } else if ((row = rb_row_at(solver->job, &made->former, position, 0)) != SIZE_MAX) {
    rb_copy(coords, solver->plan->centers[row].coords, solver->space.coords);
  } else if (rb_on_globe(&solver->space) &&
             (row = rb_row_at(solver->job, &solver->points, position, 1e-31)) != SIZE_MAX) {
    rb_coords_at(&solver->problem->points, row, coords);
  } else {
    rb_coords_of(&solver->space, position, coords);
  }
}

/* Gives each new center coordinates, and then the position that those really have. */
static bool round_to_coordinates(offer *made) {
  const rb_solver *solver = made->solver;
  size_t dims = solver->dims;
  size_t width = solver->space.coords;
  if (rb_on_globe(&solver->space) && !rb_has_sites(solver)) {
    rb_index_centers(solver, solver->best, RB_BOTH_COLORS, &made->former);
  }
  for (size_t slot = 0; slot < solver->movable && rb_spend(solver->job, 4 * dims); slot++) {
    size_t host = solver->first[rb_color_of(solver, slot)];
    if (slot > host && rb_gap2(made->layout + slot * dims, made->layout + host * dims, dims) == 0) {
      made->sites[slot] = made->sites[host];
      rb_copy(made->coords + slot * width, made->coords + host * width, width);
    } else {
      find_coordinates(made, slot);
    }
  }
  for (size_t slot = 0; slot < solver->movable && rb_spend(solver->job, 16 * dims); slot++) {
    rb_position_of(&solver->space, made->coords + slot * width, made->layout + slot * dims);
  }
  return rb_ok(solver->job);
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
  size_t width = solver->space.coords;
  uint64_t mark = rb_mark(job);
  offer made = {.solver = solver, .layout = rb_layout_new(solver, layout)};
  made.coords = rb_alloc(job, solver->movable, width * sizeof *made.coords);
  made.sites = rb_alloc_zeros(job, solver->movable, sizeof *made.sites);
  rb_service *services = rb_alloc(job, solver->total, sizeof *services);
  bool legal = rb_ok(job) && rb_park_spares(solver, made.layout) && round_to_coordinates(&made) &&
               is_legal(solver, made.layout);
  double gap2 = legal ? covering_gap2(solver, made.layout, services) : INFINITY;
  bool taken = legal && rb_ok(job) && gap2 <= solver->best2;
  if (taken) {
    solver->best2 = gap2;
    rb_layout_copy(solver, solver->best, made.layout);
    rb_fill(job, solver->services, services, solver->total * sizeof *services);
    for (size_t slot = 0; slot < solver->movable; slot++) {
      solver->plan->centers[slot].site = made.sites[slot];
      rb_copy(solver->plan->centers[slot].coords, made.coords + slot * width, width);
    }
  }
  rb_free_since(job, mark);
  return taken;
}

bool rb_copy_without_idle(const rb_solver *solver, double *layout) {
  bool idle = false;
  rb_layout_copy(solver, layout, solver->best);
  for (size_t slot = 0; slot < solver->movable; slot++) {
    if (solver->services[slot].served == 0) {
      rb_dismiss(solver, layout, slot);
      idle = true;
    }
  }
  return idle;
}
