#include "median/balance.h"

#include "median/rounds.h"

/* In the plane, the count of centers goes with the weight to the power of 2/3. Each step goes part
 * of the way, and no point becomes lighter than it is. */
static void reweigh_points(const rb_problem *problem, const rb_loads *loads,
                           const rb_solution *solution, double *factors, rb_problem *heavier) {
  rb_job *job = problem->job;
  rb_origins origins = rb_origins_of(problem, solution);
  uint32_t *owners = rb_alloc(job, rb_points_in(problem), sizeof *owners);
  double *served = rb_alloc_zeros(job, origins.count, sizeof *served);
  rb_nearest_origins(&problem->travel, &origins, owners, problem->travel.costs);
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 2); point++) {
    if (owners[point] != RB_NONE) {
      served[owners[point]] += rb_weight_of(problem, point);
    }
  }
  double total = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 8); point++) {
    uint32_t owner = owners[point];
    double fullness = owner == RB_NONE
                          ? 1
                          : served[owner] / rb_max(rb_load_of(loads, &solution->picks, owner), 1);
    factors[point] = rb_max(rb_max(factors[point], 1) * sqrt(rb_clamp(fullness, 0.25, 4)), 1);
    total += factors[point] * rb_weight_of(problem, point);
  }
  heavier->total = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 4); point++) {
    heavier->total += heavier->weights[point] =
        ceil(factors[point] * rb_weight_of(problem, point) / total * 0x1p50);
  }
}

void rb_balance_centers(const rb_problem *problem, const rb_loads *loads, uint64_t work,
                        rb_solution *solution) {
  enum { BALANCING_STEPS = 14 };
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  double *factors = rb_alloc_zeros(job, rb_points_in(problem), sizeof *factors);
  rb_problem heavier = *problem;
  heavier.weights = rb_alloc(job, rb_points_in(problem), sizeof *heavier.weights);
  heavier.weight_step = 1;
  heavier.loads = NULL;
  for (int step = 0; step < BALANCING_STEPS && rb_ok(job); step++) {
    rb_incumbent found;
    reweigh_points(problem, loads, solution, factors, &heavier);
    if (rb_incumbent_begin(&heavier, &found) && rb_offer(&found, solution, NULL).taken) {
      rb_shorten_trips(&found, 0, work / 2 / BALANCING_STEPS);
      rb_copy_solution(problem, solution, &found.best);
    }
  }
  rb_free_since(job, mark);
}
