#include "line/coordinates.h"

#include "line/feet.h"
#include "plan/plan.h"

/* A few doublings of the margin outgrow any rounding, except that between near antipodes. */
enum { MARGIN_DOUBLINGS = 32 };

typedef struct center_placer {
  rb_job *job;
  const rb_track *track;
  const redblue_points *points;
  rb_lineup *lineup;
  size_t *on_point; /* for each center, 1 + the point that it stands on, or 0 */
} center_placer;

/* A color that serves no point stands just clear of the last center. */
static void park_unused_color(rb_lineup *lineup) {
  rb_stand last = lineup->stands[lineup->count - 1];
  redblue_color color = rb_other_color(last.color);
  if (lineup->used[color] == 0 && lineup->rules.quota[color] > 0) {
    rb_lineup_insert(lineup, lineup->count,
                     (rb_stand){.along = last.along + lineup->rules.alpha, .color = color});
  }
}

static void find_points_underfoot(const center_placer *placer) {
  const rb_lineup *lineup = placer->lineup;
  double lap = lineup->rules.lap;
  rb_feet places = {.count = lineup->count,
                    .along = rb_alloc(placer->job, lineup->count, sizeof(double)),
                    .height2 = NULL};
  for (size_t c = 0; c < lineup->count && rb_ok(placer->job); c++) {
    places.along[c] = lineup->stands[c].along;
  }
  for (size_t i = 0; i < placer->points->count; i++) {
    if (!rb_spend(placer->job, 64 + 8 * placer->track->space.dims)) {
      return;
    }
    double along = 0;
    double height2 = 0;
    rb_track_project(placer->track, placer->points, i, 1, &along, &height2);
    double blur = 2 * rb_track_blur(placer->track, fabs(along) + lap);
    if (lap > 0) {
      along += lap * ceil((places.along[0] - blur - along) / lap); /* onto the centers' lap */
    }
    size_t c = rb_feet_before(&places, along - blur);
    if (c < places.count && places.along[c] <= along + blur && sqrt(height2) <= blur) {
      placer->on_point[c] = i + 1;
    }
  }
}

/* Pushes centers to the right until each change of color has alpha and a margin, given as a
 * fraction of the numbers that were rounded. On a circle the push may come round to the first. */
static void push_colors_apart(const center_placer *placer, double margin) {
  const rb_lineup *lineup = placer->lineup;
  const rb_rules *rules = &lineup->rules;
  double offset = placer->track->aligned ? 0 : placer->track->offset;
  for (size_t step = 1; step < (rules->lap > 0 ? 2 : 1) * lineup->count; step++) {
    size_t c = step % lineup->count;
    rb_stand *stand = &lineup->stands[c];
    rb_stand before = lineup->stands[(step - 1) % lineup->count];
    double least = before.along - (c == 0 ? rules->lap : 0);
    if (before.color != stand->color) {
      least += rules->alpha + margin * (fabs(before.along) + rules->alpha + offset);
    }
    if (stand->along < least) {
      stand->along = least;
      placer->on_point[c] = 0;
    }
  }
}

/* Each color is written from left to right. Its idle centers come last and stand on its first. */
static void write_centers(const center_placer *placer, redblue_plan *plan) {
  const rb_lineup *lineup = placer->lineup;
  size_t dims = (size_t)plan->dims;
  redblue_center *firsts[] = {plan->centers, plan->centers + lineup->rules.quota[REDBLUE_RED]};
  size_t written[] = {0, 0};
  for (size_t c = 0; c < lineup->count && rb_spend(placer->job, 32 * dims); c++) {
    rb_stand stand = lineup->stands[c];
    double *coords = firsts[stand.color][written[stand.color]++].coords;
    if (placer->on_point[c]) {
      rb_coords_at(placer->points, placer->on_point[c] - 1, coords);
    } else {
      rb_track_coords(placer->track, stand.along, coords);
    }
  }
  for (size_t color = 0; color < 2; color++) {
    for (size_t c = written[color]; c < lineup->rules.quota[color]; c++) {
      rb_copy(firsts[color][c].coords, firsts[color]->coords, dims);
      rb_spend(placer->job, dims);
    }
  }
}

bool rb_write_coordinates(rb_job *job, const rb_track *track, const redblue_problem *problem,
                          bool snap, rb_lineup *lineup, redblue_plan *plan) {
  park_unused_color(lineup);
  center_placer placer = {.job = job,
                          .track = track,
                          .points = &problem->points,
                          .lineup = lineup,
                          .on_point = rb_alloc_zeros(job, lineup->count, sizeof(size_t))};
  if (snap) {
    find_points_underfoot(&placer);
  }
  for (int doubling = 0; doubling < MARGIN_DOUBLINGS && rb_ok(job); doubling++) {
    write_centers(&placer, plan);
    if (rb_plan_separation(job, &track->space, plan, NULL) >= problem->alpha) {
      return rb_ok(job);
    }
    push_colors_apart(&placer, ldexp(DBL_EPSILON / 4, doubling));
  }
  return rb_fail(job, REDBLUE_NOT_FOUND,
                 "alpha cannot be kept: rounding brings two centers nearer");
}
