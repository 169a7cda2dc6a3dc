#include "anywhere/layout/best.h"

#include "anywhere/layout/separate.h"
#include "anywhere/layout/spares.h"

/* Unit vectors within this squared gap differ by about one rounding, which is 2 nm on the Earth. */
#define SAME_PLACE2 1e-31

/* A layout on its way to becoming the plan. */
typedef struct candidate {
  rb_solver *solver;
  double *layout;
  double *coords;
  rb_tree former; /* on the globe, the best layout's centers */
} candidate;

/* A trip through a position can change a coordinate's last digit. So a geographic point and
 * a center that has not moved give their own. */
static void find_coordinates(const candidate *made, size_t slot) {
  const rb_solver *solver = made->solver;
  const rb_instance *instance = solver->instance;
  const double *position = made->layout + slot * instance->dims;
  double *coords = made->coords + slot * instance->space.coords;
  size_t row = rb_row_at(instance->job, &made->former, position, 0);
  if (row != SIZE_MAX) {
    rb_copy(coords, solver->best.plan->centers[row].coords, instance->space.coords);
  } else if (rb_on_globe(&instance->space) &&
             (row = rb_row_at(instance->job, &instance->points, position, SAME_PLACE2)) !=
                 SIZE_MAX) {
    rb_coords_at(&instance->problem->points, row, coords);
  } else {
    rb_coords_of(&instance->space, position, coords);
  }
}

/* Gives each new center coordinates, and then the position that those really have. */
static bool round_to_coordinates(candidate *made) {
  const rb_solver *solver = made->solver;
  const rb_instance *instance = solver->instance;
  size_t dims = instance->dims;
  size_t width = instance->space.coords;
  if (rb_on_globe(&instance->space)) {
    rb_index_centers(instance, solver->best.layout, RB_BOTH_COLORS, &made->former);
  }
  for (size_t slot = 0; slot < instance->movable && rb_spend(instance->job, 4 * dims); slot++) {
    size_t first = instance->first[rb_color_of(instance, slot)];
    if (slot > first &&
        rb_gap2(made->layout + slot * dims, made->layout + first * dims, dims) == 0) {
      rb_copy(made->coords + slot * width, made->coords + first * width, width);
    } else {
      find_coordinates(made, slot);
    }
  }
  for (size_t slot = 0; slot < instance->movable && rb_spend(instance->job, 16 * dims); slot++) {
    rb_position_of(&instance->space, made->coords + slot * width, made->layout + slot * dims);
  }
  return rb_ok(instance->job);
}

static bool is_finite(const rb_instance *instance, const double *layout) {
  bool finite = true;
  for (size_t i = 0; finite && i < instance->movable * instance->dims; i++) {
    finite = isfinite(layout[i]);
  }
  return finite;
}

/* The squared covering gap over all the points. */
static double covering_gap2(const rb_instance *instance, const double *layout,
                            rb_service *services) {
  if (!rb_survey(instance->job, &instance->points, layout, instance->total, -1, services)) {
    return INFINITY;
  }
  double most2 = 0;
  for (size_t slot = 0; slot < instance->total; slot++) {
    most2 = rb_max(most2, services[slot].reach2);
  }
  return most2;
}

bool rb_offer_layout(rb_solver *solver, const double *layout) {
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  size_t width = instance->space.coords;
  uint64_t mark = rb_mark(job);
  candidate made = {.solver = solver, .layout = rb_layout_new(instance, layout)};
  made.coords = rb_alloc(job, instance->movable, width * sizeof *made.coords);
  rb_service *services = rb_alloc(job, instance->total, sizeof *services);
  bool legal = rb_ok(job) && rb_park_spares(solver, made.layout) && round_to_coordinates(&made) &&
               is_finite(instance, made.layout) && rb_is_legal(solver, made.layout);
  double gap2 = legal ? covering_gap2(instance, made.layout, services) : INFINITY;
  bool taken = legal && rb_ok(job) && gap2 <= solver->best.gap2;
  if (taken) {
    solver->best.gap2 = gap2;
    rb_layout_copy(instance, solver->best.layout, made.layout);
    rb_fill(job, solver->best.services, services, instance->total * sizeof *services);
    for (size_t slot = 0; slot < instance->movable; slot++) {
      rb_copy(solver->best.plan->centers[slot].coords, made.coords + slot * width, width);
    }
  }
  rb_free_since(job, mark);
  return taken;
}

bool rb_copy_without_idle(const rb_solver *solver, double *layout) {
  const rb_instance *instance = solver->instance;
  bool idle = false;
  rb_layout_copy(instance, layout, solver->best.layout);
  for (size_t slot = 0; slot < instance->movable; slot++) {
    if (solver->best.services[slot].served == 0) {
      rb_dismiss(instance, layout, slot);
      idle = true;
    }
  }
  return idle;
}
