#include "improve/interleave.h"

#include "geometry/survey.h"
#include "improve/glide.h"

enum {
  FEW_DEMANDS = 2000, /* are all taken, and more are sampled */
  SAMPLED_EACH = 24,  /* to a center, at each stage */
  MOST_STAGES = 14,
  STAGES_IF_LATE = 3,
  STEPS_PER_TARGET = 30
};

/* The points that one color has to serve, or a sample of those that are far from it. */
typedef struct color_demands {
  rb_list centers; /* its origins */
  uint32_t *points;
  size_t count;
  rb_locations sample;
  uint32_t *owners;
  double *gap2;
} color_demands;

typedef struct interleaving {
  rb_incumbent *incumbent;
  rb_glide glide;
  color_demands demands[2]; /* none for a color that has no new center */
  double target;            /* a gap */
  double excess,
      farthest; /* of the last evaluation: the sum of the excesses in units, and the largest gap */
} interleaving;

static double excess_energy(void *user, double *gradient) {
  interleaving *state = user;
  const rb_glide *glide = &state->glide;
  const rb_travel *travel = &glide->problem->travel;
  size_t dims = travel->space.dims;
  double energy = state->excess = state->farthest = 0;
  for (const color_demands *demands = state->demands; demands < state->demands + 2; demands++) {
    const rb_tree *tree = &demands->sample.tree;
    rb_origins own = rb_some_origins(travel, &glide->at, demands->centers);
    if (demands->count > 0 && rb_ok(travel->job)) {
      rb_survey_each(travel->job, tree, own.positions, own.count, demands->owners, demands->gap2);
    }
    for (size_t i = 0; i < demands->count && rb_spend(travel->job, 2); i++) {
      if (demands->gap2[i] > state->target * state->target) {
        double gap = sqrt(demands->gap2[i]);
        double excess = (gap - state->target) / glide->unit;
        size_t owner = demands->centers.items[demands->owners[i]];
        energy += excess * excess;
        state->excess += excess;
        state->farthest = rb_max(state->farthest, gap);
        for (size_t a = 0; owner < glide->picks->count && a < dims; a++) {
          gradient[owner * dims + a] +=
              2 * excess * (glide->at.positions[owner * dims + a] - tree->axes[a][i]) / gap;
        }
      }
    }
    rb_free(travel->job, own.positions);
  }
  return energy;
}

/* Adds to a color's sample the points that are less than `depth` within the target. */
static void sample_demands(const interleaving *state, double depth, color_demands *demands) {
  const rb_travel *travel = &state->glide.problem->travel;
  const rb_tree *tree = &travel->ends[RB_POINTS].tree;
  rb_job *job = travel->job;
  size_t dims = travel->space.dims;
  rb_origins own = rb_some_origins(travel, &state->glide.at, demands->centers);
  rb_stragglers far = {rb_square(rb_max(state->target - depth, 0)), depth / 2,
                       SAMPLED_EACH * own.count + FEW_DEMANDS / 8, NULL};
  far.table = rb_alloc(job, far.size, sizeof *far.table);
  demands->points =
      rb_resize(job, demands->points, demands->count + far.size, sizeof *demands->points);
  if (rb_ok(job) && rb_survey_stragglers(job, tree, own.positions, own.count, &far)) {
    for (size_t i = 0; i < far.size; i++) {
      demands->points[demands->count] = (uint32_t)far.table[i].farthest;
      demands->count += far.table[i].served > 0;
    }
  }
  double *positions = rb_alloc(job, demands->count, dims * sizeof *positions);
  for (size_t i = 0; i < demands->count && rb_spend(job, 10 + dims); i++) {
    rb_tree_position(tree, demands->points[i], positions + i * dims);
  }
  rb_tree_free(job, &demands->sample.tree);
  rb_locations_at(job, dims, positions, demands->count, &demands->sample);
  rb_free(job, positions);
  rb_free(job, far.table);
}

static void prepare_stage(interleaving *state, double depth) {
  const rb_problem *problem = state->glide.problem;
  for (size_t color = 0; color < 2; color++) {
    color_demands *demands = &state->demands[color];
    if (problem->wanted[color] > 0 && (double)rb_points_in(problem) > rb_large_above(FEW_DEMANDS)) {
      sample_demands(state, depth, demands);
    } else if (problem->wanted[color] > 0) {
      demands->sample = problem->travel.ends[RB_POINTS];
      demands->count = demands->sample.count;
    }
    demands->owners =
        rb_resize(problem->job, demands->owners, demands->count, sizeof *demands->owners);
    demands->gap2 = rb_resize(problem->job, demands->gap2, demands->count, sizeof *demands->gap2);
  }
}

/* The incumbent's radius over the colors that have new centers, as a gap. */
static double gap_to_beat(const rb_incumbent *incumbent) {
  const double *costs = incumbent->reached.color_costs;
  const size_t *wanted = incumbent->problem->wanted;
  return sqrt(rb_max(wanted[0] > 0 ? costs[0] : 0, wanted[1] > 0 ? costs[1] : 0));
}

