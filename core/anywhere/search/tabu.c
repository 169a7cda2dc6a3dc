/* Each step picks an uncovered member and makes the best swap that covers it, even if that uncovers
 * more. The center that moved is then tabu for a step or two. Members left uncovered gain weight,
 * so the search cannot keep sacrificing the same ones. Rivals too near the new place are dismissed
 * at the loss of the weight that they alone cover, and come back in later steps for free. swap.h
 * says how a swap is scored, and what its terms and sums are. A *slot* is a center's number in the
 * layout, whether or not it has a place.
 *
 * A step costs what it touches: the members and centers near one point, and the cheapest center of
 * each color, which a tournament keeps at hand. */
#include "anywhere/search/tabu.h"

#include "anywhere/layout/buckets.h"
#include "anywhere/search/coverage.h"
#include "anywhere/search/swap_circle.h"
#include "anywhere/search/tournament.h"

/* The penalty for dismissing a rival that must stay. No sum of weights comes near it. */
#define FORBIDDING_PENALTY 0x1p44

/* A center that has moved may move again after this many steps, or one fewer. */
enum { LONGEST_TABU = 3 };

/* The most members that gain weight in one step, so that its cost does not grow with the
 * count of centers. */
enum { MOST_WEIGHTS_RAISED = 16 };

/* Weights are whole, so a fraction added to them only breaks ties. Those go to the center that has
 * been longest at rest. In a score the fraction is half after so many steps of rest, and never 1.
 * In the tournament it grows by so much with each step at which the center was last tabu. */
#define REST_FOR_HALF_BONUS 100
#define TIE_BREAK_PER_STEP 0x1p-30

typedef struct tabu_search {
  rb_anywhere *anywhere;
  rb_coverage cover;
  rb_swap swap;
  uint32_t *sum_of;     /* per slot, its sum in this step's swap; 0 if it has none */
  uint64_t *tabu_until; /* per slot, the step from which it may move again */
  double *regains;      /* per sum, the total of its terms; later, by how much it could win */
  uint64_t step;
  uint32_t moved[LONGEST_TABU]; /* the slots that moved in the last steps, in a ring */
  rb_tournament cheapest[2];    /* per color, over the losses of the centers that may move */
  rb_buckets centers;           /* kept only if there is an alpha */
  uint32_t *nearby;             /* scratch: room for every slot */
  size_t present[2];            /* new centers of each color */
} tabu_search;

/* Makes a center a candidate for this step's swap, and returns the index of its sum. If the center
 * may not move it returns 0, which is RB_GAIN. */
static size_t sum_for(tabu_search *state, size_t slot) {
  rb_swap *swap = &state->swap;
  if (!state->sum_of[slot] && slot < state->anywhere->movable &&
      state->tabu_until[slot] <= state->step) {
    size_t sum = swap->sum_count++;
    double rest = (double)(state->step - state->tabu_until[slot]);
    state->sum_of[slot] = (uint32_t)sum;
    state->regains[sum] = 0;
    swap->slots[sum] = (uint32_t)slot;
    swap->sums[sum] = rest / (rest + REST_FOR_HALF_BONUS) - state->cover.losses[slot];
  }
  return state->sum_of[slot];
}

/* Makes the cheapest center of each color a candidate, after bringing the tournaments up to date. A
 * center far from the point regains nothing, so of those only the cheapest can win. */
static void enter_cheapest(tabu_search *state) {
  const rb_anywhere *anywhere = state->anywhere;
  rb_coverage *cover = &state->cover;
  for (size_t age = 0; age < LONGEST_TABU; age++) {
    rb_mark_changed(cover, state->moved[age]);
  }
  rb_spend(anywhere->job, 12 * cover->changed_count);
  while (cover->changed_count > 0) {
    size_t slot = cover->changed[--cover->changed_count];
    cover->is_changed[slot] = false;
    if (slot < anywhere->movable) {
      size_t color = rb_color_of(anywhere, slot);
      uint64_t until = state->tabu_until[slot];
      double key =
          until > state->step ? INFINITY : cover->losses[slot] + (double)until * TIE_BREAK_PER_STEP;
      rb_tournament_set(&state->cheapest[color], slot - anywhere->first[color], key);
    }
  }
  for (size_t color = 0; color < 2; color++) {
    size_t rank = rb_tournament_winner(&state->cheapest[color]);
    if (rank != SIZE_MAX) {
      sum_for(state, anywhere->first[color] + rank);
    }
  }
}

/* Adds a term for each member that the new place might cover, where that matters: the member is
 * uncovered, or its only center may move. */
