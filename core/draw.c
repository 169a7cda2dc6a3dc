/* redblue_draw: measures a plan, chooses a view of it, and adds each layer of the picture. */
#include "picture/curves.h"
#include "picture/grid.h"
#include "picture/hulls.h"
#include "picture/marks.h"
#include "picture/streets.h"
#include "plan/assign.h"
#include "plan/check.h"
#include "plan/plan.h"

/* Each point's nearest center and the cost from there. */
static bool assign_for_picture(rb_job *job, const redblue_points *points,
                               const redblue_points *centers, const redblue_network *network,
                               uint32_t *nearest, double *cost) {
  if (!network) {
    return rb_assign(job, points, centers, nearest, cost);
  }
  double largest = 0;
  return rb_check_points(job, "points", points, points, &largest) &&
         rb_check_points(job, "centers", centers, points, &largest) &&
         rb_assign_by_network(job, network, points->count, centers->count, nearest, cost);
}

/* Fills in what each center serves. Returns each point's center, or REDBLUE_UNREACHED. */
static const uint32_t *measure_reaches(rb_job *job, const redblue_points *points,
                                       const redblue_points *centers, redblue_service *service,
                                       redblue_plan *plan) {
  uint32_t *nearest = rb_alloc(job, points->count, sizeof *nearest);
  double *distance = rb_alloc(job, points->count, sizeof *distance);
  uint64_t mark = rb_mark(job);
  if (!rb_ok(job) ||
      !assign_for_picture(job, points, centers, service->network, nearest, distance)) {
    return NULL;
  }
  rb_free_since(job, mark);
  for (size_t i = 0; i < points->count && rb_spend(job, 4); i++) {
    bool unreached = nearest[i] == REDBLUE_UNREACHED;
    if (unreached || (service->max_reach >= 0 && distance[i] > service->max_reach)) {
      service->unserved++;
      service->unreached += unreached;
      nearest[i] = REDBLUE_UNREACHED;
      continue;
    }
    redblue_center *center = &plan->centers[nearest[i]];
    center->served++;
    center->reach = rb_max(center->reach, distance[i]);
    plan->radius = rb_max(plan->radius, distance[i]);
  }
  rb_free(job, distance);
  return nearest;
}

static bool begin_service(rb_job *job, redblue_service *service) {
  service->unserved = service->unreached = 0;
  service->unserved_dots = service->streets = (redblue_path){0};
  return !isnan(service->max_reach) || rb_fail(job, REDBLUE_INVALID, "max_reach must be a number");
}

static void draw_streets(rb_sketch *sketch, const redblue_points *points,
                         redblue_service *service) {
  rb_job *job = sketch->job;
  redblue_lines lines;
  double largest = 0;
  if (!service->lines) {
    rb_sketch_streets(sketch, points, service->network, &service->streets);
  } else if (rb_read_lines(job, service->lines, &lines) && rb_check_lines(job, &lines, &largest) &&
             rb_check_points(job, "points", points, &lines.vertices, &largest) &&
             points->count > 0) {
    rb_sketch_lines(sketch, &lines, &service->streets);
  }
}

static bool draw_picture(rb_job *job, const redblue_points *points, const redblue_centers *centers,
                         redblue_service *service, redblue_picture *picture) {
  const redblue_points *places = &centers->places;
  redblue_problem nothing_new = {.points = *places};
  redblue_plan plan = {0};
  double largest = 0;
  if (!begin_service(job, service) || !rb_check_centers(job, places, points, &largest) ||
      !rb_plan_begin(job, &nothing_new, centers, &plan)) {
    return false;
  }
  const uint32_t *nearest = measure_reaches(job, points, places, service, &plan);
  if (!nearest) {
    return false;
  }
  rb_space space = rb_space_of(places, largest);
  size_t pair[2] = {0};
  picture->radius = plan.radius;
  picture->separation = rb_plan_separation(job, &space, &plan, pair);
  rb_sketch sketch = {.job = job,
                      .view = rb_view_of(job, &space, points, &plan, !service->network),
                      .picture = picture};
  if (!rb_ok(job)) {
    return false;
  }
  picture->height = sketch.view.height;
  if (plan.count > 0) {
    rb_sketch_grid(&sketch);
  }
  rb_dots dots = rb_sketch_dots(&sketch, points, nearest, centers->colors, service);
  rb_sketch_marks(&sketch, places, &plan);
  if (service->network) {
    rb_sketch_hulls(&sketch, &dots, plan.count);
    draw_streets(&sketch, points, service);
  } else {
    rb_sketch_reaches(&sketch, &plan);
  }
  if (!isinf(picture->separation)) {
    rb_sketch_pair(&sketch, plan.centers[pair[0]].coords, plan.centers[pair[1]].coords);
  }
  return rb_ok(job);
}

redblue_status redblue_draw_with(redblue_context *context, const redblue_points *points,
                                 const redblue_centers *centers, redblue_service *service,
                                 redblue_picture *picture) {
  redblue_service known = REDBLUE_SERVICE_INIT;
  redblue_network network;
  rb_job job = rb_job_begin(context);
  *picture = (redblue_picture){0};
  if (!rb_read_sized(&job, "service", service, RB_END_OF(redblue_service, streets), &known)) {
    return rb_job_end(&job);
  }
  const redblue_network *given = known.network;
  known.network = rb_read_network(&job, given, &network);
  if (rb_ok(&job) && draw_picture(&job, points, centers, &known, picture)) {
    rb_keep(&job, picture->marks);
    rb_keep(&job, picture->spots);
  } else {
    *picture = (redblue_picture){0};
  }
  known.network = given;
  rb_write_sized(service, &known);
  return rb_job_end(&job);
}

redblue_status redblue_draw(redblue_context *context, const redblue_points *points,
                            const redblue_centers *centers, redblue_picture *picture) {
  return redblue_draw_with(context, points, centers, NULL, picture);
}

void redblue_picture_free(const redblue_context *context, redblue_picture *picture) {
  rb_free_kept(context, picture->marks);
  rb_free_kept(context, picture->spots);
  *picture = (redblue_picture){0};
}
