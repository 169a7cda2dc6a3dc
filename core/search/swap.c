/* Each step picks an uncovered member and makes the best move of one center to a place that covers
 * it, even if that uncovers more. Members left uncovered then gain weight, so the search cannot
 * keep sacrificing the same ones. Rivals too near the new place are dismissed at the price of what
 * they cover, and come back in later steps for free. */
#include "search/swap.h"

#include "search/bid.h"
#include "search/cover.h"

/* The price of a rival that may not be dismissed; no sum of weights comes near it. */
#define FORBIDDEN 0x1p44

typedef struct swapper {
  rb_solver *solver;
  rb_cover cover;
  rb_bidding bidding;
  uint32_t *account_of; /* per slot; 0 if it has none */
  uint64_t *free_at;    /* per slot, the step from which it may move again */
  uint64_t step;
} swapper;

/* The account of a center, opened if need be; 0 if the center may not move. */
static size_t account_for(swapper *state, size_t slot) {
  rb_bidding *bidding = &state->bidding;
  if (!state->account_of[slot] && slot < state->solver->instance->movable &&
      state->free_at[slot] <= state->step) {
    size_t account = bidding->account_count++;
    double rest = (double)(state->step - state->free_at[slot]);
    state->account_of[slot] = (uint32_t)account;
    bidding->slots[account] = (uint32_t)slot;
    /* Weights are whole, so the fraction only breaks ties: toward the longest at rest. */
    bidding->accounts[account] = rest / (rest + 100) - state->cover.losses[slot];
  }
  return state->account_of[slot];
}

/* A center far from the point regains nothing, so of those only the cheapest can win. */
static void enter_cheapest(swapper *state, size_t color) {
  const rb_instance *instance = state->solver->instance;
  const double *losses = state->cover.losses;
  size_t cheapest = SIZE_MAX;
  double least = INFINITY;
  for (size_t slot = instance->first[color]; slot < instance->first[color + 1]; slot++) {
    if (losses[slot] <= least && state->free_at[slot] <= state->step &&
        (losses[slot] < least || state->free_at[slot] < state->free_at[cheapest])) {
      cheapest = slot;
      least = losses[slot];
    }
  }
  if (cheapest != SIZE_MAX) {
    account_for(state, cheapest);
  }
}

static void stake_members(swapper *state) {
  const rb_cover *cover = &state->cover;
  const rb_working *working = cover->working;
  rb_bidding *bidding = &state->bidding;
  size_t count = rb_points_within(state->solver->instance->job, &working->tree, bidding->point,
                                  4 * cover->target2, cover->found);
  for (size_t i = 0; i < count; i++) {
    uint32_t member = cover->found[i];
    uint32_t depth = cover->depths[member];
    size_t account = depth == 1 ? account_for(state, cover->keepers[member]) : RB_GAIN;
    bidding->stakes[bidding->stake_count] =
        (rb_stake){rb_member(working, member), cover->target2, working->weights[member], account};
    bidding->stake_count += depth == 0 || account != RB_GAIN;
  }
  rb_spend(state->solver->instance->job, 5 * count);
}

static void stake_rivals(swapper *state) {
  const rb_solver *solver = state->solver;
  const rb_instance *instance = solver->instance;
  const double *layout = state->cover.layout;
  rb_bidding *bidding = &state->bidding;
  double range2 = rb_square(solver->separation.aim + sqrt(bidding->target2));
  double reach2 = rb_has_sites(instance) ? nextafter(solver->separation.least2, 0)
                                         : rb_square(solver->separation.aim);
  /* Where a color could not come back once gone, its farthest center has to stay. */
  double farthest2[2] = {-1, -1};
  rb_stake *last_of[2] = {NULL, NULL};
  for (size_t slot = 0; slot < instance->total; slot++) {
    const double *center = layout + slot * instance->dims;
    double gap2 = rb_gap2(bidding->point, center, instance->dims);
    size_t color = rb_color_of(instance, slot);
    rb_stake *stake = NULL;
    if (gap2 <= range2 && rb_present(instance, layout, slot)) {
      double price = slot < instance->movable ? state->cover.losses[slot] + 1 : FORBIDDEN;
      stake = &bidding->stakes[bidding->stake_count++];
      *stake = (rb_stake){center, reach2, -price, RB_EVICTIONS + !color};
    }
    if (gap2 > farthest2[color] && slot < instance->movable && rb_present(instance, layout, slot)) {
      farthest2[color] = gap2;
      last_of[color] = stake;
    }
  }
  for (size_t color = 0; color < 2 && !rb_has_outskirts(instance); color++) {
    if (last_of[color]) {
      last_of[color]->amount = -FORBIDDEN;
    }
  }
  rb_spend(instance->job, instance->total * (instance->dims + 1));
}

