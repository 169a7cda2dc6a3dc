#include "discrete/slide.h"

#include "base/lbfgs.h"
#include "geometry/lookup.h"
#include "geometry/survey.h"

enum {
  BAND_WIDTHS = 3,    /* points within this many half widths of the radius may come to matter */
  OPPONENTS_EACH = 6, /* in the plane, no more can touch a center at once */
  SAMPLED_IN_BAND = 10000,
  SAMPLED_PER_CENTER = 100,
  STEPS_PER_RAMP = 25,
};

#define FIRMEST_RAMP 1e-7

/* A ramp softer than this may lose at first what it gains in the end. */
#define PATIENT_ABOVE 0.03

typedef struct opposed_pair {
  uint32_t center, other;
} opposed_pair;

/* One descent. Its variables are the moves of the new centers, in half widths. */
typedef struct sliding {
  const rb_draft *draft;
  size_t dims, moving;
  rb_origins start, now;
  double radius, width; /* gaps */
  rb_locations band;    /* a sample of the points near the radius */
  double *weights;      /* by their ids; the mean per center is 1 */
  uint32_t *owners;
  double *gap2;
  opposed_pair *pairs;
  size_t pair_count;
} sliding;

static bool is_in_band(const sliding *state, double cost) {
  double margin = BAND_WIDTHS * state->width;
  return cost <= rb_square(state->radius + margin) &&
         cost >= rb_square(rb_max(state->radius - margin, 0));
}

/* Takes every so many by weight, if there are too many. `costs` are those of the start. */
static bool sample_band(sliding *state, const double *costs) {
  const rb_siting *siting = state->draft->siting;
  rb_job *job = siting->job;
  size_t most = SAMPLED_IN_BAND + SAMPLED_PER_CENTER * state->moving;
  size_t count = 0;
  double total = 0;
  for (size_t point = 0; point < rb_points_in(siting) && rb_spend(job, 2); point++) {
    bool is_in = is_in_band(state, costs[point]);
    count += is_in;
    total += is_in ? rb_weight_of(siting, point) : 0;
  }
  double stride = count > most ? total / (double)most : 0;
  double *positions = rb_alloc(job, rb_min_size(count, most), state->dims * sizeof *positions);
  state->weights = rb_alloc(job, rb_min_size(count, most), sizeof *state->weights);
  double passed = 0;
  count = 0;
  for (size_t point = 0; point < rb_points_in(siting) && count < most && rb_spend(job, 2);
       point++) {
    passed += is_in_band(state, costs[point]) ? rb_weight_of(siting, point) : 0;
    if (passed > 0 && passed >= stride) {
      double weight = stride > 0 ? floor(passed / stride) * stride : passed;
      passed = rb_max(passed - weight, 0);
      state->weights[count] = weight / total * (double)state->moving;
      rb_tree_position(&siting->travel.ends[RB_POINTS].tree, point,
                       positions + count++ * state->dims);
    }
  }
  state->owners = rb_alloc(job, count, sizeof *state->owners);
  state->gap2 = rb_alloc(job, count, sizeof *state->gap2);
  return count > 0 && rb_locations_at(job, state->dims, positions, count, &state->band);
}

static redblue_color color_of_origin(const rb_draft *draft, const rb_picks *picks, size_t index) {
  return index < picks->count ? rb_color_in_plan(draft->request, picks, index)
                              : draft->siting->fixed_colors[index - picks->count];
}

static bool list_opposed_pairs(sliding *state, const rb_picks *picks) {
  const rb_siting *siting = state->draft->siting;
  rb_job *job = siting->job;
  double within2 = rb_square(sqrt(siting->apart2) + 4 * BAND_WIDTHS * state->width);
  uint32_t *others = rb_alloc(job, state->start.count, sizeof *others);
  state->pairs = rb_alloc(job, state->moving * OPPONENTS_EACH, sizeof *state->pairs);
  state->pair_count = 0;
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE && siting->apart2 > 0 && rb_ok(job);
       color++) {
    size_t count = 0;
    for (uint32_t c = 0; c < state->start.count; c++) {
      others[count] = c;
      count += color_of_origin(state->draft, picks, c) != color;
    }
    rb_tree tree;
    rb_tree_of_positions(job, state->dims, state->start.positions, others, count, &tree);
    for (uint32_t c = 0; c < state->moving; c++) {
      rb_neighbor near[OPPONENTS_EACH];
      size_t found = color_of_origin(state->draft, picks, c) == color
                         ? rb_nearest_points(job, &tree, state->start.positions + c * state->dims,
                                             within2, OPPONENTS_EACH, near)
                         : 0;
      for (size_t i = 0; i < found; i++) {
        state->pairs[state->pair_count++] = (opposed_pair){c, tree.rows[near[i].point]};
      }
    }
  }
  return rb_ok(job);
}

