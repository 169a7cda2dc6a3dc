/* Think of each penalty as a spring. Springs pull each center toward the members it serves from
 * beyond a target radius, and push rivals out to alpha. At rest they tell how far the target is
 * from what can be had: the root of their energy is about linear in the target, so a Newton step
 * finds where it would vanish. The target then closes in on that radius from below. */
#include "anywhere/search/penalty.h"

#include "anywhere/layout/separate.h"
#include "base/lbfgs.h"

/* A member looks for a nearer center among this many neighbors of its owner. */
enum { NEIGHBORS = 8 };

/* A minimisation need not be finished: the next stage goes on from it, with the target moved to
 * leave this share of the shortfall. */
enum { STEPS_PER_STAGE = 80 };
#define STAGE_TOLERANCE 6e-3
#define SHORTFALL_KEPT 0.15

typedef struct springs {
  rb_working_set *working;
  double target;
  uint32_t *neighbors; /* NEIGHBORS per slot; the slot itself where there are too few */
  rb_rival_pair *pairs;
  size_t pair_count;
  double stretch; /* summed over the members' springs */
} springs;

static void list_neighbors(const springs *state, const double *layout) {
  const rb_instance *instance = state->working->solver->instance;
  rb_tree centers;
  rb_index_centers(instance, layout, RB_BOTH_COLORS, &centers);
  for (size_t i = 0; i < centers.count && rb_ok(instance->job); i++) {
    uint32_t slot = centers.rows[i];
    rb_neighbor near[NEIGHBORS + 1];
    size_t found = rb_nearest_points(instance->job, &centers, layout + slot * instance->dims,
                                     INFINITY, NEIGHBORS + 1, near);
    for (size_t rank = 0; rank < NEIGHBORS; rank++) {
      state->neighbors[(size_t)slot * NEIGHBORS + rank] =
          rank + 1 < found ? centers.rows[near[rank + 1].point] : slot;
    }
  }
  rb_tree_free(instance->job, &centers);
}

/* Adds the gradient of a spring on a center, whose far end is `gap` away and `stretch` too far. */
static inline void add_pull(double *gradient, const double *center, const double *end, double gap,
                            double stretch, size_t dims) {
  double factor = 2 * stretch / gap;
  for (size_t a = 0; a < dims; a++) {
    gradient[a] += factor * (center[a] - end[a]);
  }
}

/* Inlined with the common dimensions as constants. */
static inline double pull_of_members(springs *state, const double *layout, double *gradient,
                                     size_t dims) {
  const rb_working_set *working = state->working;
  size_t movable = working->solver->instance->movable;
  double target2 = rb_square(state->target);
  double energy = 0;
  double stretch = 0;
  for (size_t i = 0; i < working->count; i++) {
    const double *point = working->positions + i * dims;
    size_t owner = working->owners[i];
    double gap2 = rb_gap2(point, layout + owner * dims, dims);
    if (gap2 <= target2) {
      continue;
    }
    const uint32_t *neighbors = state->neighbors + owner * NEIGHBORS;
    for (size_t rank = 0; rank < NEIGHBORS; rank++) {
      double other2 = rb_gap2(point, layout + neighbors[rank] * dims, dims);
      owner = other2 < gap2 ? neighbors[rank] : owner;
      gap2 = rb_min(other2, gap2);
    }
    working->owners[i] = (uint32_t)owner;
    if (!rb_spend(working->solver->instance->job, 6 + 4 * dims)) {
      break;
    }
    if (gap2 > target2) {
      double gap = sqrt(gap2);
      energy += rb_square(gap - state->target);
      stretch += gap - state->target;
      if (owner < movable) {
        add_pull(gradient + owner * dims, layout + owner * dims, point, gap, gap - state->target,
                 dims);
      }
    }
  }
  state->stretch = stretch;
  return energy;
}

