#include "cover/smoothing.h"

#include "anywhere/search/descent.h"
#include "geometry/survey.h"

enum {
  BAND_WIDTHS = 3, /* points within this many half widths of the radius may come to matter */
  SAMPLED_IN_BAND = 10000,
  SAMPLED_PER_CENTER = 100,
  STEPS_PER_RAMP = 25,
  WORK_PER_POINT = 100
};

#define FIRMEST_RAMP 1e-7

/* A ramp softer than this may lose at first what it gains in the end. */
#define PATIENT_ABOVE 0.03

/* One descent. */
typedef struct sliding {
  const rb_problem *problem;
  double *costs; /* of the points, at the start */
  size_t dims, moving;
  rb_centers now;
  double radius, width; /* gaps */
  rb_locations band;    /* a sample of the points near the radius */
  double *weights;      /* by their ids; the mean per center is 1 */
  uint32_t *owners;
  double *gap2;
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

/* The weight that is missed, with each point's step smoothed by a cubic. */
static double smoothly_missed(void *user, double *gradient) {
  const sliding *state = user;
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

/* Moves the centers downhill on one ramp. False if there is nothing to go by. */
static bool descend_ramp(sliding *state, uint64_t deadline) {
  rb_job *job = state->problem->job;
  uint64_t mark = rb_mark(job);
  /* Past the band, it would say nothing of what is lost. The springs are stiff enough to hold at
   * alpha. */
  rb_gradient_descent descent = {.centers = state->now,
                                 .energy = smoothly_missed,
                                 .user = state,
                                 .unit = state->width,
                                 .farthest = BAND_WIDTHS - 1,
                                 .rival_range = 4 * BAND_WIDTHS * state->width,
                                 .margin = 0.5,
                                 .stiffness = 2,
                                 .first_step = 1,
                                 .most_steps = STEPS_PER_RAMP,
                                 .tolerance = 1e-4};
  bool done = sample_band(state) && rb_descend_gradient(&descent, deadline) < INFINITY;
  rb_free_since(job, mark);
  return done && rb_ok(job);
}

static void start_from_incumbent(sliding *state, const rb_incumbent *incumbent) {
  state->now = rb_centers_of(state->problem, &incumbent->best);
  state->radius = sqrt(incumbent->reached.cost);
  rb_costs_of(state->problem, &incumbent->best, state->costs);
}

void rb_descend_on_smoothed_cover(rb_incumbent *incumbent, double softness, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  const rb_picks *picks = &incumbent->best.picks; /* whose count and colors stay as they are */
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t deadline = rb_deadline_in(job, work + WORK_PER_POINT * (uint64_t)rb_points_in(problem));
  sliding state = {problem, rb_alloc(job, rb_points_in(problem), sizeof(double)),
                   problem->travel.space.dims, .moving = picks->count};
  bool has_strayed = true;
  while (softness > FIRMEST_RAMP && rb_has_time(job, deadline) && picks->count > 0 &&
         !rb_is_settled(incumbent) && rb_ok(job)) {
    if (has_strayed) {
      start_from_incumbent(&state, incumbent);
    }
    state.width = softness * state.radius;
    if (!(state.width > 0 && state.width < INFINITY) || !descend_ramp(&state, deadline)) {
      break;
    }
    rb_push_apart(&state.now, NULL);
    rb_outcome outcome =
        rb_offer_centers(incumbent, &state.now, &(rb_findings){.costs = state.costs});
    double radius = sqrt(outcome.reached.cost);
    has_strayed = !outcome.taken && (softness < PATIENT_ABOVE || isinf(radius));
    /* A ramp that has lowered the radius by much of its width has more to give. */
    softness /= outcome.taken && radius < state.radius - state.width / 4 ? 1 : 2;
    state.radius = radius;
  }
  rb_free_since(job, mark);
}