static void make_winning_move(swapper *state, size_t first_rival) {
  rb_solver *solver = state->solver;
  const rb_instance *instance = solver->instance;
  rb_bidding *bidding = &state->bidding;
  size_t account = RB_EVICTIONS + rb_color_of(instance, bidding->winner);
  if (rb_on_globe(&instance->space) && !rb_has_sites(instance)) {
    rb_normalize(bidding->place, instance->dims);
  }
  for (size_t s = first_rival; s < bidding->stake_count; s++) {
    const double *rival = bidding->stakes[s].position;
    size_t slot = (size_t)(rival - state->cover.layout) / instance->dims;
    if (bidding->stakes[s].account == account &&
        rb_gap2(rival, bidding->place, instance->dims) < solver->separation.least2) {
      if (slot >= instance->movable) {
        return; /* rounding hid a fixed rival from the sweep */
      }
      rb_cover_move(&state->cover, slot, NULL);
    }
  }
  rb_cover_move(&state->cover, bidding->winner, bidding->place);
  /* It sits out one or two steps, so that the move is not simply undone. */
  state->free_at[bidding->winner] = state->step + 2 + rb_random_below(solver, 2);
}

static void swap_once(swapper *state) {
  rb_solver *solver = state->solver;
  const rb_instance *instance = solver->instance;
  rb_cover *cover = &state->cover;
  rb_bidding *bidding = &state->bidding;
  size_t member = cover->uncovered[rb_random_below(solver, cover->uncovered_count)];
  bidding->point = rb_member(cover->working, member);
  bidding->stake_count = 0;
  bidding->account_count = RB_FIRST_BIDDER;
  bidding->worth = -FORBIDDEN / 2;
  bidding->winner = SIZE_MAX;
  memset(bidding->accounts, 0, RB_FIRST_BIDDER * sizeof *bidding->accounts);
  enter_cheapest(state, REDBLUE_RED);
  enter_cheapest(state, REDBLUE_BLUE);
  stake_members(state);
  size_t first_rival = bidding->stake_count;
  if (solver->separation.alpha > 0) {
    stake_rivals(state);
  }
  if (rb_has_sites(instance)) {
    rb_bid_on_sites(bidding);
  } else if (bidding->stake_count > 0) {
    rb_bid_on_circle(bidding);
  }
  if (bidding->winner != SIZE_MAX) {
    make_winning_move(state, first_rival);
  }
  for (size_t account = RB_FIRST_BIDDER; account < bidding->account_count; account++) {
    state->account_of[bidding->slots[account]] = 0;
  }
  for (size_t i = 0; i < cover->uncovered_count; i++) {
    cover->working->weights[cover->uncovered[i]]++;
  }
  rb_spend(instance->job, 100 + instance->movable + cover->uncovered_count);
}

bool rb_swap_until_covered(rb_working *working, double *layout, double target2, uint64_t budget) {
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  uint64_t mark = rb_mark(job);
  uint64_t deadline = job->work + budget;
  swapper state = {.solver = solver,
                   .bidding = {.solver = solver, .layout = layout, .target2 = target2}};
  rb_bidding *bidding = &state.bidding;
  bidding->stakes = rb_alloc(job, working->count + instance->total, sizeof *bidding->stakes);
  bidding->accounts = rb_alloc(job, RB_FIRST_BIDDER + instance->movable, sizeof *bidding->accounts);
  bidding->slots = rb_alloc(job, RB_FIRST_BIDDER + instance->movable, sizeof *bidding->slots);
  bidding->place = rb_alloc(job, instance->dims, sizeof *bidding->place);
  state.account_of = rb_alloc_zeros(job, instance->total, sizeof *state.account_of);
  state.free_at = rb_alloc_zeros(job, instance->movable, sizeof *state.free_at);
  rb_cover_begin(working, layout, target2, &state.cover);
  for (; state.cover.uncovered_count > 0 && job->work < deadline && rb_has_time(solver);
       state.step++) {
    swap_once(&state);
  }
  rb_free_since(job, mark);
  return state.cover.uncovered_count == 0 && rb_ok(job);
}
