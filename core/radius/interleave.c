#include "radius/interleave.h"

#include "anywhere/search/shell.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* A color's working set starts as a sample of so many points, and some more for each of its
 * centers. The shell adds to that. A larger sample leaves fewer holes, and slows each step. */
enum { MOST_POINTS_UNSAMPLED = 400, MEMBERS_PER_CENTER_AND_COLOR = 16 };

/* The first few tries start from the shifted layouts, and one in so many after those. */
enum { FRESH_STARTS = 3, TRIES_PER_FRESH_START = 8 };

/* The first try is made whatever the deadline, with so much work for each center. */
enum { FIRST_WORK_PER_CENTER = 300000 };

/* Of the penalty method (anywhere/search/penalty.h). A softer start moves the centers farther, and
 * a finer precision takes more steps. */
#define INTERLEAVING_SOFTNESS 0.12
#define INTERLEAVING_PRECISION 1e-4

/* The penalty method needs a radius to expect. The first try takes the bound, but at least a part
 * of alpha, since the bound may be 0. Later ones take the incumbent's, but at most some times the
 * first, since there may be no incumbent. */
enum { LEAST_EXPECTED_PART_OF_ALPHA = 4, MOST_EXPECTED_TIMES_FIRST = 4 };

/* One perturbation in so many sends a center far away. The others shake the centers around one, out
 * to a radius and up to so many more. */
enum { PERTURBATIONS_PER_JUMP = 3, MOST_FURTHER_RADII_SHAKEN = 3 };

/* ---- The search ----------------------------------------------------------------------------- */

typedef struct interleaving {
  rb_anywhere anywhere;
  rb_working_set sets[RB_MOST_SETS]; /* one for each color that has new centers */
  size_t set_count;
  double *layout;
  double *vector, *middle; /* scratch */
} interleaving;

static bool begin_interleaving(rb_incumbent *incumbent, interleaving *state) {
  rb_anywhere *anywhere = &state->anywhere;
  state->set_count = 0;
  rb_anywhere_begin(incumbent, anywhere);
  for (size_t color = 0; color < 2 && rb_ok(anywhere->job); color++) {
    if (rb_quota(anywhere, color) > 0) {
      rb_working_set *set = &state->sets[state->set_count++];
      *set = (rb_working_set){.anywhere = anywhere, .colors = 1U << color};
      rb_working_sample(set, (size_t)rb_large_above(MOST_POINTS_UNSAMPLED) +
                                 MEMBERS_PER_CENTER_AND_COLOR * rb_quota(anywhere, color));
    }
  }
  state->layout = rb_layout_new(anywhere, NULL);
  state->vector = rb_position_new(anywhere);
  state->middle = rb_position_new(anywhere);
  return rb_ok(anywhere->job);
}

/* The incumbent's radius over the colors that have new centers, as a gap. */
static double gap_to_beat(const rb_incumbent *incumbent) {
  double most2 = 0;
  for (size_t color = 0; color < 2; color++) {
    if (incumbent->problem->wanted[color] > 0) {
      most2 = rb_max(most2, incumbent->reached.color_costs[color]);
    }
  }
  return sqrt(most2);
}

/* Moves the colors half of alpha each, opposite ways along a random direction. */
static void shift_colors(const interleaving *state) {
  const rb_anywhere *anywhere = &state->anywhere;
  double *common = state->middle;
  for (size_t a = 0; a < anywhere->dims; a++) {
    common[a] = rb_random_share(&anywhere->job->random) - 0.5;
  }
  for (size_t slot = 0; slot < anywhere->movable && rb_spend(anywhere->job, 10 * anywhere->dims);
       slot++) {
    for (size_t a = 0; a < anywhere->dims; a++) {
      state->vector[a] = rb_color_of(anywhere, slot) == REDBLUE_RED ? common[a] : -common[a];
    }
    if (rb_present(anywhere, state->layout, slot)) {
      rb_step_along(anywhere->problem, state->vector, anywhere->problem->separation.aim / 2,
                    state->layout + slot * anywhere->dims);
    }
  }
}

/* Sends a random center to a random point, or else shakes the centers around it. */
static void perturb_centers(const interleaving *state, double radius) {
  const rb_anywhere *anywhere = &state->anywhere;
  rb_random *random = &anywhere->job->random;
  size_t dims = anywhere->dims;
  double *center = state->layout + rb_random_below(random, anywhere->movable) * dims;
  if (rb_random_below(random, PERTURBATIONS_PER_JUMP) == 0 || !rb_is_present(center)) {
    rb_tree_position(anywhere->points, rb_random_below(random, anywhere->points->count), center);
    return;
  }
  double range2 = rb_square(radius * (1 + MOST_FURTHER_RADII_SHAKEN * rb_random_share(random)));
  rb_copy(state->middle, center, dims);
  for (size_t slot = 0; slot < anywhere->movable && rb_spend(anywhere->job, 10 * dims); slot++) {
    if (rb_gap2(state->layout + slot * dims, state->middle, dims) <= range2) {
      /* A vector of zeros asks for a random direction. */
      memset(state->vector, 0, dims * sizeof *state->vector);
      rb_step_along(anywhere->problem, state->vector, radius * rb_random_share(random),
                    state->layout + slot * dims);
    }
  }
}

/* `radius` is a gap near the one expected. */
static void descend_and_offer(interleaving *state, double radius) {
  rb_anywhere *anywhere = &state->anywhere;
  rb_penalty_settings how = {.radius = radius,
                             .softness = INTERLEAVING_SOFTNESS,
                             .precision = INTERLEAVING_PRECISION,
                             .hopeless = gap_to_beat(anywhere->incumbent)};
  double gap2 = rb_descend_on_shell(state->sets, state->set_count, state->layout, how);
  if (gap2 < INFINITY) {
    rb_offer_layout(anywhere, state->layout, gap2);
  }
}

void rb_interleave(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline) {
  rb_job *job = incumbent->problem->job;
  uint64_t mark = rb_mark(job);
  double least = rb_max(sqrt(incumbent->bound.cost),
                        incumbent->problem->separation.aim / LEAST_EXPECTED_PART_OF_ALPHA);
  interleaving state;
  if (!(least < INFINITY) || !begin_interleaving(incumbent, &state)) {
    return;
  }
  uint64_t first_deadline =
      rb_deadline_in(job, FIRST_WORK_PER_CENTER * (uint64_t)state.anywhere.movable);
  state.anywhere.deadline = deadline > first_deadline ? deadline : first_deadline;
  for (int tries = 0; (tries == 0 || rb_has_time(job, deadline)) && gap_to_beat(incumbent) > 0;
       tries++) {
    double radius =
        rb_min(gap_to_beat(incumbent), tries == 0 ? least : MOST_EXPECTED_TIMES_FIRST * least);
    if (tries < FRESH_STARTS || tries % TRIES_PER_FRESH_START == 0 ||
        incumbent->best.picks.count == 0) {
      rb_lay_out(&state.anywhere, start, state.layout);
      shift_colors(&state);
    } else {
      rb_lay_out(&state.anywhere, &incumbent->best, state.layout);
      perturb_centers(&state, radius);
    }
    descend_and_offer(&state, radius);
  }
  rb_free_since(job, mark);
}