static void add_member_terms(tabu_search *state) {
  const rb_coverage *cover = &state->cover;
  const rb_working_set *working = cover->working;
  rb_swap *swap = &state->swap;
  size_t count = rb_points_within(state->anywhere->job, &working->tree, swap->point,
                                  4 * cover->target2, cover->found);
  for (size_t i = 0; i < count; i++) {
    uint32_t member = cover->found[i];
    uint32_t covers = cover->counts[member];
    size_t sum = RB_GAIN;
    if (covers == 1) {
      sum = sum_for(state, cover->slot_xor[member]);
    }
    swap->terms[swap->term_count] = (rb_term){.position = rb_member(working, member),
                                              .reach2 = cover->target2,
                                              .amount = working->weights[member],
                                              .sum = sum};
    state->regains[sum] += working->weights[member];
    /* Keeps the term, or lets the next overwrite it. The loop is hot, so it avoids a branch. */
    swap->term_count += covers == 0 || sum != RB_GAIN;
  }
  rb_spend(state->anywhere->job, 5 * count);
}

/* A center that loses more than the cheapest of its color, whatever it regains, cannot win. Those
 * are most of the centers in range, and their terms need no sweep. */
static void drop_hopeless_terms(tabu_search *state) {
  rb_swap *swap = &state->swap;
  size_t first_blue = state->anywhere->first[REDBLUE_BLUE];
  double to_beat[2] = {-INFINITY, -INFINITY};
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    size_t color = swap->slots[sum] >= first_blue;
    to_beat[color] = rb_max(to_beat[color], swap->sums[sum]);
  }
  state->regains[RB_GAIN] = 0; /* the terms of uncovered members always stay */
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    state->regains[sum] += swap->sums[sum] - to_beat[swap->slots[sum] >= first_blue];
  }
  size_t kept = 0; /* counted without a branch, as the terms were */
  for (size_t t = 0; t < swap->term_count; t++) {
    swap->terms[kept] = swap->terms[t];
    kept += state->regains[swap->terms[t].sum] >= 0;
  }
  rb_spend(state->anywhere->job, swap->term_count + 4 * swap->sum_count);
  swap->term_count = kept;
}

/* Adds a term for each center that might be within alpha of the new place: the penalty for
 * dismissing it, which a mover of the other color pays. That is 1 more than its loss, so that no
 * center is dismissed for nothing. */
static void add_rival_terms(tabu_search *state) {
  const rb_anywhere *anywhere = state->anywhere;
  const double *layout = state->cover.layout;
  rb_swap *swap = &state->swap;
  double reach2 = rb_square(anywhere->problem->separation.aim);
  size_t count = rb_centers_in_range(&state->centers, swap->point, state->nearby);
  size_t in_range[2] = {0, 0};
  double farthest2[2] = {-1, -1};
  rb_term *farthest[2] = {NULL, NULL};
  for (size_t i = 0; i < count; i++) {
    size_t slot = state->nearby[i];
    const double *center = layout + slot * anywhere->dims;
    size_t color = rb_color_of(anywhere, slot);
    double penalty = slot < anywhere->movable ? state->cover.losses[slot] + 1 : FORBIDDING_PENALTY;
    rb_term *term = &swap->terms[swap->term_count++];
    *term = (rb_term){
        .position = center, .reach2 = reach2, .amount = -penalty, .sum = RB_DISMISSALS + !color};
    if (slot < anywhere->movable && !rb_has_outskirts(anywhere)) {
      double gap2 = rb_gap2(swap->point, center, anywhere->dims);
      in_range[color]++;
      if (gap2 > farthest2[color]) {
        farthest[color] = term;
        farthest2[color] = gap2;
      }
    }
  }
  /* A plan needs a center of each color. In the plane a dismissed one can wait far out, but the
   * globe may have no place for it. There, if a color has all its centers in range, the one that is
   * least in the way has to stay. */
  for (size_t color = 0; color < 2; color++) {
    if (farthest[color] && in_range[color] == state->present[color]) {
      farthest[color]->amount = -FORBIDDING_PENALTY;
    }
  }
  rb_spend(anywhere->job, 4 * count);
}

/* NULL dismisses the center. */
static void move_center(tabu_search *state, size_t slot, const double *place) {
  const rb_anywhere *anywhere = state->anywhere;
  size_t color = rb_color_of(anywhere, slot);
  if (rb_present(anywhere, state->cover.layout, slot)) {
    state->present[color]--;
  }
  if (place) {
    state->present[color]++;
  }
  rb_buckets_leave(&state->centers, slot);
  rb_coverage_move(&state->cover, slot, place);
  rb_buckets_enter(&state->centers, slot);
}

