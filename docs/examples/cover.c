/* Calls a solver on arrays, with no database: one clinic for the most people within 25 km.
 *
 *   cc cover.c -lredblue -lm -o cover && ./cover */
#include <redblue.h>
#include <stdio.h>

int main(void) {
  const double x[] = {0, 30, 100, 140};
  const double y[] = {0, 0, 0, 0};
  const double people[] = {500, 700, 900, 200};
  const double *axes[] = {x, y};

  redblue_context context = {0};
  redblue_problem problem = {.points = {.count = 4, .dims = 2, .axes = axes}, .p = 1};
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.weights = people;

  redblue_plan plan;
  redblue_coverage coverage = REDBLUE_COVERAGE_INIT;
  if (redblue_cover(&context, &problem, 25, NULL, &extras, &plan, &coverage) != REDBLUE_OK) {
    (void)fprintf(stderr, "%s\n", context.message);
    return 1;
  }
  printf("%.0f people are served, and %.0f are not.\n", coverage.covered, coverage.uncovered);
  redblue_plan_free(&context, &plan);
  return 0;
}
