#include "median/weiszfeld.h"

#include <float.h>

/* Weiszfeld's step is cautious, so the first is so many times as long. One that does harm is
 * halved, and after so many that do harm or gain less than a share, the descent ends. */
#define FIRST_STEP_LENGTH 1.6
#define LEAST_GAIN_OF_STEP 1e-7
enum { MOST_SETBACKS = 6 };

/* A point this near to a center, as a share of the mean gap, is under it and has no direction. */
#define RESTING_SHARE 1e-9

/* Keeping alpha and keeping the reach undo each other, so they take turns. A center is drawn back
 * too far on purpose, which ends that sooner, and aims a rounding inside the reach. */
enum { MOST_CORRECTIONS = 10 };
#define REACH_OVERSHOOT 1.3
#define REACH_ROUNDING 1e-9

/* A center goes to meet a missed point that is up to so many reaches away, in so many tries. */
#define FARTHEST_MET 2.0
enum { MOST_MEETING_TRIES = 6 };

/* Near a center's antipode, the arc grows without limit for each step of the chord. */
#define LEAST_SQUARED_COSINE 1e-4

typedef struct median_search {
  const rb_problem *problem;
  const rb_solution *start;
  rb_centers at;
  uint32_t *owners;
  double *gap2;
  double *pulls;     /* per center, the sum of its points' weights times the directions to them */
  double *stiffness; /* per center, the sum of their weights over their gaps */
  double *resting;   /* per center, the weight of the points that it stands on */
  double held2;      /* a center keeps in reach its points within this squared gap */
} median_search;

static bool is_pulling(const median_search *state, size_t point) {
  return state->owners[point] < state->start->picks.count && state->gap2[point] <= state->held2;
}

/* Returns what the centers come to, with gaps for distances. */
static rb_goal add_up_pulls(const median_search *state, double least_gap) {
  const rb_problem *problem = state->problem;
  const rb_tree *tree = &problem->travel.ends[RB_POINTS].tree;
  size_t dims = tree->space.dims;
  size_t moving = state->start->picks.count;
  rb_goal reached = {.cost = 0};
  rb_origins origins = {.count = state->at.count, .positions = state->at.positions};
  if (state->start->owners) {
    rb_costs_from_owners(&problem->travel, &origins, state->owners, state->gap2);
  } else {
    rb_nearest_origins(&problem->travel, &origins, state->owners, state->gap2);
  }
  rb_fill(problem->job, state->pulls, NULL, moving * dims * sizeof *state->pulls);
  rb_fill(problem->job, state->stiffness, NULL, moving * sizeof *state->stiffness);
  rb_fill(problem->job, state->resting, NULL, moving * sizeof *state->resting);
  for (size_t point = 0; point < tree->count && rb_spend(problem->job, 6 + dims); point++) {
    double weight = rb_weight_of(problem, point);
    double gap = sqrt(state->gap2[point]);
    size_t c = state->owners[point];
    if (state->gap2[point] <= problem->reach) {
      reached.cost += weight * gap;
    } else {
      reached.missed += weight;
    }
    if (is_pulling(state, point) && gap <= least_gap) {
      state->resting[c] += weight;
    } else if (is_pulling(state, point)) {
      double pull = weight / gap;
      if (rb_on_globe(&problem->travel.space)) { /* an arc grows faster than its chord */
        pull /= sqrt(rb_max(1 - gap * gap / 4, LEAST_SQUARED_COSINE));
      }
      state->stiffness[c] += pull;
      for (size_t a = 0; a < dims; a++) {
        state->pulls[c * dims + a] +=
            pull * (tree->axes[a][point] - state->at.positions[c * dims + a]);
      }
    }
  }
  return reached;
}

static void step_to_medians(const median_search *state, double length) {
  const rb_space *space = &state->problem->travel.space;
  for (size_t c = 0;
       c < state->start->picks.count && rb_spend(state->problem->job, 30 + 4 * space->dims); c++) {
    double *position = state->at.positions + c * space->dims;
    double *pull = state->pulls + c * space->dims;
    rb_flatten(space, position, pull);
    double force = sqrt(rb_dot(pull, pull, space->dims)) - state->resting[c];
    if (force > 0 && state->stiffness[c] > 0) {
      rb_step_along(state->problem, pull, length * force / state->stiffness[c], position);
    }
  }
}

/* Draws each center back toward each of its points that it has left out of reach. Returns whether
 * any had to. */
