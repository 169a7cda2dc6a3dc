/* redblue_draw: measures a plan, chooses a view of it, and adds each layer of the picture. */
#include "picture/curves.h"
#include "picture/grid.h"
#include "picture/marks.h"
#include "picture/streets.h"
#include "picture/tints.h"
#include "picture/ways.h"
#include "plan/assign.h"
#include "plan/check.h"
#include "plan/plan.h"
#include "travel/roads.h"

enum { MOST_SPOTS_IN_WAYS = 44000 };

/* ---- Who serves whom ------------------------------------------------------------------------ */

/* Each point's center, or REDBLUE_UNREACHED, and the cost from there. */
typedef struct assignment {
  uint32_t *centers;
  double *costs;
} assignment;

/* To the nearest of the centers that have one of some colors, of which there is a bit for each. */
static assignment assign_to_colors(rb_job *job, const redblue_points *points,
                                   const redblue_centers *centers, const redblue_network *network,
                                   unsigned colors) {
  assignment found = {rb_alloc(job, points->count, sizeof(uint32_t)),
                      rb_alloc(job, points->count, sizeof(double))};
  uint64_t mark = rb_mark(job);
  const redblue_points *all = &centers->places;
  uint32_t *chosen = rb_alloc(job, all->count, sizeof *chosen);
  uint32_t *nodes = rb_alloc(job, all->count, sizeof *nodes);
  size_t count = 0;
  if (network) {
    rb_check_nodes(job, network, "centers", network->center_nodes, all->count);
  }
  for (uint32_t c = 0; c < all->count && rb_spend(job, 2); c++) {
    chosen[count] = c;
    nodes[count] = network ? network->center_nodes[c] : 0;
    count += colors >> centers->colors[c] & 1;
  }
  redblue_points some = rb_some_of(job, all, chosen, count);
  if (count == 0 && all->count > 0) {
    rb_fail(job, REDBLUE_INVALID,
            "both_colors needs a center of each color, but centers has no %s one",
            colors == 1 ? "red" : "blue");
  } else if (network && rb_ok(job)) {
    redblue_network from_some = *network;
    from_some.center_nodes = nodes;
    rb_assign_by_network(job, &from_some, points->count, count, found.centers, found.costs);
  } else if (rb_ok(job)) {
    rb_assign(job, points, &some, found.centers, found.costs);
  }
  for (size_t i = 0; i < points->count && rb_spend(job, 1); i++) {
    found.centers[i] =
        found.centers[i] == REDBLUE_UNREACHED ? REDBLUE_UNREACHED : chosen[found.centers[i]];
  }
  rb_free_since(job, mark);
  return found;
}

static assignment assign_as_given(rb_job *job, const redblue_points *points,
                                  const redblue_points *centers, const redblue_service *service) {
  assignment given = {rb_alloc(job, points->count, sizeof(uint32_t)),
                      rb_alloc(job, points->count, sizeof(double))};
  if (service->both_colors) {
    rb_fail(job, REDBLUE_INVALID,
            "both_colors gives each point two centers, and so cannot follow served_ids");
  }
  rb_measure_given(job, points, centers, service->network, service->served_by, given.costs);
  for (size_t i = 0; i < points->count && rb_spend(job, 1); i++) {
    given.centers[i] = isinf(given.costs[i]) ? REDBLUE_UNREACHED : service->served_by[i];
  }
  return given;
}

/* Fills in what each center serves in each of some assignments, and drops the unserved from
 * them. Returns the farthest of each point's centers. */
static const uint32_t *measure_reaches(rb_job *job, size_t count, const assignment *layers,
                                       size_t layer_count, redblue_service *service,
                                       redblue_plan *plan) {
  uint32_t *farthest = layer_count > 1 ? rb_alloc(job, count, sizeof *farthest) : layers->centers;
  for (size_t i = 0; i < count && rb_spend(job, 4); i++) {
    const assignment *worst = &layers[layers[layer_count - 1].costs[i] > layers->costs[i]];
    bool unreached = worst->centers[i] == REDBLUE_UNREACHED;
    bool is_served =
        !unreached && (service->max_reach < 0 || worst->costs[i] <= service->max_reach);
    service->unserved += !is_served;
    service->unreached += unreached;
    farthest[i] = is_served ? worst->centers[i] : REDBLUE_UNREACHED;
    for (const assignment *layer = layers; layer < layers + layer_count; layer++) {
      if (!is_served) {
        layer->centers[i] = REDBLUE_UNREACHED;
        continue;
      }
      redblue_center *center = &plan->centers[layer->centers[i]];
      center->served++;
      center->reach = rb_max(center->reach, layer->costs[i]);
      plan->radius = rb_max(plan->radius, center->reach);
    }
  }
  return rb_ok(job) ? farthest : NULL;
}

/* ---- The layers of the picture -------------------------------------------------------------- */

static void clear_service(redblue_service *service) {
  service->unserved = service->unreached = 0;
  service->unserved_dots = service->streets = service->off_road = (redblue_path){0};
  service->tints = NULL;
  service->dot_centers = NULL;
  service->ways_are_straight = false;
  memset(service->ways, 0, sizeof service->ways);
}

