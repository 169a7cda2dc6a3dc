/* The search runs in rounds, and effort says how many. No round knows whether another will follow,
 * so a higher effort repeats a lower one exactly and then goes on: it can only be better. */
#include "search.h"

#include "bound.h"
#include "explore.h"
#include "offer.h"
#include "recenter.h"
#include "relax.h"
#include "spares.h"

/* The work of effort 1. Small problems are solved long before the usual amount; many centers, or
 * points that are costly to read, deserve more. */
static uint64_t base_budget(const rb_solver *solver) {
  double k = (double)solver->movable;
  double n = (double)solver->points.count;
  double usual =
      rb_max(5e8, rb_max(3e5 * k, 4 * n * (double)solver->dims * rb_min(k, (double)solver->dims)));
  return (uint64_t)rb_min(usual, 1.5e6 + 8e3 * n * rb_min(n, k * k));
}

/* The size of the working set at the start. */
static size_t first_members(const rb_solver *solver) {
  return 4 * rb_min_size(solver->dims, 16) * solver->movable + 40;
}

/* The size of the pool of witnesses: all the points, unless that is well over what is needed. */
static size_t pool_size(const rb_solver *solver) {
  size_t enough = rb_max_size(4000, 30 * solver->movable);
  return solver->points.count <= 2 * enough ? solver->points.count : enough;
}

bool rb_traverse_for_search(const rb_solver *solver, rb_traversal *traversal) {
  size_t most =
      pool_size(solver) < solver->points.count ? pool_size(solver) : first_members(solver);
  return rb_traverse(solver, most, base_budget(solver) / 8, traversal);
}

/* Takes `count` points from the traversal, or as many as it has and the rest from anywhere. */
static void enlist_points(rb_working *working, const rb_traversal *traversal, size_t count) {
  rb_working_add(working, traversal->points, rb_min_size(count, traversal->count));
  if (count > traversal->count) {
    rb_working_sample(working, count);
  }
}

/* Centers every center on all that it serves, not only the ones that decide the radius. */
static void center_on_all_points(rb_working *working, double *layout) {
  enum { MOST_PASSES = 6 };
  for (int pass = 0; pass < MOST_PASSES && rb_has_time(working->solver); pass++) {
    size_t before = working->count;
    rb_working_admit(working, layout, -1);
    if (pass > 0 && working->count == before) {
      return;
    }
    rb_recenter(working, layout, 4, 1e-12);
  }
}

/* Copies the best layout without the centers that serve no point. Returns whether it has any. */
static bool copy_without_idle(const rb_solver *solver, double *layout) {
  bool idle = false;
  rb_layout_copy(solver, layout, solver->best);
  for (size_t slot = 0; slot < solver->movable; slot++) {
    if (solver->services[slot].served == 0) {
      rb_dismiss(solver, layout, slot);
      idle = true;
    }
  }
  return idle;
}

/* Offers the explorer's leader, and then the same with its last digits and its slack taken up. */
static void publish_leader(rb_explorer *explorer) {
  rb_working *working = &explorer->working;
  rb_solver *solver = working->solver;
  double *layout = explorer->trial;
  rb_offer(solver, explorer->leader);
  rb_layout_copy(solver, layout, explorer->leader);
  if (solver->best2 > 0 && !rb_has_sites(solver) &&
      rb_relax(working, layout, (rb_relaxing){sqrt(solver->best2), 1e-3, 1e-10, INFINITY})) {
    rb_offer(solver, layout);
  }
  rb_layout_copy(solver, layout, solver->best);
  center_on_all_points(working, layout);
  rb_offer(solver, layout);
  if (copy_without_idle(solver, layout)) {
    rb_deploy_spares(solver, &solver->points, layout);
    rb_offer(solver, layout);
    center_on_all_points(working, layout);
    rb_offer(solver, layout);
  }
}

bool rb_search(rb_solver *solver, const rb_traversal *traversal) {
  if (solver->best2 == 0) {
    return true;
  }
  rb_job *job = solver->job;
  uint64_t mark = rb_mark(job);
  uint64_t base = base_budget(solver);
  uint64_t start = job->work;
  rb_explorer explorer;
  rb_explorer_begin(solver, &explorer);
  enlist_points(&explorer.working, traversal, first_members(solver));
  rb_working pool = {.solver = solver};
  enlist_points(&pool, traversal, pool_size(solver));
  rb_prover prover;
  if (!rb_prover_begin(&pool, &prover)) {
    return false;
  }
  solver->deadline = job->work + base / 2;
  rb_smooth_leader(&explorer);
  /* Round 0 is short: it lets an easy problem meet its bound early. Round 1 takes what is left of
   * the base, and each later round as much as all before it. */
  for (int round = 0; round <= solver->options->effort && rb_ok(job); round++) {
    uint64_t share = round == 0 ? base / 8 : round == 1 ? base : base << (round - 2);
    double before2 = explorer.leader2;
    solver->deadline = round == 0 ? job->work + share : start + (base << (round - 1)) - share / 8;
    rb_explore(&explorer);
    if (round == 0 || explorer.leader2 < before2) {
      solver->deadline = job->work + base / 12;
      publish_leader(&explorer);
    }
    solver->deadline = job->work + share / 8;
    rb_bound_by_ball(&explorer.working);
    rb_bound_by_witnesses(&prover);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
