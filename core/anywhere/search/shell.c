#include "anywhere/search/shell.h"

#include "anywhere/layout/spares.h"

/* As shares of the radius: how far in the shell reaches, and the spacing of its sample. */
#define SHELL_THICKNESS 0.08
#define SHELL_SPACING 0.055
enum { SHELL_POINTS_PER_CENTER = 64 };

/* After the first slide the layout is near its optimum, and must not stray from the shell. */
#define LATER_SOFTNESS 0.025

/* The sample was fine enough if all the points need a radius within this many times the precision.
 */
enum { SHELL_TOLERANCE = 5 };

static double add_shell(rb_working_set *shell, const double *layout, double radius) {
  return rb_working_add_violators(shell, layout, rb_square(radius * (1 - SHELL_THICKNESS)),
                                  radius * SHELL_SPACING, SHELL_POINTS_PER_CENTER);
}

double rb_slide_on_shell(const rb_working_set *working, double *layout, rb_penalty_settings how) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  uint64_t mark = rb_mark(instance->job);
  double *moving = rb_layout_new(instance, layout);
  rb_working_set shell = {.solver = solver};
  double best2 = INFINITY;
  bool goes_on = moving && rb_working_add(&shell, working->points, working->count) &&
                 add_shell(&shell, moving, how.radius) < INFINITY;
  while (goes_on && rb_minimize_penalty(&shell, moving, how) &&
         rb_complete_layout(solver, &shell.tree, moving)) {
    how.radius = sqrt(rb_working_measure(&shell, moving));
    if (!(how.radius < how.hopeless)) {
      break;
    }
    double all2 = add_shell(&shell, moving, how.radius);
    if (sqrt(all2) < how.hopeless) {
      best2 = all2;
      how.hopeless = sqrt(all2);
      rb_layout_copy(instance, layout, moving);
    }
    how.softness = rb_min(how.softness, LATER_SOFTNESS);
    goes_on = sqrt(all2) > how.radius * (1 + SHELL_TOLERANCE * how.precision) &&
              rb_solver_has_time(solver);
  }
  rb_free_since(instance->job, mark);
  return best2;
}
