/* Measures a plan, and places a dot for each point and a mark for each center. */
#include "picture/sketch.h"

#include "plan/check.h"
#include "plan/plan.h"

/* With the outlines' own limit, these keep a picture under 2 MB at twelve bytes a spot. */
enum { MOST_DOTS = 40000, MOST_MARKS = 11000, FINEST_GRAIN = 6 };

void rb_sketch_add(rb_sketch *sketch, redblue_path *path, redblue_spot spot, bool starts) {
  redblue_picture *picture = sketch->picture;
  if (sketch->spot_count == sketch->spot_room) {
    sketch->spot_room = 2 * sketch->spot_room + 1024;
    picture->spots = rb_resize(sketch->job, picture->spots, sketch->spot_room, sizeof spot);
  }
  if (rb_spend(sketch->job, 16)) {
    spot.starts = starts;
    picture->spots[sketch->spot_count++] = spot;
    path->first = sketch->spot_count - ++path->count;
  }
}

/* Fills in what each center serves, and returns each point's nearest. */
static const uint32_t *measure_reaches(rb_job *job, const redblue_points *points,
                                       const redblue_points *centers, redblue_plan *plan) {
  uint32_t *nearest = rb_alloc(job, points->count, sizeof *nearest);
  double *distance = rb_alloc(job, points->count, sizeof *distance);
  redblue_status status =
      rb_ok(job) ? redblue_assign(job->context, points, centers, nearest, distance) : job->status;
  if (status != REDBLUE_OK) {
    job->status = status; /* the message is in the context already */
    return NULL;
  }
  for (size_t i = 0; i < points->count && rb_spend(job, 4); i++) {
    redblue_center *center = &plan->centers[nearest[i]];
    center->served++;
    center->reach = rb_max(center->reach, distance[i]);
    plan->radius = rb_max(plan->radius, distance[i]);
  }
  rb_free(job, distance);
  return nearest;
}

/* Some members of a point set, in order, to stand for all of them. */
typedef struct thinning {
  uint32_t *kept;
  size_t count;
  int32_t grain;
} thinning;

/* Keeps the first spot in each square of the grain's size. False if more than `most` remain. */
static bool thin_to_grain(rb_sketch *sketch, const redblue_spot *spots, size_t count, size_t most,
                          thinning *thin) {
  size_t columns = (size_t)(REDBLUE_PICTURE_WIDTH / thin->grain) + 1;
  size_t rows = (size_t)(sketch->view.height / thin->grain) + 1;
  bool *taken = rb_alloc_zeros(sketch->job, rows, columns);
  thin->count = 0;
  for (size_t i = 0; i < count && thin->count <= most && rb_spend(sketch->job, 8); i++) {
    size_t square =
        (size_t)(spots[i].y / thin->grain) * columns + (size_t)(spots[i].x / thin->grain);
    thin->kept[thin->count] = (uint32_t)i;
    thin->count += !taken[square];
    taken[square] = true;
  }
  rb_free(sketch->job, taken);
  return thin->count <= most;
}

/* Keeps all of a set if that is at most `most`, else thins at the finest grain that will do.
 * Unlike a sample, this loses no outlier, and outliers are what set the radius. */
static thinning thin_out(rb_sketch *sketch, const redblue_points *set, size_t most) {
  const rb_view *view = &sketch->view;
  rb_job *job = sketch->job;
  thinning thin = {.kept = rb_alloc(job, most + 1, sizeof *thin.kept)};
  if (set->count <= most) {
    for (; thin.count < set->count && rb_ok(job); thin.count++) {
      thin.kept[thin.count] = (uint32_t)thin.count;
    }
    return thin;
  }
  redblue_spot *spots = rb_alloc(job, set->count, sizeof *spots);
  for (size_t i = 0; i < set->count && rb_spend(job, 48); i++) {
    spots[i] = rb_view_spot(view, rb_view_pin(view, rb_view_map_point(view, set, i)));
  }
  thin.grain = FINEST_GRAIN;
  while (!thin_to_grain(sketch, spots, set->count, most, &thin)) {
    thin.grain += 1 + thin.grain / 8;
  }
  rb_free(job, spots);
  return thin;
}

