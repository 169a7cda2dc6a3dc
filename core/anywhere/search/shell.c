#include "anywhere/search/shell.h"

#include "anywhere/layout/spares.h"

/* As shares of the radius: how far in the shell reaches, and the spacing of its sample. A thicker
 * shell lets the centers move farther, and a finer one leaves smaller holes. Both make every step
 * dearer, so the count of points has a limit too. */
#define SHELL_THICKNESS 0.08
#define SHELL_SPACING 0.055
enum { SHELL_POINTS_PER_CENTER = 64 };

/* After the first descent the layout is near its optimum, and must not stray from the shell. */
#define LATER_SOFTNESS 0.025

/* The sample was fine enough if the radius over all the points exceeds the members' by no more than
 * this many times the precision. */
enum { SHELL_TOLERANCE = 5 };

/* The members of some sets, with the shell. */
typedef struct shell {
  rb_working_set sets[RB_MOST_SETS];
  size_t count;
} shell;

/* Adds a sample of the shell to each set. Returns the squared covering gap over all the points, if
 * that reaches into the shell. */
static double add_shell(shell *members, const double *layout, double radius) {
  double all2 = 0;
  for (size_t i = 0; i < members->count; i++) {
    double set2 = rb_working_add_violators(&members->sets[i], layout,
                                           rb_square(radius * (1 - SHELL_THICKNESS)),
                                           radius * SHELL_SPACING, SHELL_POINTS_PER_CENTER);
    all2 = rb_max(all2, set2);
  }
  return all2;
}

/* Returns the members' covering gap, or INFINITY if it gave up. */
static double descend_on_members(shell *members, double *layout, rb_penalty_settings how) {
  rb_working_set *first = &members->sets[0];
  if (!rb_minimize_penalty(members->sets, members->count, layout, how)) {
    return INFINITY;
  }
  if (first->colors == RB_EITHER_COLOR &&
      !rb_complete_layout(first->anywhere, &first->tree, layout)) {
    return INFINITY;
  }
  double most2 = 0;
  for (size_t i = 0; i < members->count; i++) {
    most2 = rb_max(most2, rb_working_measure(&members->sets[i], layout));
  }
  return sqrt(most2);
}

double rb_descend_on_shell(const rb_working_set *sets, size_t set_count, double *layout,
                           rb_penalty_settings how) {
  rb_anywhere *anywhere = sets->anywhere;
  uint64_t mark = rb_mark(anywhere->job);
  double *moving = rb_layout_new(anywhere, layout);
  shell members = {.count = set_count};
  for (size_t i = 0; i < set_count; i++) {
    members.sets[i] = (rb_working_set){.anywhere = anywhere, .colors = sets[i].colors};
    rb_working_add(&members.sets[i], sets[i].points, sets[i].count);
  }
  double best2 = INFINITY;
  bool goes_on = rb_ok(anywhere->job) && add_shell(&members, moving, how.radius) < INFINITY;
  while (goes_on) {
    how.radius = descend_on_members(&members, moving, how);
    if (!(how.radius < how.hopeless)) {
      break;
    }
    double all2 = add_shell(&members, moving, how.radius);
    if (sqrt(all2) < how.hopeless) {
      best2 = all2;
      how.hopeless = sqrt(all2);
      rb_layout_copy(anywhere, layout, moving);
    }
    how.softness = rb_min(how.softness, LATER_SOFTNESS);
    goes_on = sqrt(all2) > how.radius * (1 + SHELL_TOLERANCE * how.precision) &&
              rb_step_has_time(anywhere);
  }
  rb_free_since(anywhere->job, mark);
  return best2;
}