/* Gives up once the radius is sure to end above the incumbent's, unless it is the first try. */
static void glide_and_offer(rb_incumbent *incumbent, const rb_picks *picks, rb_origins at,
                            double radius, bool is_first, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  interleaving state = {
      incumbent,
      {problem, picks, at, excess_energy, &state, radius / 4, 2, 0, 1, STEPS_PER_TARGET},
      .target = 0.9 * radius};
  for (size_t color = 0; color < 2; color++) {
    state.demands[color].centers = rb_origins_of_color(problem, picks, (redblue_color)color);
  }
  double depth = radius / 3;
  for (int stage = 0; stage < (rb_has_time(job, deadline) ? MOST_STAGES : STAGES_IF_LATE) &&
                      depth > 1e-5 * state.target && rb_ok(job);
       stage++) {
    prepare_stage(&state, depth);
    double energy = rb_glide_down(&state.glide, RB_NO_DEADLINE);
    double rise = state.excess > 0 ? rb_min(energy / state.excess * state.glide.unit, state.target)
                                   : -state.target / 20;
    if (!is_first && stage > 0 && state.target + rise > gap_to_beat(incumbent)) {
      return;
    }
    state.target += stage == 0 ? rise / 2 : 0.8 * rise;
    depth = rb_max(rb_min(4 * fabs(rise), state.target / 3), depth / 3);
    state.glide.unit = rb_max(state.glide.unit, rise);
  }
  if (rb_push_apart(problem, picks, &at, NULL)) {
    rb_solution moved = rb_solution_at(problem, at.positions, picks);
    rb_offer(incumbent, &moved, &(rb_findings){.beyond = rb_square(state.target)});
  }
}

/* Moves the colors half of alpha each, opposite ways. */
static void shift_colors(const rb_problem *problem, const rb_picks *picks, double *positions,
                         double *direction) {
  size_t dims = problem->travel.space.dims;
  double *common = direction + dims;
  for (size_t a = 0; a < dims; a++) {
    common[a] = rb_random_share(&problem->job->random) - 0.5;
  }
  for (size_t c = 0; c < picks->count && rb_spend(problem->job, 10 * dims); c++) {
    for (size_t a = 0; a < dims; a++) {
      direction[a] = rb_true_color(problem, picks, c) == REDBLUE_RED ? common[a] : -common[a];
    }
    rb_step_toward(problem, direction, sqrt(problem->apart2) / 2, positions + c * dims);
  }
}

/* Sends one center to a point, or shakes those around it. */
static void disturb_centers(const rb_problem *problem, const rb_picks *picks, double radius,
                            double *positions, double *direction) {
  rb_random *random = &problem->job->random;
  size_t dims = problem->travel.space.dims;
  double *center = positions + rb_random_below(random, picks->count) * dims;
  if (rb_random_below(random, 3) == 0) {
    rb_tree_position(&problem->travel.ends[RB_POINTS].tree,
                     rb_random_below(random, rb_points_in(problem)), center);
    return;
  }
  double *middle = direction + dims;
  double range2 = rb_square(radius * (1 + 3 * rb_random_share(random)));
  rb_copy(middle, center, dims);
  for (size_t c = 0; c < picks->count && rb_spend(problem->job, 10 * dims); c++) {
    if (rb_gap2(positions + c * dims, middle, dims) <= range2) {
      memset(direction, 0, dims * sizeof *direction);
      rb_step_toward(problem, direction, radius * rb_random_share(random), positions + c * dims);
    }
  }
}

void rb_interleave(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline) {
  enum { FRESH_STARTS = 3, TRIES_PER_FRESH_START = 8 };
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  double least = rb_max(sqrt(incumbent->bound.cost), sqrt(problem->apart2) / 4);
  for (int tries = 0;
       (tries == 0 || rb_has_time(job, deadline)) && least > 0 && least < INFINITY && rb_ok(job);
       tries++) {
    uint64_t mark = rb_mark(job);
    bool is_fresh = tries < FRESH_STARTS || tries % TRIES_PER_FRESH_START == 0 ||
                    incumbent->best.picks.count < start->picks.count;
    const rb_solution *from = is_fresh ? start : &incumbent->best;
    rb_origins at = rb_origins_of(problem, from);
    double *direction = rb_alloc(job, 2, problem->travel.space.dims * sizeof *direction);
    double radius = rb_min(gap_to_beat(incumbent), 4 * least);
    if (is_fresh) {
      shift_colors(problem, &from->picks, at.positions, direction);
    } else if (rb_ok(job)) {
      disturb_centers(problem, &from->picks, radius, at.positions, direction);
    }
    glide_and_offer(incumbent, &from->picks, at, tries == 0 ? least : radius, tries == 0, deadline);
    rb_free_since(job, mark);
    least = gap_to_beat(incumbent) > 0 ? least : 0;
  }
}
