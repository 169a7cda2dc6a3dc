/* redblue_line returns the optimum: by known cases, by brute force, and by the paper's method. */
#include "line_check.h"
#include "line_oracle.h"
#include "sample.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Reads the numbers of a row of the file, after its first column. */
static size_t read_numbers(char *row, double *numbers) {
  size_t count = 0;
  for (char *at = strchr(row, ','); at && *(at += strspn(at, ",\"[]\r\n"));) {
    numbers[count++] = strtod(at, &at);
  }
  return count;
}

TEST(line_matches_every_known_case_by_both_methods) {
  FILE *file = fopen("tests/data/line.csv", "r");
  REQUIRE(file);
  char row[1024];
  int cases = 0;
  CHECK(fgets(row, sizeof row, file) != NULL);
  for (; fgets(row, sizeof row, file); cases++) {
    double numbers[512] = {0};
    test_note("%s", row);
    sample set = sample_new((read_numbers(row, numbers) - 4) / 2, 2, numbers + 4);
    redblue_problem problem = {set.points, (int)numbers[0], (int)numbers[1], numbers[2],
                               REDBLUE_FAST};
    CHECK_NEAR(line_radius(&problem, NULL, 0), numbers[3], 1e-10);
    problem.method = REDBLUE_PAPER;
    CHECK_NEAR(line_radius(&problem, NULL, 0), numbers[3], 1e-10);
    sample_free(&set);
  }
  CHECK(cases == 47);
  (void)fclose(file);
}

/* Whole coordinates along `length` of the first axis, and up to `height` off it. */
static sample strip(uint64_t *seed, int count, int dims, int length, int height) {
  sample set = sample_integers(seed, (size_t)count, dims, height);
  for (int i = 0; i < count; i++) {
    set.axes[0][i] = test_between(seed, 0, length);
  }
  return set;
}

/* An alpha of about the spacing of the centers, where it tends to bind. */
static redblue_problem tight_problem(uint64_t *seed, const sample *set, int most, int length) {
  int p = test_between(seed, 1, most);
  int q = test_between(seed, 1, most);
  int spacing = length / (p + q) + 1;
  return (redblue_problem){set->points, p, q, test_between(seed, spacing / 2, 3 * spacing),
                           REDBLUE_FAST};
}

TEST(line_matches_brute_force_on_small_inputs) {
  int bound_by_alpha = 0;
  for (uint64_t round = 0; round < 4000; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int length = round % 2 ? 24 : 80;
    sample set = strip(&seed, test_between(&seed, 2, 10), test_between(&seed, 1, 3), length,
                       test_between(&seed, 1, length / 8));
    redblue_problem problem = tight_problem(&seed, &set, 4, length);
    double optimum = oracle_line_radius(&problem);
    CHECK_NEAR(line_radius(&problem, NULL, 0), optimum, 1e-10);
    problem.method = REDBLUE_PAPER;
    CHECK_NEAR(line_radius(&problem, NULL, 0), optimum, 1e-10);
    problem.alpha = 0;
    problem.method = REDBLUE_FAST;
    bound_by_alpha += line_radius(&problem, NULL, 0) < optimum * 0.999;
    sample_free(&set);
  }
  CHECK(bound_by_alpha > 800);
}

TEST(line_methods_agree_on_larger_inputs) {
  for (uint64_t round = 0; round < 150; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = strip(&seed, test_between(&seed, 15, 40), 2, 400, test_between(&seed, 0, 12));
    redblue_problem problem = tight_problem(&seed, &set, 9, 400);
    double radius = line_radius(&problem, NULL, 0);
    problem.method = REDBLUE_PAPER;
    CHECK_NEAR(line_radius(&problem, NULL, 0), radius, 1e-10);
    sample_free(&set);
  }
}

/* Reflects coordinates in a plane through the origin, and then shifts them. */
static void reflect(double *coords, int dims, const double *normal, const double *shift) {
  double along = 0;
  double length2 = 0;
  for (int a = 0; a < dims; a++) {
    along += coords[a] * normal[a];
    length2 += normal[a] * normal[a];
  }
  for (int a = 0; a < dims; a++) {
    coords[a] += shift[a] - 2 * along / length2 * normal[a];
  }
}

