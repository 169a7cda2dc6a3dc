/* Where redblue_line puts its centers, and its degenerate inputs. */
#include "line_check.h"
#include "line_oracle.h"
#include "sample.h"
#include "test.h"

#include <float.h>
#include <math.h>

/* Planar rows and the other arguments of a call. */
typedef struct scene {
  size_t count;
  const double *rows;
  int p, q;
  double alpha;
  const double *line;
} scene;

/* Checks that both methods give exactly this radius and, unless it is NULL, these first
 * coordinates, in any order. */
static void check_scene(scene given, double radius, const double *places) {
  sample set = sample_new(given.count, 2, given.rows);
  for (redblue_method method = REDBLUE_FAST; method <= REDBLUE_PAPER; method++) {
    redblue_problem problem = {set.points, given.p, given.q, given.alpha, method};
    redblue_plan plan = line_plan(&problem, given.line, 0);
    CHECK_NEAR(plan.radius, radius, 0);
    for (size_t i = 0; places && i < plan.count; i++) {
      bool found = false;
      for (size_t c = 0; c < plan.count; c++) {
        found |= plan.centers[c].coords[0] == places[i];
      }
      CHECK(found);
    }
    redblue_plan_free(&(redblue_context){0}, &plan);
  }
  sample_free(&set);
}

TEST(line_of_no_points_is_an_empty_plan) {
  redblue_context context = {0};
  redblue_plan plan;
  CHECK(redblue_line(&context, &(redblue_problem){.p = 2, .q = 1}, NULL, &plan) == REDBLUE_OK);
  CHECK(plan.count == 0);
}

TEST(line_of_one_point_parks_the_other_color_beside_it) {
  check_scene((scene){1, (double[]){3, 4}, 1, 1, 10, NULL}, 4, (double[]){3, 13});
}

TEST(line_of_equal_points) {
  check_scene((scene){3, (double[]){5, -2, 5, -2, 5, -2}, 2, 3, 1, NULL}, 2, NULL);
}

/* The search starts at a radius so large that heights of 0 and 3 give spans of one width. */
TEST(line_keeps_the_taller_of_two_points_on_one_foot) {
  const double rows[] = {0, 0, 0, 3, 8, 0, 8, 3, 1e10, 0, 1e10, 0, 1e10, 0};
  check_scene((scene){7, rows, 2, 0, 0, NULL}, 5, (double[]){4, 1e10});
}

TEST(line_of_two_points_too_near_to_square_their_gap) {
  sample set = sample_new(4, 1, (double[]){0, 1e-300, 2, 20});
  for (redblue_method method = REDBLUE_FAST; method <= REDBLUE_PAPER; method++) {
    redblue_context context = {0};
    redblue_problem problem = {set.points, 1, 2, 4, method};
    redblue_plan plan;
    CHECK(redblue_line(&context, &problem, NULL, &plan) == REDBLUE_OK && plan.radius <= 1e-300);
    redblue_plan_free(&context, &plan);
  }
  sample_free(&set);
}

TEST(line_with_more_centers_than_points) {
  check_scene((scene){3, (double[]){0.1, 0, 0.2, 0, 0.3, 0}, 5000, 5000, 7, NULL}, 0, NULL);
}

TEST(line_with_one_color_ignores_alpha) {
  const double rows[] = {0, 0, 2, 0, 3, 0, 5, 0};
  check_scene((scene){4, rows, 2, 0, 100, NULL}, 1, (double[]){1, 4});
  check_scene((scene){4, rows, 0, 2, 100, NULL}, 1, (double[]){1, 4});
}

TEST(line_with_alpha_0_is_k_center) {
  check_scene((scene){4, (double[]){0, 0, 2, 0, 3, 0, 5, 0}, 1, 1, 0, NULL}, 1, (double[]){1, 4});
}

TEST(line_with_alpha_far_beyond_the_data) {
  const double alphas[] = {1e6, 1e17, 1e150, 1e300, DBL_MAX};
  for (size_t i = 0; i < sizeof alphas / sizeof *alphas; i++) {
    check_scene((scene){3, (double[]){0, 3, 8, 3, 30, 0}, 1, 2, alphas[i], NULL}, 5, NULL);
    check_scene((scene){2, (double[]){0, 0, 0x1p-332, 0}, 1, 1, alphas[i], NULL}, 0x1p-333, NULL);
  }
  check_scene((scene){2, (double[]){0, 0, 6, 8}, 1, 1, 1e300, (double[]){0, 0, 3, 4}}, 5, NULL);
}

