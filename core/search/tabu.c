/* Each step picks an uncovered member and makes the best swap that covers it, even if that uncovers
 * more. The center that moved is then tabu for a step or two. Members left uncovered gain weight,
 * so the search cannot keep sacrificing the same ones. Rivals too near the new place are dismissed
 * at the price of what they cover, and come back in later steps for free. */
#include "search/tabu.h"

#include "search/coverage.h"
#include "search/swap_circle.h"

/* The price of a rival that may not be dismissed; no sum of weights comes near it. */
#define FORBIDDEN 0x1p44

typedef struct tabu_search {
  rb_solver *solver;
  rb_coverage cover;
  rb_swap swap;
  uint32_t *sum_of;     /* per slot; 0 if it has none */
  uint64_t *tabu_until; /* per slot, the step from which it may move again */
  uint64_t step;
} tabu_search;

/* The sum of a center, opened if need be; 0 if the center may not move. */
static size_t sum_for(tabu_search *state, size_t slot) {
  rb_swap *swap = &state->swap;
  if (!state->sum_of[slot] && slot < state->solver->instance->movable &&
      state->tabu_until[slot] <= state->step) {
    size_t sum = swap->sum_count++;
    double rest = (double)(state->step - state->tabu_until[slot]);
    state->sum_of[slot] = (uint32_t)sum;
    swap->slots[sum] = (uint32_t)slot;
    /* Weights are whole, so the fraction only breaks ties: toward the longest at rest. */
    swap->sums[sum] = rest / (rest + 100) - state->cover.losses[slot];
  }
  return state->sum_of[slot];
}

/* A center far from the point regains nothing, so of those only the cheapest can win. */
static void enter_cheapest(tabu_search *state, size_t color) {
  const rb_instance *instance = state->solver->instance;
  const double *losses = state->cover.losses;
  size_t cheapest = SIZE_MAX;
  double least = INFINITY;
  for (size_t slot = instance->first[color]; slot < instance->first[color + 1]; slot++) {
    if (losses[slot] <= least && state->tabu_until[slot] <= state->step &&
        (losses[slot] < least || state->tabu_until[slot] < state->tabu_until[cheapest])) {
      cheapest = slot;
      least = losses[slot];
    }
  }
  if (cheapest != SIZE_MAX) {
    sum_for(state, cheapest);
  }
}

static void add_member_terms(tabu_search *state) {
  const rb_coverage *cover = &state->cover;
  const rb_working_set *working = cover->working;
  rb_swap *swap = &state->swap;
  size_t count = rb_points_within(state->solver->instance->job, &working->tree, swap->point,
                                  4 * cover->target2, cover->found);
  for (size_t i = 0; i < count; i++) {
    uint32_t member = cover->found[i];
    uint32_t covers = cover->counts[member];
    size_t sum = covers == 1 ? sum_for(state, cover->slot_xor[member]) : RB_GAIN;
    swap->terms[swap->term_count] =
        (rb_term){rb_member(working, member), cover->target2, working->weights[member], sum};
    swap->term_count += covers == 0 || sum != RB_GAIN;
  }
  rb_spend(state->solver->instance->job, 5 * count);
}

static void add_rival_terms(tabu_search *state) {
  const rb_solver *solver = state->solver;
  const rb_instance *instance = solver->instance;
  const double *layout = state->cover.layout;
  rb_swap *swap = &state->swap;
  double range2 = rb_square(solver->separation.aim + sqrt(swap->target2));
  double reach2 = rb_square(solver->separation.aim);
  /* Where a color could not come back once gone, its farthest center has to stay. */
  double farthest2[2] = {-1, -1};
  rb_term *last_of[2] = {NULL, NULL};
  for (size_t slot = 0; slot < instance->total; slot++) {
    const double *center = layout + slot * instance->dims;
    double gap2 = rb_gap2(swap->point, center, instance->dims);
    size_t color = rb_color_of(instance, slot);
    rb_term *term = NULL;
    if (gap2 <= range2 && rb_present(instance, layout, slot)) {
      double price = slot < instance->movable ? state->cover.losses[slot] + 1 : FORBIDDEN;
      term = &swap->terms[swap->term_count++];
      *term = (rb_term){center, reach2, -price, RB_EVICTIONS + !color};
    }
    if (gap2 > farthest2[color] && slot < instance->movable && rb_present(instance, layout, slot)) {
      farthest2[color] = gap2;
      last_of[color] = term;
    }
  }
  for (size_t color = 0; color < 2 && !rb_has_outskirts(instance); color++) {
    if (last_of[color]) {
      last_of[color]->amount = -FORBIDDEN;
    }
  }
  rb_spend(instance->job, instance->total * (instance->dims + 1));
}

