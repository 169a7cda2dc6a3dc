/* The search runs in rounds, and effort says how many. No round knows whether another will follow,
 * so a higher effort repeats a lower one exactly and then goes on: it can only be better. */
#include "anywhere/search/search.h"

#include "anywhere/bound/bound.h"
#include "anywhere/bound/packing.h"
#include "anywhere/bound/pricing.h"
#include "anywhere/layout/best.h"
#include "anywhere/layout/construct.h"
#include "anywhere/layout/spares.h"
#include "anywhere/search/local_search.h"
#include "anywhere/search/locate_allocate.h"
#include "anywhere/search/opening.h"
#include "anywhere/search/shell.h"

/* The work of effort 1 is usually about half a second's. Many centers need more, and so do many
 * dimensions, where the tree saves little and a pass over the points costs in full. */
#define USUAL_WORK 5e8
#define WORK_BEFORE_CENTERS 4.2e8
#define WORK_PER_CENTER 4e5
#define PASSES_IN_MANY_DIMS 4

/* A lattice among so many points to a center covers as good as a solid area. That has no lucky gaps
 * for a long search to find, so it gets one part in so many of the work. */
enum { SOLID_POINTS_PER_CENTER = 4000, SOLID_PART = 4 };

/* A small problem is solved with far less: a floor, and some for each pair of points that matter.
 */
#define LEAST_WORK 4e6
#define WORK_PER_PAIR 8e3

/* Each of these stages takes one part in so many of the work of effort 1. The first round is short,
 * so that an easy problem with few centers meets its bound early. */
enum { TRAVERSAL_PART = 8, OPENING_PART = 2, FIRST_ROUND_PART = 8, POLISH_PART = 12 };

/* The bound takes one part in so many of each round, and more where there are too many centers for
 * prices to make do with that. The first witnesses take a part of the bound's work. */
enum { BOUND_PART = 10, BOUND_PART_OF_MANY = 5, MANY_CENTERS = 200, FIRST_WITNESS_PART = 6 };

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

static uint64_t base_budget(const rb_instance *instance) {
  double k = (double)instance->movable;
  double n = (double)instance->points.count;
  double dims = (double)instance->dims;
  double for_centers = rb_max(USUAL_WORK, WORK_BEFORE_CENTERS + WORK_PER_CENTER * k);
  double for_dims = PASSES_IN_MANY_DIMS * n * dims * rb_min(k, dims);
  double for_small = LEAST_WORK + WORK_PER_PAIR * n * rb_min(n, k * k);
  return (uint64_t)rb_min(rb_max(for_centers, for_dims), for_small);
}

/* The size of the working set at the start. */
static size_t first_members(const rb_instance *instance) {
  size_t for_dims = MEMBERS_PER_DIM * rb_min_size(instance->dims, MOST_DIMS_COUNTED);
  size_t for_centers = rb_min_size(instance->movable / CENTERS_PER_MEMBER, MOST_MEMBERS_PER_CENTER);
  return rb_max_size(for_dims, for_centers) * instance->movable + EXTRA_MEMBERS;
}

/* The size of the pool of witnesses: all the points, unless that is well over what is needed. */
static size_t pool_size(const rb_instance *instance) {
  size_t enough = rb_max_size(LEAST_POOL, POOL_PER_CENTER * instance->movable);
  return instance->points.count <= 2 * enough ? instance->points.count : enough;
}

bool rb_traverse_for_search(const rb_instance *instance, rb_traversal *traversal) {
  size_t most = rb_max_size(first_members(instance),
                            pool_size(instance) < instance->points.count ? pool_size(instance) : 0);
  return rb_farthest_first(instance, most, base_budget(instance) / TRAVERSAL_PART, traversal);
}

/* Takes `count` points from the traversal, or as many as it has and the rest from anywhere,
 * unless those would only repeat them. */
static void enlist_points(rb_working_set *working, const rb_traversal *traversal, size_t count) {
  rb_working_add(working, traversal->points, rb_min_size(count, traversal->count));
  if (count > traversal->count && traversal->gap2[traversal->count] > 0) {
    rb_working_sample(working, count);
  }
}

/* Moves each center to the middle of all the points that it serves, not only of the members. */
static void center_on_all_points(rb_working_set *working, double *layout) {
  for (int pass = 0; pass < MOST_CENTERINGS && rb_solver_has_time(working->solver); pass++) {
    size_t before = working->count;
    rb_working_add_violators(working, layout, -1, sqrt(working->solver->best.gap2),
                             JOINERS_PER_CENTERING);
    if (pass > 0 && working->count == before) {
      return;
    }
    rb_locate_allocate(working, layout, PASSES_PER_CENTERING, CENTERING_PRECISION);
  }
}

