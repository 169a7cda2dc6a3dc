#include "improve/slide.h"

#include "base/lbfgs.h"
#include "geometry/survey.h"

enum {
  BAND_WIDTHS = 3, /* points within this many half widths of the radius may come to matter */
  RIVALS_EACH = 6, /* in the plane, no more can touch a center at once */
  SAMPLED_IN_BAND = 10000,
  SAMPLED_PER_CENTER = 100,
  STEPS_PER_RAMP = 25,
  WORK_PER_POINT = 100
};

#define FIRMEST_RAMP 1e-7

/* A ramp softer than this may lose at first what it gains in the end. */
#define PATIENT_ABOVE 0.03

/* One descent. Its variables are the moves of the new centers, in half widths. */
typedef struct sliding {
  const rb_problem *problem;
  double *costs; /* of the points, at the start */
  size_t dims, moving;
  rb_origins start, now;
  double radius, width; /* gaps */
  rb_locations band;    /* a sample of the points near the radius */
  double *weights;      /* by their ids; the mean per center is 1 */
  uint32_t *owners;
  double *gap2;
  rb_rivalry *pairs;
  size_t pair_count;
} sliding;

static bool is_in_band(const sliding *state, double cost) {
  double margin = BAND_WIDTHS * state->width;
  return cost <= rb_square(state->radius + margin) &&
         cost >= rb_square(rb_max(state->radius - margin, 0));
}

/* Takes every so many by weight, if there are too many. */
static bool sample_band(sliding *state) {
  const double *costs = state->costs;
  const rb_problem *problem = state->problem;
  rb_job *job = problem->job;
  size_t most = SAMPLED_IN_BAND + SAMPLED_PER_CENTER * state->moving;
  size_t count = 0;
  double total = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 2); point++) {
    bool is_in = is_in_band(state, costs[point]);
    count += is_in;
    total += is_in ? rb_weight_of(problem, point) : 0;
  }
  double stride = count > most ? total / (double)most : 0;
  double *positions = rb_alloc(job, rb_min_size(count, most), state->dims * sizeof *positions);
  state->weights = rb_alloc(job, rb_min_size(count, most), sizeof *state->weights);
  double passed = 0;
  count = 0;
  for (size_t point = 0; point < rb_points_in(problem) && count < most && rb_spend(job, 2);
       point++) {
    passed += is_in_band(state, costs[point]) ? rb_weight_of(problem, point) : 0;
    if (passed > 0 && passed >= stride) {
      double weight = stride > 0 ? floor(passed / stride) * stride : passed;
      passed = rb_max(passed - weight, 0);
      state->weights[count] = weight / total * (double)state->moving;
      rb_tree_position(&problem->travel.ends[RB_POINTS].tree, point,
                       positions + count++ * state->dims);
    }
  }
  state->owners = rb_alloc(job, count, sizeof *state->owners);
  state->gap2 = rb_alloc(job, count, sizeof *state->gap2);
  return count > 0 && rb_locations_at(job, state->dims, positions, count, &state->band);
}

static bool list_rivalries(sliding *state, const rb_picks *picks) {
  double within2 = rb_square(sqrt(state->problem->apart2) + 4 * BAND_WIDTHS * state->width);
  state->pairs = rb_alloc(state->problem->job, state->moving * RIVALS_EACH, sizeof *state->pairs);
  state->pair_count =
      rb_find_rivalries(state->problem, picks, &state->start, within2, RIVALS_EACH, state->pairs);
  return rb_ok(state->problem->job);
}

/* The weight that is missed, with each point's step smoothed by a cubic. */
static double smoothly_missed(const sliding *state, double *gradient) {
  size_t dims = state->dims;
  const rb_tree *tree = &state->band.tree;
  rb_job *job = state->problem->job;
  double energy = 0;
  rb_survey_each(job, tree, state->now.positions, state->now.count, state->owners, state->gap2);
  for (size_t i = 0; i < tree->count && rb_spend(job, 6 + dims); i++) {
    double gap = sqrt(state->gap2[i]);
    double t = rb_clamp((gap - state->radius) / state->width, -1, 1);
    double weight = state->weights[state->band.ids[i]];
    energy += weight * (0.5 + t * (0.75 - 0.25 * t * t));
    size_t owner = state->owners[i];
    double pull =
        t * t < 1 && owner < state->moving && gap > 0 ? weight * 0.75 * (1 - t * t) / gap : 0;
    for (size_t a = 0; pull > 0 && a < dims; a++) {
      gradient[owner * dims + a] +=
          pull * (state->now.positions[owner * dims + a] - tree->axes[a][i]);
    }
  }
  return energy;
}

