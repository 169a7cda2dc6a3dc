/* The search runs in rounds, and effort says how many. No round knows whether another will follow,
 * so a higher effort repeats a lower one exactly and then goes on: it can only be better. */
#include "search/search.h"

#include "bound/bound.h"
#include "bound/prover.h"
#include "layout/offer.h"
#include "layout/spares.h"
#include "search/explore.h"
#include "search/recenter.h"
#include "search/relax.h"

/* The work of effort 1: about half a second's. Very many centers need more, and so do many
 * dimensions, where the tree saves little. A small problem is solved with far less, though among
 * sites, where nothing slides, the last step to the optimum takes longer to hit. */
static uint64_t base_budget(const rb_instance *instance) {
  double k = (double)instance->movable;
  double n = (double)instance->points.count;
  double dims = (double)instance->dims;
  double usual = 5e8;
  double for_centers = 3e5 * k;
  double for_dims = 4 * n * dims * rb_min(k, dims);
  double for_small =
      1.5e6 + 8e3 * n * rb_min(n, k * k) * (rb_has_sites(instance) ? rb_max(1, k / 4) : 1);
  return (uint64_t)rb_min(rb_max(usual, rb_max(for_centers, for_dims)), for_small);
}

/* The size of the working set at the start. */
static size_t first_members(const rb_instance *instance) {
  return 4 * rb_min_size(instance->dims, 16) * instance->movable + 40;
}

/* The size of the pool of witnesses: all the points, unless that is well over what is needed. */
static size_t pool_size(const rb_instance *instance) {
  size_t enough = rb_max_size(4000, 30 * instance->movable);
  return instance->points.count <= 2 * enough ? instance->points.count : enough;
}

bool rb_traverse_for_search(const rb_instance *instance, rb_traversal *traversal) {
  size_t most =
      pool_size(instance) < instance->points.count ? pool_size(instance) : first_members(instance);
  return rb_traverse(instance, most, base_budget(instance) / 8, traversal);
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

/* Offers the explorer's leader, and then the same with its last digits and its slack taken up. */
static void publish_leader(rb_explorer *explorer) {
  rb_working *working = &explorer->working;
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  double *layout = explorer->trial;
  rb_offer(solver, explorer->leader);
  rb_layout_copy(instance, layout, explorer->leader);
  if (solver->best.gap2 > 0 && !rb_has_sites(instance) &&
      rb_relax(working, layout, (rb_relaxing){sqrt(solver->best.gap2), 1e-3, 1e-10, INFINITY})) {
    rb_offer(solver, layout);
  }
  rb_layout_copy(instance, layout, solver->best.layout);
  center_on_all_points(working, layout);
  rb_offer(solver, layout);
  if (rb_copy_without_idle(solver, layout)) {
    rb_deploy_spares(solver, &instance->points, RB_BOTH_COLORS, layout);
    rb_offer(solver, layout);
    center_on_all_points(working, layout);
    rb_offer(solver, layout);
  }
}

/* Explores until a deadline, publishes the leader if it is new, and then works on the bound. */
static void run_round(rb_explorer *explorer, rb_prover *prover, uint64_t deadline,
                      uint64_t bound_work) {
  rb_solver *solver = prover->solver;
  const rb_instance *instance = solver->instance;
  solver->deadline = deadline;
  rb_explore(explorer);
  if (explorer->leader2 < explorer->published2) {
    explorer->published2 = explorer->leader2;
    solver->deadline = instance->job->work + base_budget(instance) / 12;
    publish_leader(explorer);
  }
  solver->deadline = instance->job->work + bound_work;
  rb_bound_by_ball(&explorer->working);
  rb_bound_by_witnesses(prover);
}

bool rb_search(rb_solver *solver, const rb_traversal *traversal) {
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  if (solver->best.gap2 == 0) {
    return true;
  }
  uint64_t mark = rb_mark(job);
  uint64_t start = job->work;
  uint64_t base = base_budget(instance);
  rb_explorer explorer;
  rb_working pool = {.solver = solver};
  rb_prover prover;
  rb_explorer_begin(solver, &explorer);
  enlist_points(&explorer.working, traversal, first_members(instance));
  enlist_points(&pool, traversal, pool_size(instance));
  if (instance->total > instance->movable) {
    rb_bound_by_fixed(&pool);
  }
  if (!rb_prover_begin(&pool, &prover)) {
    return false;
  }
  solver->deadline = job->work + base / 2;
  rb_open_search(&explorer);
  /* A short first round lets an easy problem meet its bound early. Each effort then adds a round
   * that doubles the work since the start, and gives an eighth of it to the bound. */
  run_round(&explorer, &prover, job->work + base / 8, base / 64);
  for (int effort = 1; effort <= instance->options->effort && rb_ok(job); effort++) {
    uint64_t total = base << (effort - 1);
    uint64_t bound_work = (effort == 1 ? total : total / 2) / 8;
    run_round(&explorer, &prover, start + total - bound_work, bound_work);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