TEST(line_is_exact_in_any_direction_and_dimension) {
  enum { MOST_DIMS = 7 };
  for (uint64_t round = 0; round < 1000; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int dims = test_between(&seed, 1, MOST_DIMS);
    sample set = strip(&seed, test_between(&seed, 1, 9), dims, 60, test_between(&seed, 0, 4));
    redblue_problem problem = tight_problem(&seed, &set, 3, 60);
    problem.method = round % 4 ? REDBLUE_FAST : REDBLUE_PAPER;
    double optimum = oracle_line_radius(&problem);
    double normal[MOST_DIMS];
    double shift[MOST_DIMS];
    for (int a = 0; a < dims; a++) {
      normal[a] = test_uniform(&seed) - 0.5;
      shift[a] = test_between(&seed, -100, 100);
    }
    double line[2 * MOST_DIMS] = {0};
    line[dims] = 50;
    reflect(line, dims, normal, shift);
    reflect(line + dims, dims, normal, shift);
    for (size_t i = 0; i < set.points.count; i++) {
      double coords[MOST_DIMS];
      for (int a = 0; a < dims; a++) {
        coords[a] = set.axes[a][i];
      }
      reflect(coords, dims, normal, shift);
      for (int a = 0; a < dims; a++) {
        set.axes[a][i] = coords[a];
      }
    }
    CHECK(fabs(line_radius(&problem, line, 1e-11) - optimum) < 1e-10);
    sample_free(&set);
  }
}

/* Rows of unit clumps 3 apart, with alpha between the rows. At radius 1/2 each row needs a center
 * for each clump, all of one color, so that radius has a plan just if the rows can sum to p. */
static double radius_of_rows(const int *sizes, int rows, int p, int q) {
  sample set = sample_new(2 * (size_t)(p + q), 1, NULL);
  double *next = set.axes[0];
  double along = 0;
  for (int row = 0; row < rows; row++) {
    for (int clump = 0; clump < sizes[row]; clump++) {
      *next++ = along;
      *next++ = along + 1;
      along += 3;
    }
    along += 17;
  }
  double radius = line_radius(&(redblue_problem){set.points, p, q, 20, REDBLUE_FAST}, NULL, 0);
  sample_free(&set);
  return radius;
}

TEST(line_solves_the_subset_sums_hidden_in_it) {
  enum { MOST_ROWS = 40, MOST_SUM = MOST_ROWS * 18 };
  int impossible = 0;
  for (uint64_t round = 0; round < 100; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int rows = test_between(&seed, 2, MOST_ROWS);
    int factor = test_between(&seed, 1, 3);
    int sizes[MOST_ROWS];
    bool sums[MOST_SUM + 1] = {true};
    int total = 0;
    for (int row = 0; row < rows; row++) {
      sizes[row] = test_between(&seed, 1, 6) * (round % 2 && row == rows / 2 ? 1 : factor);
      total += sizes[row];
      for (int sum = total; sum >= sizes[row]; sum--) {
        sums[sum] |= sums[sum - sizes[row]];
      }
    }
    int p = test_between(&seed, 1, total - 1);
    CHECK((radius_of_rows(sizes, rows, p, total - p) == 0.5) == sums[p]);
    impossible += !sums[p];
  }
  CHECK(impossible > 10);
}

/* n whole numbers in a row, shuffled. Neighboring centers are as far apart as a group is long, so
 * an alpha up to that is free, and one past the longest group of a single color is useless. */
TEST(line_is_exact_on_many_evenly_spaced_points) {
  enum { COUNT = 30000 };
  sample set = sample_new(COUNT, 1, NULL);
  for (size_t i = 0; i < COUNT; i++) {
    set.axes[0][i] = (double)(i * 7919 % COUNT) - 10000;
  }
  const double cases[][2] = {{1000, 499.5}, {1100, 549.5}, {5000, 749.5}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    redblue_problem problem = {set.points, 10, 20, cases[i][0], REDBLUE_FAST};
    CHECK_NEAR(line_radius(&problem, NULL, 0), cases[i][1], 0);
  }
  sample_free(&set);
}

static int compare_doubles(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* In one dimension, with no alpha, a greedy pass over the sorted points counts the centers. */
static int centers_needed(const double *sorted, size_t count, double radius) {
  int centers = 0;
  for (size_t i = 0, first = 0; i < count; i++) {
    if (i == 0 || sorted[i] - sorted[first] > 2 * radius) {
      first = i;
      centers++;
    }
  }
  return centers;
}

TEST(line_is_exact_on_many_points_of_every_size_and_sign) {
  uint64_t seed = 1;
  sample set = sample_uniform(&seed, 70000, 1);
  double *x = set.axes[0];
  for (size_t i = 0; i < set.points.count; i++) {
    x[i] = i % 8 ? ldexp(x[i] - 0.5, -test_between(&seed, 0, 40)) : floor(x[i] * 16) / 64;
  }
  x[0] = 1e9;
  redblue_problem problem = {set.points, 9, 8, 0, REDBLUE_FAST};
  double radius = line_radius(&problem, NULL, 0);
  qsort(x, set.points.count, sizeof *x, compare_doubles);
  CHECK(centers_needed(x, set.points.count, radius * (1 + 1e-12)) <= 17);
  CHECK(centers_needed(x, set.points.count, radius * (1 - 1e-12)) > 17);
  CHECK(line_radius(&problem, NULL, 0) == radius);
  sample_free(&set);
}