TEST(line_gives_round_answers_where_alpha_binds) {
  check_scene((scene){2, (double[]){0, 3, 12, 3}, 1, 1, 20, NULL}, 5, (double[]){-4, 16});
  check_scene((scene){3, (double[]){0, 0, 9, 0, 18, 0}, 2, 1, 10, NULL}, 0.5, NULL);
}

TEST(line_is_exact_when_the_radius_is_tiny_beside_the_coordinates_and_alpha) {
  const double rows[] = {0, 0, 0x1p-60, 0, 1e12, 0, 1e12, 0x1p-70};
  check_scene((scene){4, rows, 1, 1, 9e11, NULL}, 0x1p-61, (double[]){0x1p-61, 1e12});
  check_scene((scene){3, (double[]){-1e12, 0, 0, 0, 0x1p-60, 0}, 1, 1, 1e12, NULL}, 0x1p-61, NULL);
}

TEST(line_takes_points_that_round_to_alpha_apart_as_that_far_apart) {
  sample set = sample_new(2, 1, (double[]){0.2, 1.2});
  CHECK(line_radius(&(redblue_problem){set.points, 1, 1, 1.2 - 0.2, REDBLUE_FAST}, NULL, 0) == 0);
  sample_free(&set);
}

TEST(line_stands_exactly_on_points_of_a_slanted_line) {
  const double rows[] = {0.3, 0.1, 2.1, 0.7, 33.3, 11.1};
  check_scene((scene){3, rows, 2, 1, 1, (double[]){0, 0, 3, 1}}, 0, (double[]){0.3, 2.1, 33.3});
  check_scene((scene){3, rows, 3, 1, 99, (double[]){3e9, 1e9, 6e9, 2e9}}, 0, NULL);
}

TEST(line_follows_shifts_and_scales_of_the_coordinates) {
  const double changes[][2] = {{1, 1e9}, {1e100, 0}, {1e-100, 0}, {1e147, 0}, {1e-300, 0}};
  for (uint64_t round = 0; round < 500; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    double scale = changes[round % 5][0];
    double shift = changes[round % 5][1];
    sample set = sample_integers(&seed, 7, 2, 4);
    for (size_t i = 0; i < set.points.count; i++) {
      set.axes[0][i] = test_between(&seed, 0, 60);
    }
    redblue_problem problem = {set.points, 2, 2, test_between(&seed, 10, 30), REDBLUE_FAST};
    double optimum = oracle_line_radius(&problem) * scale;
    for (size_t i = 0; i < 2 * set.points.count; i++) {
      set.axes[i % 2][i / 2] = set.axes[i % 2][i / 2] * scale + shift;
    }
    problem.alpha *= scale;
    problem.method = round % 2 ? REDBLUE_FAST : REDBLUE_PAPER;
    double rounding = 2 * DBL_EPSILON * shift;
    redblue_plan plan = line_plan(&problem, (double[]){0, shift, scale, shift}, rounding);
    CHECK_NEAR(plan.lower_bound, optimum, 1e-10);
    redblue_plan_free(&(redblue_context){0}, &plan);
    sample_free(&set);
  }
}

TEST(line_centers_with_slack_stand_in_the_middle) {
  const double rows[] = {0, 0, 20, 0, 100, 3, 108, 3, 200, 0, 208, 4};
  check_scene((scene){6, rows, 2, 1, 30, NULL}, 10, (double[]){10, 104, 205});
}

TEST(line_centers_that_crowd_each_other_share_the_room) {
  sample set = sample_new(3, 2, (double[]){0, 0, 8, 0, 100, 2});
  redblue_plan plan = line_plan(&(redblue_problem){set.points, 1, 2, 10, REDBLUE_FAST}, NULL, 0);
  CHECK(plan.count == 3 && plan.centers[0].reach == 1 && plan.centers[1].reach == 1);
  redblue_plan_free(&(redblue_context){0}, &plan);
  sample_free(&set);
}

