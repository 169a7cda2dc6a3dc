#include "improve/glide.h"

#include "base/lbfgs.h"

enum { RIVALS_EACH = 6 }; /* in the plane, no more can touch a center at once */

typedef struct gliding {
  const rb_glide *glide;
  size_t dims;
  double *start;
  rb_rivalry *pairs;
  size_t pair_count;
} gliding;

static double energy_of_springs(const gliding *state, double *gradient) {
  const rb_glide *glide = state->glide;
  size_t dims = state->dims;
  double goal = sqrt(glide->problem->apart2) + glide->margin * glide->unit;
  double energy = 0;
  for (size_t i = 0; i < state->pair_count; i++) {
    rb_rivalry pair = state->pairs[i];
    const double *center = glide->at.positions + pair.center * dims;
    const double *other = glide->at.positions + pair.rival * dims;
    double gap = sqrt(rb_gap2(center, other, dims));
    double squeeze = gap > 0 && gap < goal ? (goal - gap) / glide->unit : 0;
    energy += glide->stiffness * squeeze * squeeze;
    for (size_t a = 0; squeeze > 0 && a < dims; a++) {
      double push = 2 * glide->stiffness * squeeze * (center[a] - other[a]) / gap;
      gradient[pair.center * dims + a] -= push;
      if (pair.rival < glide->picks->count) {
        gradient[pair.rival * dims + a] += push;
      }
    }
  }
  rb_spend(glide->problem->job, state->pair_count * (6 + dims));
  return energy;
}

static double gliding_energy(void *user, double *moves, double *gradient) {
  const gliding *state = user;
  const rb_glide *glide = state->glide;
  const rb_space *space = &glide->problem->travel.space;
  double *positions = glide->at.positions;
  size_t dims = state->dims;
  size_t moving = glide->picks->count;
  for (size_t i = 0; i < moving * dims; i++) {
    moves[i] = rb_clamp(moves[i], -glide->farthest, glide->farthest);
    positions[i] = state->start[i] + moves[i] * glide->unit;
    gradient[i] = 0;
  }
  for (size_t c = 0; c < moving && rb_on_globe(space); c++) {
    rb_normalize(positions + c * dims, dims);
  }
  double energy = glide->energy(glide->user, gradient);
  energy += energy_of_springs(state, gradient);
  for (size_t c = 0; c < moving; c++) {
    rb_flatten(space, positions + c * dims, gradient + c * dims);
  }
  for (size_t i = 0; i < moving * dims; i++) {
    bool is_stuck = fabs(moves[i]) == glide->farthest && moves[i] * gradient[i] < 0;
    gradient[i] = is_stuck ? 0 : gradient[i];
  }
  return energy;
}

double rb_glide_down(const rb_glide *glide, uint64_t deadline) {
  const rb_problem *problem = glide->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  gliding state = {.glide = glide, .dims = problem->travel.space.dims};
  size_t size = glide->picks->count * state.dims;
  double *moves = rb_alloc_zeros(job, size, sizeof *moves);
  state.start = rb_alloc(job, size, sizeof *state.start);
  state.pairs = rb_alloc(job, glide->picks->count * RIVALS_EACH, sizeof *state.pairs);
  if (!rb_ok(job)) {
    return INFINITY;
  }
  rb_copy(state.start, glide->at.positions, size);
  double within2 = rb_square(sqrt(problem->apart2) + 6 * glide->farthest * glide->unit);
  state.pair_count =
      rb_find_rivalries(problem, glide->picks, &glide->at, within2, RIVALS_EACH, state.pairs);
  double energy = rb_lbfgs_minimize(
      job, &(rb_lbfgs){size, gliding_energy, &state, 1, glide->steps, 1e-4, deadline}, moves);
  rb_free_since(job, mark);
  return energy;
}

void rb_step_toward(const rb_problem *problem, double *direction, double gap, double *position) {
  const rb_space *space = &problem->travel.space;
  rb_flatten(space, position, direction);
  while (!rb_normalize(direction, space->dims) && rb_spend(problem->job, 10 * space->dims)) {
    for (size_t a = 0; a < space->dims; a++) {
      direction[a] = rb_random_share(&problem->job->random) - 0.5;
    }
    rb_flatten(space, position, direction);
  }
  double *to = problem->travel.position;
  rb_walk(space, position, direction, rb_on_globe(space) ? rb_min(gap, 1) : gap, to);
  rb_copy(position, to, space->dims);
}

/* Moves a center from its rival by a share of what their gap lacks. */
static void push_from(const rb_problem *problem, const rb_origins *at, rb_rivalry pair, double gap,
                      double share, double *away) {
  size_t dims = problem->travel.space.dims;
  double *center = at->positions + pair.center * dims;
  for (size_t a = 0; a < dims; a++) {
    away[a] = center[a] - at->positions[pair.rival * dims + a];
  }
  double lacking = gap - sqrt(rb_dot(away, away, dims));
  if (lacking > 0) {
    rb_step_toward(problem, away, lacking * share, center);
  }
}

/* The pushes overshoot by more and more, which ends the jostling of a crowd. Even the first leaves
 * room for the rounding to coordinates. */
bool rb_push_apart(const rb_problem *problem, const rb_picks *picks, const rb_origins *at,
                   const double *inertia) {
  enum { MOST_SWEEPS = 60 };
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  size_t dims = problem->travel.space.dims;
  rb_rivalry *pairs = rb_alloc(job, picks->count * RIVALS_EACH, sizeof *pairs);
  double *away = rb_alloc(job, dims, sizeof *away);
  double alpha = sqrt(problem->apart2);
  double excess = 1e-8;
  size_t count = 1;
  for (int sweep = 0; sweep < MOST_SWEEPS && count > 0 && alpha < INFINITY && rb_ok(job); sweep++) {
    count = rb_find_rivalries(problem, picks, at, problem->apart2 * (1 + 1e-9), RIVALS_EACH, pairs);
    for (size_t i = 0; i < count && rb_spend(job, 80 + 8 * dims); i++) {
      rb_rivalry pair = pairs[i];
      if (pair.rival < picks->count) {
        bool is_weighed = inertia && inertia[pair.center] + inertia[pair.rival] > 0;
        double share =
            is_weighed ? inertia[pair.center] / (inertia[pair.center] + inertia[pair.rival]) : 0.5;
        push_from(problem, at, (rb_rivalry){pair.rival, pair.center}, alpha * (1 + excess), share,
                  away);
      }
      push_from(problem, at, pair, alpha * (1 + excess), 1, away);
    }
    excess = rb_min(excess * 1.5, 0.1);
  }
  rb_free_since(job, mark);
  return count == 0 && rb_ok(job);
}
