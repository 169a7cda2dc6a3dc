/* A planted case for each method of solve/methods.c that searches for a plain radius or a cover,
 * and the rule that an easier question gets no worse an answer. */
#include "base/assert.h"
#include "scenes.h"
#include "test.h"

#include <math.h>
#include <string.h>

static const char *last_method;

static void note_method(const rb_trace_step *step) {
  last_method = step->depth == 0 ? step->method : last_method;
}

typedef struct method_case {
  const char *method;
  size_t count, noise;
  bool is_anywhere, is_cover;
} method_case;

/* The disks are built so that five centers serve them within 1, and no four do. */
static void check_method(method_case wanted, uint64_t seed) {
  question asked = disks_in_noise(seed, 5, wanted.count, wanted.noise, 2);
  question_add_weights(&asked, &seed, 1);
  for (size_t i = 0; i < asked.points.points.count; i++) {
    asked.weights[i] = 2;
  }
  asked.is_anywhere = wanted.is_anywhere;
  asked.function = wanted.is_cover ? COVER : APPROX;
  asked.p += wanted.is_cover ? 10 : 0;
  asked.max_reach = 1.1;
  last_method = "";
  answer found = question_answer(&asked);
  test_note("%s, seed %llu: took %s to %g >= %g", wanted.method, (unsigned long long)rb_dev->seed,
            last_method, found.radius, found.lower_bound);
  CHECK(strcmp(last_method, wanted.method) == 0);
  if (wanted.is_cover) {
    CHECK(found.placed == 5 && found.coverage.centers_bound == 5);
  } else {
    CHECK(found.radius <= 1.01 && found.lower_bound <= 1 && found.lower_bound >= 0.85);
  }
  question_free(&asked);
}

TEST(every_method_finds_the_planted_plan_with_any_seed) {
  static const method_case cases[] = {
      {.method = "whole", .count = 400, .noise = 20},
      {.method = "models", .count = 9000, .noise = 450},
      {.method = "models", .count = 400, .noise = 20, .is_anywhere = true},
      {.method = "anywhere", .count = 400, .is_anywhere = true},
      {.method = "candidates", .count = 400, .is_anywhere = true, .is_cover = true},
      {.method = "episodes", .count = 5000},
      {.method = "episodes", .count = 5000, .is_cover = true},
      {.method = "rows", .count = 400},
      {.method = "rows", .count = 400, .is_cover = true}};
  if (!rb_dev) {
    test_skip("no trace in this build");
    return;
  }
  rb_dev->trace = note_method;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    for (rb_dev->seed = 1; rb_dev->seed <= 2; rb_dev->seed++) {
      check_method(cases[i], rb_dev->seed);
    }
  }
  rb_dev->trace = NULL;
  rb_dev->seed = 0;
}

static question uniform_on_sites(uint64_t seed, size_t count, int p, int q) {
  uint64_t same = seed;
  return (question){sample_uniform(&seed, count, 2), sample_uniform(&same, count, 2), .p = p,
                    .q = q, .effort = 1};
}

TEST(leaving_a_little_out_never_makes_the_answer_worse) {
  for (unsigned kind = 0; kind < 4; kind++) {
    question asked = uniform_on_sites(kind, 2500, kind & 2 ? 500 : 60, 0);
    asked.is_anywhere = kind & 1;
    asked.function = kind & 2 ? COVER : APPROX;
    asked.max_reach = 0.08;
    asked.effort = kind == 0;
    answer for_all = question_answer(&asked);
    asked.leave_out = 0.0005;
    answer for_most = question_answer(&asked);
    test_note("kind %u", kind);
    CHECK(asked.function == COVER ? for_most.placed <= for_all.placed
                                  : for_most.radius <= 1.005 * for_all.radius);
    CHECK(question_allows(&asked, for_most.coverage.uncovered));
    question_free(&asked);
  }
}

/* Any border between the colors leaves a gap of half of alpha, and one site is far from all. */
TEST(a_color_is_parked_where_alpha_is_too_large_for_a_border) {
  question asked = uniform_on_sites(1, 600, 30, 0);
  asked.sites.axes[0][0] = 3;
  double alone = question_answer(&asked).radius;
  asked.q = 20;
  asked.alpha = 0.5;
  answer found = question_answer(&asked);
  CHECK(found.radius <= 1.02 * alone && found.lower_bound >= 0.88 * found.radius);
  question_free(&asked);
}

/* Points 1 apart on a line, with alpha 10. The colors split it, or one stands at its end. */
TEST(a_chain_of_points_bounds_the_radius_where_alpha_binds) {
  question asked = {sample_new(400, 1, NULL),
                    sample_new(400, 1, NULL),
                    .p = 150,
                    .q = 150,
                    .effort = 1,
                    .alpha = 21};
  for (size_t i = 0; i < 400; i++) {
    asked.points.axes[0][i] = asked.sites.axes[0][i] = (double)i;
  }
  answer found = question_answer(&asked);
  CHECK(found.radius == 10 && found.lower_bound >= 9);
  question_free(&asked);
}

TEST(planted_balls_in_noise_are_counted_in_any_dimension) {
  for (int dims = 2; dims <= 8; dims += 3) {
    question asked = disks_in_noise((uint64_t)dims, 6, 1800, 90, dims);
    asked.is_anywhere = true;
    asked.function = COVER;
    asked.p = 1000;
    asked.q = 0;
    asked.effort = 0;
    answer found = question_answer(&asked);
    test_note("%d dimensions: %zu centers", dims, found.placed);
    CHECK(found.placed == 6 && found.coverage.centers_bound <= 6);
    question_free(&asked);
  }
}
