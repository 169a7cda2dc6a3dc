#include "average/weiszfeld.h"

#include "improve/glide.h"

#include <float.h>

typedef struct median_search {
  const rb_problem *problem;
  const rb_solution *start;
  rb_origins at;
  uint32_t *owners;
  double *gap2;
  double *pulls;     /* per center, the sum of its points' weights times the directions to them */
  double *stiffness; /* per center, the sum of their weights over their gaps */
  double *resting;   /* per center, the weight of the points that it stands on */
} median_search;

static bool is_pulling(const median_search *state, size_t point) {
  return state->owners[point] < state->start->picks.count &&
         state->gap2[point] <= state->problem->reach;
}

/* Returns what the centers come to, with gaps for distances. */
static rb_goal add_up_pulls(const median_search *state, double least_gap) {
  const rb_problem *problem = state->problem;
  const rb_tree *tree = &problem->travel.ends[RB_POINTS].tree;
  size_t dims = tree->space.dims;
  size_t moving = state->start->picks.count;
  rb_goal reached = {.cost = 0};
  if (state->start->owners) {
    rb_costs_from_owners(&problem->travel, &state->at, state->owners, state->gap2);
  } else {
    rb_nearest_origins(&problem->travel, &state->at, state->owners, state->gap2);
  }
  rb_fill(problem->job, state->pulls, NULL, moving * (dims + 2) * sizeof *state->pulls);
  for (size_t point = 0; point < tree->count && rb_spend(problem->job, 6 + dims); point++) {
    double weight = rb_weight_of(problem, point);
    double gap = sqrt(state->gap2[point]);
    size_t c = state->owners[point];
    *(state->gap2[point] <= problem->reach ? &reached.cost : &reached.missed) +=
        state->gap2[point] <= problem->reach ? weight * gap : weight;
    if (is_pulling(state, point) && gap <= least_gap) {
      state->resting[c] += weight;
    } else if (is_pulling(state, point)) {
      /* A chord grows more slowly than its arc. */
      double pull =
          weight / gap /
          (rb_on_globe(&problem->travel.space) ? sqrt(rb_max(1 - gap * gap / 4, 1e-4)) : 1);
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
      rb_step_toward(state->problem, pull, length * force / state->stiffness[c], position);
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
  for (size_t point = 0;
       problem->reach < DBL_MAX && point < tree->count && rb_spend(problem->job, 4 + dims);
       point++) {
    double *center =
        state->at.positions + (is_pulling(state, point) ? state->owners[point] * dims : 0);
    for (size_t a = 0; a < dims; a++) {
      toward[a] = tree->axes[a][point] - center[a];
    }
    double gap2 = rb_dot(toward, toward, dims);
    if (is_pulling(state, point) && gap2 > problem->reach * (1 - 1e-9)) {
      rb_step_toward(problem, toward, 1.3 * (sqrt(gap2) - sqrt(problem->reach) * (1 - 1e-8)),
                     center);
      any = true;
    }
  }
  return any;
}

void rb_move_to_medians(rb_incumbent *incumbent, const rb_solution *start, uint64_t deadline) {
  enum { MOST_SETBACKS = 6, MOST_CORRECTIONS = 10 };
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  size_t moving = start->picks.count;
  size_t size = moving * problem->travel.space.dims;
  median_search state = {problem, start, rb_origins_of(problem, start), .owners = start->owners};
  state.owners =
      start->owners ? start->owners : rb_alloc(job, rb_points_in(problem), sizeof *state.owners);
  state.gap2 = rb_alloc(job, rb_points_in(problem), sizeof *state.gap2);
  state.pulls = rb_alloc(job, size + 2 * moving, sizeof *state.pulls);
  double *best = rb_alloc(job, size, sizeof *best);
  rb_goal least = {INFINITY, INFINITY, .count = 0};
  double length = 1.6; /* of Weiszfeld's step, which is cautious */
  bool is_legal =
      moving > 0 && rb_ok(job) && rb_push_apart(problem, &start->picks, &state.at, NULL);
  for (int setbacks = is_legal ? 0 : MOST_SETBACKS; setbacks < MOST_SETBACKS && rb_ok(job);) {
    state.stiffness = state.pulls + size;
    state.resting = state.stiffness + moving;
    rb_goal reached =
        add_up_pulls(&state, isinf(least.cost) ? 0 : 1e-9 * least.cost / problem->total);
    bool is_better = is_legal && (reached.missed < least.missed ||
                                  (reached.missed == least.missed && reached.cost <= least.cost));
    setbacks +=
        !is_better || (reached.missed == least.missed && reached.cost >= least.cost * (1 - 1e-7));
    least = is_better ? reached : least;
    rb_copy(is_better ? best : state.at.positions, is_better ? state.at.positions : best, size);
    length /= is_better ? 1 : 2;
    is_legal = true;
    if (job->work >= deadline) {
      break;
    }
    if (!is_better) {
      add_up_pulls(&state, 1e-9 * least.cost / problem->total);
    }
    step_to_medians(&state, length);
    for (int made = 0; made == 0 || (keep_in_reach(&state) && made < MOST_CORRECTIONS); made++) {
      is_legal = rb_push_apart(problem, &start->picks, &state.at, state.stiffness);
    }
  }
  if (least.cost < INFINITY && rb_ok(job)) {
    rb_solution moved = rb_solution_at(problem, best, &start->picks);
    moved.owners = start->owners;
    rb_offer(incumbent, &moved, NULL);
  }
  rb_free_since(job, mark);
}