static bool keep_in_reach(const median_search *state) {
  const rb_problem *problem = state->problem;
  const rb_tree *tree = &problem->travel.ends[RB_POINTS].tree;
  size_t dims = tree->space.dims;
  double *toward = state->pulls;
  bool any = false;
  if (problem->reach == DBL_MAX) {
    return false;
  }
  double aim = sqrt(problem->reach) * (1 - 10 * REACH_ROUNDING);
  for (size_t point = 0; point < tree->count && rb_spend(problem->job, 4 + dims); point++) {
    if (!is_pulling(state, point)) {
      continue;
    }
    double *center = state->at.positions + state->owners[point] * dims;
    for (size_t a = 0; a < dims; a++) {
      toward[a] = tree->axes[a][point] - center[a];
    }
    double gap2 = rb_dot(toward, toward, dims);
    if (gap2 > problem->reach * (1 - REACH_ROUNDING)) {
      rb_step_along(problem, toward, REACH_OVERSHOOT * (sqrt(gap2) - aim), center);
      any = true;
    }
  }
  return any;
}

/* Returns whether the colors are apart in the end. */
static bool take_legal_step(const median_search *state, double length) {
  step_to_medians(state, length);
  bool is_legal = rb_push_apart(&state->at, state->stiffness);
  for (int made = 1; keep_in_reach(state) && made < MOST_CORRECTIONS; made++) {
    is_legal = rb_push_apart(&state->at, state->stiffness);
  }
  return is_legal;
}

/* A point that is missed pulls at no center. So first the centers go to meet those that are not far
 * out of reach, and stay there if that misses less. */
static rb_goal reach_for_missed(median_search *state, rb_goal least, double *best) {

  size_t size = state->start->picks.count * state->problem->travel.space.dims;
  state->held2 = rb_min(rb_square(FARTHEST_MET) * state->problem->reach, DBL_MAX);
  for (int tries = 0; tries < MOST_MEETING_TRIES && least.missed > 0 && rb_ok(state->problem->job);
       tries++) {
    bool is_legal = take_legal_step(state, 0);
    rb_goal reached = add_up_pulls(state, 0);
    if (is_legal && reached.missed < least.missed) {
      least = reached;
      rb_copy(best, state->at.positions, size);
    }
  }
  state->held2 = state->problem->reach;
  rb_copy(state->at.positions, best, size);
  return add_up_pulls(state, 0);
}

/* Leaves the best positions in `best`, and returns whether it has any. */
static bool descend_to_medians(median_search *state, uint64_t deadline, double *best) {
  const rb_problem *problem = state->problem;
  size_t size = state->start->picks.count * problem->travel.space.dims;
  double length = FIRST_STEP_LENGTH;
  if (!rb_push_apart(&state->at, NULL)) {
    return false;
  }
  rb_goal least = add_up_pulls(state, 0);
  rb_copy(best, state->at.positions, size);
  if (least.missed > 0 && !state->start->owners) {
    least = reach_for_missed(state, least, best);
  }
  for (int setbacks = 0; setbacks < MOST_SETBACKS && rb_has_time(problem->job, deadline);) {
    double least_gap = RESTING_SHARE * least.cost / problem->total;
    bool is_legal = take_legal_step(state, length);
    rb_goal reached = add_up_pulls(state, least_gap);
    if (is_legal && (reached.missed < least.missed ||
                     (reached.missed == least.missed && reached.cost <= least.cost))) {
      if (reached.missed == least.missed && reached.cost >= least.cost * (1 - LEAST_GAIN_OF_STEP)) {
        setbacks++;
      }
      least = reached;
      rb_copy(best, state->at.positions, size);
    } else {
      setbacks++;
      length /= 2;
      rb_copy(state->at.positions, best, size);
      add_up_pulls(state, least_gap);
    }
  }
  return rb_ok(problem->job);
}

void rb_move_to_medians(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  size_t moving = start->picks.count;
  size_t dims = problem->travel.space.dims;
  median_search state = {.problem = problem,
                         .start = start,
                         .at = rb_centers_of(problem, start),
                         .held2 = problem->reach};
  state.owners =
      start->owners ? start->owners : rb_alloc(job, rb_points_in(problem), sizeof *state.owners);
  state.gap2 = rb_alloc(job, rb_points_in(problem), sizeof *state.gap2);
  state.pulls = rb_alloc(job, moving, dims * sizeof *state.pulls);
  state.stiffness = rb_alloc(job, moving, sizeof *state.stiffness);
  state.resting = rb_alloc(job, moving, sizeof *state.resting);
  double *best = rb_alloc(job, moving, dims * sizeof *best);
  if (moving > 0 && best && descend_to_medians(&state, deadline, best)) {
    rb_solution moved = rb_solution_at(problem, best, &start->picks);
    moved.owners = start->owners;
    rb_offer(incumbent, &moved, NULL);
  }
  rb_free_since(job, mark);
}
