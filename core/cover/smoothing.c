#include "cover/smoothing.h"

#include "anywhere/search/descent.h"
#include "geometry/survey.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* A ramp's *width* is the gap from the radius to either of its ends, and its *softness* is that as
 * a share of the radius. The *band* is the points that may come onto the ramp in one descent. */
enum {
  BAND_WIDTHS = 3, /* on each side of the radius */
  /* A larger sample of the band gives a truer slope, and slower steps. */
  SAMPLED_IN_BAND = 10000,
  SAMPLED_PER_CENTER = 100,
  WORK_PER_POINT = 100 /* is added to the work given, since each ramp measures every point */
};

/* One ramp need not be descended to its very bottom, since a steeper one follows. */
enum { STEPS_PER_RAMP = 25 };
#define RAMP_TOLERANCE 1e-4

/* The springs between rivals, in widths (descent.h). They are stiff enough to hold at alpha. */
#define RAMP_RIVAL_RANGE (4 * BAND_WIDTHS)
#define RAMP_SPRING_MARGIN 0.5
#define RAMP_SPRING_STIFFNESS 2

/* A ramp that has lowered the radius by this part of its width has more to give, and is used again.
 * Otherwise the softness is halved, down to the least, which sets the precision of the result. */
enum { FRUITFUL_RAMP_PART = 4 };
#define FIRMEST_RAMP 1e-7

/* A ramp softer than this may lose at first what it gains in the end. */
#define PATIENT_ABOVE 0.03

/* ---- The descent ---------------------------------------------------------------------------- */

typedef struct ramp_descent {
  const rb_problem *problem;
  double *costs; /* of the points, at the start */
  size_t dims, moving;
  rb_centers now;
  double radius, width; /* gaps */
  rb_locations band;    /* a sample of the points near the radius */
  double *weights;      /* by their ids; the mean per center is 1 */
  uint32_t *owners;
  double *gap2;
} ramp_descent;

static bool is_in_band(const ramp_descent *state, double cost) {
  double margin = BAND_WIDTHS * state->width;
  return cost <= rb_square(state->radius + margin) &&
         cost >= rb_square(rb_max(state->radius - margin, 0));
}

/* Indexes the band. If it has too many points, this takes one at each even stride of weight. False
 * if it is empty. */
static bool sample_band(ramp_descent *state) {
  const double *costs = state->costs;
  const rb_problem *problem = state->problem;
  rb_job *job = problem->job;
  size_t most = SAMPLED_IN_BAND + SAMPLED_PER_CENTER * state->moving;
  size_t count = 0;
  double total = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 2); point++) {
    if (is_in_band(state, costs[point])) {
      count++;
      total += rb_weight_of(problem, point);
    }
  }
  double stride = count > most ? total / (double)most : 0;
  double *positions = rb_alloc(job, rb_min_size(count, most), state->dims * sizeof *positions);
  state->weights = rb_alloc(job, rb_min_size(count, most), sizeof *state->weights);
  double passed = 0;
  count = 0;
  for (size_t point = 0; point < rb_points_in(problem) && count < most && rb_spend(job, 2);
       point++) {
    if (is_in_band(state, costs[point])) {
      passed += rb_weight_of(problem, point);
    }
    if (passed > 0 && passed >= stride) {
      double weight = stride > 0 ? floor(passed / stride) * stride : passed;
      passed = rb_max(passed - weight, 0);
      state->weights[count] = weight / total * (double)state->moving;
      rb_tree_position(&problem->travel.ends[RB_POINTS].tree, point,
                       positions + count * state->dims);
      count++;
    }
  }
  state->owners = rb_alloc(job, count, sizeof *state->owners);
  state->gap2 = rb_alloc(job, count, sizeof *state->gap2);
  return count > 0 && rb_locations_at(job, state->dims, positions, count, &state->band);
}

/* The energy: the weight that is missed, with each point's step smoothed by a cubic. A point t
 * widths beyond the radius counts as 1/2 + 3t/4 - t^3/4 missed, which rises from 0 at t = -1 to 1
 * at t = 1, and is level at both. */
static double smoothly_missed(void *user, double *gradient) {
  const ramp_descent *state = user;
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
    bool has_slope = t * t < 1 && owner < state->moving && gap > 0;
    /* The slope is per width, which is the descent's unit. */
    double pull = has_slope ? weight * 0.75 * (1 - t * t) / gap : 0;
    for (size_t a = 0; pull > 0 && a < dims; a++) {
      gradient[owner * dims + a] +=
          pull * (state->now.positions[owner * dims + a] - tree->axes[a][i]);
    }
  }
  return energy;
}

/* Moves the centers downhill on one ramp. False if there is nothing to go by. */
static bool descend_ramp(ramp_descent *state, uint64_t deadline) {
  rb_job *job = state->problem->job;
  uint64_t mark = rb_mark(job);
  /* A center moves no farther than keeps its ramp in the band, past which no loss would be seen. */
  rb_gradient_descent descent = {.centers = state->now,
                                 .energy = smoothly_missed,
                                 .user = state,
                                 .unit = state->width,
                                 .farthest = BAND_WIDTHS - 1,
                                 .rival_range = RAMP_RIVAL_RANGE * state->width,
                                 .margin = RAMP_SPRING_MARGIN,
                                 .stiffness = RAMP_SPRING_STIFFNESS,
                                 .first_step = 1,
                                 .most_steps = STEPS_PER_RAMP,
                                 .tolerance = RAMP_TOLERANCE};
  bool done = sample_band(state) && rb_descend_gradient(&descent, deadline) < INFINITY;
  rb_free_since(job, mark);
  return done && rb_ok(job);
}

static void start_from_incumbent(ramp_descent *state, const rb_incumbent *incumbent) {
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
  ramp_descent state = {.problem = problem,
                        .costs = rb_alloc(job, rb_points_in(problem), sizeof(double)),
                        .dims = problem->travel.space.dims,
                        .moving = picks->count};
  bool starts_anew = true;
  while (softness > FIRMEST_RAMP && rb_has_time(job, deadline) && picks->count > 0 &&
         !rb_is_settled(incumbent) && rb_ok(job)) {
    if (starts_anew) {
      start_from_incumbent(&state, incumbent);
    }
    state.width = softness * state.radius;
    if (!(state.width > 0 && state.width < INFINITY) || !descend_ramp(&state, deadline)) {
      break;
    }
    rb_push_apart(&state.now, NULL); /* springs give a little, and alpha may not */
    rb_outcome outcome =
        rb_offer_centers(incumbent, &state.now, &(rb_findings){.costs = state.costs});
    double radius = sqrt(outcome.reached.cost);
    /* A soft ramp may go on from a worse solution, but not from one that is illegal. */
    starts_anew = !outcome.taken && (softness < PATIENT_ABOVE || isinf(radius));
    bool is_fruitful = outcome.taken && radius < state.radius - state.width / FRUITFUL_RAMP_PART;
    if (!is_fruitful) {
      softness /= 2;
    }
    state.radius = radius;
  }
  rb_free_since(job, mark);
}
