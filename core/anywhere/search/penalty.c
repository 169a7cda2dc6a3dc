/* Think of each penalty as a spring. Springs pull each center toward the members it serves from
 * beyond a target radius, and push rivals out to alpha. At rest they tell how far the target is
 * from what can be had: the root of their energy is about linear in the target, so a Newton step
 * finds where it would vanish. The target then closes in on that radius from below. */
#include "anywhere/search/penalty.h"

#include "anywhere/search/descent.h"

/* A member looks for a nearer center among this many neighbors of its owner. More would miss fewer,
 * and cost more at every step. */
enum { NEIGHBORS = 8 };

/* A *stage* is one gradient descent at one target, and its *shortfall* is how far that is below the
 * radius that the layout is headed for. A stage need not be finished: the next goes on from it,
 * with the target moved to leave a share of the shortfall. So a few stages give many digits. */
enum { STEPS_PER_STAGE = 80, MOST_STAGES = 16 };
#define STAGE_TOLERANCE 6e-3
#define SHORTFALL_KEPT 0.15

/* A shortfall under this share of the precision means that the springs are slack: the target has
 * been met, and says nothing of how much lower it could be. */
#define SLACK_SHORTFALL 1e-3

/* The first step is the inverse of the curvature, which is 2 at a center for each stretched spring.
 * About one member in four has one. This limit is for centers with few members. */
#define LONGEST_FIRST_STEP 0.25

typedef struct springs {
  const rb_anywhere *anywhere;
  rb_working_set *sets;
  size_t set_count;
  rb_centers centers;
  double target;
  uint32_t *neighbors; /* NEIGHBORS per slot; the slot itself where there are too few */
  double stretch;      /* summed over the members' springs */
} springs;

/* Finds the neighbors of each center of some colors, among those centers. */
static void list_neighbors(const springs *state, unsigned colors) {
  rb_job *job = state->anywhere->job;
  rb_tree tree;
  rb_index_centers(&state->centers, colors, &tree);
  for (size_t i = 0; i < tree.count && rb_ok(job); i++) {
    uint32_t slot = tree.rows[i];
    rb_neighbor near[NEIGHBORS + 1];
    size_t found = rb_nearest_points(job, &tree, rb_center_at(&state->centers, slot), INFINITY,
                                     NEIGHBORS + 1, near);
    for (size_t rank = 0; rank < NEIGHBORS; rank++) {
      state->neighbors[(size_t)slot * NEIGHBORS + rank] =
          rank + 1 < found ? tree.rows[near[rank + 1].point] : slot;
    }
  }
  rb_tree_free(job, &tree);
}

/* Adds the gradient of a spring on a center, whose far end is `gap` away and `stretch` too far. */
static inline void add_pull(double *gradient, const double *center, const double *end, double gap,
                            double stretch, size_t dims) {
  double factor = 2 * stretch / gap;
  for (size_t a = 0; a < dims; a++) {
    gradient[a] += factor * (center[a] - end[a]);
  }
}

/* Returns the energy of the springs of one set, and adds to the gradient. Members change owners on
 * the way. This is the hot loop, so it is inlined with the common dimensions as constants. */
static inline double pull_of_members(springs *state, const rb_working_set *working,
                                     double *gradient, size_t dims) {
  const double *layout = state->centers.positions;
  size_t movable = working->anywhere->movable;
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
    if (!rb_spend(working->anywhere->job, 6 + 4 * dims)) {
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
  state->stretch += stretch;
  return energy;
}

static double energy_of_members(void *user, double *gradient) {
  springs *state = user;
  size_t dims = state->anywhere->dims;
  double energy = 0;
  state->stretch = 0;
  for (const rb_working_set *set = state->sets; set < state->sets + state->set_count; set++) {
    if (dims == 2) {
      energy += pull_of_members(state, set, gradient, 2);
    } else if (dims == 3) {
      energy += pull_of_members(state, set, gradient, 3);
    } else {
      energy += pull_of_members(state, set, gradient, dims);
    }
    rb_spend(state->anywhere->job, set->count * (dims + 1) / 2);
  }
  return energy;
}

/* Lets the springs come to rest. Returns the radius that the layout is headed for. */
static double come_to_rest(springs *state) {
  const rb_anywhere *anywhere = state->anywhere;
  size_t members = 0;
  for (rb_working_set *set = state->sets; set < state->sets + state->set_count; set++) {
    if (isinf(rb_working_measure(set, state->centers.positions))) {
      return INFINITY;
    }
    list_neighbors(state, set->colors);
    members += set->count;
  }
  double first_step = rb_min(LONGEST_FIRST_STEP, 2 * (double)anywhere->movable / (double)members);
  rb_gradient_descent descent = {.centers = state->centers,
                                 .energy = energy_of_members,
                                 .user = state,
                                 .unit = 1,
                                 .farthest = INFINITY,
                                 .rival_range = state->target,
                                 .stiffness = 1,
                                 .first_step = first_step,
                                 .most_steps = STEPS_PER_STAGE,
                                 .tolerance = STAGE_TOLERANCE};
  double energy = rb_descend_gradient(&descent, anywhere->deadline);
  return state->target + (state->stretch > 0 ? energy / state->stretch : 0);
}

bool rb_minimize_penalty(rb_working_set *sets, size_t set_count, double *layout,
                         rb_penalty_settings how) {
  const rb_anywhere *anywhere = sets->anywhere;
  rb_job *job = anywhere->job;
  uint64_t mark = rb_mark(job);
  springs state = {.anywhere = anywhere,
                   .sets = sets,
                   .set_count = set_count,
                   .centers = rb_as_centers(anywhere, layout),
                   .target = how.radius * (1 - how.softness)};
  state.neighbors = rb_alloc(job, anywhere->total * NEIGHBORS, sizeof *state.neighbors);
  bool hopeful = true;
  for (int stage = 0; stage < MOST_STAGES && rb_step_has_time(anywhere); stage++) {
    double headed = come_to_rest(&state);
    double shortfall = headed - state.target;
    hopeful = headed < how.hopeless;
    if (hopeful && shortfall < SLACK_SHORTFALL * how.precision * headed) {
      state.target *= 1 - how.softness; /* it has been met: aim lower */
    } else if (hopeful && shortfall > how.precision * headed) {
      state.target = headed - shortfall * SHORTFALL_KEPT;
    } else {
      break;
    }
  }
  rb_free_since(job, mark);
  return hopeful && rb_make_legal(&state.centers);
}