/* Springs that start to push half a width before alpha, stiff enough to hold there. */
static double smoothly_apart(const sliding *state, double *gradient) {
  const double stiffness = 2;
  size_t dims = state->dims;
  double goal = sqrt(state->problem->apart2) + state->width / 2;
  double energy = 0;
  for (size_t i = 0; i < state->pair_count; i++) {
    rb_rivalry pair = state->pairs[i];
    const double *center = state->now.positions + pair.center * dims;
    const double *other = state->now.positions + pair.rival * dims;
    double gap = sqrt(rb_gap2(center, other, dims));
    double squeeze = gap > 0 && gap < goal ? (goal - gap) / state->width : 0;
    energy += stiffness * squeeze * squeeze;
    for (size_t a = 0; squeeze > 0 && a < dims; a++) {
      double push = 2 * stiffness * squeeze * (center[a] - other[a]) / gap;
      gradient[pair.center * dims + a] -= push;
      if (pair.rival < state->moving) {
        gradient[pair.rival * dims + a] += push;
      }
    }
  }
  rb_spend(state->problem->job, state->pair_count * (6 + dims));
  return energy;
}

static double sliding_energy(void *user, double *moves, double *gradient) {
  const sliding *state = user;
  const rb_space *space = &state->problem->travel.space;
  size_t dims = state->dims;
  for (size_t i = 0; i < state->moving * dims; i++) {
    /* Farther than this, the band would say nothing of what is lost. */
    moves[i] = rb_clamp(moves[i], 1 - BAND_WIDTHS, BAND_WIDTHS - 1);
    state->now.positions[i] = state->start.positions[i] + moves[i] * state->width;
    gradient[i] = 0;
  }
  for (size_t c = 0; c < state->moving && rb_on_globe(space); c++) {
    rb_normalize(state->now.positions + c * dims, dims);
  }
  double energy = smoothly_missed(state, gradient) + smoothly_apart(state, gradient);
  for (size_t c = 0; c < state->moving; c++) {
    rb_flatten(space, state->now.positions + c * dims, gradient + c * dims);
  }
  for (size_t i = 0; i < state->moving * dims; i++) {
    bool is_stuck = fabs(moves[i]) == BAND_WIDTHS - 1 && moves[i] * gradient[i] < 0;
    gradient[i] = is_stuck ? 0 : gradient[i];
  }
  return energy;
}

/* Moves the start downhill on one ramp. False if there is nothing to go by. */
static bool descend_ramp(sliding *state, const rb_picks *picks, uint64_t deadline) {
  const rb_problem *problem = state->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  size_t size = state->moving * state->dims;
  double *moves = rb_alloc_zeros(job, size, sizeof *moves);
  bool done = moves && sample_band(state) && list_rivalries(state, picks);
  if (done) {
    rb_lbfgs lbfgs = {size, sliding_energy, state, 1, STEPS_PER_RAMP, 1e-4, deadline};
    rb_lbfgs_minimize(job, &lbfgs, moves);
    rb_copy(state->start.positions, state->now.positions, size);
  }
  rb_free_since(job, mark);
  return done && rb_ok(job);
}

static void start_from_incumbent(sliding *state, const rb_incumbent *incumbent) {
  state->start = rb_origins_of(state->problem, &incumbent->best);
  state->now = rb_origins_of(state->problem, &incumbent->best);
  state->radius = sqrt(incumbent->reached.cost);
  rb_costs_of(state->problem, &incumbent->best, state->costs);
}

void rb_slide_centers(rb_incumbent *incumbent, double softness, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  const rb_picks *picks = &incumbent->best.picks; /* whose count and colors stay as they are */
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t deadline = job->work + work + WORK_PER_POINT * (uint64_t)rb_points_in(problem);
  sliding state = {problem, rb_alloc(job, rb_points_in(problem), sizeof(double)),
                   problem->travel.space.dims, .moving = picks->count};
  bool has_strayed = true;
  while (softness > FIRMEST_RAMP && job->work < deadline && picks->count > 0 &&
         !rb_is_proven(incumbent) && rb_ok(job)) {
    if (has_strayed) {
      start_from_incumbent(&state, incumbent);
    }
    state.width = softness * state.radius;
    if (!(state.width > 0 && state.width < INFINITY) || !descend_ramp(&state, picks, deadline)) {
      break;
    }
    rb_solution slid = rb_solution_at(problem, state.start.positions, picks);
    rb_outcome outcome = rb_offer(incumbent, &slid, &(rb_findings){.costs = state.costs});
    double radius = sqrt(outcome.reached.cost);
    has_strayed = !outcome.taken && (softness < PATIENT_ABOVE || isinf(radius));
    /* A ramp that has lowered the radius by much of its width has more to give. */
    softness /= outcome.taken && radius < state.radius - state.width / 4 ? 1 : 2;
    state.radius = radius;
  }
  rb_free_since(job, mark);
}
