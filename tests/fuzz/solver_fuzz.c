/* Makes a small problem out of the input, and holds the solvers to their promises. */
#include "fuzz.h"
#include "sample.h"
#include "test.h"

#include <math.h>

/* The first bytes of the input. The rest are coordinates, one byte each, so ties are common. */
typedef struct recipe {
  uint8_t dims, scale, p, q, alpha, effort, strict, sites, fixed, kind, weight, reach, load;
} recipe;

enum { MOST_POINTS = 24, MOST_FOR_PAPER = 8, GLOBE = 4 };

static const double scales[] = {1, 0.1, 1e100, 1e-100, 1e-3};

static sample read_points(const recipe *how, const uint8_t *data, size_t size, double *unit) {
  bool globe = how->dims % 5 == GLOBE;
  size_t dims = globe ? 2 : how->dims % 5 + 1U;
  sample set = sample_new(size / dims < MOST_POINTS ? size / dims : MOST_POINTS, (int)dims, NULL);
  double scale = globe ? scales[how->scale % 2] : scales[how->scale % 5];
  for (size_t i = 0; i < set.points.count * dims; i++) {
    double value = (data[i] - 128) * scale;
    double degrees = i % 2 == 0 ? 180 + 1.40625 * value : fmin(90, 0.75 * fabs(value + 100) - 90);
    set.axes[i % dims][i / dims] = globe ? degrees : value;
  }
  set.points.globe_radius = globe ? 90 : 0;
  *unit = scale;
  return set;
}

/* Whether a is at most b, but for rounding. */
static bool at_most(double a, double b) {
  return a <= b * (1 + 1e-9);
}

static bool solved(redblue_status status, const redblue_context *context,
                   const redblue_problem *problem, const redblue_plan *plan) {
  if (status != REDBLUE_OK) {
    EXPECT(context->message[0] != '\0' && plan->count == 0);
    return false;
  }
  check_plan(problem, plan);
  EXPECT(plan->lower_bound >= 0);
  EXPECT(plan->separation < problem->alpha || plan->lower_bound <= plan->radius);
  return true;
}

/* Returns the proven bound, or 0 if there is no plan. */
static double check_approx(const redblue_problem *problem, const redblue_options *options) {
  redblue_context context = {0};
  redblue_plan plan;
  redblue_status status = redblue_approx(&context, problem, options, &plan);
  bool planar = problem->points.globe_radius == 0;
  if (!solved(status, &context, problem, &plan)) {
    EXPECT(status == REDBLUE_IMPOSSIBLE || status == REDBLUE_NOT_FOUND);
    EXPECT(!planar || options->sites);
    return 0;
  }
  if (options->strict || options->sites || options->fixed) {
    EXPECT(plan.separation >= problem->alpha); /* one fixed center is too close to no other */
  } else {
    EXPECT(at_most(0.75 * problem->alpha, plan.separation));
    EXPECT(!planar || at_most(plan.radius, 6 * plan.lower_bound));
  }
  double bound = plan.lower_bound;
  redblue_plan_free(&context, &plan);
  return bound;
}

/* `optimum` is that on the line, which no plan of the paper's may pass by more than its ratio. */
static void check_paper(redblue_problem problem, double optimum, double rounding) {
  redblue_context context = {0};
  redblue_plan plan;
  problem.method = REDBLUE_PAPER;
  EXPECT(solved(redblue_line(&context, &problem, NULL, &plan), &context, &problem, &plan));
  EXPECT(at_most(plan.radius, optimum + rounding) && at_most(optimum, plan.radius + rounding));
  EXPECT(plan.separation >= problem.alpha);
  redblue_plan_free(&context, &plan);
  EXPECT(solved(redblue_approx(&context, &problem, NULL, &plan), &context, &problem, &plan));
  EXPECT(at_most(plan.radius, 8 * optimum + rounding));
  EXPECT(at_most(0.75 * problem.alpha, plan.separation));
  redblue_plan_free(&context, &plan);
}

/* A plan on a line keeps alpha, so it cannot beat a bound on all plans. */
static void check_line(const redblue_problem *problem, double bound, double unit) {
  redblue_context context = {0};
  redblue_plan plan;
  bool globe = problem->points.globe_radius > 0;
  const double *line = globe ? (const double[]){180, -15, 170, -10} : NULL;
  if (!solved(redblue_line(&context, problem, line, &plan), &context, problem, &plan)) {
    EXPECT(globe);
    return;
  }
  double rounding = 1e-11 * unit;
  EXPECT(plan.separation >= problem->alpha);
  EXPECT(at_most(plan.radius, plan.lower_bound + rounding));
  EXPECT(at_most(bound, plan.radius + rounding));
  if (!globe && problem->points.count <= MOST_FOR_PAPER) {
    check_paper(*problem, plan.radius, rounding);
  }
  redblue_plan_free(&context, &plan);
}

