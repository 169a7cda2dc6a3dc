/* Loads with unequal weights, at sizes that no brute force reaches, beside plainer questions. */
#include "answer.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

static double total_weight_of(const question *asked) {
  double total = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    total += question_weight(asked, i);
  }
  return total;
}

/* Homes that thin out from one corner, and schools of several sizes that do not. */
static question schools_question(uint64_t seed, size_t homes, size_t schools, double full) {
  question asked = {.function = MEDIAN, .is_anywhere = true, .has_loads = true};
  asked.points = sample_uniform(&seed, homes, 2);
  asked.fixed = sample_uniform(&seed, schools, 2);
  asked.weights = cleared(homes, sizeof *asked.weights);
  asked.sizes = cleared(schools, sizeof *asked.sizes);
  for (size_t i = 0; i < homes; i++) {
    asked.points.axes[0][i] *= asked.points.axes[0][i];
    asked.weights[i] = 1 << test_between(&seed, 0, 4);
  }
  for (size_t c = 0; c < schools; c++) {
    asked.sizes[c] =
        ceil((double)(1 + c % 3) * total_weight_of(&asked) / full / (2.0 * (double)schools));
  }
  asked.max_load = 1;
  return asked;
}

/* With a point for each unit of weight. The copy shares all but its points. */
static question in_units(const question *asked) {
  question split = *asked;
  split.weights = NULL;
  split.points = sample_new((size_t)total_weight_of(asked), 2, NULL);
  size_t count = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    for (int unit = 0; unit < (int)asked->weights[i]; unit++, count++) {
      split.points.axes[0][count] = asked->points.axes[0][i];
      split.points.axes[1][count] = asked->points.axes[1][i];
    }
  }
  return split;
}

/* Equal weights are shared out exactly, as sharing_test.c checks. So that is the optimum for split
 * points. */
TEST(the_bound_is_that_of_split_points_and_the_plan_is_near_it) {
  for (uint64_t seed = 0; seed < 8; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    question asked = schools_question(seed, 900, 24, seed % 2 ? 0.8 : 0.99);
    question split = in_units(&asked);
    answer whole = question_answer(&asked);
    double least = question_answer(&split).mean_distance;
    CHECK(whole.coverage.uncovered == 0);
    CHECK(whole.mean_bound <= least * (1 + 1e-9) && whole.mean_bound >= least * 0.999);
    CHECK(whole.mean_distance <= least * 1.02);
    sample_free(&split.points);
    question_free(&asked);
  }
}

TEST(with_too_little_room_nearly_every_seat_is_taken) {
  for (uint64_t seed = 0; seed < 4; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    question asked = schools_question(seed, 900, 24, 1.3);
    double seats = 0;
    for (size_t c = 0; c < asked.fixed.points.count; c++) {
      seats += asked.sizes[c];
    }
    CHECK(question_answer(&asked).coverage.covered >= 0.999 * seats);
    question_free(&asked);
  }
}

/* One site in twenty is large, and only those have room for everyone. */
TEST(small_sites_do_not_hide_the_large_ones) {
  enum { HOMES = 600, SITES = 600, LARGE_SITES = 30, CENTERS = 12 };
  for (uint64_t seed = 0; seed < 3; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    uint64_t chance = seed;
    question asked = {.function = MEDIAN, .p = CENTERS, .has_loads = true};
    asked.points = sample_uniform(&chance, HOMES, 2);
    asked.sites = sample_uniform(&chance, SITES, 2);
    asked.sizes = cleared(SITES, sizeof *asked.sizes);
    for (size_t site = 0; site < SITES; site++) {
      asked.sizes[site] = site < LARGE_SITES ? 6 : 1;
    }
    asked.max_load = ceil(HOMES / 0.9 / CENTERS / 6);
    answer among_all = question_answer(&asked);
    asked.withheld_sites = SITES - LARGE_SITES;
    answer among_large = question_answer(&asked);
    CHECK(among_all.coverage.uncovered == 0 && among_large.coverage.uncovered == 0);
    CHECK(among_all.mean_distance <= 1.03 * among_large.mean_distance);
    question_free(&asked);
  }
}

/* The search works on a sample, whose points must still be known by the caller's rows. */
TEST(centers_anywhere_on_the_globe_do_as_well_as_on_the_points) {
  uint64_t seed = 1;
  question asked = {.function = MEDIAN, .p = 6, .effort = 1, .has_loads = true, .max_load = 150};
  asked.points = sample_globe(&seed, 880, 10, 50, 5);
  for (size_t i = 0; i < asked.points.points.count; i += 2) {
    asked.points.axes[0][i] = 10 + (asked.points.axes[0][i] - 10) / 10;
    asked.points.axes[1][i] = 50 + (asked.points.axes[1][i] - 50) / 10;
  }
  asked.sites = asked.points;
  answer on_points = question_answer(&asked);
  asked.is_anywhere = true;
  CHECK(question_answer(&asked).mean_distance <= 1.01 * on_points.mean_distance);
  sample_free(&asked.points);
}