/* The weight that is missed, with each point's step smoothed by a cubic. */
static double smoothly_missed(const sliding *state, double *gradient) {
  size_t dims = state->dims;
  const rb_tree *tree = &state->band.tree;
  rb_job *job = state->draft->siting->job;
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
static double smoothly_opposed(const sliding *state, double *gradient) {
  const double stiffness = 2;
  size_t dims = state->dims;
  double goal = sqrt(state->draft->siting->apart2) + state->width / 2;
  double energy = 0;
  for (size_t i = 0; i < state->pair_count; i++) {
    opposed_pair pair = state->pairs[i];
    const double *center = state->now.positions + pair.center * dims;
    const double *other = state->now.positions + pair.other * dims;
    double gap = sqrt(rb_gap2(center, other, dims));
    double squeeze = gap > 0 && gap < goal ? (goal - gap) / state->width : 0;
    energy += stiffness * squeeze * squeeze;
    for (size_t a = 0; squeeze > 0 && a < dims; a++) {
      double push = 2 * stiffness * squeeze * (center[a] - other[a]) / gap;
      gradient[pair.center * dims + a] -= push;
      if (pair.other < state->moving) {
        gradient[pair.other * dims + a] += push;
      }
    }
  }
  rb_spend(state->draft->siting->job, state->pair_count * (6 + dims));
  return energy;
}

static double sliding_energy(void *user, double *moves, double *gradient) {
  const sliding *state = user;
  const rb_space *space = &state->draft->siting->travel.space;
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
  double energy = smoothly_missed(state, gradient) + smoothly_opposed(state, gradient);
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
  const rb_siting *siting = state->draft->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  size_t size = state->moving * state->dims;
  double *moves = rb_alloc_zeros(job, size, sizeof *moves);
  bool done = moves && sample_band(state, siting->travel.costs) && list_opposed_pairs(state, picks);
  if (done) {
    rb_lbfgs lbfgs = {size, sliding_energy, state, 1, STEPS_PER_RAMP, 1e-4, deadline};
    rb_lbfgs_minimize(job, &lbfgs, moves);
    rb_copy(state->start.positions, state->now.positions, size);
  }
  rb_free_since(job, mark);
  return done && rb_ok(job);
}

/* Goes back to the draft's centers, and leaves their costs in the travel's scratch. */
static void start_from_draft(sliding *state, rb_picks *picks) {
  const rb_draft *draft = state->draft;
  state->start = rb_draft_origins(draft);
  state->now = rb_draft_origins(draft);
  state->moving = draft->picks.count;
  state->radius = sqrt(draft->best.radius);
  rb_copy_picks(picks, &draft->picks);
  rb_draft_costs(draft);
}

void rb_slide_centers(rb_draft *draft, double softness, uint64_t deadline) {
  rb_job *job = draft->siting->job;
  uint64_t mark = rb_mark(job);
  sliding state = {.draft = draft, .dims = draft->siting->travel.space.dims};
  rb_picks picks = rb_new_picks(draft->siting);
  bool is_lost = true;
  while (softness > FIRMEST_RAMP && job->work < deadline && draft->picks.count > 0 && rb_ok(job)) {
    if (is_lost) {
      start_from_draft(&state, &picks);
    }
    state.width = softness * state.radius;
    if (!(state.width > 0 && state.width < INFINITY) || !descend_ramp(&state, &picks, deadline)) {
      break;
    }
    bool taken = rb_offer_positions(draft, state.start.positions, &picks);
    double radius = sqrt(draft->offered.radius);
    is_lost = !taken && (softness < PATIENT_ABOVE || isinf(radius));
    /* A ramp that has lowered the radius by much of its width has more to give. */
    softness /= taken && radius < state.radius - state.width / 4 ? 1 : 2;
    state.radius = radius;
  }
  rb_free_since(job, mark);
}