static void check_both(const redblue_problem *problem, const redblue_options *options,
                       double unit) {
  redblue_context context = {0};
  redblue_plan plan;
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.both_colors = true;
  if (redblue_approx_with(&context, problem, options, &extras, &plan, NULL) != REDBLUE_OK) {
    EXPECT(context.message[0] != '\0' && plan.count == 0);
    EXPECT(problem->p == 0 || problem->q == 0 || problem->points.globe_radius > 0 ||
           options->sites);
    return;
  }
  double radius = 0;
  for (size_t i = 0; i < problem->points.count; i++) {
    double nearest[2] = {INFINITY, INFINITY};
    for (const redblue_center *center = plan.centers; center < plan.centers + plan.count;
         center++) {
      nearest[center->color] =
          fmin(nearest[center->color], sample_distance_to(&problem->points, i, center->coords));
    }
    radius = fmax(radius, fmax(nearest[0], nearest[1]));
  }
  EXPECT(fabs(plan.radius - radius) <= 1e-9 * (radius + unit));
  EXPECT(plan.separation >= problem->alpha && plan.lower_bound <= plan.radius);
  redblue_plan_free(&context, &plan);
}

/* Recomputes the loads and the mean from who serves whom. */
static void check_trips(const redblue_points *points, const double *weights,
                        const redblue_plan *plan, const redblue_trips *trips, double unit) {
  double sum = 0;
  double covered = 0;
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    double load = 0;
    for (size_t i = 0; i < points->count; i++) {
      if (trips->served_by[i] == c) {
        double distance = sample_distance_to(points, i, center->coords);
        EXPECT(trips->max_reach < 0 || at_most(distance, trips->max_reach + 1e-9 * unit));
        load += weights[i];
        sum += weights[i] * distance;
      }
    }
    double limit =
        trips->site_loads && !center->fixed ? trips->site_loads[center->site] : trips->max_load;
    EXPECT(limit < 0 || load <= limit);
    covered += load;
  }
  EXPECT(covered > 0 ? fabs(trips->mean_distance - sum / covered) <= 1e-9 * (sum / covered + unit)
                     : isnan(trips->mean_distance));
  EXPECT(!(trips->mean_bound > trips->mean_distance));
}

static void check_median(const recipe *how, const redblue_problem *problem,
                         const redblue_options *options, double unit) {
  double weights[MOST_POINTS];
  double loads[MOST_POINTS];
  uint32_t served_by[MOST_POINTS];
  double step = how->weight % 2 ? 0.1 : 1;
  for (size_t i = 0; i < MOST_POINTS; i++) {
    weights[i] = step * (double)((1 + i * (how->weight / 2U)) % 7);
    loads[i] = step * (double)((i + 1) * how->load % 31);
  }
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  redblue_trips trips = REDBLUE_TRIPS_INIT;
  extras.weights = weights;
  trips.served_by = served_by;
  trips.max_reach = how->reach % 2 ? (how->reach - 1) * unit : -1;
  trips.max_load = how->load % 3 > 0 ? loads[0] : -1;
  trips.site_loads = how->load % 3 == 2 && options->sites ? loads : NULL;
  redblue_context context = {0};
  redblue_plan plan;
  redblue_status status = redblue_median(&context, problem, options, &extras, &trips, &plan, NULL);
  if (status != REDBLUE_OK) {
    EXPECT(status == REDBLUE_IMPOSSIBLE || status == REDBLUE_NOT_FOUND);
    EXPECT(problem->points.globe_radius > 0 || options->sites);
    return;
  }
  EXPECT(plan.count == (size_t)(problem->p + problem->q + (options->fixed != NULL)));
  EXPECT(plan.separation >= problem->alpha);
  check_trips(&problem->points, weights, &plan, &trips, unit);
  redblue_plan_free(&context, &plan);
}

static void check_picture(const redblue_points *points, const redblue_centers *centers) {
  redblue_context context = {0};
  redblue_picture picture;
  EXPECT(redblue_draw(&context, points, centers, &picture) == REDBLUE_OK);
  EXPECT(picture.dots[REDBLUE_RED].count + picture.dots[REDBLUE_BLUE].count == points->count);
  for (size_t m = 0; m < picture.mark_count; m++) {
    redblue_spot at = picture.marks[m].at;
    EXPECT(at.x >= 0 && at.x <= REDBLUE_PICTURE_WIDTH && at.y >= 0 && at.y <= picture.height);
  }
  redblue_picture_free(&context, &picture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < sizeof(recipe) + 4) {
    return 0;
  }
  const recipe *how = (const recipe *)data;
  double unit = 1;
  sample set = read_points(how, data + sizeof *how, size - sizeof *how, &unit);
  redblue_problem problem = {set.points, how->p % 4, how->q % 4, how->alpha * unit, REDBLUE_FAST};
  problem.p += problem.p + problem.q == 0;

  static const redblue_color colors[] = {REDBLUE_BLUE, REDBLUE_RED, REDBLUE_RED};
  redblue_centers first = {set.points, colors};
  first.places.count = 1;
  redblue_options options = {.effort = how->effort % 4 == 1,
                             .strict = how->strict % 2,
                             .sites = how->sites % 4 == 1 ? &set.points : NULL,
                             .fixed = how->fixed % 4 == 1 ? &first : NULL};
  if (how->kind % 4 == 1) {
    check_both(&problem, &options, unit);
  } else if (how->kind % 4 == 2) {
    check_median(how, &problem, &options, unit);
  } else {
    double bound = check_approx(&problem, &options);
    check_line(&problem, options.sites || options.fixed ? 0 : bound, unit);
  }
  first.places.count = set.points.count < 3 ? set.points.count : 3;
  check_picture(&set.points, &first);
  sample_free(&set);
  return 0;
}