static void add_dots(rb_sketch *sketch, const redblue_points *points, const uint32_t *nearest,
                     const redblue_color *colors) {
  const rb_view *view = &sketch->view;
  thinning thin = thin_out(sketch, points, MOST_DOTS);
  sketch->picture->grain = thin.grain;
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
    for (size_t k = 0; k < thin.count && rb_spend(sketch->job, 32); k++) {
      if (colors[nearest[thin.kept[k]]] == color) {
        redblue_spot spot = rb_view_spot(view, rb_view_map_point(view, points, thin.kept[k]));
        rb_sketch_add(sketch, &sketch->picture->dots[color], spot, true);
      }
    }
  }
}

static void add_marks(rb_sketch *sketch, const redblue_points *places, const redblue_plan *plan) {
  const rb_view *view = &sketch->view;
  redblue_picture *picture = sketch->picture;
  thinning thin = thin_out(sketch, places, MOST_MARKS);
  picture->marks = rb_alloc(sketch->job, thin.count, sizeof *picture->marks);
  for (size_t k = 0; k < thin.count && rb_spend(sketch->job, 64); k++) {
    const redblue_center *center = &plan->centers[thin.kept[k]];
    rb_xy place = rb_view_map(view, center->coords);
    picture->marks[picture->mark_count++] =
        (redblue_mark){.center = thin.kept[k],
                       .served = center->served,
                       .reach = center->reach,
                       .at = rb_view_spot(view, rb_view_pin(view, place)),
                       .outside = !rb_view_holds(view, rb_view_spot(view, place))};
  }
}

static bool draw_picture(rb_job *job, const redblue_points *points, const redblue_centers *centers,
                         redblue_picture *picture) {
  const redblue_points *places = &centers->places;
  redblue_problem nothing_new = {.points = *places};
  redblue_plan plan = {0};
  double largest = 0;
  if (!rb_check_centers(job, places, points, &largest) ||
      !rb_plan_begin(job, &nothing_new, centers, &plan)) {
    return false;
  }
  const uint32_t *nearest = measure_reaches(job, points, places, &plan);
  if (!nearest) {
    return false;
  }
  rb_space space = rb_space_of(places, largest);
  size_t pair[2] = {0};
  picture->radius = plan.radius;
  picture->separation = rb_plan_separation(job, &space, &plan, pair);
  rb_sketch sketch = {
      .job = job, .view = rb_view_of(job, &space, points, &plan), .picture = picture};
  if (!rb_ok(job)) {
    return false;
  }
  picture->height = sketch.view.height;
  if (plan.count > 0) {
    rb_sketch_grid(&sketch);
  }
  add_dots(&sketch, points, nearest, centers->colors);
  add_marks(&sketch, places, &plan);
  rb_sketch_reaches(&sketch, &plan);
  if (!isinf(picture->separation)) {
    rb_sketch_pair(&sketch, plan.centers[pair[0]].coords, plan.centers[pair[1]].coords);
  }
  return rb_ok(job);
}

redblue_status redblue_draw(redblue_context *context, const redblue_points *points,
                            const redblue_centers *centers, redblue_picture *picture) {
  rb_job job = rb_job_begin(context);
  *picture = (redblue_picture){0};
  if (draw_picture(&job, points, centers, picture)) {
    rb_keep(&job, picture->marks);
    rb_keep(&job, picture->spots);
  } else {
    *picture = (redblue_picture){0};
  }
  return rb_job_end(&job);
}

void redblue_picture_free(const redblue_context *context, redblue_picture *picture) {
  rb_free_kept(context, picture->marks);
  rb_free_kept(context, picture->spots);
  *picture = (redblue_picture){0};
}