/* Makes the leader the best plan, and then improves that in ways too costly for the search itself:
 * slides the centers to the exact local optimum, moves those with slack to the middle of their
 * points, and puts idle ones to use. Each result is kept only if its radius is no larger. */
static void polish_leader(rb_local_search *search) {
  rb_working_set *working = &search->working;
  rb_solver *solver = working->solver;
  const rb_instance *instance = solver->instance;
  double *layout = search->trial;
  rb_offer_layout(solver, search->leader);
  rb_layout_copy(instance, layout, search->leader);
  double radius = sqrt(solver->best.gap2);
  rb_penalty_settings how = {radius, POLISH_SOFTNESS, POLISH_PRECISION, INFINITY};
  if (radius > 0 && rb_slide_on_shell(working, layout, how) < INFINITY) {
    rb_offer_layout(solver, layout);
  }
  rb_layout_copy(instance, layout, solver->best.layout);
  center_on_all_points(working, layout);
  rb_offer_layout(solver, layout);
  if (rb_copy_without_idle(solver, layout)) {
    rb_deploy_spares(solver, &instance->points, RB_BOTH_COLORS, layout);
    rb_offer_layout(solver, layout);
    center_on_all_points(working, layout);
    rb_offer_layout(solver, layout);
  }
}

/* Searches until a deadline, polishes the leader if it is new, and then works on the bound. */
static void run_round(rb_local_search *search, rb_packing *packing, uint64_t deadline,
                      uint64_t bound_work) {
  rb_solver *solver = packing->solver;
  const rb_instance *instance = solver->instance;
  solver->deadline = deadline;
  rb_local_search_run(search);
  if (search->leader2 < search->polished2) {
    search->polished2 = search->leader2;
    solver->deadline = rb_deadline_in(instance->job, base_budget(instance) / POLISH_PART);
    polish_leader(search);
  }
  /* Witnesses come first, so that prices are tried only above what those prove at once. They also
   * get whatever time is left. */
  uint64_t end = rb_deadline_in(instance->job, bound_work);
  solver->deadline = rb_deadline_in(instance->job, bound_work / FIRST_WITNESS_PART);
  rb_bound_by_ball(&search->working);
  rb_bound_by_witnesses(packing);
  solver->deadline = end;
  rb_bound_by_prices(&search->working, &packing->witnesses);
  rb_bound_by_witnesses(packing);
}

/* Few centers, or a border between the colors, have better layouts than the lattice to find. */
static bool covers_solid_area(const rb_local_search *search) {
  const rb_solver *solver = search->working.solver;
  size_t movable = solver->instance->movable;
  return search->on_lattice &&
         solver->instance->points.count / SOLID_POINTS_PER_CENTER >= movable &&
         movable > RB_FEW_CENTERS && !rb_alpha_binds(solver, search->leader2);
}

bool rb_search_anywhere(rb_solver *solver, const rb_traversal *traversal) {
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  if (solver->best.gap2 == 0) {
    return true;
  }
  uint64_t mark = rb_mark(job);
  uint64_t start = rb_work_done(job);
  uint64_t base = base_budget(instance);
  uint64_t bound_part = instance->movable > MANY_CENTERS ? BOUND_PART_OF_MANY : BOUND_PART;
  rb_local_search search;
  rb_working_set pool = {.solver = solver};
  rb_packing packing;
  rb_local_search_begin(solver, &search);
  enlist_points(&search.working, traversal, first_members(instance));
  if (instance->movable > RB_FEW_CENTERS) { /* few centers gain more from a small set */
    rb_working_make_lasting(&search.working);
  }
  search.pruned_count = search.working.count;
  enlist_points(&pool, traversal, pool_size(instance));
  if (instance->total > instance->movable) {
    rb_bound_by_fixed(&pool);
  }
  if (!rb_packing_begin(&pool, &packing)) {
    return false;
  }
  rb_open_search(&search, base / OPENING_PART);
  if (covers_solid_area(&search)) {
    base /= SOLID_PART;
  }
  if (instance->movable <= RB_FEW_CENTERS || rb_misses_ratio(solver)) {
    run_round(&search, &packing, rb_deadline_in(job, base / FIRST_ROUND_PART),
              base / FIRST_ROUND_PART / bound_part);
  }
  /* Each effort adds a round that doubles the work since the start. */
  for (int effort = 1; effort <= instance->options->effort && rb_ok(job); effort++) {
    uint64_t total = base << (effort - 1);
    uint64_t bound_work = (effort == 1 ? total : total / 2) / bound_part;
    run_round(&search, &packing, start + total - bound_work, bound_work);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
