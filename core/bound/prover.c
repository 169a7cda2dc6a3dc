/* The prover keeps its witnesses more than twice a trial radius apart, and jiggles them like hard
 * disks: one hops to a member that only it crowds, and whenever that leaves room, another joins. */
#include "bound/prover.h"

#include "layout/offer.h"

static size_t change_crowds(const rb_prover *prover, uint32_t member, uint32_t change,
                            uint32_t *near) {
  const rb_working *pool = prover->witnesses.pool;
  rb_job *job = prover->solver->instance->job;
  size_t count =
      rb_points_within(job, &pool->tree, rb_member(pool, member), prover->spacing2, near);
  for (size_t i = 0; i < count; i++) {
    prover->crowds[near[i]] += change;
    prover->crowders[near[i]] ^= member;
  }
  rb_spend(job, count * 3 / 2);
  return count;
}

/* Makes a member a witness if nothing crowds it. */
static bool enlist_if_free(rb_prover *prover, uint32_t member) {
  rb_witnesses *witnesses = &prover->witnesses;
  if (prover->crowds[member] > 0 || !rb_ok(prover->solver->instance->job)) {
    return false;
  }
  prover->ranks[member] = (uint32_t)witnesses->count;
  witnesses->members[witnesses->count++] = member;
  change_crowds(prover, member, 1, prover->near);
  return true;
}

/* Starts on a radius, keeping the witnesses that still fit and adding all that then do. */
static void try_radius(rb_prover *prover, double radius) {
  rb_witnesses *witnesses = &prover->witnesses;
  const rb_working *pool = witnesses->pool;
  const rb_space *space = &prover->solver->instance->space;
  prover->radius = radius;
  prover->spacing2 = rb_square(rb_gap_of(space, 2 * radius));
  double covered2 = rb_square(rb_gap_of(space, radius));
  for (size_t member = 0; member < pool->count; member++) {
    prover->crowds[member] = witnesses->fixed_gap2[member] <= covered2 ? 2 : 0;
    prover->crowders[member] = 0;
  }
  size_t former = witnesses->count;
  witnesses->count = 0;
  for (size_t i = 0; i < former; i++) {
    enlist_if_free(prover, witnesses->members[i]);
  }
  size_t start = rb_random_below(prover->solver, pool->count);
  for (size_t i = 0; i < pool->count && rb_spend(prover->solver->instance->job, 4); i++) {
    enlist_if_free(prover, (uint32_t)((start + i) % pool->count));
  }
}

/* Returns whether a witness joined. */
static bool hop_once(rb_prover *prover) {
  rb_witnesses *witnesses = &prover->witnesses;
  uint32_t member = (uint32_t)rb_random_below(prover->solver, witnesses->pool->count);
  uint32_t leaver = prover->crowders[member];
  if (!rb_spend(prover->solver->instance->job, 6) || prover->crowds[member] != 1 ||
      leaver == member) {
    return false;
  }
  uint32_t last = witnesses->members[--witnesses->count];
  prover->ranks[last] = prover->ranks[leaver];
  witnesses->members[prover->ranks[last]] = last;
  size_t count = change_crowds(prover, leaver, (uint32_t)-1, prover->freed);
  enlist_if_free(prover, member);
  bool joined = false;
  for (size_t i = 0; i < count; i++) {
    joined |= enlist_if_free(prover, prover->freed[i]);
  }
  return joined;
}

/* Returns whether the witnesses came to refute the radius before a deadline. */
static bool jiggle(rb_prover *prover, uint64_t deadline) {
  const rb_job *job = prover->solver->instance->job;
  bool refuted = rb_witnesses_refute(&prover->witnesses, prover->radius);
  while (!refuted && job->work < deadline && rb_ok(job)) {
    refuted = hop_once(prover) && rb_witnesses_refute(&prover->witnesses, prover->radius);
  }
  return refuted && rb_ok(job);
}

bool rb_prover_begin(rb_working *pool, rb_prover *prover) {
  rb_solver *solver = pool->solver;
  rb_job *job = solver->instance->job;
  *prover = (rb_prover){.solver = solver};
  prover->crowds = rb_alloc(job, pool->count, sizeof *prover->crowds);
  prover->crowders = rb_alloc(job, pool->count, sizeof *prover->crowders);
  prover->ranks = rb_alloc(job, pool->count, sizeof *prover->ranks);
  prover->near = rb_alloc(job, pool->count, sizeof *prover->near);
  prover->freed = rb_alloc(job, pool->count, sizeof *prover->freed);
  /* Sites may have put the bound out of the reach of spacing alone. */
  prover->refuted = solver->best.plan->lower_bound * (rb_has_sites(solver->instance) ? 0.5 : 1);
  return rb_witnesses_begin(pool, &prover->witnesses);
}

void rb_bound_by_witnesses(rb_prover *prover) {
  rb_solver *solver = prover->solver;
  uint64_t patience = (solver->deadline - solver->instance->job->work) / 12;
  /* The share of the way from the bound to the best radius that each trial goes. */
  double stride = 0.0625;
  while (rb_has_time(solver) && !rb_meets_bound(solver)) {
    try_radius(prover, prover->refuted + stride * (rb_best_radius(solver) - prover->refuted));
    if (jiggle(prover, solver->instance->job->work + patience)) {
      prover->refuted =
          rb_max(prover->radius, rb_witnesses_prove(&prover->witnesses, prover->radius));
    } else {
      stride /= 1.5;
    }
  }
}