/* Dismisses the rivals in the way, whose terms start at `first_rival`, and moves the winner. */
static void make_winning_move(tabu_search *state, size_t first_rival) {
  rb_anywhere *anywhere = state->anywhere;
  rb_swap *swap = &state->swap;
  size_t sum = RB_DISMISSALS + rb_color_of(anywhere, swap->winner);
  if (rb_on_globe(anywhere->space)) {
    rb_normalize(swap->place, anywhere->dims);
  }
  for (size_t s = first_rival; s < swap->term_count; s++) {
    const double *rival = swap->terms[s].position;
    size_t slot = (size_t)(rival - state->cover.layout) / anywhere->dims;
    if (swap->terms[s].sum == sum &&
        rb_gap2(rival, swap->place, anywhere->dims) < anywhere->problem->separation.least2) {
      if (slot >= anywhere->movable) {
        return; /* rounding hid a fixed rival from the sweep */
      }
      move_center(state, slot, NULL);
    }
  }
  move_center(state, swap->winner, swap->place);
  /* It sits out one or two steps, so that the move is not simply undone. */
  state->tabu_until[swap->winner] =
      state->step + LONGEST_TABU - rb_random_below(&anywhere->job->random, 2);
  state->moved[state->step % LONGEST_TABU] = (uint32_t)swap->winner;
}

/* Members that are left uncovered gain weight: all of them, or some if they are many. */
static void raise_weights(const tabu_search *state) {
  const rb_coverage *cover = &state->cover;
  size_t count = cover->uncovered_count;
  size_t raised = rb_min_size(count, MOST_WEIGHTS_RAISED);
  for (size_t i = 0; i < raised; i++) {
    size_t rank = i;
    if (raised < count) {
      rank = rb_random_below(&state->anywhere->job->random, count);
    }
    cover->working->weights[cover->uncovered[rank]]++;
  }
  rb_spend(state->anywhere->job, 100 + 3 * raised);
}

static void swap_once(tabu_search *state) {
  rb_anywhere *anywhere = state->anywhere;
  rb_coverage *cover = &state->cover;
  rb_swap *swap = &state->swap;
  size_t member = cover->uncovered[rb_random_below(&anywhere->job->random, cover->uncovered_count)];
  swap->point = rb_member(cover->working, member);
  swap->term_count = 0;
  swap->sum_count = RB_FIRST_MOVER;
  swap->score = -FORBIDDING_PENALTY / 2; /* which any swap beats, unless it is forbidden */
  swap->winner = SIZE_MAX;
  memset(swap->sums, 0, RB_FIRST_MOVER * sizeof *swap->sums);
  enter_cheapest(state);
  add_member_terms(state);
  drop_hopeless_terms(state);
  size_t first_rival = swap->term_count;
  if (anywhere->problem->separation.alpha > 0) {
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
  raise_weights(state);
}

static bool begin_tabu_search(rb_working_set *working, double *layout, double target2,
                              tabu_search *state) {
  rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  size_t most_sums = RB_FIRST_MOVER + anywhere->movable;
  *state = (tabu_search){.anywhere = anywhere,
                         .swap = {.anywhere = anywhere, .layout = layout, .target2 = target2}};
  rb_swap *swap = &state->swap;
  swap->terms = rb_alloc(job, working->count + anywhere->total, sizeof *swap->terms);
  swap->sums = rb_alloc(job, most_sums, sizeof *swap->sums);
  swap->slots = rb_alloc(job, most_sums, sizeof *swap->slots);
  swap->place = rb_position_new(anywhere);
  swap->circle.dims = anywhere->dims;
  swap->circle.middle = rb_position_new(anywhere);
  swap->circle.across = rb_position_new(anywhere);
  swap->circle.up = rb_position_new(anywhere);
  state->sum_of = rb_alloc_zeros(job, anywhere->total, sizeof *state->sum_of);
  state->tabu_until = rb_alloc_zeros(job, anywhere->movable, sizeof *state->tabu_until);
  state->regains = rb_alloc_zeros(job, most_sums, sizeof *state->regains);
  state->nearby = rb_alloc(job, anywhere->total, sizeof *state->nearby);
  for (size_t color = 0; color < 2; color++) {
    rb_tournament_begin(job, rb_quota(anywhere, color), &state->cheapest[color]);
  }
  for (size_t slot = 0; slot < anywhere->movable; slot++) {
    state->present[rb_color_of(anywhere, slot)] += rb_present(anywhere, layout, slot);
  }
  if (anywhere->problem->separation.alpha > 0) {
    rb_buckets_begin(anywhere, layout, anywhere->problem->separation.aim + sqrt(target2),
                     &state->centers);
  }
  return rb_coverage_begin(working, layout, target2, &state->cover);
}

bool rb_cover_by_tabu_search(rb_working_set *working, double *layout, double target2,
                             uint64_t budget) {
  rb_job *job = working->anywhere->job;
  uint64_t mark = rb_mark(job);
  tabu_search state;
  if (!begin_tabu_search(working, layout, target2, &state)) {
    return false;
  }
  uint64_t deadline = rb_deadline_in(job, budget);
  while (state.cover.uncovered_count > 0 && rb_has_time(job, deadline) &&
         rb_step_has_time(working->anywhere)) {
    swap_once(&state);
    state.step++;
  }
  rb_free_since(job, mark);
  return state.cover.uncovered_count == 0 && rb_ok(job);
}
