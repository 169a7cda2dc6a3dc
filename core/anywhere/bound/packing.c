/* A member's *tightness* is the number of witnesses too near it. A member of tightness 1 can take
 * the place of that one witness, and when that leaves another at tightness 0, that joins too. */
#include "anywhere/bound/packing.h"

/* A trial radius goes this share of the way from the bound to the best radius. A longer step gains
 * more and fails more often, so the share halves with each failure. */
#define FIRST_ADVANCE 0.2

/* A trial is given up after one part in so many of the work, which leaves room
 * for shorter steps. */
enum { WITNESS_TRIAL_PART = 12 };

/* A member that a fixed center covers starts with this tightness, so it never falls to 1 or 0. */
enum { BARRED_TIGHTNESS = 2 };

/* Tells the members near a witness that it has come, with a change of 1, or gone, with -1. Lists
 * them in `near`, and returns how many there are. */
static size_t change_tightness(const rb_packing *packing, uint32_t member, int change,
                               uint32_t *near) {
  const rb_working_set *pool = packing->witnesses.pool;
  rb_job *job = packing->anywhere->job;
  size_t count =
      rb_points_within(job, &pool->tree, rb_member(pool, member), packing->spacing2, near);
  for (size_t i = 0; i < count; i++) {
    packing->tightness[near[i]] += (uint32_t)change;
    packing->neighbor_xor[near[i]] ^= member;
  }
  rb_spend(job, count * 3 / 2);
  return count;
}

/* Makes a member a witness if no other is too near. */
static bool enlist_if_free(rb_packing *packing, uint32_t member) {
  rb_witnesses *witnesses = &packing->witnesses;
  if (packing->tightness[member] > 0 || !rb_ok(packing->anywhere->job)) {
    return false;
  }
  packing->ranks[member] = (uint32_t)witnesses->count;
  witnesses->members[witnesses->count++] = member;
  change_tightness(packing, member, 1, packing->near);
  return true;
}

/* Starts on a radius, keeping the witnesses that still fit and adding all that then do. */
static void try_radius(rb_packing *packing, double radius) {
  rb_witnesses *witnesses = &packing->witnesses;
  const rb_working_set *pool = witnesses->pool;
  const rb_space *space = packing->anywhere->space;
  packing->radius = radius;
  packing->spacing2 = rb_square(rb_gap_of(space, 2 * radius));
  double covered2 = rb_square(rb_gap_of(space, radius));
  for (size_t member = 0; member < pool->count; member++) {
    packing->tightness[member] = witnesses->fixed_gap2[member] <= covered2 ? BARRED_TIGHTNESS : 0;
    packing->neighbor_xor[member] = 0;
  }
  size_t former = witnesses->count;
  witnesses->count = 0;
  for (size_t i = 0; i < former; i++) {
    enlist_if_free(packing, witnesses->members[i]);
  }
  size_t start = rb_random_below(&packing->anywhere->job->random, pool->count);
  for (size_t i = 0; i < pool->count && rb_spend(packing->anywhere->job, 4); i++) {
    enlist_if_free(packing, (uint32_t)((start + i) % pool->count));
  }
}

/* Picks a random member, and if just one witness is too near it, puts it in that one's place.
 * Returns whether this made room for another witness. */
static bool replace_witness(rb_packing *packing) {
  rb_witnesses *witnesses = &packing->witnesses;
  uint32_t member =
      (uint32_t)rb_random_below(&packing->anywhere->job->random, witnesses->pool->count);
  uint32_t leaver = packing->neighbor_xor[member];
  if (!rb_spend(packing->anywhere->job, 6) || packing->tightness[member] != 1 || leaver == member) {
    return false;
  }
  uint32_t last = witnesses->members[--witnesses->count];
  packing->ranks[last] = packing->ranks[leaver];
  witnesses->members[packing->ranks[last]] = last;
  size_t count = change_tightness(packing, leaver, -1, packing->freed);
  enlist_if_free(packing, member);
  bool joined = false;
  for (size_t i = 0; i < count; i++) {
    if (enlist_if_free(packing, packing->freed[i])) {
      joined = true;
    }
  }
  return joined;
}

/* Returns whether the witnesses came to refute the radius before a deadline. */
static bool grow_packing(rb_packing *packing, uint64_t deadline) {
  rb_job *job = packing->anywhere->job;
  bool refuted = rb_witnesses_refute(&packing->witnesses, packing->radius);
  while (!refuted && rb_has_time(job, deadline)) {
    refuted = replace_witness(packing) && rb_witnesses_refute(&packing->witnesses, packing->radius);
  }
  return refuted && rb_ok(job);
}

bool rb_packing_begin(rb_working_set *pool, rb_packing *packing) {
  rb_anywhere *anywhere = pool->anywhere;
  rb_job *job = anywhere->job;
  *packing = (rb_packing){.anywhere = anywhere};
  packing->tightness = rb_alloc(job, pool->count, sizeof *packing->tightness);
  packing->neighbor_xor = rb_alloc(job, pool->count, sizeof *packing->neighbor_xor);
  packing->ranks = rb_alloc(job, pool->count, sizeof *packing->ranks);
  packing->near = rb_alloc(job, pool->count, sizeof *packing->near);
  packing->freed = rb_alloc(job, pool->count, sizeof *packing->freed);
  packing->refuted = rb_proven_radius(anywhere);
  return rb_witnesses_begin(pool, &packing->witnesses);
}

void rb_bound_by_witnesses(rb_packing *packing) {
  rb_anywhere *anywhere = packing->anywhere;
  uint64_t patience = rb_work_left(anywhere->job, anywhere->deadline) / WITNESS_TRIAL_PART;
  double advance = FIRST_ADVANCE;
  while (rb_step_has_time(anywhere) && !rb_is_settled(anywhere->incumbent)) {
    try_radius(packing, packing->refuted + advance * (rb_best_radius(anywhere) - packing->refuted));
    if (grow_packing(packing, rb_deadline_in(anywhere->job, patience))) {
      packing->refuted =
          rb_max(packing->radius, rb_witnesses_prove(&packing->witnesses, packing->radius));
    } else {
      advance /= 2;
    }
  }
}
