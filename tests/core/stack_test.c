/* A call must fit in 64 KB of stack. The core may take half, which leaves the rest to SQLite. */
#include "sample.h"
#include "test.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { CORE_STACK = 32 << 10, THREAD_STACK = 1 << 20, PAINT = 0xa5 };

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
enum { FRAMES_ARE_PADDED = true };
#else
enum { FRAMES_ARE_PADDED = false };
#endif

typedef struct stack_run {
  redblue_problem problem;
  redblue_options options;
  uintptr_t top;
  bool solved;
} stack_run;

/* The points are the vertices of a road too, and of a polygon. */
static bool draw_by_road(redblue_points points, redblue_centers centers) {
  const double *axes[] = {points.axes[0], points.axes[points.dims - 1]};
  points.axes = centers.places.axes = axes;
  points.dims = centers.places.dims = 2;
  redblue_lines lines = REDBLUE_LINES_INIT;
  lines.vertices = points;
  lines.parts = &(redblue_part){points.count, false};
  lines.count = 1;
  redblue_context context = {0};
  redblue_snapped snapped;
  redblue_picture picture;
  double centroid[2];
  bool drawn =
      redblue_snap(&context, &lines, &points, NULL, &centers.places, &snapped) == REDBLUE_OK;
  redblue_service service = REDBLUE_SERVICE_INIT;
  service.network = snapped.network;
  service.lines = &lines;
  drawn &= redblue_draw_with(&context, &points, &centers, &service, &picture) == REDBLUE_OK;
  redblue_picture_free(&context, &picture);
  redblue_snapped_free(&context, &snapped);
  return drawn && redblue_centroid(&context, &lines, centroid) == REDBLUE_OK;
}

/* With both colors, and for the least average with a limit on loads. */
static bool solve_both_and_median(const stack_run *run) {
  redblue_problem problem = run->problem;
  problem.p = problem.p > 3 ? 3 : problem.p;
  problem.q = problem.q > 3 ? 3 : problem.q;
  redblue_options options = {.sites = run->options.sites};
  redblue_context context = {0};
  redblue_plan plan;
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.both_colors = true;
  bool solved =
      redblue_approx_with(&context, &problem, &options, &extras, &plan, NULL) == REDBLUE_OK;
  redblue_plan_free(&context, &plan);
  redblue_trips trips = REDBLUE_TRIPS_INIT;
  trips.max_load = (double)problem.points.count;
  solved &= redblue_median(&context, &problem, &options, NULL, &trips, &plan, NULL) == REDBLUE_OK;
  redblue_plan_free(&context, &plan);
  return solved;
}

/* Plans for all the points and for some, and on a line, and draws two of the points as centers. */
static void *solve_and_draw(void *user) {
  stack_run *run = user;
  const redblue_points *points = &run->problem.points;
  run->top = (uintptr_t)__builtin_frame_address(0);
  redblue_context context = {0};
  redblue_plan plan;
  run->solved = redblue_approx(&context, &run->problem, &run->options, &plan) == REDBLUE_OK;
  redblue_plan_free(&context, &plan);
  if (run->problem.method == REDBLUE_FAST) {
    redblue_extras extras = REDBLUE_EXTRAS_INIT;
    extras.leave_out = 0.1;
    run->solved &= redblue_approx_with(&context, &run->problem, &run->options, &extras, &plan,
                                       NULL) == REDBLUE_OK;
    redblue_plan_free(&context, &plan);
    run->solved &= redblue_cover(&context, &run->problem, run->problem.alpha / 8, &run->options,
                                 NULL, &plan, NULL) == REDBLUE_OK;
    redblue_plan_free(&context, &plan);
    run->solved &= solve_both_and_median(run);
  }
  if (points->dims == 1) {
    run->solved &= redblue_line(&context, &run->problem, NULL, &plan) == REDBLUE_OK;
    redblue_plan_free(&context, &plan);
  }
  redblue_centers centers = {*points, (redblue_color[]){REDBLUE_RED, REDBLUE_BLUE}};
  centers.places.count = 2;
  redblue_picture picture;
  run->solved &= redblue_draw(&context, points, &centers, &picture) == REDBLUE_OK;
  redblue_picture_free(&context, &picture);
  run->solved &= draw_by_road(*points, centers);
  return NULL;
}

/* Runs on a painted stack, and sees how much of the paint is gone. */
static void check_stack(redblue_problem problem, redblue_options options) {
  stack_run run = {.problem = problem, .options = options};
  void *memory = NULL;
  REQUIRE(posix_memalign(&memory, 1 << 16, THREAD_STACK) == 0);
  const unsigned char *lowest = memset(memory, PAINT, THREAD_STACK);
  pthread_attr_t attributes;
  pthread_t thread = {0};
  pthread_attr_init(&attributes);
  if (CHECK(pthread_attr_setstack(&attributes, memory, THREAD_STACK) == 0 &&
            pthread_create(&thread, &attributes, solve_and_draw, &run) == 0)) {
    pthread_join(thread, NULL);
    while (*lowest == PAINT) {
      lowest++;
    }
    size_t used = run.top - (uintptr_t)lowest;
    test_note("%zu points in %d dimensions took %zu bytes", problem.points.count,
              problem.points.dims, used);
    CHECK(run.solved && used <= CORE_STACK);
  }
  pthread_attr_destroy(&attributes);
  free(memory);
}

TEST(deep_trees_and_many_dimensions_fit_a_small_stack) {
  if (FRAMES_ARE_PADDED) {
    test_skip("a sanitizer pads the stack");
    return;
  }
  /* Each halving of the box splits off a few points, which makes the deepest tree. */
  sample deep = sample_new(1000, 1, NULL);
  for (int period = 100; period <= 1000; period *= 10) {
    for (int i = 0; i < 1000; i++) {
      deep.axes[0][i] = ldexp(1, -(i % period));
    }
    check_stack((redblue_problem){deep.points, 200, 200, 1e-9, REDBLUE_FAST}, (redblue_options){0});
    check_stack((redblue_problem){deep.points, 2, 1, 0.1, REDBLUE_FAST},
                (redblue_options){.effort = 1, .sites = &deep.points});
  }
  deep.points.count = 20;
  check_stack((redblue_problem){deep.points, 2, 2, 0.1, REDBLUE_PAPER}, (redblue_options){0});
  uint64_t seed = 1;
  sample wide = sample_uniform(&seed, 8, REDBLUE_MAX_DIMS);
  sample globe = sample_globe(&seed, 30, 0, 0, 180);
  check_stack((redblue_problem){wide.points, 2, 1, 14, REDBLUE_FAST},
              (redblue_options){.effort = 1});
  check_stack((redblue_problem){globe.points, 2, 1, 9000, REDBLUE_FAST},
              (redblue_options){.effort = 1});
  sample_free(&deep);
  sample_free(&wide);
  sample_free(&globe);
}
