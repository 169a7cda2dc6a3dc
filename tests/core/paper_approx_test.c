#include "line_oracle.h"
#include "paper/bicriteria.h"
#include "plan/plan.h"
#include "sample.h"
#include "test.h"

#include <math.h>
#include <string.h>

static redblue_status run_paper(redblue_context *context, const redblue_problem *problem,
                                redblue_plan *plan) {
  rb_job job = rb_job_begin(context);
  rb_space space = rb_space_of(&problem->points, 1e6);
  if (rb_plan_begin(&job, problem, NULL, plan) && rb_paper_approx(&job, problem, &space, plan)) {
    rb_plan_measure(&job, &space, problem, plan);
  }
  return rb_plan_end(&job, plan);
}

/* `optimum` may also be a radius known to be feasible. */
static void check_guarantee(const redblue_problem *problem, double optimum) {
  redblue_context context = {0};
  redblue_plan plan;
  REQUIRE(run_paper(&context, problem, &plan) == REDBLUE_OK);
  check_plan(problem, &plan);
  CHECK(plan.separation >= 0.75 * problem->alpha);
  CHECK(plan.radius <= (optimum < problem->alpha / 8 ? 4 : 8) * optimum);
  redblue_plan_free(&context, &plan);
}

TEST(paper_approx_keeps_its_ratio_to_the_exact_optimum_in_one_dimension) {
  for (uint64_t round = 0; round < 2000; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 1, 8), 1, 60);
    int p = test_between(&seed, 0, 4);
    int q = test_between(&seed, p == 0, 4);
    redblue_problem problem = {set.points, p, q, test_between(&seed, 0, 300) / 10.0, REDBLUE_PAPER};
    check_guarantee(&problem, oracle_line_radius(&problem));
    sample_free(&set);
  }
}

/* Rows of unit disks, 3 apart within a row and 20 between rows. Whole rows must share a color. */
TEST(paper_approx_finds_the_split_of_planted_components) {
  for (uint64_t round = 0; round < 50; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_uniform(&seed, 200, 2);
    int sizes[6];
    int quota[2] = {0, 0};
    for (int row = 0; row < 6; row++) {
      sizes[row] = test_between(&seed, 1, 6);
      quota[test_between(&seed, 0, 1)] += sizes[row];
    }
    for (size_t i = 0; i < set.points.count; i++) {
      int row = test_between(&seed, 0, 5);
      set.axes[0][i] += 3 * test_between(&seed, 1, sizes[row]);
      set.axes[1][i] += 20 * row;
    }
    check_guarantee(&(redblue_problem){set.points, quota[0], quota[1], 20, REDBLUE_PAPER},
                    sqrt(0.5));
    sample_free(&set);
  }
}

TEST(paper_approx_names_the_limit_that_its_input_is_past) {
  const struct {
    size_t count;
    int dims, p;
    const char *limit;
  } cases[] = {{8001, 2, 1, "8000 points"}, {801, 1000, 1, "800000"}, {700, 2, 600, "600"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    sample set = sample_new(cases[i].count, cases[i].dims, NULL);
    redblue_problem problem = {set.points, cases[i].p, 1, 1, REDBLUE_PAPER};
    redblue_context context = {0};
    redblue_plan plan;
    CHECK(run_paper(&context, &problem, &plan) == REDBLUE_TOO_LARGE);
    CHECK(strstr(context.message, cases[i].limit) != NULL);
    sample_free(&set);
  }
}