static void make_winning_move(tabu_search *state, size_t first_rival) {
  rb_solver *solver = state->solver;
  const rb_instance *instance = solver->instance;
  rb_swap *swap = &state->swap;
  size_t sum = RB_EVICTIONS + rb_color_of(instance, swap->winner);
  if (rb_on_globe(&instance->space)) {
    rb_normalize(swap->place, instance->dims);
  }
  for (size_t s = first_rival; s < swap->term_count; s++) {
    const double *rival = swap->terms[s].position;
    size_t slot = (size_t)(rival - state->cover.layout) / instance->dims;
    if (swap->terms[s].sum == sum &&
        rb_gap2(rival, swap->place, instance->dims) < solver->separation.least2) {
      if (slot >= instance->movable) {
        return; /* rounding hid a fixed rival from the sweep */
      }
      rb_coverage_move(&state->cover, slot, NULL);
    }
  }
  rb_coverage_move(&state->cover, swap->winner, swap->place);
  /* It sits out one or two steps, so that the move is not simply undone. */
  state->tabu_until[swap->winner] = state->step + 2 + rb_random_below(solver, 2);
}

static void swap_once(tabu_search *state) {
  rb_solver *solver = state->solver;
  const rb_instance *instance = solver->instance;
  rb_coverage *cover = &state->cover;
  rb_swap *swap = &state->swap;
  size_t member = cover->uncovered[rb_random_below(solver, cover->uncovered_count)];
  swap->point = rb_member(cover->working, member);
  swap->term_count = 0;
  swap->sum_count = RB_FIRST_MOVER;
  swap->score = -FORBIDDEN / 2;
  swap->winner = SIZE_MAX;
  memset(swap->sums, 0, RB_FIRST_MOVER * sizeof *swap->sums);
  enter_cheapest(state, REDBLUE_RED);
  enter_cheapest(state, REDBLUE_BLUE);
  add_member_terms(state);
  size_t first_rival = swap->term_count;
  if (solver->separation.alpha > 0) {
    add_rival_terms(state);
  }
  if (swap->term_count > 0) {
    rb_best_swap_on_circle(swap);
  }
  if (swap->winner != SIZE_MAX) {
    make_winning_move(state, first_rival);
  }
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    state->sum_of[swap->slots[sum]] = 0;
  }
  for (size_t i = 0; i < cover->uncovered_count; i++) {
    cover->working->weights[cover->uncovered[i]]++;
  }
  rb_spend(instance->job, 100 + instance->movable + cover->uncovered_count);
}

bool rb_cover_by_tabu_search(rb_working_set *working, double *layout, double target2,
                             uint64_t budget) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  uint64_t mark = rb_mark(job);
  uint64_t deadline = job->work + budget;
  tabu_search state = {.solver = solver,
                       .swap = {.solver = solver, .layout = layout, .target2 = target2}};
  rb_swap *swap = &state.swap;
  swap->terms = rb_alloc(job, working->count + instance->total, sizeof *swap->terms);
  swap->sums = rb_alloc(job, RB_FIRST_MOVER + instance->movable, sizeof *swap->sums);
  swap->slots = rb_alloc(job, RB_FIRST_MOVER + instance->movable, sizeof *swap->slots);
  swap->place = rb_alloc(job, instance->dims, sizeof *swap->place);
  state.sum_of = rb_alloc_zeros(job, instance->total, sizeof *state.sum_of);
  state.tabu_until = rb_alloc_zeros(job, instance->movable, sizeof *state.tabu_until);
  rb_coverage_begin(working, layout, target2, &state.cover);
  for (; state.cover.uncovered_count > 0 && job->work < deadline && rb_has_time(solver);
       state.step++) {
    swap_once(&state);
  }
  rb_free_since(job, mark);
  return state.cover.uncovered_count == 0 && rb_ok(job);
}