static double push_of_rivals(const springs *state, const double *layout, double *gradient) {
  const rb_solver *solver = state->working->solver;
  size_t dims = solver->instance->dims;
  double energy = 0;
  for (size_t i = 0; i < state->pair_count; i++) {
    size_t center = state->pairs[i].center * dims;
    size_t rival = state->pairs[i].rival * dims;
    double gap2 = rb_gap2(layout + center, layout + rival, dims);
    if (gap2 < solver->separation.least2 && gap2 > 0) {
      double gap = sqrt(gap2);
      energy += rb_square(gap - solver->separation.aim);
      add_pull(gradient + center, layout + center, layout + rival, gap,
               gap - solver->separation.aim, dims);
      if (state->pairs[i].rival < solver->instance->movable) {
        add_pull(gradient + rival, layout + rival, layout + center, gap,
                 gap - solver->separation.aim, dims);
      }
    }
  }
  return energy;
}

static double spring_energy(void *user, double *layout, double *gradient) {
  springs *state = user;
  const rb_instance *instance = state->working->solver->instance;
  size_t dims = instance->dims;
  bool globe = rb_on_globe(&instance->space);
  for (size_t slot = 0; globe && slot < instance->movable; slot++) {
    rb_normalize(layout + slot * dims, dims);
  }
  memset(gradient, 0, instance->movable * dims * sizeof *gradient);
  double energy = dims == 2   ? pull_of_members(state, layout, gradient, 2)
                  : dims == 3 ? pull_of_members(state, layout, gradient, 3)
                              : pull_of_members(state, layout, gradient, dims);
  energy += push_of_rivals(state, layout, gradient);
  for (size_t slot = 0; globe && slot < instance->movable; slot++) {
    if (rb_present(instance, layout, slot)) {
      rb_flatten(&instance->space, layout + slot * dims, gradient + slot * dims);
    }
  }
  rb_spend(instance->job, (state->working->count + 2 * state->pair_count) * (dims + 1) / 2);
  return energy;
}

/* Lets the springs come to rest. Returns the radius that the layout is headed for. */
static double come_to_rest(springs *state, double *layout) {
  rb_working_set *working = state->working;
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  if (isinf(rb_working_measure(working, layout))) {
    return INFINITY;
  }
  list_neighbors(state, layout);
  state->pair_count = rb_list_rival_pairs(
      solver, layout, rb_square(solver->separation.aim + state->target), state->pairs);
  double members_each = (double)working->count / (double)instance->movable;
  rb_lbfgs lbfgs = {.size = instance->movable * instance->dims,
                    .evaluate = spring_energy,
                    .user = state,
                    .first_step = rb_min(0.25, 2 / members_each),
                    .most_steps = STEPS_PER_STAGE,
                    .tolerance = STAGE_TOLERANCE,
                    .deadline = solver->deadline};
  double energy = rb_lbfgs_minimize(instance->job, &lbfgs, layout);
  return state->target + (state->stretch > 0 ? energy / state->stretch : 0);
}

bool rb_minimize_penalty(rb_working_set *working, double *layout, rb_penalty_settings how) {
  enum { MOST_STAGES = 16 };
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  uint64_t mark = rb_mark(job);
  springs state = {.working = working, .target = how.radius * (1 - how.softness)};
  state.neighbors = rb_alloc(job, instance->total * NEIGHBORS, sizeof *state.neighbors);
  state.pairs = rb_alloc(job, instance->movable * RB_RIVALS, sizeof *state.pairs);
  bool hopeful = true;
  for (int stage = 0; stage < MOST_STAGES && rb_solver_has_time(solver); stage++) {
    double headed = come_to_rest(&state, layout);
    double shortfall = headed - state.target;
    hopeful = headed < how.hopeless;
    if (hopeful && shortfall < 1e-3 * how.precision * headed) {
      state.target *= 1 - how.softness; /* it has been met: aim lower */
    } else if (hopeful && shortfall > how.precision * headed) {
      state.target = headed - shortfall * SHORTFALL_KEPT;
    } else {
      break;
    }
  }
  rb_free_since(job, mark);
  return hopeful && rb_separate(solver, layout);
}
