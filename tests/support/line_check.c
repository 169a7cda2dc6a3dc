#include "line_check.h"

#include "sample.h"
#include "test.h"

#include <math.h>
#include <string.h>

static void unit_vector(const double *coords, double *vector) {
  const double radian = acos(-1) / 180;
  vector[0] = cos(coords[1] * radian) * cos(coords[0] * radian);
  vector[1] = cos(coords[1] * radian) * sin(coords[0] * radian);
  vector[2] = sin(coords[1] * radian);
}

/* Three places on a great circle span no volume. */
static bool is_on_circle(const double *line, const double *coords) {
  double u[3];
  double v[3];
  double w[3];
  unit_vector(line, u);
  unit_vector(line + 2, v);
  unit_vector(coords, w);
  double volume = 0;
  for (int a = 0; a < 3; a++) {
    volume += w[a] * (u[(a + 1) % 3] * v[(a + 2) % 3] - u[(a + 2) % 3] * v[(a + 1) % 3]);
  }
  return fabs(volume) < 1e-14;
}

static bool is_on_line(const redblue_points *points, const double *line, const double *coords) {
  int dims = points->dims;
  if (!line) {
    int a = 1;
    while (a < dims && coords[a] == 0) {
      a++;
    }
    return a == dims;
  }
  if (points->globe_radius > 0) {
    return is_on_circle(line, coords);
  }
  double length = sample_distance(points, line, line + dims);
  double along = 0;
  double size = 0;
  for (int a = 0; a < dims; a++) {
    along += (coords[a] - line[a]) * ((line[dims + a] - line[a]) / length);
    size = fmax(size, fmax(fabs(coords[a]), fabs(line[a])));
  }
  double off = 0;
  for (int a = 0; a < dims; a++) {
    off = hypot(off, coords[a] - line[a] - along * ((line[dims + a] - line[a]) / length));
  }
  return off <= 1e-13 * size;
}

redblue_plan line_plan(const redblue_problem *problem, const double *line, double rounding) {
  redblue_context context = {0};
  redblue_plan plan;
  redblue_status status = redblue_line(&context, problem, line, &plan);
  if (test_check(status == REDBLUE_OK, __FILE__, __LINE__, context.message)) {
    check_plan(problem, &plan);
    CHECK(plan.separation >= problem->alpha);
    CHECK(plan.lower_bound <= plan.radius);
    CHECK(plan.radius <= plan.lower_bound * (1 + 1e-11) + rounding);
    for (size_t c = 0; c < plan.count; c++) {
      CHECK(is_on_line(&problem->points, line, plan.centers[c].coords));
    }
  }
  return plan;
}

double line_radius(const redblue_problem *problem, const double *line, double rounding) {
  redblue_plan plan = line_plan(problem, line, rounding);
  double radius = plan.count > 0 ? plan.radius : NAN;
  redblue_plan_free(&(redblue_context){0}, &plan);
  return radius;
}

void check_line_refusal(const redblue_problem *problem, const double *line, redblue_status status,
                        const char *words) {
  redblue_context context = {0};
  redblue_plan plan;
  CHECK(redblue_line(&context, problem, line, &plan) == status);
  test_check(strstr(context.message, words) != NULL, __FILE__, __LINE__, words);
  CHECK(plan.count == 0);
  redblue_plan_free(&context, &plan);
}
