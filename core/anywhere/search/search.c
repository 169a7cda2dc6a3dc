#include "anywhere/search/search.h"

#include "anywhere/bound/bound.h"
#include "anywhere/bound/fractional.h"
#include "anywhere/bound/packing.h"
#include "anywhere/layout/construct.h"
#include "anywhere/layout/spares.h"
#include "anywhere/search/local_search.h"
#include "anywhere/search/locate_allocate.h"
#include "anywhere/search/opening.h"
#include "anywhere/search/shell.h"

/* Each of these stages takes one part in so many of the work of effort 1. The first round is short,
 * so that an easy problem with few centers meets its bound early. */
enum { TRAVERSAL_PART = 8, OPENING_PART = 2, FIRST_ROUND_PART = 8, POLISH_PART = 12 };

/* The start takes so small a part, for its traversal and again for a brief search. */
enum { BRIEF_PART = 256 };

/* With more centers the start is the construction alone. For one color that is a sample of the
 * points, and programs that were written for 0.2 or 0.3 take it for one. */
enum { MOST_CENTERS_FOR_BRIEF_SEARCH = 400 };

/* The bound's share of each round, which is larger among many centers because multipliers take work
 * for each. The witnesses that come before those take one part in so many of it. */
#define BOUND_SHARE 0.1
#define BOUND_SHARE_OF_MANY 0.2
enum { MANY_CENTERS = 200, FIRST_WITNESS_PART = 6 };

/* A ball rests on up to dims + 1 points, so the working set starts with a few times that per
 * center. In many dimensions it rests on far fewer, and more can join as they are needed. */
enum { MEMBERS_PER_DIM = 4, MOST_DIMS_COUNTED = 16, EXTRA_MEMBERS = 40 };

/* A layout only counts once no center misses a point. The more centers, the rarer that is, and the
 * finer the members must be: each center gets one for every two centers there are, to a limit. */
enum { CENTERS_PER_MEMBER = 2, MOST_MEMBERS_PER_CENTER = 64 };

/* Witnesses need room to move: the pool has many points for each, and thousands in any case. */
enum { POOL_PER_CENTER = 30, LEAST_POOL = 4000 };

/* Polishing starts next to a local optimum, and goes on to nearly the last digit. It alternates
 * between adding each center's farthest points and a few passes of location and allocation. */
#define POLISH_SOFTNESS 1e-3
#define POLISH_PRECISION 1e-10
#define CENTERING_PRECISION 1e-12
enum { MOST_CENTERINGS = 6, PASSES_PER_CENTERING = 4, JOINERS_PER_CENTERING = 32 };

/* What the rounds keep. Its parts point at each other, so it must not move. */
typedef struct anywhere_search {
  rb_anywhere anywhere;
  rb_local_search local;
  rb_working_set pool; /* from which the witnesses are drawn */
  rb_packing packing;
} anywhere_search;

/* The size of the working set at the start. */
static size_t first_members(const rb_anywhere *anywhere) {
  size_t for_dims = MEMBERS_PER_DIM * rb_min_size(anywhere->dims, MOST_DIMS_COUNTED);
  size_t for_centers = rb_min_size(anywhere->movable / CENTERS_PER_MEMBER, MOST_MEMBERS_PER_CENTER);
  return rb_max_size(for_dims, for_centers) * anywhere->movable + EXTRA_MEMBERS;
}

/* The size of the pool of witnesses: all the points, unless that is well over what is needed. */
static size_t pool_size(const rb_anywhere *anywhere) {
  size_t enough = rb_max_size(LEAST_POOL, POOL_PER_CENTER * anywhere->movable);
  return anywhere->points->count <= 2 * enough ? anywhere->points->count : enough;
}

/* A traversal long enough to give the working set and the pool their points. */
static bool traverse_for_search(const rb_anywhere *anywhere, uint64_t work,
                                rb_traversal *traversal) {
  size_t most = first_members(anywhere);
  if (pool_size(anywhere) < anywhere->points->count) { /* a pool of all the points needs no order */
    most = rb_max_size(most, pool_size(anywhere));
  }
  return rb_farthest_first(anywhere, most, work, traversal);
}

/* Adds the first `count` points of the traversal. If it ran out of work before that, and not out of
 * distinct points, an even sample of the points makes up for it. */
static void enlist_points(rb_working_set *working, const rb_traversal *traversal, size_t count) {
  rb_working_add(working, traversal->points, rb_min_size(count, traversal->count));
  if (count > traversal->count && traversal->gap2[traversal->count] > 0) {
    rb_working_sample(working, count);
  }
}

/* Moves each center to the middle of all the points that it serves, not only of the members. */
static void center_on_all_points(rb_working_set *working, double *layout) {
  for (int pass = 0; pass < MOST_CENTERINGS && rb_step_has_time(working->anywhere); pass++) {
    size_t before = working->count;
    rb_working_add_violators(working, layout, -1, sqrt(rb_best_gap2(working->anywhere)),
                             JOINERS_PER_CENTERING);
    if (pass > 0 && working->count == before) {
      return;
    }
    rb_locate_allocate(working, layout, PASSES_PER_CENTERING, CENTERING_PRECISION);
  }
}

/* Offers the leader to the incumbent, and then improves that in ways too costly for the search
 * itself: takes the centers to the exact local optimum by gradient descent, moves those with slack
 * to the middle of their points, and puts idle ones to use. Each result is kept only if its radius
 * is no larger. */