static void draw_ways_on_lines(rb_sketch *sketch, rb_ways ways, const assignment *layers,
                               size_t layer_count) {
  rb_job *job = sketch->job;
  redblue_lines lines;
  double largest = 0;
  if (!rb_read_lines(job, ways.service->lines, &lines) || !rb_check_roads(job, &lines, &largest) ||
      !rb_check_points(job, "points", ways.points, &lines.vertices, &largest) ||
      !rb_check_points(job, "centers", &ways.centers->places, &lines.vertices, &largest) ||
      ways.points->count == 0) {
    return;
  }
  rb_sketch_lines(sketch, &lines, &ways.service->streets);
  rb_space space = rb_space_of(&lines.vertices, largest);
  rb_layer roads;
  rb_layer_begin(job, &space, &lines, &roads);
  for (size_t i = 0; i < layer_count && rb_ok(job); i++) {
    ways.served_by = layers[i].centers;
    rb_sketch_ways_on_layer(sketch, &ways, &roads);
  }
}

static void draw_ways(rb_sketch *sketch, rb_ways ways, const assignment *layers,
                      size_t layer_count) {
  redblue_service *service = ways.service;
  if (service->network && service->lines) {
    draw_ways_on_lines(sketch, ways, layers, layer_count);
    return;
  }
  if (service->network) {
    rb_sketch_streets(sketch, ways.points, service->network, &service->streets);
  }
  service->ways_are_straight = service->streets.count == 0;
  for (size_t i = 0; i < layer_count && rb_ok(sketch->job); i++) {
    ways.served_by = layers[i].centers;
    if (service->ways_are_straight) {
      rb_sketch_straight_ways(sketch, &ways);
    } else {
      rb_sketch_ways_on_network(sketch, &ways, service->network);
    }
  }
}

/* A picture has no fields for these, so they go behind its marks, in the same block. */
static void hand_over_tints(rb_job *job, const rb_ways *ways, const uint32_t *nearest,
                            redblue_picture *picture) {
  size_t center_count = ways->centers->places.count;
  size_t dot_count = ways->dots->path.count;
  size_t marks_size = picture->mark_count * sizeof *picture->marks;
  picture->marks =
      rb_resize(job, picture->marks, marks_size + dot_count * sizeof(uint32_t) + center_count, 1);
  if (!picture->marks) {
    return;
  }
  uint32_t *dot_centers = (uint32_t *)(picture->marks + picture->mark_count);
  for (size_t dot = 0; dot < dot_count && rb_spend(job, 2); dot++) {
    dot_centers[dot] = nearest[ways->dots->points[dot]];
  }
  rb_fill(job, dot_centers + dot_count, ways->tints, center_count);
  ways->service->dot_centers = dot_centers;
  ways->service->tints = (const uint8_t *)(dot_centers + dot_count);
}

static bool draw_picture(rb_job *job, const redblue_points *points, const redblue_centers *centers,
                         redblue_service *service, redblue_picture *picture) {
  const redblue_points *places = &centers->places;
  redblue_problem nothing_new = {.points = *places};
  redblue_plan plan = {0};
  double largest = 0;
  if (isnan(service->max_reach)) {
    return rb_fail(job, REDBLUE_INVALID, "max_reach must be a number");
  }
  if (!rb_check_centers(job, places, points, &largest) ||
      (service->network && !rb_check_points(job, "points", points, points, &(double){0})) ||
      (service->network && !rb_check_points(job, "centers", places, points, &(double){0})) ||
      !rb_plan_begin(job, &nothing_new, centers, &plan)) {
    return false;
  }
  assignment layers[2] = {{0}};
  size_t layer_count = service->both_colors ? 2 : 1;
  for (size_t i = 0; i < layer_count; i++) {
    layers[i] = service->served_by ? assign_as_given(job, points, places, service)
                                   : assign_to_colors(job, points, centers, service->network,
                                                      service->both_colors ? 1U << i : 3);
  }
  const uint32_t *nearest =
      measure_reaches(job, points->count, layers, layer_count, service, &plan);
  if (!nearest) {
    return false;
  }
  rb_space space = rb_space_of(places, largest);
  size_t pair[2] = {0};
  picture->radius = plan.radius;
  picture->separation = rb_plan_separation(job, &space, &plan, pair);
  bool has_ways = service->network || service->served_by;
  bool has_reaches = !has_ways && !service->hides_reaches;
  rb_sketch sketch = {
      .job = job, .view = rb_view_of(job, &space, points, &plan, has_reaches), .picture = picture};
  if (!rb_ok(job)) {
    return false;
  }
  picture->height = sketch.view.height;
  if (plan.count > 0) {
    rb_sketch_grid(&sketch);
  }
  rb_dots dots = rb_sketch_dots(&sketch, points, nearest, centers->colors, service);
  rb_sketch_marks(&sketch, places, &plan);
  uint8_t *tints = rb_first_tints(job, plan.count);
  for (size_t i = 0; i < layer_count; i++) {
    rb_choose_tints(&sketch, &dots, layers[i].centers, centers, tints);
  }
  rb_ways ways = {.points = points,
                  .centers = centers,
                  .tints = tints,
                  .dots = &dots,
                  .most_spots = MOST_SPOTS_IN_WAYS / layer_count,
                  .service = service};
  if (has_ways) {
    draw_ways(&sketch, ways, layers, layer_count);
  } else if (has_reaches) {
    rb_sketch_reaches(&sketch, &plan);
  }
  if (!isinf(picture->separation)) {
    rb_sketch_pair(&sketch, plan.centers[pair[0]].coords, plan.centers[pair[1]].coords);
  }
  hand_over_tints(job, &ways, nearest, picture);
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
  clear_service(&known);
  known.network = rb_read_network(&job, given, &network);
  if (rb_ok(&job) && draw_picture(&job, points, centers, &known, picture)) {
    rb_keep(&job, picture->marks);
    rb_keep(&job, picture->spots);
  } else {
    *picture = (redblue_picture){0};
    clear_service(&known);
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