/* Only the tall point needs the radius. The spares of both colors share out the others. */
TEST(line_spares_lower_the_reach_of_other_centers) {
  const double rows[] = {0, 50, 200, 0, 210, 0, 300, 0, 310, 0, 400, 0, 410, 0};
  const double places[] = {0, 200, 210, 300, 310, 400, 410, 0};
  check_scene((scene){7, rows, 7, 0, 40, NULL}, 50, places);
  check_scene((scene){7, rows, 4, 4, 40, NULL}, 50, places);
  check_scene((scene){7, rows, 7, 1, 40, NULL}, 50, places);
}

/* Whether a center of a color could stand at a place on the first axis. */
static bool is_legal(const redblue_plan *plan, double alpha, redblue_color color, double place) {
  bool legal = true;
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *other = &plan->centers[c];
    legal &= other->color == color || !other->served || fabs(other->coords[0] - place) >= alpha;
  }
  return legal;
}

/* The farthest that a center at a place would be from the points that center c serves. Also finds
 * whether it would be nearer than c to any of them. */
static double reach_from(const redblue_points *points, const redblue_plan *plan, size_t c,
                         double place, bool *nearer) {
  double reach = 0;
  for (size_t i = 0; i < points->count; i++) {
    double present = sample_distance_to(points, i, plan->centers[c].coords);
    bool served = true;
    for (size_t other = 0; other < plan->count; other++) {
      served &= sample_distance_to(points, i, plan->centers[other].coords) > present - 1e-9;
    }
    double distance = sample_distance_to(points, i, (double[]){place, 0});
    reach = served ? fmax(reach, distance) : reach;
    *nearer |= served && distance < present - 1e-6;
  }
  return reach;
}

/* No center could lower its reach by a legal move, and no idle one could win a point. */
static void check_settled(const redblue_problem *problem, const redblue_plan *plan, double place) {
  bool wins_a_point = false;
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    double reach = reach_from(&problem->points, plan, c, place, &wins_a_point);
    CHECK(reach > center->reach - 1e-9 || fabs(place - center->coords[0]) > 1 ||
          !is_legal(plan, problem->alpha, center->color, place));
  }
  for (size_t c = 0; c < plan->count && wins_a_point; c++) {
    const redblue_center *center = &plan->centers[c];
    CHECK(center->served || !is_legal(plan, problem->alpha, center->color, place));
  }
}

TEST(line_leaves_no_center_that_could_do_better) {
  for (uint64_t round = 0; round < 300; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    sample set = sample_integers(&seed, (size_t)test_between(&seed, 1, 16), 2, 10);
    for (size_t i = 0; i < set.points.count; i++) {
      set.axes[0][i] = test_between(&seed, 0, 100);
    }
    int p = test_between(&seed, 1, 6);
    int q = test_between(&seed, 0, 6);
    redblue_problem problem = {set.points, p, q, test_between(&seed, 0, 30), REDBLUE_FAST};
    redblue_plan plan = line_plan(&problem, NULL, 0);
    for (int step = -20; step <= 220; step++) {
      check_settled(&problem, &plan, step / 2.0);
    }
    redblue_plan_free(&(redblue_context){0}, &plan);
    sample_free(&set);
  }
}

TEST(line_refuses_what_names_no_line) {
  sample set = sample_new(1, 2, NULL);
  redblue_problem problem = {set.points, 1, 1, 1, REDBLUE_FAST};
  check_line_refusal(&problem, (double[]){1, 2, 1, 2}, REDBLUE_INVALID, "distinct");
  check_line_refusal(&problem, (double[]){1, 2, 1e151, 2}, REDBLUE_INVALID, "out of range");
  check_line_refusal(&problem, (double[]){1, NAN, 3, 2}, REDBLUE_INVALID, "out of range");
  sample_free(&set);
}

TEST(line_by_the_paper_names_the_limit_that_its_input_is_past) {
  sample set = sample_new(501, 1, NULL);
  redblue_problem problem = {set.points, 3, 4, 1, REDBLUE_PAPER};
  check_line_refusal(&problem, NULL, REDBLUE_TOO_LARGE, "500 points");
  problem.points.count = 500;
  check_line_refusal(&problem, NULL, REDBLUE_TOO_LARGE, "at most 4000000");
  sample_free(&set);
}
