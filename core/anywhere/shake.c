#include "anywhere/shake.h"

#include <float.h>

enum {
  /* A descent passes over the points some dozens of times. */
  DESCENT_WORK_PER_POINT = 2000,

  /* A perturbation moves from one center up to this many. More get out of a deeper local optimum,
   * and keep less of what was good. */
  MOST_MOVES = 3
};

/* Centers by position, which may come and go. */
typedef struct trial_centers {
  const rb_problem *problem;
  rb_picks picks;
  double *positions;
} trial_centers;

static void remove_center(trial_centers *trial, size_t center) {
  size_t dims = trial->problem->travel.space.dims;
  size_t last = --trial->picks.count;
  trial->picks.items[center].color = trial->picks.items[last].color;
  rb_copy(trial->positions + center * dims, trial->positions + last * dims, dims);
}

/* Removes a random center if the limits have no room for another of a color. */
static void make_room_for(trial_centers *trial, uint32_t color) {
  const rb_limits *limits = &trial->problem->limits;
  rb_job *job = trial->problem->job;
  size_t of_color = 0;
  for (size_t c = 0; c < trial->picks.count; c++) {
    if (trial->picks.items[c].color == color) {
      of_color++;
    }
  }
  bool color_is_full = of_color >= limits->quota[color];
  while ((color_is_full || trial->picks.count >= limits->most) && rb_spend(job, 10)) {
    size_t center = rb_random_below(&job->random, trial->picks.count);
    if (!color_is_full || trial->picks.items[center].color == color) {
      remove_center(trial, center);
      return;
    }
  }
}

static void remove_rivals_of(trial_centers *trial, const double *position, uint32_t color) {
  size_t dims = trial->problem->travel.space.dims;
  for (size_t c = trial->picks.count; c-- > 0;) {
    if (trial->picks.items[c].color != color &&
        rb_gap2(position, trial->positions + c * dims, dims) < trial->problem->separation.least2) {
      remove_center(trial, c);
    }
  }
}

/* The best place to serve several points is often at the limit of the reach from one of them. */
static void move_within_reach(const rb_problem *problem, double *position) {
  double *direction = rb_alloc_zeros(problem->job, problem->travel.space.dims, sizeof *direction);
  if (direction) {
    double gap = sqrt(problem->reach * rb_random_share(&problem->job->random));
    rb_step_along(problem, direction, gap, position);
  }
}

/* Puts a center of a random color on or near a random point. Its rivals either leave or
 * will be pushed. */
static void move_a_center(trial_centers *trial) {
  const rb_problem *problem = trial->problem;
  rb_random *random = &problem->job->random;
  size_t dims = problem->travel.space.dims;
  double *place = problem->travel.position;
  uint32_t color = REDBLUE_RED;
  if (problem->limits.conflicts) {
    color = (uint32_t)rb_random_below(random, 2);
  }
  size_t point = rb_random_below(random, rb_points_in(problem));
  rb_tree_position(&problem->travel.ends[RB_POINTS].tree, point, place);
  if (problem->reach < DBL_MAX && rb_random_below(random, 2)) {
    move_within_reach(problem, place);
  }
  if (rb_random_below(random, 2)) {
    remove_rivals_of(trial, place, color);
  }
  make_room_for(trial, color);
  if (rb_ok(problem->job)) {
    uint32_t center = (uint32_t)trial->picks.count++;
    trial->picks.items[center] = (rb_pick){.site = center, .color = color};
    rb_copy(trial->positions + center * dims, place, dims);
  }
}

/* A legal solution a few moves from another, or else one with no centers. */
static rb_solution shaken(const rb_problem *problem, const rb_solution *from) {
  rb_job *job = problem->job;
  size_t dims = problem->travel.space.dims;
  trial_centers trial = {.problem = problem, .picks = rb_new_picks(problem)};
  trial.positions = rb_resize(job, rb_origins_of(problem, from).positions, problem->limits.most,
                              dims * sizeof(double));
  if (!rb_ok(job)) {
    return rb_new_solution(problem);
  }
  rb_copy_picks(&trial.picks, &from->picks);
  for (size_t moves = 1 + rb_random_below(&job->random, MOST_MOVES); moves > 0; moves--) {
    move_a_center(&trial);
  }
  rb_solution moved = rb_solution_at(problem, trial.positions, &trial.picks);
  rb_centers centers = rb_centers_of(problem, &moved);
  if (!rb_push_apart(&centers, NULL)) {
    return rb_new_solution(problem);
  }
  return rb_solution_at(problem, centers.positions, &moved.picks);
}

void rb_shake_centers(rb_incumbent *incumbent, rb_descent *descend, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t work = DESCENT_WORK_PER_POINT * (uint64_t)rb_points_in(problem);

  while (!rb_is_settled(incumbent) && rb_has_time(job, deadline)) {
    uint64_t mark = rb_mark(job);
    rb_solution start = shaken(problem, &incumbent->best);
    rb_incumbent trial;
    if (start.picks.count > 0 && rb_incumbent_begin(problem, &trial)) {
      descend(&trial, &start, work);
      if (trial.best.picks.count > 0) {
        rb_offer(incumbent, &trial.best, NULL);
      }
    }
    rb_free_since(job, mark);
  }
}
