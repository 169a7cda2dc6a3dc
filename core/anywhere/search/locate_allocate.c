#include "anywhere/search/locate_allocate.h"

#include "anywhere/layout/buckets.h"
#include "geometry/ball.h"
#include "problem/place.h"

typedef struct relocation {
  rb_working_set *working;
  double *layout;
  rb_centers centers; /* the same layout */
  double precision;
  uint32_t *members;              /* grouped by owner */
  uint32_t *ends;                 /* of each slot's group */
  rb_buckets buckets;             /* kept only if there is an alpha */
  uint32_t *nearby;               /* scratch: room for every slot */
  double *shares, *ideal, *place; /* scratch */
} relocation;

/* The members that one center serves. */
typedef struct cluster {
  const rb_working_set *working;
  uint32_t *members;
  size_t count;
  double *center;
  double reach2; /* the squared gap to the farthest of them */
} cluster;

/* A counting sort. Each of `ends` starts at the beginning of its slot's group, and moves
 * to its end. */
static void group_by_owner(const relocation *state) {
  const rb_working_set *working = state->working;
  size_t total = working->anywhere->total;
  memset(state->ends, 0, (total + 1) * sizeof *state->ends);
  for (size_t i = 0; i < working->count; i++) {
    state->ends[working->owners[i] + 1]++;
  }
  for (size_t slot = 0; slot < total; slot++) {
    state->ends[slot + 1] += state->ends[slot];
  }
  for (uint32_t i = 0; i < working->count; i++) {
    state->members[state->ends[working->owners[i]]++] = i;
  }
  rb_spend(working->anywhere->job, 3 * working->count + total);
}

/* Moves the center to a place if that is legal and shortens its reach. */
static bool try_center(cluster *group, const rb_blockers *blockers, const double *place) {
  const rb_anywhere *anywhere = group->working->anywhere;
  double most2 = 0;
  size_t i = 0;
  for (; i < group->count && most2 < group->reach2; i++) {
    most2 =
        rb_max(most2, rb_gap2(place, rb_member(group->working, group->members[i]), anywhere->dims));
  }
  rb_spend(anywhere->job, 8 + i * anywhere->dims);
  if (!(most2 < group->reach2) || !rb_is_clear(blockers, place)) {
    return false;
  }
  group->reach2 = most2;
  rb_copy(group->center, place, anywhere->dims);
  return true;
}

/* The rivals that are near enough to block a position. */
static rb_blockers blockers_of(const relocation *state, size_t color, const double *position) {
  const rb_anywhere *anywhere = state->working->anywhere;
  rb_blockers blockers = {.centers = &state->centers, .numbers = state->nearby};
  size_t count = rb_centers_in_range(&state->buckets, position, state->nearby);
  for (size_t i = 0; i < count; i++) {
    if (rb_color_of(anywhere, state->nearby[i]) != color) {
      blockers.numbers[blockers.count++] = state->nearby[i];
    }
  }
  return blockers;
}

static void relocate_one(const relocation *state, size_t slot, cluster *group) {
  rb_anywhere *anywhere = state->working->anywhere;
  size_t color = rb_color_of(anywhere, slot);
  double *ideal = state->ideal;
  double *place = state->place;
  double least2 =
      rb_smallest_ball(anywhere->job, anywhere->space, state->working->positions, group->members,
                       group->count, state->precision, state->shares, ideal);
  /* A place at gap g from the ideal one reaches at least sqrt(least2 + g^2) in the plane. */
  double within2 = (group->reach2 - least2) * (rb_on_globe(anywhere->space) ? 2 : 1);
  if (!(within2 > 0)) {
    return;
  }
  rb_blockers blockers = blockers_of(state, color, ideal);
  /* The ideal place; failing that, the nearest legal one. */
  if (!try_center(group, &blockers, ideal) && blockers.count > 0 &&
      rb_find_place(&state->centers, color, ideal, sqrt(within2), place) < INFINITY) {
    blockers.count = 0; /* the place is known to be legal */
    try_center(group, &blockers, place);
  }
}

/* Returns whether any reach fell enough to count. */
static bool relocate_all(const relocation *state) {
  const rb_working_set *working = state->working;
  const rb_anywhere *anywhere = working->anywhere;
  group_by_owner(state);
  bool moved = false;
  for (size_t slot = 0; slot < anywhere->movable && rb_step_has_time(anywhere); slot++) {
    size_t first = slot ? state->ends[slot - 1] : 0;
    cluster group = {.working = working,
                     .members = state->members + first,
                     .count = state->ends[slot] - first,
                     .center = state->layout + slot * anywhere->dims};
    for (size_t i = 0; i < group.count; i++) {
      group.reach2 = rb_max(group.reach2, working->gap2[group.members[i]]);
    }
    double before2 = group.reach2;
    if (group.count > 0) {
      rb_buckets_leave(&state->buckets, slot);
      relocate_one(state, slot, &group);
      rb_buckets_enter(&state->buckets, slot);
    }
    if (group.reach2 < before2 * (1 - state->precision)) {
      moved = true;
    }
  }
  return moved;
}

double rb_locate_allocate(rb_working_set *working, double *layout, int passes, double precision) {
  const rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  uint64_t mark = rb_mark(job);
  relocation state = {.working = working,
                      .layout = layout,
                      .centers = rb_as_centers(anywhere, layout),
                      .precision = precision};
  state.members = rb_alloc(job, working->count, sizeof *state.members);
  state.ends = rb_alloc(job, anywhere->total + 1, sizeof *state.ends);
  state.shares = rb_alloc(job, working->count, sizeof *state.shares);
  state.ideal = rb_alloc(job, anywhere->dims, sizeof *state.ideal);
  state.place = rb_alloc(job, anywhere->dims, sizeof *state.place);
  state.nearby = rb_alloc(job, anywhere->total, sizeof *state.nearby);
  double gap2 = rb_working_measure(working, layout);
  /* Only the ideal place is tried against the blockers, so they need no more range than alpha. */
  if (anywhere->problem->separation.alpha > 0) {
    rb_buckets_begin(anywhere, layout, anywhere->problem->separation.aim, &state.buckets);
  }
  bool moved = true;
  for (int pass = 0; moved && pass < passes && rb_ok(job); pass++) {
    moved = relocate_all(&state);
    gap2 = rb_working_measure(working, layout);
  }
  rb_free_since(job, mark);
  return gap2;
}
