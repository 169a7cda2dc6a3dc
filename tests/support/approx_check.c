#include "approx_check.h"

#include "test.h"

#include <math.h>
#include <string.h>

bool at_most(double a, double b) {
  return a <= b * (1 + 1e-9);
}

const redblue_color *alternating_colors(redblue_color first) {
  static redblue_color colors[65];
  for (size_t i = 0; i < 65; i++) {
    colors[i] = i % 2 ? REDBLUE_BLUE : REDBLUE_RED;
  }
  return colors + first;
}

static bool stands_on(const redblue_center *center, const redblue_points *places) {
  bool same = center->site < places->count;
  for (int a = 0; same && a < places->dims; a++) {
    same = center->coords[a] == places->axes[a][center->site];
  }
  return same;
}

static void check_places(const redblue_problem *problem, const redblue_options *options,
                         const redblue_plan *plan) {
  size_t placed = (size_t)problem->p + (size_t)problem->q;
  CHECK(plan->count == placed + (options->fixed ? options->fixed->places.count : 0));
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    if (options->fixed && c >= placed) {
      CHECK(center->site == c - placed && stands_on(center, &options->fixed->places));
      CHECK(center->color == options->fixed->colors[c - placed]);
    } else {
      CHECK(options->sites ? stands_on(center, options->sites) : center->site == REDBLUE_NO_SITE);
    }
  }
}

/* Fixed centers may be too near each other, so `separation` says nothing of the new ones. */
static void check_new_centers_keep_alpha(const redblue_problem *problem, const redblue_plan *plan) {
  for (size_t c = 0; c < (size_t)problem->p + (size_t)problem->q; c++) {
    for (size_t other = 0; other < plan->count; other++) {
      const redblue_center *a = &plan->centers[c];
      const redblue_center *b = &plan->centers[other];
      CHECK(a->color == b->color ||
            at_most(problem->alpha, sample_distance(&problem->points, a->coords, b->coords)));
    }
  }
}

outcome solve_and_check(const redblue_problem *problem, const redblue_options *options) {
  redblue_context context = {0};
  redblue_plan plan;
  outcome result = {.status = redblue_approx(&context, problem, options, &plan)};
  memcpy(result.message, context.message, sizeof result.message);
  if (result.status != REDBLUE_OK) {
    CHECK(plan.count == 0 && result.message[0]);
    return result;
  }
  check_plan(problem, &plan);
  check_places(problem, options, &plan);
  if (options->fixed) {
    check_new_centers_keep_alpha(problem, &plan);
  } else if (options->strict || options->sites || problem->points.globe_radius > 0) {
    CHECK(plan.separation >= problem->alpha);
  } else {
    CHECK(plan.separation >= 0.75 * problem->alpha);
    CHECK(plan.radius <= 6 * plan.lower_bound);
  }
  CHECK(plan.lower_bound <= plan.radius || (plan.separation < problem->alpha && !options->fixed));
  result.radius = plan.radius;
  result.separation = plan.separation;
  result.lower_bound = plan.lower_bound;
  for (size_t c = 0; c < plan.count; c++) {
    result.idle += plan.centers[c].served == 0;
  }
  redblue_plan_free(&context, &plan);
  return result;
}
