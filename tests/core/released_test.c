/* A program written against the released header, with every struct initialized by position. A field
 * that is added, dropped or moved, or a changed prototype, stops it from compiling or passing. */
#include "redblue.h"
#include "test.h"

#pragma GCC diagnostic error "-Wextra"
#pragma GCC diagnostic error "-Wmissing-field-initializers"
#pragma GCC diagnostic error "-Wincompatible-pointer-types"

static const struct {
  redblue_status (*approx)(redblue_context *, const redblue_problem *, const redblue_options *,
                           redblue_plan *);
  redblue_status (*line)(redblue_context *, const redblue_problem *, const double *,
                         redblue_plan *);
  redblue_status (*assign)(redblue_context *, const redblue_points *, const redblue_points *,
                           uint32_t *, double *);
  redblue_status (*draw)(redblue_context *, const redblue_points *, const redblue_centers *,
                         redblue_picture *);
  void (*plan_free)(const redblue_context *, redblue_plan *);
  void (*picture_free)(const redblue_context *, redblue_picture *);
} released = {redblue_approx, redblue_line,      redblue_assign,
              redblue_draw,   redblue_plan_free, redblue_picture_free};

static bool is_cancelled(void *user) {
  return *(const bool *)user;
}

TEST(a_program_for_the_released_header_still_plans) {
  const double xs[] = {0, 2, 10, 50};
  const double *axes[] = {xs};
  const double *last_axes[] = {xs + 3};
  const redblue_color colors[] = {REDBLUE_BLUE};
  bool cancelled = false;
  redblue_context context = {NULL, NULL, is_cancelled, &cancelled, ""};
  redblue_points points = {4, 1, axes, 0};
  redblue_centers fixed = {{1, 1, last_axes, 0}, colors};
  redblue_problem problem = {points, 2, 0, 5, REDBLUE_FAST};
  redblue_options options = {2, true, &points, &fixed};
  CHECK(problem.p == 2 && problem.alpha == 5 && options.effort == 2 && options.strict);

  redblue_plan plan;
  CHECK(released.approx(&context, &problem, &options, &plan) == REDBLUE_OK);
  CHECK(plan.count == 3 && plan.radius == 2 && plan.separation == 40);
  released.plan_free(&context, &plan);
  CHECK(released.line(&context, &problem, NULL, &plan) == REDBLUE_OK);
  CHECK_NEAR(plan.radius, 5, 1e-9);
  released.plan_free(&context, &plan);

  uint32_t nearest[4];
  double distance[4];
  CHECK(released.assign(&context, &points, &fixed.places, nearest, distance) == REDBLUE_OK);
  CHECK(nearest[1] == 0 && distance[1] == 48);
  redblue_picture picture;
  CHECK(released.draw(&context, &points, &fixed, &picture) == REDBLUE_OK);
  CHECK(picture.mark_count == 1 && picture.radius == 50);
  released.picture_free(&context, &picture);
}

TEST(released_results_keep_their_fields_in_order) {
  double x = 0;
  redblue_center center = {&x, REDBLUE_BLUE, false, 3, 4, 5};
  CHECK(center.color == REDBLUE_BLUE && center.site == 3 && center.served == 4 &&
        center.reach == 5);
  redblue_plan plan = {1, 2, &center, 4, 5, 6};
  CHECK(plan.count == 1 && plan.dims == 2 && plan.radius == 4 && plan.separation == 5 &&
        plan.lower_bound == 6);

  redblue_spot spot = {1, 2, true};
  redblue_path path = {1, 2};
  redblue_tick tick = {1, 2, {3, 4, false}};
  CHECK(spot.x == 1 && spot.y == 2 && path.first == 1 && path.count == 2 && tick.value == 2);
  redblue_mark mark = {1, 2, 3, {4, 0, false}, true, {5, 0, false}, 6, {7, 0}};
  CHECK(mark.center == 1 && mark.served == 2 && mark.reach == 3 && mark.at.x == 4 && mark.outside &&
        mark.circle_middle.x == 5 && mark.circle_radius == 6 && mark.outline.first == 7);
  redblue_picture picture = {1,      &spot,  {{2, 0}, {3, 0}}, 4,  &mark, 5,  {6, 0}, {7, 0, false},
                             {8, 0}, {9, 0}, {tick},           10, 11,    12, 13,     14};
  CHECK(picture.height == 1 && picture.dots[1].first == 3 && picture.grain == 4 &&
        picture.mark_count == 5 && picture.pair.first == 6 && picture.pair_middle.x == 7);
  CHECK(picture.grid.first == 8 && picture.edge.first == 9 && picture.tick_count == 10 &&
        picture.bar_length == 11 && picture.bar_distance == 12 && picture.radius == 13 &&
        picture.separation == 14);
}

TEST(released_constants_keep_their_values) {
  const int statuses[] = {REDBLUE_OK,        REDBLUE_NOMEM,      REDBLUE_CANCELLED, REDBLUE_INVALID,
                          REDBLUE_TOO_LARGE, REDBLUE_IMPOSSIBLE, REDBLUE_NOT_FOUND};
  for (int i = 0; i < 7; i++) {
    CHECK(statuses[i] == i);
  }
  const int others[] = {REDBLUE_RED, REDBLUE_BLUE, REDBLUE_FAST, REDBLUE_PAPER, REDBLUE_MAX_TICKS};
  CHECK(others[0] == 0 && others[1] == 1 && others[2] == 0 && others[3] == 1 && others[4] == 48);
}
