#include "anywhere/search/descent.h"

#include "base/lbfgs.h"

typedef struct descending {
  const rb_gradient_descent *descent;
  double *start; /* the positions of the new centers, from which their moves count */
  rb_rival_pair *pairs;
  size_t pair_count;
} descending;

/* Returns the energy of the springs between rivals, and adds to the gradient. */
static double energy_of_springs(const descending *state, double *gradient) {
  const rb_gradient_descent *descent = state->descent;
  const rb_centers *centers = &descent->centers;
  size_t dims = centers->problem->travel.space.dims;
  double rest = centers->problem->separation.aim + descent->margin * descent->unit;
  double energy = 0;
  for (size_t i = 0; i < state->pair_count; i++) {
    rb_rival_pair pair = state->pairs[i];
    const double *center = rb_center_at(centers, pair.center);
    const double *rival = rb_center_at(centers, pair.rival);
    double gap2 = rb_gap2(center, rival, dims);
    if (gap2 == 0 || gap2 >= rest * rest) {
      continue;
    }
    double gap = sqrt(gap2);
    double squeeze = (rest - gap) / descent->unit;
    double force = 2 * descent->stiffness * squeeze / gap;
    energy += descent->stiffness * squeeze * squeeze;
    for (size_t a = 0; a < dims; a++) {
      gradient[pair.center * dims + a] -= force * (center[a] - rival[a]);
      if (pair.rival < centers->movable) {
        gradient[pair.rival * dims + a] += force * (center[a] - rival[a]);
      }
    }
  }
  rb_spend(centers->problem->job, state->pair_count * (dims + 1));
  return energy;
}

/* Puts each center at its start plus its move. On the globe it is then brought back
 * to the surface. */
static void make_moves(const descending *state, double *moves) {
  const rb_gradient_descent *descent = state->descent;
  const rb_centers *centers = &descent->centers;
  const rb_space *space = &centers->problem->travel.space;
  for (size_t i = 0; i < centers->movable * space->dims; i++) {
    moves[i] = rb_clamp(moves[i], -descent->farthest, descent->farthest);
    centers->positions[i] = state->start[i] + moves[i] * descent->unit;
  }
  for (size_t c = 0; rb_on_globe(space) && c < centers->movable; c++) {
    rb_normalize(rb_center_at(centers, c), space->dims);
  }
}

/* Drops the parts of the gradient that lead off the globe, or past the farthest move. */
static void project_gradient(const descending *state, const double *moves, double *gradient) {
  const rb_centers *centers = &state->descent->centers;
  const rb_space *space = &centers->problem->travel.space;
  for (size_t c = 0; rb_on_globe(space) && c < centers->movable; c++) {
    if (rb_is_present(rb_center_at(centers, c))) {
      rb_flatten(space, rb_center_at(centers, c), gradient + c * space->dims);
    }
  }
  for (size_t i = 0; i < centers->movable * space->dims; i++) {
    if (fabs(moves[i]) == state->descent->farthest && moves[i] * gradient[i] < 0) {
      gradient[i] = 0;
    }
  }
}

static double energy_after_moves(void *user, double *moves, double *gradient) {
  const descending *state = user;
  const rb_gradient_descent *descent = state->descent;
  make_moves(state, moves);
  memset(gradient, 0,
         descent->centers.movable * descent->centers.problem->travel.space.dims * sizeof *gradient);
  double energy = descent->energy(descent->user, gradient);
  energy += energy_of_springs(state, gradient);
  project_gradient(state, moves, gradient);
  return energy;
}

double rb_descend_gradient(const rb_gradient_descent *descent, uint64_t deadline) {
  const rb_centers *centers = &descent->centers;
  const rb_problem *problem = centers->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  size_t size = centers->movable * problem->travel.space.dims;
  double *moves = rb_alloc_zeros(job, size, sizeof *moves);
  descending state = {.descent = descent};
  state.start = rb_alloc(job, size, sizeof *state.start);
  state.pairs = rb_alloc(job, centers->movable * RB_RIVALS, sizeof *state.pairs);
  if (!rb_ok(job)) {
    return INFINITY;
  }
  rb_copy(state.start, centers->positions, size);
  state.pair_count = rb_list_rival_pairs(
      centers, rb_square(problem->separation.aim + descent->rival_range), state.pairs);
  rb_lbfgs lbfgs = {.size = size,
                    .evaluate = energy_after_moves,
                    .user = &state,
                    .first_step = descent->first_step,
                    .most_steps = descent->most_steps,
                    .tolerance = descent->tolerance,
                    .deadline = deadline};
  double energy = rb_lbfgs_minimize(job, &lbfgs, moves);
  rb_free_since(job, mark);
  return energy;
}
