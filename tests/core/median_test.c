/* What the laws do not ask of redblue_median. */
#include "answer.h"
#include "test.h"

/* Ten tenths add up to more than 1, though not in floating point. */
TEST(a_load_is_never_exceeded_by_a_rounding) {
  const struct {
    double weight, load;
    size_t fit;
  } cases[] = {{0.1, 1, 9},   {0.1, 0.1, 1},  {0.25, 1, 4},
               {0.1, 0.3, 2}, {0.3, 0.61, 2}, {1e-300, 3.5e-300, 3}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    uint64_t seed = i;
    question asked = {
        .function = MEDIAN, .p = 1, .effort = 1, .has_loads = true, .max_load = cases[i].load};
    asked.points = sample_uniform(&seed, 12, 2);
    asked.sites = sample_uniform(&seed, 3, 2);
    question_add_weights(&asked, &seed, 1);
    for (size_t point = 0; point < 12; point++) {
      asked.weights[point] = cases[i].weight;
    }
    redblue_context context = {0};
    reply got;
    test_note("case %zu", i);
    CHECK(question_call(&asked, &context, &got) == REDBLUE_OK &&
          got.plan.centers[0].served == cases[i].fit);
    reply_free(&context, &got);
    question_free(&asked);
  }
}

/* Each point can have a center of its own, so the search runs out of things to improve. */
TEST(a_median_whose_sum_falls_to_0_ends) {
  question asked = {
      .function = MEDIAN, .is_anywhere = true, .p = 3, .q = 6, .effort = 1, .alpha = 30};
  const double rows[] = {19, 53, 36, 3, 98, 27, 34, 3, 32, 40, 13, 99, 5, 66, 23, 93, 92, 47};
  asked.points = sample_new(9, 2, rows);
  asked.weights = (double[]){1, 50, 5, 5, 5, 5, 1, 1, 5};
  answer found = question_answer_within(&asked, 1e8);
  CHECK(found.status == REDBLUE_OK && found.mean_distance == 0);
  sample_free(&asked.points);
}