static void polish_leader(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_anywhere *anywhere = working->anywhere;
  double *layout = search->trial;
  rb_offer_layout(anywhere, search->leader, search->leader2);
  rb_layout_copy(anywhere, layout, search->leader);
  double radius = sqrt(rb_best_gap2(anywhere));
  rb_penalty_settings how = {.radius = radius,
                             .softness = POLISH_SOFTNESS,
                             .precision = POLISH_PRECISION,
                             .hopeless = INFINITY};
  if (radius > 0 && rb_descend_on_shell(working, 1, layout, how) < INFINITY) {
    rb_offer_layout(anywhere, layout, rb_best_gap2(anywhere));
  }
  rb_lay_out(anywhere, &anywhere->incumbent->best, layout);
  center_on_all_points(working, layout);
  rb_offer_layout(anywhere, layout, rb_best_gap2(anywhere));
  if (rb_lay_out_without_idle(anywhere, layout)) {
    rb_deploy_spares(anywhere, anywhere->points, RB_EITHER_COLOR, layout);
    rb_offer_layout(anywhere, layout, rb_best_gap2(anywhere));
    center_on_all_points(working, layout);
    rb_offer_layout(anywhere, layout, rb_best_gap2(anywhere));
  }
}

/* A short search on the first points of the traversal, which outline all the others. */
static void search_briefly(rb_anywhere *anywhere, const rb_traversal *traversal, uint64_t budget) {
  rb_local_search local;
  anywhere->deadline = rb_deadline_in(anywhere->job, budget / BRIEF_PART);
  if (traversal->count <= anywhere->movable || !rb_local_search_begin(anywhere, &local) ||
      !rb_working_add(&local.working, traversal->points, traversal->count)) {
    return;
  }
  double before2 = local.leader2;
  local.pruned_count = local.working.count;
  rb_even_out_construction(&local);
  rb_local_search_run(&local);
  if (local.leader2 < before2) {
    rb_offer_layout(anywhere, local.leader, local.leader2);
  }
  if (rb_ok(anywhere->job) && rb_is_proven(anywhere->incumbent)) { /* so no round will follow */
    anywhere->deadline = rb_deadline_in(anywhere->job, budget / POLISH_PART);
    polish_leader(&local);
  }
}

void rb_start_anywhere(rb_search *search) {
  rb_job *job = search->problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t work = search->budget / BRIEF_PART;
  rb_anywhere anywhere;
  rb_traversal traversal;
  if (rb_anywhere_begin(search->incumbent, &anywhere) &&
      rb_farthest_first(&anywhere, first_members(&anywhere), work, &traversal) &&
      rb_construct(&anywhere, &traversal) && !rb_is_settled(search->incumbent) &&
      anywhere.movable <= MOST_CENTERS_FOR_BRIEF_SEARCH) {
    search_briefly(&anywhere, &traversal, search->budget);
  }
  rb_free_since(job, mark);
}

void rb_improve_anywhere(rb_search *search, rb_round round) {
  anywhere_search *state = search->state;
  rb_local_search *local = &state->local;
  state->anywhere.deadline = round.deadline;
  rb_local_search_run(local);
  if (local->leader2 < local->polished2) {
    local->polished2 = local->leader2;
    state->anywhere.deadline = rb_deadline_in(state->anywhere.job, search->budget / POLISH_PART);
    polish_leader(local);
  }
}

/* Witnesses come first, so that multipliers are tried only above what those prove at once. They
 * also get whatever time is left. */
void rb_prove_anywhere(rb_search *search, rb_round round) {
  anywhere_search *state = search->state;
  rb_anywhere *anywhere = &state->anywhere;
  anywhere->deadline = rb_part_of(anywhere->job, round.deadline, 1.0 / FIRST_WITNESS_PART);
  rb_bound_by_ball(&state->local.working);
  rb_bound_by_witnesses(&state->packing);
  anywhere->deadline = round.deadline;
  rb_bound_by_fractions(&state->local.working, &state->packing.witnesses);
  rb_bound_by_witnesses(&state->packing);
}

static bool enlist_members(anywhere_search *state, uint64_t work) {
  rb_anywhere *anywhere = &state->anywhere;
  rb_traversal traversal;
  if (!traverse_for_search(anywhere, work, &traversal) ||
      !rb_local_search_begin(anywhere, &state->local)) {
    return false;
  }
  rb_working_set *working = &state->local.working;
  enlist_points(working, &traversal, first_members(anywhere));
  if (anywhere->movable > RB_FEW_CENTERS) { /* few centers gain more from a small set */
    rb_working_make_lasting(working);
  }
  state->local.pruned_count = working->count;
  state->pool = rb_no_members(anywhere);
  enlist_points(&state->pool, &traversal, pool_size(anywhere));
  return rb_ok(anywhere->job);
}

void rb_prepare_anywhere(rb_search *search) {
  anywhere_search *state = rb_alloc(search->problem->job, 1, sizeof *state);
  search->state = state;
  if (!state || !rb_anywhere_begin(search->incumbent, &state->anywhere) ||
      !enlist_members(state, search->budget / TRAVERSAL_PART)) {
    return;
  }
  size_t movable = state->anywhere.movable;
  if (state->anywhere.total > movable) {
    rb_bound_by_fixed(&state->pool);
  }
  if (!rb_packing_begin(&state->pool, &state->packing)) {
    return;
  }
  rb_open_search(&state->local, search->budget / OPENING_PART);
  search->shortest_round = movable <= RB_FEW_CENTERS ? search->budget / FIRST_ROUND_PART : 0;
  search->proof_share = movable > MANY_CENTERS ? BOUND_SHARE_OF_MANY : BOUND_SHARE;
}
